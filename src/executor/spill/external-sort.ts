import { ascendingBy, type ColumnOrder } from '../../kernels/sort/sort-chunks.ts';
import { type Column, literal, newColumn } from '../../plan/expr.ts';
import { directedComparator } from '../../runtime/ordering.ts';
import { datumReader } from '../../storage/readers.ts';
import type { SpillBlock } from '../../storage/spill-file.ts';
import { type Chunk, countRows } from '../../storage/vector.ts';
import { INT } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { type Flow, project } from '../pipeline/pipeline.ts';
import { RowRange } from '../pipeline/row-range.ts';
import type { FlowRunner } from '../pipeline/runner.ts';
import { flowOfRows, groupBlocks, SpilledRows } from './spilled-rows.ts';

/** Sorting holds the rows up to three times over, and some words for each. */
const COPIES = 3;
const SORT_BYTES_PER_ROW = 24;
const SHARE_OF_FREE_MEMORY = 0.4;

/** A merge step carries up to one block of every run over to the next, so these are small. */
const RUN_BLOCK_ROWS = 4096;

export type SortInMemory = (flow: Flow, columns: readonly Column[], keys: readonly ColumnOrder[]) => Promise<Chunk[]>;

/**
 * Sorts runs that fit in memory, then merges them with the same parallel sort. The runs' blocks are taken in the order
 * of their first rows, a memory's worth at a time. Every row up to the next block's first is then in its final place.
 */
export async function externalSort(
  runner: FlowRunner,
  flow: Flow,
  columns: readonly Column[],
  keys: readonly ColumnOrder[],
  limit: number,
  sort: SortInMemory,
): Promise<SpilledRows> {
  const { work } = runner;
  const batchesOf = <Block extends SpillBlock>(blocks: readonly Block[]): Block[][] =>
    groupBlocks(
      blocks,
      ({ bytes, rows }) => COPIES * bytes + SORT_BYTES_PER_ROW * rows,
      SHARE_OF_FREE_MEMORY * work.freeBytes,
    );
  // The run's number as a last key keeps the sort stable.
  const run = newColumn('run', INT, false);
  const [numbered, stable] = [
    [...columns, run],
    [...keys, ascendingBy(columns.length)],
  ];
  const order = new RowOrder(numbered, stable);

  const [input, runs] = [new SpilledRows(runner, columns), new SpilledRows(runner, numbered)];
  const blocks: (SpillBlock & { first: Datum[] })[] = [];
  for (const [number, batch] of batchesOf(await input.append(flow)).entries()) {
    await work.scoped(async () => {
      const sorted = await sort(
        project(input.flow(batch), [{ column: run, expr: literal(number, INT) }]),
        numbered,
        keys,
      );
      let row = 0;
      for (const block of await runs.append(flowOfRows(sorted, numbered), undefined, RUN_BLOCK_ROWS)) {
        blocks.push({ ...block, first: order.keyAt(sorted, row) });
        row += block.rows;
      }
    });
  }
  input.discard();

  const [result, wanted] = [new SpilledRows(runner, columns), new RowRange(0, limit)];
  const batches = batchesOf(blocks.sort((a, b) => order.compare(a.first, b.first)));
  let carried: readonly SpillBlock[] = [];
  for (let i = 0; i < batches.length && wanted.remaining > 0; i++) {
    carried = await work.scoped(async () => {
      const sorted = await sort(runs.flow([...carried, ...batches[i]]), numbered, stable);
      const settled = i + 1 < batches.length ? order.countUpTo(sorted, batches[i + 1][0].first) : Infinity;
      await result.append(flowOfRows(wanted.cut(new RowRange(0, settled).cut(sorted)), columns));
      return runs.append(flowOfRows(new RowRange(settled, Infinity).cut(sorted), numbered));
    });
  }
  runs.discard();
  return result;
}

/** Compares single rows, on the main thread. */
class RowOrder {
  readonly #columns: readonly Column[];
  readonly #keys: readonly ColumnOrder[];

  constructor(columns: readonly Column[], keys: readonly ColumnOrder[]) {
    this.#columns = columns;
    this.#keys = keys;
  }

  keyAt(chunks: readonly Chunk[], row: number): Datum[] {
    const [{ columns }] = new RowRange(row, 1).cut(chunks);
    return this.#keys.map(({ position }) => datumReader(columns[position], this.#columns[position].type)(0));
  }

  compare(a: readonly Datum[], b: readonly Datum[]): number {
    for (const [i, key] of this.#keys.entries()) {
      const order = directedComparator(this.#columns[key.position].type, key)(a[i], b[i]);
      if (order !== 0) return order;
    }
    return 0;
  }

  /** How many of the sorted rows do not come after `key`. */
  countUpTo(sorted: readonly Chunk[], key: readonly Datum[]): number {
    let [low, high] = [0, countRows(sorted)];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.compare(this.keyAt(sorted, middle), key) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
