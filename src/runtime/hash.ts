// The engine's own hashes, for its tables. They are not Spark's `hash` function, and are never stored.

import { WordView } from './byte-words.ts';

export const HASH_SEED = 0x2545f491;

/** Folds one 32-bit word into a hash. The high bits are the best mixed. */
export function mixWord(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Spreads a hash, so that any of its bits can be used. */
export function finishHash(hash: number): number {
  const product = Math.imul(hash, 0x85ebca6b);
  return product ^ (product >>> 13);
}

/** Two words a step, in chains that do not wait for each other. The last step overlaps, as in `byte-words.ts`. */
export function mixBytes(hash: number, bytes: DataView, start: number, end: number): number {
  const length = (end - start) | 0;
  let even = hash | 0;
  let odd = Math.imul(length, 0x85ebca6b);
  if (length < 4) {
    for (let at = start; at < end; at++) odd = (odd << 8) | bytes.getUint8(at);
    return mixWord(even, odd);
  }
  const last = Math.max(start | 0, (end - 8) | 0);
  for (let at = start | 0; at < last; at = (at + 8) | 0) {
    even = mixWord(even, bytes.getInt32(at, true));
    odd = mixWord(odd, bytes.getInt32((at + 4) | 0, true));
  }
  return mixWord(mixWord(mixWord(even, odd), bytes.getInt32(last, true)), bytes.getInt32((end - 4) | 0, true));
}

const hashed = new WordView();

export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  return finishHash(mixBytes(HASH_SEED, hashed.of(bytes), start, end));
}

/** The least power of two that is at least `count`. */
export function powerOfTwoFor(count: number): number {
  return count <= 1 ? 1 : 2 ** Math.ceil(Math.log2(count));
}

const double = new Float64Array(1);

/** The low and high word of the double that `splitDouble` was last given. */
export const doubleWords = new Int32Array(double.buffer);

/** Fills `doubleWords`, with one bit pattern for both zeros and one for every NaN. */
export function splitDouble(value: number): void {
  double[0] = value + 0;
  if (Number.isNaN(value)) {
    doubleWords[0] = 0;
    doubleWords[1] = 0x7ff80000;
  }
}

export function joinDouble(low: number, high: number): number {
  doubleWords[0] = low;
  doubleWords[1] = high;
  return double[0];
}
