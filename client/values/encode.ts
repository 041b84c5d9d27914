// JavaScript values as the text that plans carry.
import type { LocalCell } from '../../src/plan/unresolved/data-frame.ts';
import { type DataType, type Field, typeName } from '../../src/types/data-type.ts';
import { illegalArgument } from '../errors.ts';
import { Row, valuesOf } from '../row.ts';
import { describeValue, membersOf } from './infer.ts';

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
export function structEncoder(fields: readonly Field[], prefix: string): (value: unknown) => LocalCell[] | undefined {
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
