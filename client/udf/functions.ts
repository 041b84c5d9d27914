import type { Call, Expression } from '../../src/plan/unresolved/expression.ts';
import type { JavaScriptFunction, ScriptForm } from '../../src/plan/unresolved/script.ts';
import { structType } from '../../src/types/data-type.ts';
import { Column } from '../column.ts';
import { toExpression } from '../expressions.ts';
import { type TypeLike, toDataType, toFields } from '../types/index.ts';
import { type CapturedValues, sourceOf, type UserFunction } from './source.ts';

export type UdfOptions = Readonly<{
  /** What the function uses from outside itself, by name: `{ rate, helper }`. They are copied when it is defined. */
  values?: CapturedValues;
  /** For column names and errors. The default is the function's own. */
  name?: string;
  /** False if equal arguments may give different results. The optimizer then never repeats, shares or moves a call. */
  deterministic?: boolean;
}>;

/** A function that runs on the server. Call it with columns, or their names. */
export interface UserDefinedFunction {
  (...columns: (Column | string)[]): Column;
  readonly definition: JavaScriptFunction;
  asNondeterministic(): UserDefinedFunction;
}

/** Called for each row. NULL arrives as `null`. */
export function udf(fn: UserFunction, returnType: TypeLike = 'string', options?: UdfOptions): UserDefinedFunction {
  return callable(nameOf(fn, options), definitionOf('row', fn, toDataType(returnType), options));
}

/** Called for many rows at once, with an array for each argument. It returns an array of as many values. */
export function vectorizedUdf(
  fn: UserFunction,
  returnType: TypeLike = 'string',
  options?: UdfOptions,
): UserDefinedFunction {
  return callable(nameOf(fn, options), definitionOf('vectorized', fn, toDataType(returnType), options));
}

/** Called for each group or window frame, with an array for each argument. It returns one value. */
export function aggregateUdf(
  fn: UserFunction,
  returnType: TypeLike = 'string',
  options?: UdfOptions,
): UserDefinedFunction {
  return callable(nameOf(fn, options), definitionOf('aggregate', fn, toDataType(returnType), options));
}

/** Called for each row. It returns or yields any number of rows, and is used in `select` like `explode`. */
export function udtf(fn: UserFunction, schema: TypeLike, options?: UdfOptions): UserDefinedFunction {
  return callable(nameOf(fn, options), definitionOf('table', fn, structType(toFields(schema)), options));
}

export function definitionOf(
  form: ScriptForm,
  fn: UserFunction,
  returns: JavaScriptFunction['returns'],
  { values, deterministic }: UdfOptions = {},
): JavaScriptFunction {
  return { form, source: sourceOf(fn, values), returns, deterministic };
}

export function nameOf(fn: UserFunction, options: UdfOptions | undefined, unnamed = '<lambda>'): string {
  return options?.name ?? (fn?.name || unnamed);
}

export function callOf(name: string, javascript: JavaScriptFunction, args: readonly Expression[]): Call {
  return { kind: 'call', name: [name], args, javascript };
}

export function callable(name: string, definition: JavaScriptFunction): UserDefinedFunction {
  const apply = (...columns: (Column | string)[]): Column =>
    new Column(callOf(name, definition, columns.map(toExpression)));
  return Object.assign(apply, {
    definition,
    asNondeterministic: () => callable(name, { ...definition, deterministic: false }),
  });
}
