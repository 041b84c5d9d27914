// An index for a join that has only inequalities, such as `x BETWEEN lo AND hi`. It narrows the candidates, and the
// join still tests each, so values may be rounded in any way that keeps their order.
import { type Allocator, ScratchAllocator } from '../storage/allocator.ts';
import { floatingVector } from '../storage/make-vector.ts';
import { datumReader } from '../storage/readers.ts';
import type { Vector } from '../storage/vector.ts';
import { type DataType, DOUBLE } from '../types/data-type.ts';
import { ascendingBy, keyDigits } from './sort/sort-chunks.ts';
import { sortRows } from './sort/sorter.ts';

/**
 * The entries in the order of their low ends. The candidates for a value start at the last entry whose low end is not
 * above it, and run backwards for as long as some high end that is left reaches it.
 */
export type RangeIndex = Readonly<{
  kind: 'range';
  lows: Float64Array;
  /** By the count of `lows` that are not above a value: the first candidate. */
  heads: Int32Array;
  next: Int32Array;
  /** By entry: the greatest high end of it and the rest of its chain. */
  reach: Float64Array;
}>;

/** One end of the build side's ranges. With a `sign` of -1, a high end serves as a low one. */
export type RangeEnd = Readonly<{ vector: Vector; type: DataType; sign: number }>;

/** NaN is the greatest number. */
export function ordinalOf(value: number | bigint): number {
  const number = Number(value);
  return Number.isNaN(number) ? Infinity : number;
}

export function countNotAbove(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function ordinalsOf({ vector, type, sign }: RangeEnd, allocator: Allocator): Float64Array {
  const [ordinals, read] = [allocator.allocate(Float64Array, vector.length), datumReader(vector, type)];
  for (let row = 0; row < vector.length; row++) ordinals[row] = sign * ordinalOf((read(row) as number | bigint) ?? 0);
  return ordinals;
}

/** A row with a NULL end matches nothing, and is left out. */
export function rangeIndex([low, high]: readonly RangeEnd[], allocator: Allocator): RangeIndex {
  const { length } = low.vector;
  const scratch = new ScratchAllocator(allocator);
  const lowOf = ordinalsOf(low, scratch);
  const highOf = high && ordinalsOf(high, scratch);
  const present = scratch.allocate(Int32Array, length);
  let count = 0;
  for (let row = 0; row < length; row++) {
    if (!low.vector.nulls?.[row] && !high?.vector.nulls?.[row]) present[count++] = row;
  }
  const rows = present.subarray(0, count);
  const ordinals = { length, columns: [floatingVector(lowOf, null, scratch)] };
  sortRows(keyDigits(ordinals, [DOUBLE], [ascendingBy(0)], scratch), rows, scratch);

  const [lows, heads] = [allocator.allocate(Float64Array, count), allocator.allocate(Int32Array, count + 1)];
  const [next, reach] = [allocator.allocate(Int32Array, length + 1), allocator.allocate(Float64Array, length + 1)];
  [heads[0], reach[0]] = [0, -Infinity];
  rows.forEach((row, place) => {
    lows[place] = lowOf[row];
    heads[place + 1] = row + 1;
    next[row + 1] = heads[place];
    reach[row + 1] = highOf ? Math.max(reach[heads[place]], highOf[row]) : Infinity;
  });
  scratch.freeAll();
  return { kind: 'range', lows, heads, next, reach };
}
