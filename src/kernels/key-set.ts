import { perArrayType } from '../runtime/per-array-type.ts';
import { type Allocator, allocateZeroed, type NumberArray } from '../storage/allocator.ts';
import type { NumberVector } from '../storage/vector.ts';
import type { Bounds } from '../types/datum.ts';
import { bitmapWords } from './selection.ts';

/** A set of integers: bit `key - min` is set for each member. */
export type KeySet = Bounds & Readonly<{ bits: Int32Array; size: number }>;

const ALWAYS_AFFORDABLE_BITS = 2 ** 23;
const MAX_BITS_PER_KEY = 512;
const MAX_BITS_PER_PROBED_ROW = 4;
const MAX_BITS = 2 ** 30;

const setBits = perArrayType((values: NumberArray, nulls: Uint8Array | null, min: number, bits: Int32Array): number => {
  let size = 0;
  for (let row = 0; row < values.length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    const offset = (values[row] - min) | 0;
    const word = bits[offset >>> 5];
    size += (~word >>> offset) & 1;
    bits[offset >>> 5] = word | (1 << offset);
  }
  return size;
});

/** The set of an integer vector's values, or undefined if they are too sparse for a bitmap to repay its making. */
export function keySetOf(vector: NumberVector, probedRows: number, allocator: Allocator): KeySet | undefined {
  const { values, nulls, min, max } = vector;
  const span = max - min + 1;
  const affordable = Math.max(
    ALWAYS_AFFORDABLE_BITS,
    MAX_BITS_PER_KEY * vector.length,
    MAX_BITS_PER_PROBED_ROW * probedRows,
  );
  if (span > Math.min(MAX_BITS, affordable)) return undefined;
  const bits = allocateZeroed(allocator, Int32Array, bitmapWords(vector));
  return { min, max, bits, size: setBits(values)(values, nulls, min, bits) };
}
