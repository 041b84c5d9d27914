import type { KeySet } from '../../kernels/key-set.ts';
import { bitmapWords } from '../../kernels/selection.ts';
import { isCall } from '../../plan/calls.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { isFloating, isIntegral } from '../../types/data-type.ts';
import { type Bounds, typeBounds } from '../../types/datum.ts';

/** Only rows whose column is within the bounds, and has its bit set if there are `bits`, can matter. Never NULL. */
export type Restriction = Bounds & Partial<Pick<KeySet, 'bits'>>;

/** What joins further up have learned from their build sides, by column id. Applying any of it is optional. */
export type Restrictions = ReadonlyMap<number, readonly Restriction[]>;

export const UNRESTRICTED: Restrictions = new Map();

/** The column whose integer values an expression repeats. */
export function columnBehind(expr: Expr): Column | undefined {
  if (expr.kind === 'column') return expr;
  const widens = isCall(expr, 'cast') && expr.type.kind === 'bigint' && isIntegral(expr.args[0].type);
  return widens ? columnBehind(expr.args[0]) : undefined;
}

/** The restrictions on columns, as restrictions on the expressions that define them. */
export function traceBack(restrictions: Restrictions, definitions: Iterable<readonly [Column, Expr]>): Restrictions {
  if (restrictions.size === 0) return restrictions;
  const traced = new Map<number, readonly Restriction[]>();
  for (const [column, expr] of definitions) restrict(traced, expr, restrictions.get(column.id));
  return traced;
}

export function restrict(
  restrictions: Map<number, readonly Restriction[]>,
  expr: Expr,
  added: readonly Restriction[] = [],
): void {
  const id = columnBehind(expr)?.id;
  if (id === undefined || added.length === 0) return;
  restrictions.set(id, [...new Set([...(restrictions.get(id) ?? []), ...added])]);
}

/** A condition as a restriction. An `exact` one passes the same rows, provided that the column's values are safe. */
export type ConditionRestriction = Readonly<{ column: Column; restriction: Restriction; exact: boolean }>;

const MIRRORED: ReadonlyMap<string, string> = new Map(
  Object.entries({ '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' }),
);
const MAX_LIST_SPAN = 2 ** 16;

export function restrictionOf(condition: Expr): ConditionRestriction | undefined {
  if (condition.kind !== 'call') return undefined;
  const [first, second] = condition.args;
  if (isCall(condition, 'isnotnull') && first.kind === 'column' && typeBounds(first.type)) {
    return { column: first, restriction: { min: -Infinity, max: Infinity }, exact: true };
  }
  if (isCall(condition, 'in')) return listRestriction(first, condition.args.slice(1));
  const mirrored = MIRRORED.get(condition.name);
  if (!mirrored) return undefined;
  return first.kind === 'literal' ? comparison(mirrored, second, first) : comparison(condition.name, first, second);
}

function safeNumber(expr: Expr): number | undefined {
  if (expr.kind !== 'literal' || expr.value === null) return undefined;
  const value = typeBounds(expr.type) || isFloating(expr.type) ? Number(expr.value) : Number.NaN;
  return Math.abs(value) < Number.MAX_SAFE_INTEGER ? value : undefined;
}

function comparison(operator: string, subject: Expr, constant: Expr): ConditionRestriction | undefined {
  const [column, value] = [columnBehind(subject), safeNumber(constant)];
  if (!column || value === undefined) return undefined;
  const beside = (direction: 1 | -1): number => {
    if (operator.endsWith('=')) return value;
    return column.type.kind === 'double'
      ? adjacentDouble(value, direction)
      : value + (isFloating(column.type) ? 0 : direction);
  };
  const min = operator.startsWith('<') ? -Infinity : beside(1);
  const max = operator.startsWith('>') ? Infinity : beside(-1);
  return { column, restriction: { min, max }, exact: column.type.kind !== 'float' || operator.endsWith('=') };
}

function adjacentDouble(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * Number.MIN_VALUE;
  const double = Float64Array.of(value);
  new BigInt64Array(double.buffer)[0] += BigInt(direction * Math.sign(value));
  return double[0];
}

function listRestriction(subject: Expr, items: readonly Expr[]): ConditionRestriction | undefined {
  const [column, values] = [columnBehind(subject), items.map(safeNumber)];
  if (!column || values.length === 0 || !values.every((value) => value !== undefined)) return undefined;
  const [min, max] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  if (isFloating(column.type) || max - min > MAX_LIST_SPAN) return { column, restriction: { min, max }, exact: false };
  const bits = new Int32Array(bitmapWords({ min, max }));
  for (const value of values) bits[(value - min) >>> 5] |= 1 << (value - min);
  return { column, restriction: { min, max, bits }, exact: true };
}

export function intersect(ranges: readonly Bounds[]): Bounds {
  let [min, max] = [-Infinity, Infinity];
  for (const range of ranges) [min, max] = [Math.max(min, range.min), Math.min(max, range.max)];
  return { min, max };
}
