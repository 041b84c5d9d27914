// Once a table outgrows the cache, a loop that probes it waits for memory at every row. Where the place can be told
// from the source's columns, a second, small loop lists the places of the next rows, and they are fetched together.
import type { Block } from '../emit/block.ts';
import type { Code } from '../emit/code.ts';
import { CACHED_BYTES } from '../kernels/prefetch.ts';
import type { Expr } from '../plan/expr.ts';
import type { ColumnView } from './column-view.ts';
import type { Compiled } from './compile.ts';
import type { Row } from './row.ts';

/** Few enough that the processor still has their pages' addresses when the rows are run. */
export const LOOK_AHEAD_ROWS = 512;

/** Fetching for every row pays only if this share of the rows gets as far as the read. */
const MIN_REACHING_SHARE = 0.25;

/** How many rows go without fetching once their places were seen to lie together, as those of a sorted key do. */
const CLUSTERED_PAUSE_ROWS = 2 ** 16;
const CLUSTERED_PLACES = 2 ** 14;

export interface ScatteredRead {
  /** All that the place depends on. */
  readonly keys: readonly Expr[];
  /** How much memory the reads are spread over by now. */
  bytes(): number;
  emitPlace(row: Row, block: Block, prologue: Block): Code;
  /** It may overwrite the list. */
  fetch(places: Int32Array): void;
}

export function outgrowsCache(read: ScatteredRead): boolean {
  return read.bytes() > 2 * CACHED_BYTES;
}

/** Lists the places of the rows in a range. */
export type PlaceLister = Compiled<[start: number, end: number, views: readonly ColumnView[]], void>;

export class LookAhead {
  /** The generated loop adds the rows that got to the read. */
  reached = 0;
  readonly #read: ScatteredRead;
  readonly #compile: (places: Int32Array) => PlaceLister;
  #lister: PlaceLister | undefined;
  #lastBatchRows = 0;
  #pausedRows = 0;

  constructor(read: ScatteredRead, compile: (places: Int32Array) => PlaceLister) {
    this.#read = read;
    this.#compile = compile;
  }

  /** Asked before each batch. */
  paysFor(rows: number): boolean {
    const isOftenReached = this.reached > MIN_REACHING_SHARE * this.#lastBatchRows;
    this.reached = 0;
    this.#lastBatchRows = rows;
    if (this.#pausedRows > 0) this.#pausedRows -= rows;
    return isOftenReached && this.#pausedRows <= 0 && outgrowsCache(this.#read);
  }

  /** `room` must be the same array each time. */
  fetch(start: number, end: number, views: readonly ColumnView[], room: Int32Array): void {
    if (this.#pausedRows > 0) return;
    this.#lister ??= this.#compile(room);
    this.#lister.run(start, end, views);
    const places = end - start === room.length ? room : room.subarray(0, end - start);
    if (end - start === room.length && areClustered(places)) this.#pausedRows = CLUSTERED_PAUSE_ROWS;
    else this.#read.fetch(places);
  }
}

/** Place 0 is left out, as it stands for a row that reads nothing. */
function areClustered(places: Int32Array): boolean {
  let [min, max] = [2 ** 31 - 1, 0];
  for (let i = 0; i < places.length; i += 16) {
    if (places[i] > 0 && places[i] < min) min = places[i];
    if (places[i] > max) max = places[i];
  }
  return max - min < CLUSTERED_PLACES;
}
