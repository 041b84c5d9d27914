import { implementationOf } from '../../functions/registry.ts';
import { isCall } from '../../plan/calls.ts';
import type { Call, Column, Expr, Literal } from '../../plan/expr.ts';
import { fingerprint, someExpr } from '../../plan/expr-tree.ts';
import { INTEGER_BITS } from '../../runtime/numbers/integers.ts';
import { type DataType, isIntegral, isNumeric, MAX_PRECISION } from '../../types/data-type.ts';
import type { ColumnIds } from '../columns.ts';

export type Comparison = '=' | '<=>' | '<' | '<=' | '>' | '>=';

/** The operator that gives the same answer with the arguments swapped. */
export const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  '=': '=',
  '<=>': '<=>',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

const NEVER_FAILING = new Set([...Object.keys(MIRRORED), 'and', 'or', 'not', 'isnull', 'isnotnull', 'in', 'coalesce']);

export function isComparison(expr: Expr): expr is Call & { name: Comparison } {
  return expr.kind === 'call' && Object.hasOwn(MIRRORED, expr.name);
}

export function isEquality(expr: Expr): expr is Call & { name: '=' | '<=>' } {
  return isCall(expr, '=') || isCall(expr, '<=>');
}

export function isLiteral(expr: Expr): expr is Literal {
  return expr.kind === 'literal';
}

export function hasValue(expr: Expr, value: boolean | null): boolean {
  return expr.kind === 'literal' && expr.value === value;
}

/** The two columns of `a = b`. */
export function equatedColumns(condition: Expr): readonly [Column, Column] | undefined {
  if (!isCall(condition, '=')) return undefined;
  const [a, b] = condition.args;
  return a.kind === 'column' && b.kind === 'column' ? [a, b] : undefined;
}

/** The column of `column < 5` or `column IN (1, 2)`. */
export function columnComparedToLiterals(condition: Expr): Column | undefined {
  if (!isComparison(condition) && !isCall(condition, 'in')) return undefined;
  const { args } = condition;
  return args[0].kind === 'column' && args.every((arg, i) => i === 0 || isLiteral(arg)) ? args[0] : undefined;
}

export function withoutRepeats(exprs: readonly Expr[]): readonly Expr[] {
  if (exprs.length < 2) return exprs;
  const unique = new Map(exprs.map((expr) => [fingerprint(expr), expr]));
  return unique.size === exprs.length ? exprs : [...unique.values()];
}

/** An integer or decimal type: the unscaled values from `-limit` or just above it, to just below `limit`. */
export type ExactRange = Readonly<{ scale: number; limit: bigint }>;

export function exactRange(type: DataType): ExactRange | undefined {
  if (type.kind === 'decimal') return { scale: type.scale, limit: 10n ** BigInt(type.precision) };
  return isIntegral(type) ? { scale: 0, limit: 1n << BigInt(INTEGER_BITS[type.kind] - 1) } : undefined;
}

/** Whether this casts an exact number to a type that holds all of its values. */
export function isWideningCast(expr: Expr): expr is Call & { name: 'cast' } {
  if (!isCall(expr, 'cast')) return false;
  const [from, to] = [exactRange(expr.args[0].type), exactRange(expr.type)];
  return !!from && !!to && to.scale >= from.scale && from.limit * 10n ** BigInt(to.scale - from.scale) <= to.limit;
}

/** Whether the expression is cheap and raises no error, so that it may run on rows that it was not written for. */
export function isHarmless(expr: Expr): boolean {
  return !someExpr(expr, (node) => node.kind === 'call' && !NEVER_FAILING.has(node.name) && !isWideningCast(node));
}

/** Like `isHarmless`, but also allows decimal arithmetic whose result type has room for every result. */
export function cannotFail(expr: Expr): boolean {
  if (expr.kind !== 'call') return true;
  const { name, type, args } = expr;
  const isTotal = name === '/' ? isLiteral(args[1]) && !!args[1].value : name === '+' || name === '-' || name === '*';
  const fits = isTotal && (type.kind === 'double' || (type.kind === 'decimal' && type.precision < MAX_PRECISION));
  const toDouble = name === 'cast' && type.kind === 'double' && isNumeric(args[0].type);
  const isSafe = fits || toDouble || name === 'case' || NEVER_FAILING.has(name) || isWideningCast(expr);
  return isSafe && args.every(cannotFail);
}

/** Whether the condition cannot be true when all of the columns are NULL. */
export function rejectsNulls(condition: Expr, ids: ColumnIds): boolean {
  if (isCall(condition, 'and')) return condition.args.some((arg) => rejectsNulls(arg, ids));
  if (isCall(condition, 'or')) return condition.args.every((arg) => rejectsNulls(arg, ids));
  return isNullWith(isCall(condition, 'isnotnull') ? condition.args[0] : condition, ids);
}

/** Whether the expression is NULL when all of the columns are. */
export function isNullWith(expr: Expr, ids: ColumnIds): boolean {
  if (expr.kind === 'column') return ids.has(expr.id);
  if (expr.kind !== 'call') return hasValue(expr, null);
  const isNull = (arg: Expr): boolean => isNullWith(arg, ids);
  switch (expr.name) {
    case 'in':
      return expr.args.length > 1 && isNull(expr.args[0]);
    case 'and':
    case 'or':
    case 'coalesce':
      return expr.args.every(isNull);
    case 'case':
      return expr.args.every((arg, i) => (i % 2 === 0 && i < expr.args.length - 1) || isNull(arg));
    default:
      return propagatesNulls(expr) && expr.args.some(isNull);
  }
}

/** Whether any NULL argument makes the result NULL. */
export function propagatesNulls(call: Call): boolean {
  const { nulls, emitLazy } = implementationOf(call);
  return nulls !== 'handle' && !emitLazy;
}
