// From the values that a function returns to datums. Each is checked against the declared type.
import { types } from 'node:util';
import { parseDecimal } from '../../runtime/numbers/decimal.ts';
import { decodeUtf8, writeUtf8 } from '../../runtime/utf8.ts';
import { storedType } from '../../storage/vector.ts';
import { type DataType, isNested, type MapType, type StructType, typeName } from '../../types/data-type.ts';
import { type Bounds, type Datum, typeBounds } from '../../types/datum.ts';
import { MILLIS_PER_DAY } from './arguments.ts';
import { Mismatch, mismatch } from './failures.ts';

export type Converter = (value: unknown) => Datum;

/** Gives undefined for a value that does not fit. */
type Attempt = (value: unknown) => Datum | undefined;

/** Both `null` and `undefined` are NULL. */
export function converterFor(type: DataType, nullable = true): Converter {
  const attempt = attemptFor(type);
  return (value) => {
    const datum = value === null || value === undefined ? (nullable ? null : undefined) : attempt(value);
    if (datum === undefined) throw mismatch(value, `${nullable ? '' : 'a non-null '}${declaredName(type)}`);
    return datum;
  };
}

/** A row is a struct, but one of a single plain column may also be given as the bare value. */
export function rowConverterFor(type: StructType): Converter {
  const convert = converterFor(type, false);
  if (type.fields.length > 1 || isNested(type.fields[0].type)) return convert;
  const isBare = (value: unknown): boolean =>
    typeof value !== 'object' || value === null || types.isDate(value) || types.isUint8Array(value);
  return (value) => convert(isBare(value) ? [value] : value);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || types.isTypedArray(value);
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** The members that the fields name. One may be absent, unless another has a name that looks like a slip. */
export function membersOf(record: Readonly<Record<string, unknown>>, type: StructType): unknown[] {
  const members = type.fields.map(({ name }) =>
    name in Object.prototype && !Object.hasOwn(record, name) ? undefined : record[name],
  );
  const missing = members.indexOf(undefined);
  const stray =
    missing < 0 ? undefined : Object.keys(record).find((key) => !type.fields.some(({ name }) => name === key));
  if (stray === undefined) return members;
  throw new Mismatch(
    `an object that has ${JSON.stringify(stray)} but lacks ${JSON.stringify(type.fields[missing].name)}`,
  );
}

function declaredName(type: DataType): string {
  return type.kind === 'string' && type.declared ? `${type.declared.as}(${type.declared.length})` : typeName(type);
}

function attemptFor(type: DataType): Attempt {
  switch (type.kind) {
    case 'void':
      return () => undefined;
    case 'boolean':
      return (value) => (typeof value === 'boolean' ? value : undefined);
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'yearMonthInterval':
      return integerWithin(typeBounds(type) as Bounds);
    case 'bigint':
    case 'dayTimeInterval':
      return (value) => longOf(Number.isSafeInteger(value) ? BigInt(value as number) : value);
    case 'float':
      return (value) => (isNumeric(value) ? Math.fround(Number(value)) : undefined);
    case 'double':
      return (value) => (isNumeric(value) ? Number(value) : undefined);
    case 'decimal':
      return (value) =>
        typeof value === 'string' || isNumeric(value) ? (parseDecimal(String(value), type) ?? undefined) : undefined;
    case 'string': {
      const limit = type.declared?.length ?? Infinity;
      return (value) =>
        typeof value === 'string' && (value.length <= limit || [...value].length <= limit) ? value : undefined;
    }
    case 'binary':
      return (value) => (types.isUint8Array(value) ? Buffer.from(value) : undefined);
    case 'date':
      return (value) => (isValidDate(value) ? Math.floor(millisOf(value) / MILLIS_PER_DAY) : undefined);
    case 'timestamp':
    case 'timestamp_ntz':
      return (value) => (isValidDate(value) ? microsOf(value) : undefined);
    case 'calendarInterval':
      return intervalAttempt(storedType(type) as StructType);
    case 'array': {
      const convert = converterFor(type.element, type.containsNull);
      return (value) => (isList(value) || types.isSet(value) ? Array.from(value, (item) => convert(item)) : undefined);
    }
    case 'map':
      return mapAttempt(type);
    case 'struct':
      return structAttempt(type);
  }
}

function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

function integerWithin({ min, max }: Bounds): Attempt {
  return (value) => {
    const number = isNumeric(value) ? Number(value) : Number.NaN;
    return Number.isInteger(number) && number >= min && number <= max ? number | 0 : undefined;
  };
}

function longOf(value: unknown): bigint | undefined {
  return typeof value === 'bigint' && BigInt.asIntN(64, value) === value ? value : undefined;
}

function millisOf(date: Date): number {
  return Date.prototype.getTime.call(date);
}

function isValidDate(value: unknown): value is Date {
  return types.isDate(value) && !Number.isNaN(millisOf(value));
}

function microsOf(date: Date & { microseconds?: unknown }): bigint | undefined {
  const { microseconds = 0 } = date;
  if (!Number.isInteger(microseconds)) return undefined;
  return longOf(BigInt(millisOf(date)) * 1000n + BigInt(microseconds as number));
}

function intervalAttempt(parts: StructType): Attempt {
  const attempt = structAttempt(parts);
  return (value) => {
    const found = attempt(value) as [number | null, number | null, bigint | null] | undefined;
    return found && { months: found[0] ?? 0, days: found[1] ?? 0, micros: found[2] ?? 0n };
  };
}

function structAttempt(type: StructType): Attempt {
  const converters = type.fields.map((member) => converterFor(member.type, member.nullable));
  return (value) => {
    const members = Array.isArray(value) ? value : isRecord(value) ? membersOf(value, type) : undefined;
    return members?.length === converters.length ? converters.map((convert, i) => convert(members[i])) : undefined;
  };
}

function mapAttempt(type: MapType): Attempt {
  const [convertKey, convertValue] = [converterFor(type.key, false), converterFor(type.value, type.valueContainsNull)];
  return (value) => {
    const entries = types.isMap(value) ? [...value] : isRecord(value) ? Object.entries(value) : undefined;
    if (!entries) return undefined;
    const keys = entries.map(([key]) => convertKey(key));
    // Keys that differ in JavaScript, such as two Dates or two halves of surrogate pairs, can be the same in SQL.
    const mayRepeat = keys.some((key) => typeof key !== 'string' || !key.isWellFormed());
    if (mayRepeat && new Set(keys.map(keyText)).size < keys.length) {
      throw new Mismatch('a map with a repeated key');
    }
    return { keys, values: entries.map(([, member]) => convertValue(member)) };
  };
}

function keyText(key: Datum): string {
  if (typeof key === 'string') return JSON.stringify(key.isWellFormed() ? key : asStored(key));
  return typeof key === 'object' && key !== null ? `[${Object.values(key).map(keyText)}]` : String(key);
}

function asStored(text: string): string {
  const bytes = Buffer.allocUnsafe(3 * text.length);
  return decodeUtf8(bytes, 0, writeUtf8(text, bytes, 0));
}
