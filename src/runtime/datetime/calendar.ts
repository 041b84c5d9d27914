// The proleptic Gregorian calendar, on days since 1970-01-01. Nothing here allocates.

export const DAYS_PER_ERA = 146_097;
export const MONTH_NAMES: readonly string[] =
  'January February March April May June July August September October November December'.split(' ');
export const WEEKDAY_NAMES: readonly string[] = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** Eras are 400 years long and start on the first of March, which puts each leap day at the end of a year. */
const EPOCH_IN_ERA_ZERO = 719_468;

export function floorMod(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

function isLeapYear(year: number): boolean {
  return (year & 3) === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return 30 + ((month + (month >> 3)) & 1);
}

export function isValidDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** Whether a count of days fits in a DATE. */
export function isDate(days: number): boolean {
  return (days | 0) === days;
}

/** The result may be outside the range of a DATE. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const era = Math.floor(marchYear / 400);
  const yearOfEra = (marchYear - era * 400) | 0;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  const dayOfEra = yearOfEra * 365 + (yearOfEra >> 2) - ((yearOfEra / 100) | 0) + dayOfYear;
  return era * DAYS_PER_ERA + dayOfEra - EPOCH_IN_ERA_ZERO;
}

function eraOf(days: number): number {
  return Math.floor((days + EPOCH_IN_ERA_ZERO) / DAYS_PER_ERA);
}

/** The year within its era, the month and the day, packed as `year << 9 | month << 5 | day`. */
function civilInEra(days: number): number {
  const quarterDays = 4 * ((days + EPOCH_IN_ERA_ZERO - eraOf(days) * DAYS_PER_ERA) | 0) + 3;
  const century = (quarterDays / DAYS_PER_ERA) | 0;
  const inCentury = (quarterDays - century * DAYS_PER_ERA) | 3;
  const yearOfCentury = (inCentury / 1461) | 0;
  const dayOfYear = (inCentury - yearOfCentury * 1461) >> 2;
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1;
  const year = century * 100 + yearOfCentury;
  return sinceMarch < 10
    ? (year << 9) | ((sinceMarch + 3) << 5) | day
    : ((year + 1) << 9) | ((sinceMarch - 9) << 5) | day;
}

/** `year << 9 | month << 5 | day`, for years within four million of 0. */
export function civilOf(days: number): number {
  return (((eraOf(days) * 400) << 9) + civilInEra(days)) | 0;
}

export function yearOf(days: number): number {
  return (eraOf(days) * 400 + (civilInEra(days) >> 9)) | 0;
}

export function monthOf(days: number): number {
  return (civilInEra(days) >> 5) & 15;
}

export function dayOf(days: number): number {
  return civilInEra(days) & 31;
}

export function quarterOf(days: number): number {
  return ((monthOf(days) + 2) / 3) | 0;
}

/** Months since January of year 0. */
export function monthNumberOf(days: number): number {
  const civil = civilInEra(days);
  return (eraOf(days) * 400 + (civil >> 9)) * 12 + ((civil >> 5) & 15) - 1;
}

export function dayOfYear(days: number): number {
  return days - startOfYear(days) + 1;
}

/** Monday is 0. */
export function weekdayOf(days: number): number {
  return floorMod(days + 3, 7) | 0;
}

/** An ISO 8601 week belongs to the year that its Thursday is in. */
export function isoYearOf(days: number): number {
  return yearOf(startOfWeek(days) + 3);
}

export function isoWeekOf(days: number): number {
  return ((dayOfYear(startOfWeek(days) + 3) + 6) / 7) | 0;
}

export function startOfWeek(days: number): number {
  return days - weekdayOf(days);
}

export function startOfMonth(days: number): number {
  return days - dayOf(days) + 1;
}

export function startOfQuarter(days: number): number {
  return daysFromCivil(yearOf(days), quarterOf(days) * 3 - 2, 1);
}

export function startOfYear(days: number): number {
  return daysFromCivil(yearOf(days), 1, 1);
}

export function endOfMonth(days: number): number {
  return startOfMonth(days) + daysInMonth(yearOf(days), monthOf(days)) - 1;
}

/** A day that the new month lacks becomes its last. The result may be outside the range of a DATE. */
export function addMonths(days: number, months: number): number {
  const civil = civilInEra(days);
  const sinceJanuary = ((civil >> 5) & 15) - 1 + months;
  const years = Math.floor(sinceJanuary / 12);
  const year = (eraOf(days) * 400 + (civil >> 9) + years) | 0;
  const month = (sinceJanuary - years * 12 + 1) | 0;
  const day = civil & 31;
  return daysFromCivil(year, month, day > 28 ? Math.min(day, daysInMonth(year, month)) : day);
}
