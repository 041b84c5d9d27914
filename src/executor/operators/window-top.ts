// A query that keeps the first few rows of each partition need not sort them all together. A row that is not among the
// first of its own chunk is not among the first of the table, and leaving it out moves no other row up among them.
import { gatherChunk } from '../../kernels/gather.ts';
import { type ColumnOrder, keyDigits } from '../../kernels/sort/sort-chunks.ts';
import { countingUp, NEW_PARTITION, SAME_PEERS, sortRows } from '../../kernels/sort/sorter.ts';
import type { Window } from '../../plan/logical.ts';
import { ScratchAllocator } from '../../storage/allocator.ts';
import { type Chunk, countRows } from '../../storage/vector.ts';
import type { FlowRunner } from '../pipeline/runner.ts';
import { defineTask } from '../pool/task.ts';
import type { Work } from '../work.ts';
import type { ChunkedTable } from './contiguous.ts';
import { withinCutoffs } from './window-cutoffs.ts';

/** A row's rank, from that of the row before it, its place in the partition, and whether the two are peers. */
type NextRank = (rank: number, place: number, isPeer: boolean) => number;

const NEXT_RANKS: ReadonlyMap<string, NextRank> = new Map<string, NextRank>([
  ['row_number', (_, place) => place],
  ['rank', (rank, place, isPeer) => (isPeer ? rank : place)],
  ['dense_rank', (rank, _, isPeer) => (isPeer ? rank : rank + 1)],
]);

/** If a chunk keeps more than this share, the partitions are too many for thinning to pay. */
const MAX_KEPT_SHARE = 0.4;
const MIN_CHUNKS = 4;

/** The first `partitionKeys` keys make partitions. Rows whose rank is past `maxRank` will be left out. */
export type Thinning = Readonly<{ keys: readonly ColumnOrder[]; partitionKeys: number; maxRank: number }>;

type ThinJob = ChunkedTable & Thinning & Readonly<{ ranking: string }>;

const thinTask = defineTask(import.meta.url, 'thin', (job: ThinJob, { allocator }) => {
  let pays = true;
  return {
    run(index: number): Chunk | undefined {
      if (!pays) return undefined;
      const [chunk, scratch] = [job.chunks[index], new ScratchAllocator(allocator)];
      const rows = countingUp(scratch.allocate(Int32Array, chunk.length));
      const marks = scratch.allocate(Uint8Array, chunk.length);
      sortRows(keyDigits(chunk, job.types, job.keys, scratch), rows, scratch, {
        marks,
        partitionKeys: job.partitionKeys,
      });
      const kept = keepLeading(rows, marks, NEXT_RANKS.get(job.ranking) as NextRank, job.maxRank);
      pays = kept.length <= MAX_KEPT_SHARE * chunk.length;
      const left = pays ? gatherChunk(chunk, kept, allocator) : undefined;
      scratch.freeAll();
      return left;
    },
  };
});

function keepLeading(rows: Int32Array, marks: Uint8Array, nextRank: NextRank, maxRank: number): Int32Array {
  let kept = 0;
  for (let i = 0, place = 1, rank = 0; i < rows.length; i++, place++) {
    if (marks[i] === NEW_PARTITION) [place, rank] = [1, 0];
    rank = nextRank(rank, place, marks[i] === SAME_PEERS);
    if (rank <= maxRank) rows[kept++] = rows[i];
  }
  return rows.subarray(0, kept);
}

/** The table without rows that are certain to rank too low, if the window's one function is a ranking. */
export async function withoutLowRanks(
  runner: FlowRunner,
  { functions }: Window,
  table: ChunkedTable,
  thinning: Thinning,
): Promise<ChunkedTable> {
  const ranking = functions[0].expr.function.name;
  const isRanking = functions.length === 1 && NEXT_RANKS.has(ranking);
  const isBounded = thinning.maxRank >= 1 && thinning.maxRank < Infinity;
  if (!isRanking || !isBounded || table.chunks.length < MIN_CHUNKS) return table;
  const { keys, partitionKeys, maxRank } = thinning;
  const startedAt = performance.now();
  // A dense rank counts values, and cutoffs count rows.
  const cut =
    ranking !== 'dense_rank' && keys.length > partitionKeys
      ? await withinCutoffs(runner.work, table, keys.slice(0, partitionKeys), keys[partitionKeys], Math.floor(maxRank))
      : undefined;
  const chunks = cut ?? (await thinned(runner.work, { ...table, ...thinning, ranking }));
  const label = `Keep top ${maxRank} of each partition, by ${cut ? 'cutoffs' : 'sorting each chunk'}`;
  runner.note(label, countRows(chunks), performance.now() - startedAt);
  return { ...table, chunks };
}

async function thinned(work: Work, job: ThinJob): Promise<Chunk[]> {
  const { morsels } = await work.run(thinTask, job, job.chunks.length);
  return job.chunks.map((chunk, i) => morsels[i] ?? chunk);
}
