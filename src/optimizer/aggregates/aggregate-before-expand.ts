import { copyOf } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { columnsRead, fingerprint, mapChildren } from '../../plan/expr-tree.ts';
import type { Aggregate, Plan } from '../../plan/logical.ts';
import { passThrough } from '../../plan/output.ts';
import { byPosition, readsOnly, substitute } from '../columns.ts';
import { estimateRows } from '../estimates/cardinality.ts';
import { isVolatileNode } from '../properties.ts';
import { mergeProjections } from '../rules/merge-projections.ts';
import { aggregateBeforeJoin } from './aggregate-before-join.ts';
import { isMergeable, TwoStages } from './two-stages.ts';

const MIN_ROWS = 10_000;
const MIN_REDUCTION = 1.5;

/** For grouping sets, aggregates once by all of the keys, and makes the coarser groups from those. */
export function aggregateBeforeExpand(plan: Plan): Plan {
  if (plan.kind !== 'aggregate' || plan.input.kind !== 'expand' || estimateRows(plan.input.input) < MIN_ROWS)
    return plan;
  const expand = plan.input;
  const [first, ...others] = expand.projections;
  const constant = new Map<number, Expr>();
  expand.output.forEach(({ id }, i) => {
    if (others.every((row) => fingerprint(row[i]) === fingerprint(first[i]))) constant.set(id, first[i]);
  });
  const canSplit = plan.aggregates.every(({ expr }) => isMergeable(expr) && readsOnly(expr, constant));
  if (!canSplit || isVolatileNode(plan) || isVolatileNode(expand)) return plan;

  const stages = new TwoStages();
  for (const { column, expr } of plan.aggregates) {
    stages.merge({ column, expr: mapChildren(expr, (child) => substitute(child, constant)) });
  }
  const keyColumns = [...columnsRead(plan.keys.map(({ expr }) => expr)).values()];
  const keyRows = expand.projections.map((row) => byPosition(expand.output, row));
  const projections = keyRows.map((row) => keyColumns.map((column) => substitute(column, row)));
  // The expansion defines the columns that the upper stage reads, so the lower one's need new ids.
  const aggregates = stages.lower.map(({ column, expr }) => ({ column: copyOf(column), expr }));
  const keys = [...columnsRead(projections.flat()).values()].map(passThrough);
  const lower: Aggregate = { kind: 'aggregate', input: expand.input, keys, aggregates };
  if (keys.length === 0 || estimateRows(lower) * MIN_REDUCTION > estimateRows(expand.input)) return plan;
  return stages.finish(plan, {
    kind: 'expand',
    input: aggregateBeforeJoin(mergeProjections(lower)),
    projections: projections.map((row) => [...row, ...aggregates.map(({ column }) => column)]),
    output: [...keyColumns, ...stages.lower.map(({ column }) => column)],
  });
}
