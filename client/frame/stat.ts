import { type ActionOptions, listOf, type OneOrMore } from '../arguments.ts';
import { Column } from '../column.ts';
import { illegalArgument } from '../errors.ts';
import { type ColumnOrName, type Scalar, toExpression } from '../expressions.ts';
import * as F from '../functions/index.ts';
import type { Row } from '../row.ts';
import type { DataFrame } from './data-frame.ts';
import { type Seed, seedOf } from './sampling.ts';

const MAX_ACCURACY = 2 ** 31 - 1;

type Fractions = ReadonlyMap<Scalar, number> | Readonly<Record<string, number>>;
type NamedFractions = Readonly<{ fractions: Fractions; seed?: Seed }>;

/** `df.stat`. */
export class DataFrameStatFunctions {
  readonly #frame: DataFrame;

  constructor(frame: DataFrame) {
    this.#frame = frame;
  }

  /** Values whose ranks are within `relativeError` of the probabilities. NULL and NaN are left out. */
  approxQuantile(
    column: string,
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<number[]>;
  approxQuantile(
    columns: readonly string[],
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<number[][]>;
  async approxQuantile(
    columns: OneOrMore<string>,
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<number[] | number[][]> {
    if (!(relativeError >= 0)) throw illegalArgument(`The relative error cannot be ${relativeError}.`);
    const accuracy = Math.min(Math.ceil(1 / relativeError), MAX_ACCURACY);
    const wanted = F.lit(probabilities).cast('array<double>');
    const quantilesOf = (name: string): Column =>
      F.percentile_approx(F.nanvl(F.col(name).cast('double'), null), wanted, accuracy);
    const quantiles = [...(await this.#aggregate(listOf(columns).map(quantilesOf), options))].map(
      (found) => found ?? [],
    );
    return typeof columns === 'string' ? quantiles[0] : quantiles;
  }

  /** Pearson's correlation. As in Spark, NULL counts as 0 here, unlike in `functions.corr`. */
  async corr(first: string, second: string, options?: 'pearson' | ActionOptions): Promise<number> {
    if (typeof options === 'string' && options !== 'pearson') throw illegalArgument("The only method is 'pearson'.");
    const correlation = F.corr(zeroForNull(first), zeroForNull(second));
    return (await this.#aggregate([correlation], options === 'pearson' ? {} : options))[0] ?? Number.NaN;
  }

  /** The sample covariance. As in Spark, NULL counts as 0 here, unlike in `functions.covar_samp`. */
  async cov(first: string, second: string, options?: ActionOptions): Promise<number> {
    return (await this.#aggregate([F.covar_samp(zeroForNull(first), zeroForNull(second))], options))[0] ?? 0;
  }

  /** How often each pair of values occurs: a row for each value of one column, and a column for each of the other's. */
  crosstab(rows: string, columns: string): DataFrame {
    const textOf = (name: string): Column => F.when(F.isnull(name), 'null').otherwise(F.col(name).cast('string'));
    const groups = this.#frame.groupBy(textOf(rows).alias(`${rows}_${columns}`));
    return groups
      .pivot(F.replace(textOf(columns), F.lit('`')))
      .count()
      .fillna(0n);
  }

  /** For each column its `1 / support` most frequent values, which include all that fill `support` of the rows. */
  freqItems(columns: readonly string[], options: number | Readonly<{ support?: number }> = {}): DataFrame {
    const support = typeof options === 'number' ? options : (options.support ?? 0.01);
    if (!(support >= 1e-4 && support <= 1))
      throw illegalArgument(`The support must be from 0.0001 to 1, but is ${support}.`);
    if (columns.length === 0) throw illegalArgument('Give at least one column.', 'CANNOT_BE_EMPTY');
    const itemsOf = (name: string): DataFrame =>
      this.#frame
        .groupBy(F.col(name).alias('item'))
        .count()
        .orderBy(F.desc('count'), 'item')
        .limit(Math.floor(1 / support))
        // In a struct, so that NULL is collected too.
        .select(F.collect_list(F.struct('item')).getField('item').alias(`${name}_freqItems`));
    return columns.map(itemsOf).reduce((all, next) => all.crossJoin(next));
  }

  /** Samples each value of a column with a fraction of its own. Values that have none are left out. */
  sampleBy(column: ColumnOrName, given: Fractions | NamedFractions, givenSeed?: Seed): DataFrame {
    const { fractions, seed = givenSeed } = areNamed(given) ? given : { fractions: given };
    const stratum = new Column(toExpression(column));
    // An object's keys are text, whatever they were written as.
    const [key, pairs] =
      fractions instanceof Map ? [stratum, [...fractions]] : [stratum.cast('string'), Object.entries(fractions)];
    if (!pairs.every(([, fraction]) => fraction >= 0 && fraction <= 1))
      throw illegalArgument('Each fraction must be from 0 to 1.');
    const chance = pairs.reduce(
      (cases: Column, [value, fraction]) => cases.when(key.eqNullSafe(value), fraction),
      F.when(F.lit(false), 0),
    );
    return this.#frame.filter(F.rand(seedOf(seed)).lt(chance.otherwise(0)));
  }

  async #aggregate(aggregates: readonly Column[], options: ActionOptions | undefined): Promise<Row> {
    return (await this.#frame.agg(aggregates).collect(options))[0];
  }
}

function zeroForNull(name: string): Column {
  return F.coalesce(F.col(name).cast('double'), 0);
}

function areNamed(given: Fractions | NamedFractions): given is NamedFractions {
  return 'fractions' in given && typeof given.fractions === 'object';
}
