// The SQL types that JavaScript values take when none is given.

import { inspect } from 'node:util';
import type { INT } from '../../src/types/data-type.ts';
import {
  arrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  type DataType,
  DOUBLE,
  field,
  mapType,
  STRING,
  structType,
  TIMESTAMP,
  VOID,
} from '../../src/types/data-type.ts';
import { isPlainObject } from '../arguments.ts';
import { illegalArgument } from '../errors.ts';
import { layoutOf, Row, valuesOf } from '../row.ts';

/** Whole numbers are BIGINT in rows, and INT in literals where they fit. */
type Whole = typeof INT | typeof BIGINT;

/** The members of an object or a row. */
export function membersOf(value: unknown): (readonly [name: string, value: unknown])[] | undefined {
  if (value instanceof Row) return layoutOf(value).names.map((name, i) => [name, valuesOf(value)[i]]);
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

export function describeValue(value: unknown): string {
  return inspect(value, { depth: 1, maxArrayLength: 5, maxStringLength: 60, breakLength: Infinity });
}

/** The type that holds all the values, or VOID if all are null. `place` names them in an error. */
export function inferType(values: readonly unknown[], place: string, narrowest: Whole = BIGINT): DataType {
  const present = values.filter((value) => value != null);
  if (present.length === 0) return VOID;
  const family = familyOf(present[0], place);
  const stranger = present.find((value) => familyOf(value, place) !== family);
  if (stranger !== undefined) {
    const message = `${place} has both ${describeValue(present[0])} and ${describeValue(stranger)}, which no type holds.`;
    throw illegalArgument(message, 'CANNOT_MERGE_TYPE');
  }
  switch (family) {
    case 'number':
      if (present.every((value) => typeof value === 'number' && (value | 0) === value)) return narrowest;
      return present.every((value) => typeof value === 'bigint' || Number.isSafeInteger(value)) ? BIGINT : DOUBLE;
    case 'array':
      return arrayType(inferType(present.flat(), place, narrowest));
    case 'map': {
      const maps = present.filter((value) => value instanceof Map);
      const [keys, entries] = [maps.flatMap((map) => [...map.keys()]), maps.flatMap((map) => [...map.values()])];
      return mapType(inferType(keys, place, narrowest), inferType(entries, place, narrowest));
    }
    case 'struct':
      return inferStruct(present, `${place}.`, narrowest);
    default:
      return family;
  }
}

/** Fields come in the order in which they are first met. */
export function inferStruct(objects: readonly unknown[], prefix: string, narrowest: Whole = BIGINT): DataType {
  const columns = new Map<string, unknown[]>();
  for (const object of objects) {
    for (const [name, value] of membersOf(object) ?? [])
      if (!columns.get(name)?.push(value)) columns.set(name, [value]);
  }
  return structType([...columns].map(([name, values]) => field(name, inferType(values, prefix + name, narrowest))));
}

function familyOf(value: unknown, place: string): DataType | 'number' | 'array' | 'map' | 'struct' {
  if (typeof value === 'number' || typeof value === 'bigint') return 'number';
  if (typeof value === 'string') return STRING;
  if (typeof value === 'boolean') return BOOLEAN;
  if (value instanceof Date) return TIMESTAMP;
  if (value instanceof Uint8Array) return BINARY;
  if (value instanceof Map) return 'map';
  if (Array.isArray(value)) return 'array';
  if (value instanceof Row || isPlainObject(value)) return 'struct';
  throw illegalArgument(`${place} has ${describeValue(value)}, for which SQL has no type.`, 'UNSUPPORTED_DATA_TYPE');
}
