import { invalidTextValue } from '../../errors/conditions/server.ts';
import type { DataType } from '../../types/data-type.ts';
import { MONTH_NAMES } from '../datetime/calendar.ts';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../datetime/text.ts';
import type { Zone } from '../datetime/zone.ts';

const LONGEST_TEXT = 128;
const DATE_FORMS = [
  /^(?<year>\d{4,})[-/.](?<month>\d\d?|[a-z]+)[-/.](?<day>\d\d?)/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?!\d)/,
  /^(?<month>\d\d?|[a-z]+)[-/. ]+(?<day>\d\d?)[-/., ]+(?<year>\d{4})/,
  /^(?<day>\d\d?)[- ]+(?<month>[a-z]+)[-, ]+(?<year>\d{4})/,
].map(({ source }) => new RegExp(source, 'i'));
const CLOCK_AND_ZONE = /^(?:[T ]\s*(\d\d?):(\d\d)(:\d\d(?:\.\d+)?)?(?:\s*([AP])M)?)?\s*(Z|[+-][\d:]+|[a-z][\w/+-]+)?$/i;

/** Reads a date or a timestamp in the spellings that PostgreSQL takes under `DateStyle = ISO, MDY`. */
export function datetimeReader({ kind }: DataType, zone: Zone): (text: string) => number | bigint {
  const parse = (iso: string): number | bigint | null =>
    kind === 'date' ? parseDate(iso) : kind === 'timestamp' ? parseTimestamp(iso, zone) : parseTimestampNtz(iso);
  return (text) => {
    const iso = text.length <= LONGEST_TEXT ? inIsoForm(text.trim()) : undefined;
    const value = iso === undefined ? null : parse(iso);
    if (value === null) throw invalidTextValue(text, kind === 'date' ? kind : 'timestamp');
    return value;
  };
}

function inIsoForm(text: string): string | undefined {
  for (const form of DATE_FORMS) {
    const date = form.exec(text);
    const clock = date && CLOCK_AND_ZONE.exec(text.slice(date[0].length));
    if (!date?.groups || !clock) continue;
    const { year, month, day } = date.groups;
    const [, hour = '0', minute = '00', second = ':00', half, zone = ''] = clock;
    if (/^bc$/i.test(zone) || (half && Number(hour) > 12)) return undefined;
    const hours = half ? (Number(hour) % 12) + (half.toUpperCase() === 'P' ? 12 : 0) : hour;
    return `${year}-${monthNumber(month)}-${day} ${hours}:${minute}${second} ${zone.length <= 3 ? zone.toUpperCase() : zone}`.trimEnd();
  }
  return undefined;
}

function monthNumber(written: string): number {
  const isNamed = (name: string): boolean =>
    written.length >= 3 && name.toLowerCase().startsWith(written.toLowerCase());
  return Number(written) || MONTH_NAMES.findIndex(isNamed) + 1;
}
