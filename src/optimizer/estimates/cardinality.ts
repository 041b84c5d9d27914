import { conjuncts } from '../../plan/calls.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Assignment, Join, Plan } from '../../plan/logical.ts';
import { outputIds, outputOf } from '../../plan/output.ts';
import { inputsOf } from '../../plan/plan-tree.ts';
import { columnsOf, readsAny, readsOnly } from '../columns.ts';
import { isEquality } from '../expressions/analysis.ts';
import {
  atMost,
  type ColumnEstimate,
  type ColumnLookup,
  combinations,
  estimateExpr,
  fromStatistics,
  keyDomain,
  unknownColumn,
} from './column-estimate.ts';
import { selectivityOf } from './selectivity.ts';

const ROWS_PER_GENERATOR = 4;
const ROUNDS_PER_RECURSION = 10;
const ROWS_PER_ROUND = 100;
/** Keeps products of many tables finite. */
const MAX_ROWS = 1e100;

const rowsByPlan = new WeakMap<Plan, number>();

/** About how many rows a plan gives; at least 1. */
export function estimateRows(plan: Plan): number {
  let rows = rowsByPlan.get(plan);
  if (rows === undefined) {
    rows = Math.min(Math.max(deriveRows(plan), 1), MAX_ROWS);
    rowsByPlan.set(plan, rows);
  }
  return rows;
}

/** Records an estimate that was made with a wider view than one node's. */
export function rememberRows(plan: Plan, rows: number): Plan {
  rowsByPlan.set(plan, rows);
  return plan;
}

function deriveRows(plan: Plan): number {
  switch (plan.kind) {
    case 'scan':
      return plan.table.statistics.rows;
    case 'values':
      return plan.rows.length;
    case 'range':
      return Math.ceil(Number(plan.end - plan.start) / Number(plan.step)) || 0;
    case 'filter':
      return estimateRows(plan.input) * selectivityOf(conjuncts(plan.condition), columnsIn(plan.input));
    case 'project':
    case 'window':
      return estimateRows(plan.input);
    case 'join':
      return joinRows(plan);
    case 'aggregate': {
      const lookup = columnsIn(plan.input);
      return Math.min(estimateRows(plan.input), combinations(plan.keys.map(({ expr }) => estimateExpr(expr, lookup))));
    }
    case 'expand':
      return estimateRows(plan.input) * plan.projections.length;
    case 'generate':
      return estimateRows(plan.input) * ROWS_PER_GENERATOR;
    case 'sort':
      return Math.min(estimateRows(plan.input), plan.limit ?? Infinity);
    case 'limit':
      return Math.min(estimateRows(plan.input) - plan.skip, plan.take ?? Infinity);
    case 'union':
      return plan.inputs.reduce((rows, input) => rows + estimateRows(input), 0);
    case 'shared':
      return estimateRows(plan.plan);
    case 'recursion':
      return estimateRows(plan.anchor) + estimateRows(plan.step) * ROUNDS_PER_RECURSION;
    case 'previousRound':
      return ROWS_PER_ROUND;
  }
}

function joinRows(join: Join): number {
  const rows = estimateRows(join.left) * rowsPerLeftRow(join, columnsIn(join.left));
  return join.type === 'right' || join.type === 'full' ? Math.max(rows, estimateRows(join.right)) : rows;
}

/** How many rows a join gives for each of its left rows, whose columns `leftColumns` describes. */
export function rowsPerLeftRow({ type, right, condition }: Join, leftColumns: ColumnLookup): number {
  if (type === 'single' || type === 'mark') return 1;
  const [rightIds, rightColumns] = [outputIds(right), columnsIn(right)];
  const keys: [ColumnEstimate, ColumnEstimate][] = [];
  const residual: Expr[] = [];
  for (const conjunct of conjuncts(condition)) {
    const key = asJoinKey(conjunct, rightIds);
    if (key) keys.push([estimateExpr(key.left, leftColumns), estimateExpr(key.right, rightColumns)]);
    else residual.push(conjunct);
  }
  const either: ColumnLookup = (column) => (rightIds.has(column.id) ? rightColumns : leftColumns)(column);
  const matches = (estimateRows(right) / keyDomain(keys)) * selectivityOf(residual, either);
  if (type === 'inner' || type === 'right') return matches;
  if (type === 'left' || type === 'full') return Math.max(matches, 1);
  const keysFound = keys.reduce((share, [left, found]) => Math.min(share, found.distinct / left.distinct), 1);
  const matched = Math.min(matches, keysFound * (residual.length > 0 ? 0.7 : 1));
  return type === 'semi' ? matched : Math.max(1 - matched, 0.2);
}

/** The two sides of an equality that a hash join can use. */
export function asJoinKey(condition: Expr, rightIds: ReadonlySet<number>): { left: Expr; right: Expr } | undefined {
  if (!isEquality(condition)) return undefined;
  const [a, b] = condition.args;
  const [left, right] = readsAny(a, rightIds) ? [b, a] : [a, b];
  const isKey = readsAny(right, rightIds) && readsOnly(right, rightIds) && !readsAny(left, rightIds);
  return isKey ? { left, right } : undefined;
}

const columnsByPlan = new WeakMap<Plan, ColumnLookup>();

/** Estimates for a plan's output columns, each worked out when it is first asked for. */
export function columnsIn(plan: Plan): ColumnLookup {
  let lookup = columnsByPlan.get(plan);
  if (!lookup) {
    const known = new Map<number, ColumnEstimate>();
    lookup = (column) => {
      const estimate = known.get(column.id) ?? atMost(deriveColumn(plan, column), estimateRows(plan));
      known.set(column.id, estimate);
      return estimate;
    };
    columnsByPlan.set(plan, lookup);
  }
  return lookup;
}

function deriveColumn(plan: Plan, column: Column): ColumnEstimate {
  const rows = estimateRows(plan);
  const position = (): number => outputOf(plan).findIndex(({ id }) => id === column.id);
  const defined = (assignments: readonly Assignment[], input: Plan): ColumnEstimate => {
    const expr = assignments.find((assignment) => assignment.column.id === column.id)?.expr;
    return expr ? estimateExpr(expr, columnsIn(input)) : unknownColumn(rows);
  };
  switch (plan.kind) {
    case 'scan':
      return fromStatistics(column, plan.table.statistics.columns[plan.fields[position()]], rows);
    case 'range': {
      const [start, end] = [Number(plan.start), Number(plan.end)];
      return { ...unknownColumn(rows), bounds: { min: Math.min(start, end), max: Math.max(start, end) } };
    }
    case 'filter': {
      const lookup = columnsIn(plan.input);
      const own = conjuncts(plan.condition).filter((part) => columnsOf(part).every(({ id }) => id === column.id));
      return atMost(lookup(column), lookup(column).distinct * selectivityOf(own, lookup));
    }
    case 'project':
      return defined(plan.assignments, plan.input);
    case 'aggregate': {
      const key = defined(plan.keys, plan.input);
      return plan.keys.length > 1 ? { ...key, sourceRows: rows } : key;
    }
    case 'expand': {
      const at = position();
      return merged(plan.projections.map((row) => estimateExpr(row[at], columnsIn(plan.input))));
    }
    case 'union': {
      const at = position();
      return { ...merged(plan.inputs.map((input) => columnsIn(input)(outputOf(input)[at]))), sourceRows: rows };
    }
    case 'shared':
      return columnsIn(plan.plan)(outputOf(plan.plan)[plan.fields[position()]]);
    default: {
      const source = inputsOf(plan).find((input) => outputIds(input).has(column.id));
      return source ? columnsIn(source)(column) : unknownColumn(rows);
    }
  }
}

/** Parts of a union mostly hold the same values, unless each holds a constant of its own. */
function merged(parts: readonly ColumnEstimate[]): ColumnEstimate {
  const widest = parts.reduce((a, b) => (b.distinct > a.distinct ? b : a));
  return { ...widest, distinct: Math.max(widest.distinct, parts.length) };
}
