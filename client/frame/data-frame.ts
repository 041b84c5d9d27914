import type { Expression } from '../../src/plan/unresolved/expression.ts';
import type { Join, JoinType, Relation, SetOperation } from '../../src/plan/unresolved/relation.ts';
import {
  entriesOf,
  flatten,
  type Many,
  type OneOrMore,
  type OrNamed,
  requireCount,
  unnamed,
  withOptions,
} from '../arguments.ts';
import { Column } from '../column.ts';
import { illegalArgument } from '../errors.ts';
import {
  builtIn,
  type ColumnOrName,
  literal,
  reference,
  requireColumn,
  type Scalar,
  toCondition,
  toExpression,
  toExpressions,
} from '../expressions.ts';
import { MergeIntoWriter } from '../io/merge-writer.ts';
import { DataFrameWriterV2 } from '../io/table-writer.ts';
import { DataFrameWriter } from '../io/writer.ts';
import { type TypeLike, toFields } from '../types/index.ts';
import { filterRows, type UdfOptions, type UdfRow } from '../udf/index.ts';
import { type AwaitableDataFrame, awaitable } from './awaitable.ts';
import { startCheckpoint } from './checkpoints.ts';
import { type Aggregates, GroupedData } from './grouped-data.ts';
import { type JoinKeys, type JoinName, joinOn, joinTypeOf } from './joins.ts';
import { type SortArguments, sortOrders } from './ordering.ts';
import {
  coalesced,
  hashPartitioned,
  type PartitionArguments,
  partitionedById,
  rangePartitioned,
} from './partitioning.ts';
import { newPlanId } from './plan-ids.ts';
import { DataFrameRowCode } from './row-code.ts';
import { type SampleArguments, type Seed, sampleOf, seedOf, splitsOf } from './sampling.ts';
import { type UnpivotArguments, unpivoted } from './unpivot.ts';

type Condition = Column | string | ((row: UdfRow) => unknown);

/** A number is a column's position from 1. */
type GroupKeys = Many<ColumnOrName | number>;

type ByName<Value> = Readonly<Record<string, Value>> | ReadonlyMap<string, Value>;

/** An immutable plan. Its methods build larger ones at once; nothing runs until an action is called. */
export class DataFrame extends DataFrameRowCode {
  /** This DataFrame's column, as opposed to another's of the same name: Python's `df['name']` and `df[0]`. */
  col(name: string | number): Column {
    const { planId } = this.plan;
    return new Column(typeof name === 'number' ? { kind: 'columnAt', index: name, planId } : reference(name, planId));
  }

  /** The columns whose names match a pattern in backquotes. */
  colRegex(pattern: string): Column {
    const quoted = /^`(.*)`$/s.exec(pattern);
    return quoted ? new Column({ kind: 'columnPattern', pattern: quoted[1] }) : this.col(pattern);
  }

  select(...columns: Many<ColumnOrName>): DataFrame {
    return this.derive({ kind: 'project', input: this.plan, expressions: toExpressions(columns) });
  }

  selectExpr(...expressions: Many<string>): DataFrame {
    return this.select(flatten(expressions).map((text) => new Column({ kind: 'sqlExpression', text })));
  }

  /** Replaces the column of that name, or adds one at the end. */
  withColumn(name: string, column: Column): DataFrame {
    return this.withColumns(new Map([[name, column]]));
  }

  withColumns(columns: ByName<Column>): DataFrame {
    const changes = entriesOf(columns).map(([name, column]) => ({
      name,
      value: requireColumn(column, `The value of ${name}`),
    }));
    return this.derive({ kind: 'withColumns', input: this.plan, columns: changes });
  }

  withColumnRenamed(existing: string, name: string): DataFrame {
    return this.withColumnsRenamed(new Map([[existing, name]]));
  }

  withColumnsRenamed(names: ByName<string>): DataFrame {
    return this.derive({ kind: 'renameColumns', input: this.plan, renames: entriesOf(names) });
  }

  /** A name that matches nothing is ignored. Dots in a name are part of it. */
  drop(...columns: Many<ColumnOrName>): DataFrame {
    const whole = (column: ColumnOrName): Expression =>
      typeof column === 'string' ? { kind: 'attribute', name: [column] } : toExpression(column);
    return this.derive({ kind: 'drop', input: this.plan, columns: flatten(columns).map(whole) });
  }

  toDF(...names: Many<string>): DataFrame {
    return this.derive({ kind: 'toDF', input: this.plan, names: flatten(names) });
  }

  /** Picks, orders and casts the columns by name, inside structs too. One that is missing becomes NULL. */
  to(schema: TypeLike): DataFrame {
    return this.derive({ kind: 'toSchema', input: this.plan, schema: toFields(schema) });
  }

  /** Lets its columns be named as `alias.column`. */
  alias(alias: string): DataFrame {
    return this.derive({ kind: 'subqueryAlias', input: this.plan, alias });
  }

  /** By a column, by SQL text, or by a function of the row, which runs on the server. */
  filter(condition: Condition, options?: UdfOptions): DataFrame {
    if (typeof condition === 'function') return this.derive(filterRows(this.plan, condition, options));
    return this.derive({ kind: 'filter', input: this.plan, condition: toCondition(condition) });
  }

  where(condition: Condition, options?: UdfOptions): DataFrame {
    return this.filter(condition, options);
  }

  limit(count: number): DataFrame {
    return this.derive({ kind: 'limit', input: this.plan, count: literal(count) });
  }

  offset(count: number): DataFrame {
    return this.derive({ kind: 'offset', input: this.plan, count: literal(count) });
  }

  distinct(): DataFrame {
    return this.dropDuplicates();
  }

  /** One row for each value of the subset, or of all columns. */
  dropDuplicates(...subset: Many<string> | [Readonly<{ subset?: readonly string[] }>]): DataFrame {
    const [names, options] = withOptions<OneOrMore<string>, { subset?: readonly string[] }>(subset);
    return this.derive({
      kind: 'deduplicate',
      input: this.plan,
      columns: names.length > 0 ? flatten(names) : options.subset,
    });
  }

  drop_duplicates(...subset: Parameters<DataFrame['dropDuplicates']>): DataFrame {
    return this.dropDuplicates(...subset);
  }

  orderBy(...columns: SortArguments): DataFrame {
    return this.derive({ kind: 'sort', input: this.plan, order: sortOrders(columns) });
  }

  sort(...columns: SortArguments): DataFrame {
    return this.orderBy(...columns);
  }

  sortWithinPartitions(...columns: SortArguments): DataFrame {
    return this.derive({ kind: 'sort', input: this.plan, order: sortOrders(columns), withinPartitions: true });
  }

  /** Keeps each row with the chance `fraction`, so the number of rows varies. */
  sample(...args: SampleArguments): DataFrame {
    return this.derive(sampleOf(this.plan, args));
  }

  /** Puts each row in exactly one of the results, with chances in proportion to the weights. */
  randomSplit(weights: readonly number[], seed?: Seed): DataFrame[] {
    return splitsOf(this.plan, weights, seedOf(seed)).map((plan) => this.derive(plan));
  }

  groupBy(...columns: GroupKeys): GroupedData {
    return new GroupedData(this, this.#groupKeys(columns));
  }

  groupby(...columns: GroupKeys): GroupedData {
    return this.groupBy(...columns);
  }

  /** Groups by each leading part of the list, down to the grand total. */
  rollup(...columns: GroupKeys): GroupedData {
    return this.#subtotals('rollup', columns);
  }

  /** Groups by every subset of the list. */
  cube(...columns: GroupKeys): GroupedData {
    return this.#subtotals('cube', columns);
  }

  groupingSets(sets: readonly (readonly ColumnOrName[])[], ...columns: Many<ColumnOrName>): GroupedData {
    return new GroupedData(this, [
      { kind: 'groupingSets', form: 'sets', sets: sets.map(toExpressions), declared: toExpressions(columns) },
    ]);
  }

  agg(...aggregates: Aggregates): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  /** Turns the `values` columns into rows. With null for `values`, they are all but the `ids`. */
  unpivot(...args: UnpivotArguments): DataFrame {
    return this.derive(unpivoted(this.plan, args));
  }

  melt(...args: UnpivotArguments): DataFrame {
    return this.unpivot(...args);
  }

  /** Makes a column of each row, named by its value of the index column, which is by default the first. */
  transpose(indexColumn?: OrNamed<'indexColumn', ColumnOrName>): DataFrame {
    const index = unnamed('indexColumn', indexColumn);
    return this.derive({
      kind: 'transpose',
      input: this.plan,
      index: index === undefined ? index : toExpression(index),
    });
  }

  /** Joins on a name, on names, or on conditions. A column that is joined by name appears once. */
  join(other: DataFrame, on?: JoinKeys, how?: JoinName | Readonly<{ how?: JoinName }>): DataFrame;
  join(other: DataFrame, options: Readonly<{ on?: JoinKeys; how?: JoinName }>): DataFrame;
  join(other: DataFrame, ...args: readonly unknown[]): DataFrame {
    const [[keys, name], options] = withOptions<unknown, { on: JoinKeys; how: JoinName }>(args);
    const { on = keys as JoinKeys, how = name as JoinName } = options;
    return this.#join(other, joinTypeOf(how ?? 'inner'), joinOn(on));
  }

  crossJoin(other: DataFrame): DataFrame {
    return this.#join(other, 'cross', {});
  }

  /** `other` may read the columns of each row of this DataFrame. */
  lateralJoin(other: DataFrame, on?: Column, how: JoinName = 'inner'): DataFrame {
    return this.#join(other, joinTypeOf(how), { ...joinOn(on), lateral: true });
  }

  /** By position, and duplicates stay. */
  union(other: DataFrame): DataFrame {
    return this.#combine(other, { operator: 'union', all: true });
  }

  unionAll(other: DataFrame): DataFrame {
    return this.union(other);
  }

  unionByName(other: DataFrame, options: boolean | Readonly<{ allowMissingColumns?: boolean }> = false): DataFrame {
    const allowMissingColumns = typeof options === 'boolean' ? options : options.allowMissingColumns;
    return this.#combine(other, { operator: 'union', all: true, byName: true, allowMissingColumns });
  }

  intersect(other: DataFrame): DataFrame {
    return this.#combine(other, { operator: 'intersect', all: false });
  }

  intersectAll(other: DataFrame): DataFrame {
    return this.#combine(other, { operator: 'intersect', all: true });
  }

  subtract(other: DataFrame): DataFrame {
    return this.#combine(other, { operator: 'except', all: false });
  }

  exceptAll(other: DataFrame): DataFrame {
    return this.#combine(other, { operator: 'except', all: true });
  }

  /** Count, mean, standard deviation, minimum and maximum of these columns, or of all numbers and strings. */
  describe(...columns: Many<string>): DataFrame {
    const described = flatten(columns).length > 0 ? this.select(...columns) : this;
    return described.summary('count', 'mean', 'stddev', 'min', 'max');
  }

  /** Statistics by name, percentiles such as `'25%'` among them. The default is those of `describe` and the quartiles. */
  summary(...statistics: Many<string>): DataFrame {
    return this.derive({ kind: 'summary', input: this.plan, statistics: flatten(statistics) });
  }

  /** Spreads the rows evenly, or by a hash of the columns. */
  repartition(...args: PartitionArguments): DataFrame {
    return this.derive(hashPartitioned(this.plan, args));
  }

  /** Gives each partition a range of the columns' values. */
  repartitionByRange(...args: PartitionArguments): DataFrame {
    return this.derive(rangePartitioned(this.plan, args));
  }

  /** Puts each row in the partition that an INT column names, modulo `count`. */
  repartitionById(count: number, id: ColumnOrName): DataFrame {
    return this.derive(partitionedById(this.plan, count, id));
  }

  /** Merges neighbouring partitions until there are at most `count`. */
  coalesce(count: number): DataFrame {
    return this.derive(coalesced(this.plan, count));
  }

  /** Partitioning hints are followed. The optimizer makes its own choices of join. */
  hint(name: string, ...parameters: Many<Column | Scalar>): DataFrame {
    const asParameter = (value: Column | Scalar): Expression =>
      typeof value === 'string' || value instanceof Column ? toExpression(value) : literal(value);
    return this.derive({ kind: 'hint', input: this.plan, name, parameters: flatten(parameters).map(asParameter) });
  }

  /** Computes the rows now, and gives a DataFrame that reads them and has no other plan. */
  checkpoint(_eager?: OrNamed<'eager', boolean>): AwaitableDataFrame {
    const [plan, finished] = startCheckpoint(this.plan, newPlanId(), this.sparkSession.connection);
    return awaitable(() => this.derive(plan), finished);
  }

  localCheckpoint(eager?: OrNamed<'eager', boolean>): AwaitableDataFrame {
    return this.checkpoint(eager);
  }

  /** The one value of a DataFrame of one column and at most one row, as a subquery. */
  scalar(): Column {
    return new Column({ kind: 'subquery', test: 'scalar', query: this.plan });
  }

  exists(): Column {
    return new Column({ kind: 'subquery', test: 'exists', query: this.plan });
  }

  /** Each row as JSON text, in the column `value`. */
  toJSON(): DataFrame {
    return this.select(new Column(builtIn('to_json', builtIn('struct', reference('*')))).alias('value'));
  }

  /** Lets a function of your own take its place in a chain. */
  transform<Args extends unknown[]>(step: (frame: DataFrame, ...args: Args) => DataFrame, ...args: Args): DataFrame {
    return step(this, ...args);
  }

  get write(): DataFrameWriter {
    return new DataFrameWriter(this);
  }

  writeTo(table: string): DataFrameWriterV2 {
    return new DataFrameWriterV2(this, table);
  }

  /** Starts a MERGE of these rows into a table. Without an alias or a table's name, they are called `source`. */
  mergeInto(table: string, condition: Column | string): MergeIntoWriter {
    return new MergeIntoWriter(this, table, condition);
  }

  protected get frame(): DataFrame {
    return this;
  }

  protected derive(plan: Relation): DataFrame {
    return new DataFrame(this.sparkSession, plan);
  }

  #groupKeys(keys: GroupKeys): Expression[] {
    const byPosition = (position: number): Column => this.col(requireCount(position, "A column's position", 1) - 1);
    return toExpressions(flatten(keys).map((key) => (typeof key === 'number' ? byPosition(key) : key)));
  }

  #subtotals(form: 'rollup' | 'cube', columns: GroupKeys): GroupedData {
    return new GroupedData(this, [{ kind: 'groupingSets', form, sets: this.#groupKeys(columns).map((key) => [key]) }]);
  }

  #join(other: DataFrame, type: JoinType, members: Pick<Join, 'using' | 'condition' | 'lateral'>): DataFrame {
    return this.derive({ kind: 'join', type, left: this.plan, right: this.#planOf(other), ...members });
  }

  #combine(other: DataFrame, how: Omit<SetOperation, 'kind' | 'left' | 'right'>): DataFrame {
    return this.derive({ kind: 'setOperation', left: this.plan, right: this.#planOf(other), ...how });
  }

  /** A name may mean another table in another session. */
  #planOf(other: DataFrame): Relation {
    if (other?.sparkSession === this.sparkSession) return other.plan;
    throw illegalArgument('The other side must be a DataFrame of the same session.', 'SESSION_NOT_SAME');
  }
}
