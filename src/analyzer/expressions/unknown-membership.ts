// Where the standard makes `x IN (query)` NULL, Spark gives false, and for `x NOT IN (query)` too. So the test is
// wrapped to give a fixed value in place of NULL, and each NOT above it, through AND and OR, flips that value.
import { coreCall, FALSE, isCall, TRUE } from '../../plan/calls.ts';
import type { Expr, Subquery } from '../../plan/expr.ts';
import { mapChildren } from '../../plan/expr-tree.ts';
import { BOOLEAN } from '../../types/data-type.ts';

const wrappers = new WeakSet<Expr>();

export function withoutUnknown(test: Subquery): Expr {
  const isNullConstant = test.args.length === 1 && test.args[0].kind === 'literal' && test.args[0].value === null;
  return test.nullable && !isNullConstant ? wrap(test, FALSE) : test;
}

/** Flips the tests under `NOT x` or `x = false`, and returns any other call as it is. */
export function flipIfNegation(call: Expr): Expr {
  const isFalse = (expr: Expr): boolean =>
    expr.kind === 'literal' && expr.type.kind === 'boolean' && expr.value === false;
  if (!isCall(call, 'not') && !(isCall(call, '=') && call.args.some(isFalse))) return call;
  return mapChildren(call, (operand) =>
    mapWrappers(operand, (test, unknown) => wrap(test, unknown === FALSE ? TRUE : FALSE)),
  );
}

/** A filter drops a row for NULL as it does for false, so its tests stay bare and can become semi and anti joins. */
export function asCondition(condition: Expr): Expr {
  return mapWrappers(condition, (test) => test);
}

function wrap(test: Expr, unknown: Expr): Expr {
  const wrapper = coreCall('coalesce', [test, unknown], BOOLEAN, false);
  wrappers.add(wrapper);
  return wrapper;
}

function mapWrappers(expr: Expr, f: (test: Expr, unknown: Expr) => Expr): Expr {
  if (expr.kind === 'call' && wrappers.has(expr)) return f(expr.args[0], expr.args[1]);
  if (!isCall(expr, 'not') && !isCall(expr, 'and') && !isCall(expr, 'or')) return expr;
  const mapped = mapChildren(expr, (operand) => mapWrappers(operand, f));
  return mapped === expr ? expr : { ...mapped, nullable: mapped.args.some((operand) => operand.nullable) };
}
