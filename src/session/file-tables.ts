import { type FileLocation, fieldsOf, type TableDefinition } from '../catalog/definitions.ts';
import { MemoryTable } from '../executor/memory-table.ts';
import type { TableSource } from '../executor/table-source.ts';
import type { Run } from './run.ts';

/** The files of a table with a LOCATION, with the table's columns in the table's order. */
export async function openLocation(
  table: TableDefinition,
  location: FileLocation,
  timeZone: string,
  run: Run,
): Promise<TableSource> {
  const fields = fieldsOf(table);
  const { path, options } = location;
  const { pathExists } = await import('../sources/files/commit.ts');
  if (!/[*?[{]/.test(path) && !pathExists(run.session.engine.guard.forReading(path))) return MemoryTable.empty(fields);
  const source = await run.openFiles(
    { kind: 'read', paths: [path], format: table.format, options, schema: fields },
    timeZone,
  );
  // A source puts the columns that come from folder names last.
  const positionOf = new Map(source.fields.map(({ name }, position) => [name.toLowerCase(), position]));
  const positions = fields.map(({ name }) => positionOf.get(name.toLowerCase()) as number);
  const { rows, columns } = source.statistics;
  return {
    fields,
    statistics: { rows, columns: positions.map((position) => columns[position]) },
    scan: (request, work) => source.scan({ ...request, fields: request.fields.map((field) => positions[field]) }, work),
  };
}
