import type { DataType } from '../../types/data-type.ts';
import type { Name, Node } from './node.ts';
import type { Relation } from './relation.ts';
import type { JavaScriptFunction } from './script.ts';

/**
 * A constant. `text` is null for NULL, and otherwise depends on the type:
 * - a number: signed decimal notation, with an exponent only for FLOAT and DOUBLE, which also take NaN and Infinity
 * - a boolean: `true` or `false`; a string: itself; binary: hexadecimal digits
 * - a date or timestamp: what the user wrote in `DATE '…'`, which may be invalid or a word such as `today`
 * - a year-month interval: whole months; a day-time interval: whole microseconds
 * - a calendar interval: months, days and microseconds, with a space between them
 *
 * `escapeString` marks a string that was written as PostgreSQL's `E'…'`.
 */
export type Literal = Node<'literal', { type: DataType; text: string | null; escapeString?: boolean }>;

/**
 * A column, field, lambda parameter or variable. `current_date`, `user` and the like also arrive in this form.
 * `planId` ties the column to the relation with that id, as `df.col('a')` does.
 */
export type Attribute = Node<'attribute', { name: Name; planId?: number }>;

/** `*` or `target.*`, less the columns or fields in `except`. `count(*)` has one as its argument. */
export type Star = Node<'star', { target?: Name; except?: readonly Name[]; planId?: number }>;

/** The columns whose whole name matches a Java pattern. */
export type ColumnPattern = Node<'columnPattern', { pattern: string; target?: Name }>;

/** A column of the input, or of the DataFrame `planId`, by its index from 0. A negative one counts from the end. */
export type ColumnAt = Node<'columnAt', { index: number; planId?: number }>;

/** `:name`, or by `index` from 0 for `?` and `$1`. */
export type Parameter = Node<'parameter', { name: string; index?: undefined } | { index: number; name?: undefined }>;

/**
 * A function or an operator. Operators and keyword forms have `syntax` set, so no user function can shadow them:
 * - `+ - * / % div & | ^ << >> >>> ||` and `= <=> < <= > >=` with two arguments; `+ - ~` with one
 * - `and` and `or` with two or more, `not`, `isnull`, `isnotnull`; `!=` and every negated form are wrapped in `not`
 * - `in` (value, items…), `between` (value, low, high), `like` and `ilike` (value, pattern, escape?), `rlike`
 * - `when` (condition, result, …, else?) for both forms of CASE
 * - `row` for `(a, b)`, `struct` for `STRUCT(a AS x)`, `array` for `ARRAY[…]`
 * - `extract` (field as a string, source), `timestampadd` and `timestampdiff` (unit as a string, …)
 * - `substring`, `locate` or `position`, `overlay`, and `trim`, `ltrim`, `rtrim` with Spark's order (characters, text)
 * - PostgreSQL's other operators under their own signs, such as `~*` and `#>>`, and `timezone` for AT TIME ZONE
 */
export type Call = Node<
  'call',
  {
    name: Name;
    args: readonly Expression[];
    syntax?: boolean;
    distinct?: boolean;
    filter?: Expression;
    /** Set by IGNORE NULLS, cleared by RESPECT NULLS. */
    ignoreNulls?: boolean;
    /** WITHIN GROUP (ORDER BY …), or ORDER BY inside the parentheses. */
    orderBy?: readonly SortOrder[];
    /** A function that travels with its call. The name is then only what it is shown as. */
    javascript?: JavaScriptFunction;
  }
>;

/** `name => value`, among the arguments of a call. */
export type NamedArgument = Node<'namedArgument', { name: string; value: Expression }>;

/** `postgresType` names a target such as `regclass` or `json`, which is held as `type` but means more. */
export type Cast = Node<'cast', { value: Expression; type: DataType; try?: boolean; postgresType?: string }>;

/** Several names are for the columns of a generator. */
export type Alias = Node<'alias', { value: Expression; names: readonly string[] }>;

/** `base[index]` on an array, a map or a struct. */
export type Subscript = Node<'subscript', { base: Expression; index: Expression }>;

/** `base.name`, where the base is not a plain name. */
export type FieldAccess = Node<'field', { base: Expression; name: string }>;

/** `withField`, or `dropFields` when there is no value. */
export type UpdateField = Node<'updateField', { base: Expression; path: Name; value?: Expression }>;

export type Lambda = Node<'lambda', { parameters: readonly string[]; body: Expression }>;

/** Without `nullsFirst`, the dialect places the NULLs. */
export type SortOrder = Readonly<{ value: Expression; descending?: boolean; nullsFirst?: boolean }>;

export type FrameBound =
  | Node<'unboundedPreceding' | 'currentRow' | 'unboundedFollowing'>
  | Node<'preceding' | 'following', { offset: Expression }>;

export type Frame = Readonly<{ unit: 'rows' | 'range'; start: FrameBound; end: FrameBound }>;

export type WindowSpecification = Readonly<{
  partitionBy: readonly Expression[];
  orderBy: readonly SortOrder[];
  frame?: Frame;
}>;

/** `function OVER (…)`. The parser has already put each named window in its place. */
export type Window = Node<'window', { function: Expression } & WindowSpecification>;

/** `values` is the left side of IN, and otherwise absent. `array` is PostgreSQL's `ARRAY(query)`. */
export type Subquery = Node<
  'subquery',
  { test: 'scalar' | 'exists' | 'in' | 'array'; query: Relation; values?: readonly Expression[] }
>;

/** PostgreSQL's `value operator ANY (array)` and `ALL`. A subquery on the right arrives as `ARRAY(query)`. */
export type Quantified = Node<
  'quantified',
  { operator: string; quantifier: 'any' | 'all'; value: Expression; array: Expression }
>;

/** SQL text inside a DataFrame plan, as `expr('a + 1')` makes. */
export type SqlExpression = Node<'sqlExpression', { text: string }>;

export type Expression =
  | Literal
  | Attribute
  | Star
  | ColumnPattern
  | ColumnAt
  | Parameter
  | Call
  | NamedArgument
  | Cast
  | Alias
  | Subscript
  | FieldAccess
  | UpdateField
  | Lambda
  | Window
  | Subquery
  | Quantified
  | SqlExpression;
