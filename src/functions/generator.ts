import type { Expr, GeneratorCall } from '../plan/expr.ts';
import type { Field } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import type { KernelArgs } from './scalar.ts';
import type { Binder, Documented, Parameter, Signature } from './signature.ts';

interface Implementation<KernelArguments extends unknown[]> {
  columns(args: readonly Expr[], binder: Binder): readonly Field[];
  /** It gives the elements of its one array, perhaps after their positions. A stored array is then read in place. */
  readonly unnests?: boolean;
  /** Makes the kernel, which sees NULLs. It returns one list for each column, all of one length, or null for no rows. */
  prepare(call: GeneratorCall): (...args: KernelArguments) => readonly (readonly Datum[])[] | null;
}

export type GeneratorOverload = Signature<readonly Parameter[], Parameter> & Implementation<unknown[]>;

/** A function that gives rows, in a select list, a LATERAL VIEW or FROM. */
export interface GeneratorFunction extends Documented {
  readonly kind: 'generator';
  /** Keeps rows that generate nothing, as `explode_outer` does. */
  readonly outer?: boolean;
  readonly overloads: readonly GeneratorOverload[];
}

export function generatorOverload<const Args extends readonly Parameter[], Rest extends Parameter = never>(
  definition: Signature<Args, Rest> & Implementation<KernelArgs<Args, Rest, 'handle'>>,
): GeneratorOverload {
  return definition as unknown as GeneratorOverload;
}

export function defineGenerator(definition: Omit<GeneratorFunction, 'kind'>): GeneratorFunction {
  return { kind: 'generator', ...definition };
}
