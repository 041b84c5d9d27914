// Numbers and dates as people and spreadsheets write them.
import {
  type Classifier,
  COMMA_SHIFT,
  HAS_CENTURY,
  IS_BOOLEAN,
  IS_DATE,
  IS_DAY_FIRST,
  IS_DOUBLE,
  IS_MONTH_FIRST,
  IS_TIMESTAMP,
  IS_UNAMBIGUOUS,
  ISO_DATE,
  ISO_TIMESTAMP,
  wholeCandidates,
} from '../../runtime/csv/candidates.ts';
import { type FieldParser, fieldParser } from '../../runtime/csv/field-parser.ts';
import { MONTH_NAMES } from '../../runtime/datetime/calendar.ts';
import { parseTimestamp } from '../../runtime/datetime/text.ts';
import { UTC } from '../../runtime/datetime/zone.ts';
import { datetimeParser, datetimePattern } from '../../runtime/datetime-options.ts';
import { FormatOptions } from '../../runtime/format-options.ts';
import { type DataType, isFloating, isNumeric, isTimestamp, MAX_PRECISION } from '../../types/data-type.ts';

/** How a column's values are to be read where they could be read in two ways. */
export type Spelling = Readonly<{ decimalComma: boolean; dayFirst: boolean }>;

const MAX_SPELLED_LENGTH = 400;

function numberPattern(mark: string, group: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${group} '’\u00a0\u202f])\d{3}(?:\3\d{3})*|[1-9]\d?(?:[${group}]\d\d)+[${group}]\d{3}`;
  return new RegExp(
    String.raw`^([+\-−]?)(${grouped}|0|[1-9]\d*|(?=[${mark}]\d))(?:[${mark}](\d+))?(e[+-]?\d{1,3})?$`,
    'i',
  );
}

const [WITH_POINT, WITH_COMMA] = [numberPattern('.', ','), numberPattern(',', '.')];
/** Telephone numbers and IPv4 addresses. */
const CODE = /^(\+[\d ]{7,}|([01]?\d?\d|2[0-5]\d)(\.[0-2]\d\d){3})$/;
const NOT_FINITE = /^(nan|[+-]?inf(inity)?)$/i;

/** The number without separators and with a decimal point, or undefined if the text is none. */
function plainNumber(text: string, decimalComma: boolean): string | undefined {
  const match = (decimalComma ? WITH_COMMA : WITH_POINT).exec(text);
  if (!match) return undefined;
  const [, sign, whole, , fraction, exponent = ''] = match;
  return `${sign && sign !== '+' ? '-' : ''}${whole.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
}

const TIME = /^(?:T|,? +)(\d\d?):(\d\d(?::\d\d(?:[.,]\d+)?)?) ?([ap]m)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const YEAR_FIRST = /^(?<year>\d{4})([-/.])(?<month>\d\d?)\2(?<day>\d\d?)/;
const YEAR_LAST = /^(?<first>\d\d?)([-/.])(?<second>\d\d?)\2(?<year>\d{4}|(?<=\/)\d\d)/;
const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?';
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`;
const MONTH = String.raw`(?<name>[a-z]{3,9})\.?`;
const NAMED = [`${DAY}[ /-]?${MONTH}`, `${MONTH}[ /-]${DAY}`].map(
  (dayAndMonth) => new RegExp(String.raw`^${WEEKDAY}${dayAndMonth},?[ /-]?(?<year>\d{4}|\d\d)`, 'i'),
);

/** Years of two digits up to this one are in the 2000s. */
export const LAST_SHORT_YEAR = 68;

type IsoSpelling = Readonly<{ iso: string; hasTime: boolean; hasCentury: boolean; dotted: boolean }>;

function isoSpelling(text: string, dayFirst: boolean): IsoSpelling | undefined {
  const match = YEAR_FIRST.exec(text) ?? YEAR_LAST.exec(text) ?? NAMED[0].exec(text) ?? NAMED[1].exec(text);
  if (!match?.groups) return undefined;
  const { year, name, first, second, day = dayFirst ? first : second } = match.groups;
  const named = name && MONTH_NAMES.findIndex((full) => full.toLowerCase().startsWith(name.toLowerCase())) + 1;
  const month = match.groups.month ?? named ?? (dayFirst ? second : first);
  const hasCentury = year.length === 4;
  const date = `${hasCentury ? '' : Number(year) <= LAST_SHORT_YEAR ? '20' : '19'}${year}-${month}-${day}`;
  const rest = text.slice(match[0].length);
  const time = rest === '' ? '' : isoTime(rest);
  return time === undefined
    ? undefined
    : { iso: date + time, hasTime: time !== '', hasCentury, dotted: !!first && match[2] === '.' };
}

function isoTime(text: string): string | undefined {
  const [, hour, minutes, half, zone = ''] = TIME.exec(text) ?? [];
  if (!hour || (half && Number(hour) > 12)) return undefined;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : hour;
  return ` ${hours}:${`${minutes.replace(',', '.')}${minutes.length === 2 ? ':00' : ''}`}${zone.toUpperCase()}`;
}

function numberCandidates(text: string): number {
  if (NOT_FINITE.test(text)) return IS_DOUBLE | (IS_DOUBLE << COMMA_SHIFT) | IS_UNAMBIGUOUS;
  if (CODE.test(text)) return 0;
  const readings = [plainNumber(text, false), plainNumber(text, true)];
  const [point, comma] = readings.map((plain) => {
    if (plain === undefined) return 0;
    return /[.e]/i.test(plain) ? IS_DOUBLE : plain.length > MAX_PRECISION + 1 ? 0 : wholeCandidates(plain);
  });
  return point | (comma << COMMA_SHIFT) | (point && readings[0] === readings[1] ? IS_UNAMBIGUOUS : 0);
}

function dateCandidates(text: string): number {
  const [dayFirst, monthFirst] = [true, false].map((order) => {
    const spelling = isoSpelling(text, order);
    return spelling && parseTimestamp(spelling.iso, UTC) !== null ? spelling : undefined;
  });
  const either = dayFirst ?? monthFirst;
  if (!either) return 0;
  // Nobody who writes dots puts the month first by custom.
  const order = (dayFirst ? IS_DAY_FIRST : 0) | (monthFirst && !dayFirst?.dotted ? IS_MONTH_FIRST : 0);
  const same = dayFirst?.iso === monthFirst?.iso ? IS_UNAMBIGUOUS : 0;
  return IS_TIMESTAMP | (either.hasTime ? 0 : IS_DATE) | order | same | (either.hasCentury ? HAS_CENTURY : 0);
}

export function looseClassifier(options: FormatOptions): Classifier {
  const [asDate, asTimestamp] = (['date', 'timestamp'] as const).map((kind) =>
    datetimePattern(kind, options) === undefined ? undefined : datetimeParser(kind, options),
  );
  return (padded) => {
    const text = padded.trim();
    if (text.length > MAX_SPELLED_LENGTH) return 0;
    if (asDate && asDate(text) !== null) return ISO_DATE & ~IS_TIMESTAMP;
    if (asTimestamp && asTimestamp(text) !== null) return ISO_TIMESTAMP;
    return numberCandidates(text) || dateCandidates(text) || (/^(true|false)$/i.test(text) ? IS_BOOLEAN : 0);
  };
}

/** Reads whatever `looseClassifier` found to be of the type. A field of only spaces is NULL. */
export function looseParser(type: DataType, { decimalComma, dayFirst }: Spelling, options: FormatOptions): FieldParser {
  const strict = fieldParser(type, options);
  if (type.kind === 'string' || type.kind === 'binary') return strict;
  let parse = strict;
  if (isNumeric(type)) {
    parse = (text) => {
      if (!isFloating(type) || !NOT_FINITE.test(text)) return strict(plainNumber(text, decimalComma) ?? text);
      return /^n/i.test(text) ? Number.NaN : text.startsWith('-') ? -Infinity : Infinity;
    };
  } else if (type.kind === 'date' || isTimestamp(type)) {
    const patterned = datetimePattern(type.kind, options) !== undefined;
    const iso = fieldParser(type, new FormatOptions({}, options.timeZone));
    parse = (text) => (patterned ? strict(text) : undefined) ?? iso(isoSpelling(text, dayFirst)?.iso ?? text);
  }
  return (padded) => (padded.trim() === '' ? null : parse(padded.trim()));
}
