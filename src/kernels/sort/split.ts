// The first pass of a large sort deals rows into buckets by their first digit. Threads share the pass a morsel at a
// time, and then sort the buckets apart, each within the cache.
import type { Digits } from './digits.ts';

/** A bucket's number fits in a byte. Writing to more places at once would also cost more than it saves. */
export const MAX_BUCKETS = 256;

const SAMPLES_PER_BUCKET = 16;
const CELL_BITS = 16;

/** Some rows' first digits, and the bucket of each. */
export type DealtRows = Readonly<{ words: Int32Array; buckets: Uint8Array }>;

/** Row numbers and their first digits, grouped by bucket. */
export type Buckets = Readonly<{ order: Int32Array; words: Int32Array }>;

/** Picks buckets of about equal size from a sample. Every thread picks the same. */
export class Splitter {
  readonly #min: number;
  readonly #max: number;
  readonly #shift: number;
  /** The sample's range is cut into equal cells, so that finding a bucket takes no search. */
  readonly #bucketOfCell: Uint8Array;

  constructor(digits: Digits, rowCount: number, bucketCount: number) {
    const sample = new Int32Array(SAMPLES_PER_BUCKET * bucketCount);
    const rows = sample.map((_, i) => Math.floor((i * rowCount) / sample.length));
    digits.load(0, rows, 0, rows.length, sample);
    sample.sort();
    this.#min = sample[0];
    this.#max = sample[sample.length - 1];
    this.#shift = Math.max(0, 32 - Math.clz32(this.#max - this.#min) - CELL_BITS);
    this.#bucketOfCell = new Uint8Array(this.#cellOf(this.#max) + 1);
    const starts = Array.from({ length: bucketCount }, (_, i) => this.#cellOf(sample[i * SAMPLES_PER_BUCKET]));
    for (const [bucket, start] of starts.entries()) this.#bucketOfCell.fill(bucket, start, starts[bucket + 1]);
  }

  /** Fills in the buckets, and counts each one's rows. */
  deal({ words, buckets }: DealtRows, counts: Int32Array): void {
    const bucketOfCell = this.#bucketOfCell;
    for (let i = 0; i < words.length; i++) {
      const bucket = bucketOfCell[this.#cellOf(words[i])];
      buckets[i] = bucket;
      counts[bucket]++;
    }
  }

  #cellOf(word: number): number {
    return (Math.min(this.#max, Math.max(this.#min, word)) - this.#min) >>> this.#shift;
  }
}

/**
 * Turns each morsel's count of each bucket into the place of its first such row, which keeps the sort stable. Returns
 * where each bucket starts, and where the last ends.
 */
export function placeBuckets(counts: Int32Array, bucketCount: number): number[] {
  const edges = [0];
  for (let bucket = 0, next = 0; bucket < bucketCount; bucket++) {
    for (let at = bucket; at < counts.length; at += bucketCount) {
      const count = counts[at];
      counts[at] = next;
      next += count;
    }
    edges.push(next);
  }
  return edges;
}

/** Moves a morsel's rows to the `places` of their buckets. */
export function scatter({ words, buckets }: DealtRows, firstRow: number, places: Int32Array, into: Buckets): void {
  const { order, words: placedWords } = into;
  for (let i = 0; i < words.length; i++) {
    const to = places[buckets[i]]++;
    order[to] = firstRow + i;
    placedWords[to] = words[i];
  }
}
