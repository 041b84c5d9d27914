import type { Expr } from '../../plan/expr.ts';
import { STRING } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import { defineScalar, overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';
import type { Binder, Parameter, Rewriting } from '../signature.ts';

export const GIVES_TEXT = { returns: STRING, nullable: anyNullable };

/** A definition whose `signature` is written as `name(a, b)`, with `|` between the name and its aliases. */
export function defineFunction(
  signature: string,
  summary: string,
  [expression, result]: readonly [expression: string, result: string],
  ...overloads: ScalarOverload[]
): ScalarFunction {
  const open = signature.indexOf('(');
  const [name, ...aliases] = signature.slice(0, open).split(' | ');
  const parameters = signature
    .slice(open + 1, -1)
    .split(', ')
    .filter(Boolean);
  return defineScalar({
    name,
    aliases,
    parameters,
    summary,
    examples: [{ sql: `SELECT ${expression}`, result }],
    overloads,
  });
}

/** As `defineFunction`, for one that gives a row for each element of the array that its overloads return. */
export function defineSetFunction(...definition: Parameters<typeof defineFunction>): ScalarFunction {
  return { ...defineFunction(...definition), returnsSet: true };
}

export function rewriting(args: readonly Parameter[], rewrite: Rewriting['rewrite']): ScalarOverload {
  return overload({ args, rewrite });
}

/** An overload that is Spark's function of that name. */
export function asInSpark(name: string, ...args: Parameter[]): ScalarOverload {
  return rewriting(args, (given: readonly Expr[], binder: Binder) => binder.call(name, given));
}

/** Says how a function with a kernel of its own is written for a Spark cluster. The others run only here. */
export function inSpark(sparkSql: ScalarFunction['sparkSql'], definition: ScalarFunction): ScalarFunction {
  return { ...definition, sparkSql };
}
