import type { Expr } from '../plan/expr.ts';
import type { Plan } from '../plan/logical.ts';
import type { Datum } from '../types/datum.ts';

export interface OptimizerOptions {
  /** The value of an expression that reads no column. */
  evaluate(expr: Expr): Datum;
  /** When false, only what the executor needs is done: subqueries and lateral joins become plain joins. */
  readonly enabled: boolean;
}

/** A plan that gives the same columns and rows, and that the executor can run. */
export function optimize(plan: Plan, _options: OptimizerOptions): Plan {
  return plan;
}
