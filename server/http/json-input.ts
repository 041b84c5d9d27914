// Parameters and rows that arrive as JSON, with or without their types.
import { invalidRequest } from '../../src/errors/conditions/server.ts';
import type { Zone } from '../../src/runtime/datetime/zone.ts';
import type { ParameterValue, ParameterValues } from '../../src/session/contract.ts';
import { parseDataType, parseSchema } from '../../src/sql/parser.ts';
import {
  arrayType,
  BIGINT,
  BOOLEAN,
  type DataType,
  DOUBLE,
  type Field,
  field,
  INT,
  STRING,
  structType,
  VOID,
} from '../../src/types/data-type.ts';
import type { Datum } from '../../src/types/datum.ts';
import { isJsonObject, jsonReader } from '../values/json-reader.ts';

export type JsonParameters = readonly unknown[] | Readonly<Record<string, unknown>>;
export type JsonSchema = string | readonly (string | Readonly<{ name: string; type: string; nullable?: boolean }>)[];

export function readParameters(params: JsonParameters | undefined, zone: Zone): ParameterValues | undefined {
  if (Array.isArray(params)) return params.map((json) => readParameter(json, zone));
  return params && new Map(Object.entries(params).map(([name, json]) => [name, readParameter(json, zone)]));
}

function readParameter(json: unknown, zone: Zone): ParameterValue {
  if (!isJsonObject(json)) {
    const type = inferType([json], INT);
    return { type, value: jsonReader(type, zone)(json) };
  }
  if (typeof json.type !== 'string') throw invalidRequest('a parameter that is an object must be {type, value}');
  const type = withoutPosition(parseDataType, json.type);
  return { type, value: jsonReader(type, zone)(json.value) };
}

/** A position in a type's text would be taken for one in the query. */
export function withoutPosition<Parsed>(parse: (text: string) => Parsed, text: string): Parsed {
  try {
    return parse(text);
  } catch (error) {
    throw Object.assign(error as Error, { position: undefined });
  }
}

/** Rows are arrays or objects. A schema is DDL, a list of columns, or a list of names whose types are inferred. */
export function readRows(
  rows: readonly unknown[],
  schema: JsonSchema | undefined,
  zone: Zone,
): Readonly<{ fields: readonly Field[]; rows: (readonly Datum[])[] }> {
  const fields = fieldsOf(rows, schema);
  if (fields.length === 0) throw invalidRequest('the rows have no columns; give a schema');
  const read = jsonReader(structType(fields), zone);
  const readRow = (row: unknown, i: number): readonly Datum[] => {
    try {
      return read(row) as readonly Datum[];
    } catch (error) {
      throw Object.assign(error as Error, { message: `Row ${i + 1}: ${(error as Error).message}` });
    }
  };
  return { fields, rows: rows.map(readRow) };
}

function fieldsOf(rows: readonly unknown[], schema: JsonSchema | undefined): readonly Field[] {
  if (typeof schema === 'string') return withoutPosition(parseSchema, schema);
  const [first] = rows;
  const columns = schema ?? (Array.isArray(first) ? first.map((_, i) => `_${i + 1}`) : undefined);
  if (!columns) return inferFields(rows.filter(isJsonObject), BIGINT);
  return columns.map((column, i) => {
    if (typeof column !== 'string')
      return field(column.name, withoutPosition(parseDataType, column.type), column.nullable);
    const cells = rows.map((row) => (Array.isArray(row) ? row[i] : new Map(Object.entries(row as object)).get(column)));
    return field(column, inferType(cells, BIGINT));
  });
}

/** The type of the first value that is not null, made wide enough for the rest. Reading finds any that differ. */
function inferType(values: readonly unknown[], integer: DataType): DataType {
  const first = values.find((value) => value !== null && value !== undefined);
  if (first === undefined) return VOID;
  if (typeof first === 'boolean') return BOOLEAN;
  if (typeof first === 'string') return STRING;
  if (Array.isArray(first)) return arrayType(inferType(values.filter(Array.isArray).flat(), integer));
  if (isJsonObject(first)) return structType(inferFields(values.filter(isJsonObject), integer));
  const numbers = values.filter((value) => typeof value === 'number');
  if (numbers.every((value) => (value | 0) === value)) return integer;
  return numbers.every((value) => Number.isInteger(value) && Math.abs(value) <= 2 ** 63) ? BIGINT : DOUBLE;
}

function inferFields(objects: readonly Readonly<Record<string, unknown>>[], integer: DataType): Field[] {
  const members = new Map<string, unknown[]>();
  for (const object of objects) {
    for (const [name, value] of Object.entries(object)) {
      if (!members.get(name)?.push(value)) members.set(name, [value]);
    }
  }
  return [...members].map(([name, values]) => field(name, inferType(values, integer)));
}
