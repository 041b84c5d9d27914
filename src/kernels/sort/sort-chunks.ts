import { type Allocator, ScratchAllocator } from '../../storage/allocator.ts';
import { type Chunk, countRows, type Vector } from '../../storage/vector.ts';
import type { DataType } from '../../types/data-type.ts';
import { concatVectors } from '../concat.ts';
import { gatherChunk } from '../gather.ts';
import type { Digits } from './digits.ts';
import { countingUp, digitsOf, sortRows } from './sorter.ts';

/** A sort key that is a column of a chunk. */
export type ColumnOrder = Readonly<{ position: number; descending: boolean; nullsFirst: boolean }>;

export function ascendingBy(position: number): ColumnOrder {
  return { position, descending: false, nullsFirst: true };
}

export function keyDigits(
  chunk: Chunk,
  types: readonly DataType[],
  keys: readonly ColumnOrder[],
  allocator: Allocator,
): Digits[] {
  return keys.map((key) =>
    digitsOf({ ...key, vector: chunk.columns[key.position], type: types[key.position] }, allocator),
  );
}

/** Sorts a few chunks in one thread, and copies the first `limit` rows. */
export function sortChunks(
  chunks: readonly Chunk[],
  types: readonly DataType[],
  keys: readonly ColumnOrder[],
  limit: number,
  allocator: Allocator,
): Chunk {
  const scratch = new ScratchAllocator(allocator);
  const join = (type: DataType, i: number): Vector =>
    concatVectors(
      chunks.map(({ columns }) => columns[i]),
      type,
      scratch,
    );
  const all = chunks.length === 1 ? chunks[0] : { length: countRows(chunks), columns: types.map(join) };
  const order = countingUp(scratch.allocate(Int32Array, all.length));
  sortRows(keyDigits(all, types, keys, scratch), order, scratch);
  const sorted = gatherChunk(all, order.subarray(0, Math.min(limit, all.length)), allocator);
  scratch.freeAll();
  return sorted;
}
