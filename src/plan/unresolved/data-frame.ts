// The relations that only DataFrames make. Each means what its namesake in Spark Connect does.
import type { Field } from '../../types/data-type.ts';
import type { Expression, Literal } from './expression.ts';
import type { Leaf, Unary } from './relation.ts';

/** A scalar is the text of its `Literal`. An array or a struct lists its parts, and a map its [key, value] pairs. */
export type LocalCell = string | null | readonly LocalCell[];

/** Rows that the client holds. */
export type LocalRows = Leaf<'localRows', { schema: readonly Field[]; rows: readonly (readonly LocalCell[])[] }>;

/** The same, as an Arrow stream in base64. */
export type LocalArrow = Leaf<'localArrow', { data: string }>;

/**
 * Fills NULL and NaN. `value` fills those of `columns`, or of all, that are of its kind: numeric, string or boolean.
 * `values` has one for each column that it names, which is cast to the column's type.
 */
export type FillNa = Unary<
  'fillNa',
  { value?: Literal; columns?: readonly string[]; values?: readonly (readonly [column: string, value: Literal])[] }
>;

/** Keeps the rows in which `minPresent` of `columns` are neither NULL nor NaN. The default of both is all. */
export type DropNa = Unary<'dropNa', { columns?: readonly string[]; minPresent?: number }>;

/** Replaces values in those of `columns`, or of all, that are of the values' kind. */
export type Replace = Unary<
  'replace',
  { columns?: readonly string[]; replacements: readonly (readonly [from: Literal, to: Literal])[] }
>;

/** A row for each statistic, as text, of each numeric or string column. An empty list means the usual ones. */
export type Summary = Unary<'summary', { statistics: readonly string[] }>;

/** Picks, orders and casts the columns by name, and the fields of structs too. */
export type ToSchema = Unary<'toSchema', { schema: readonly Field[] }>;

/** Makes a column of each row, named by its value of `index`. The default of that is the first column. */
export type Transpose = Unary<'transpose', { index?: Expression }>;

/** The rows that the statement `checkpoint` has kept in this session. */
export type Checkpointed = Leaf<'checkpointed', { id: string }>;

export type DataFrameRelation =
  LocalRows | LocalArrow | FillNa | DropNa | Replace | Summary | ToSchema | Transpose | Checkpointed;
