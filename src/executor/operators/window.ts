import type { RowOptions } from '../../codegen/row.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { NO_ROW, type WindowCursor } from '../../functions/analytic.ts';
import { implementationOf } from '../../functions/registry.ts';
import { concatVectors } from '../../kernels/concat.ts';
import { gatherVector } from '../../kernels/gather.ts';
import { ascendingBy } from '../../kernels/sort/sort-chunks.ts';
import type { AnalyticCall, Column, FrameEdge, WindowCall } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import type { Window } from '../../plan/logical.ts';
import { expressionsOf } from '../../plan/plan-tree.ts';
import { type Allocator, copyNumbers, ScratchAllocator } from '../../storage/allocator.ts';
import { floatingVector, integerVector } from '../../storage/make-vector.ts';
import { type Chunk, countRows, type Vector } from '../../storage/vector.ts';
import { ColumnList, type Flow } from '../pipeline/pipeline.ts';
import type { FlowRunner } from '../pipeline/runner.ts';
import { defineTask } from '../pool/task.ts';
import { byPartition } from '../spill/by-partition.ts';
import { flowOfRows, type Rows } from '../spill/spilled-rows.ts';
import type { Query } from './operator.ts';
import type { SortedTable } from './parallel-sort.ts';
import { aggregateFed, type FedAggregate, partitionFrames, prepareFeeding } from './sorted-aggregate.ts';
import { orderIn, partitionsOf, sortedMorselCount, sortTable, withLeadingColumns } from './sorted-table.ts';
import { type ColumnEdge, type ColumnFrame, FrameFinder } from './window-frames.ts';
import { withoutLowRanks } from './window-top.ts';

/** `value` and `fallback` are the positions of the columns that it picks from. */
type Analytic = Readonly<{ analytic: AnalyticCall; value?: number; fallback?: number }>;
type WindowFunction = Readonly<{ frame: ColumnFrame }> & (FedAggregate | Analytic);

type WindowJob = Readonly<{
  sorted: SortedTable;
  columns: readonly Column[];
  /** How many leading columns are the input's. */
  kept: number;
  functions: readonly WindowFunction[];
  options: RowOptions;
}>;

const windowTask = defineTask(import.meta.url, 'window', (job: WindowJob, context) => ({
  run(morsel: number): Chunk | undefined {
    const { allocator } = context;
    const { columns, options, kept } = job;
    const scratch = new ScratchAllocator(allocator);
    const rows = partitionsOf(job.sorted, morsel, (position) => (position < kept ? allocator : scratch));
    if (!rows) return undefined;
    const { chunk } = rows;
    const finder = new FrameFinder(rows, columns, scratch);
    const results = job.functions.map((windowed) => {
      context.checkpoint();
      if ('analytic' in windowed) return analyticVector(windowed, chunk, finder, scratch, allocator);
      const frames = finder.framesOf(windowed.frame);
      const input = { chunk, columns, frames, options, checkpoint: () => context.checkpoint() };
      return aggregateFed(windowed, input, partitionFrames(rows.marks, scratch), scratch, allocator);
    });
    scratch.freeAll();
    return { length: chunk.length, columns: [...chunk.columns.slice(0, kept), ...results] };
  },
}));

/** `output` is some of the input's columns, then one for each function. Rows whose last is past `maxRank` may be missing. */
export function windowRows(
  query: Query,
  plan: Window,
  flow: Flow,
  output: readonly Column[],
  maxRank: number,
): Promise<Rows> {
  const kept = output.slice(0, -plan.functions.length);
  const columns = [...columnsRead([...kept, ...expressionsOf(plan)]).values()];
  return query.runner.work.inMemoryOr<Rows>(
    () => windowChunks(query.runner, plan, flow, kept, maxRank),
    (shortage) =>
      byPartition(
        query,
        [{ flow, columns, keys: plan.functions[0].expr.partitionBy }],
        output,
        shortage,
        async ([part]) => flowOfRows(await windowRows(query, plan, part.flow, output, maxRank), output),
      ),
  );
}

/** Sorts by partition and order, then computes the functions over whole partitions in parallel. */
async function windowChunks(
  runner: FlowRunner,
  plan: Window,
  flow: Flow,
  input: readonly Column[],
  maxRank: number,
): Promise<Chunk[]> {
  const list = new ColumnList(input);
  const { partitionBy, orderBy } = plan.functions[0].expr;
  const functions = plan.functions.map(({ expr }) => prepare(expr, list));
  const read = list.columns.length;
  const [partitionKeys, orderKeys] = [partitionBy.map((expr) => ascendingBy(list.add(expr))), orderIn(list, orderBy)];
  const { columns } = list;
  const chunks = await runner.materialize(list.computeIn(flow), columns, 'Keep for window', true);
  if (countRows(chunks) === 0) return [];
  const thinning = { keys: [...partitionKeys, ...orderKeys], partitionKeys: partitionKeys.length, maxRank };
  const table = await withoutLowRanks(runner, plan, { chunks, types: columns.map(({ type }) => type) }, thinning);
  const sorted = await sortTable(runner, table, thinning.keys, thinning.partitionKeys);
  const job = {
    sorted: withLeadingColumns(sorted, read),
    columns: columns.slice(0, read),
    kept: input.length,
    functions,
    options: runner.options,
  };
  const { morsels, milliseconds } = await runner.work.run(windowTask, job, sortedMorselCount(sorted));
  runner.note(
    `Window ${plan.functions.map(({ expr }) => expr.function.name).join(', ')}`,
    sorted.table.length,
    milliseconds,
  );
  return morsels.flatMap((chunk) => chunk ?? []);
}

function prepare({ function: call, frame: { start, end }, orderBy }: WindowCall, list: ColumnList): WindowFunction {
  const asColumns = (edge: FrameEdge): ColumnEdge =>
    edge.kind === 'value'
      ? { kind: 'value', key: orderIn(list, [{ ...orderBy[0], expr: edge.key }])[0], edge: list.add(edge.edge) }
      : edge;
  const frame = { start: asColumns(start), end: asColumns(end) };
  if (call.kind === 'aggregate') {
    if (call.distinct && start.kind !== 'unbounded') throw unsupportedFeature('DISTINCT over a moving frame');
    if (call.orderBy.length > 0 && (start.kind !== 'unbounded' || end.kind !== 'unbounded')) {
      throw unsupportedFeature('WITHIN GROUP over part of a partition');
    }
    return { frame, ...prepareFeeding(call, list) };
  }
  const { pick, fallback: position } = implementationOf(call);
  const fallback = position === undefined ? undefined : call.args[position];
  const isNull = !fallback || (fallback.kind === 'literal' && fallback.value === null);
  return {
    frame,
    analytic: call,
    value: pick && list.add(call.args[0]),
    fallback: isNull ? undefined : list.add(fallback),
  };
}

function analyticVector(
  { analytic, value, fallback, frame }: Analytic & WindowFunction,
  { length, columns }: Chunk,
  finder: FrameFinder,
  scratch: Allocator,
  allocator: Allocator,
): Vector {
  const { compute, pick } = implementationOf(analytic);
  const results = scratch.allocate(Float64Array, length);
  const source = value === undefined ? undefined : columns[value];
  walkRows(finder, frame, source?.nulls ?? null, (compute ?? (pick as NonNullable<typeof pick>))(analytic), results);
  if (!source) return (analytic.type.kind === 'double' ? floatingVector : integerVector)(results, null, allocator);

  const picked = scratch.allocate(Int32Array, length);
  copyNumbers(results, picked, 0);
  if (fallback === undefined) return gatherVector(source, picked, allocator);
  for (let row = 0; row < length; row++) if (picked[row] === NO_ROW) picked[row] = length + row;
  return gatherVector(concatVectors([source, columns[fallback]], analytic.type, scratch), picked, allocator);
}

function walkRows(
  finder: FrameFinder,
  frame: ColumnFrame,
  nulls: Uint8Array | null,
  visit: (cursor: WindowCursor) => number,
  results: Float64Array,
): void {
  const { partitions, peers } = finder;
  const frames = finder.framesOf(frame);
  const cursor = {
    row: 0,
    partitionStart: 0,
    partitionEnd: 0,
    peersStart: 0,
    peersEnd: 0,
    peerGroup: 0,
    frameStart: 0,
    frameEnd: 0,
    isNull: (row: number) => nulls !== null && nulls[row] !== 0,
  };
  for (let row = 0; row < results.length; row++) {
    cursor.row = row;
    cursor.partitionStart = partitions.starts[row];
    cursor.partitionEnd = partitions.ends[row];
    cursor.peersStart = peers.starts[row];
    cursor.peersEnd = peers.ends[row];
    cursor.peerGroup = row === cursor.partitionStart ? 0 : cursor.peerGroup + Number(row === cursor.peersStart);
    cursor.frameStart = frames.starts[row];
    cursor.frameEnd = frames.ends[row];
    results[row] = visit(cursor);
  }
}
