// From vectors to the values that a function is given.
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { formatDecimal } from '../../runtime/numbers/decimal.ts';
import { type DatumReader, datumReader } from '../../storage/readers.ts';
import { type ListVector, type StructVector, storedType, type Vector } from '../../storage/vector.ts';
import type { ArrayType, DataType, MapType, StructType } from '../../types/data-type.ts';
import type { Realm } from './realm.ts';

export const MILLIS_PER_DAY = 86_400_000;

/** How far from 1970 a Date reaches. */
const MAX_DATE_DAYS = 100_000_000;
const MAX_DATE_MICROS = MAX_DATE_DAYS * MILLIS_PER_DAY * 1000;

export type ValueReader = (row: number) => unknown;

/** Gives an array of the rows from `start` up to `end`. */
export type RangeReader = (start: number, end: number) => unknown[];

const HELD_AS_NUMBERS: ReadonlySet<DataType['kind']> = new Set([
  'tinyint',
  'smallint',
  'int',
  'bigint',
  'float',
  'double',
  'yearMonthInterval',
  'dayTimeInterval',
]);

/** The vector's own array, if its elements are the very values that a function is given for rows that are not NULL. */
export function numbersOf(vector: Vector, type: DataType): ArrayLike<number> | undefined {
  return vector.encoding === 'numbers' && HELD_AS_NUMBERS.has(type.kind) ? vector.values : undefined;
}

export function valueReader(vector: Vector, type: DataType, realm: Realm): ValueReader {
  const { nulls } = vector;
  if (vector.nullCount === vector.length) return () => null;
  const read = presentReader(vector, type, realm);
  return nulls ? (row) => (nulls[row] === 0 ? read(row) : null) : read;
}

export function rangeReader(vector: Vector, type: DataType, realm: Realm): RangeReader {
  const numbers = numbersOf(vector, type);
  if (numbers && !vector.nulls) return (start, end) => realm.copyNumbers(numbers, start, end);
  const read = valueReader(vector, type, realm);
  return (start, end) => {
    const values = new realm.types.Array<unknown>(end - start);
    for (let row = start; row < end; row++) values[row - start] = read(row);
    return values;
  };
}

export function fieldRangeReaders(vector: Vector, type: DataType, realm: Realm): RangeReader[] {
  return (type as StructType).fields.map((member, i) =>
    rangeReader((vector as StructVector).fields[i], member.type, realm),
  );
}

/** Gives objects with a member for each field, whatever its name. */
export function objectReader({ fields }: StructType, readers: readonly ValueReader[], realm: Realm): ValueReader {
  const names = fields.map(({ name }) => name);
  if (new Set(names).size < names.length)
    throw unsupportedFeature('Giving JavaScript a row with two columns of one name');
  const Row = realm.rowClass(names);
  return (row) => {
    const object = new Row();
    for (let i = 0; i < names.length; i++) {
      if (names[i] !== '__proto__') object[names[i]] = readers[i](row);
      else Object.defineProperty(object, names[i], { value: readers[i](row), enumerable: true, writable: true });
    }
    return object;
  };
}

function fieldReaders(vector: Vector, type: StructType, realm: Realm): ValueReader[] {
  return type.fields.map((member, i) => valueReader((vector as StructVector).fields[i], member.type, realm));
}

function presentReader(vector: Vector, type: DataType, realm: Realm): ValueReader {
  if (vector.encoding === 'list') return listReader(vector, type as ArrayType | MapType, realm);
  if (vector.encoding === 'struct') {
    const stored = storedType(type) as StructType;
    return objectReader(stored, fieldReaders(vector, stored, realm), realm);
  }
  const numbers = numbersOf(vector, type);
  if (numbers) return (row) => numbers[row];
  const read = datumReader(vector, type);
  switch (type.kind) {
    case 'bigint':
    case 'dayTimeInterval':
      return (row) => (Number.isSafeInteger(Number(read(row))) ? Number(read(row)) : read(row));
    case 'decimal':
      return (row) => formatDecimal(read(row) as bigint, type.scale);
    case 'binary':
      return (row) => new realm.types.Uint8Array(read(row) as Uint8Array);
    case 'date':
      checkFitsDate(vector, read, MAX_DATE_DAYS);
      return (row) => new realm.types.Date((read(row) as number) * MILLIS_PER_DAY);
    case 'timestamp':
    case 'timestamp_ntz':
      checkFitsDate(vector, read, MAX_DATE_MICROS);
      return (row) => dateOf(read(row) as bigint, realm);
    default:
      return read;
  }
}

/** Checked before the function runs, which could otherwise catch an error from outside its realm. */
function checkFitsDate(vector: Vector, read: DatumReader, limit: number): void {
  if ('min' in vector && vector.min >= -limit && vector.max <= limit) return;
  for (let row = 0; row < vector.length; row++) {
    const value = read(row) as number | bigint | null;
    if (value !== null && (value < -limit || value > limit)) {
      throw unsupportedFeature('Giving JavaScript a date that is over 100 million days from 1970');
    }
  }
}

/** A Date counts milliseconds. What is left over rides along, so a timestamp that is passed through loses nothing. */
function dateOf(micros: bigint, realm: Realm): Date {
  const rest = ((micros % 1000n) + 1000n) % 1000n;
  const date = new realm.types.Date(Number((micros - rest) / 1000n));
  return rest === 0n ? date : Object.assign(date, { microseconds: Number(rest) });
}

function listReader({ offsets, items }: ListVector, type: ArrayType | MapType, realm: Realm): ValueReader {
  if (type.kind === 'array') {
    const readItems = rangeReader(items, type.element, realm);
    return (row) => readItems(offsets[row], offsets[row + 1]);
  }
  const [readKey, readValue] = fieldReaders(items, (storedType(type) as ArrayType).element as StructType, realm);
  return (row) => {
    const map = new realm.types.Map<unknown, unknown>();
    for (let item = offsets[row]; item < offsets[row + 1]; item++) map.set(readKey(item), readValue(item));
    return map;
  };
}
