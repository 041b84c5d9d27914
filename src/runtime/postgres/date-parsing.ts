// Reads a date or a timestamp by one of PostgreSQL's patterns.
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import * as calendar from '../datetime/calendar.ts';
import { SECONDS_PER_DAY } from '../datetime/timestamp.ts';
import { FRACTION_FIELDS, NUMBER_FIELDS, type PatternPart } from './date-patterns.ts';

/** `seconds` count from 1970 on the wall clock. */
export type ParsedMoment = Readonly<{ seconds: number; fraction: number; offset?: number }>;

type Fields = ReadonlyMap<string, number>;

const shortened = (names: readonly string[]): string[] => names.map((name) => name.slice(0, 3));

/** For each field that is a word: where its place in the list, from 1, is kept, and the list. */
const WORDS = new Map<string, readonly [string, readonly string[]]>([
  ['MONTH', ['MM', calendar.MONTH_NAMES]],
  ['MON', ['MM', shortened(calendar.MONTH_NAMES)]],
  ['DAY', ['D', calendar.WEEKDAY_NAMES]],
  ['DY', ['D', shortened(calendar.WEEKDAY_NAMES)]],
  ...[
    ['AM', 'PM'],
    ['A.M.', 'P.M.'],
  ].flatMap((words) => words.map((word) => [word, ['HALF', words]] as const)),
]);
const NUMBERS = new Set('HH24 HH12 HH MI SS SSSS SSSSS YYYY YY IYYY IW ID MM DDD DD D Q TZH TZM'.split(' '));

/** Null if the text does not fit the pattern or names no real time. Fields past the end of the text are left out. */
export function parseMoment(text: string, pattern: readonly PatternPart[]): ParsedMoment | null {
  const fields = new Map<string, number>();
  let rest = text;
  for (const [i, { field, written, ordinal }] of pattern.entries()) {
    if (field !== '') rest = rest.trimStart();
    if (rest === '') break;
    if (field === '') {
      // A separator matches any other, or none. It leaves the sign of an offset alone.
      const isSeparator = /^[^\p{L}\d]$/u.test(written);
      const isSign = pattern[i + 1]?.field === 'TZH' && /^[+-]/.test(rest);
      rest = isSeparator ? (isSign ? rest : rest.replace(/^[^\p{L}\d]/u, '')) : rest.slice(written.length);
    } else if (field !== 'FX') {
      const length = readField(rest, field, isNumberField(pattern[i + 1]), fields);
      if (length === 0) return null;
      rest = rest.slice(length + (ordinal ? 2 : 0));
    }
  }
  const [date, clock] = [dateOf(fields), clockOf(fields)];
  if (date === null || clock === null) return null;
  return { seconds: date * SECONDS_PER_DAY + clock, fraction: fields.get('US') ?? 0, offset: offsetOf(fields) };
}

function isNumberField(part: PatternPart | undefined): boolean {
  return part !== undefined && (NUMBER_FIELDS.has(part.field) || FRACTION_FIELDS.has(part.field));
}

/** Gives the length that was read. A number with another right after it takes only its own width. */
function readField(text: string, field: string, isCrowded: boolean, into: Map<string, number>): number {
  const word = WORDS.get(field);
  if (word) {
    const [key, names] = word;
    const index = names.findIndex((name) => text.slice(0, name.length).toUpperCase() === name.toUpperCase());
    into.set(key, index + 1);
    return names[index]?.length ?? 0;
  }
  const places = FRACTION_FIELDS.get(field);
  if (!places && !NUMBERS.has(field)) throw unsupportedFeature(`Reading the date pattern ${field}`);
  const all = (field === 'TZH' ? /^[+-]?\d{1,2}/ : /^\d{1,9}/).exec(text)?.[0] ?? '';
  const digits = isCrowded ? all.slice(0, places ?? NUMBER_FIELDS.get(field)?.[0]) : all;
  if (places) into.set('US', Math.round(Number(`0.${digits}`) * 1e6));
  else if (field === 'YY')
    into.set('YYYY', Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 70 ? 2000 : 1900));
  else into.set(field, Number(digits));
  return digits.length;
}

function dateOf(fields: Fields): number | null {
  const isoYear = fields.get('IYYY');
  if (isoYear !== undefined) {
    const firstMonday = calendar.startOfWeek(calendar.daysFromCivil(isoYear, 1, 4));
    return firstMonday + ((fields.get('IW') ?? 1) - 1) * 7 + (fields.get('ID') ?? 1) - 1;
  }
  if (fields.has('IW')) return null;
  const [year = 0, month, day, dayOfYear] = ['YYYY', 'MM', 'DD', 'DDD'].map((field) => fields.get(field));
  if (dayOfYear) {
    const date = calendar.daysFromCivil(year, 1, dayOfYear);
    return calendar.yearOf(date) === year ? date : null;
  }
  return calendar.isValidDate(year, month || 1, day || 1) ? calendar.daysFromCivil(year, month || 1, day || 1) : null;
}

function clockOf(fields: Fields): number | null {
  const [minute = 0, second = 0, half] = ['MI', 'SS', 'HALF'].map((field) => fields.get(field));
  const onDial = fields.get('HH12') ?? fields.get('HH') ?? (half ? fields.get('HH24') : undefined);
  if (onDial !== undefined && (onDial < 1 || onDial > 12)) return null;
  const hour = onDial === undefined ? (fields.get('HH24') ?? 0) : (onDial % 12) + (half === 2 ? 12 : 0);
  const seconds = fields.get('SSSS') ?? fields.get('SSSSS') ?? hour * 3600 + minute * 60 + second;
  return minute < 60 && second < 60 && seconds < SECONDS_PER_DAY ? seconds : null;
}

function offsetOf(fields: Fields): number | undefined {
  const hours = fields.get('TZH');
  if (hours === undefined) return undefined;
  return hours * 3600 + (hours < 0 || Object.is(hours, -0) ? -60 : 60) * (fields.get('TZM') ?? 0);
}
