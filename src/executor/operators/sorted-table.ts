import { gatherVector } from '../../kernels/gather.ts';
import type { ColumnOrder } from '../../kernels/sort/sort-chunks.ts';
import { NEW_PARTITION } from '../../kernels/sort/sorter.ts';
import type { SortKey } from '../../plan/expr.ts';
import { asBuffer } from '../../runtime/utf8.ts';
import type { Allocator } from '../../storage/allocator.ts';
import type { Chunk } from '../../storage/vector.ts';
import type { ColumnList } from '../pipeline/pipeline.ts';
import type { FlowRunner } from '../pipeline/runner.ts';
import { morselRowsFor } from '../pipeline/scan.ts';
import { type ChunkedTable, makeContiguous } from './contiguous.ts';
import { type SortedTable, sortInParallel } from './parallel-sort.ts';

export function orderIn(list: ColumnList, keys: readonly SortKey[]): ColumnOrder[] {
  return keys.map(({ expr, descending, nullsFirst }) => ({ position: list.add(expr), descending, nullsFirst }));
}

/** The first `partitionKeys` keys make partitions. */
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
  const started = performance.now();
  await sortInParallel({ ...sorted, types: input.types, keys, partitionKeys }, work);
  runner.note('Sort', table.length, performance.now() - started);
  return sorted;
}

/** Drops the columns that served only as sort keys. */
export function withLeadingColumns(sorted: SortedTable, count: number): SortedTable {
  return { ...sorted, table: { ...sorted.table, columns: sorted.table.columns.slice(0, count) } };
}

export function sortedMorselCount({ table }: SortedTable): number {
  return Math.max(1, Math.ceil(table.length / morselRowsFor(table.length)));
}

/** Whole partitions, copied into sorted order from `rows`. `marks[0]` may not say so, but row 0 starts one. */
export type Partitions = Readonly<{ chunk: Chunk; marks: Uint8Array; rows: Int32Array }>;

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
  return { chunk: { length: rows.length, columns }, rows, marks: marks.subarray(start, start + rows.length) };
}
