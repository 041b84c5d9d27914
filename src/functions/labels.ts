// Parts of the column names that Spark generates for calls.
import type { ScalarOverload } from './scalar.ts';

type Display = (args: readonly string[], calledAs: string) => string;

export const VARIABLE_LABEL = 'namedlambdavariable()';

/** How a lambda shows in a generated column name. */
export function lambdaLabel(body: string, parameterCount: number): string {
  return `lambdafunction(${body}${`, ${VARIABLE_LABEL}`.repeat(parameterCount)})`;
}

export function infix(sign: string): (args: readonly string[]) => string {
  return ([left, right]) => `(${left} ${sign} ${right})`;
}

/** For an operator that can also be called by a name. */
export function infixOrCall(sign: string): Display {
  return (args, calledAs) => (calledAs === sign ? infix(sign)(args) : `${calledAs}(${args.join(', ')})`);
}

/** Spark prints many of its mathematical functions in capitals, but not when they are called by an alias. */
export function capitalized(name: string): Display {
  return (args, calledAs) => `${calledAs === name ? name.toUpperCase() : calledAs}(${args.join(', ')})`;
}

export function labelled(overload: ScalarOverload, display: ScalarOverload['display']): ScalarOverload {
  return { ...overload, display };
}
