import { internalError } from '../../errors/conditions/general.ts';
import {
  asLeftJoin,
  copyOf,
  extended,
  filtered,
  joinCondition,
  joined,
  named,
  ONE_ROW,
  projected,
} from '../../plan/build.ts';
import { conjuncts, coreCall, NEUTRAL_SETTINGS, predicate } from '../../plan/calls.ts';
import { type Column, type Expr, literal, newColumn, type WindowCall } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import type { Aggregate, Expand, Join, Limit, Plan, Sort, Union, Values, Window } from '../../plan/logical.ts';
import { asNullable, outputIds, outputOf, passThrough } from '../../plan/output.ts';
import { expressionsOf, mapExpressions } from '../../plan/plan-tree.ts';
import { INT } from '../../types/data-type.ts';
import { orResultForNoRows } from '../aggregates/two-stages.ts';
import { byPosition, definitionsOf, readsAny, substitute } from '../columns.ts';
import { partition } from '../partition.ts';
import type { OuterScope } from './outer-scope.ts';
import { bind, equivalentsIn, matching, outerColumnsIn, type Pulled, rebuild, rebuildGrouped } from './pending.ts';
import { pullUpRecursion } from './recursion.ts';

/** Lifts everything that reads the scope's columns out of a plan, as conditions for the join above it. */
export function pullUp(plan: Plan, scope: OuterScope): Pulled {
  if (scope.columnsReadBy(plan).length === 0) return { plan, pending: [] };
  switch (plan.kind) {
    case 'values':
      return pullUp(valuesAsUnion(plan), scope);
    case 'filter': {
      const input = pullUp(plan.input, scope);
      const [correlated, local] = partition(conjuncts(plan.condition), (condition) => readsAny(condition, scope));
      return { plan: filtered(input.plan, local), pending: [...input.pending, ...correlated] };
    }
    case 'project': {
      const { node, pending } = rebuild(plan, pullUp(plan.input, scope), scope);
      const carried = carriedColumns(pending, node.input).filter(({ id }) => !outputIds(node).has(id));
      return { plan: projected(node.input, [...node.assignments, ...carried.map(passThrough)]), pending };
    }
    case 'generate': {
      const { node, pending } = rebuild(plan, pullUp(plan.input, scope), scope);
      return { plan: node, pending };
    }
    case 'expand':
      return pullUpExpand(plan, scope);
    case 'aggregate':
      return pullUpAggregate(plan, scope);
    case 'window':
      return pullUpWindow(plan, scope);
    case 'sort':
      return pullUpSort(plan, scope);
    case 'limit':
      return pullUp(limitAsWindow(plan), scope);
    case 'union':
      return pullUpUnion(plan, scope);
    case 'join':
      return pullUpJoin(plan, scope);
    case 'recursion':
      return pullUpRecursion(plan, scope);
    default:
      throw internalError(`a ${plan.kind} node reads an outer column`);
  }
}

/** VALUES with a projection for each row, so that its expressions have an input to be joined to. */
export function valuesAsUnion({ rows, output }: Values): Union {
  const project = (row: readonly Expr[]): Plan =>
    projected(
      ONE_ROW,
      row.map((expr) => named(expr)),
    );
  return { kind: 'union', inputs: rows.map(project), output };
}

function carriedColumns(pending: readonly Expr[], input: Plan): Column[] {
  return [...columnsRead(pending).values()].filter(({ id }) => outputIds(input).has(id));
}

function pullUpExpand(expand: Expand, scope: OuterScope): Pulled {
  const { node, pending } = rebuild(expand, pullUp(expand.input, scope), scope);
  const carried = carriedColumns(pending, node.input);
  const copies = carried.map((column) => copyOf(column));
  const projections = node.projections.map((row) => [...row, ...carried]);
  const renaming = byPosition(carried, copies);
  return {
    plan: { ...node, projections, output: [...node.output, ...copies] },
    pending: pending.map((condition) => substitute(condition, renaming)),
  };
}

/** The aggregate for all outer rows at once. An outer row that has no input rows has no group. */
export function groupByCorrelation(aggregate: Aggregate, scope: OuterScope): Pulled & Readonly<{ plan: Aggregate }> {
  const { node, keys, pending } = rebuildGrouped(aggregate, pullUp(aggregate.input, scope), scope);
  return { plan: { ...node, keys: [...node.keys, ...keys] }, pending };
}

function pullUpAggregate(aggregate: Aggregate, scope: OuterScope): Pulled {
  const grouped = groupByCorrelation(aggregate, scope);
  if (aggregate.keys.length > 0) return grouped;
  const columns = outerColumnsIn(grouped.pending, scope);
  const { plan: domain, values } = scope.domain(columns);
  const conditions = grouped.pending.map((condition) => substitute(condition, values));
  return { plan: joinGroups(domain, grouped.plan, conditions), pending: matching(columns, values) };
}

/** Gives each row its group's aggregates, or what they are for no rows: a count is then 0, not NULL. */
export function joinGroups(rows: Plan, groups: Aggregate, conditions: readonly Expr[]): Plan {
  const aggregates = groups.aggregates.map(({ column, expr }) => ({ column: copyOf(column), expr }));
  const results = groups.aggregates.map(({ column, expr }, i) => ({
    column,
    expr: orResultForNoRows(asNullable(aggregates[i].column), expr),
  }));
  const join = joined('left', rows, { ...groups, aggregates }, conditions);
  return projected(join, [...outputOf(rows).map(passThrough), ...results]);
}

function pullUpWindow(window: Window, scope: OuterScope): Pulled {
  const { node, keys, pending } = rebuildGrouped(window, pullUp(window.input, scope), scope);
  const functions = node.functions.map(({ column, expr }) => ({
    column,
    expr: { ...expr, partitionBy: [...keys.map((key) => key.column), ...expr.partitionBy] },
  }));
  return { plan: { ...node, input: extended(node.input, keys), functions }, pending };
}

/** The sort stays for an aggregate such as `collect_list` above it, so any join with the domain goes below it. */
function pullUpSort(sort: Sort, scope: OuterScope): Pulled {
  const { node, keys, pending } = rebuildGrouped(sort, pullUp(sort.input, scope), scope);
  return { plan: { ...node, input: extended(node.input, keys) }, pending };
}

/** A limit as a filter on `row_number()`, which can be counted apart for each outer row. */
function limitAsWindow(limit: Limit): Plan {
  const { input, skip, take } = limit;
  if (input.kind === 'project') return { ...input, input: { ...limit, input: input.input } };
  const settings = NEUTRAL_SETTINGS;
  const typed = { type: INT, nullable: false };
  const expr: WindowCall = {
    kind: 'window',
    function: { kind: 'analytic', name: 'row_number', overload: 0, args: [], ignoreNulls: false, settings, ...typed },
    partitionBy: [],
    orderBy: input.kind === 'sort' ? input.keys : [],
    frame: { start: { kind: 'unbounded' }, end: { kind: 'rows', offset: 0 } },
    ...typed,
  };
  const column = newColumn('row_number', INT, false);
  const rowNumber = (count: number): Expr => literal(Math.min(count, 2 ** 31 - 1), INT);
  const conditions = [predicate('>', column, rowNumber(skip))];
  if (take !== null) conditions.push(predicate('<=', column, rowNumber(skip + take)));
  const rows = input.kind === 'sort' ? input.input : input;
  return filtered({ kind: 'window', input: rows, functions: [{ column, expr }] }, conditions);
}

/** The plan for all outer rows at once: its own columns, and then the values of the outer `columns` for each row. */
export function withOuterValues(input: Plan, columns: readonly Column[], scope: OuterScope): Plan {
  const { plan, values } = bind(pullUp(input, scope), columns, scope);
  const carried = columns.map((column) => named(substitute(column, values)));
  return projected(plan, [...outputOf(input).map(passThrough), ...carried]);
}

function pullUpUnion(union: Union, scope: OuterScope): Pulled {
  const columns = scope.columnsReadBy(union);
  const inputs = union.inputs.map((input) => withOuterValues(input, columns, scope));
  const added = columns.map(({ name, type }) => newColumn(name, type, true));
  return {
    plan: { kind: 'union', inputs, output: [...union.output, ...added] },
    pending: matching(columns, byPosition(columns, added)),
  };
}

function pullUpJoin(join: Join, scope: OuterScope): Pulled {
  if (join.type === 'right') return pullUpJoin(asLeftJoin(join), scope);
  const [left, right] = [pullUp(join.left, scope), pullUp(join.right, scope)];
  if (join.type === 'inner') return pullUpInnerJoin(left, right, conjuncts(join.condition), scope);
  if (join.type === 'full') return pullUpFullJoin(join, left, right, scope);

  // Which right rows match must be settled at this join, so the left side brings the outer values that it takes.
  const condition = joinCondition([...right.pending, ...conjuncts(join.condition)]);
  const merged: Join = { ...join, left: left.plan, right: right.plan, condition };
  const needed = outerColumnsIn(expressionsOf(merged), scope);
  if (needed.length === 0) return { plan: merged, pending: left.pending };
  const { plan, values, pending } = bind(left, needed, scope);
  return { plan: { ...mapExpressions(merged, (expr) => substitute(expr, values)), left: plan }, pending };
}

function pullUpInnerJoin(left: Pulled, right: Pulled, conditions: readonly Expr[], scope: OuterScope): Pulled {
  const [correlated, local] = partition(conditions, (condition) => readsAny(condition, scope));
  // Two sides that equal the same outer column equal each other, which keeps this from being a cross product.
  const onRight = equivalentsIn(right.pending, scope);
  for (const [id, { operator, inner }] of equivalentsIn(left.pending, scope)) {
    const other = onRight.get(id);
    if (other) local.push(predicate(operator, inner, other.inner));
  }
  const pending = [...left.pending, ...right.pending, ...correlated];
  return { plan: joined('inner', left.plan, right.plan, local), pending };
}

function pullUpFullJoin(join: Join, pulledLeft: Pulled, pulledRight: Pulled, scope: OuterScope): Pulled {
  const columns = scope.columnsReadBy(join);
  const [left, right] = [bind(pulledLeft, columns, scope), bind(pulledRight, columns, scope)];
  const pairs = columns.map((column) => [substitute(column, left.values), substitute(column, right.values)]);
  const conditions = [
    ...pairs.map(([a, b]) => predicate('<=>', a, b)),
    ...conjuncts(join.condition).map((condition) => substitute(condition, left.values)),
  ];
  const merged = pairs.map((pair) => {
    const padded = pair.map((value) => ({ ...value, nullable: true }));
    return named(coreCall('coalesce', padded, pair[0].type, true));
  });
  const values = definitionsOf(columns.map((column, i) => ({ column, expr: merged[i].column })));
  return {
    plan: extended(joined('full', left.plan, right.plan, conditions), merged),
    pending: matching(columns, values),
  };
}
