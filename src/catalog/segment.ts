import { randomUUID } from 'node:crypto';
import { MemoryTable } from '../executor/memory-table.ts';
import type { Work } from '../executor/work.ts';
import type { Field } from '../types/data-type.ts';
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

/** Rows that were written together. They never change, and their memory and files go with their last holder. */
export class Segment {
  readonly id: string;
  readonly rows: number;
  #data: MemoryTable | undefined;
  #loading: Promise<void> | undefined;
  #disk: Readonly<{ store: SegmentStore; stored: StoredRows }> | undefined;
  #holders = 1;

  constructor(rows: number, id: string = randomUUID()) {
    this.id = id;
    this.rows = rows;
  }

  /** Takes over the hold on `data`. The segment lasts until `work` closes, unless something else retains it. */
  static of(data: MemoryTable, work: Work): Segment {
    const segment = new Segment(data.statistics.rows);
    segment.#data = data;
    return work.hold(segment);
  }

  get stored(): StoredRows | undefined {
    return this.#disk?.stored;
  }

  storedIn(store: SegmentStore, stored: StoredRows): this {
    this.#disk = { store, stored };
    return this;
  }

  /** Reads the rows from disk on first use. The caller must hold the segment for as long as it uses them. */
  async data(fields: readonly Field[]): Promise<MemoryTable> {
    if (!this.#data) {
      this.#loading ??= this.#load(fields);
      await this.#loading;
    }
    return this.#data ?? MemoryTable.empty(fields);
  }

  async #load(fields: readonly Field[]): Promise<void> {
    this.retain();
    try {
      this.#data = await this.#disk?.store.load(this.#disk.stored, fields);
    } finally {
      this.#loading = undefined;
      this.release();
    }
  }

  retain(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders > 0) return;
    this.#data?.release();
    this.#disk?.store.discard(this.#disk.stored);
  }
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
  const parts = await unlessCanceled(Promise.all(segments.map((segment) => segment.data(fields))), work);
  return work.hold(parts.length === 1 ? parts[0].retain() : MemoryTable.concat(fields, parts));
}
