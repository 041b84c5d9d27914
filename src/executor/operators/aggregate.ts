import type { Grouping, GroupShapes } from '../../codegen/grouping/group-layout.ts';
import { GroupMerger, type PartialGroups } from '../../codegen/grouping/merge.ts';
import { GroupUpdate } from '../../codegen/grouping/update.ts';
import { shapeOfNothing, type ValueShape, widenShape } from '../../codegen/grouping/value-shape.ts';
import { PipelineBuilder, PipelineState } from '../../codegen/pipeline.ts';
import { implementationOf } from '../../functions/registry.ts';
import type { AggregateCall, Expr } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import type { Aggregate } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import { ScratchAllocator } from '../../storage/allocator.ts';
import { type Chunk, countRows } from '../../storage/vector.ts';
import { keyRangesOf } from '../pipeline/key-ranges.ts';
import { type Flow, type KeyRanges, maxRowsOf, type Pipeline } from '../pipeline/pipeline.ts';
import { chunksOf, type FlowRunner } from '../pipeline/runner.ts';
import type { PartialTable } from '../pipeline/sinks.ts';
import { TRIVIAL_ROWS } from '../pipeline/trivial.ts';
import { defineTask } from '../pool/task.ts';
import { byPartition } from '../spill/by-partition.ts';
import { flowOfRows, type Rows } from '../spill/spilled-rows.ts';
import type { Query } from './operator.ts';
import { sortedAggregate } from './sorted-aggregate.ts';

/** Clearing and scanning a direct table must cost little beside the rows that it is fed. */
const MIN_DIRECT_BYTES = 2 ** 15;
const DIRECT_BYTES_PER_ROW = 16;
const DIRECT_BYTES_PER_FILTERED_ROW = 4;

/** A partition's merged table should stay in the processor's cache. */
const SLOTS_PER_PARTITION = 2 ** 15;
const MAX_PARTITION_BITS = 14;

const mergeTask = defineTask(import.meta.url, 'merge', (input: PartialGroups, { allocator }) => {
  const scratch = new ScratchAllocator(allocator);
  const merger = new GroupMerger(input, scratch, allocator);
  return {
    run: (partition: number) => merger.run(partition),
    finish(): Readonly<{ chunks: Chunk[]; code: string }> {
      const chunks = merger.finish();
      scratch.freeAll();
      return { chunks, code: merger.source };
    },
  };
});

function isPlainFold(call: AggregateCall): boolean {
  return implementationOf(call).fold !== undefined && !call.distinct && call.orderBy.length === 0;
}

/** The groups' keys and results. `keys` stands in for the plan's own when the input is one partition. */
export function aggregateRows(
  query: Query,
  plan: Aggregate,
  flow: Flow,
  keys: readonly Expr[] = plan.keys.map(({ expr }) => expr),
): Promise<Rows> {
  const [aggregates, output] = [plan.aggregates.map(({ expr }) => expr), outputOf(plan)];
  return query.runner.work.inMemoryOr<Rows>(
    async () => {
      if (flow.length === 0 && keys.length > 0) return [];
      const aggregate = aggregates.every(isPlainFold) ? foldGroups : sortedAggregate;
      return aggregate(query, flow, keys, aggregates);
    },
    (shortage) =>
      byPartition(
        query,
        [{ flow, columns: [...columnsRead(aggregates).values()], keys }],
        output,
        shortage,
        async ([part]) => flowOfRows(await aggregateRows(query, plan, part.flow, part.keys), output),
      ),
  );
}

/** Each thread folds its rows into a table of its own; the tables are then merged a partition at a time. */
async function foldGroups(
  query: Query,
  flow: Flow,
  keys: readonly Expr[],
  aggregates: readonly AggregateCall[],
): Promise<Chunk[]> {
  const { runner } = query;
  const { work } = runner;
  const directBytes = Math.min(affordableDirectBytes(flow), work.pool.arena.limitBytes / 16 / work.threads, 2 ** 29);
  const grouping = { keys, aggregates, maxRows: maxRowsOf(flow), directBytes, seed: query.nextSeed() };
  const keyRanges = flow.length === 1 && keyRangesOf(flow[0].source, keys);
  if (keyRanges) return foldByKeyRange(runner, flow[0], keyRanges, grouping);

  const agreed = flow.length === 1 ? undefined : commonShapes(runner, grouping, flow);
  const tables = work.newRegion();
  const outcomes = await runner.drain(flow, { kind: 'groups', grouping, shapes: agreed }, 'Aggregate', tables);
  const partials = outcomes.flatMap(({ workers }) => workers.flatMap(({ groups }) => groups ?? []));

  const shapes = agreed ?? partials[0].shapes;
  const partitionBits = partitionBitsFor(partials);
  const input = { grouping, shapes, partials: partials.map(({ memory }) => memory), partitionBits };
  const trivial =
    partials.reduce((size, { memory }) => size + memory.cells.length + memory.heap.length / 64, 0) <= TRIVIAL_ROWS;
  const { workers, milliseconds } = await work.run(mergeTask, input, 2 ** partitionBits, { trivial });
  work.drop(tables);
  const chunks = workers.flatMap((worker) => worker.chunks);
  runner.note(
    `Merge groups (${partials[0]?.direct === false ? 'hashed' : 'direct'})`,
    countRows(chunks),
    milliseconds,
    workers[0].code,
  );
  return chunks;
}

async function foldByKeyRange(
  runner: FlowRunner,
  { source, steps }: Pipeline,
  keyRanges: KeyRanges,
  whole: Grouping,
): Promise<Chunk[]> {
  const { ranges } = keyRanges;
  const widest = ranges.reduce((most, { min, max }) => Math.max(most, max - min + 1), 0);
  const grouping = {
    ...whole,
    keySpan: whole.keys.length === 1 ? widest : undefined,
    // The table stays in the cache, where clearing and scanning it cost less.
    directBytes: (2 * affordableDirectBytes([{ source, steps }])) / ranges.length,
  };
  const ranged = { source: { ...source, rows: { ...source.rows, keyRanges } }, steps };
  return (await runner.drain([ranged], { kind: 'rangeGroups', grouping }, 'Aggregate by key range')).flatMap(chunksOf);
}

function affordableDirectBytes(flow: Flow): number {
  const bytesFor = ({ source, steps }: Pipeline): number => {
    const filtered = source.filters.length > 0 || steps.some(({ kind }) => kind === 'filter');
    return source.rowCount * (filtered ? DIRECT_BYTES_PER_FILTERED_ROW : DIRECT_BYTES_PER_ROW);
  };
  const total = flow.reduce((bytes, pipeline) => bytes + bytesFor(pipeline), 0);
  return Math.max(MIN_DIRECT_BYTES, total / Math.max(1, flow.length));
}

function partitionBitsFor(partials: readonly PartialTable[]): number {
  const slots = partials.reduce((most, partial) => Math.max(most, partial.slots), 1);
  return Math.min(MAX_PARTITION_BITS, Math.max(0, Math.ceil(Math.log2(slots / SLOTS_PER_PARTITION))));
}

/** Shapes that hold what any of the pipelines gives, found by generating their code. */
function commonShapes(runner: FlowRunner, grouping: Grouping, flow: Flow): GroupShapes {
  const each = flow.map(({ source, steps }) => {
    const builder = new PipelineBuilder({ columns: source.columns, steps }, new PipelineState(), runner.options);
    return new GroupUpdate(grouping, builder).shapes;
  });
  if (each.length > 0) return each.reduce(widenShapes);
  const feeds = grouping.aggregates.map(({ args }) => ({
    args: args.map(({ type }) => shapeOfNothing(type)),
    skipsRows: true,
  }));
  return { keys: [], feeds };
}

function widenShapes(a: GroupShapes, b: GroupShapes): GroupShapes {
  const widenAll = (x: readonly ValueShape[], y: readonly ValueShape[]): ValueShape[] =>
    x.map((shape, i) => widenShape(shape, y[i]));
  const feeds = a.feeds.map((feed, i) => ({
    args: widenAll(feed.args, b.feeds[i].args),
    skipsRows: feed.skipsRows || b.feeds[i].skipsRows,
  }));
  return { keys: widenAll(a.keys, b.keys), feeds };
}
