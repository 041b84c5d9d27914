import { randomUUID } from 'node:crypto';
import { spillFailed } from '../errors/conditions/execution.ts';
import { MemoryTable } from '../executor/memory-table.ts';
import type { Pool } from '../executor/pool/pool.ts';
import type { Work } from '../executor/work.ts';
import type { SparkRead } from '../sources/location.ts';
import type { Field } from '../types/data-type.ts';
import { type Evictable, Evictor } from './eviction.ts';
import { SpilledTable } from './spilled-table.ts';
import { unlessCanceled } from './waiting.ts';

/** A file of the data folder, by its path from there. */
export type StoredFile = Readonly<{ path: string; bytes: number; sha256: string }>;

/** Where a segment's rows are on disk: in Parquet files, or as JSON values in the log. */
export type StoredRows = Readonly<{ files: readonly StoredFile[] } | { values: readonly (readonly unknown[])[] }>;

/** The part of the data folder that segments use. */
export interface SegmentStore {
  load(stored: StoredRows, fields: readonly Field[]): Promise<MemoryTable>;
  discard(stored: StoredRows): void;
}

/** A smaller segment is not worth a temporary file. */
const MIN_EVICTED_BYTES = 2 ** 18;

/** Rows that were written together. They never change, and their memory and files go with their last holder. */
export class Segment implements Evictable {
  readonly id: string;
  readonly rows: number;
  /** The files that a table of the command line was read from. */
  loadedFrom: SparkRead | undefined;
  #data: MemoryTable | undefined;
  #loading: Promise<void> | undefined;
  #disk: Readonly<{ store: SegmentStore; stored: StoredRows }> | undefined;
  #spilled: SpilledTable | undefined;
  /** Set once the rows are in memory, if there are enough of them to evict. */
  #evictor: Evictor | undefined;
  #holders = 1;
  #readers = 0;

  constructor(rows: number, id: string = randomUUID()) {
    this.id = id;
    this.rows = rows;
  }

  /** Takes over the hold on `data`. The segment lasts until `work` closes, unless something else retains it. */
  static of(data: MemoryTable, work: Work): Segment {
    const segment = new Segment(data.statistics.rows);
    segment.#keep(data, work.pool);
    segment.#readBy(work);
    return work.hold(segment);
  }

  get stored(): StoredRows | undefined {
    return this.#disk?.stored;
  }

  get isIdle(): boolean {
    return this.#readers === 0 && this.#holders > 0 && this.#data !== undefined;
  }

  storedIn(store: SegmentStore, stored: StoredRows): this {
    this.#disk = { store, stored };
    return this;
  }

  /** Reads the rows from disk if need be. They stay in memory while `work` is open and the segment is held. */
  async data(fields: readonly Field[], work: Work): Promise<MemoryTable> {
    this.#readBy(work);
    if (!this.#data) {
      this.#loading ??= this.#load(fields, work.pool);
      await this.#loading;
    }
    if (this.#data && this.#holders > 0) this.#evictor?.touch(this);
    return this.#data ?? MemoryTable.empty(fields);
  }

  /** Rows that the data folder does not have go to a temporary file first. */
  async evict(): Promise<boolean> {
    const data = this.#data as MemoryTable;
    this.retain();
    try {
      if (!this.#disk) this.#spilled ??= await SpilledTable.of(data);
      if (!this.isIdle) return false;
      this.#data = undefined;
      this.#evictor?.forget(this);
      data.release();
      return true;
    } catch (thrown) {
      if (spillFailed.matches(thrown)) return false;
      throw thrown;
    } finally {
      this.release();
    }
  }

  retain(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders > 0) return;
    this.#evictor?.forget(this);
    this.#data?.release();
    this.#spilled?.release();
    this.#disk?.store.discard(this.#disk.stored);
  }

  #readBy(work: Work): void {
    this.#readers++;
    work.hold({ release: () => this.#readers-- });
  }

  #keep(data: MemoryTable, pool: Pool): void {
    this.#data = data;
    if (data.bytes >= MIN_EVICTED_BYTES) this.#evictor = Evictor.of(pool);
    this.#evictor?.touch(this);
  }

  async #load(fields: readonly Field[], pool: Pool): Promise<void> {
    const read = async (): Promise<MemoryTable | undefined> =>
      this.#spilled?.load(pool.arena) ?? this.#disk?.store.load(this.#disk.stored, fields);
    this.retain();
    try {
      const data = await Evictor.of(pool).withRoom(read);
      if (data) this.#keep(data, pool);
    } finally {
      this.#loading = undefined;
      this.release();
    }
  }
}

/** The segments of a table that has just these rows. */
export function unlessEmpty(segment: Segment): Segment[] {
  return segment.rows > 0 ? [segment] : [];
}

export function rowsIn(segments: readonly Segment[]): number {
  return segments.reduce((rows, segment) => rows + segment.rows, 0);
}

/** The rows of all the segments as one table, which `work` holds. */
export async function tableOf(
  segments: readonly Segment[],
  fields: readonly Field[],
  work: Work,
): Promise<MemoryTable> {
  const parts = await unlessCanceled(Promise.all(segments.map((segment) => segment.data(fields, work))), work);
  return work.hold(parts.length === 1 ? parts[0].retain() : MemoryTable.concat(fields, parts));
}
