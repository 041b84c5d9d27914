import { isVolatile } from '../../functions/registry.ts';
import { allOf, anyOf, conjuncts, disjuncts, FALSE, isCall, predicate, TRUE } from '../../plan/calls.ts';
import type { Call, Expr } from '../../plan/expr.ts';
import { type Comparison, hasValue, isComparison, withoutRepeats } from './analysis.ts';

const OPPOSITE: Partial<Record<Comparison, Comparison>> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' };

/** Flattens AND and OR, drops their constant and repeated arguments, and moves NOT inward. */
export function simplifyBooleans(call: Call): Expr {
  switch (call.name) {
    case 'and':
      return simplifyConnective(call, conjuncts(call), false);
    case 'or':
      return simplifyConnective(call, disjuncts(call), true);
    case 'not':
      return negation(call.args[0]) ?? call;
    case 'isnull':
    case 'isnotnull': {
      const [value] = call.args;
      if (value.kind !== 'column' || value.nullable) return call;
      return call.name === 'isnull' ? FALSE : TRUE;
    }
    default:
      return call;
  }
}

/** `decisive` is the value that settles the result: false for AND, true for OR. */
function simplifyConnective(call: Call, args: readonly Expr[], decisive: boolean): Expr {
  if (args.some((arg) => hasValue(arg, decisive))) return decisive ? TRUE : FALSE;
  const open = args.filter((arg) => !hasValue(arg, !decisive));
  const kept = isVolatile(call) ? open : withoutRepeats(open);
  if (kept.length === call.args.length && kept.every((arg, i) => arg === call.args[i])) return call;
  return decisive ? anyOf(kept) : allOf(kept);
}

/** NOT of an expression without a NOT on top, if there is such a form. Values are totally ordered, NaN included. */
function negation(expr: Expr): Expr | undefined {
  const negate = (arg: Expr): Expr => negation(arg) ?? predicate('not', arg);
  if (isCall(expr, 'not')) return expr.args[0];
  if (isCall(expr, 'isnull')) return predicate('isnotnull', expr.args[0]);
  if (isCall(expr, 'isnotnull')) return predicate('isnull', expr.args[0]);
  if (isCall(expr, 'and')) return anyOf(expr.args.map(negate));
  if (isCall(expr, 'or')) return allOf(expr.args.map(negate));
  const opposite = isComparison(expr) && OPPOSITE[expr.name];
  return opposite ? predicate(opposite, expr.args[0], expr.args[1]) : undefined;
}
