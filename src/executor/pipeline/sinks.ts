import { ChunkWriter } from '../../codegen/chunk-writer.ts';
import { Cutoff } from '../../codegen/cutoff.ts';
import type { Grouping, GroupShapes } from '../../codegen/grouping/group-layout.ts';
import { GroupWriter } from '../../codegen/grouping/group-writer.ts';
import { GroupUpdate } from '../../codegen/grouping/update.ts';
import type { PipelineBuilder } from '../../codegen/pipeline.ts';
import { narrow, typed } from '../../emit/value.ts';
import { type GroupMemory, GroupTable } from '../../kernels/group-table.ts';
import { type ColumnOrder, sortChunks } from '../../kernels/sort/sort-chunks.ts';
import type { Column } from '../../plan/expr.ts';
import { type Allocator, ScratchAllocator } from '../../storage/allocator.ts';
import { datumReader } from '../../storage/readers.ts';
import type { Chunk } from '../../storage/vector.ts';
import { BIGINT } from '../../types/data-type.ts';
import type { Bounds } from '../../types/datum.ts';
import { type SpillPlan, type SpillSummary, spillSink, type WrittenBlock } from '../spill/spill-sink.ts';

/**
 * - `chunks` keeps the rows. If `ordered`, each morsel has chunks of its own, and stops after `limit` rows.
 * - `top` keeps each thread's first `limit` rows in sorted order, with their positions as one more column.
 * - `groups` folds the rows. `shapes` is given when several pipelines must agree on a layout.
 * - `rangeGroups` folds a source that is cut by key ranges, and gives the groups as chunks.
 * - `spill` writes the rows to a temporary file.
 * - `none` runs the pipeline for what its joins flag.
 */
export type SinkPlan =
  | Readonly<{ kind: 'chunks'; columns: readonly Column[]; maxRows: number; ordered: boolean; limit: number }>
  | Readonly<{ kind: 'top'; columns: readonly Column[]; keys: readonly ColumnOrder[]; limit: number }>
  | Readonly<{ kind: 'groups'; grouping: Grouping; shapes?: GroupShapes }>
  | Readonly<{ kind: 'rangeGroups'; grouping: Grouping }>
  | SpillPlan
  | Readonly<{ kind: 'none' }>;

export type PartialTable = Readonly<{ memory: GroupMemory; shapes: GroupShapes; direct: boolean; slots: number }>;
export type SinkResult = Readonly<{ chunks?: Chunk[]; groups?: PartialTable; spilled?: SpillSummary }>;
export type MorselResult = Readonly<{ chunks?: Chunk[]; blocks?: WrittenBlock[] }> | undefined;

/** The end of a pipeline in one worker. Making it adds its code to the pipeline's. */
export interface Sink {
  beforeRange?(keys: Bounds): void;
  /** The values of its first key that can still matter, once that is known. */
  wantedKeys?(): Bounds | undefined;
  beforeBatch?(sourceRows: number): void;
  endMorsel?(): MorselResult;
  finish(): SinkResult;
}

/** Thrown through the generated loop when the rest of the morsel is not needed. */
export const MORSEL_FULL = Symbol('morsel full');

const TOP_BUFFER_ROWS = 2048;

export function openSink(plan: SinkPlan, builder: PipelineBuilder, scratch: Allocator, allocator: Allocator): Sink {
  switch (plan.kind) {
    case 'chunks':
      return chunkSink(plan, builder, scratch, allocator);
    case 'top':
      return topSink(plan, builder, scratch, allocator);
    case 'groups':
      return groupSink(plan, builder, allocator);
    case 'rangeGroups':
      return rangeGroupSink(plan.grouping, builder, scratch, allocator);
    case 'spill':
      return spillSink(plan, builder, scratch);
    case 'none':
      return { finish: () => ({}) };
  }
}

function chunkSink(
  { columns, maxRows, ordered, limit }: Extract<SinkPlan, { kind: 'chunks' }>,
  { row, block, routine }: PipelineBuilder,
  scratch: Allocator,
  allocator: Allocator,
): Sink {
  // Room for one row more than there can be keeps the loop from ever taking its slow path.
  const writer = new ChunkWriter(ChunkWriter.capacityFor(columns.length, Math.min(maxRows + 1, limit)), scratch);
  const chunks: Chunk[] = [];
  let morselRows = 0;
  const flush = (): void => {
    morselRows += writer.length;
    if (writer.length > 0) chunks.push(writer.take(allocator));
  };
  const drain = (): Chunk[] => {
    flush();
    morselRows = 0;
    return chunks.splice(0);
  };
  const values = columns.map((column) => row.value(column, block));
  writer.emitRow(values, block, routine, () => {
    flush();
    if (morselRows >= limit) throw MORSEL_FULL;
  });
  return {
    beforeBatch: () => writer.heavy && flush(),
    endMorsel: () => (ordered ? { chunks: drain() } : undefined),
    finish: () => ({ chunks: drain() }),
  };
}

function topSink(
  { columns, keys, limit }: Extract<SinkPlan, { kind: 'top' }>,
  { row, block, routine }: PipelineBuilder,
  scratch: Allocator,
  allocator: Allocator,
): Sink {
  const types = [...columns.map(({ type }) => type), BIGINT];
  const writer = new ChunkWriter(Math.max(TOP_BUFFER_ROWS, limit), scratch);
  const [first] = keys;
  const key = row.value(columns[first.position], block);
  const cutoff = new Cutoff(key);
  let kept: Readonly<{ chunks: Chunk[]; memory?: ScratchAllocator }> = { chunks: [] };

  const trim = (into: Allocator): Chunk[] => {
    const spare = new ScratchAllocator(allocator);
    const best = sortChunks([...kept.chunks, writer.take(spare)], types, keys, limit, into);
    spare.freeAll();
    kept.memory?.freeAll();
    if (best.length === limit) cutoff.moveTo(datumReader(best.columns[first.position], key.type)(limit - 1));
    return [best];
  };

  const candidate = block.when(cutoff.emitAdmits(first, block));
  const position = typed(narrow(row.position(), { min: 0, max: Number.MAX_SAFE_INTEGER }), BIGINT);
  writer.emitRow([...columns.map((column) => row.value(column, candidate)), position], candidate, routine, () => {
    const memory = new ScratchAllocator(allocator);
    kept = { chunks: trim(memory), memory };
  });
  return { wantedKeys: () => cutoff.admittedNumbers(first), finish: () => ({ chunks: trim(allocator) }) };
}

function groupSink(plan: Extract<SinkPlan, { kind: 'groups' }>, builder: PipelineBuilder, allocator: Allocator): Sink {
  const update = new GroupUpdate(plan.grouping, builder);
  const shapes = plan.shapes ?? update.shapes;
  const { table, layout } = update.emit(shapes, allocator);
  const { direct, width } = layout;
  return {
    // Growing between batches keeps the loop's own, slower way to grow for joins that multiply rows.
    beforeBatch: (rows) => direct || table.reserve(rows),
    finish: () => ({ groups: { memory: table.memory, shapes, direct, slots: table.cells.length / width } }),
  };
}

function rangeGroupSink(grouping: Grouping, builder: PipelineBuilder, scratch: Allocator, allocator: Allocator): Sink {
  const update = new GroupUpdate(grouping, builder);
  const { table, layout } = update.emit(update.shapes, scratch);
  const { direct, width } = layout;
  const writer = new GroupWriter(layout, { table, width, mixedBits: 0 }, grouping.maxRows, scratch, allocator);
  return {
    beforeRange({ min }) {
      if (direct) table.firstKey = Math.max(0, min - (update.shapes.keys[0].bounds as Bounds).min);
    },
    beforeBatch: (rows) => direct || table.reserve(rows),
    endMorsel(): undefined {
      if (!direct && table.count === 0) return;
      writer.loop.run(0, table.cells.length / width, 0);
      table.reset(direct ? layout.directRows : GroupTable.rowsFor(table.count));
    },
    finish: () => ({ chunks: writer.finish() }),
  };
}
