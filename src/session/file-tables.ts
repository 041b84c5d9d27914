import { type FileLocation, fieldsOf, type TableDefinition } from '../catalog/definitions.ts';
import { pathNotFound } from '../errors/conditions/files.ts';
import { MemoryTable } from '../executor/memory-table.ts';
import type { Read } from '../plan/unresolved/relation.ts';
import type { LocatedSource } from '../sources/location.ts';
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
  const { pathExists } = await import('../sources/files/commit.ts');
  const isMissing = !/[*?[{]/.test(path) && !pathExists(run.session.engine.guard.forReading(path));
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
