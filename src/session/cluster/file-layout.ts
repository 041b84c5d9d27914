// How the partitions of a DataFrame become the files of a write on the cluster.

import type { Partitioned } from '../../analyzer/data-frames/partitions.ts';
import type { FileLayout } from '../../cluster/remote-work.ts';
import { selected } from '../../plan/build.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { forEachPlan } from '../../plan/plan-tree.ts';

export function layoutOf(plan: Plan, { count, plan: withNumbers }: Partitioned): FileLayout | undefined {
  if (count === undefined) return undefined;
  // A shuffle would undo the order.
  if (count === 1 || isSorted(plan)) return { count, by: 'order' };
  // Numbers that come from a window over all rows would take the whole result through one task.
  return { count, by: windowsIn(withNumbers) > windowsIn(plan) ? 'turns' : 'number' };
}

/** The plan's columns, then each row's partition. */
export function numbered(plan: Plan, partitions: Partitioned): Plan {
  return selected(partitions.plan, [...outputOf(plan), partitions.column]);
}

function isSorted(plan: Plan): boolean {
  return plan.kind === 'sort' || ((plan.kind === 'project' || plan.kind === 'filter') && isSorted(plan.input));
}

function windowsIn(plan: Plan): number {
  let count = 0;
  forEachPlan(plan, ({ kind }) => {
    count += Number(kind === 'window');
  });
  return count;
}
