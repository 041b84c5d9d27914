// JavaScript values as the text that plans carry.
import type { LocalCell, LocalRows } from '../../src/plan/unresolved/data-frame.ts';
import { containsType, type DataType, type Field, field, structType, typeName } from '../../src/types/data-type.ts';
import { illegalArgument } from '../errors.ts';
import { Row, valuesOf } from '../row.ts';
import { type TypeLike, toDataType } from '../types/index.ts';
import { describeValue, inferStruct, inferType, membersOf } from './infer.ts';

type Encoder = (value: unknown) => LocalCell;

/** Gives undefined for a value that the type cannot hold. */
type PresentEncoder = (value: unknown) => LocalCell | undefined;

const BITS = { tinyint: 8, smallint: 16, int: 32, bigint: 64, yearMonthInterval: 32, dayTimeInterval: 64 } as const;

/** `place` names the value in an error. */
export function encoder(type: DataType, place: string, nullable = true): Encoder {
  const encode = presentEncoder(type, place);
  return (value) => {
    if (value == null) {
      if (nullable) return null;
      throw illegalArgument(`${place} is NOT NULL, but is given ${value}.`, 'FIELD_NOT_NULLABLE_WITH_NAME');
    }
    const cell = encode(value);
    if (cell !== undefined) return cell;
    const message = `${place} is ${typeName(type)}, which cannot hold ${describeValue(value)}.`;
    throw illegalArgument(message, 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME');
  };
}

function presentEncoder(type: DataType, place: string): PresentEncoder {
  switch (type.kind) {
    case 'void':
      return () => undefined;
    case 'boolean':
      return (value) => (typeof value === 'boolean' ? String(value) : undefined);
    case 'string':
      return (value) => (typeof value === 'object' || typeof value === 'function' ? undefined : String(value));
    case 'float':
    case 'double':
      return (value) => (Object.is(value, -0) ? '-0.0' : numberText(value));
    case 'decimal':
      return (value) => (typeof value === 'string' ? value : numberText(value));
    case 'binary':
      return (value) => (value instanceof Uint8Array ? Buffer.from(value).toString('hex') : undefined);
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return (value) => (typeof value === 'string' ? value : dateText(value, type.kind));
    case 'calendarInterval':
      return (value) => {
        const { months = 0, days = 0, microseconds = 0 } = value as Record<string, unknown>;
        const parts = [integerText(months, 32), integerText(days, 32), integerText(microseconds, 64)];
        return membersOf(value) && parts.every(Boolean) ? parts.join(' ') : undefined;
      };
    case 'array': {
      const element = encoder(type.element, `An element of ${place}`, type.containsNull);
      return (value) => (Array.isArray(value) ? Array.from(value, element) : undefined);
    }
    case 'map': {
      const key = encoder(type.key, `A key of ${place}`, false);
      const entry = encoder(type.value, `A value of ${place}`, type.valueContainsNull);
      return (value) => (value instanceof Map ? [...value] : membersOf(value))?.map(([k, v]) => [key(k), entry(v)]);
    }
    case 'struct':
      return structEncoder(type.fields, `${place}.`);
    default:
      return (value) => integerText(value, BITS[type.kind]);
  }
}

/** An array goes by position and an object by name. A Row goes by position, as in PySpark. */
function structEncoder(fields: readonly Field[], prefix: string): (value: unknown) => LocalCell[] | undefined {
  const encoders = fields.map(({ name, type, nullable }) => encoder(type, prefix + name, nullable));
  return (value) => {
    const cells = value instanceof Row ? valuesOf(value) : value;
    if (Array.isArray(cells))
      return cells.length === fields.length ? encoders.map((encode, i) => encode(cells[i])) : undefined;
    if (typeof value !== 'object' || value instanceof Date || value instanceof Map) return undefined;
    const object = value as Readonly<Record<string, unknown>>;
    return fields.map(({ name }, i) => encoders[i](Object.hasOwn(object, name) ? object[name] : null));
  };
}

function numberText(value: unknown): string | undefined {
  return typeof value === 'number' || typeof value === 'bigint' ? String(value) : undefined;
}

function integerText(value: unknown, bits: number): string | undefined {
  if (typeof value === 'bigint') return BigInt.asIntN(bits, value) === value ? String(value) : undefined;
  const limit = 2 ** (bits - 1);
  return Number.isSafeInteger(value) && (value as number) >= -limit && (value as number) < limit
    ? String(value)
    : undefined;
}

/** A type without a zone takes the Date's fields in UTC, which is how results give them. */
function dateText(value: unknown, kind: 'date' | 'timestamp' | 'timestamp_ntz'): string | undefined {
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return undefined;
  const text = value.toISOString();
  return kind === 'timestamp' ? text : text.slice(0, kind === 'date' ? text.indexOf('T') : -1);
}

/** The relation behind `createDataFrame`. A schema that is not a struct makes one column, `value`. */
export function localRows(data: readonly unknown[], schema?: TypeLike | readonly string[]): LocalRows {
  const names = Array.isArray(schema) ? (schema as readonly string[]) : undefined;
  const declared = schema === undefined || names ? undefined : toDataType(schema as TypeLike);
  const rows = declared ? data : data.map(withMembers);
  const type = declared ?? inferRowType(rows, names ?? []);
  const fields = type.kind === 'struct' ? type.fields : [field('value', type)];
  const encode = structEncoder(fields, 'The column ');
  const cells = rows.map((row, i) => {
    const encoded = type.kind === 'struct' ? row != null && encode(row) : encode([row]);
    if (encoded) return encoded;
    const message = `Row ${i + 1} must be an object or an array of ${fields.length} values, but is ${describeValue(row)}.`;
    throw illegalArgument(message, 'FIELD_STRUCT_LENGTH_MISMATCH');
  });
  if (names && names.length > fields.length) {
    throw illegalArgument(`There are ${names.length} names for ${fields.length} columns.`, 'AXIS_LENGTH_MISMATCH');
  }
  return {
    kind: 'localRows',
    schema: fields.map((each, i) => ({ ...each, name: names?.[i] ?? each.name })),
    rows: cells,
  };
}

/** Where types are inferred, rows go by name, and a lone value is a row of one column. */
function withMembers(row: unknown): unknown {
  if (Array.isArray(row)) return row;
  const members = membersOf(row);
  if (members) return row instanceof Row ? Object.fromEntries(members) : row;
  return typeof row === 'object' && row !== null && row.toString === Object.prototype.toString && !(row instanceof Map)
    ? { ...row }
    : [row];
}

function inferRowType(rows: readonly unknown[], names: readonly string[]): DataType {
  const [first] = rows;
  if (rows.length === 0) throw illegalArgument('No rows give no types: pass a schema.', 'CANNOT_INFER_EMPTY_SCHEMA');
  const byPosition = (_: unknown, i: number): Field => {
    const name = names[i] ?? `_${i + 1}`;
    return field(
      name,
      inferType(
        rows.map((row) => (row as readonly unknown[])[i]),
        `The column ${name}`,
      ),
    );
  };
  const type = Array.isArray(first) ? structType(first.map(byPosition)) : inferStruct(rows, 'The column ');
  if (!containsType(type, ({ kind }) => kind === 'void')) return type;
  const message = `Some of ${typeName(type)} has only nulls or empty arrays, which give no type: pass a schema.`;
  throw illegalArgument(message, 'CANNOT_DETERMINE_TYPE');
}
