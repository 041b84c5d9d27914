import type { Expression } from '../../src/plan/unresolved/expression.ts';
import type { Aggregate, Pivot } from '../../src/plan/unresolved/relation.ts';
import { flatten, isPlainObject, type Many, type OrNamed, unnamed } from '../arguments.ts';
import type { Column } from '../column.ts';
import { illegalArgument } from '../errors.ts';
import {
  builtIn,
  type ColumnOrName,
  call,
  literal,
  type Operand,
  reference,
  requireColumn,
  toExpression,
  toOperand,
} from '../expressions.ts';
import type { TypeLike } from '../types/index.ts';
import {
  applyInFrames,
  applyInGroups,
  type GroupFunction,
  type Groups,
  type ResultRows,
  type UdfOptions,
  type UdfRow,
} from '../udf/index.ts';
import { DataFrame } from './data-frame.ts';

/** Aggregate columns, or one object that gives a function's name for each column: `{ age: 'max', '*': 'count' }`. */
export type Aggregates = Many<Column> | [Readonly<Record<string, string>>];

/** The names that Spark's result columns have for these functions. */
const SPARK_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({ mean: 'avg', average: 'avg', std: 'stddev', size: 'count' }),
);

type Pivoting = Pick<Pivot, 'columns' | 'values'>;

/** Its function is given a frame of each side. */
export type CogroupedData = Pick<GroupedData, 'applyInPandas'>;

/** Rows in groups, waiting for what to compute of each. The keys come first in the result. */
export class GroupedData {
  readonly #frame: DataFrame;
  readonly #keys: Aggregate['groupBy'];
  readonly #pivoting: Pivoting | undefined;

  constructor(frame: DataFrame, keys: Aggregate['groupBy'], pivoting?: Pivoting) {
    this.#frame = frame;
    this.#keys = keys;
    this.#pivoting = pivoting;
  }

  agg(...aggregates: Aggregates): DataFrame {
    const [first] = aggregates;
    const expressions = isPlainObject(first)
      ? Object.entries(first).map(([column, name]) =>
          call(SPARK_NAMES.get(name.toLowerCase()) ?? name, [reference(column)]),
        )
      : flatten(aggregates as Many<Column>).map((column) => requireColumn(column, 'An aggregate'));
    if (expressions.length === 0) throw illegalArgument('Give at least one aggregate.', 'CANNOT_BE_EMPTY');
    return this.#aggregate(expressions);
  }

  count(): DataFrame {
    return this.#aggregate([{ kind: 'alias', value: builtIn('count', literal(1)), names: ['count'] }]);
  }

  /** Of these columns, or of every numeric one. So too `avg`, `min` and `max`. */
  sum(...columns: Many<string>): DataFrame {
    return this.#ofNumbers('sum', columns);
  }

  avg(...columns: Many<string>): DataFrame {
    return this.#ofNumbers('avg', columns);
  }

  mean(...columns: Many<string>): DataFrame {
    return this.avg(...columns);
  }

  min(...columns: Many<string>): DataFrame {
    return this.#ofNumbers('min', columns);
  }

  max(...columns: Many<string>): DataFrame {
    return this.#ofNumbers('max', columns);
  }

  /** Makes a column for each of the values. Without them, a first query finds those that occur. */
  pivot(column: ColumnOrName, values?: OrNamed<'values', readonly Operand[]>): GroupedData {
    this.#plainKeys('pivot');
    return new GroupedData(this.#frame, this.#keys, {
      columns: [toExpression(column)],
      values: unnamed('values', values)?.map(toOperand),
    });
  }

  /** Runs a function on the server that makes any number of rows from each group's. */
  applyInGroups(fn: (rows: UdfRow[], key: UdfRow) => ResultRows, schema: TypeLike, options?: UdfOptions): DataFrame {
    const { sparkSession, plan } = this.#frame;
    return new DataFrame(sparkSession, applyInGroups(plan, this.#plainKeys('applyInGroups'), fn, schema, options));
  }

  /** Like `applyInGroups`, but a group is a frame: an object with an array for each column. */
  applyInPandas(fn: GroupFunction, schema: TypeLike, options?: UdfOptions): DataFrame {
    return new DataFrame(this.#frame.sparkSession, applyInFrames([this.#groups('applyInPandas')], fn, schema, options));
  }

  /** Pairs each group with the other's group of the same key. */
  cogroup(other: GroupedData): CogroupedData {
    const { sparkSession } = this.#frame;
    if (!(other instanceof GroupedData) || other.#frame.sparkSession !== sparkSession) {
      throw illegalArgument('The other side must be a groupBy of the same session.', 'SESSION_NOT_SAME');
    }
    const sides = [this.#groups('cogroup'), other.#groups('cogroup')];
    return { applyInPandas: (...args) => new DataFrame(sparkSession, applyInFrames(sides, ...args)) };
  }

  #groups(method: string): Groups {
    return { input: this.#frame.plan, keys: this.#plainKeys(method) };
  }

  #ofNumbers(name: string, columns: Many<string>): DataFrame {
    const expressions = flatten(columns).map((column) => builtIn(name, reference(column)));
    return this.#aggregate(expressions, expressions.length === 0 ? name : undefined);
  }

  #aggregate(expressions: readonly Expression[], ofEachNumber?: string): DataFrame {
    const { sparkSession, plan: input } = this.#frame;
    const groupBy = this.#keys;
    return new DataFrame(
      sparkSession,
      this.#pivoting
        ? {
            kind: 'pivot',
            input,
            groupBy: groupBy as Expression[],
            ...this.#pivoting,
            aggregates: expressions,
            ofEachNumber,
          }
        : { kind: 'aggregate', input, groupBy, expressions, keysFirst: true, ofEachNumber },
    );
  }

  #plainKeys(method: string): Expression[] {
    const keys = this.#keys.filter((key) => key.kind !== 'groupingSets');
    if (keys.length === this.#keys.length && !this.#pivoting) return keys;
    throw illegalArgument(`${method} must follow groupBy, not rollup, cube, groupingSets or pivot.`);
  }
}
