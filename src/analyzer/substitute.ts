import type { Column, Expr } from '../plan/expr.ts';
import { transformUp } from '../plan/expr-tree.ts';
import { mapExpressions, transformPlanUp } from '../plan/plan-tree.ts';

/** Replaces columns by id, also where subqueries read them. */
export function substitute(expr: Expr, replacements: ReadonlyMap<number, Column>): Expr {
  return transformUp(expr, (node) => {
    if (node.kind === 'column') return replacements.get(node.id) ?? node;
    if (node.kind !== 'subquery') return node;
    const plan = transformPlanUp(node.plan, (step) => mapExpressions(step, (inner) => substitute(inner, replacements)));
    return plan === node.plan ? node : { ...node, plan };
  });
}
