// A loop that does real work has too many instructions between its loads for the processor to wait on many at once.
// Reading scattered rows first, in a loop that does nothing else, overlaps their cache misses.
import { perArrayType } from '../runtime/per-array-type.ts';
import { kernelsReaching, slabNumberOf } from '../runtime/wasm/kernels.ts';
import type { TypedArray } from '../storage/allocator.ts';
import type { Vector } from '../storage/vector.ts';

/** How many rows to fetch at a time: their cache lines must still be there when they are used. */
export const PREFETCH_ROWS = 1024;

/** A smaller array soon lies in the cache as a whole. */
export const CACHED_BYTES = 2 ** 20;

export const CACHE_LINE_BYTES = 64;

/** Brings `array[rows[i]]` into the cache, for `i` from `start` up to `end`. */
export type Prefetch = (start: number, end: number) => void;

const NOTHING: Prefetch = () => {};

/** The sum keeps the reads from being optimized away. */
const touchElements = perArrayType((array: Uint8Array, scale: number, rows: Int32Array, start: number, end: number) => {
  let sum = 0;
  for (let i = start; i < end; i++) sum |= array[rows[i] * scale];
  return sum;
});

/** It uses WebAssembly, whose loop is tighter, if one kernel can reach both arrays. */
export function prefetcher(array: TypedArray, rows: Int32Array, bytesPerRow = array.BYTES_PER_ELEMENT): Prefetch {
  const kernels = kernelsReaching(array);
  const [a, b] = [array.buffer, rows.buffer];
  if (!kernels || !(b instanceof SharedArrayBuffer) || slabNumberOf(a as SharedArrayBuffer) !== slabNumberOf(b)) {
    if (array.byteLength <= CACHED_BYTES) return NOTHING;
    const bytes = new Uint8Array(a, array.byteOffset, array.byteLength);
    return (start, end) => void touchElements(bytes)(bytes, bytesPerRow, rows, start, end);
  }
  const [base, list, shift] = [array.byteOffset, rows.byteOffset, Math.log2(bytesPerRow)];
  return (start, end) => {
    if (start < end) kernels.touch(base, shift, list + 4 * start, list + 4 * end);
  };
}

/** Fetches all the listed rows of an array, unless it is small. */
export function fetchRows(array: TypedArray, rows: Int32Array, bytesPerRow?: number): void {
  if (array.byteLength > CACHED_BYTES / 2) prefetcher(array, rows, bytesPerRow)(0, rows.length);
}

/** Replaces each listed place with what `array` has there. */
export function follow(array: Int32Array, places: Int32Array): void {
  for (let i = 0; i < places.length; i++) places[i] = array[places[i]];
}

/** The prefetchers for the arrays in which a vector's rows are first looked up. */
export function vectorPrefetchers(vector: Vector, rows: Int32Array): Prefetch[] {
  const nulls = vector.nulls ? [prefetcher(vector.nulls, rows)] : [];
  if (vector.encoding === 'struct') return nulls;
  if (vector.encoding === 'wide') return [...nulls, prefetcher(vector.values, rows, 8 * vector.limbs)];
  const array =
    vector.encoding === 'numbers' ? vector.values : vector.encoding === 'dictionary' ? vector.codes : vector.offsets;
  return [...nulls, prefetcher(array, rows)];
}

/** Visits `rows` a block at a time, each after its elements of `array` have been fetched. */
export function forEachFetched(
  array: TypedArray,
  rows: Int32Array,
  visit: (start: number, end: number) => void,
  bytesPerRow?: number,
): void {
  const prefetch = array.byteLength > CACHED_BYTES ? prefetcher(array, rows, bytesPerRow) : NOTHING;
  for (let start = 0; start < rows.length; start += PREFETCH_ROWS) {
    const end = Math.min(rows.length, start + PREFETCH_ROWS);
    prefetch(start, end);
    visit(start, end);
  }
}
