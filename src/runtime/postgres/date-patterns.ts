// The patterns of PostgreSQL's `to_char`, `to_date` and `to_timestamp`, and how they are written out.
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { CalendarInterval } from '../../types/datum.ts';
import * as calendar from '../datetime/calendar.ts';
import { dayOfSeconds, fractionOf, secondOfDay, secondsOf } from '../datetime/timestamp.ts';
import type { Zone } from '../datetime/zone.ts';
import { shortOffset } from './output.ts';

/** `field` is in upper case, and empty for plain text. `fill` is off after FM. `ordinal` is a TH as it was written. */
export type PatternPart = Readonly<{ field: string; written: string; fill: boolean; ordinal?: string }>;

/** What a pattern reads. An interval has no `date`, and only a timestamp with a zone has an `offset`. */
export type Moment = Readonly<{
  date?: number;
  year: number;
  month: number;
  day: number;
  seconds: number;
  fraction: number;
  offset?: number;
}>;

const hourOf = ({ seconds }: Moment): number => Math.trunc(seconds / 3600);
const clockHourOf = (moment: Moment): number => hourOf(moment) % 12 || 12;
const yearOfEra = ({ date, year }: Moment): number => (year > 0 || date === undefined ? year : 1 - year);

function dateOf({ date }: Moment): number {
  if (date === undefined) throw unsupportedFeature('A pattern of the calendar for an interval');
  return date;
}

const JULIAN_EPOCH = 2_440_588;
const ROMAN_MONTHS = 'I II III IV V VI VII VIII IX X XI XII'.split(' ');

type NumberField = readonly [width: number, read: (moment: Moment) => number];

export const NUMBER_FIELDS: ReadonlyMap<string, NumberField> = new Map<string, NumberField>([
  ['HH24', [2, hourOf]],
  ['HH12', [2, clockHourOf]],
  ['HH', [2, clockHourOf]],
  ['MI', [2, ({ seconds }) => Math.trunc(seconds / 60) % 60]],
  ['SSSSS', [1, ({ seconds }) => seconds]],
  ['SSSS', [1, ({ seconds }) => seconds]],
  ['SS', [2, ({ seconds }) => seconds % 60]],
  ['YYYY', [4, yearOfEra]],
  ['YYY', [3, (moment) => yearOfEra(moment) % 1000]],
  ['YY', [2, (moment) => yearOfEra(moment) % 100]],
  ['Y', [1, (moment) => yearOfEra(moment) % 10]],
  ['IYYY', [4, (moment) => calendar.isoYearOf(dateOf(moment))]],
  ['IYY', [3, (moment) => calendar.isoYearOf(dateOf(moment)) % 1000]],
  ['IY', [2, (moment) => calendar.isoYearOf(dateOf(moment)) % 100]],
  ['I', [1, (moment) => calendar.isoYearOf(dateOf(moment)) % 10]],
  ['IW', [2, (moment) => calendar.isoWeekOf(dateOf(moment))]],
  ['IDDD', [3, (moment) => calendar.isoWeekOf(dateOf(moment)) * 7 - 6 + calendar.weekdayOf(dateOf(moment))]],
  ['ID', [1, (moment) => calendar.weekdayOf(dateOf(moment)) + 1]],
  ['MM', [2, ({ month }) => month]],
  ['DDD', [3, (moment) => calendar.dayOfYear(dateOf(moment))]],
  ['DD', [2, ({ day }) => day]],
  ['D', [1, (moment) => ((calendar.weekdayOf(dateOf(moment)) + 1) % 7) + 1]],
  ['WW', [2, (moment) => Math.ceil(calendar.dayOfYear(dateOf(moment)) / 7)]],
  ['W', [1, ({ day }) => Math.ceil(day / 7)]],
  ['CC', [2, ({ year }) => Math.ceil(year / 100)]],
  ['J', [1, (moment) => dateOf(moment) + JULIAN_EPOCH]],
  ['Q', [1, ({ month }) => Math.ceil(month / 3)]],
]);

/** How many digits of a second's fraction each field has. */
export const FRACTION_FIELDS: ReadonlyMap<string, number> = new Map([
  ['MS', 3],
  ['US', 6],
  ...[1, 2, 3, 4, 5, 6].map((digits) => [`FF${digits}`, digits] as const),
]);

const monthName = (moment: Moment): string => calendar.MONTH_NAMES[calendar.monthOf(dateOf(moment)) - 1];
const dayName = (moment: Moment): string => calendar.WEEKDAY_NAMES[calendar.weekdayOf(dateOf(moment))];

function zoneName({ offset }: Moment): string {
  if (offset) throw unsupportedFeature('The pattern TZ outside UTC (use OF)');
  return offset === 0 ? 'UTC' : '';
}

type WordField = readonly [width: number, read: (moment: Moment) => string];

const WORD_FIELDS = new Map<string, WordField>([
  ['MONTH', [9, monthName]],
  ['MON', [0, (moment) => monthName(moment).slice(0, 3)]],
  ['DAY', [9, dayName]],
  ['DY', [0, (moment) => dayName(moment).slice(0, 3)]],
  ['RM', [4, ({ month }) => ROMAN_MONTHS[month - 1] ?? '']],
  [
    'Y,YYY',
    [
      0,
      (moment) =>
        String(yearOfEra(moment))
          .padStart(4, '0')
          .replace(/\d{3}$/, ',$&'),
    ],
  ],
  ['TZH', [0, ({ offset = 0 }) => shortOffset(offset).slice(0, 3)]],
  ['TZM', [0, ({ offset = 0 }) => shortOffset(offset).slice(4, 6) || '00']],
  ['TZ', [0, zoneName]],
  ['OF', [0, ({ offset = 0 }) => shortOffset(offset)]],
  ['FX', [0, () => '']],
  ...eitherWord('AM', 'PM', (moment) => hourOf(moment) % 24 < 12),
  ...eitherWord('A.M.', 'P.M.', (moment) => hourOf(moment) % 24 < 12),
  ...eitherWord('AD', 'BC', ({ year }) => year > 0),
  ...eitherWord('A.D.', 'B.C.', ({ year }) => year > 0),
]);

function eitherWord(first: string, second: string, isFirst: (moment: Moment) => boolean): [string, WordField][] {
  return [first, second].map((field) => [field, [0, (moment) => (isFirst(moment) ? first : second)]]);
}

export function splitPattern(pattern: string): PatternPart[] {
  const fields = [...NUMBER_FIELDS.keys(), ...FRACTION_FIELDS.keys(), ...WORD_FIELDS.keys()];
  const spellings = fields.sort((a, b) => b.length - a.length).flatMap((field) => [field, field.toLowerCase()]);
  const choices = ['Month', 'Mon', 'Day', 'Dy', ...spellings].join('|').replaceAll('.', '\\.');
  const part = new RegExp(`(FM|fm|TM|tm)?(${choices})(TH|th)?|"((?:\\\\.|[^"\\\\])*)"?|\\\\(")|(.)`, 'gsu');
  return Array.from(pattern.matchAll(part), ([, prefix, field, ordinal, quoted, quote, char]) =>
    field
      ? { field: field.toUpperCase(), written: field, fill: !prefix, ordinal }
      : { field: '', written: quoted?.replace(/\\(.)/gs, '$1') ?? quote ?? char, fill: false },
  );
}

export function momentOf(micros: bigint, zone: Zone | undefined): Moment {
  const offset = zone?.offsetAt(secondsOf(micros));
  const local = secondsOf(micros) + (offset ?? 0);
  const date = dayOfSeconds(local);
  const [year, month, day] = [calendar.yearOf(date), calendar.monthOf(date), calendar.dayOf(date)];
  return { date, year, month, day, seconds: secondOfDay(local), fraction: fractionOf(micros), offset };
}

export function momentOfInterval({ months, days, micros }: CalendarInterval): Moment {
  const [seconds, fraction] = [Number(micros / 1_000_000n), Math.abs(Number(micros % 1_000_000n))];
  return { year: Math.trunc(months / 12), month: months % 12, day: days, seconds, fraction };
}

export function formatMoment(moment: Moment, pattern: readonly PatternPart[]): string {
  let text = '';
  for (const part of pattern) text += formatPart(moment, part);
  return text;
}

function formatPart(moment: Moment, { field, written, fill, ordinal }: PatternPart): string {
  if (field === '') return written;
  const number = NUMBER_FIELDS.get(field);
  if (number) {
    const value = number[1](moment);
    const digits = String(Math.abs(value)).padStart(fill ? number[0] : 0, '0');
    return (value < 0 ? '-' : '') + digits + (ordinal ? inCaseOf(ordinal, ordinalSuffix(value)) : '');
  }
  const word = WORD_FIELDS.get(field);
  if (word) return inCaseOf(written, word[1](moment)).padEnd(fill ? word[0] : 0);
  return String(moment.fraction).padStart(6, '0').slice(0, FRACTION_FIELDS.get(field));
}

function inCaseOf(written: string, word: string): string {
  if (written === written.toUpperCase()) return word.toUpperCase();
  return written === written.toLowerCase() ? word.toLowerCase() : word;
}

function ordinalSuffix(value: number): string {
  return (Math.trunc(value / 10) % 10 !== 1 && ['th', 'st', 'nd', 'rd'][value % 10]) || 'th';
}
