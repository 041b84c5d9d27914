// Reads the arguments that binding has turned into literals.

import { datatypeMismatch } from '../errors/conditions/calls.ts';
import type { Expr, Literal } from '../plan/expr.ts';
import type { Datum } from '../types/datum.ts';
import type { Binder } from './signature.ts';

/** The value of an argument that is listed in `constants`. */
export function constantOf(arg: Expr): Datum {
  return (arg as Literal).value;
}

/** The argument's text if it is a string literal. */
export function literalText(arg: Expr): string | undefined {
  return arg.kind === 'literal' && typeof arg.value === 'string' ? arg.value : undefined;
}

/** Checks a constant, or each element of a constant array. */
export function requireWithin(arg: Expr, name: string, min: number, max: number, { calledAs }: Binder): void {
  for (const value of [constantOf(arg)].flat()) {
    if (value === null) throw datatypeMismatch.variant('UNEXPECTED_NULL', calledAs, `the ${name} must not be NULL`);
    if (Number(value) >= min && Number(value) <= max) continue;
    throw datatypeMismatch.variant('VALUE_OUT_OF_RANGE', calledAs, `the ${name} must be from ${min} to ${max}`);
  }
}
