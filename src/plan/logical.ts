import type { Field } from '../types/data-type.ts';
import type { Bounds } from '../types/datum.ts';
import type { AggregateCall, Column, Expr, GeneratorCall, SortKey, WindowCall } from './expr.ts';

/** Estimates, for the optimizer's costs alone. `bounds` is in the type's integer form, or the double itself. */
export type ColumnStatistics = Readonly<{ distinct?: number; nulls?: number; bounds?: Bounds }>;
export type TableStatistics = Readonly<{ rows: number; columns: readonly (ColumnStatistics | undefined)[] }>;

/** One version of a table or file set. The executor is given the way from `id` to the data. */
export type TableHandle = Readonly<{
  id: number;
  name: string;
  fields: readonly Field[];
  statistics: TableStatistics;
  /** Whether a scan may also ask for one field past the last: the URL of each row's file. */
  readsFiles?: boolean;
}>;

/** Defines `column` as `expr`. A column passes through unchanged when both have the same id. */
export type Assignment<Value extends Expr = Expr> = Readonly<{ column: Column; expr: Value }>;

type Node<Kind extends string, Members> = Readonly<{ kind: Kind } & Members>;

/** `output[i]` is the table's field number `fields[i]`. */
export type Scan = Node<'scan', { table: TableHandle; fields: readonly number[]; output: readonly Column[] }>;

/** Rows of expressions that read no column. No rows is the empty relation; SELECT without FROM reads one empty row. */
export type Values = Node<'values', { rows: readonly (readonly Expr[])[]; output: readonly Column[] }>;

export type Range = Node<'range', { start: bigint; end: bigint; step: bigint; column: Column }>;
export type Filter = Node<'filter', { input: Plan; condition: Expr }>;
export type Project = Node<'project', { input: Plan; assignments: readonly Assignment[] }>;

/**
 * Outer joins keep their inputs' column ids, so a reference above one must say that it is nullable.
 * - `semi` and `anti` give the left rows with and without a match.
 * - `single` is a left join that fails when a left row has two matches: a scalar subquery.
 * - `mark` gives each left row once, and after its columns `mark.column`.
 */
export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'single' | 'mark';

/**
 * Without `test`, whether the row has a match: EXISTS. With it, the three-valued OR of `test` over the matches: IN.
 * `test` is a conjunction of equalities, each between an expression of the left side and one of the right.
 */
export type Mark = Readonly<{ column: Column; test: Expr | null }>;

export type Join = Node<
  'join',
  {
    type: JoinType;
    left: Plan;
    right: Plan;
    condition: Expr | null;
    mark?: Mark;
    /** The right side reads the left side's columns. The optimizer removes this. */
    lateral?: boolean;
    /** The side that is put in a table while the other streams past it; `right` unless set. Any type allows either. */
    build?: 'left' | 'right';
  }
>;

/** Gives the keys, then the aggregates. With no keys there is always exactly one row. */
export type Aggregate = Node<
  'aggregate',
  { input: Plan; keys: readonly Assignment[]; aggregates: readonly Assignment<AggregateCall>[] }
>;

/** Gives each input row once for each projection: grouping sets and UNPIVOT. */
export type Expand = Node<
  'expand',
  { input: Plan; projections: readonly (readonly Expr[])[]; output: readonly Column[] }
>;

/** Adds a column for each function. All of them have the same `partitionBy` and `orderBy`. */
export type Window = Node<'window', { input: Plan; functions: readonly Assignment<WindowCall>[] }>;

/** Adds the generator's columns. With `outer`, a row that generates nothing is kept with NULLs. */
export type Generate = Node<
  'generate',
  { input: Plan; generator: GeneratorCall; outer: boolean; generated: readonly Column[] }
>;

/** A stable sort. With `limit`, only that many leading rows are kept. */
export type Sort = Node<'sort', { input: Plan; keys: readonly SortKey[]; limit?: number }>;

export type Limit = Node<'limit', { input: Plan; skip: number; take: number | null }>;

/** UNION ALL by position. The inputs' columns have the output's types. */
export type Union = Node<'union', { inputs: readonly Plan[]; output: readonly Column[] }>;

/**
 * One use of a subplan that runs once however often it is used. Every use with the same `id` holds the same `plan`,
 * which reads no outer column. `output[i]` is that plan's column number `fields[i]`.
 */
export type Shared = Node<'shared', { id: number; plan: Plan; fields: readonly number[]; output: readonly Column[] }>;

/** The rows of `anchor`, then of `step` run on the previous round's rows until it gives none. Columns by position. */
export type Recursion = Node<
  'recursion',
  { id: number; anchor: Plan; step: Plan; output: readonly Column[]; maxLevels: number; maxRows: number }
>;

/** Inside the `step` of the recursion with this `id`: all columns of the previous round's rows. */
export type PreviousRound = Node<'previousRound', { id: number; output: readonly Column[] }>;

/** A resolved plan: every name is a column id, and every expression has its type. */
export type Plan =
  | Scan
  | Values
  | Range
  | Filter
  | Project
  | Join
  | Aggregate
  | Expand
  | Window
  | Generate
  | Sort
  | Limit
  | Union
  | Shared
  | Recursion
  | PreviousRound;
