// Partitions decide only what users can observe: `spark_partition_id`, SORT BY and the files of a write. Threads take
// morsels whatever the partitions are. So `repartition` leaves just a mark in the plan, a column that is constant and
// unused, and rows are numbered and moved only if something above the mark asks.
import { assign, extended } from '../../plan/build.ts';
import { ascending, type Column, type Expr, literal, type SortKey } from '../../plan/expr.ts';
import type { Assignment, Plan, Project, Union } from '../../plan/logical.ts';
import { outputOf, passThrough } from '../../plan/output.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import { INT } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import type { Resolved } from '../resolved.ts';

/** `value` is computed from the rows of `plan`. */
export type Numbering = Readonly<{ plan: Plan; value: Expr }>;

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

/** Leaves the mark of a partitioning above the input. */
export function marked(input: Plan, partitioning: Partitioning, env: Environment, value: Expr = FIRST): Partitioned {
  const mark = assign('partition', value);
  env.statement.partitionings.set(mark.column.id, partitioning);
  return { plan: extended(input, [mark]), column: mark.column, count: partitioning.count };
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

function sorted(input: Plan, partition: Column, keys: readonly SortKey[]): Plan {
  return { kind: 'sort', input, keys: [ascending(partition), ...keys] };
}

function isColumn(expr: Expr, column: Column): boolean {
  return expr.kind === 'column' && expr.id === column.id;
}
