import type { Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { isLiteral } from '../expressions/analysis.ts';

/** A SELECT of constants alone is a row of VALUES, for which no code need be generated. */
export function constantRow(plan: Plan): Plan {
  if (plan.kind !== 'project' || plan.input.kind !== 'values') return plan;
  const [{ rows }, row] = [plan.input, plan.assignments.map(({ expr }) => expr)];
  const isConstant = rows.length === 1 && rows[0].length === 0 && row.every(isLiteral);
  return isConstant ? { kind: 'values', rows: [row], output: outputOf(plan) } : plan;
}
