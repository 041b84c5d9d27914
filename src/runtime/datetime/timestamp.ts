// A timestamp does not always fit in a plain number, but its whole seconds do. So the calendar and zones work on
// seconds, and the microsecond within the second is carried beside them.

import { arithmeticOverflow } from '../../errors/conditions/calls.ts';
import { datetimeOverflow } from '../../errors/conditions/datetime.ts';
import { addMonths, isDate } from './calendar.ts';
import type { Zone } from './zone.ts';

export const SECONDS_PER_DAY = 86_400;
export const MICROS_PER_SECOND = 1_000_000n;
export const MICROS_PER_MINUTE = 60_000_000n;
export const MICROS_PER_HOUR = 3_600_000_000n;
export const MICROS_PER_DAY = 86_400_000_000n;

/** Up to here, seconds and their fraction are a safe integer of microseconds. */
const SAFE_SECONDS = 9_007_199_253;

export function fitsLong(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

export function checkedTimestamp(micros: bigint): bigint {
  if (!fitsLong(micros)) throw datetimeOverflow();
  return micros;
}

export function checkedDate(days: number): number {
  if (!isDate(days)) throw arithmeticOverflow('a date');
  return days | 0;
}

/** Rounds down. */
export function secondsOf(micros: bigint): number {
  const seconds = Number(micros / MICROS_PER_SECOND);
  return micros < 0n && micros % MICROS_PER_SECOND !== 0n ? seconds - 1 : seconds;
}

/** The microsecond within the second, from 0 to 999,999. */
export function fractionOf(micros: bigint): number {
  const fraction = Number(micros % MICROS_PER_SECOND);
  return fraction < 0 ? fraction + 1e6 : fraction;
}

/** The result may be outside the range of a timestamp. */
export function microsOf(seconds: number, fraction = 0): bigint {
  if (Math.abs(seconds) <= SAFE_SECONDS) return BigInt(seconds * 1e6 + fraction);
  return BigInt(seconds) * MICROS_PER_SECOND + BigInt(fraction);
}

export function dayOfSeconds(seconds: number): number {
  return Math.floor(seconds / SECONDS_PER_DAY) | 0;
}

export function secondOfDay(seconds: number): number {
  return (seconds - Math.floor(seconds / SECONDS_PER_DAY) * SECONDS_PER_DAY) | 0;
}

export function localSeconds(instant: number, zone: Zone): number {
  return instant + zone.offsetAt(instant);
}

export function instantSeconds(local: number, zone: Zone): number {
  return local - zone.offsetOfLocal(local);
}

/** TIMESTAMP to TIMESTAMP_NTZ. */
export function toLocal(micros: bigint, zone: Zone): bigint {
  return checkedTimestamp(micros + microsOf(zone.offsetAt(secondsOf(micros))));
}

/** TIMESTAMP_NTZ to TIMESTAMP. */
export function toInstant(local: bigint, zone: Zone): bigint {
  return checkedTimestamp(local - microsOf(zone.offsetOfLocal(secondsOf(local))));
}

/** Here and below, pass `UTC` for a TIMESTAMP_NTZ. */
export function timestampToDate(micros: bigint, zone: Zone): number {
  return dayOfSeconds(localSeconds(secondsOf(micros), zone));
}

export function dateToTimestamp(days: number, zone: Zone): bigint {
  return checkedTimestamp(microsOf(instantSeconds(days * SECONDS_PER_DAY, zone)));
}

/** Moves the date on the wall clock and keeps the time of day, and the offset where the new time is ambiguous. */
export function shiftSeconds(instant: number, months: number, days: number, zone: Zone): number {
  const offset = zone.offsetAt(instant);
  const date = dayOfSeconds(instant + offset);
  const local = instant + offset + ((months === 0 ? date : addMonths(date, months)) + days - date) * SECONDS_PER_DAY;
  return local - zone.offsetOfLocal(local, offset);
}

/** Adds months and days on the wall clock, then `elapsed` microseconds of real time. */
export function addToTimestamp(micros: bigint, months: number, days: number, elapsed: bigint, zone: Zone): bigint {
  const seconds = shiftSeconds(shiftSeconds(secondsOf(micros), months, 0, zone), 0, days, zone);
  return checkedTimestamp(microsOf(seconds, fractionOf(micros)) + elapsed);
}

/** The whole days of a day-time interval are days on the wall clock. */
export function addDayTime(micros: bigint, interval: bigint, zone: Zone): bigint {
  return addToTimestamp(micros, 0, Number(interval / MICROS_PER_DAY), interval % MICROS_PER_DAY, zone);
}
