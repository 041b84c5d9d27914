import { gatherVector } from '../../kernels/gather.ts';
import { type ColumnOrder, keyDigits } from '../../kernels/sort/sort-chunks.ts';
import { NEW_PARTITION, sortRows } from '../../kernels/sort/sorter.ts';
import { fillPart } from '../../kernels/sort/split.ts';
import type { SortKey } from '../../plan/expr.ts';
import { asBuffer } from '../../runtime/utf8.ts';
import { type Allocator, ScratchAllocator } from '../../storage/allocator.ts';
import type { Chunk } from '../../storage/vector.ts';
import type { DataType } from '../../types/data-type.ts';
import type { ColumnList } from '../pipeline/pipeline.ts';
import type { FlowRunner } from '../pipeline/runner.ts';
import { morselRowsFor } from '../pipeline/scan.ts';
import { defineTask } from '../pool/task.ts';
import { type ChunkedTable, makeContiguous } from './contiguous.ts';

const MIN_ROWS_PER_THREAD = 16384;

/** A table in one chunk, its row numbers in sorted order, and how each of those differs from the one before. */
export type SortedTable = Readonly<{ table: Chunk; order: Int32Array; marks: Uint8Array }>;

type SortJob = SortedTable &
  Readonly<{ types: readonly DataType[]; keys: readonly ColumnOrder[]; partitionKeys: number; parts: number }>;

const sortTask = defineTask(import.meta.url, 'sort', (job: SortJob, { allocator }) => {
  const { table, order, marks, partitionKeys, parts } = job;
  const scratch = new ScratchAllocator(allocator);
  const digits = keyDigits(table, job.types, job.keys, scratch);
  return {
    run(part: number): void {
      if (parts === 1) for (let row = 0; row < order.length; row++) order[row] = row;
      const [start, end] = parts === 1 ? [0, order.length] : fillPart(digits[0], order, part, parts);
      sortRows(digits, order.subarray(start, end), allocator, { marks: marks.subarray(start, end), partitionKeys });
    },
    finish: () => scratch.freeAll(),
  };
});

export function orderIn(list: ColumnList, keys: readonly SortKey[]): ColumnOrder[] {
  return keys.map(({ expr, descending, nullsFirst }) => ({ position: list.add(expr), descending, nullsFirst }));
}

/** Sorts in parallel: each thread takes one range of the first key. The first `partitionKeys` keys make partitions. */
export async function sortTable(
  runner: FlowRunner,
  input: ChunkedTable,
  keys: readonly ColumnOrder[],
  partitionKeys: number,
): Promise<SortedTable> {
  const { work } = runner;
  const table = await makeContiguous(input, work);
  const { allocator } = work.region;
  const sorted = {
    table,
    order: allocator.allocate(Int32Array, table.length),
    marks: allocator.allocate(Uint8Array, table.length),
  };
  const parts =
    keys.length === 0 ? 1 : Math.max(1, Math.min(work.threads, Math.floor(table.length / MIN_ROWS_PER_THREAD)));
  const { milliseconds } = await work.run(
    sortTask,
    { ...sorted, types: input.types, keys, partitionKeys, parts },
    parts,
  );
  runner.note('Sort', table.length, milliseconds);
  return sorted;
}

/** Drops the columns that served only as sort keys. */
export function withLeadingColumns(sorted: SortedTable, count: number): SortedTable {
  return { ...sorted, table: { ...sorted.table, columns: sorted.table.columns.slice(0, count) } };
}

export function sortedMorselCount({ table }: SortedTable): number {
  return Math.max(1, Math.ceil(table.length / morselRowsFor(table.length)));
}

/** Whole partitions, copied into sorted order. `marks[0]` may not say so, but row 0 starts one. */
export type Partitions = Readonly<{ chunk: Chunk; marks: Uint8Array }>;

/** The partitions that start within a morsel, if any do. */
export function partitionsOf(
  { table, order, marks }: SortedTable,
  morsel: number,
  allocatorFor: (position: number) => Allocator,
): Partitions | undefined {
  const size = morselRowsFor(table.length);
  const start =
    morsel === 0 ? 0 : morsel * size + marks.subarray(morsel * size, (morsel + 1) * size).indexOf(NEW_PARTITION);
  if (start < morsel * size) return undefined;
  const next = asBuffer(marks).indexOf(NEW_PARTITION, (morsel + 1) * size);
  const rows = order.subarray(start, next < 0 ? table.length : next);
  const columns = table.columns.map((vector, position) => gatherVector(vector, rows, allocatorFor(position)));
  return { chunk: { length: rows.length, columns }, marks: marks.subarray(start, start + rows.length) };
}
