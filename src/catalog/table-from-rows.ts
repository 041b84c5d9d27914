import { MemoryTable } from '../executor/memory-table.ts';
import type { Work } from '../executor/work.ts';
import { chunkFromRows } from '../storage/builders.ts';
import { CHUNK_ROWS, type Chunk } from '../storage/vector.ts';
import type { Field } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';

export type Rows = readonly (readonly Datum[])[];

/** A table, with one holder, of rows that the main thread was given. */
export async function tableFromRows(
  fields: readonly Field[],
  batches: Iterable<Rows> | AsyncIterable<Rows>,
  work: Work,
): Promise<MemoryTable> {
  const types = fields.map(({ type }) => type);
  const region = work.newRegion();
  const chunks: Chunk[] = [];
  let pending: (readonly Datum[])[] = [];
  const flush = (): void => {
    if (pending.length > 0) chunks.push(chunkFromRows(types, pending, region.allocator));
    pending = [];
  };
  for await (const rows of batches) {
    work.throwIfCanceled();
    for (const row of rows) if (pending.push(row) === CHUNK_ROWS) flush();
  }
  flush();
  return MemoryTable.seal(fields, chunks, region, work);
}
