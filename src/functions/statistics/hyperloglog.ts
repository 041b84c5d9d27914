// HyperLogLog with Spark's registers. A value becomes an entry: a register's index, then six bits for its rank.
//
// A sketch is a slice of bytes. A full one has a byte for each register. Most groups are small, so a sketch starts as a
// short hash table of entries, and grows until a full one would be no longer.
import type { Word } from '../../runtime/digests/xxhash64.ts';

export const [LEAST_BITS, MOST_BITS] = [4, 24];

const RANK_BITS = 6;
const RANK_MASK = (1 << RANK_BITS) - 1;
export const ENTRY_BOUNDS = { min: 1, max: 2 ** (MOST_BITS + RANK_BITS) - 1 };

const ENTRY_BYTES = 4;
const FIRST_LENGTH = 16;
const GROWTH = 8;
/** A table counts as full when an entry finds no place among this many. */
const MAX_PROBES = 8;

/** Up to which count, by index bits from 4, linear counting does better (Heule, Nunkesser and Hall, 2013). */
const LINEAR_LIMITS = [10, 20, 40, 80, 220, 400, 900, 1800, 3100, 6500, 11500, 20000, 50000, 120000, 350000];
const RANK_WEIGHTS = Float64Array.from({ length: RANK_MASK + 1 }, (_, rank) => 2 ** -rank);

/** The first `bits` bits of a hash are the index, and the rank is the place of the first 1 after them. */
export function entryOfHash({ low, high }: Word, bits: number): number {
  const rest = high << bits;
  const rank = 1 + (rest === 0 ? 32 - bits + Math.clz32(low) : Math.clz32(rest));
  return ((high >>> (32 - bits)) << RANK_BITS) | rank;
}

/** Works on the sketches that have 2^bits registers. An empty slice is an empty sketch. */
export class HyperLogLog {
  readonly #bits: number;
  readonly #size: number;
  /** A reusable sketch of each length. */
  readonly #spares = new Map<number, Buffer>();

  constructor(bits: number) {
    this.#bits = bits;
    this.#size = 1 << bits;
  }

  /** Adds an entry in place. False if the sketch has no room for it. */
  add(bytes: Buffer, start: number, end: number, entry: number): boolean {
    if (end - start !== this.#size) return addToTable(bytes, start, end, entry);
    const at = start + (entry >> RANK_BITS);
    if (bytes[at] < (entry & RANK_MASK)) bytes[at] = entry & RANK_MASK;
    return true;
  }

  /** A longer copy of the sketch that also has `entry`. It holds until the next call. */
  grown(bytes: Buffer, start: number, end: number, entry: number): Buffer {
    const entries = this.entries(bytes, start, end);
    entries.push(entry);
    for (let length = Math.max(FIRST_LENGTH, GROWTH * (end - start)); ; length *= GROWTH) {
      const sketch = this.#emptySpare(Math.min(length, this.#size));
      if (entries.every((each) => this.add(sketch, 0, sketch.length, each))) return sketch;
    }
  }

  /** One for each register that is not empty. */
  entries(bytes: Buffer, start: number, end: number): number[] {
    const entries: number[] = [];
    if (end - start === this.#size) {
      for (let at = start; at < end; at++) if (bytes[at] !== 0) entries.push(((at - start) << RANK_BITS) | bytes[at]);
    } else {
      for (let at = start; at < end; at += ENTRY_BYTES) if (bytes[at] !== 0) entries.push(bytes.readInt32LE(at));
    }
    return entries;
  }

  estimate(bytes: Buffer, start: number, end: number): number {
    const size = this.#size;
    const entries = this.entries(bytes, start, end);
    const empty = size - entries.length;
    let sum = 0;
    for (const entry of entries) sum += RANK_WEIGHTS[entry & RANK_MASK];
    const linear = size * Math.log(size / empty);
    const scale = ([0.673, 0.697, 0.709][this.#bits - LEAST_BITS] ?? 0.7213 / (1 + 1.079 / size)) * size * size;
    const raw = scale / (sum + empty);
    const isSparse = linear <= (LINEAR_LIMITS[this.#bits - LEAST_BITS] ?? 0) || raw <= 2.5 * size;
    if (empty > 0 && isSparse) return Math.round(linear);
    const corrected = raw >= 5 * size ? raw : scale / (sum + size * emptyWeight(empty / size));
    return Math.min(Math.round(corrected), Number.MAX_SAFE_INTEGER);
  }

  #emptySpare(length: number): Buffer {
    const spare = this.#spares.get(length)?.fill(0) ?? Buffer.alloc(length);
    this.#spares.set(length, spare);
    return spare;
  }
}

function addToTable(bytes: Buffer, start: number, end: number, entry: number): boolean {
  if (start === end) return false;
  const index = entry >> RANK_BITS;
  for (let probe = 0; probe < MAX_PROBES; probe++) {
    const at = start + (((index + probe) * ENTRY_BYTES) & (end - start - 1));
    const held = bytes.readInt32LE(at);
    if (held !== 0 && held >> RANK_BITS !== index) continue;
    if (entry > held) bytes.writeInt32LE(entry, at);
    return true;
  }
  return false;
}

/** Ertl's correction for registers that are still empty. Spark uses tables of measured bias for this range. */
function emptyWeight(share: number): number {
  let weight = share;
  for (let power = share * share, factor = 1; power > 1e-20; power *= power, factor *= 2) weight += power * factor;
  return weight;
}
