const INSERTION_SORT_ROWS = 24;
const MAX_RADIX_BITS = 11;

/** Past the cache, writing to more places at once costs more than another pass. */
const CACHED_ROWS = 2 ** 16;
const UNCACHED_RADIX_BITS = 8;

/** A stable most-significant-digit radix sort of `rows` by `words`, moving both. */
export class RadixSorter {
  readonly #rows: Int32Array;
  readonly #words: Int32Array;
  readonly #spareRows: Int32Array;
  readonly #spareWords: Int32Array;
  /** Bucket ends, one array for each level of recursion. */
  readonly #ends: Int32Array[] = [];

  constructor(rows: Int32Array, words: Int32Array, spareRows: Int32Array, spareWords: Int32Array) {
    this.#rows = rows;
    this.#words = words;
    this.#spareRows = spareRows;
    this.#spareWords = spareWords;
  }

  sort(start: number, end: number, level = 0): void {
    if (end - start <= INSERTION_SORT_ROWS) {
      this.#insertionSort(start, end);
      return;
    }
    const words = this.#words;
    let min = words[start];
    let max = min;
    let descents = 0;
    for (let i = start + 1; i < end; i++) {
      const word = words[i];
      descents |= +(word < words[i - 1]);
      if (word < min) min = word;
      if (word > max) max = word;
    }
    if (descents === 0) return;

    const radixBits =
      end - start > CACHED_ROWS ? UNCACHED_RADIX_BITS : Math.min(MAX_RADIX_BITS, 31 - Math.clz32(end - start));
    const shift = Math.max(0, 32 - Math.clz32(max - min) - radixBits);
    const buckets = ((max - min) >>> shift) + 1;
    this.#ends[level] ??= new Int32Array(2 ** MAX_RADIX_BITS);
    const ends = this.#ends[level];
    this.#scatter(start, end, min, shift, ends, buckets);
    if (shift === 0) return;
    for (let bucket = 0, from = start; bucket < buckets; from = ends[bucket++]) {
      if (ends[bucket] - from > 1) this.sort(from, ends[bucket], level + 1);
    }
  }

  #scatter(start: number, end: number, min: number, shift: number, ends: Int32Array, buckets: number): void {
    const rows = this.#rows;
    const words = this.#words;
    const spareRows = this.#spareRows;
    const spareWords = this.#spareWords;
    for (let bucket = 0; bucket < buckets; bucket++) ends[bucket] = 0;
    for (let i = start; i < end; i++) ends[(words[i] - min) >>> shift]++;
    for (let bucket = 0, next = start; bucket < buckets; bucket++) {
      const count = ends[bucket];
      ends[bucket] = next;
      next += count;
    }
    for (let i = start; i < end; i++) {
      const to = ends[(words[i] - min) >>> shift]++;
      spareWords[to] = words[i];
      spareRows[to] = rows[i];
    }
    for (let i = start; i < end; i++) {
      words[i] = spareWords[i];
      rows[i] = spareRows[i];
    }
  }

  #insertionSort(start: number, end: number): void {
    const rows = this.#rows;
    const words = this.#words;
    for (let i = start + 1; i < end; i++) {
      const word = words[i];
      const row = rows[i];
      let to = i;
      for (; to > start && words[to - 1] > word; to--) {
        words[to] = words[to - 1];
        rows[to] = rows[to - 1];
      }
      words[to] = word;
      rows[to] = row;
    }
  }
}
