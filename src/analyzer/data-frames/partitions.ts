// Partitions decide only what users can observe: `spark_partition_id`, SORT BY and the files of a write. Threads take
// morsels whatever the partitions are. So `repartition` leaves just a mark in the plan, a column that is constant and
// unused, and rows are numbered and moved only if something above the mark asks.
import { invalidPartitionCount } from '../../errors/conditions/data-frames.ts';
import { type Column, type Expr, literal, type SortKey } from '../../plan/expr.ts';
import type { Assignment, Plan, Project, Union } from '../../plan/logical.ts';
import { outputOf, passThrough } from '../../plan/output.ts';
import type { Expression, SortOrder } from '../../plan/unresolved/expression.ts';
import type { Hint, Relation, Repartition, TableFunction } from '../../plan/unresolved/relation.ts';
import { BIGINT, INT } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { resolveExpression } from '../expressions/expression.ts';
import { requireRowWise } from '../expressions/placement.ts';
import { emptyScope, exprsOf } from '../expressions/scope.ts';
import { resolveSortOrder } from '../expressions/sort-keys.ts';
import { Reach } from '../relations/reach.ts';
import { overPartitions, WindowNodes } from '../relations/window-nodes.ts';
import { assign, extendPlan, type Resolved } from '../resolved.ts';

/** `value` is computed from the rows of `plan`. */
type Numbering = Readonly<{ plan: Plan; value: Expr }>;

export interface Partitioning {
  /** Undefined leaves the number to the engine, which has one partition and cuts files by size. */
  readonly count: number | undefined;
  /** Each row's partition. Without it, the mark holds that number from the start. */
  number?(input: Plan): Numbering;
}

/** A plan that gives its rows a partition at a time, with the partition's number in `column`. */
export type Partitioned = Readonly<{ plan: Plan; column: Column; count: number | undefined }>;

const FIRST = literal(0, INT);

/** Undefined if nothing beneath has made partitions, or a join, an aggregation, a sort or a limit has ended them. */
export function partitionsOf(plan: Plan, env: Environment): Partitioned | undefined {
  const { partitionings } = env.statement;
  if (partitionings.size === 0) return undefined;
  switch (plan.kind) {
    case 'project': {
      const mark = plan.assignments.find(({ column, expr }) => partitionings.has(column.id) && !isColumn(expr, column));
      if (mark) return numbered(plan, mark, env);
      const inner = partitionsOf(plan.input, env);
      if (!inner) return undefined;
      const others = plan.assignments.filter(({ column }) => column.id !== inner.column.id);
      return { ...inner, plan: { ...plan, input: inner.plan, assignments: [...others, passThrough(inner.column)] } };
    }
    case 'sort':
    case 'filter':
    case 'generate': {
      const inner = partitionsOf(plan.input, env);
      if (!inner || (plan.kind === 'sort' && !isColumn(plan.keys[0].expr, inner.column))) return undefined;
      return { ...inner, plan: { ...plan, input: inner.plan } };
    }
    case 'union':
      return concatenated(plan, env);
    default:
      return undefined;
  }
}

/** Marks a plan whose rows already come a partition at a time, with the number `value`. */
export function withPartitions(input: Plan, value: Expr, count: number | undefined, env: Environment): Partitioned {
  return marked(input, { count }, env, value);
}

export function sortWithinPartitions(input: Plan, keys: readonly SortKey[], env: Environment): Plan {
  const partitions = partitionsOf(input, env);
  return partitions ? sorted(partitions.plan, partitions.column, keys) : { kind: 'sort', input, keys };
}

/** Lets the expressions of `node` call `spark_partition_id`, if they seem to. */
export function seeingPartitions(node: Relation, input: Resolved, env: Environment): [Resolved, Environment] {
  const mayAsk =
    env.statement.partitionings.size > 0 && /spark_partition_id/i.test(JSON.stringify({ ...node, input: null }));
  const partitions = mayAsk ? partitionsOf(input.plan, env) : undefined;
  if (!partitions) return [input, env.partitionId ? { ...env, partitionId: undefined } : env];
  return [
    { ...input, plan: partitions.plan },
    { ...env, partitionId: partitions.column },
  ];
}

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
  if (count === undefined)
    return env.statement.partitionings.size > 0 ? { ...input, plan: marked(input.plan, { count }, env).plan } : input;
  const plan = reach.planFor([...keys, ...exprsOf(order)]);
  if (!shuffle) return { ...input, plan: coalesced(plan, count, env) };
  const { binder } = env;
  const number = (rows: Plan): Numbering => {
    if (order.length > 0) return slices(rows, order, count, env);
    const spread = keys.length > 0 ? binder.call('hash', keys) : positionIn([], env);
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
    plan: marked(resolved.plan, { count, number: (rows) => slices(rows, [], count, env) }, env).plan,
  };
}

function marked(input: Plan, partitioning: Partitioning, env: Environment, value: Expr = FIRST): Partitioned {
  const mark = assign('partition', value);
  env.statement.partitionings.set(mark.column.id, partitioning);
  return { plan: extendPlan(input, [mark]), column: mark.column, count: partitioning.count };
}

function numbered(project: Project, { column, expr }: Assignment, env: Environment): Partitioned {
  const { count, number } = env.statement.partitionings.get(column.id) as Partitioning;
  if (!number || count === 1 || expr !== FIRST) return { plan: project, column, count };
  const { plan: input, value } = number(project.input);
  const real = env.binder.call('coalesce', [env.binder.cast(value, INT), FIRST]);
  const assignments = project.assignments.map((each) => (each.column === column ? { column, expr: real } : each));
  return { plan: sorted({ ...project, input, assignments }, column, []), column, count };
}

function concatenated(union: Union, env: Environment): Partitioned | undefined {
  const last = union.output.at(-1);
  const known = last && env.statement.partitionings.get(last.id);
  if (last && known) return { plan: union, column: last, count: known.count };
  const found = union.inputs.map((input) => partitionsOf(input, env));
  if (found.every((partitions) => partitions?.count === undefined)) return undefined;
  let count = 0;
  const inputs = union.inputs.map((input, i): Plan => {
    const number = assign('partition', env.binder.call('+', [found[i]?.column ?? FIRST, literal(count, INT)]));
    count += found[i]?.count ?? 1;
    return {
      kind: 'project',
      input: found[i]?.plan ?? input,
      assignments: [...outputOf(input).map(passThrough), number],
    };
  });
  const { column } = assign('partition', FIRST);
  env.statement.partitionings.set(column.id, { count });
  return { plan: { ...union, inputs, output: [...union.output, column] }, column, count };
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

/** Cuts the rows into runs of nearly one length. Rows that `order` does not tell apart stay together. */
function slices(input: Plan, order: readonly SortKey[], count: number, env: Environment): Numbering {
  const total = overPartitions(env.binder.call('count', [literal(1, INT)]), []);
  return computed(input, sliceOf(positionIn(order, env), total, count, env));
}

/** Slice `i` starts at `floor(i * total / count)`, as in Spark. */
function sliceOf(position: Expr, total: Expr, count: number, { binder }: Environment): Expr {
  const end = binder.call('*', [binder.call('+', [position, literal(1n, BIGINT)]), literal(count, INT)]);
  return binder.call('div', [binder.call('-', [end, literal(1, INT)]), total]);
}

/** From 0. */
function positionIn(orderBy: readonly SortKey[], { binder }: Environment): Expr {
  const rank = overPartitions(binder.call(orderBy.length > 0 ? 'rank' : 'row_number', []), []);
  return binder.call('-', [{ ...rank, orderBy }, literal(1, INT)]);
}

function computed(input: Plan, expr: Expr): Numbering {
  const windows = new WindowNodes();
  const value = windows.extract(expr);
  return { plan: windows.over(input), value };
}

function sorted(input: Plan, partition: Column, keys: readonly SortKey[]): Plan {
  return { kind: 'sort', input, keys: [{ expr: partition, descending: false, nullsFirst: true }, ...keys] };
}

function isColumn(expr: Expr, column: Column): boolean {
  return expr.kind === 'column' && expr.id === column.id;
}
