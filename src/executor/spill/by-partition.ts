import type { SqlError } from '../../errors/sql-error.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Query } from '../operators/operator.ts';
import { ColumnList, type Flow } from '../pipeline/pipeline.ts';
import { rowsIn, SpilledRows } from './spilled-rows.ts';

/** A guess at what a value costs an operator, with its index or hash table and the room that those need to grow. */
const WORKING_BYTES_PER_VALUE = 64;
const [MIN_PARTITIONS, MAX_PARTITIONS] = [4, 128];

export type PartitionedInput = Readonly<{ flow: Flow; columns: readonly Column[]; keys: readonly Expr[] }>;

/**
 * Runs an operator that did not fit in memory on one hash partition of its inputs at a time, and keeps what it gives
 * on disk. `run` gets each input's rows and the columns that hold its keys; it may partition again. If the first input
 * cannot be split, this fails with `shortage`.
 */
export async function byPartition(
  query: Query,
  inputs: readonly PartitionedInput[],
  output: readonly Column[],
  shortage: SqlError,
  run: (parts: readonly PartitionedInput[]) => Promise<Flow>,
): Promise<SpilledRows> {
  const { runner } = query;
  const [first] = inputs;
  if (first.keys.length === 0) throw shortage;
  const values = first.flow.reduce((rows, { source }) => rows + source.rowCount, 0) * (first.columns.length + 1);
  const wanted = Math.ceil((values * WORKING_BYTES_PER_VALUE) / runner.work.freeBytes);
  const [count, seed] = [Math.min(MAX_PARTITIONS, Math.max(MIN_PARTITIONS, wanted)), query.nextSeed()];

  const spilled: Readonly<{ rows: SpilledRows; columns: readonly Column[]; keys: readonly Column[] }>[] = [];
  for (const input of inputs) {
    const list = new ColumnList(input.columns);
    const keys = input.keys.map((key) => list.add(key));
    const rows = new SpilledRows(runner, list.columns);
    await rows.append(list.computeIn(input.flow), { keys, count, seed });
    spilled.push({ rows, columns: list.columns, keys: keys.map((position) => list.columns[position]) });
  }

  const result = new SpilledRows(runner, output);
  const total = rowsIn(spilled[0].rows.blocks);
  for (let partition = 0; partition < count; partition++) {
    const blocks = spilled.map(({ rows }) => rows.blocks.filter((block) => block.partition === partition));
    if (rowsIn(blocks[0]) === total) throw shortage;
    const parts = spilled.map(({ rows, columns, keys }, i) => ({ flow: rows.flow(blocks[i]), columns, keys }));
    await runner.work.scoped(async () => result.append(await run(parts)));
  }
  for (const { rows } of spilled) rows.discard();
  return result;
}
