import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { assign } from '../../plan/build.ts';
import type { AggregateCall, Column } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import type { Assignment, Plan } from '../../plan/logical.ts';
import { passThrough } from '../../plan/output.ts';
import type { Deduplicate } from '../../plan/unresolved/relation.ts';
import { containsType } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { columnNotFound, columnsNamed } from '../expressions/columns.ts';
import { columnsOf, type Resolved } from '../resolved.ts';

export function resolveDeduplicate(node: Deduplicate, input: Resolved, env: Environment): Resolved {
  if (!node.columns) return distinct(input);
  const chosen = node.columns.flatMap((name) => {
    const found = columnsNamed(name, input.columns, env);
    if (found.length === 0) throw columnNotFound({ name: [name] }, input);
    return found.map(({ column }) => column);
  });
  const keys = columnsRead(chosen);
  const aggregates: Assignment<AggregateCall>[] = [];
  const columns = input.columns.map((named) => {
    if (keys.has(named.column.id)) return named;
    const first = assign(named.column.name, env.binder.call('first', [named.column]) as AggregateCall);
    aggregates.push(first);
    return { ...named, column: first.column };
  });
  if (keys.size === 0) return { ...input, plan: firstRow(input.plan) };
  return {
    plan: { kind: 'aggregate', input: input.plan, keys: [...keys.values()].map(passThrough), aggregates },
    columns,
    hidden: [],
  };
}

export function distinct(input: Resolved): Resolved {
  const keys = [...columnsRead(columnsOf(input)).values()];
  refuseMaps(keys);
  const plan: Plan =
    keys.length > 0
      ? { kind: 'aggregate', input: input.plan, keys: keys.map(passThrough), aggregates: [] }
      : firstRow(input.plan);
  return { plan, columns: input.columns, hidden: [] };
}

export function refuseMaps(columns: readonly Column[]): void {
  const map = columns.find(({ type }) => containsType(type, ({ kind }) => kind === 'map'));
  if (map) throw unsupportedFeature.variant('SET_OPERATION_ON_MAP_TYPE', `Comparing rows by the map \`${map.name}\``);
}

/** An aggregate with no keys would give a row even for no input. */
function firstRow(input: Plan): Plan {
  return { kind: 'limit', input, skip: 0, take: 1 };
}
