import type { Rows } from '../../../../src/catalog/table-from-rows.ts';
import { internalError } from '../../../../src/errors/conditions/general.ts';
import type { Field } from '../../../../src/types/data-type.ts';
import type { Datum } from '../../../../src/types/datum.ts';
import type { Directory } from '../directory.ts';
import type { SystemRelation } from '../system-relations.ts';
import { INFORMATION_SCHEMA_ROWS } from './information-schema.ts';
import { OBJECT_ROWS } from './objects.ts';
import { type Cell, toDatum } from './row.ts';
import { SERVER_ROWS } from './server.ts';

const ROW_MAKERS = new Map(Object.entries({ ...OBJECT_ROWS, ...SERVER_ROWS, ...INFORMATION_SCHEMA_ROWS }));

/** A relation with no maker is about something that we do not have, such as indexes, and is empty. */
export function rowsOf({ name, columns }: SystemRelation, directory: Directory): Rows {
  const rows = ROW_MAKERS.get(name)?.(directory) ?? [];
  const stray = Object.keys(rows[0] ?? {}).find((key) => !columns.some((column) => column.name === key));
  if (stray) throw internalError(`${name} has no column ${stray}`);
  return rows.map((row) => columns.map((column) => cellOf(row[column.name], column)));
}

/** A column that a row leaves out is NULL, or where it cannot be, false, empty or zero. */
function cellOf(given: Cell, { type, nullable }: Field): Datum {
  if (given !== undefined || nullable) return toDatum(given, type);
  return type.kind === 'boolean' ? false : type.kind === 'string' ? '' : toDatum(0, type);
}
