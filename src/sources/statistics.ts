// What the facts of a table's parts say about a whole column.

import type { ColumnGuarantee } from '../executor/table-source.ts';
import type { ColumnStatistics } from '../plan/logical.ts';
import type { DataType } from '../types/data-type.ts';
import { type Bounds, typeBounds } from '../types/datum.ts';
import type { Part } from './format.ts';

/** Estimates for a stored column, in parts that have `rows` rows together. */
export function columnStatistics(
  parts: readonly Part[],
  position: number,
  type: DataType,
  rows: number,
): ColumnStatistics {
  const facts = parts.map((part) => part.facts?.[position]);
  const enclosing = boundsOf(parts, position);
  const bounds =
    facts.every((fact) => fact?.nulls !== undefined) && Number.isFinite(enclosing?.max) ? enclosing : undefined;
  const span = bounds && typeBounds(type) ? bounds.max - bounds.min + 1 : Infinity;
  // Where a column is sorted, each part has values of its own.
  const sorted = facts.some((fact) => bounds && fact?.bounds && 2 * (fact.bounds.max - fact.bounds.min + 1) < span);
  const sample = { seen: 0, rows: 0 };
  for (const [i, fact] of facts.entries()) {
    if ((fact?.distinct ?? 0) > sample.seen)
      [sample.seen, sample.rows] = [fact?.distinct ?? 0, parts[i].rows - (fact?.nulls ?? 0)];
  }
  const sampled = sorted ? (sample.seen * rows) / sample.rows : valuesBehind(sample.seen, sample.rows);
  const distinct = Math.min(span, sample.seen > 0 ? Math.round(Math.min(sampled, rows)) : Infinity);
  const nulls = facts.reduce((count, fact) => count + (fact?.nulls ?? 0), 0);
  return { bounds, nulls, distinct: Number.isFinite(distinct) ? Math.min(distinct, rows) : undefined };
}

export function guaranteeOf(parts: readonly Part[], position: number): ColumnGuarantee {
  return { bounds: boundsOf(parts, position), neverNull: parts.every(({ facts }) => facts?.[position]?.nulls === 0) };
}

function boundsOf(parts: readonly Part[], position: number): Bounds | undefined {
  let [min, max] = [Infinity, -Infinity];
  for (const { facts, rows } of parts) {
    const { bounds, nulls } = facts?.[position] ?? {};
    if (nulls === rows) continue;
    if (!bounds) return undefined;
    [min, max] = [Math.min(min, bounds.min), Math.max(max, bounds.max)];
  }
  return min <= max ? { min, max } : undefined;
}

/** How many equally likely values there must be for `rows` draws to show `seen` of them. */
function valuesBehind(seen: number, rows: number): number {
  if (seen >= rows) return Infinity;
  let [low, high] = [seen, rows * rows];
  while (high > 1.001 * low) {
    const middle = Math.sqrt(low * high);
    if (-middle * Math.expm1(-rows / middle) < seen) low = middle;
    else high = middle;
  }
  return low;
}
