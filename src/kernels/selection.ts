import type { NumberArray } from '../storage/allocator.ts';
import type { Bounds } from '../types/datum.ts';
import { perArrayType } from './per-array-type.ts';

/** Keeps the rows whose value is within the bounds and, if there are `bits`, has bit `value - min` set. */
export type ColumnFilter = Bounds &
  Readonly<{
    position: number;
    bits: Int32Array | null;
    /** A later step repeats the test, so this one can be skipped where it removes little. */
    optional: boolean;
  }>;

// The loops below have no branch that depends on the data: a filter that keeps half its rows would mispredict it.
// Each writes every row to `kept`, and moves on only past those that pass.

const rangeOfAll = perArrayType(
  (values: NumberArray, start: number, end: number, min: number, max: number, kept: Int32Array): number => {
    let count = 0;
    for (let row = start; row < end; row++) {
      const value = values[row];
      kept[count] = row;
      count += +(value >= min) & +(value <= max);
    }
    return count;
  },
);

const rangeOfKept = perArrayType(
  (values: NumberArray, length: number, min: number, max: number, kept: Int32Array): number => {
    let count = 0;
    for (let i = 0; i < length; i++) {
      const row = kept[i];
      const value = values[row];
      kept[count] = row;
      count += +(value >= min) & +(value <= max);
    }
    return count;
  },
);

const bitsOfAll = perArrayType(
  (values: NumberArray, start: number, end: number, min: number, max: number, bits: Int32Array, kept: Int32Array) => {
    let count = 0;
    for (let row = start; row < end; row++) {
      const value = values[row];
      const inRange = +(value >= min) & +(value <= max);
      const offset = (value - min) & (0 - inRange);
      kept[count] = row;
      count += (bits[offset >>> 5] >>> offset) & inRange;
    }
    return count;
  },
);

const bitsOfKept = perArrayType(
  (values: NumberArray, length: number, min: number, max: number, bits: Int32Array, kept: Int32Array): number => {
    let count = 0;
    for (let i = 0; i < length; i++) {
      const row = kept[i];
      const value = values[row];
      const inRange = +(value >= min) & +(value <= max);
      const offset = (value - min) & (0 - inRange);
      kept[count] = row;
      count += (bits[offset >>> 5] >>> offset) & inRange;
    }
    return count;
  },
);

/** An optional filter that keeps more than this share costs more than it saves. */
const USELESS_SHARE = 0.8;

/** How often such a filter gets another try, since data changes along a table. */
const RETRY_BATCHES = 16;

/** A filter applied to one chunk's array, and the share of rows that it last kept. */
export type ActiveFilter = { readonly filter: ColumnFilter; readonly values: NumberArray; share: number };

/** Picks a batch's rows a column at a time, with the filter that has been removing the most first. */
export class RowSelector {
  readonly kept: Int32Array;
  #active: ActiveFilter[] = [];
  #batches = 0;
  readonly #shares = new WeakMap<ColumnFilter, number>();

  /** `kept` must have room for a batch. */
  constructor(kept: Int32Array) {
    this.kept = kept;
  }

  /** Starts on a chunk. */
  use(filters: readonly Omit<ActiveFilter, 'share'>[]): void {
    for (const { filter, share } of this.#active) this.#shares.set(filter, share);
    this.#active = filters.map(({ filter, values }) => ({ filter, values, share: this.#shares.get(filter) ?? 0.5 }));
    this.#active.sort((a, b) => a.share - b.share);
  }

  /** Puts the rows that pass in `kept`, and returns their count. */
  select(start: number, end: number): number {
    const { kept } = this;
    let count = -1;
    this.#batches++;
    for (const active of this.#active) {
      const { filter, values } = active;
      const { min, max, bits } = filter;
      if (filter.optional && active.share > USELESS_SHARE && this.#batches % RETRY_BATCHES !== 0) continue;
      const before = count < 0 ? end - start : count;
      if (count < 0) {
        count = bits
          ? bitsOfAll(values)(values, start, end, min, max, bits, kept)
          : rangeOfAll(values)(values, start, end, min, max, kept);
      } else {
        count = bits
          ? bitsOfKept(values)(values, count, min, max, bits, kept)
          : rangeOfKept(values)(values, count, min, max, kept);
      }
      active.share = count / before;
      if (count === 0) return 0;
    }
    if (count >= 0) return count;
    for (let row = start; row < end; row++) kept[row - start] = row;
    return end - start;
  }
}
