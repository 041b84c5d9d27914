import { extended, filtered, joinCondition, joined } from '../../plan/build.ts';
import { conjuncts } from '../../plan/calls.ts';
import type { Join, Plan } from '../../plan/logical.ts';
import { isPassThrough } from '../../plan/output.ts';
import { hasAtMostOneRow, hasExactlyOneRow } from '../properties.ts';
import { OuterScope } from './outer-scope.ts';
import { groupByCorrelation, joinGroups, pullUp } from './pull-up.ts';

/**
 * A join whose right side may read the left side's columns, as plain joins. Neither side may hold a subquery. The
 * result has the join's columns, perhaps among others.
 */
export function dependentJoin(join: Join): Plan {
  const scope = new OuterScope(join.left);
  const type = simplestType(join);
  const conditions = conjuncts(join.condition);
  if (type === 'inner') return filtered(forEachOuterRow(join.right, scope), conditions);
  const { plan, pending } = pullUp(join.right, scope);
  const condition = joinCondition([...pending, ...conditions]);
  return { kind: 'join', type, left: scope.rows(), right: plan, condition, mark: join.mark };
}

function simplestType({ type, right, condition }: Join): Join['type'] {
  if (type !== 'single' && type !== 'left') return type;
  if (!condition && hasExactlyOneRow(right)) return 'inner';
  return hasAtMostOneRow(right) ? 'left' : type;
}

/** Each outer row beside each row that the plan gives for it. Steps that work row by row move above the join. */
function forEachOuterRow(plan: Plan, scope: OuterScope): Plan {
  if (plan.kind === 'values' && plan.rows.length === 1) {
    return extended(
      scope.rows(),
      plan.output.map((column, i) => ({ column, expr: plan.rows[0][i] })),
    );
  }
  if (scope.columnsReadBy(plan).length === 0) return joined('inner', scope.rows(), plan, []);
  if (plan.kind === 'filter' || plan.kind === 'generate') return { ...plan, input: forEachOuterRow(plan.input, scope) };
  if (plan.kind === 'project') {
    const computed = plan.assignments.filter((assignment) => !isPassThrough(assignment));
    return extended(forEachOuterRow(plan.input, scope), computed);
  }
  if (plan.kind === 'aggregate' && plan.keys.length === 0) {
    const grouped = groupByCorrelation(plan, scope);
    return joinGroups(scope.rows(), grouped.plan, grouped.pending);
  }
  const pulled = pullUp(plan, scope);
  return joined('inner', scope.rows(), pulled.plan, pulled.pending);
}
