import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { invalidWhereCondition, orderByPositionOutOfRange } from '../../errors/conditions/queries.ts';
import type { SortKey } from '../../plan/expr.ts';
import { holds } from '../../plan/expr-tree.ts';
import type { Expression, SortOrder } from '../../plan/unresolved/expression.ts';
import type { Sort } from '../../plan/unresolved/relation.ts';
import { BOOLEAN, typeName } from '../../types/data-type.ts';
import { sortWithinPartitions } from '../data-frames/partitions.ts';
import { type Environment, positioned } from '../environment.ts';
import { columnTerm } from '../expressions/columns.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { requireRowWise } from '../expressions/placement.ts';
import { exprsOf } from '../expressions/scope.ts';
import { sortKeyOf } from '../expressions/sort-keys.ts';
import { asCondition } from '../expressions/unknown-membership.ts';
import type { Resolved } from '../resolved.ts';
import { isAll, ordinalOf } from './group-by.ts';
import { Reach } from './reach.ts';

export function resolveFilter(written: Expression, input: Resolved, env: Environment): Resolved {
  const reach = new Reach(input, env);
  try {
    const { expr, label } = resolveExpression(written, reach.scope, BOOLEAN);
    const condition = reach.lift(asCondition(env.dialect.typedAs?.(expr, BOOLEAN, reach.scope) ?? expr));
    if (holds(condition, 'aggregate')) throw invalidWhereCondition();
    requireRowWise(condition, 'WHERE');
    if (condition.type.kind !== 'boolean') {
      throw datatypeMismatch.variant(
        'FILTER_NOT_BOOLEAN',
        label(),
        `a filter must be boolean, not ${typeName(expr.type)}`,
      );
    }
    return { ...input, plan: { kind: 'filter', input: reach.planFor([condition]), condition } };
  } catch (thrown) {
    throw positioned(thrown, written.position);
  }
}

export function resolveSort({ order, withinPartitions }: Sort, input: Resolved, env: Environment): Resolved {
  const reach = new Reach(input, env, true);
  const keys =
    order.length === 1 && isAll(order[0].value, input, env)
      ? input.columns.map((named) => sortKeyOf(columnTerm(named), order[0], env))
      : resolveSortKeys(order, reach);
  if (keys.length === 0) return input;
  const plan = reach.planFor(exprsOf(keys));
  return {
    ...input,
    plan: withinPartitions ? sortWithinPartitions(plan, keys, env) : { kind: 'sort', input: plan, keys },
  };
}

export function resolveSortKeys(order: readonly SortOrder[], reach: Reach): SortKey[] {
  return order.map((item) => resolveSortKey(item, reach));
}

function resolveSortKey(order: SortOrder, reach: Reach): SortKey {
  const { env, input } = reach.scope;
  try {
    const position = ordinalOf(order.value, 'spark.sql.orderByOrdinal', env);
    if (position !== undefined) {
      const named = input.columns[position - 1];
      if (!named) throw orderByPositionOutOfRange(position, input.columns.length);
      return sortKeyOf(columnTerm(named), order, env);
    }
    const readsInput = env.dialect.sortsByInputNames && order.value.kind !== 'attribute';
    const { expr, label } = resolveExpression(order.value, readsInput ? reach.inputFirst() : reach.scope);
    return sortKeyOf({ expr: requireRowWise(reach.lift(expr), 'ORDER BY'), label }, order, env);
  } catch (thrown) {
    throw positioned(thrown, order.value.position);
  }
}
