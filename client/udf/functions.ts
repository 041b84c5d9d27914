import type { Call, Expression } from '../../src/plan/unresolved/expression.ts';
import type { JavaScriptFunction, ScriptForm } from '../../src/plan/unresolved/script.ts';
import { structType } from '../../src/types/data-type.ts';
import { isPlainObject, type OrNamed, unnamed, withOptions } from '../arguments.ts';
import { Column } from '../column.ts';
import { illegalArgument } from '../errors.ts';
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

/** What a function returns, and its options. The type may also stand among them. The default is STRING. */
export type Returning<Options = UdfOptions> = [
  returnType?: OrNamed<'returnType', TypeLike, Options>,
  options?: Options,
];

/** Called for each row. NULL arrives as `null`. */
export function udf(fn: UserFunction, ...returning: Returning): UserDefinedFunction {
  return define('row', fn, returning);
}

/** Called for many rows at once, with an array for each argument. It returns an array of as many values. */
export function vectorizedUdf(fn: UserFunction, ...returning: Returning): UserDefinedFunction {
  return define('vectorized', fn, returning);
}

/** Called for each group or window frame, with an array for each argument. It returns one value. */
export function aggregateUdf(fn: UserFunction, ...returning: Returning): UserDefinedFunction {
  return define('aggregate', fn, returning);
}

/** Called for each row. It returns or yields any number of rows, and is used in `select` like `explode`. */
export function udtf(fn: UserFunction, ...returning: Returning): UserDefinedFunction {
  return define('table', fn, returning);
}

export const PandasUDFType = { SCALAR: 'vectorized', GROUPED_AGG: 'aggregate' } as const;
type FunctionType = (typeof PandasUDFType)[keyof typeof PandasUDFType];
type PandasOptions = UdfOptions & Readonly<{ functionType?: FunctionType }>;

/** PySpark's name for `vectorizedUdf`, and with `PandasUDFType.GROUPED_AGG` for `aggregateUdf`. */
export function pandas_udf(
  fn: UserFunction,
  returnType: OrNamed<'returnType', TypeLike, PandasOptions>,
  ...more: [functionType?: FunctionType | PandasOptions, options?: UdfOptions]
): UserDefinedFunction {
  const [listed, options] = withOptions<unknown, PandasOptions>(more);
  const { functionType = listed.length > 0 ? listed[0] : 'vectorized' } = optionsOf([returnType, options]);
  if (functionType === 'vectorized' || functionType === 'aggregate')
    return define(functionType, fn, [returnType, options]);
  throw illegalArgument('The function type must be SCALAR or GROUPED_AGG. For a grouped map, use applyInPandas.');
}

/** Those of `UdfOptions`, and what `pandas_udf` and `register` add to them. */
const OPTION_NAMES = ['values', 'name', 'deterministic', 'functionType', 'shared', 'comment'];

export function returnTypeOf([returnType]: Returning): TypeLike | undefined {
  return unnamed<'returnType', TypeLike | undefined>('returnType', returnType, OPTION_NAMES);
}

export function optionsOf<Options>([returnType, options]: Returning<Options>): Partial<Options> {
  return { ...(isPlainObject(returnType) && (returnType as Options)), ...options } as Partial<Options>;
}

function define(form: ScriptForm, fn: UserFunction, returning: Returning): UserDefinedFunction {
  const type = returnTypeOf(returning) ?? 'string';
  const returns = form === 'table' ? structType(toFields(type)) : toDataType(type);
  const options = optionsOf(returning);
  return callable(nameOf(fn, options), definitionOf(form, fn, returns, options));
}

export function definitionOf(
  form: ScriptForm,
  fn: UserFunction,
  returns: JavaScriptFunction['returns'],
  { values, deterministic }: UdfOptions = {},
): JavaScriptFunction {
  return { form, source: sourceOf(fn, values), returns, deterministic };
}

export function nameOf(fn: UserFunction, options: UdfOptions | undefined, fallback = '<lambda>'): string {
  return options?.name ?? (fn?.name || fallback);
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
