// The relations that make partitions, and how each numbers its rows. See `partitions.ts`.

import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { invalidPartitionCount } from '../../errors/conditions/data-frames.ts';
import { type Expr, literal, type SortKey } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import type { Expression, SortOrder } from '../../plan/unresolved/expression.ts';
import type { Hint, Repartition, TableFunction } from '../../plan/unresolved/relation.ts';
import { BIGINT, INT, typeName } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { requireRowWise } from '../expressions/placement.ts';
import { emptyScope, exprsOf, type Scope } from '../expressions/scope.ts';
import { resolveSortOrder } from '../expressions/sort-keys.ts';
import { Reach } from '../relations/reach.ts';
import { overPartitions, WindowNodes } from '../relations/window-nodes.ts';
import type { Resolved } from '../resolved.ts';
import { marked, type Numbering, type Partitioned, partitionsOf } from './partitions.ts';

export function resolveRepartition(
  node: Omit<Repartition, 'kind' | 'input'>,
  input: Resolved,
  env: Environment,
): Resolved {
  const { count, by, ranges = [], shuffle } = node;
  if (count !== undefined && !(count > 0 && (count | 0) === count)) throw invalidPartitionCount(count);
  const reach = new Reach(input, env, true);
  const lift = (expr: Expr): Expr => requireRowWise(reach.lift(expr), 'A partitioning');
  const keys = by.map((key) => lift(resolveExpression(key, reach.scope).expr));
  const order = ranges
    .map((each) => resolveSortOrder(each, reach.scope).key)
    .map((key) => ({ ...key, expr: lift(key.expr) }));
  const id = node.id && lift(partitionId(node.id, reach.scope));
  if (count === undefined)
    return env.statement.partitionings.size > 0 ? { ...input, plan: marked(input.plan, { count }, env).plan } : input;
  const plan = reach.planFor([...keys, ...exprsOf(order), ...(id ? [id] : [])]);
  if (!shuffle) return { ...input, plan: coalesced(plan, count, env) };
  const { binder } = env;
  const number = (rows: Plan): Numbering => {
    if (order.length > 0) return ranged(rows, order, count, env);
    const spread = id ?? (keys.length > 0 ? binder.call('hash', keys) : positionIn([], env));
    return computed(rows, binder.call('pmod', [spread, literal(count, INT)]));
  };
  return { ...input, plan: marked(plan, { count, number }, env).plan };
}

/** The optimizer makes its own choices, so only a hint about partitions changes anything. */
export function resolveHint({ name, parameters }: Hint, input: Resolved, env: Environment): Resolved {
  const hint = name.toLowerCase();
  if (!['repartition', 'repartition_by_range', 'rebalance', 'coalesce'].includes(hint)) return input;
  const [first, ...rest] = parameters;
  const count = first?.kind === 'literal' && first.type.kind === 'int' ? Number(first.text) : undefined;
  const keys = count === undefined ? parameters : rest;
  const ascending = (value: Expression): SortOrder => ({ value });
  const how = hint === 'repartition_by_range' ? { by: [], ranges: keys.map(ascending) } : { by: keys };
  return resolveRepartition({ ...how, count, shuffle: hint !== 'coalesce' }, input, env);
}

/** The fourth argument of `range` is its number of partitions. */
export function withRangePartitions({ call }: TableFunction, resolved: Resolved, env: Environment): Resolved {
  if (resolved.plan.kind !== 'range' || call.args.length !== 4) return resolved;
  const count = Number(env.binder.constant(resolveExpression(call.args[3], emptyScope(env)).expr));
  if (!(count > 0)) throw invalidPartitionCount(count);
  return {
    ...resolved,
    plan: marked(resolved.plan, { count, number: (rows) => slices(rows, count, env) }, env).plan,
  };
}

function coalesced(input: Plan, most: number, env: Environment): Plan {
  const before = partitionsOf(input, env)?.count ?? 1;
  const count = Math.min(before, most);
  const number = (rows: Plan): Numbering => {
    const { plan, column } = partitionsOf(rows, env) as Partitioned;
    return { plan, value: sliceOf(column, literal(before, INT), count, env) };
  };
  return marked(input, { count, number }, env).plan;
}

function partitionId(node: Expression, scope: Scope): Expr {
  const { expr, label } = resolveExpression(node, scope, INT);
  if (expr.type.kind === 'int') return expr;
  const problem = `a partition's number must be an int, not a ${typeName(expr.type)}`;
  throw datatypeMismatch.variant('UNEXPECTED_INPUT_TYPE', label(), problem);
}

/** Cuts the rows into runs of nearly one length. */
function slices(input: Plan, count: number, env: Environment): Numbering {
  return computed(input, sliceOf(positionIn([], env), rowCount(env), count, env));
}

/** As in Spark, a range ends with the value that fills its share of the rows, and no range before the last is empty. */
function ranged(input: Plan, orderBy: readonly SortKey[], count: number, env: Environment): Numbering {
  const { binder } = env;
  const before = binder.call('*', [binder.cast(positionIn(orderBy, env), BIGINT), literal(count, INT)]);
  const shares = binder.call('div', [before, rowCount(env)]);
  return computed(input, binder.call('least', [shares, positionIn(orderBy, env, 'dense_rank')]));
}

function rowCount({ binder }: Environment): Expr {
  return overPartitions(binder.call('count', [literal(1, INT)]), []);
}

/** Slice `i` starts at `floor(i * total / count)`, as in Spark. */
function sliceOf(position: Expr, total: Expr, count: number, { binder }: Environment): Expr {
  const end = binder.call('*', [binder.call('+', [position, literal(1n, BIGINT)]), literal(count, INT)]);
  return binder.call('div', [binder.call('-', [end, literal(1, INT)]), total]);
}

/** From 0. */
function positionIn(orderBy: readonly SortKey[], { binder }: Environment, ranking = 'rank'): Expr {
  const rank = overPartitions(binder.call(orderBy.length > 0 ? ranking : 'row_number', []), []);
  return binder.call('-', [{ ...rank, orderBy }, literal(1, INT)]);
}

function computed(input: Plan, expr: Expr): Numbering {
  const windows = new WindowNodes();
  const value = windows.extract(expr);
  return { plan: windows.over(input), value };
}
