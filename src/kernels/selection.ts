import { type Kernels, kernelsFor } from '../runtime/wasm/kernels.ts';
import { type Allocator, arrayNameOf, arrayTypeOf, type NumberArray } from '../storage/allocator.ts';
import type { Arena } from '../storage/arena.ts';
import type { DictionaryVector, NumberVector, Vector } from '../storage/vector.ts';
import type { Bounds } from '../types/datum.ts';
import { type Prefetch, vectorPrefetchers } from './prefetch.ts';

/** The rows that are selected, and then run through generated code, at a time. */
export const BATCH_ROWS = 4096;

/** Keeps the rows whose number or dictionary code is within the bounds and, given `bits`, has bit `value - min` set. */
export type ColumnFilter = Bounds &
  Readonly<{
    position: number;
    /** As long as `bitmapWords` says, and clear past `max`. */
    bits: Int32Array | null;
    /** A later step repeats the test, so this one may pass more rows, and is skipped where it removes few. */
    optional: boolean;
  }>;

/** An optional filter that keeps more than this share costs more than it saves. */
const USELESS_SHARE = 0.85;

/** How often such a filter gets another try, since data changes along a table. */
const RETRY_BATCHES = 16;

/** With fewer rows than this kept, the processor no longer sees that the other columns are read in order. */
const SCATTERED_SHARE = 0.15;

/** The workspace in 4-byte words: selected rows, the mask, a batch of values from elsewhere, then bitmaps likewise. */
const MASK_AT = BATCH_ROWS + 4;
const STAGING_AT = MASK_AT + BATCH_ROWS / 32 + 4;
const BITMAPS_AT = STAGING_AT + 2 * BATCH_ROWS;

/** A filter, and the share of rows that it last kept. */
type Tracked = { readonly filter: ColumnFilter; readonly bits: number; share: number };

/** Narrows the mask for the batch that starts at a row, and returns how many rows are left. */
type Test = (start: number, end: number, maskEnd: number) => number;

/** Picks a batch's rows a column at a time with SIMD: first by ranges, then by bitmaps, the most selective first. */
export class RowSelector {
  readonly kept: Int32Array;
  readonly #arena: Arena;
  readonly #workspace: Int32Array;
  readonly #slab: WebAssembly.Memory;
  readonly #kernels: Kernels;
  readonly #mask: number;
  readonly #tracked: Tracked[];
  #ranges: Test[] = [];
  #bitmaps: (readonly [Tracked, Test])[] = [];
  #columns: readonly Vector[] = [];
  #prefetchers: Prefetch[] | undefined;
  #batches = 0;

  constructor(filters: readonly ColumnFilter[], arena: Arena, allocator: Allocator) {
    const bitmaps = filters.flatMap(({ bits }) => (bits ? [bits] : []));
    let workspace = allocator.allocate(Int32Array, BITMAPS_AT);
    const inPlace = bitmaps.every((bits) => arena.slabOf(bits) === arena.slabOf(workspace));
    if (!inPlace)
      workspace = allocator.allocate(
        Int32Array,
        bitmaps.reduce((words, { length }) => words + length, BITMAPS_AT),
      );
    let free = BITMAPS_AT;
    const addressOf = (bits: Int32Array): number => {
      if (inPlace) return bits.byteOffset;
      workspace.set(bits, free);
      free += bits.length;
      return workspace.byteOffset + 4 * (free - bits.length);
    };
    this.#tracked = filters.map((filter) => ({ filter, bits: filter.bits ? addressOf(filter.bits) : 0, share: 0.5 }));
    this.#arena = arena;
    this.#workspace = workspace;
    this.#slab = arena.slabOf(workspace) as WebAssembly.Memory;
    this.#kernels = kernelsFor(this.#slab);
    this.#mask = workspace.byteOffset + 4 * MASK_AT;
    this.kept = workspace.subarray(0, BATCH_ROWS);
  }

  /** Starts on a chunk, leaving out the tests that its statistics decide. Returns false if no row can pass. */
  use(columns: readonly Vector[]): boolean {
    [this.#ranges, this.#bitmaps, this.#columns, this.#prefetchers] = [[], [], columns, undefined];
    for (const tracked of this.#tracked.sort((a, b) => a.share - b.share)) {
      const { filter } = tracked;
      const vector = columns[filter.position] as NumberVector | DictionaryVector;
      if (!mayHold(vector, filter)) return false;
      const values = vector.encoding === 'numbers' ? vector.values : vector.codes;
      if (vector.nulls && !filter.optional) this.#ranges.push(this.#rangeTest(vector.nulls, 0, 0));
      if (filter.bits) {
        this.#bitmaps.push([tracked, this.#bitmapTest(values, tracked)]);
      } else if (vector.encoding === 'numbers' && (vector.min < filter.min || vector.max > filter.max)) {
        this.#ranges.push(this.#rangeTest(values, Math.max(filter.min, vector.min), Math.min(filter.max, vector.max)));
      }
    }
    return true;
  }

  /** Puts the rows that pass in `kept`, and returns their count. */
  select(start: number, end: number): number {
    const maskEnd = this.#mask + 4 * Math.ceil((end - start) / 32);
    const retrying = this.#batches++ % RETRY_BATCHES === 0;
    let count = end - start;
    this.#kernels.fillMask(this.#mask, count);
    for (const test of this.#ranges) if (count > 0) count = test(start, end, maskEnd);
    for (const [tracked, test] of this.#bitmaps) {
      if (count === 0 || (tracked.filter.optional && tracked.share > USELESS_SHARE && !retrying)) continue;
      const left = test(start, end, maskEnd);
      tracked.share = left / count;
      count = left;
    }
    if (count > 0) this.#kernels.listRows(this.#mask, maskEnd, start, this.kept.byteOffset);
    if (count > 0 && count < SCATTERED_SHARE * (end - start)) this.#prefetch(count);
    return count;
  }

  #prefetch(count: number): void {
    this.#prefetchers ??= this.#columns
      .filter((_, position) => !this.#tracked.some(({ filter }) => filter.position === position))
      .flatMap((vector) => vectorPrefetchers(vector, this.kept));
    for (const prefetch of this.#prefetchers) prefetch(0, count);
  }

  #rangeTest(values: NumberArray, min: number, max: number): Test {
    const [kernel, addressOf] = [this.#kernels[`range${arrayNameOf(values)}`], this.#addressing(values)];
    return (start, end, maskEnd) => kernel(addressOf(start, end), this.#mask, maskEnd, min, max);
  }

  #bitmapTest(values: NumberArray, { filter: { min, max }, bits }: Tracked): Test {
    const [kernel, addressOf] = [this.#kernels[`bitmap${arrayNameOf(values)}`], this.#addressing(values)];
    return (start, end, maskEnd) => kernel(addressOf(start, end), this.#mask, maskEnd, min, max - min + 1, bits);
  }

  /** A kernel sees one slab, so a batch of values from anywhere else is copied there. */
  #addressing(values: NumberArray): (start: number, end: number) => number {
    const { byteOffset, BYTES_PER_ELEMENT } = values;
    if (this.#arena.slabOf(values) === this.#slab) return (start) => byteOffset + start * BYTES_PER_ELEMENT;
    const address = this.#workspace.byteOffset + 4 * STAGING_AT;
    const staging = new (arrayTypeOf(arrayNameOf(values)))(this.#workspace.buffer, address, BATCH_ROWS);
    return (start, end) => {
      staging.set(values.subarray(start, end));
      return address;
    };
  }
}

/** Whether some row may be within the range, going by the vector's statistics. */
export function mayHold(vector: Vector, range: Bounds): boolean {
  if (vector.nullCount === vector.length) return false;
  return !('min' in vector) || (vector.min <= range.max && vector.max >= range.min);
}

/** How many words a filter's `bits` need for these bounds. The kernels read 16 bytes at a time. */
export function bitmapWords({ min, max }: Bounds): number {
  return Math.floor((max - min + 1) / 32) + 5;
}
