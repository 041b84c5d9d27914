import { dayOf, monthOf, yearOf } from '../../src/runtime/datetime/calendar.ts';
import { dayOfSeconds, fractionOf, secondOfDay, secondsOf } from '../../src/runtime/datetime/timestamp.ts';
import type { Zone } from '../../src/runtime/datetime/zone.ts';
import type { ByteWriter } from './byte-writer.ts';
import { writeFraction } from './number-text.ts';
import type { Long } from './value-writer.ts';

const [DASH, COLON, PLUS, SPACE, LETTER_T] = Buffer.from('-:+ T');

function writeMonthAndDay(out: ByteWriter, days: number): void {
  out.byte(DASH);
  out.digits(monthOf(days), 2);
  out.byte(DASH);
  out.digits(dayOf(days), 2);
}

export function writeClock(out: ByteWriter, seconds: number, fraction: number): void {
  out.digits(Math.floor(seconds / 3600), 2);
  out.byte(COLON);
  out.digits(Math.floor(seconds / 60) % 60, 2);
  out.byte(COLON);
  out.digits(seconds % 60, 2);
  writeFraction(out, fraction);
}

function wholeSeconds(micros: Long): number {
  return typeof micros === 'number' ? Math.floor(micros / 1e6) : secondsOf(micros);
}

function fractionAfter(seconds: number, micros: Long): number {
  return typeof micros === 'number' ? micros - seconds * 1e6 : fractionOf(micros);
}

/** A year outside 0 to 9999 has a sign and six digits, which is how JavaScript's `Date` reads it. */
export function writeIsoDate(out: ByteWriter, days: number): void {
  const year = yearOf(days);
  const expanded = year < 0 || year > 9999;
  if (expanded) out.byte(year < 0 ? DASH : PLUS);
  out.digits(Math.abs(year), expanded ? 6 : 4);
  writeMonthAndDay(out, days);
}

export function writeIsoTimestamp(out: ByteWriter, micros: Long): void {
  const seconds = wholeSeconds(micros);
  writeIsoDate(out, dayOfSeconds(seconds));
  out.byte(LETTER_T);
  writeClock(out, secondOfDay(seconds), fractionAfter(seconds, micros));
}

/** PostgreSQL has no year 0: it is 1 BC. Returns whether the value must end in " BC". */
function writeDateOfEra(out: ByteWriter, days: number): boolean {
  const year = yearOf(days);
  out.digits(year > 0 ? year : 1 - year, 4);
  writeMonthAndDay(out, days);
  return year <= 0;
}

export function writePgDate(out: ByteWriter, days: number): void {
  if (writeDateOfEra(out, days)) out.ascii(' BC');
}

/** Without a zone it is a TIMESTAMP_NTZ, and has no offset. */
export function writePgTimestamp(out: ByteWriter, micros: Long, zone: Zone | undefined): void {
  const seconds = wholeSeconds(micros);
  const offset = zone ? zone.offsetAt(seconds) : 0;
  const beforeChrist = writeDateOfEra(out, dayOfSeconds(seconds + offset));
  out.byte(SPACE);
  writeClock(out, secondOfDay(seconds + offset), fractionAfter(seconds, micros));
  if (zone) writeOffset(out, offset);
  if (beforeChrist) out.ascii(' BC');
}

function writeOffset(out: ByteWriter, offset: number): void {
  const size = Math.abs(offset);
  out.byte(offset < 0 ? DASH : PLUS);
  writeClock(out, size, 0);
  if (size % 60 === 0) out.length -= size % 3600 === 0 ? ':00:00'.length : ':00'.length;
}
