import { isVolatile } from '../../functions/registry.ts';
import { filtered } from '../../plan/build.ts';
import { conjuncts } from '../../plan/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import { columnsOf, sizeOf } from '../columns.ts';
import { columnsIn } from '../estimates/cardinality.ts';
import { selectivityOf } from '../estimates/selectivity.ts';
import { isHarmless } from '../expressions/analysis.ts';
import { partition } from '../partition.ts';

/**
 * Puts first the conditions that reject the most rows for their cost. Those that can fail go last, in the order
 * written, so that each stays behind its guard. Conditions on one column stay together, since a range is one test.
 */
export function orderConditions(plan: Plan): Plan {
  if (plan.kind !== 'filter') return plan;
  const conditions = conjuncts(plan.condition);
  if (conditions.length < 2 || isVolatile(plan.condition)) return plan;
  const [harmless, others] = partition(conditions, isHarmless);
  const groups = new Map<number | Expr, Expr[]>();
  for (const condition of harmless) {
    const columns = columnsOf(condition);
    const key = columns.length === 1 ? columns[0].id : condition;
    groups.set(key, [...(groups.get(key) ?? []), condition]);
  }
  const lookup = columnsIn(plan.input);
  const ranked = [...groups.values()].map((group) => ({
    group,
    gain: (1 - selectivityOf(group, lookup)) / costOf(group[0]),
  }));
  ranked.sort((a, b) => b.gain - a.gain);
  return filtered(plan.input, [...ranked.flatMap(({ group }) => group), ...others]);
}

function costOf(condition: Expr): number {
  const comparesText = columnsOf(condition).some(({ type }) => type.kind === 'string');
  return Math.min(sizeOf(condition), 12) + (comparesText ? 1 : 0);
}
