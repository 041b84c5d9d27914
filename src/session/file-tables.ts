import { type FileLocation, fieldsOf, type TableDefinition } from '../catalog/definitions.ts';
import { pathNotFound } from '../errors/conditions/files.ts';
import { unsupportedFeature } from '../errors/conditions/general.ts';
import { MemoryTable } from '../executor/memory-table.ts';
import type { Read } from '../plan/unresolved/relation.ts';
import { FormatOptions } from '../runtime/format-options.ts';
import { pathExists } from '../sources/files/commit.ts';
import { hasWildcard } from '../sources/files/glob.ts';
import { isUrl } from '../sources/files/path-guard.ts';
import type { LocatedSource } from '../sources/location.ts';
import { positionFinder } from '../types/field-names.ts';
import type { Run } from './run.ts';

/** The files of a table with a LOCATION, with the table's columns in the table's order. */
export async function openLocation(
  table: TableDefinition,
  location: FileLocation,
  timeZone: string,
  run: Run,
): Promise<LocatedSource> {
  const fields = fieldsOf(table);
  const { path, options } = location;
  const isMissing = !hasWildcard(path) && !pathExists(run.session.engine.guard.forReading(path));
  // The files may yet be on the cluster, under a mapped folder.
  if (isMissing && !run.usesCluster) return MemoryTable.empty(fields);
  const read: Read = { kind: 'read', paths: [path], format: table.format, options, schema: fields };
  const source = await run.openFiles(read, timeZone).catch((thrown) => {
    if (isMissing && pathNotFound.matches(thrown)) return MemoryTable.empty(fields);
    throw thrown;
  });
  // A source puts the columns that come from folder names last.
  const positionOf = new Map(source.fields.map(({ name }, position) => [name.toLowerCase(), position]));
  const positions = fields.map(({ name }) => positionOf.get(name.toLowerCase()) as number);
  const { rows, columns } = source.statistics;
  return {
    ...source,
    fields,
    statistics: { rows, columns: positions.map((position) => columns[position]) },
    scan: (request, work) =>
      source.scan(
        { ...request, fields: request.fields.map((field) => positions[field] ?? source.fields.length) },
        work,
      ),
  };
}

/**
 * A table as INSERT must see it, so that the new files read back together with the old. One that was declared without
 * PARTITIONED BY takes its partition columns from the folders that are there.
 */
export async function asInsertTarget(table: TableDefinition, { session, work }: Run): Promise<TableDefinition> {
  if (!table.location) return table;
  const { guard } = session.engine;
  const { path, options: given = [] } = table.location;
  const options = new FormatOptions(Object.fromEntries(given));
  if (table.format?.toLowerCase() === 'csv' && (options.flag('detect') || options.count('skipRows'))) {
    throw unsupportedFeature('Writing to a CSV table that has the option detect or skipRows');
  }
  const exists = !isUrl(path) && guard.isUnderRoot(guard.absolute(path)) && pathExists(guard.forReading(path));
  if (!exists && hasWildcard(path)) throw unsupportedFeature('Writing to a table whose path is a glob');
  if (!exists || table.partitionBy || options.flag('recursiveFileLookup')) return table;
  const { partitionColumnsAt } = await import('../sources/open.ts');
  const find = positionFinder(table.columns);
  const names = await partitionColumnsAt(path, guard, work);
  return { ...table, partitionBy: names.map((name) => table.columns[find(name)]?.name ?? name) };
}
