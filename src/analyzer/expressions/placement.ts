// Where aggregate, window and generator calls may stand.
import { invalidWindow, unsupportedExpressionHere, unsupportedGenerator } from '../../errors/conditions/queries.ts';
import type { Expr } from '../../plan/expr.ts';
import { holds } from '../../plan/expr-tree.ts';

export function refuseGenerators(expr: Expr): void {
  if (holds(expr, 'generator'))
    throw unsupportedGenerator.variant('NESTED_IN_EXPRESSIONS', 'it is inside an expression');
}

/** Refuses whatever cannot be computed from one row. */
export function requireRowWise(expr: Expr, clause: string): Expr {
  if (holds(expr, 'generator')) throw unsupportedGenerator.variant('OUTSIDE_SELECT', `it is in ${clause}`);
  if (holds(expr, 'window')) {
    const isFilter = clause === 'WHERE' || clause === 'HAVING';
    throw isFilter
      ? invalidWindow(`${clause} cannot hold one`)
      : unsupportedExpressionHere(clause, 'a window function');
  }
  if (holds(expr, 'aggregate')) throw unsupportedExpressionHere(clause, 'an aggregate function');
  return expr;
}
