import { projected } from '../../plan/build.ts';
import type { Plan, Shared } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { inputsOf, transformPlanUp } from '../../plan/plan-tree.ts';
import { copyPlan } from '../copy-plan.ts';
import { estimateRows } from '../estimates/cardinality.ts';
import { isVolatileNode, somePlan } from '../properties.ts';
import { forEachUse, sharedPlansOf } from '../shared-plans.ts';

/** Nested copies multiply, so only small plans are copied. */
const MAX_COPIED_NODES = 24;

/** Costs for a row, against 1 for a row that leaves a join. */
const STORE_COST = 6;
const SCAN_COST = 0.1;

/** Nodes that only stream. Any other either is costly or may not give the very same rows twice. */
const REPEATABLE = new Set<Plan['kind']>(['scan', 'range', 'values', 'shared', 'filter', 'project', 'union', 'join']);

/** Replaces the uses of a shared plan by copies, if it has one use or is cheaper to repeat than to store. */
export function inlineShared(root: Plan): Plan {
  const plans = sharedPlansOf(root);
  if (plans.size === 0) return root;
  const uses = new Map<number, number>();
  for (const plan of [root, ...plans.values()]) {
    forEachUse(plan, ({ shared }) => uses.set(shared.id, (uses.get(shared.id) ?? 0) + 1));
  }
  const inlined = new Set<number>();
  const replace = (node: Plan): Plan => {
    if (node.kind !== 'shared') return node;
    const use = { ...node, plan: plans.get(node.id) ?? node.plan };
    return inlined.has(node.id) ? copyFor(use) : use;
  };
  for (const [id, original] of plans) {
    const plan = transformPlanUp(original, replace);
    plans.set(id, plan);
    if (isCheaperToRepeat(plan, uses.get(id) ?? 1)) inlined.add(id);
  }
  return transformPlanUp(root, replace);
}

function copyFor({ plan, fields, output }: Shared): Plan {
  const copy = copyPlan(plan);
  const columns = outputOf(copy);
  return projected(
    copy,
    output.map((column, i) => ({ column, expr: columns[fields[i]] })),
  );
}

function isCheaperToRepeat(plan: Plan, uses: number): boolean {
  if (uses === 1) return true;
  if (somePlan(plan, (node) => !REPEATABLE.has(node.kind) || isVolatileNode(node))) return false;
  const isSmall = total(plan, () => 1) <= MAX_COPIED_NODES;
  return isSmall && (uses - 1) * total(plan, workOf) <= estimateRows(plan) * STORE_COST;
}

function workOf(node: Plan): number {
  if (node.kind === 'join') return estimateRows(node);
  return inputsOf(node).length === 0 ? estimateRows(node) * SCAN_COST : 0;
}

function total(plan: Plan, measure: (node: Plan) => number): number {
  return inputsOf(plan).reduce((sum, input) => sum + total(input, measure), measure(plan));
}
