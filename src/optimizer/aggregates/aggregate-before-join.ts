import { conjuncts } from '../../plan/calls.ts';
import type { AggregateCall } from '../../plan/expr.ts';
import { childrenOf, columnsRead } from '../../plan/expr-tree.ts';
import type { Aggregate, Plan } from '../../plan/logical.ts';
import { outputIds, passThrough } from '../../plan/output.ts';
import { type ColumnIds, readsOnly } from '../columns.ts';
import { estimateRows } from '../estimates/cardinality.ts';
import { cannotFail, isNullWith, isWideningCast } from '../expressions/analysis.ts';
import { isVolatileNode } from '../properties.ts';
import { isMergeable, TwoStages } from './two-stages.ts';

const MIN_ROWS = 50_000;
const MIN_REDUCTION = 4;

/**
 * Aggregates the larger side of a join by its join keys first, when that leaves far fewer rows to be joined and then
 * grouped by the other side's columns.
 */
export function aggregateBeforeJoin(plan: Plan): Plan {
  if (plan.kind !== 'aggregate' || plan.input.kind !== 'join') return plan;
  const join = plan.input;
  if ((join.type !== 'inner' && join.type !== 'left') || estimateRows(join) < MIN_ROWS) return plan;
  const side = join.build === 'left' ? 'right' : 'left';
  const ids = outputIds(join[side]);
  const isPadded = join.type === 'left' && side === 'right';
  const canSplit = plan.aggregates.every(({ expr }) => canFoldEarly(expr, ids, isPadded));
  if (!canSplit || plan.keys.every(({ expr }) => readsOnly(expr, ids))) return plan;
  if (isVolatileNode(plan) || isVolatileNode(join)) return plan;

  const stages = new TwoStages();
  for (const call of plan.aggregates) stages.merge(call);
  const read = columnsRead([...plan.keys.map(({ expr }) => expr), ...conjuncts(join.condition)]);
  const keys = [...read.values()].filter(({ id }) => ids.has(id)).map(passThrough);
  const lower: Aggregate = { kind: 'aggregate', input: join[side], keys, aggregates: stages.lower };
  if (keys.length === 0 || estimateRows(lower) * MIN_REDUCTION > estimateRows(join[side])) return plan;
  return stages.finish(plan, { ...join, [side]: lower });
}

/** The call also sees rows that the join would drop, so it must not fail; and it sees no row of padding. */
function canFoldEarly(call: AggregateCall, ids: ColumnIds, isPadded: boolean): boolean {
  const canOverflow = call.name === 'sum' && call.args[0].type.kind === 'bigint' && !isWideningCast(call.args[0]);
  if (!isMergeable(call) || canOverflow || !readsOnly(call, ids) || !childrenOf(call).every(cannotFail)) return false;
  return !isPadded || call.args.some((arg) => isNullWith(arg, ids));
}
