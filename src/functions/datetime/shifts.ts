// Moving a date or a timestamp by months, days and elapsed time, in inline code.
import type { Block } from '../../emit/block.ts';
import { bind, js } from '../../emit/code.ts';
import { type Narrow, narrow, type Value } from '../../emit/value.ts';
import { addMonths } from '../../runtime/datetime/calendar.ts';
import { SECONDS_PER_DAY, shiftSeconds } from '../../runtime/datetime/timestamp.ts';
import type { Zone } from '../../runtime/datetime/zone.ts';
import { fitsInt32 } from '../../types/datum.ts';
import { applyToDate, fractionIn, ifSafe, plus, secondsIn, times } from './emit-time.ts';

export const NONE = narrow(js`0`, { min: 0, max: 0 });
export const DAY_MICROS = SECONDS_PER_DAY * 1e6;

function isNone({ min, max }: Narrow): boolean {
  return min === 0 && max === 0;
}

export function ifDate(days: Narrow): Narrow | undefined {
  return fitsInt32(days) ? days : undefined;
}

export function emitAddMonths(date: Narrow, months: Narrow): Narrow | undefined {
  const bounds = { min: addMonths(date.min, months.min), max: addMonths(date.max, months.max) };
  if (!fitsInt32(months) || !fitsInt32(bounds)) return undefined;
  if (months.min === months.max) return applyToDate({ of: (days) => addMonths(days, months.min) }, date);
  return narrow(js`${addMonths}(${date.code}, ${months.code}) | 0`, bounds);
}

/** Give months or days, not both. `elapsed` is in microseconds. */
export type Shift = Readonly<{ months?: Narrow; days?: Narrow; elapsed?: Narrow }>;

export function emitShift(timestamp: Value, shift: Shift, zone: Zone, block: Block): Narrow | undefined {
  if (timestamp.form !== 'narrow') return undefined;
  const { months = NONE, days = NONE, elapsed = NONE } = shift;
  const size = ({ min, max }: Narrow): number => Math.max(-min, max);
  // Two days cover any change of offset.
  const reach = (size(months) * 31 + size(days) + 2) * DAY_MICROS;
  if (size(timestamp) + reach + size(elapsed) > Number.MAX_SAFE_INTEGER) return undefined;
  if (isNone(months) && (isNone(days) || zone.fixedOffset !== undefined)) {
    return ifSafe(plus(plus(timestamp, times(days, DAY_MICROS)), elapsed));
  }
  const seconds = js`${shiftSeconds}(${secondsIn(timestamp, block).code}, ${months.code}, ${days.code}, ${bind(zone, 'zone')})`;
  const moved = js`(${seconds} * 1e6 + ${fractionIn(timestamp, block).code})`;
  return plus(narrow(moved, { min: timestamp.min - reach, max: timestamp.max + reach }), elapsed);
}
