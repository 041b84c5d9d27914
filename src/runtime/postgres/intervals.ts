// PostgreSQL's one interval type, in which months, days and microseconds mix.
import { intervalOverflow } from '../../errors/conditions/datetime.ts';
import type { DataType } from '../../types/data-type.ts';
import type { CalendarInterval, Datum } from '../../types/datum.ts';
import { dayOf, daysInMonth, monthNumberOf, monthOf, yearOf } from '../datetime/calendar.ts';
import { calendarInterval } from '../datetime/interval.ts';
import { dayOfSeconds, MICROS_PER_DAY, secondsOf } from '../datetime/timestamp.ts';

const DAYS_PER_MONTH = 30;

export function checkedInterval(months: number, days: number, micros: bigint): CalendarInterval {
  const interval = calendarInterval(months, days, micros);
  if (!interval) throw intervalOverflow.variant('WITHOUT_SUGGESTION');
  return interval;
}

/** Any of the three interval types as months, days and microseconds. */
export function toCalendarInterval(value: Datum, { kind }: DataType): CalendarInterval {
  if (kind === 'calendarInterval') return value as CalendarInterval;
  if (kind === 'yearMonthInterval') return { months: value as number, days: 0, micros: 0n };
  return inDays(BigInt(value as number | bigint));
}

/** Elapsed time, with each 24 hours as a day. */
export function inDays(micros: bigint): CalendarInterval {
  return { months: 0, days: Number(micros / MICROS_PER_DAY), micros: micros % MICROS_PER_DAY };
}

/** The microseconds by which intervals are compared. */
export function spanOf({ months, days, micros }: CalendarInterval): bigint {
  return BigInt(months * DAYS_PER_MONTH + days) * MICROS_PER_DAY + micros;
}

/** Whole months of 30 days and whole days of 24 hours, all with one sign. */
export function justified(interval: CalendarInterval): CalendarInterval {
  const { days, micros } = inDays(spanOf(interval));
  return checkedInterval(Math.trunc(days / DAYS_PER_MONTH), days % DAYS_PER_MONTH, micros);
}

/** Multiplies or divides each part. What is left of a month becomes days, and what is left of a day becomes time. */
export function scaled(interval: CalendarInterval, scale: (part: number) => number): CalendarInterval {
  const toMillionths = (value: number): number => Math.round(value * 1e6) / 1e6;
  const [months, days] = [scale(interval.months), scale(interval.days)];
  const carriedDays = toMillionths((months % 1) * DAYS_PER_MONTH);
  const seconds = toMillionths(((days % 1) + (carriedDays % 1)) * 86_400);
  const micros = Math.round(scale(Number(interval.micros)) + (seconds % 86_400) * 1e6);
  if (!Number.isFinite(micros)) throw intervalOverflow.variant('WITHOUT_SUGGESTION');
  const wholeDays = Math.trunc(days) + Math.trunc(carriedDays) + Math.trunc(seconds / 86_400);
  return checkedInterval(Math.trunc(months), wholeDays, BigInt(micros));
}

/** The difference of two wall-clock times, field by field. Days are borrowed from the earlier one's month. */
export function ageOf(end: bigint, start: bigint): CalendarInterval {
  if (end < start) {
    const { months, days, micros } = ageOf(start, end);
    return checkedInterval(-months, -days, -micros);
  }
  const [from, to] = [dayOfSeconds(secondsOf(start)), dayOfSeconds(secondsOf(end))];
  const clock = end - start - BigInt(to - from) * MICROS_PER_DAY;
  const days = dayOf(to) - dayOf(from) - Number(clock < 0n);
  return {
    months: monthNumberOf(to) - monthNumberOf(from) - Number(days < 0),
    days: days < 0 ? days + daysInMonth(yearOf(from), monthOf(from)) : days,
    micros: clock < 0n ? clock + MICROS_PER_DAY : clock,
  };
}
