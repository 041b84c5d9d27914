// Functions over whole rows. Each becomes an ordinary relation that calls a function with `struct(*)`.

import type { Call, Expression } from '../../src/plan/unresolved/expression.ts';
import type { Relation } from '../../src/plan/unresolved/relation.ts';
import type { JavaScriptFunction, ScriptForm } from '../../src/plan/unresolved/script.ts';
import { BOOLEAN, structType } from '../../src/types/data-type.ts';
import { illegalArgument } from '../errors.ts';
import { builtIn } from '../expressions.ts';
import type { Cell } from '../row.ts';
import { type TypeLike, toFields } from '../types/index.ts';
import { callOf, definitionOf, nameOf, type UdfOptions } from './functions.ts';
import type { UserFunction } from './source.ts';

/** A row as a function on the server sees it: by name or by position, and without `Row`'s methods. */
export type UdfRow = Record<string, Cell> & Iterable<Cell>;

/** An object by column name, an array by position, or the bare value of a single column. */
export type ResultRow = unknown;
export type ResultRows = Iterable<ResultRow> | null | undefined;

/** What stands for a pandas DataFrame: an array for each column. */
export type Frame = Record<string, Cell[]>;
export type ResultFrame = Readonly<Record<string, ArrayLike<unknown>>>;

export const WHOLE_ROW = builtIn('struct', { kind: 'star' });

export function mapRows(
  input: Relation,
  fn: (row: UdfRow) => ResultRow,
  schema: TypeLike,
  options?: UdfOptions,
): Relation {
  const definition = wrapped(rowsFunction('table', fn, schema, options), '(row) => [f(row)]');
  return generating(input, nameOf(fn, options, 'map'), definition);
}

export function flatMapRows(
  input: Relation,
  fn: (row: UdfRow) => ResultRows,
  schema: TypeLike,
  options?: UdfOptions,
): Relation {
  return generating(input, nameOf(fn, options, 'flatMap'), rowsFunction('table', fn, schema, options));
}

/** Keeps the rows for which the function gives a truthy value. */
export function filterRows(input: Relation, fn: (row: UdfRow) => unknown, options?: UdfOptions): Relation {
  const definition = wrapped(definitionOf('row', fn, BOOLEAN, options), '(row) => Boolean(f(row))');
  return { kind: 'filter', input, condition: callOf(nameOf(fn, options, 'filter'), definition, [WHOLE_ROW]) };
}

/** The function is given some of the rows as an array for each column, and returns any number of rows in that form. */
export function mapInBatches(
  input: Relation,
  fn: (columns: Frame) => ResultFrame,
  schema: TypeLike,
  options?: UdfOptions,
): Relation {
  return generating(input, nameOf(fn, options, 'mapInBatches'), rowsFunction('batch', fn, schema, options));
}

/** The function is called once for each partition that has rows, and is also given its number. */
export function mapPartitions(
  input: Relation,
  fn: (rows: IterableIterator<UdfRow>, partition: number) => ResultRows,
  schema: TypeLike,
  options?: UdfOptions,
): Relation {
  const partition = builtIn('spark_partition_id');
  const definition = rowsFunction('partition', fn, schema, options);
  return perGroup(input, [partition], callOf(nameOf(fn, options, 'mapPartitions'), definition, [WHOLE_ROW, partition]));
}

/** The function is called once for each group, and is also given the group's keys. */
export function applyInGroups(
  input: Relation,
  keys: readonly Expression[],
  fn: (rows: UdfRow[], key: UdfRow) => ResultRows,
  schema: TypeLike,
  options?: UdfOptions,
): Relation {
  const definition = rowsFunction('group', fn, schema, options);
  return perGroup(
    input,
    keys,
    callOf(nameOf(fn, options, 'applyInGroups'), definition, [WHOLE_ROW, builtIn('struct', ...keys)]),
  );
}

export function rowsFunction(
  form: ScriptForm,
  fn: UserFunction,
  schema: TypeLike,
  options?: UdfOptions,
): JavaScriptFunction {
  if (schema === undefined)
    throw illegalArgument("Give the schema of the function's rows, such as 'id INT, name STRING'.");
  return definitionOf(form, fn, structType(toFields(schema)), options);
}

/** `wrapper` is the text of a function that calls the user's, `f`. */
export function wrapped(definition: JavaScriptFunction, wrapper: string): JavaScriptFunction {
  return { ...definition, source: `((f) => ${wrapper})(${definition.source}\n)` };
}

function generating(input: Relation, name: string, definition: JavaScriptFunction): Relation {
  return { kind: 'project', input, expressions: [callOf(name, definition, [WHOLE_ROW])] };
}

function perGroup(input: Relation, keys: readonly Expression[], rows: Call): Relation {
  return groupedBy(input, keys, [builtIn('inline', rows)]);
}

/** A constant tells no groups apart, and GROUP BY would take a number for a position. */
export function groupedBy(input: Relation, keys: readonly Expression[], expressions: readonly Expression[]): Relation {
  return { kind: 'aggregate', input, groupBy: keys.filter(({ kind }) => kind !== 'literal'), expressions };
}
