import type { CalendarInterval } from '../../types/datum.ts';
import { calendarInterval } from '../datetime/interval.ts';
import { formatFraction, twoDigits } from '../datetime/text.ts';
import { fractionOf, secondsOf } from '../datetime/timestamp.ts';
import { rint } from '../numbers/rounding.ts';

/** The `postgres` style: `1 year 2 mons -3 days +04:05:06.5`. */
export function formatInterval({ months, days, micros }: CalendarInterval): string {
  const parts: string[] = [];
  let previous = 0;
  for (const [count, unit] of [
    [Math.trunc(months / 12), 'year'],
    [months % 12, 'mon'],
    [days, 'day'],
  ] as const) {
    if (count === 0) continue;
    parts.push(`${previous < 0 && count > 0 ? '+' : ''}${count} ${unit}${count === 1 ? '' : 's'}`);
    previous = count;
  }
  if (micros < 0n) parts.push(`-${formatClock(-micros)}`);
  else if (micros > 0n || parts.length === 0) parts.push(`${previous < 0 ? '+' : ''}${formatClock(micros)}`);
  return parts.join(' ');
}

export function formatClock(micros: bigint): string {
  const seconds = secondsOf(micros);
  const fields = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return fields.map(twoDigits).join(':') + formatFraction(fractionOf(micros));
}

type Unit = Readonly<{ names: RegExp; months?: number; days?: number; micros?: number }>;

const UNITS: readonly Unit[] = [
  { names: /^millenni(um|a)$/, months: 12_000 },
  { names: /^centur(y|ies)$/, months: 1200 },
  { names: /^decades?$/, months: 120 },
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

/** Rewrites the SQL standard's `1-2` and `3 04:05` with their units. `04:05.6` is minutes and seconds. */
function spellOutStandard(text: string): string {
  if (text.length > LONGEST_INTERVAL_TEXT) return text;
  return text
    .replace(/^([+-]?)(\d+)-(\d+)(?= |$)/, '$1$2y $1$3mon')
    .replace(/(?<=^|[ +-])(\d+) (?=[+-]?\d+:)/, '$1d ')
    .replace(/(?<![\d:])\d+:\d+\./, '0:$&');
}

/** Reads PostgreSQL's style and ISO 8601. It gives null for anything else, and for what does not fit. */
export function parseInterval(written: string): CalendarInterval | null {
  const trimmed = written.trim().toLowerCase().replace(/^@/, '');
  const ago = trimmed.endsWith(' ago');
  const text = trimmed.startsWith('p') ? spellOutIso(trimmed) : spellOutStandard(trimmed.replace(/ ago$/, ''));
  if (text === '' || text.length > LONGEST_INTERVAL_TEXT) return null;
  let [months, days, micros] = [0, 0, 0n];

  function add(amount: string, unit: Omit<Unit, 'names'>, sign: number): void {
    const [whole, fraction = ''] = amount.split('.');
    const exactMonths = sign * Number(amount) * (unit.months ?? 0);
    // As in PostgreSQL, part of a year is rounded to months, part of a month is days, and part of a day is time.
    const wholeMonths = unit.months !== 1 ? rint(exactMonths) : Math.trunc(exactMonths);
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
  return calendarInterval(months, days, micros);
}
