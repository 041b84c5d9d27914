import type { Field } from '../../types/data-type.ts';
import type { DataFrameRelation } from './data-frame.ts';
import type { Call, Expression, SortOrder } from './expression.ts';
import type { Name, Node, Options } from './node.ts';

/**
 * `planId` lets a DataFrame's columns say which relation they came from. `postgres` gives the relation and all that is
 * in it PostgreSQL's meanings, as a query on the system catalogs has.
 */
export type Leaf<Kind extends string, Members = unknown> = Node<
  Kind,
  { planId?: number; postgres?: boolean } & Members
>;
export type Unary<Kind extends string, Members = unknown> = Leaf<Kind, { input: Relation } & Members>;

/** A table, a view or a common table expression. ``parquet.`path` `` also arrives as a name of two parts. */
export type Table = Leaf<'table', { name: Name; options?: Options }>;

/** Files. With a `format` they are read as Spark reads them; without one, as for `FROM 'a.csv'`, it is worked out. */
export type Read = Leaf<
  'read',
  { paths: readonly string[]; format?: string; options?: Options; schema?: readonly Field[] }
>;

/** What SELECT without FROM reads. */
export type OneRow = Leaf<'oneRow'>;

/** Inline rows. The columns are `col1`, `col2` and so on unless `names` is given. Rows may differ in length. */
export type Values = Leaf<'values', { rows: readonly (readonly Expression[])[]; names?: readonly string[] }>;

/** A function in FROM: `range(10)`, `explode(…)`. */
export type TableFunction = Leaf<'tableFunction', { call: Call; withOrdinality?: boolean }>;

/** A query as SQL text inside a DataFrame plan, with constants for its parameters. */
export type SqlQuery = Leaf<
  'sql',
  { text: string; args?: readonly Expression[]; namedArgs?: readonly (readonly [name: string, value: Expression])[] }
>;

/**
 * A select list. With an aggregate function in it, it aggregates all rows. `pipe` names the pipe operator that it
 * came from, which allows no aggregate function.
 */
export type Project = Unary<'project', { expressions: readonly Expression[]; pipe?: 'SELECT' | 'EXTEND' }>;

export type Filter = Unary<'filter', { condition: Expression }>;

export type JoinType = 'inner' | 'cross' | 'left' | 'right' | 'full' | 'semi' | 'anti';

/** At most one of `condition`, `using` and `natural` is set. With `lateral`, the right side sees the left's columns. */
export type Join = Leaf<
  'join',
  {
    type: JoinType;
    left: Relation;
    right: Relation;
    condition?: Expression;
    using?: readonly string[];
    natural?: boolean;
    lateral?: boolean;
  }
>;

export type SetOperation = Leaf<
  'setOperation',
  {
    operator: 'union' | 'intersect' | 'except';
    left: Relation;
    right: Relation;
    all: boolean;
    byName?: boolean;
    allowMissingColumns?: boolean;
  }
>;

/**
 * ROLLUP, CUBE or GROUPING SETS. Each of `sets` is one element, so `ROLLUP(a, (b, c))` has `[[a], [b, c]]`.
 * A ROLLUP or CUBE inside GROUPING SETS is already spelled out. `declared` is the list before the keyword in
 * `GROUP BY a, b GROUPING SETS (…)`.
 */
export type GroupingSets = Node<
  'groupingSets',
  { form: 'rollup' | 'cube' | 'sets'; sets: readonly (readonly Expression[])[]; declared?: readonly Expression[] }
>;

/**
 * `expressions` is the whole select list. In `groupBy`, an INT literal is an ordinal, and a lone attribute `all` is
 * GROUP BY ALL unless a column has that name. With `keysFirst`, as for `df.groupBy().agg()` and `|> AGGREGATE`, the
 * output is the keys and then `expressions`; with `pipe`, each of those must hold an aggregate function.
 */
export type Aggregate = Unary<
  'aggregate',
  {
    groupBy: readonly (Expression | GroupingSets)[];
    expressions: readonly Expression[];
    keysFirst?: boolean;
    /** An aggregate function that is also called on each numeric column, as in `groupBy().sum()`. */
    ofEachNumber?: string;
    pipe?: boolean;
  }
>;

/** The input is always an aggregate: HAVING without GROUP BY has one with no keys. */
export type Having = Unary<'having', { condition: Expression }>;

/** Ordinals and ALL are written as in `Aggregate.groupBy`. `withinPartitions` is SORT BY. */
export type Sort = Unary<'sort', { order: readonly SortOrder[]; withinPartitions?: boolean }>;

/** `tail` keeps the last rows. LIMIT ALL has no `count`, and lifts the row limit of a recursion below it. */
export type Limit = Unary<'limit' | 'offset' | 'tail', { count?: Expression }>;

/** DISTINCT, or with `columns` one row for each of their values. `on` is DISTINCT ON, with the query's ORDER BY. */
export type Deduplicate = Unary<
  'deduplicate',
  { columns?: readonly string[]; on?: Readonly<{ keys: readonly Expression[]; order: readonly SortOrder[] }> }
>;

/** Gives the input's columns a qualifier, and with `columns` new names. */
export type SubqueryAlias = Unary<'subqueryAlias', { alias: string; columns?: readonly string[] }>;

/** The qualifier of a subquery in FROM that was given none. */
export const ANONYMOUS_SUBQUERY = '__auto_generated_subquery_name';

/** Renames every column, by position. */
export type ToDF = Unary<'toDF', { names: readonly string[] }>;

export type CommonTable = Readonly<{
  name: string;
  query: Relation;
  columns?: readonly string[];
  maxRecursionLevel?: number;
  position?: number;
}>;

export type With = Unary<'with', { tables: readonly CommonTable[]; recursive?: boolean }>;

export type LateralView = Unary<
  'lateralView',
  { generator: Call; outer: boolean; alias: string; columns: readonly string[] }
>;

/**
 * A value for several `columns` is a `row` call, and any value may have an alias. Without `groupBy`, the keys are
 * the columns that are not otherwise used. Only a DataFrame can leave out `values`.
 */
export type Pivot = Unary<
  'pivot',
  {
    aggregates: readonly Expression[];
    columns: readonly Expression[];
    values?: readonly Expression[];
    groupBy?: readonly Expression[];
    /** As in `Aggregate`. */
    ofEachNumber?: string;
  }
>;

/** Each of `groups` gives one row, with a column for each of `valueColumns`. Without `ids`, all others are kept. */
export type Unpivot = Unary<
  'unpivot',
  {
    ids?: readonly Expression[];
    groups?: readonly Readonly<{ columns: readonly Expression[]; alias?: string }>[];
    nameColumn: string;
    valueColumns: readonly string[];
    includeNulls: boolean;
  }
>;

/**
 * Keeps the rows whose random draw from 0 to 1 lies in the bounds. `TABLESAMPLE (n ROWS)` is a limit instead. With
 * `deterministicOrder` the rows are sorted first, so that each gets the same draw in every run.
 */
export type Sample = Unary<
  'sample',
  { lowerBound: number; upperBound: number; withReplacement?: boolean; seed?: number; deterministicOrder?: boolean }
>;

export type Hint = Unary<'hint', { name: string; parameters: readonly Expression[] }>;

/**
 * Also DISTRIBUTE BY. Rows go by a hash of `by`, by `ranges`, to the partition `id`, or else in turn. Without `shuffle`
 * it is `coalesce`.
 */
export type Repartition = Unary<
  'repartition',
  { count?: number; by: readonly Expression[]; ranges?: readonly SortOrder[]; id?: Expression; shuffle: boolean }
>;

/** Replaces or appends columns. With `mustExist`, as for `|> SET`, it only replaces. */
export type WithColumns = Unary<
  'withColumns',
  { columns: readonly Readonly<{ name: string; value: Expression }>[]; mustExist?: boolean }
>;

export type RenameColumns = Unary<'renameColumns', { renames: readonly (readonly [from: string, to: string])[] }>;

/** A name that matches nothing is ignored, unless `mustExist` is set, as for `|> DROP`. */
export type Drop = Unary<'drop', { columns: readonly Expression[]; mustExist?: boolean }>;

/** Stands before a pipe operator. Qualifiers pass through it, but nothing above may reach into the input's input. */
export type PipeBoundary = Unary<'pipeBoundary'>;

/** A query before analysis. Where Spark Connect has the same relation, the meaning is the same. */
export type Relation =
  | Table
  | Read
  | OneRow
  | Values
  | TableFunction
  | SqlQuery
  | Project
  | Filter
  | Join
  | SetOperation
  | Aggregate
  | Having
  | Sort
  | Limit
  | Deduplicate
  | SubqueryAlias
  | ToDF
  | With
  | LateralView
  | Pivot
  | Unpivot
  | Sample
  | Hint
  | Repartition
  | WithColumns
  | RenameColumns
  | Drop
  | DataFrameRelation
  | PipeBoundary;
