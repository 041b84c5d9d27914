import type { Limit, Plan } from '../../plan/logical.ts';
import { mapInputs } from '../../plan/plan-tree.ts';
import { isVolatileNode } from '../properties.ts';

/** Moves a limit down to where it saves work. Over a sort it becomes a top-N. */
export function pushLimits(plan: Plan): Plan {
  if (plan.kind !== 'limit') return plan;
  const { input, skip, take } = plan;
  if (input.kind === 'limit') return pushLimits(mergeLimits(plan, input));
  if (input.kind === 'project' && !isVolatileNode(input)) {
    return { ...input, input: pushLimits({ ...plan, input: input.input }) };
  }
  if (take === null) return skip === 0 ? input : plan;

  const count = skip + take;
  const leading = (rows: Plan): Plan => pushLimits({ kind: 'limit', input: rows, skip: 0, take: count });
  if (input.kind === 'sort') {
    const top = { ...input, limit: Math.min(count, input.limit ?? count) };
    return skip === 0 ? top : { ...plan, input: top };
  }
  if (input.kind === 'union')
    return { ...plan, input: mapInputs(input, (rows) => (isSort(rows) ? leading(rows) : rows)) };
  const keepsLeftRows = input.kind === 'join' && ['left', 'single', 'mark'].includes(input.type);
  return keepsLeftRows ? { ...plan, input: { ...input, left: leading(input.left) } } : plan;
}

/** Rows that the outer limit skips use up the inner one's quota. */
function mergeLimits(outer: Limit, inner: Limit): Limit {
  const remaining = inner.take === null ? null : Math.max(0, inner.take - outer.skip);
  const take = remaining === null ? outer.take : Math.min(outer.take ?? remaining, remaining);
  return { ...inner, skip: inner.skip + outer.skip, take };
}

/** Other inputs stream, and stop by themselves once the limit above is reached. */
function isSort(plan: Plan): boolean {
  return plan.kind === 'sort' || (plan.kind === 'project' && isSort(plan.input));
}
