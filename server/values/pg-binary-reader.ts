import { unsupportedFeature } from '../../src/errors/conditions/general.ts';
import { invalidBinaryValue, valueOutOfRange } from '../../src/errors/conditions/server.ts';
import { isDate } from '../../src/runtime/datetime/calendar.ts';
import { fitsLong } from '../../src/runtime/datetime/timestamp.ts';
import type { Zone } from '../../src/runtime/datetime/zone.ts';
import type { DataType, IntegralType } from '../../src/types/data-type.ts';
import type { Datum } from '../../src/types/datum.ts';
import { ByteReader, strictText } from './byte-reader.ts';
import { fromCalendarInterval } from './intervals.ts';
import { pgTextReader } from './pg-text-reader.ts';
import { NUMERIC_NEGATIVE, PG_EPOCH_DAYS, PG_EPOCH_MICROS, type PgType, pgTypeWithOid } from './pg-types.ts';
import { checkedInteger } from './scalar-parser.ts';

export type BinaryReader = (bytes: Buffer) => Datum;

/** Reads the binary form of `pgType` as a datum of `type`. A `numeric` can also be read as a string. */
export function pgBinaryReader(pgType: PgType, type: DataType, zone: Zone): BinaryReader {
  const read = fieldReader(pgType, type, zone);
  const malformed = (): ReturnType<typeof invalidBinaryValue> => invalidBinaryValue(pgType.name);
  return (bytes) => {
    const reader = new ByteReader(bytes, malformed);
    const value = read(reader);
    reader.end();
    return value;
  };
}

type FieldReader = (reader: ByteReader) => Datum;

function fieldReader(pgType: PgType, type: DataType, zone: Zone): FieldReader {
  if (pgType.element && type.kind === 'array') return arrayReader(pgType, type.element, zone);
  if (pgType.type.kind === 'bigint' && pgType.size === 4) return (reader) => BigInt(reader.int32() >>> 0);
  switch (pgType.name) {
    case 'bool':
      return (reader) => reader.byte() !== 0;
    case 'int2':
      return (reader) => checkedInteger(reader.int16(), type as IntegralType);
    case 'int4':
      return (reader) => reader.int32();
    case 'int8':
    case 'time':
      return (reader) => reader.int64();

    case 'float4':
      return (reader) => reader.bytes(4).readFloatBE();
    case 'float8':
      return (reader) => reader.bytes(8).readDoubleBE();
    case 'bytea':
      // A copy, so that the value does not keep the whole message alive.
      return (reader) => Buffer.from(reader.bytes(reader.remaining));
    case 'date':
      return readDate;
    case 'timestamp':
    case 'timestamptz':
      return readTimestamp;
    case 'interval':
      return (reader) =>
        fromCalendarInterval({ micros: reader.int64(), days: reader.int32(), months: reader.int32() }, type);
    default: {
      const parse = pgTextReader(type, zone);
      return (reader) => parse(readAsText(reader, pgType));
    }
  }
}

function readAsText(reader: ByteReader, { name }: PgType): string {
  if (name === 'numeric') return readNumeric(reader);

  if (name === 'uuid')
    return reader
      .bytes(16)
      .toString('hex')
      .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  if (name === 'jsonb' && reader.byte() !== 1) throw invalidBinaryValue(name);
  return strictText(reader.bytes(reader.remaining));
}

function readDate(reader: ByteReader): number {
  const days = reader.int32();
  if (days === -(2 ** 31) || !isDate(days + PG_EPOCH_DAYS)) throw valueOutOfRange('Infinity', 'date');
  return days + PG_EPOCH_DAYS;
}

function readTimestamp(reader: ByteReader): bigint {
  const micros = reader.int64();
  if (micros === -(2n ** 63n) || !fitsLong(micros + PG_EPOCH_MICROS)) throw valueOutOfRange('Infinity', 'timestamp');
  return micros + PG_EPOCH_MICROS;
}

function readNumeric(reader: ByteReader): string {
  const [count, weight, sign, scale] = [reader.uint16(), reader.int16(), reader.uint16(), reader.uint16()];
  if (sign !== 0 && sign !== NUMERIC_NEGATIVE) throw valueOutOfRange('NaN or infinity', 'decimal');
  const groups = reader.list(count, () => reader.uint16());
  if (groups.some((group) => group > 9999)) throw invalidBinaryValue('numeric');
  const digits = groups.map((group) => String(group).padStart(4, '0')).join('');
  const point = (weight + 1) * 4;
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, '0') : '0';
  const fraction = (point > 0 ? digits.slice(point) : '0'.repeat(-point) + digits).slice(0, scale).padEnd(scale, '0');
  return `${sign ? '-' : ''}${whole}.${fraction}`;
}

function arrayReader({ name, element }: PgType, elementType: DataType, zone: Zone): FieldReader {
  const readElement = pgBinaryReader(element as PgType, elementType, zone);
  return (reader) => {
    const dimensions = reader.int32();
    reader.int32(); // Whether there are NULLs.
    if (pgTypeWithOid(reader.int32())?.type !== element?.type || dimensions < 0) throw invalidBinaryValue(name);
    if (dimensions === 0) return [];
    if (dimensions > 1) throw unsupportedFeature('An array of several dimensions');
    const length = reader.int32();
    reader.int32(); // The first subscript.
    return reader.list(length, () => {
      const bytes = reader.sizedBytes();
      return bytes && readElement(bytes);
    });
  };
}
