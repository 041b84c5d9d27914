import type { Truncate } from '../../plan/unresolved/statement.ts';
import { operator } from '../../sql/expressions/nodes.ts';
import type { Run } from '../run.ts';
import { queueFor, writableTable } from './objects.ts';
import { partitionTest } from './partition-clause.ts';
import { command, type Prepared } from './prepared.ts';
import { prepareDeletion } from './rewrite.ts';
import { TableEdit } from './table-edit.ts';

export async function truncate({ table: name, partitions = [], asAlter }: Truncate, run: Run): Promise<Prepared> {
  await queueFor(name, run);
  const table = writableTable(name, run);
  const edit = new TableEdit(table, run);
  const tests = partitions.flatMap((partition) => partitionTest(partition, table.definition) ?? []);
  const condition = tests.length > 1 ? operator('or', tests) : tests[0];
  const deletion = await prepareDeletion(edit, condition, undefined, run);
  return command(asAlter ? 'ALTER TABLE' : 'TRUNCATE TABLE', async () => {
    await deletion.run();
    await edit.apply();
  });
}
