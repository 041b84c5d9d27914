import { gatherChunk } from '../../kernels/gather.ts';
import { ascendingBy, type ColumnOrder, sortChunks } from '../../kernels/sort/sort-chunks.ts';
import type { Column } from '../../plan/expr.ts';
import type { Sort } from '../../plan/logical.ts';
import { CHUNK_ROWS, type Chunk, countRows } from '../../storage/vector.ts';
import { BIGINT } from '../../types/data-type.ts';
import { ColumnList, type Flow, maxRowsOf } from '../pipeline/pipeline.ts';
import { chunksOf, type FlowRunner } from '../pipeline/runner.ts';
import { morselRowsFor } from '../pipeline/scan.ts';
import { withoutLosingChunks } from '../pipeline/top-morsels.ts';
import { isTrivialTable } from '../pipeline/trivial.ts';
import { defineTask } from '../pool/task.ts';
import { externalSort } from '../spill/external-sort.ts';
import type { Rows } from '../spill/spilled-rows.ts';
import type { ChunkedTable } from './contiguous.ts';
import { orderIn, sortTable, withLeadingColumns } from './sorted-table.ts';

/** Up to this many rows, one thread sorts in one go. */
const SMALL_SORT_ROWS = 16384;

type SmallSort = ChunkedTable & Readonly<{ keys: readonly ColumnOrder[]; limit: number }>;

const smallSortTask = defineTask(
  import.meta.url,
  'smallSort',
  ({ chunks, types, keys, limit }: SmallSort, { allocator }) => ({
    run: () => sortChunks(chunks, types, keys, limit, allocator),
  }),
);

type Gather = Readonly<{ table: Chunk; order: Int32Array; size: number }>;

const gatherTask = defineTask(import.meta.url, 'gather', ({ table, order, size }: Gather, { allocator }) => ({
  run: (morsel: number) => gatherChunk(table, order.subarray(morsel * size, (morsel + 1) * size), allocator),
}));

/** The sorted rows. The `output` columns come first in each chunk, and others may follow. */
export async function sortedRows(
  runner: FlowRunner,
  plan: Sort,
  input: Flow,
  output: readonly Column[],
): Promise<Rows> {
  const list = new ColumnList(output);
  const keys = orderIn(list, plan.keys);
  const [flow, limit] = [list.computeIn(input), plan.limit ?? Infinity];
  if (limit === 0) return [];
  return runner.work.inMemoryOr<Rows>(
    () => sortInMemory(runner, flow, list.columns, keys, limit, output.length),
    () => externalSort(runner, flow, list.columns, keys, limit, (...part) => sortInMemory(runner, ...part)),
  );
}

async function sortInMemory(
  runner: FlowRunner,
  flow: Flow,
  columns: readonly Column[],
  keys: readonly ColumnOrder[],
  limit = Infinity,
  keptColumns = columns.length,
): Promise<Chunk[]> {
  const { work } = runner;
  const types = columns.map(({ type }) => type);
  const sortSmall = async (job: SmallSort): Promise<Chunk[]> => {
    if (countRows(job.chunks) === 0) return [];
    const { morsels, milliseconds } = await work.run(smallSortTask, job, 1, { trivial: isTrivialTable(job.chunks) });
    runner.note('Sort', countRows(morsels), milliseconds);
    return morsels;
  };

  if (keys.length > 0 && limit <= CHUNK_ROWS && maxRowsOf(flow) > 4 * limit) {
    // Breaking ties by position gives the rows that a stable sort would, whichever thread saw them.
    const stable = [...keys, ascendingBy(columns.length)];
    const pruned = flow.length === 1 ? [withoutLosingChunks(flow[0], columns[keys[0].position], keys[0], limit)] : flow;
    const outcomes = await runner.drain(pruned, { kind: 'top', columns, keys: stable, limit }, `Keep top ${limit}`);
    return sortSmall({ chunks: outcomes.flatMap(chunksOf), types: [...types, BIGINT], keys: stable, limit });
  }

  const pieces = work.newRegion();
  const chunks = await runner.materialize(flow, columns, 'Keep for sorting', true, pieces);
  if (countRows(chunks) <= SMALL_SORT_ROWS) return sortSmall({ chunks, types, keys, limit });
  const sorted = await sortTable(runner, { chunks, types }, keys, 0);
  if (chunks.length > 1) work.drop(pieces);
  const order = sorted.order.subarray(0, Math.min(limit, sorted.order.length));
  const gather = {
    table: withLeadingColumns(sorted, keptColumns).table,
    order,
    size: morselRowsFor(order.length),
  };
  const { morsels, milliseconds } = await work.run(gatherTask, gather, Math.ceil(order.length / gather.size));
  runner.note('Copy into sorted order', order.length, milliseconds);
  return morsels;
}
