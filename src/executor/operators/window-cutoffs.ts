// Where partitions can index a table directly, the first few rows of each are found with no sort. One pass notes each
// partition's best values of the first sort key, and a second leaves out the rows that are worse than all of those.
import { shapeOfVectors } from '../../codegen/column-shape.ts';
import { gatherChunk } from '../../kernels/gather.ts';
import type { ColumnOrder } from '../../kernels/sort/sort-chunks.ts';
import { type Allocator, copyNumbers, ScratchAllocator } from '../../storage/allocator.ts';
import { type Chunk, countRows, type DictionaryVector, type NumberVector } from '../../storage/vector.ts';
import { isFloating } from '../../types/data-type.ts';
import { defineTask } from '../pool/task.ts';
import type { Work } from '../work.ts';
import type { ChunkedTable } from './contiguous.ts';

/** A new best value moves the others along, so there must be few. */
const MAX_KEPT = 32;
const MIN_ROWS_PER_KEPT = 8;

/** A row's partition is its value or code less `origin`. Partition 0 is that of NULL, or of all rows if there is no key. */
type Partitioning = Readonly<{ position?: number; origin: number; count: number }>;

type Contest = Readonly<{ chunks: readonly Chunk[]; partitioning: Partitioning; key: ColumnOrder; kept: number }>;

/** For each row, where its partition's best scores start, and its own score. The lower a score, the earlier the row. */
type Scored = Readonly<{ places: Int32Array; scores: Float64Array }>;

function scored({ partitioning, key, kept }: Contest, { length, columns }: Chunk, scratch: Allocator): Scored {
  const [places, scores] = [scratch.allocate(Int32Array, length), scratch.allocate(Float64Array, length)];
  if (partitioning.position === undefined) {
    places.fill(0);
  } else {
    const vector = columns[partitioning.position] as NumberVector | DictionaryVector;
    copyNumbers(vector.encoding === 'numbers' ? vector.values : vector.codes, scores, 0);
    placeRows(scores, vector.nulls, partitioning.origin, kept, places);
  }
  const { values, nulls } = columns[key.position] as NumberVector;
  copyNumbers(values, scores, 0);
  scoreInPlace(scores, nulls, key.descending ? -1 : 1, key.nullsFirst ? -Infinity : Infinity);
  return { places, scores };
}

function placeRows(
  keys: Float64Array,
  nulls: Uint8Array | null,
  origin: number,
  kept: number,
  places: Int32Array,
): void {
  for (let row = 0; row < keys.length; row++) {
    places[row] = nulls !== null && nulls[row] !== 0 ? 0 : (keys[row] - origin) * kept;
  }
}

/** NULL and NaN tie with an infinity, which only keeps more rows. */
function scoreInPlace(values: Float64Array, nulls: Uint8Array | null, sign: number, ofNull: number): void {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    values[row] = nulls !== null && nulls[row] !== 0 ? ofNull : sign * (Number.isNaN(value) ? Infinity : value);
  }
}

function noteBest({ places, scores }: Scored, kept: number, best: Float64Array): void {
  for (let row = 0; row < places.length; row++) {
    const first = places[row];
    const score = scores[row];
    let at = first + kept - 1;
    if (score >= best[at]) continue;
    for (; at > first && best[at - 1] > score; at--) best[at] = best[at - 1];
    best[at] = score;
  }
}

/** It overwrites `places`. */
function rowsWithin({ places, scores }: Scored, kept: number, tables: readonly Float64Array[]): Int32Array {
  let count = 0;
  for (let row = 0; row < places.length; row++) {
    const cutoff = places[row] + kept - 1;
    let passed = 0;
    while (passed < tables.length && scores[row] <= tables[passed][cutoff]) passed++;
    if (passed === tables.length) places[count++] = row;
  }
  return places.subarray(0, count);
}

const bestTask = defineTask(import.meta.url, 'best', (job: Contest, { allocator }) => {
  const best = allocator.allocate(Float64Array, job.partitioning.count * job.kept).fill(Infinity);
  const scratch = new ScratchAllocator(allocator);
  return {
    run(index: number): void {
      noteBest(scored(job, job.chunks[index], scratch), job.kept, best);
      scratch.freeAll();
    },
    finish: () => best,
  };
});

type Cut = Contest & Readonly<{ tables: readonly Float64Array[] }>;

const cutTask = defineTask(import.meta.url, 'cut', (job: Cut, { allocator }) => ({
  run(index: number): Chunk | undefined {
    const [chunk, scratch] = [job.chunks[index], new ScratchAllocator(allocator)];
    const rows = rowsWithin(scored(job, chunk, scratch), job.kept, job.tables);
    const left = rows.length > 0 ? gatherChunk(chunk, rows, allocator) : undefined;
    scratch.freeAll();
    return left;
  },
}));

function partitioningOf({ chunks, types }: ChunkedTable, keys: readonly ColumnOrder[]): Partitioning | undefined {
  if (keys.length === 0) return { origin: 0, count: 1 };
  const { position } = keys[0];
  if (keys.length > 1 || isFloating(types[position])) return undefined;
  const vectors = chunks.map(({ columns }) => columns[position]);
  const shape = shapeOfVectors(vectors, types[position]);
  if (shape.layout === 'codes') return { position, origin: -1, count: shape.dictionary.size + 1 };
  if (shape.layout !== 'numbers' || vectors.some(({ encoding }) => encoding !== 'numbers')) return undefined;
  return { position, origin: shape.min - 1, count: shape.max - shape.min + 2 };
}

/** The rows that `kept` others of their partition do not sort before; undefined if the keys are not fit for this. */
export async function withinCutoffs(
  work: Work,
  table: ChunkedTable,
  partitionKeys: readonly ColumnOrder[],
  key: ColumnOrder,
  kept: number,
): Promise<Chunk[] | undefined> {
  const { chunks } = table;
  if (kept > MAX_KEPT || chunks.some(({ columns }) => columns[key.position].encoding !== 'numbers')) return undefined;
  const partitioning = partitioningOf(table, partitionKeys);
  if (!partitioning || partitioning.count * kept * MIN_ROWS_PER_KEPT > countRows(chunks)) return undefined;
  const contest = { chunks, partitioning, key, kept };
  const { workers: tables } = await work.run(bestTask, contest, chunks.length);
  return (await work.run(cutTask, { ...contest, tables }, chunks.length)).morsels.flatMap((chunk) => chunk ?? []);
}
