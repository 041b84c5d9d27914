import { implementationOf, isVolatile } from '../functions/registry.ts';
import { type AggregateCall, type Literal, literal } from '../plan/expr.ts';
import type { Plan } from '../plan/logical.ts';
import { expressionsOf, inputsOf } from '../plan/plan-tree.ts';
import { isLongBacked } from '../types/datum.ts';

export function somePlan(plan: Plan, test: (plan: Plan) => boolean): boolean {
  return test(plan) || inputsOf(plan).some((input) => somePlan(input, test));
}

/** Whether this one node evaluates something like `rand()`. */
export function isVolatileNode(plan: Plan): boolean {
  return expressionsOf(plan).some(isVolatile);
}

export function isEmpty(plan: Plan): boolean {
  return plan.kind === 'values' && plan.rows.length === 0;
}

export function hasExactlyOneRow(plan: Plan): boolean {
  switch (plan.kind) {
    case 'values':
      return plan.rows.length === 1;
    case 'aggregate':
      return plan.keys.length === 0;
    case 'project':
    case 'window':
      return hasExactlyOneRow(plan.input);
    default:
      return false;
  }
}

export function hasAtMostOneRow(plan: Plan): boolean {
  switch (plan.kind) {
    case 'values':
      return plan.rows.length <= 1;
    case 'aggregate':
      return plan.keys.length === 0 || hasAtMostOneRow(plan.input);
    case 'limit':
      return (plan.take !== null && plan.take <= 1) || hasAtMostOneRow(plan.input);
    case 'project':
    case 'filter':
    case 'sort':
    case 'window':
      return hasAtMostOneRow(plan.input);
    default:
      return false;
  }
}

/** Whether the rows come in the order of an ORDER BY. */
export function isSorted(plan: Plan): boolean {
  switch (plan.kind) {
    case 'sort':
      return true;
    case 'project':
    case 'filter':
    case 'limit':
      return isSorted(plan.input);
    case 'join':
      return plan.build !== 'left' && isSorted(plan.left);
    default:
      return false;
  }
}

/** What an aggregate gives for no rows. A fold that is never NULL is a count. */
export function resultForNoRows(call: AggregateCall): Literal {
  const { accumulate } = implementationOf(call);
  if (accumulate) return literal(accumulate(call)().result(), call.type);
  return literal(call.nullable ? null : isLongBacked(call.type) ? 0n : 0, call.type);
}
