// Dates and timestamps as the CSV and JSON options say to read and write them.
import type { DatetimeKind } from './datetime/literals.ts';
import { patternFormatter } from './datetime/pattern-format.ts';
import { patternParser } from './datetime/pattern-parse.ts';
import { formatDate, parseDate, parseTimestamp, parseTimestampNtz } from './datetime/text.ts';
import { dateToTimestamp } from './datetime/timestamp.ts';
import { UTC, type Zone, zoneOf } from './datetime/zone.ts';
import type { FormatOptions } from './format-options.ts';

const PATTERN_OPTIONS = { date: 'dateFormat', timestamp: 'timestampFormat', timestamp_ntz: 'timestampNTZFormat' };

export function datetimePattern(kind: DatetimeKind, options: FormatOptions): string | undefined {
  return options.text(PATTERN_OPTIONS[kind]);
}

export function datetimeZone(kind: DatetimeKind, options: FormatOptions): Zone {
  return kind === 'timestamp' ? zoneOf(options.timeZone) : UTC;
}

export function datetimeParser(kind: DatetimeKind, options: FormatOptions): (text: string) => number | bigint | null {
  const pattern = datetimePattern(kind, options);
  const zone = datetimeZone(kind, options);
  if (pattern !== undefined) {
    const parse = patternParser(pattern, kind);
    return (text) => parse(text, zone);
  }
  if (kind === 'date') return parseDate;
  return kind === 'timestamp' ? (text) => parseTimestamp(text, zone) : (text) => parseTimestampNtz(text, false);
}

export function datetimePrinter(kind: DatetimeKind, options: FormatOptions): (datum: unknown) => string {
  const pattern = datetimePattern(kind, options);
  const zone = datetimeZone(kind, options);
  if (kind === 'date' && pattern === undefined) return (days) => formatDate(days as number);
  const format = patternFormatter(pattern ?? `yyyy-MM-dd'T'HH:mm:ss.SSS${kind === 'timestamp' ? 'XXX' : ''}`);
  return (datum) => format(kind === 'date' ? dateToTimestamp(datum as number, UTC) : (datum as bigint), zone);
}
