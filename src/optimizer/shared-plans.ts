import type { Column } from '../plan/expr.ts';
import type { Plan, Shared } from '../plan/logical.ts';
import { outputOf } from '../plan/output.ts';
import { inputsOf, transformPlanUp } from '../plan/plan-tree.ts';

/** One use of a shared plan, with the node above it. */
export type Use = Readonly<{ shared: Shared; parent: Plan | undefined }>;

/** Visits the uses in one tree, without going into the shared plans. */
export function forEachUse(plan: Plan, visit: (use: Use) => void, parent?: Plan): void {
  if (plan.kind === 'shared') visit({ shared: plan, parent });
  for (const input of inputsOf(plan)) forEachUse(input, visit, plan);
}

/** The shared plans under a root, by id. Each comes after those that it uses. */
export function sharedPlansOf(root: Plan, found = new Map<number, Plan>()): Map<number, Plan> {
  forEachUse(root, ({ shared }) => {
    if (!found.has(shared.id)) sharedPlansOf(shared.plan, found).set(shared.id, shared.plan);
  });
  return found;
}

/**
 * Rewrites the root, then each shared plan once all of its uses are rewritten, so that `rewriteShared` can fit the
 * plan to them. It must keep the ids of the columns that they read.
 */
export function rewriteUsesFirst(
  root: Plan,
  rewriteRoot: (plan: Plan) => Plan,
  rewriteShared: (plan: Plan, uses: readonly Use[]) => Plan,
): Plan {
  const plans = sharedPlansOf(root);
  if (plans.size === 0) return rewriteRoot(root);
  const uses = new Map<number, Use[]>([...plans.keys()].map((id) => [id, []]));
  const noteUses = (plan: Plan): Plan => {
    forEachUse(plan, (use) => uses.get(use.shared.id)?.push(use));
    return plan;
  };
  const rewritten = noteUses(rewriteRoot(root));
  for (const [id, plan] of [...plans].reverse()) {
    const remaining = uses.get(id) ?? [];
    if (remaining.length > 0) plans.set(id, noteUses(rewriteShared(plan, remaining)));
  }
  return rewriteSharedFirst(rewritten, (plan) => plan, plans);
}

/** Rewrites each shared plan, or its replacement, before the plans that use it. */
export function rewriteSharedFirst(
  root: Plan,
  rewrite: (plan: Plan) => Plan,
  replacements?: ReadonlyMap<number, Plan>,
): Plan {
  const done = new Map<number, Plan>();
  const relink = (node: Plan): Plan => {
    if (node.kind !== 'shared') return node;
    const plan = done.get(node.id) ?? visit(replacements?.get(node.id) ?? node.plan);
    done.set(node.id, plan);
    const positions = new Map(outputOf(plan).map(({ id }, i) => [id, i]));
    return { ...node, plan, fields: sharedColumnsOf(node).map(({ id }) => positions.get(id) ?? -1) };
  };
  const visit = (plan: Plan): Plan => rewrite(transformPlanUp(plan, relink));
  return visit(root);
}

/** The shared plan's own columns that one use reads. */
export function sharedColumnsOf({ plan, fields }: Shared): Column[] {
  const output = outputOf(plan);
  return fields.map((field) => output[field]);
}
