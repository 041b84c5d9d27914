import { type ColumnOrder, keyDigits } from '../../kernels/sort/sort-chunks.ts';
import { countingUp, sortRows } from '../../kernels/sort/sorter.ts';
import { type DealtRows, MAX_BUCKETS, placeBuckets, Splitter, scatter } from '../../kernels/sort/split.ts';
import { allocateZeroed, ScratchAllocator } from '../../storage/allocator.ts';
import { CHUNK_ROWS, type Chunk } from '../../storage/vector.ts';
import type { DataType } from '../../types/data-type.ts';
import { defineTask } from '../pool/task.ts';
import type { Work } from '../work.ts';

/** Fewer rows are sorted by one thread, in one bucket. */
const MIN_SPLIT_ROWS = 2 ** 15;
const ROWS_PER_BUCKET = 2 ** 13;

/** A table in one chunk, its row numbers in sorted order, and how each of those differs from the one before. */
export type SortedTable = Readonly<{ table: Chunk; order: Int32Array; marks: Uint8Array }>;

/** The first `partitionKeys` keys make partitions. */
export type Sorting = SortedTable &
  Readonly<{ types: readonly DataType[]; keys: readonly ColumnOrder[]; partitionKeys: number }>;

/** `counts` has a number for each morsel and bucket. Until the buckets are sorted, `marks` holds each row's bucket. */
type SplitJob = Sorting &
  Readonly<{ inputWords: Int32Array; words: Int32Array; counts: Int32Array; bucketCount: number }>;

function morselOf({ inputWords, marks, counts, bucketCount }: SplitJob, morsel: number): [DealtRows, Int32Array] {
  const range = [morsel * CHUNK_ROWS, (morsel + 1) * CHUNK_ROWS] as const;
  return [
    { words: inputWords.subarray(...range), buckets: marks.subarray(...range) },
    counts.subarray(morsel * bucketCount, (morsel + 1) * bucketCount),
  ];
}

const dealTask = defineTask(import.meta.url, 'deal', (job: SplitJob, { allocator }) => {
  const scratch = new ScratchAllocator(allocator);
  const [digits] = keyDigits(job.table, job.types, job.keys.slice(0, 1), scratch);
  const splitter = new Splitter(digits, job.table.length, job.bucketCount);
  const rows = scratch.allocate(Int32Array, CHUNK_ROWS);
  return {
    run(morsel: number): void {
      const [dealt, counts] = morselOf(job, morsel);
      digits.load(0, countingUp(rows, morsel * CHUNK_ROWS), 0, dealt.words.length, dealt.words);
      splitter.deal(dealt, counts);
    },
    finish: () => scratch.freeAll(),
  };
});

const scatterTask = defineTask(import.meta.url, 'scatter', (job: SplitJob) => ({
  run(morsel: number): void {
    const [dealt, places] = morselOf(job, morsel);
    scatter(dealt, morsel * CHUNK_ROWS, places, job);
  },
}));

/** Without `words`, the rows have not been split. */
type BucketsJob = Sorting &
  Readonly<{ buckets: readonly (readonly [start: number, end: number])[]; words?: Int32Array }>;

const bucketsTask = defineTask(import.meta.url, 'buckets', (job: BucketsJob, { allocator }) => {
  const { order, marks, words, partitionKeys } = job;
  const scratch = new ScratchAllocator(allocator);
  const digits = keyDigits(job.table, job.types, job.keys, scratch);
  return {
    run(bucket: number): void {
      const range = job.buckets[bucket];
      const rows = words ? order.subarray(...range) : countingUp(order);
      sortRows(digits, rows, allocator, { marks: marks.subarray(...range), partitionKeys }, words?.subarray(...range));
    },
    finish: () => scratch.freeAll(),
  };
});

/** Fills in the order and the marks. */
export async function sortInParallel(sorting: Sorting, work: Work): Promise<void> {
  const { length } = sorting.table;
  if (length < MIN_SPLIT_ROWS || sorting.keys.length === 0) {
    await work.run(bucketsTask, { ...sorting, buckets: [[0, length]] }, 1);
    return;
  }
  const region = work.newRegion();
  const { allocator } = region;
  const [morsels, bucketCount] = [
    Math.ceil(length / CHUNK_ROWS),
    Math.min(MAX_BUCKETS, Math.ceil(length / ROWS_PER_BUCKET)),
  ];
  const [inputWords, words] = [allocator.allocate(Int32Array, length), allocator.allocate(Int32Array, length)];
  const counts = allocateZeroed(allocator, Int32Array, morsels * bucketCount);
  const split = { ...sorting, inputWords, words, counts, bucketCount };
  await work.run(dealTask, split, morsels);
  const edges = placeBuckets(counts, bucketCount);
  await work.run(scatterTask, split, morsels);
  allocator.free(inputWords);
  // The largest go first, so that the threads end together.
  const buckets = edges
    .flatMap((end, i) => (end > (edges[i - 1] ?? 0) ? [[edges[i - 1], end] as const] : []))
    .sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
  await work.run(bucketsTask, { ...sorting, buckets, words }, buckets.length);
  work.drop(region);
}
