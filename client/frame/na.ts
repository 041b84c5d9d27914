import { DOUBLE } from '../../src/types/data-type.ts';
import { entriesOf, isPlainObject, listOf, type OneOrMore, requireCount, withOptions } from '../arguments.ts';
import { illegalArgument } from '../errors.ts';
import { literal } from '../expressions.ts';
import { DataFrame } from './data-frame.ts';

type Value = string | number | bigint | boolean;
type SubsetOptions = Readonly<{ subset?: OneOrMore<string> }>;
type Subset = OneOrMore<string> | SubsetOptions;
type How = 'any' | 'all';

/** `thresh` keeps the rows that have at least so many values, whatever `how` says. */
type DropOptions = SubsetOptions & Readonly<{ how?: How; thresh?: number }>;

type Replacements = ReadonlyMap<Value, Value | null> | Readonly<Record<string, string | null>>;

/** `df.na`. NaN counts as missing, as NULL does. */
export class DataFrameNaFunctions {
  readonly #frame: DataFrame;

  constructor(frame: DataFrame) {
    this.#frame = frame;
  }

  /** One value fills the columns of its kind: numbers, strings or booleans. An object gives a value for each column. */
  fill(value: Value | Readonly<Record<string, Value>> | ReadonlyMap<string, Value>, subset?: Subset): DataFrame {
    const { sparkSession, plan: input } = this.#frame;
    if (value == null) throw illegalArgument('The value to fill with cannot be null.');
    if (typeof value !== 'object') {
      // As in PySpark, a lone number is a DOUBLE.
      const filler = typeof value === 'number' ? { ...literal(value), type: DOUBLE } : literal(value);
      return new DataFrame(sparkSession, { kind: 'fillNa', input, value: filler, columns: columnsOf(subset) });
    }
    const values = entriesOf(value).map(([column, each]) => [column, literal(each)] as const);
    return new DataFrame(sparkSession, { kind: 'fillNa', input, values });
  }

  /** Drops the rows in which any of the columns is missing, or with `'all'` every one. */
  drop(...args: [how?: How, options?: DropOptions] | [options: DropOptions]): DataFrame {
    const [[given = 'any'], { how = given, thresh, subset }] = withOptions<How | undefined, DropOptions>(args);
    if (how !== 'any' && how !== 'all') throw illegalArgument(`\`how\` must be 'any' or 'all', but is ${how}.`);
    const minPresent = thresh === undefined ? (how === 'all' ? 1 : undefined) : requireCount(thresh, '`thresh`');
    const { sparkSession, plan: input } = this.#frame;
    return new DataFrame(sparkSession, { kind: 'dropNa', input, columns: columnsOf(subset), minPresent });
  }

  /** Replaces values in the columns of their kind: `replace(1, 2)`, `replace(['a', 'b'], null)`, `replace({ a: 'b' })`. */
  replace(
    ...args:
      | [from: OneOrMore<Value>, to: OneOrMore<Value | null>, subset?: Subset]
      | [pairs: Replacements, subset?: Subset]
  ): DataFrame {
    const [first, second, third] = args;
    const isMap = first instanceof Map || isPlainObject(first);
    const pairs = isMap ? entriesOf(first as Record<string, Value>) : paired(first as Value, second as Value);
    const kinds = new Set(
      pairs.flat().flatMap((value) => (value === null ? [] : [typeof value === 'bigint' ? 'number' : typeof value])),
    );
    if (kinds.size > 1 || pairs.some(([from]) => from === null)) {
      throw illegalArgument(
        'Values and their replacements must be all numbers, all strings or all booleans.',
        'MIXED_TYPE_REPLACEMENT',
      );
    }
    const replacements = pairs.map(([from, to]) => [literal(from), literal(to)] as const);
    const { sparkSession, plan: input } = this.#frame;
    return new DataFrame(sparkSession, {
      kind: 'replace',
      input,
      replacements,
      columns: columnsOf((isMap ? second : third) as Subset),
    });
  }
}

function columnsOf(subset: Subset | undefined): string[] | undefined {
  const names = isPlainObject(subset) ? (subset as SubsetOptions).subset : (subset as OneOrMore<string> | undefined);
  return names === undefined ? undefined : listOf(names);
}

function paired(from: OneOrMore<Value>, to: OneOrMore<Value | null>): [Value, Value | null][] {
  const olds = listOf(from);
  const news = Array.isArray(to) ? to : olds.map(() => to);
  if (olds.length === news.length) return olds.map((old, i) => [old, news[i]]);
  throw illegalArgument(
    `There are ${olds.length} values and ${news.length} replacements.`,
    'LENGTH_SHOULD_BE_THE_SAME',
  );
}
