// An index leads from a key to a chain of entries. Entry `n` is row `n - 1` of the build table, and 0 ends a chain.
import { powerOfTwoFor } from '../runtime/hash.ts';
import { perArrayType } from '../runtime/per-array-type.ts';
import { type Allocator, allocateZeroed, type NumberArray } from '../storage/allocator.ts';
import type { NumberVector } from '../storage/vector.ts';
import type { KeySet } from './key-set.ts';
import type { RangeIndex } from './range-index.ts';

/**
 * An exact index on one integer key, with no hashing and no comparison. `heads` is indexed by `key - min`, or with
 * `ranks` by the key's rank in the set. Nearby keys stay nearby in memory, so a clustered probe reads it in order.
 */
export type DenseIndex = Readonly<{
  kind: 'dense';
  /** Which of the join's keys it covers. */
  key: number;
  keys: KeySet;
  /** For each word of the bitmap, how many keys come before it. */
  ranks: Int32Array | null;
  /** Null if the join only asks whether a key is there. */
  heads: Int32Array | null;
  /** Null if no key repeats. */
  next: Int32Array | null;
}>;

/** `heads` is indexed by the low bits of a hash of all keys. `links` holds each entry's successor, then its hash. */
export type HashIndex = Readonly<{ kind: 'hashed'; heads: Int32Array; links: Int32Array }>;

/** A join with neither keys nor ranges visits every row. */
export type JoinIndex = DenseIndex | HashIndex | RangeIndex | Readonly<{ kind: 'loop' }>;

/** Up to this many slots a key, indexing by the key itself is worth its memory. */
const DIRECT_SLOTS_PER_KEY = 4;
const ALWAYS_DIRECT_SLOTS = 16384;

export function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

// Rows are linked last to first, so that a chain runs in row order.
const linkByKey = perArrayType(
  (values: NumberArray, nulls: Uint8Array | null, index: DenseIndex, heads: Int32Array, count: typeof countBits) => {
    const { ranks, next } = index;
    const { min, bits } = index.keys;
    for (let row = values.length - 1; row >= 0; row--) {
      if (nulls !== null && nulls[row] !== 0) continue;
      const offset = (values[row] - min) | 0;
      const slot = ranks === null ? offset : ranks[offset >>> 5] + count(bits[offset >>> 5] & ~(-1 << offset));
      if (next !== null) next[row + 1] = heads[slot];
      heads[slot] = row + 1;
    }
  },
);

export function denseIndex(key: number, vector: NumberVector, keys: KeySet, allocator: Allocator): DenseIndex {
  const span = keys.max - keys.min + 1;
  const direct = span <= Math.max(ALWAYS_DIRECT_SLOTS, DIRECT_SLOTS_PER_KEY * keys.size);
  const heads = allocateZeroed(allocator, Int32Array, direct ? span : keys.size);
  const unique = keys.size === vector.length - vector.nullCount;
  const next = unique ? null : allocator.allocate(Int32Array, vector.length + 1);
  const index: DenseIndex = { kind: 'dense', key, keys, ranks: direct ? null : ranksOf(keys, allocator), heads, next };
  linkByKey(vector.values)(vector.values, vector.nulls, index, heads, countBits);
  return index;
}

function ranksOf({ bits }: KeySet, allocator: Allocator): Int32Array {
  const ranks = allocator.allocate(Int32Array, bits.length);
  for (let word = 0, rank = 0; word < bits.length; word++) {
    ranks[word] = rank;
    if (bits[word] !== 0) rank += countBits(bits[word]);
  }
  return ranks;
}

/** `links` must already hold the entries' hashes. */
export function hashIndex(links: Int32Array, allocator: Allocator): HashIndex {
  const rows = links.length / 2 - 1;
  const heads = allocateZeroed(allocator, Int32Array, powerOfTwoFor(2 * rows));
  const mask = heads.length - 1;
  for (let entry = rows; entry > 0; entry--) {
    const slot = links[2 * entry + 1] & mask;
    links[2 * entry] = heads[slot];
    heads[slot] = entry;
  }
  return { kind: 'hashed', heads, links };
}
