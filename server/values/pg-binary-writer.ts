import { unsupportedFeature } from '../../src/errors/conditions/general.ts';
import { valueOutOfRange } from '../../src/errors/conditions/server.ts';
import { fitsLong } from '../../src/runtime/datetime/timestamp.ts';
import { toCalendarInterval } from '../../src/runtime/postgres/intervals.ts';
import type { ByteWriter } from '../../src/runtime/text/byte-writer.ts';
import { type DataType, isNested } from '../../src/types/data-type.ts';
import type { Datum } from '../../src/types/datum.ts';
import { isVector } from '../../src/types/postgres-types.ts';
import { bareWriter } from './json-writer.ts';
import { NUMERIC_NEGATIVE, PG_EPOCH_DAYS, PG_EPOCH_MICROS, pgTypeOf } from './pg-types.ts';
import { type Long, type ValueWriter, writerOf } from './value-writer.ts';

/** Writes values in the binary form of the type that `pgTypeOf` gives. */
export function pgBinaryWriter(type: DataType): ValueWriter {
  const special = annotatedWriter(type);
  if (special) return special;
  switch (type.kind) {
    case 'boolean':
      return writerOf((out, value) => out.byte(value ? 1 : 0));
    case 'tinyint':
    case 'smallint':
      return writerOf((out, value: number) => out.int16(value));
    case 'int':
      return writerOf((out, value: number) => out.int32(value));
    case 'bigint':
      return writerOf((out, value: Long) => out.int64(value));
    case 'float':
      return writerOf((out, value: number) => out.float32(value));
    case 'double':
      return writerOf((out, value: number) => out.float64(value));
    case 'decimal':
      return writerOf((out, value: Long) => writeNumeric(out, value, type.scale));
    case 'binary':
      return writerOf((out, value: Uint8Array) => out.bytes(value));
    case 'date':
      return writerOf(writeDate);
    case 'timestamp':
    case 'timestamp_ntz':
      return writerOf(writeTimestamp);
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'calendarInterval':
      return writerOf((out, value) => {
        const { months, days, micros } = toCalendarInterval(value, type);
        out.int64(micros);
        out.int32(days);
        out.int32(months);
      });
    case 'array':
      return isNested(type.element) ? bareWriter(type) : arrayWriter(type.element, isVector(type) ? 0 : 1);
    default:
      return bareWriter(type);
  }
}

/** For the types that Spark lacks, where their form is not that of the type that holds them. */
function annotatedWriter(type: DataType): ValueWriter | undefined {
  if (!type.postgres) return undefined;
  if (type.kind === 'bigint') return writerOf((out, value: Long) => out.int32(Number(value) | 0));
  if (type.postgres.startsWith('reg'))
    throw unsupportedFeature(`The binary form of ${type.postgres} (cast it to oid or text)`);
  switch (type.postgres) {
    case 'time':
      return writerOf((out, value: Long) => out.int64(value));
    case 'char':
      return writerOf((out, value: string) => out.byte(value.charCodeAt(0) & 0xff));
    case 'uuid':
      return writerOf((out, value: string) => out.bytes(Buffer.from(value.replaceAll('-', ''), 'hex')));
    case 'jsonb':
      return writerOf((out, value: string) => out.bytes(Buffer.from(`\x01${value}`)));
    default:
      return undefined;
  }
}

function writeDate(out: ByteWriter, days: number): void {
  if (days - PG_EPOCH_DAYS <= -(2 ** 31)) throw valueOutOfRange('A date', "PostgreSQL's binary form");
  out.int32(days - PG_EPOCH_DAYS);
}

const EPOCH_MICROS = Number(PG_EPOCH_MICROS);

function writeTimestamp(out: ByteWriter, micros: Long): void {
  if (typeof micros === 'number' && Number.isSafeInteger(micros - EPOCH_MICROS)) {
    out.int64(micros - EPOCH_MICROS);
    return;
  }
  const shifted = BigInt(micros) - PG_EPOCH_MICROS;
  if (!fitsLong(shifted)) throw valueOutOfRange('A timestamp', "PostgreSQL's binary form");
  out.int64(shifted);
}

/** Digits in base 10,000, lined up on the decimal point, without the zeros at either end. */
function writeNumeric(out: ByteWriter, unscaled: Long, scale: number): void {
  const fractionGroups = Math.ceil(scale / 4);
  const digits = String(unscaled < 0 ? -unscaled : unscaled) + '0'.repeat(fractionGroups * 4 - scale);
  const groups: number[] = [];
  for (let end = digits.length % 4 || 4; end <= digits.length; end += 4) {
    groups.push(Number(digits.slice(Math.max(0, end - 4), end)));
  }
  const weight = groups.length - fractionGroups - 1;
  while (groups.at(-1) === 0) groups.pop();
  out.int16(groups.length);
  out.int16(groups.length === 0 ? 0 : weight);
  out.int16(unscaled < 0 ? NUMERIC_NEGATIVE : 0);
  out.int16(scale);
  for (const group of groups) out.int16(group);
}

function arrayWriter(elementType: DataType, firstSubscript: number): ValueWriter {
  const element = pgBinaryWriter(elementType);
  const { oid } = pgTypeOf(elementType);
  return writerOf((out, values: readonly Datum[]) => {
    const dimensions = values.length > 0 ? 1 : 0;
    out.int32(dimensions);
    out.int32(Number(values.includes(null)));
    out.int32(oid);
    if (dimensions === 0) return;
    out.int32(values.length);
    out.int32(firstSubscript);
    for (const value of values) {
      const start = out.skipInt32();
      if (value !== null) element.write(out, value);
      out.setInt32(start, value === null ? -1 : out.length - start - 4);
    }
  });
}
