// Fast paths for the commonest spellings, straight from UTF-8. NaN means "ask the full parser in text.ts".
import { daysFromCivil, isValidDate } from './calendar.ts';
import { instantSeconds, SECONDS_PER_DAY } from './timestamp.ts';
import type { Zone } from './zone.ts';

const [SPACE, DASH, DOT, ZERO, COLON, LETTER_T, LETTER_Z] = Buffer.from(' -.0:TZ');
/** Negative even after it is multiplied by 100 and has two digits added. */
const NOT_DIGITS = -10_000;

/** Two digits as a number, which is negative for any other bytes. */
export function pairAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 > 9 || ones >>> 0 > 9 ? NOT_DIGITS : tens * 10 + ones;
}

/** Exactly `yyyy-MM-dd`, as days. */
export function isoDateAt(bytes: Uint8Array, start: number, end: number): number {
  if (end - start !== 10 || bytes[start + 4] !== DASH || bytes[start + 7] !== DASH) return NaN;
  const year = pairAt(bytes, start) * 100 + pairAt(bytes, start + 2);
  const month = pairAt(bytes, start + 5);
  const day = pairAt(bytes, start + 8);
  return year >= 0 && isValidDate(year, month, day) ? daysFromCivil(year, month, day) : NaN;
}

/** `yyyy-MM-dd[( |T)HH:mm:ss[.SSSSSS][Z]]`, as a safe integer of microseconds. */
export function isoTimestampAt(bytes: Uint8Array, start: number, end: number, zone: Zone): number {
  const length = end - start;
  if (length !== 10 && length < 19) return NaN;
  const inUtc = length > 19 && bytes[end - 1] === LETTER_Z;
  const second = length === 10 ? 0 : timeAt(bytes, start + 10);
  const local = isoDateAt(bytes, start, start + 10) * SECONDS_PER_DAY + second;
  if (Number.isNaN(local)) return NaN;
  const micros = (inUtc ? local : instantSeconds(local, zone)) * 1e6;
  return Math.abs(micros) < 9e15 ? micros + fractionAt(bytes, start + 19, inUtc ? end - 1 : end) : NaN;
}

function timeAt(bytes: Uint8Array, at: number): number {
  if ((bytes[at] !== SPACE && bytes[at] !== LETTER_T) || bytes[at + 3] !== COLON || bytes[at + 6] !== COLON) return NaN;
  return clockSeconds(pairAt(bytes, at + 1), pairAt(bytes, at + 4), pairAt(bytes, at + 7));
}

/** NaN if a field is out of range. */
export function clockSeconds(hour: number, minute: number, second: number): number {
  return hour >>> 0 < 24 && minute >>> 0 < 60 && second >>> 0 < 60 ? hour * 3600 + minute * 60 + second : NaN;
}

function fractionAt(bytes: Uint8Array, start: number, end: number): number {
  if (start >= end) return 0;
  if (bytes[start] !== DOT || end - start > 7) return NaN;
  let fraction = 0;
  for (let at = start + 1; at < start + 7; at++) {
    const digit = at < end ? bytes[at] - ZERO : 0;
    if (digit >>> 0 > 9) return NaN;
    fraction = fraction * 10 + digit;
  }
  return fraction;
}
