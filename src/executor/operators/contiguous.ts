import { concatVectors } from '../../kernels/concat.ts';
import type { Allocator } from '../../storage/allocator.ts';
import { type Chunk, countRows, type Vector } from '../../storage/vector.ts';
import type { DataType } from '../../types/data-type.ts';
import { defineTask } from '../pool/task.ts';
import type { Work } from '../work.ts';

export type ChunkedTable = Readonly<{ chunks: readonly Chunk[]; types: readonly DataType[] }>;

/** One column as a single vector. That of a table of one chunk is not copied. */
export function wholeColumn({ chunks, types }: ChunkedTable, position: number, allocator: Allocator): Vector {
  const vectors = chunks.map(({ columns }) => columns[position]);
  return vectors.length === 1 ? vectors[0] : concatVectors(vectors, types[position], allocator);
}

const concatTask = defineTask(import.meta.url, 'concat', (table: ChunkedTable, { allocator }) => ({
  run: (position: number) => wholeColumn(table, position, allocator),
}));

/** The table as one chunk, so that a row number alone finds a row. */
export async function makeContiguous(table: ChunkedTable, work: Work): Promise<Chunk> {
  if (table.chunks.length === 1) return table.chunks[0];
  return { length: countRows(table.chunks), columns: (await work.run(concatTask, table, table.types.length)).morsels };
}
