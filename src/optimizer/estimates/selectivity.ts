import { isCall } from '../../plan/calls.ts';
import type { Call, Column, Expr } from '../../plan/expr.ts';
import { type Bounds, typeBounds } from '../../types/datum.ts';
import { isComparison, isEquality, isLiteral } from '../expressions/analysis.ts';
import { type ColumnLookup, estimateExpr } from './column-estimate.ts';

const INEQUALITY = 1 / 3;
const UNKNOWN_TEST = 0.1;

/** The share of rows that pass all of the conditions. They count as independent, but for the ends of a range. */
export function selectivityOf(conditions: readonly Expr[], lookup: ColumnLookup): number {
  const ranges = new Map<number, { column: Column; whole: Bounds; min: number; max: number }>();
  let share = 1;
  for (const condition of conditions) {
    const edge = asRangeEdge(condition);
    const whole = edge && lookup(edge.column).bounds;
    if (!edge || !whole || !Number.isFinite(whole.max - whole.min)) {
      share *= selectivityOfOne(condition, lookup);
      continue;
    }
    const range = ranges.get(edge.column.id) ?? { column: edge.column, whole, ...whole };
    ranges.set(edge.column.id, { ...range, min: Math.max(range.min, edge.min), max: Math.min(range.max, edge.max) });
  }
  for (const { column, whole, min, max } of ranges.values()) {
    const step = typeBounds(column.type) ? 1 : Number.MIN_VALUE;
    const { distinct, nulls } = lookup(column);
    share *= Math.max((max - min + step) / (whole.max - whole.min + step), 0.5 / distinct) * (1 - nulls);
  }
  return share;
}

/** The values that `column < literal` and the like let through. */
function asRangeEdge(condition: Expr): (Bounds & { column: Column }) | undefined {
  if (!isComparison(condition) || isEquality(condition)) return undefined;
  const [column, limit] = condition.args;
  if (column.kind !== 'column' || !isLiteral(limit)) return undefined;
  const value = typeof limit.value === 'bigint' ? Number(limit.value) : limit.value;
  if (typeof value !== 'number' || Number.isNaN(value)) return undefined;
  const excluded = condition.name.endsWith('=') || !typeBounds(column.type) ? 0 : 1;
  return condition.name.startsWith('<')
    ? { column, min: -Infinity, max: value - excluded }
    : { column, min: value + excluded, max: Infinity };
}

function selectivityOfOne(condition: Expr, lookup: ColumnLookup): number {
  if (isLiteral(condition)) return condition.value ? 1 : 0;
  if (condition.kind !== 'call') return 0.5;
  const { args } = condition;
  switch (condition.name) {
    case 'and':
      return selectivityOf(args, lookup);
    case 'or':
      return 1 - args.reduce((rejected, arg) => rejected * (1 - selectivityOf([arg], lookup)), 1);
    case 'not':
      return Math.max(1 - selectivityOf(args, lookup), UNKNOWN_TEST);
    case 'isnull':
      return Math.max(estimateExpr(args[0], lookup).nulls, 0.01);
    case 'isnotnull':
      return 1 - estimateExpr(args[0], lookup).nulls;
    case '=':
    case '<=>':
    case 'in':
      return selectivityOfEquality(condition, lookup);
    default:
      return isComparison(condition) ? INEQUALITY : UNKNOWN_TEST;
  }
}

function selectivityOfEquality(call: Call, lookup: ColumnLookup): number {
  const [value, other] = call.args;
  const { distinct, nulls, bounds, sourceRows } = estimateExpr(value, lookup);
  if (!isCall(call, 'in') && !isLiteral(other)) return 1 / Math.max(distinct, estimateExpr(other, lookup).distinct);
  // A column that may be unique only for want of statistics is seldom compared with a literal unless values repeat.
  const isGuess = value.kind !== 'column' || (!bounds && distinct >= sourceRows);
  const values = isGuess ? Math.min(distinct, Math.max(Math.sqrt(sourceRows), 25)) : distinct;
  return Math.min((call.args.length - 1) / values, 1) * (1 - nulls);
}
