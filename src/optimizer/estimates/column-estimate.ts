import type { Column, Expr } from '../../plan/expr.ts';
import type { ColumnStatistics } from '../../plan/logical.ts';
import { type Bounds, typeBounds } from '../../types/datum.ts';
import { columnsOf } from '../columns.ts';

export type ColumnEstimate = Readonly<{
  distinct: number;
  /** The share of rows that are NULL. */
  nulls: number;
  bounds?: Bounds;
  /** The rows of the table or aggregate that it comes from, which bounds the combinations of that source's columns. */
  sourceRows: number;
}>;

export type ColumnLookup = (column: Column) => ColumnEstimate;

/** Functions that map many values to few, with how many of their argument's values give one result. */
const COARSENING = new Map([
  ['year', 365],
  ['quarter', 90],
  ['month', 30],
  ['substring', 10],
  ['substr', 10],
]);

/** A column of which nothing is known. */
export function unknownColumn(rows: number): ColumnEstimate {
  return { distinct: Math.max(rows, 1), nulls: 0, sourceRows: rows };
}

export function fromStatistics(
  { type }: Column,
  statistics: ColumnStatistics | undefined,
  rows: number,
): ColumnEstimate {
  const { bounds, nulls = 0, distinct = type.kind === 'boolean' ? 2 : rows } = statistics ?? {};
  const possible = bounds && typeBounds(type) ? bounds.max - bounds.min + 1 : rows;
  return {
    distinct: Math.max(1, Math.min(distinct, possible, rows)),
    nulls: nulls / (rows || 1),
    bounds,
    sourceRows: rows,
  };
}

export function atMost(estimate: ColumnEstimate, distinct: number): ColumnEstimate {
  return estimate.distinct <= distinct ? estimate : { ...estimate, distinct: Math.max(1, distinct) };
}

export function estimateExpr(expr: Expr, lookup: ColumnLookup): ColumnEstimate {
  if (expr.kind === 'column') return lookup(expr);
  const sources = columnsOf(expr).map(lookup);
  if (sources.length === 0) return unknownColumn(1);
  const { distinct, nulls, sourceRows } = sources.reduce((a, b) => (b.distinct > a.distinct ? b : a));
  if (expr.type.kind === 'boolean') return { distinct: 2, nulls, sourceRows };
  const coarsening = (expr.kind === 'call' && COARSENING.get(expr.name)) || 1;
  return { distinct: Math.max(distinct / coarsening, Math.min(distinct, 5)), nulls, sourceRows };
}

/** How many combinations some columns have. Columns of one source have no more than that source has rows. */
export function combinations(columns: readonly ColumnEstimate[]): number {
  const bySource = new Map<number, number>();
  for (const { distinct, sourceRows } of columns) {
    bySource.set(sourceRows, Math.min((bySource.get(sourceRows) ?? 1) * distinct, Math.max(sourceRows, distinct)));
  }
  return [...bySource.values()].reduce((product, count) => product * count, 1);
}

/**
 * One in how many pairs of rows agree on all of the keys. The side with fewer values is taken to hold a subset of the
 * other's. Several keys are taken to be one composite key of the smaller source, not independent.
 */
export function keyDomain(keys: readonly (readonly [ColumnEstimate, ColumnEstimate])[]): number {
  const domains = keys.map(([a, b]) => Math.max(a.distinct, b.distinct));
  const independent = domains.reduce((product, domain) => product * domain, 1);
  if (keys.length < 2) return independent;
  const largestSource = (side: 0 | 1): number => keys.reduce((rows, key) => Math.max(rows, key[side].sourceRows), 1);
  const composite = domains.reduce((a, b) => Math.max(a, b), Math.min(largestSource(0), largestSource(1)));
  return Math.min(independent, composite);
}
