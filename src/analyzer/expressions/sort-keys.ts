import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import type { SortKey } from '../../plan/expr.ts';
import type { SortOrder } from '../../plan/unresolved/expression.ts';
import { isOrderable, typeName } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { resolveExpression } from './expression.ts';
import type { Scope, Term } from './scope.ts';

/** `label` leaves out the direction. */
export type SortTerm = Readonly<{ key: SortKey; label(): string }>;

export function resolveSortOrder(order: SortOrder, scope: Scope): SortTerm {
  const term = resolveExpression(order.value, scope);
  return { key: sortKeyOf(term, order, scope.env), label: term.label };
}

export function sortKeyOf({ expr: value, label }: Term, order: SortOrder, env: Environment): SortKey {
  const expr = env.dialect.sortableValue?.(value, env) ?? value;
  if (!isOrderable(expr.type)) {
    const problem = `${typeName(expr.type)} has no order`;
    throw datatypeMismatch.variant('INVALID_ORDERING_TYPE', label(), problem).at(order.value.position);
  }
  const descending = order.descending ?? false;
  return { expr, descending, nullsFirst: order.nullsFirst ?? env.dialect.nullsFirst !== descending };
}
