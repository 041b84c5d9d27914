import type { DataType } from '../../types/data-type.ts';
import type { ColumnDefinition } from './definition.ts';

/**
 * How a function in JavaScript is called:
 * - `row`: with one row's arguments, for a value
 * - `vectorized`: with an array for each argument, for an array of as many values
 * - `aggregate`: with an array for each argument that holds a whole group, for a value
 * - `table`: with one row's arguments, for any number of rows
 * - `batch`: with many values of its one argument, a struct, as an object of arrays, for another such object
 * - `group`: with an array of a group's values of its first argument, and its second argument, for any number of rows
 * - `partition`: like `group`, but with an iterator
 * - `frames`: its arguments are pairs of a key and an array of rows. It is called with the key of the first array that
 *   has rows, and each array as an object of arrays, for any number of such objects
 */
export const SCRIPT_FORMS = [
  'row',
  'vectorized',
  'aggregate',
  'table',
  'batch',
  'group',
  'partition',
  'frames',
] as const;
export type ScriptForm = (typeof SCRIPT_FORMS)[number];

/** A user's function in JavaScript. */
export type JavaScriptFunction = Readonly<{
  form: ScriptForm;
  /** An expression whose value is the function. */
  source: string;
  /** Without them it takes any arguments, as they are. */
  parameters?: readonly ColumnDefinition[];
  /** For a form that gives rows, a struct of their columns. */
  returns: DataType;
  /** True unless set. */
  deterministic?: boolean;
}>;

export function givesRows(form: ScriptForm): boolean {
  return form !== 'row' && form !== 'vectorized' && form !== 'aggregate';
}
