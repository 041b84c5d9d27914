import { aggregateFrames, type FrameInput, type Frames } from '../../codegen/grouping/frames.ts';
import type { RowOptions } from '../../codegen/row.ts';
import { gatherArray, gatherVector } from '../../kernels/gather.ts';
import { integerDigits } from '../../kernels/sort/digits.ts';
import { ascendingBy, type ColumnOrder, keyDigits } from '../../kernels/sort/sort-chunks.ts';
import { countingUp, NEW_PARTITION, SAME_PEERS, sortRows } from '../../kernels/sort/sorter.ts';
import { ifElse } from '../../plan/calls.ts';
import { type AggregateCall, type Column, type Expr, literal } from '../../plan/expr.ts';
import { columnsRead, mapSortKeys } from '../../plan/expr-tree.ts';
import { type Allocator, ScratchAllocator } from '../../storage/allocator.ts';
import { type Chunk, countRows, type Vector } from '../../storage/vector.ts';
import { ColumnList, type Flow } from '../pipeline/pipeline.ts';
import { defineTask } from '../pool/task.ts';
import type { Query } from './operator.ts';
import type { SortedTable } from './parallel-sort.ts';
import { orderIn, partitionsOf, sortedMorselCount, sortTable, withLeadingColumns } from './sorted-table.ts';

/** `distinctBy` and `orderBy` say how each group's rows are thinned and ordered before they are fed. */
export type FedAggregate = Readonly<{
  call: AggregateCall;
  distinctBy: readonly ColumnOrder[];
  orderBy: readonly ColumnOrder[];
}>;

type GroupsJob = Readonly<{
  sorted: SortedTable;
  /** The leading columns, which the aggregates read. */
  columns: readonly Column[];
  keys: readonly ColumnOrder[];
  aggregates: readonly FedAggregate[];
  options: RowOptions;
}>;

const groupsTask = defineTask(import.meta.url, 'groups', (job: GroupsJob, context) => ({
  run(morsel: number): Chunk | undefined {
    const { allocator } = context;
    const { columns, options } = job;
    const scratch = new ScratchAllocator(allocator);
    const partitions = partitionsOf(withLeadingColumns(job.sorted, columns.length), morsel, () => scratch);
    if (!partitions) return undefined;
    const { chunk, marks, rows } = partitions;
    const frames = partitionFrames(marks, scratch);
    const firstRows = gatherArray(rows, frames.starts.subarray(0, chunk.length), scratch);
    const keys = job.keys.map(({ position }) => gatherVector(job.sorted.table.columns[position], firstRows, allocator));
    const input = { chunk, columns, frames, options, checkpoint: () => context.checkpoint() };
    const results = job.aggregates.map((aggregate) => {
      const listed = listedColumn(aggregate, chunk, columns);
      if (listed) return listsOf(listed, frames, scratch, allocator);
      return aggregateFed(aggregate, input, frames, scratch, allocator);
    });
    scratch.freeAll();
    return { length: frames.starts.length, columns: [...keys, ...results] };
  },
}));

/** The column of a `collect_list` that keeps every row as it stands, so that no value need become a datum. */
function listedColumn({ call, orderBy }: FedAggregate, chunk: Chunk, columns: readonly Column[]): Vector | undefined {
  const [value] = call.args;
  if (call.name !== 'collect_list' || call.distinct || call.filter || orderBy.length > 0) return undefined;
  const vector = value.kind === 'column' ? chunk.columns[columns.findIndex(({ id }) => id === value.id)] : undefined;
  return vector?.nullCount === 0 ? vector : undefined;
}

function listsOf(values: Vector, { starts }: Frames, scratch: Allocator, allocator: Allocator): Vector {
  const offsets = allocator.allocate(Int32Array, starts.length + 1);
  offsets.set(starts);
  offsets[starts.length] = values.length;
  const items = gatherVector(values, countingUp(scratch.allocate(Int32Array, values.length)), allocator);
  return { encoding: 'list', length: starts.length, nulls: null, nullCount: 0, offsets, items };
}

/** Aggregates by sorting on the keys, for functions that must see a whole group: collections, DISTINCT and the like. */
export async function sortedAggregate(
  { runner }: Query,
  flow: Flow,
  keyExprs: readonly Expr[],
  calls: readonly AggregateCall[],
): Promise<Chunk[]> {
  const list = new ColumnList([]);
  const aggregates = calls.map((call) => prepareFeeding(call, list));
  const read = [...list.columns];
  const keys = keyExprs.map((key) => ascendingBy(list.add(key)));
  const { columns } = list;
  const chunks = await runner.materialize(list.computeIn(flow), columns, 'Keep for grouping', true);
  if (countRows(chunks) === 0 && keys.length > 0) return [];
  const sorted = await sortTable(runner, { chunks, types: columns.map(({ type }) => type) }, keys, keys.length);
  const job = { sorted, columns: read, keys, aggregates, options: runner.options };
  const { morsels, milliseconds } = await runner.work.run(groupsTask, job, sortedMorselCount(sorted));
  const groups = morsels.flatMap((chunk) => chunk ?? []);
  runner.note('Aggregate sorted groups', countRows(groups), milliseconds);
  return groups;
}

/** Adds the columns that a call needs to the list, and makes it read those. */
export function prepareFeeding(call: AggregateCall, list: ColumnList): FedAggregate {
  const filter = call.filter && list.columns[list.add(call.filter)];
  const keep = (expr: Expr): Expr => {
    if (expr.kind === 'literal') return expr;
    // An argument may fail on the rows that FILTER leaves out.
    const guarded = filter && expr.kind !== 'column' ? ifElse(filter, expr, literal(null, expr.type)) : expr;
    return list.columns[list.add(guarded)];
  };
  const args = call.args.map(keep);
  const compared = call.distinct ? [...columnsRead(filter ? [filter, ...args] : args).values()] : [];
  return {
    call: { ...call, args, filter, orderBy: [] },
    distinctBy: compared.map((column) => ascendingBy(list.add(column))),
    orderBy: orderIn(list, mapSortKeys(call.orderBy, keep)),
  };
}

/** One frame for each partition. An empty input is one empty partition. */
export function partitionFrames(marks: Uint8Array, allocator: Allocator): Frames {
  const edges = allocator.allocate(Int32Array, marks.length + 2);
  let count = 1;
  edges[0] = 0;
  for (let row = 1; row < marks.length; row++) if (marks[row] === NEW_PARTITION) edges[count++] = row;
  edges[count] = marks.length;
  return { starts: edges.subarray(0, count), ends: edges.subarray(1, count + 1) };
}

/** One aggregate over each frame. DISTINCT and ORDER BY apply within each of the `groups`. */
export function aggregateFed(
  aggregate: FedAggregate,
  input: Omit<FrameInput, 'call' | 'feedOrder'>,
  groups: Frames,
  scratch: Allocator,
  allocator: Allocator,
): Vector {
  const feedOrder = feedOrderOf(aggregate, input.chunk, input.columns, groups, scratch);
  return aggregateFrames({ ...input, call: aggregate.call, feedOrder }, scratch, allocator);
}

/** The order in which to feed each group's rows, with -1 in place of each repeat; null for all rows as they are. */
function feedOrderOf(
  { call, distinctBy, orderBy }: FedAggregate,
  chunk: Chunk,
  columns: readonly Column[],
  groups: Frames,
  allocator: Allocator,
): Int32Array | null {
  if (!call.distinct && orderBy.length === 0) return null;
  const groupOfRow = allocator.allocate(Int32Array, chunk.length);
  for (let group = 0; group < groups.starts.length; group++) {
    for (let row = groups.starts[group]; row < groups.ends[group]; row++) groupOfRow[row] = group;
  }
  const types = columns.map(({ type }) => type);
  const marks = allocator.allocate(Uint8Array, chunk.length);
  const sortedWithinGroups = (keys: readonly ColumnOrder[]): Int32Array => {
    const rows = countingUp(allocator.allocate(Int32Array, chunk.length));
    const digits = [integerDigits(groupOfRow), ...keyDigits(chunk, types, keys, allocator)];
    sortRows(digits, rows, allocator, { marks, partitionKeys: 1 });
    return rows;
  };
  const order = sortedWithinGroups(orderBy);
  if (!call.distinct) return order;
  const byValue = sortedWithinGroups(distinctBy);
  const repeats = allocator.allocate(Uint8Array, chunk.length);
  for (let i = 0; i < chunk.length; i++) repeats[byValue[i]] = Number(marks[i] === SAME_PEERS);
  for (let i = 0; i < chunk.length; i++) if (repeats[order[i]]) order[i] = -1;
  return order;
}
