import { fieldsOf, type TableDefinition } from '../../catalog/definitions.ts';
import type { Plan } from '../../plan/logical.ts';
import type { ColumnDefinition } from '../../plan/unresolved/definition.ts';
import type { SaveMode, WriteFiles } from '../../plan/unresolved/statement.ts';
import { type Chunk, countRows } from '../../storage/vector.ts';
import type { Run } from '../run.ts';
import { removeCache, requireDistinctNames } from './objects.ts';
import { type Prepared, write } from './prepared.ts';
import { checkRequired, explainOverflow } from './store-assignment.ts';

type Destination = Pick<WriteFiles, 'path' | 'format' | 'mode' | 'options' | 'partitionBy'> &
  Readonly<{ numbered?: boolean }>;

/** INSERT OVERWRITE DIRECTORY, and a DataFrame's `write.save`. */
export async function writeDirectory(statement: WriteFiles, run: Run): Promise<Prepared> {
  run.requireAdmin('Writing files on the server');
  const { plan, fields, partitions } = await run.analyze(statement.query);
  requireDistinctNames(fields);
  const found = partitions();
  const numbered = found?.count !== undefined;
  const rows = numbered ? found.plan : plan;
  return write('INSERT', rows, () => writeRows(rows, fields, { ...statement, numbered }, run));
}

export function writeTableLocation(plan: Plan, table: TableDefinition, mode: SaveMode, run: Run): Promise<number> {
  const { location, format = 'parquet', partitionBy, columns } = table;
  removeCache(table, run);
  const destination = { path: location?.path ?? '', options: location?.options, format, partitionBy, mode };
  return writeRows(plan, columns, destination, run).catch(explainOverflow);
}

/** Files are not part of a transaction: they are in place when this returns. */
async function writeRows(
  plan: Plan,
  columns: readonly ColumnDefinition[],
  destination: Destination,
  run: Run,
): Promise<number> {
  run.requireWriter();
  const { writeFiles } = await import('../../sources/write.ts');
  const optimized = await run.optimize(plan);
  let rows = 0;
  async function* checked(): AsyncGenerator<readonly Chunk[]> {
    for await (const chunks of run.stream(optimized)) {
      checkRequired(chunks, columns);
      rows += countRows(chunks);
      yield chunks;
    }
  }
  const { path, format, mode, partitionBy, numbered, options = [] } = destination;
  const { settings, engine } = run.session;
  const request = {
    path,
    format,
    mode,
    partitionBy,
    options: Object.fromEntries(options),
    timeZone: settings.timeZone,
  };
  await writeFiles({ ...request, numbered, fields: fieldsOf({ columns }) }, checked(), engine.guard, run.work);
  run.session.cachedPlans.refreshPath(engine.guard.absolute(path));
  return rows;
}
