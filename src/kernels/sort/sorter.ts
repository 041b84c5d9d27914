import { type Allocator, ScratchAllocator } from '../../storage/allocator.ts';
import type { DictionaryVector, StringDictionary, Vector } from '../../storage/vector.ts';
import type { DataType } from '../../types/data-type.ts';
import { PREFETCH_ROWS, type Prefetch, vectorPrefetchers } from '../prefetch.ts';
import {
  type Digits,
  descending,
  doubleDigits,
  integerDigits,
  nestedDigits,
  stringDigits,
  WIDEST,
  wideDigits,
  withNulls,
} from './digits.ts';
import { RadixSorter } from './radix.ts';

export type SortColumn = Readonly<{ vector: Vector; type: DataType; descending: boolean; nullsFirst: boolean }>;

/** How a row differs from the one before it in sorted order. */
export const SAME_PEERS = 0;
export const NEW_PEERS = 1;
export const NEW_PARTITION = 2;

const MIN_PREFETCHED_ROWS = 2 ** 17;

/** Asks a sort to note how each row differs from the last. The first `partitionKeys` keys make partitions. */
export type Boundaries = Readonly<{ marks: Uint8Array; partitionKeys: number }>;

export function digitsOf(column: SortColumn, allocator: Allocator): Digits {
  const { vector } = column;
  const ascending = ascendingDigits(column, allocator);
  const directed = column.descending ? descending(ascending) : ascending;
  return { ...(vector.nulls ? withNulls(directed, vector.nulls, column.nullsFirst) : directed), vector };
}

function ascendingDigits({ vector, type }: SortColumn, allocator: Allocator): Digits {
  switch (vector.encoding) {
    case 'numbers': {
      const { values, min, max } = vector;
      if (values instanceof Float64Array || values instanceof Float32Array) return doubleDigits(values, vector);
      return integerDigits(values, min >= WIDEST.min && max <= WIDEST.max ? { min, max } : undefined);
    }
    case 'wide':
      return wideDigits(vector);
    case 'bytes':
      return stringDigits(vector, null);
    case 'dictionary':
      return vector.dictionary.size < vector.length / 2
        ? rankDigits(vector, allocator)
        : stringDigits(vector.dictionary, vector.codes);
    default:
      return nestedDigits(vector, type, allocator);
  }
}

/** Sorts the dictionary once, so that rows are sorted by one small integer. */
function rankDigits({ dictionary, codes }: DictionaryVector, allocator: Allocator): Digits {
  const byCode = integerDigits(codes);
  let ranks: Int32Array | undefined;
  return {
    load(depth, rows, start, end, words) {
      ranks ??= ranksOf(dictionary, allocator);
      byCode.load(depth, rows, start, end, words);
      for (let i = start; i < end; i++) words[i] = ranks[words[i]];
    },
    continues: () => false,
    first: { min: 0, max: dictionary.size },
  };
}

function ranksOf(dictionary: StringDictionary, allocator: Allocator): Int32Array {
  const entries = countingUp(allocator.allocate(Int32Array, dictionary.size));
  sortRows([stringDigits(dictionary, null)], entries, allocator);
  const ranks = allocator.allocate(Int32Array, dictionary.size);
  for (let rank = 0; rank < entries.length; rank++) ranks[entries[rank]] = rank;
  return ranks;
}

export function countingUp(rows: Int32Array, first = 0): Int32Array {
  for (let i = 0; i < rows.length; i++) rows[i] = first + i;
  return rows;
}

/**
 * Sorts row numbers in place, stably. A later digit or key is read only for rows that are still tied. `firstDigits`
 * saves reading those of the rows, and is overwritten.
 */
export function sortRows(
  keys: readonly Digits[],
  rows: Int32Array,
  allocator: Allocator,
  boundaries?: Boundaries,
  firstDigits?: Int32Array,
): void {
  const { marks, partitionKeys = 0 } = boundaries ?? {};
  marks?.fill(SAME_PEERS).fill(partitionKeys > 0 ? NEW_PARTITION : NEW_PEERS, 0, 1);
  if (keys.length === 0 || rows.length < 2) return;
  const scratch = new ScratchAllocator(allocator);
  const allocate = (): Int32Array => scratch.allocate(Int32Array, rows.length);
  const [words, spareRows, spareWords] = [firstDigits ?? allocate(), allocate(), allocate()];
  const radix = new RadixSorter(rows, words, spareRows, spareWords);

  const prefetchers = keys.map(({ vector }): Prefetch[] =>
    vector && vector.length > MIN_PREFETCHED_ROWS ? vectorPrefetchers(vector, rows) : [],
  );

  function sortTied(start: number, end: number, firstKey: number, firstDepth: number): void {
    let key = firstKey;
    let depth = firstDepth;
    for (;;) {
      if (key > 0 || depth > 0 || !firstDigits) keys[key].load(depth, rows, start, end, words);
      radix.sort(start, end);
      if (words[start] !== words[end - 1]) break;
      // Looping while all are tied keeps long equal strings from deepening the stack.
      if (keys[key].continues(depth, words[start])) depth++;
      else if (++key < keys.length) depth = 0;
      else return;
    }
    // Ties are broken by reading scattered rows, which are fetched ahead for as long as ties are common.
    let fetchedTo = end - start > PREFETCH_ROWS ? start : end;
    let tiedRows = PREFETCH_ROWS;
    for (let from = start, to = start; from < end; from = to) {
      if (from >= fetchedTo) {
        fetchedTo = Math.min(end, from + PREFETCH_ROWS);
        if (tiedRows > PREFETCH_ROWS / 8)
          for (const prefetch of prefetchers.slice(key, key + 2).flat()) prefetch(from, fetchedTo);
        tiedRows = 0;
      }
      const word = words[from];
      while (to < end && words[to] === word) to++;
      if (marks && from > start) marks[from] = key < partitionKeys ? NEW_PARTITION : NEW_PEERS;
      if (to - from === 1) continue;
      tiedRows += to - from;
      const mayDiffer = keys[key].continues(depth, word) && !keys[key].areEqual?.(rows, from, to);
      if (mayDiffer) sortTied(from, to, key, depth + 1);
      else if (key + 1 < keys.length) sortTied(from, to, key + 1, 0);
    }
  }

  sortTied(0, rows.length, 0, 0);
  scratch.freeAll();
}
