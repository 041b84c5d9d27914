import { ChunkWriter } from '../../codegen/chunk-writer.ts';
import { emitKeyHash, finished, mixAll, wordCountOf } from '../../codegen/key-words.ts';
import type { PipelineBuilder } from '../../codegen/pipeline.ts';
import { bind, js } from '../../emit/code.ts';
import { narrow, typed } from '../../emit/value.ts';
import { gatherChunk } from '../../kernels/gather.ts';
import { integerDigits } from '../../kernels/sort/digits.ts';
import { countingUp, sortRows } from '../../kernels/sort/sorter.ts';
import type { Column } from '../../plan/expr.ts';
import { type Allocator, ScratchAllocator } from '../../storage/allocator.ts';
import { type Dictionaries, type SpillBlock, type SpillHandle, writeBlock } from '../../storage/spill-file.ts';
import type { Chunk, NumberVector, Vector } from '../../storage/vector.ts';
import { INT } from '../../types/data-type.ts';
import { hullOf } from '../../types/datum.ts';
import type { Sink } from '../pipeline/sinks.ts';
import type { ColumnGuarantee } from '../table-source.ts';

/** Splits rows by a hash of the columns at `keys`. Equal keys get the same partition, whatever their form. */
export type Partitioning = Readonly<{ keys: readonly number[]; count: number; seed: number }>;

export type SpillPlan = Readonly<{
  kind: 'spill';
  columns: readonly Column[];
  file: SpillHandle;
  blockRows: number;
  partitioning?: Partitioning;
}>;

export type WrittenBlock = SpillBlock & Readonly<{ partition: number }>;

/** What holds for all the blocks that one worker wrote. A column's guarantee is missing until it has had a row. */
export type SpillSummary = Readonly<{ dictionaries: Dictionaries; guarantees: ColumnGuarantee[] }>;

export function spillSink(
  { columns, file, blockRows, partitioning }: SpillPlan,
  { row, block, routine }: PipelineBuilder,
  scratch: Allocator,
): Sink {
  const writer = new ChunkWriter(ChunkWriter.capacityFor(columns.length, blockRows), scratch);
  const summary: SpillSummary = { dictionaries: new Map(), guarantees: [] };
  const blocks: WrittenBlock[] = [];
  const flush = (): void => {
    if (writer.length === 0) return;
    const memory = new ScratchAllocator(scratch);
    const chunk = writer.take(memory);
    for (const i of columns.keys()) {
      summary.guarantees[i] = widenGuarantee(guaranteeOf(chunk.columns[i]), summary.guarantees[i]);
    }
    for (const [partition, part] of partitioning ? splitByLastColumn(chunk, memory) : [[0, chunk] as const]) {
      blocks.push({ ...writeBlock(file, part, summary.dictionaries), partition });
    }
    memory.freeAll();
  };

  const values = columns.map((column) => row.value(column, block));
  if (partitioning) {
    const { keys, count, seed } = partitioning;
    const hashed = keys.map((position) => ({ value: values[position], words: wordCountOf(columns[position].type) }));
    const hash = finished(mixAll(bind(seed, 'seed'), [emitKeyHash(hashed, block)], []));
    const partition = block.constant('partition', js`(${hash} >>> 1) % ${bind(count, 'partitions')}`);
    values.push(typed(narrow(partition, { min: 0, max: count - 1 }), INT));
  }
  writer.emitRow(values, block, routine, flush);
  return {
    beforeBatch: () => writer.heavy && flush(),
    endMorsel() {
      flush();
      return { blocks: blocks.splice(0) };
    },
    finish: () => ({ spilled: summary }),
  };
}

function* splitByLastColumn(chunk: Chunk, allocator: Allocator): Iterable<readonly [partition: number, Chunk]> {
  const partitions = (chunk.columns.at(-1) as NumberVector).values;
  const data = { length: chunk.length, columns: chunk.columns.slice(0, -1) };
  const rows = countingUp(allocator.allocate(Int32Array, chunk.length));
  sortRows([integerDigits(partitions)], rows, allocator);
  for (let start = 0, end = 0; start < rows.length; start = end) {
    const partition = partitions[rows[start]];
    while (end < rows.length && partitions[rows[end]] === partition) end++;
    yield [partition, gatherChunk(data, rows.subarray(start, end), allocator)];
  }
}

function guaranteeOf(vector: Vector): ColumnGuarantee {
  const bounds = 'min' in vector ? { min: vector.min, max: vector.max } : undefined;
  return { bounds, neverNull: vector.nullCount === 0 };
}

export function widenGuarantee(a: ColumnGuarantee, b: ColumnGuarantee = a): ColumnGuarantee {
  return { bounds: a.bounds && b.bounds && hullOf(a.bounds, b.bounds), neverNull: a.neverNull && b.neverNull };
}
