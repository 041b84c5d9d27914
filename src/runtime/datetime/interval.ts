import { intervalOverflow } from '../../errors/conditions/datetime.ts';
import type { CalendarInterval } from '../../types/datum.ts';
import { fitsLong, MICROS_PER_DAY } from './timestamp.ts';

export function checkedMonths(months: number): number {
  if ((months | 0) !== months) throw intervalOverflow.variant('WITHOUT_SUGGESTION');
  return months | 0;
}

export function checkedDayTime(micros: bigint): bigint {
  if (!fitsLong(micros)) throw intervalOverflow.variant('WITHOUT_SUGGESTION');
  return micros;
}

/** Null if a part does not fit. */
export function calendarInterval(months: number, days: number, micros: bigint): CalendarInterval | null {
  const fits = (months | 0) === months && (days | 0) === days && fitsLong(micros);
  return fits ? { months: months | 0, days: days | 0, micros } : null;
}

/** The days and microseconds of an interval, counting 24 hours to a day. */
export function dayTimeOf({ days, micros }: CalendarInterval): bigint {
  return checkedDayTime(BigInt(days) * MICROS_PER_DAY + micros);
}
