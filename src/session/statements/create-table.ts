import {
  displayName,
  type FileLocation,
  newTableId,
  type ObjectName,
  type TableDefinition,
} from '../../catalog/definitions.ts';
import { unlessEmpty } from '../../catalog/segment.ts';
import { expectedTable } from '../../errors/conditions/catalog.ts';
import { tableOrViewNotFound } from '../../errors/conditions/names.ts';
import { invalidSyntax } from '../../errors/conditions/syntax.ts';
import type { Plan } from '../../plan/logical.ts';
import { outputOf } from '../../plan/output.ts';
import type { ColumnDefinition, CreateIndex, CreateTable } from '../../plan/unresolved/definition.ts';
import { isEmptyFolder } from '../../sources/files/commit.ts';
import { formatNamed } from '../../sources/formats.ts';
import { rejectDuplicates } from '../../types/field-names.ts';
import type { Run } from '../run.ts';
import { columnPositions, requireDistinctNames } from './columns.ts';
import { claimName, findRelation, putObject } from './objects.ts';
import { keepingOverwriteMode } from './overwrite-mode.ts';
import { command, type Prepared, write } from './prepared.ts';
import { asTableRows, relaxedFields, withCheckedDefault } from './store-assignment.ts';
import { writeTableLocation } from './write-files.ts';

export async function createTable(statement: CreateTable, run: Run): Promise<Prepared> {
  const { onExisting, temporary, mustExist, format } = statement;
  const claim = await claimName(
    statement.name,
    { space: 'relation', scope: temporary ? 'temporary' : 'shared', onExisting },
    run,
  );
  if (!claim) return command('CREATE TABLE', () => {});
  if (mustExist && !claim.existing) throw tableOrViewNotFound(displayName(claim.name));
  if (claim.existing?.kind === 'view') throw expectedTable(displayName(claim.name));
  if (format !== undefined) formatNamed(format);

  const location = locationOf(statement, run);
  const query = statement.query && (await run.analyze(statement.query));
  const given = query ? relaxedFields(query.fields) : await declaredColumns(statement, location, run);
  const { definition, order } = tableDefinition(statement, claim.name, given, location);
  if (!query) return command('CREATE TABLE', () => putObject({ definition, segments: [] }, run));

  const output = outputOf(query.plan);
  const plan: Plan = asTableRows(
    query.plan,
    order.map((position) => output[position]),
    definition.columns,
  );
  return write('SELECT', plan, async () => {
    if (location) {
      const mode = claim.existing ? 'overwrite' : isEmptyFolder(location.path) ? 'append' : 'error';
      const rows = await writeTableLocation(plan, definition, mode, run);
      putObject({ definition, segments: [] }, run);
      return rows;
    }
    const segment = await run.materialize(await run.optimize(plan), definition.columns);
    putObject({ definition, segments: unlessEmpty(segment) }, run);
    return segment.rows;
  });
}

export function createIndex({ table }: CreateIndex, run: Run): Prepared {
  findRelation(table, run);
  const message = 'No index was built: scans skip chunks by their bounds instead.';
  return command('CREATE INDEX', () => run.work.warnings.push({ condition: 'INDEX_IGNORED', message }));
}

function locationOf({ location, options = [] }: CreateTable, run: Run): FileLocation | undefined {
  const pathOption = options.find(([key]) => key.toLowerCase() === 'path');
  if (location !== undefined && pathOption) throw invalidSyntax('Give LOCATION or the path option, not both');
  const path = location ?? pathOption?.[1];
  if (path === undefined) return undefined;
  run.requireAdmin('Naming files on the server');
  run.session.engine.guard.forReading(path);
  return { path: run.session.engine.guard.absolute(path), options: options.filter((option) => option !== pathOption) };
}

async function declaredColumns(
  { columns, like, format = 'parquet' }: CreateTable,
  location: FileLocation | undefined,
  run: Run,
): Promise<readonly ColumnDefinition[]> {
  if (like) return findRelation(like, run).definition.columns;
  if (columns) return columns.map((column) => withCheckedDefault(column, run));
  if (!location) throw invalidSyntax('A table needs a list of columns, a query or a LOCATION');
  const read = { kind: 'read', paths: [location.path], format, options: location.options } as const;
  return (await run.openFiles(read, run.session.settings.timeZone)).fields;
}

/** As in Spark, partition columns come last. `order` has the position in `given` of each of the table's columns. */
function tableDefinition(
  { partitionBy = [], format, comment, properties, options }: CreateTable,
  name: ObjectName,
  given: readonly ColumnDefinition[],
  location: FileLocation | undefined,
): Readonly<{ definition: TableDefinition; order: readonly number[] }> {
  requireDistinctNames(given);
  rejectDuplicates(partitionBy);
  const partitions = columnPositions(given, partitionBy);
  const order = [...given.keys()].filter((position) => !partitions.includes(position)).concat(partitions);
  const definition: TableDefinition = {
    kind: 'table',
    ...name,
    id: newTableId(name.name),
    // Nothing keeps a NULL out of files that others write.
    columns: order.map((position) => (location ? { ...given[position], nullable: true } : given[position])),
    format: format?.toLowerCase() ?? 'parquet',
    partitionBy: partitions.length > 0 ? partitions.map((position) => given[position].name) : undefined,
    location,
    comment,
    properties: location ? properties : keepingOverwriteMode(properties, options),
  };
  return { definition, order };
}
