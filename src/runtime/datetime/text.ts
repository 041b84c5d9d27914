// Dates and timestamps as casts read and write them. A parser returns null for text that it does not take.
import { dayOf, daysFromCivil, isDate, isValidDate, monthOf, yearOf } from './calendar.ts';
import {
  dayOfSeconds,
  fitsLong,
  fractionOf,
  instantSeconds,
  localSeconds,
  microsOf,
  SECONDS_PER_DAY,
  secondOfDay,
  secondsOf,
} from './timestamp.ts';
import { findZone, UTC, type Zone } from './zone.ts';

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const TIME = String.raw`(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?`;
const TIMESTAMP = new RegExp(String.raw`^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T]${TIME})?)?)?$`, 's');
const TIME_ALONE = new RegExp(String.raw`^(?:T|(?=\d\d?:))${TIME}$`, 's');

/** Strips spaces and ASCII control characters. */
export function trimBlanks(text: string): string {
  const isBlank = (at: number): boolean => text.charCodeAt(at) <= 32 || text.charCodeAt(at) === 127;
  let [start, end] = [0, text.length];
  while (start < end && isBlank(start)) start++;
  while (end > start && isBlank(end - 1)) end--;
  return text.slice(start, end);
}

export function parseDate(text: string): number | null {
  const match = DATE.exec(trimBlanks(text));
  return match && dateOfMatch(match);
}

function dateOfMatch(match: RegExpExecArray): number | null {
  const [year, month, day] = [Number(match[1]), Number(match[2] ?? 1), Number(match[3] ?? 1)];
  const days = daysFromCivil(year, month, day);
  return isValidDate(year, month, day) && isDate(days) ? days : null;
}

/** The digits after a decimal point as microseconds. Further digits are dropped. */
export function parseFraction(digits = ''): number {
  return digits === '' ? 0 : Number(digits.slice(0, 6).padEnd(6, '0'));
}

/** `days` is undefined for a time alone. */
type Written = Readonly<{ days: number | undefined; second: number; fraction: number; zone: Zone | undefined }>;

function readTimestamp(text: string): Written | null {
  const trimmed = trimBlanks(text);
  const dated = TIMESTAMP.exec(trimmed);
  const match = dated ?? TIME_ALONE.exec(trimmed);
  const days = dated ? dateOfMatch(dated) : undefined;
  if (!match || days === null) return null;
  const at = dated ? 4 : 1;
  const [hour, minute, second] = [Number(match[at] ?? 0), Number(match[at + 1] ?? 0), Number(match[at + 2] ?? 0)];
  const zoneId = match[at + 4];
  const zone = zoneId === undefined ? undefined : findZone(zoneId.trim());
  if (hour > 23 || minute > 59 || second > 59 || (zoneId !== undefined && !zone)) return null;
  return { days, second: hour * 3600 + minute * 60 + second, fraction: parseFraction(match[at + 3]), zone };
}

function timestampOf(days: number, { second, fraction }: Written, zone: Zone): bigint | null {
  const micros = microsOf(instantSeconds(days * SECONDS_PER_DAY + second, zone), fraction);
  return fitsLong(micros) ? micros : null;
}

/** `defaultZone` applies where the text names none. A time alone is today's. */
export function parseTimestamp(text: string, defaultZone: Zone): bigint | null {
  const written = readTimestamp(text);
  if (!written) return null;
  const zone = written.zone ?? defaultZone;
  return timestampOf(written.days ?? dayOfSeconds(localSeconds(Math.floor(Date.now() / 1000), zone)), written, zone);
}

/** A zone in the text is ignored, or refused if `allowZone` is false. */
export function parseTimestampNtz(text: string, allowZone = true): bigint | null {
  const written = readTimestamp(text);
  if (written?.days === undefined || (written.zone && !allowZone)) return null;
  return timestampOf(written.days, written, UTC);
}

export function twoDigits(value: number | bigint): string {
  return value < 10 ? `0${value}` : `${value}`;
}

/** Microseconds as `.123`, without trailing zeros; nothing for 0. */
export function formatFraction(fraction: number): string {
  if (fraction === 0) return '';
  let digits = fraction + 1e6;
  while (digits % 10 === 0) digits /= 10;
  return `.${String(digits).slice(1)}`;
}

export function formatDate(days: number): string {
  const year = yearOf(days);
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${String(Math.abs(year)).padStart(4, '0')}-${twoDigits(monthOf(days))}-${twoDigits(dayOf(days))}`;
}

/** `2020-01-31 10:00:00.5`. Pass `UTC` for a TIMESTAMP_NTZ. */
export function formatTimestamp(micros: bigint, zone: Zone, separator = ' '): string {
  const local = localSeconds(secondsOf(micros), zone);
  const second = secondOfDay(local);
  const time = `${twoDigits((second / 3600) | 0)}:${twoDigits(((second / 60) | 0) % 60)}:${twoDigits(second % 60)}`;
  return formatDate(dayOfSeconds(local)) + separator + time + formatFraction(fractionOf(micros));
}
