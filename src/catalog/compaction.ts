import { MemoryTable } from '../executor/memory-table.ts';
import { defineTask } from '../executor/pool/task.ts';
import type { Work } from '../executor/work.ts';
import { chunkFromRows } from '../storage/builders.ts';
import { rowsOfChunk } from '../storage/readers.ts';
import { CHUNK_ROWS, type Chunk } from '../storage/vector.ts';
import type { DataType, Field } from '../types/data-type.ts';
import { Segment, tableOf } from './segment.ts';

/** So many small segments at the end of a table start a compaction. */
const TRIGGER = 16;
const SMALL_ROWS = CHUNK_ROWS / 4;

type Group = Readonly<{ types: readonly DataType[]; chunks: readonly Chunk[] }>;

const joinTask = defineTask<Group, Chunk>(import.meta.url, 'join', ({ types, chunks }, { allocator }) => ({
  run: () =>
    chunkFromRows(
      types,
      chunks.flatMap((chunk) => rowsOfChunk(chunk, types)),
      allocator,
    ),
}));

/**
 * The last segments, if they are due to become one. An older one joins only when the newer ones outweigh it, so a
 * row is copied a logarithmic number of times.
 */
export function dueForCompaction(segments: readonly Segment[]): readonly Segment[] {
  const small = segments.slice(segments.findLastIndex(({ rows }) => rows >= SMALL_ROWS) + 1);
  if (small.length < TRIGGER) return [];
  let [count, rows] = [0, 0];
  for (const segment of small.toReversed()) {
    if (count >= TRIGGER / 2 && (segment.rows > rows || rows >= CHUNK_ROWS)) break;
    count++;
    rows += segment.rows;
  }
  return small.slice(-count);
}

/** One segment with the rows of all, which `work` holds. */
export async function compact(segments: readonly Segment[], fields: readonly Field[], work: Work): Promise<Segment> {
  const { chunks } = await tableOf(segments, fields, work);
  const region = work.newRegion();
  const { morsels } = await work.run(joinTask, { types: fields.map(({ type }) => type), chunks }, 1, { region });
  return Segment.of(await MemoryTable.seal(fields, morsels, region, work), work);
}
