import { filtered, projected } from '../../plan/build.ts';
import { predicate } from '../../plan/calls.ts';
import { type Column, newColumn } from '../../plan/expr.ts';
import type { Plan, Recursion } from '../../plan/logical.ts';
import { passThrough } from '../../plan/output.ts';
import { mapInputs } from '../../plan/plan-tree.ts';
import { byPosition } from '../columns.ts';
import type { OuterScope } from './outer-scope.ts';
import { matching, type Pulled } from './pending.ts';
import { withOuterValues } from './pull-up.ts';

/** Runs the recursion for all outer rows at once. Each row carries its outer values from round to round. */
export function pullUpRecursion(recursion: Recursion, scope: OuterScope): Pulled {
  const columns = scope.columnsReadBy(recursion);
  const copies = (): Column[] => columns.map(({ name, type }) => newColumn(name, type, true));
  // The step is made to read only the previous rows of its own outer row, which correlates it like any filter.
  const correlate = (plan: Plan): Plan => {
    if (plan.kind !== 'previousRound' || plan.id !== recursion.id) return mapInputs(plan, correlate);
    const carried = copies();
    const sameOuterRow = carried.map((column, i) => predicate('<=>', column, columns[i]));
    const rows = filtered({ ...plan, output: [...plan.output, ...carried] }, sameOuterRow);
    return projected(rows, plan.output.map(passThrough));
  };
  const [anchor, step] = [recursion.anchor, correlate(recursion.step)].map((side) =>
    withOuterValues(side, columns, scope),
  );
  const added = copies();
  return {
    plan: { ...recursion, anchor, step, output: [...recursion.output, ...added] },
    pending: matching(columns, byPosition(columns, added)),
  };
}
