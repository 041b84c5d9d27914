import type { Zone } from '../../src/runtime/datetime/zone.ts';
import { shortestFloat } from '../../src/runtime/numbers/floating.ts';
import { formatInterval } from '../../src/runtime/postgres/interval-text.ts';
import { toCalendarInterval } from '../../src/runtime/postgres/intervals.ts';
import { exponentForm, quoteElement, textPrinter } from '../../src/runtime/postgres/output.ts';
import type { ByteWriter } from '../../src/runtime/text/byte-writer.ts';
import { writePgDate, writePgTimestamp } from '../../src/runtime/text/datetime-text.ts';
import { writeDouble } from '../../src/runtime/text/number-text.ts';
import { asBuffer } from '../../src/runtime/utf8.ts';
import { type DataType, isNested } from '../../src/types/data-type.ts';
import type { Datum } from '../../src/types/datum.ts';
import { isVector } from '../../src/types/postgres-types.ts';
import { bareWriter } from './json-writer.ts';
import { containsAny, escaping, type Long, type ValueWriter, writerOf } from './value-writer.ts';

/** Writes values as PostgreSQL prints the type that `pgTypeOf` gives. */
export function pgTextWriter(type: DataType, zone: Zone): ValueWriter {
  if (isVector(type) || type.postgres === 'time' || type.postgres === 'numeric') {
    const print = textPrinter(type, { ansi: true, timeZone: zone.id });
    return writerOf((out, value: Long) => out.ascii(print(typeof value === 'number' ? BigInt(value) : value)));
  }
  switch (type.kind) {
    case 'boolean':
      return writerOf((out, value) => out.ascii(value ? 't' : 'f'));
    case 'float':
      return writerOf((out, value: number) => writeFloating(out, shortestFloat(value), 1e6));
    case 'double':
      return writerOf((out, value: number) => writeFloating(out, value, 1e15));
    case 'binary':
      return writerOf((out, value: Uint8Array) => out.ascii(`\\x${asBuffer(value).toString('hex')}`));
    case 'date':
      return writerOf(writePgDate);
    case 'timestamp':
      return writerOf((out, value: Long) => writePgTimestamp(out, value, zone));
    case 'timestamp_ntz':
      return writerOf((out, value: Long) => writePgTimestamp(out, value, undefined));
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'calendarInterval':
      return writerOf((out, value) => out.ascii(formatInterval(toCalendarInterval(value, type))));
    case 'array':
      return isNested(type.element) ? bareWriter(type) : arrayWriter(pgTextWriter(type.element, zone));
    default:
      return bareWriter(type);
  }
}

/** Very small values, and those from `plainBelow` up, have an exponent of at least two digits. */
function writeFloating(out: ByteWriter, value: number, plainBelow: number): void {
  const size = Math.abs(value);
  if ((size >= 1e-4 && size < plainBelow) || size === 0) writeDouble(out, value);
  else out.ascii(exponentForm(value));
}

const hasArraySyntax = containsAny('{},"\\ \t\n\r\v\f');

function needsArrayQuotes(bytes: Buffer, start: number, end: number): boolean {
  if (end - start === 4 && bytes.toString('latin1', start, end).toUpperCase() === 'NULL') return true;
  return start === end || hasArraySyntax(bytes, start, end);
}

function arrayWriter(plain: ValueWriter): ValueWriter {
  const element = escaping(plain, needsArrayQuotes, quoteElement);
  return writerOf((out, values: readonly Datum[]) => {
    out.ascii('{');
    for (let i = 0; i < values.length; i++) {
      if (i > 0) out.ascii(',');
      if (values[i] === null) out.ascii('NULL');
      else element.write(out, values[i]);
    }
    out.ascii('}');
  });
}
