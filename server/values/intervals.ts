// Clients know one interval type, of months, days and microseconds. All three of ours travel as that.
import { valueOutOfRange } from '../../src/errors/conditions/server.ts';
import { formatFraction } from '../../src/runtime/datetime/text.ts';
import { fitsLong, fractionOf, MICROS_PER_DAY, secondsOf } from '../../src/runtime/datetime/timestamp.ts';
import { type DataType, typeName } from '../../src/types/data-type.ts';
import type { CalendarInterval, Datum } from '../../src/types/datum.ts';
import type { ByteWriter } from './byte-writer.ts';
import { writeClock } from './datetime-text.ts';
import type { Long } from './value-writer.ts';

export function toCalendarInterval(value: Datum, { kind }: DataType): CalendarInterval {
  if (kind === 'calendarInterval') return value as CalendarInterval;
  if (kind === 'yearMonthInterval') return { months: value as number, days: 0, micros: 0n };
  const micros = BigInt(value as Long);
  return { months: 0, days: Number(micros / MICROS_PER_DAY), micros: micros % MICROS_PER_DAY };
}

export function fromCalendarInterval(interval: CalendarInterval, type: DataType): Datum {
  if (type.kind === 'calendarInterval') return interval;
  const micros = BigInt(interval.days) * MICROS_PER_DAY + interval.micros;
  if (type.kind === 'yearMonthInterval' && micros === 0n) return interval.months;
  if (type.kind === 'dayTimeInterval' && interval.months === 0 && fitsLong(micros)) return micros;
  throw valueOutOfRange(isoInterval(interval), typeName(type));
}

/** The `postgres` style: `1 year 2 mons -3 days +04:05:06.5`. */
export function writePgInterval(out: ByteWriter, { months, days, micros }: CalendarInterval): void {
  let previous = 0;
  const part = (count: number, unit: string): void => {
    if (count === 0) return;
    out.ascii(`${previous ? ' ' : ''}${previous < 0 && count > 0 ? '+' : ''}${count} ${unit}${count === 1 ? '' : 's'}`);
    previous = count;
  };
  part(Math.trunc(months / 12), 'year');
  part(months % 12, 'mon');
  part(days, 'day');
  if (micros === 0n && previous) return;
  out.ascii(`${previous ? ' ' : ''}${micros < 0n ? '-' : previous < 0 ? '+' : ''}`);
  const size = micros < 0n ? -micros : micros;
  writeClock(out, secondsOf(size), fractionOf(size));
}

/** An ISO 8601 duration, with a sign on each part that is negative: `P1Y2M-3DT4H5M6.5S`. */
export function isoInterval({ months, days, micros }: CalendarInterval): string {
  const part = (count: number, unit: string): string => (count === 0 ? '' : `${count}${unit}`);
  const sign = micros < 0n ? -1 : 1;
  const size = micros * BigInt(sign);
  const [seconds, fraction] = [secondsOf(size), formatFraction(fractionOf(size))];
  const date = part(Math.trunc(months / 12), 'Y') + part(months % 12, 'M') + part(days, 'D');
  const time =
    part(sign * Math.floor(seconds / 3600), 'H') +
    part(sign * (Math.floor(seconds / 60) % 60), 'M') +
    (seconds % 60 || fraction ? `${sign < 0 ? '-' : ''}${seconds % 60}${fraction}S` : '');
  return time || !date ? `P${date}T${time || '0S'}` : `P${date}`;
}

type Unit = Readonly<{ names: RegExp; months?: number; days?: number; micros?: number }>;

const UNITS: readonly Unit[] = [
  { names: /^(y|yrs?|years?)$/, months: 12 },
  { names: /^(mons?|months?)$/, months: 1 },
  { names: /^(w|weeks?)$/, days: 7 },
  { names: /^(d|days?)$/, days: 1 },
  { names: /^(h|hrs?|hours?)$/, micros: 3600e6 },
  { names: /^(m|mins?|minutes?)$/, micros: 60e6 },
  { names: /^(s|secs?|seconds?|)$/, micros: 1e6 },
  { names: /^(ms|msecs?|milliseconds?)$/, micros: 1e3 },
  { names: /^(us|usecs?|microseconds?)$/, micros: 1 },
];

const PART = /\s*([+-]?)(?:(\d+):([0-5]?\d)(?::(\d\d?(?:\.\d*)?))?|(\d+(?:\.\d*)?|\.\d+)\s*([a-z]*)),?/y;
const LONGEST_INTERVAL_TEXT = 256;

/** Rewrites `p1y2mt3m` as `1y 2mon 3m`. */
function spellOutIso(text: string): string {
  const [date, ...time] = text.slice(1).split('t');
  return `${date.replace('m', 'mon')}${time.join('t')}`;
}

/** Reads PostgreSQL's style and ISO 8601. It gives null for anything else, and for what does not fit. */
export function parseInterval(written: string): CalendarInterval | null {
  const trimmed = written.trim().toLowerCase().replace(/^@/, '');
  const ago = trimmed.endsWith(' ago');
  const text = trimmed.startsWith('p') ? spellOutIso(trimmed) : trimmed.slice(0, ago ? -' ago'.length : undefined);
  if (text === '' || text.length > LONGEST_INTERVAL_TEXT) return null;
  let [months, days, micros] = [0, 0, 0n];

  function add(amount: string, unit: Omit<Unit, 'names'>, sign: number): void {
    const [whole, fraction = ''] = amount.split('.');
    const exactMonths = sign * Number(amount) * (unit.months ?? 0);
    // As in PostgreSQL, part of a year is rounded to months, part of a month is days, and part of a day is time.
    const wholeMonths = unit.months === 12 ? Math.round(exactMonths) : Math.trunc(exactMonths);
    const exactDays = unit.months === 1 ? (exactMonths - wholeMonths) * 30 : sign * Number(amount) * (unit.days ?? 0);
    const length = unit.micros ?? 0;
    months += wholeMonths;
    days += Math.trunc(exactDays);
    micros += BigInt(Math.round((exactDays % 1) * 86_400e6));
    micros += BigInt(sign) * (BigInt(whole) * BigInt(length) + BigInt(Math.round(Number(`0.${fraction}`) * length)));
  }

  for (PART.lastIndex = 0; PART.lastIndex < text.length; ) {
    const match = PART.exec(text);
    if (!match) return null;
    const [, minus, hours, minutes, seconds = '0', amount, name] = match;
    const sign = (minus === '-') === ago ? 1 : -1;
    if (hours === undefined) {
      const unit = UNITS.find(({ names }) => names.test(name));
      if (!unit) return null;
      add(amount, unit, sign);
    } else {
      add(hours, { micros: 3600e6 }, sign);
      add(minutes, { micros: 60e6 }, sign);
      add(seconds, { micros: 1e6 }, sign);
    }
  }
  return (months | 0) === months && (days | 0) === days && fitsLong(micros) ? { months, days, micros } : null;
}
