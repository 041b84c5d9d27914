import { doubleWords, finishHash, HASH_SEED, hashBytes, mixWord, splitDouble } from '../runtime/hash.ts';
import type { Vector } from './vector.ts';

const SAMPLE_ROWS = 16384;
const SKETCH_BITS = 11;

/** Estimates how many distinct values a column has, or gives undefined for a nested one. */
export function estimateDistinct(vectors: readonly Vector[]): number | undefined {
  if (vectors.some(({ encoding }) => encoding === 'list' || encoding === 'struct')) return undefined;
  const rows = vectors.reduce((count, vector) => count + vector.length - vector.nullCount, 0);
  const { seen, once, twice } = sample(vectors, rows);
  if (rows <= SAMPLE_ROWS) return seen;
  // A sample misjudges keys that come in runs. Those are numbers, for which a full pass is cheap.
  const mostlyUnseen = once > seen / 2;
  const counted = mostlyUnseen && vectors.every(({ encoding }) => encoding === 'numbers');
  const chao = seen + (once * (once - 1)) / (2 * (twice + 1));
  return Math.min(rows, Math.round(counted ? hyperLogLog(vectors) : chao));
}

function sample(vectors: readonly Vector[], rows: number): { seen: number; once: number; twice: number } {
  const hashes: number[] = [];
  const meanStep = Math.max(1, Math.floor(rows / SAMPLE_ROWS));
  let row = 0;
  for (const vector of vectors) {
    // Uneven steps keep the sample from falling in step with a pattern in the data.
    for (; row < vector.length; row += 1 + ((finishHash(mixWord(0, hashes.length + row)) >>> 1) % (2 * meanStep - 1))) {
      if (!vector.nulls?.[row]) hashes.push(hashAt(vector, row));
    }
    row -= vector.length;
  }
  const sorted = Int32Array.from(hashes).sort();
  const counts = { seen: 0, once: 0, twice: 0 };
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (sorted[end] === sorted[start]) end++;
    counts.seen++;
    if (end - start === 1) counts.once++;
    if (end - start === 2) counts.twice++;
  }
  return counts;
}

function hashNumber(value: number): number {
  splitDouble(value);
  return finishHash(mixWord(mixWord(HASH_SEED, doubleWords[1]), doubleWords[0]));
}

function hashAt(vector: Vector, row: number): number {
  switch (vector.encoding) {
    case 'numbers':
      return hashNumber(vector.values[row]);
    case 'wide':
      return hashNumber(Number(BigInt.asIntN(53, vector.values[row * vector.limbs])));
    case 'bytes':
      return hashBytes(vector.bytes, vector.offsets[row], vector.offsets[row + 1]);
    case 'dictionary': {
      const { bytes, offsets } = vector.dictionary;
      return hashBytes(bytes, offsets[vector.codes[row]], offsets[vector.codes[row] + 1]);
    }
    default:
      return 0;
  }
}

function hyperLogLog(vectors: readonly Vector[]): number {
  const ranks = new Uint8Array(2 ** SKETCH_BITS);
  for (const vector of vectors) {
    if (vector.encoding !== 'numbers') continue;
    const { values, nulls } = vector;
    for (let row = 0; row < values.length; row++) {
      if (nulls !== null && nulls[row] !== 0) continue;
      const hash = hashNumber(values[row]);
      const bucket = hash >>> (32 - SKETCH_BITS);
      const rank = Math.clz32(hash << SKETCH_BITS) + 1;
      if (rank > ranks[bucket]) ranks[bucket] = rank;
    }
  }
  return (0.7213 * ranks.length ** 2) / ranks.reduce((sum, rank) => sum + 2 ** -rank, 0);
}
