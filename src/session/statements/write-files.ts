import type { Partitioned } from '../../analyzer/data-frames/partitions.ts';
import { fieldsOf, type TableDefinition } from '../../catalog/definitions.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import type { ColumnDefinition } from '../../plan/unresolved/definition.ts';
import type { SaveMode, WriteFiles } from '../../plan/unresolved/statement.ts';
import { isUrl } from '../../sources/files/path-guard.ts';
import type { WriteRequest } from '../../sources/write/write.ts';
import { type Chunk, countRows } from '../../storage/vector.ts';
import type { Run } from '../run.ts';
import { requireDistinctNames } from './columns.ts';
import { removeCache } from './objects.ts';
import { withOverwriteMode } from './overwrite-mode.ts';
import { type Prepared, write } from './prepared.ts';
import { checkRequired, explainOverflow } from './store-assignment.ts';

type Destination = Pick<WriteFiles, 'path' | 'format' | 'mode' | 'options' | 'partitionBy'> &
  Pick<WriteRequest, 'partition'> &
  Readonly<{ isTable?: boolean }>;

const FILE_FILTER = /^(pathGlobFilter|modifiedAfter|modifiedBefore)$/i;

/** INSERT OVERWRITE DIRECTORY, and a DataFrame's `write.save`. */
export async function writeDirectory(statement: WriteFiles, run: Run): Promise<Prepared> {
  run.requireAdmin('Writing files on the server');
  const { plan, fields, partitions } = await run.analyze(statement.query);
  requireDistinctNames(fields);
  const options = withOverwriteMode(statement.options, run);
  return write('INSERT', plan, () => writeRows(plan, fields, { ...statement, options }, run, partitions()));
}

export function writeTableLocation(
  plan: Plan,
  table: TableDefinition,
  mode: SaveMode,
  run: Run,
  partition?: WriteRequest['partition'],
): Promise<number> {
  const { location, format = 'parquet', partitionBy, columns } = table;
  removeCache(table, run);
  const destination = { path: location?.path ?? '', options: location?.options, format, partitionBy, mode };
  return writeRows(plan, columns, { ...destination, partition, isTable: true }, run).catch(explainOverflow);
}

/** Files are not part of a transaction: they are in place when this returns. */
async function writeRows(
  plan: Plan,
  columns: readonly ColumnDefinition[],
  destination: Destination,
  run: Run,
  partitions?: Partitioned,
): Promise<number> {
  run.requireWriter();
  const { path, format, mode, partitionBy, partition, options = [] } = destination;
  const { settings, engine } = run.session;
  const { timeZone } = settings;
  const request = {
    path,
    format,
    mode,
    partitionBy,
    partition,
    options: Object.fromEntries(options),
    timeZone,
    fields: fieldsOf({ columns }),
  };
  if (destination.isTable && options.some(([name]) => FILE_FILTER.test(name)))
    (await import('../../sources/write/write.ts')).requireReadBack(request);
  // NOT NULL is checked here, as the rows pass.
  const needsCheck = outputOf(plan).some(({ nullable }, i) => nullable && !columns[i].nullable);
  // Spark's writer of paths cannot empty one partition.
  const remote =
    run.usesCluster && !needsCheck && !partition
      ? await (await run.onCluster()).write(plan, request, partitions)
      : undefined;
  const numbered = partitions?.count !== undefined;
  const rows = remote ?? (await writeHere(numbered ? partitions.plan : plan, { ...request, numbered }, run));
  if (!isUrl(path)) engine.fileChanges.note(engine.guard.absolute(path));
  return rows;
}

async function writeHere(plan: Plan, request: WriteRequest, run: Run): Promise<number> {
  const { writeFiles } = await import('../../sources/write/write.ts');
  const batches = await run.query(plan);
  let rows = 0;
  async function* checked(): AsyncGenerator<readonly Chunk[]> {
    for await (const chunks of batches) {
      checkRequired(chunks, request.fields);
      rows += countRows(chunks);
      yield chunks;
    }
  }
  await writeFiles(request, checked(), run.session.engine.guard, run.work);
  return rows;
}
