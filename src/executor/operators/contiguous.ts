import { wholeColumn } from '../../kernels/concat.ts';
import { type Chunk, countRows } from '../../storage/vector.ts';
import type { DataType } from '../../types/data-type.ts';
import { defineTask } from '../pool/task.ts';
import type { Work } from '../work.ts';

export type ChunkedTable = Readonly<{ chunks: readonly Chunk[]; types: readonly DataType[] }>;

const concatTask = defineTask(import.meta.url, 'concat', ({ chunks, types }: ChunkedTable, { allocator }) => ({
  run: (position: number) => wholeColumn(chunks, position, types[position], allocator),
}));

/** The table as one chunk, so that a row number alone finds a row. */
export async function makeContiguous(table: ChunkedTable, work: Work): Promise<Chunk> {
  if (table.chunks.length === 1) return table.chunks[0];
  return { length: countRows(table.chunks), columns: (await work.run(concatTask, table, table.types.length)).morsels };
}
