import { copyOf, newSubplanId } from '../plan/build.ts';
import type { Column, Expr } from '../plan/expr.ts';
import { transformUp } from '../plan/expr-tree.ts';
import type { Assignment, Plan } from '../plan/logical.ts';
import { mapExpressions, mapInputs } from '../plan/plan-tree.ts';

/** The same plan with a new id for every column that it defines. It must hold no subquery. */
export function copyPlan(root: Plan): Plan {
  const columnIds = new Map<number, number>();
  const recursionIds = new Map<number, number>();

  const define = (column: Column): Column => {
    const id = columnIds.get(column.id) ?? copyOf(column).id;
    columnIds.set(column.id, id);
    return { ...column, id };
  };
  const defineAll = <Value extends Expr>(assignments: readonly Assignment<Value>[]): Assignment<Value>[] =>
    assignments.map(({ column, expr }) => ({ column: define(column), expr }));
  const refer = (expr: Expr): Expr => (expr.kind === 'column' && columnIds.has(expr.id) ? define(expr) : expr);

  const copy = (original: Plan): Plan => {
    if (original.kind === 'recursion') recursionIds.set(original.id, newSubplanId());
    const plan = mapExpressions(mapInputs(original, copy), (expr) => transformUp(expr, refer));
    switch (plan.kind) {
      case 'filter':
      case 'sort':
      case 'limit':
        return plan;
      case 'range':
        return { ...plan, column: define(plan.column) };
      case 'project':
        return { ...plan, assignments: defineAll(plan.assignments) };
      case 'join':
        return plan.mark ? { ...plan, mark: { ...plan.mark, column: define(plan.mark.column) } } : plan;
      case 'aggregate':
        return { ...plan, keys: defineAll(plan.keys), aggregates: defineAll(plan.aggregates) };
      case 'window':
        return { ...plan, functions: defineAll(plan.functions) };
      case 'generate':
        return { ...plan, generated: plan.generated.map(define) };
      case 'recursion':
      case 'previousRound':
        return { ...plan, id: recursionIds.get(plan.id) ?? plan.id, output: plan.output.map(define) };
      default:
        return { ...plan, output: plan.output.map(define) };
    }
  };
  return copy(root);
}
