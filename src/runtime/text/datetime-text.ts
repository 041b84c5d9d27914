import { dayOf, monthOf, yearOf } from '../datetime/calendar.ts';
import { dayOfSeconds, fractionOf, secondOfDay, secondsOf } from '../datetime/timestamp.ts';
import type { Zone } from '../datetime/zone.ts';
import type { MixedInteger } from '../numbers/mixed.ts';
import type { ByteWriter } from './byte-writer.ts';
import { writeFraction } from './number-text.ts';

const [DASH, COLON, PLUS, SPACE, LETTER_T] = Buffer.from('-:+ T');

const ZERO = 0x30;

/** Recent days' dates, since a column's days repeat: the day, its year, and its month and day as MMDD. */
const CACHED_DAYS = 4096;
const calendarCache = new Int32Array(3 * CACHED_DAYS);

/** Where the day's entry in `calendarCache` starts. */
function calendarEntry(days: number): number {
  const at = 3 * (days & (CACHED_DAYS - 1));
  if (calendarCache[at] !== days || calendarCache[at + 2] === 0) {
    calendarCache[at] = days;
    calendarCache[at + 1] = yearOf(days);
    calendarCache[at + 2] = monthOf(days) * 100 + dayOf(days);
  }
  return at;
}

/** Two numbers below 100, each with two digits and `separator` before it. */
function writePairs(out: ByteWriter, separator: number, first: number, second: number): void {
  out.reserve(6);
  const { buffer, length: at } = out;
  buffer[at] = buffer[at + 3] = separator;
  buffer[at + 1] = ZERO + ((first / 10) | 0);
  buffer[at + 2] = ZERO + (first % 10);
  buffer[at + 4] = ZERO + ((second / 10) | 0);
  buffer[at + 5] = ZERO + (second % 10);
  out.length += 6;
}

function writeMonthAndDay(out: ByteWriter, entry: number): void {
  const monthAndDay = calendarCache[entry + 2];
  writePairs(out, DASH, (monthAndDay / 100) | 0, monthAndDay % 100);
}

function writeClock(out: ByteWriter, seconds: number, fraction: number): void {
  const hours = Math.floor(seconds / 3600);
  const rest = (seconds - hours * 3600) | 0;
  out.digits(hours, 2);
  writePairs(out, COLON, (rest / 60) | 0, rest % 60);
  writeFraction(out, fraction);
}

function wholeSeconds(micros: MixedInteger): number {
  return typeof micros === 'number' ? Math.floor(micros / 1e6) : secondsOf(micros);
}

function fractionAfter(seconds: number, micros: MixedInteger): number {
  return typeof micros === 'number' ? micros - seconds * 1e6 : fractionOf(micros);
}

/** A year outside 0 to 9999 has a sign, and at least `expandedDigits` digits. */
function writeSignedDate(out: ByteWriter, days: number, expandedDigits: number): void {
  const entry = calendarEntry(days);
  const year = calendarCache[entry + 1];
  const expanded = year < 0 || year > 9999;
  if (expanded) out.byte(year < 0 ? DASH : PLUS);
  out.digits(Math.abs(year), expanded ? expandedDigits : 4);
  writeMonthAndDay(out, entry);
}

export function writeSparkDate(out: ByteWriter, days: number): void {
  writeSignedDate(out, days, 4);
}

/** Pass `UTC` for a TIMESTAMP_NTZ. */
export function writeSparkTimestamp(out: ByteWriter, micros: MixedInteger, zone: Zone): void {
  const seconds = wholeSeconds(micros);
  const local = seconds + zone.offsetAt(seconds);
  writeSparkDate(out, dayOfSeconds(local));
  out.byte(SPACE);
  writeClock(out, secondOfDay(local), fractionAfter(seconds, micros));
}

/** JavaScript's `Date` reads a signed year only if it has six digits. */
export function writeIsoDate(out: ByteWriter, days: number): void {
  writeSignedDate(out, days, 6);
}

export function writeIsoTimestamp(out: ByteWriter, micros: MixedInteger): void {
  const seconds = wholeSeconds(micros);
  writeIsoDate(out, dayOfSeconds(seconds));
  out.byte(LETTER_T);
  writeClock(out, secondOfDay(seconds), fractionAfter(seconds, micros));
}

/** PostgreSQL has no year 0: it is 1 BC. Returns whether the value must end in " BC". */
function writeDateOfEra(out: ByteWriter, days: number): boolean {
  const entry = calendarEntry(days);
  const year = calendarCache[entry + 1];
  out.digits(year > 0 ? year : 1 - year, 4);
  writeMonthAndDay(out, entry);
  return year <= 0;
}

export function writePgDate(out: ByteWriter, days: number): void {
  if (writeDateOfEra(out, days)) out.ascii(' BC');
}

/** Without a zone it is a TIMESTAMP_NTZ, and has no offset. */
export function writePgTimestamp(out: ByteWriter, micros: MixedInteger, zone: Zone | undefined): void {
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
