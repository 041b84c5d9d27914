import type { DayTimeIntervalType, DayTimeUnit, YearMonthIntervalType, YearMonthUnit } from '../../types/data-type.ts';
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from './timestamp.ts';

export type AnsiIntervalType = YearMonthIntervalType | DayTimeIntervalType;
export type IntervalUnit = YearMonthUnit | DayTimeUnit;

/** From the longest to the shortest. */
export const INTERVAL_UNITS: readonly IntervalUnit[] = ['year', 'month', 'day', 'hour', 'minute', 'second'];

/** In months for the first two, and otherwise in microseconds. */
export const UNIT_LENGTH: Readonly<Record<IntervalUnit, bigint>> = {
  year: 12n,
  month: 1n,
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
};

/** What is written before a unit that is not the first. */
export const UNIT_SEPARATOR: Readonly<Record<IntervalUnit, string>> = {
  year: '',
  month: '-',
  day: '',
  hour: ' ',
  minute: ':',
  second: ':',
};

export function unitsOf({ start, end }: AnsiIntervalType): IntervalUnit[] {
  return INTERVAL_UNITS.slice(INTERVAL_UNITS.indexOf(start), INTERVAL_UNITS.indexOf(end) + 1);
}

/** `DAY TO SECOND`, or `DAY`. */
export function qualifierOf({ start, end }: AnsiIntervalType): string {
  return (start === end ? start : `${start} to ${end}`).toUpperCase();
}

/** The narrowest type that has all the units; undefined if they mix months with days or less. */
export function typeSpanning(units: readonly IntervalUnit[]): AnsiIntervalType | undefined {
  const present = INTERVAL_UNITS.filter((unit) => units.includes(unit));
  const [start, end] = [present[0], present[present.length - 1]];
  if (isYearMonth(start)) return isYearMonth(end) ? { kind: 'yearMonthInterval', start, end } : undefined;
  return isYearMonth(end) ? undefined : { kind: 'dayTimeInterval', start, end };
}

function isYearMonth(unit: IntervalUnit): unit is YearMonthUnit {
  return unit === 'year' || unit === 'month';
}
