import { isVolatile } from '../../functions/registry.ts';
import type { Expr } from '../../plan/expr.ts';
import { childrenOf } from '../../plan/expr-tree.ts';
import type { Plan } from '../../plan/logical.ts';
import { expressionsOf, mapExpressions } from '../../plan/plan-tree.ts';
import { definitionsOf, sizeOf, substitute } from '../columns.ts';

/** Bounds the depth of merged expressions, which later stages walk by recursion. */
const MAX_MERGED_SIZE = 100;

/** Merges a projection into the projection or aggregate above it, unless that would compute something twice. */
export function mergeProjections(plan: Plan): Plan {
  if ((plan.kind !== 'project' && plan.kind !== 'aggregate') || plan.input.kind !== 'project') return plan;
  const inner = plan.input;
  const computed = inner.assignments.filter(({ expr }) => expr.kind !== 'column' && expr.kind !== 'literal');
  if (computed.length > 0) {
    const uses = new Map<number, number>();
    for (const expr of expressionsOf(plan)) countUses(expr, 1, uses);
    const mustStay = computed.some(
      ({ column, expr }) => (uses.get(column.id) ?? 0) > 1 || sizeOf(expr) > MAX_MERGED_SIZE || isVolatile(expr),
    );
    if (mustStay) return plan;
  }
  const definitions = definitionsOf(inner.assignments);
  return { ...mapExpressions(plan, (expr) => substitute(expr, definitions)), input: inner.input };
}

/** A lambda's body runs many times. */
function countUses(expr: Expr, times: number, uses: Map<number, number>): void {
  if (expr.kind === 'column') uses.set(expr.id, (uses.get(expr.id) ?? 0) + times);
  else for (const child of childrenOf(expr)) countUses(child, expr.kind === 'lambda' ? 2 : times, uses);
}
