// The values and types of SQL's date, timestamp and interval literals.
import { invalidIntervalFormat, invalidTypedLiteral } from '../../errors/conditions/datetime.ts';
import { type Literal, literal } from '../../plan/expr.ts';
import { dayTimeOf } from './interval.ts';
import { intervalParser, readSpelledInterval, type SpelledInterval } from './interval-parse.ts';
import { INTERVAL_UNITS, type IntervalUnit, typeSpanning } from './interval-units.ts';
import { parseDate, parseTimestamp, parseTimestampNtz } from './text.ts';
import { dateToTimestamp, timestampToDate, toLocal } from './timestamp.ts';
import { findZone, UTC, type Zone } from './zone.ts';

export type DatetimeKind = 'date' | 'timestamp' | 'timestamp_ntz';

/** When the statement started. Reading it keeps the statement's plan from being reused. */
type Clock = Readonly<{ startedAt: bigint }>;

const SPECIAL = /^(?:now|(epoch|today|tomorrow|yesterday)(?![a-z])[ \t]*(.*))$/i;

export function isSpecialDatetime(text: string): boolean {
  return SPECIAL.test(text.trim());
}

/** The value of `epoch`, `now`, `today`, `tomorrow` or `yesterday`, in a literal or a cast of a constant; else null. */
export function specialDatetime(kind: DatetimeKind, text: string, zone: Zone, now: bigint): number | bigint | null {
  const match = SPECIAL.exec(text.trim());
  if (!match || (match[2] && !findZone(match[2]))) return null;
  const word = match[1]?.toLowerCase() ?? 'now';
  if (word === 'epoch') return kind === 'date' ? 0 : 0n;
  const days = timestampToDate(now, zone) + (word === 'tomorrow' ? 1 : word === 'yesterday' ? -1 : 0);
  if (kind === 'date') return days;
  if (word === 'now') return kind === 'timestamp' ? now : toLocal(now, zone);
  return dateToTimestamp(days, kind === 'timestamp' ? zone : UTC);
}

/** `DATE '…'`, `TIMESTAMP '…'` or `TIMESTAMP_NTZ '…'`. */
export function datetimeLiteral(kind: DatetimeKind, text: string, zone: Zone, clock: Clock): Literal {
  const value =
    (isSpecialDatetime(text) ? specialDatetime(kind, text, zone, clock.startedAt) : null) ??
    parseDatetime(kind, text, zone);
  if (value === null) throw invalidTypedLiteral(kind.toUpperCase(), text);
  return literal(value, { kind });
}

function parseDatetime(kind: DatetimeKind, text: string, zone: Zone): number | bigint | null {
  if (kind === 'date') return parseDate(text);
  return kind === 'timestamp' ? parseTimestamp(text, zone) : parseTimestampNtz(text);
}

/** `INTERVAL '1 day 2 hours'`. */
export function intervalLiteral(text: string): Literal {
  const read = readSpelledInterval(text);
  if (!('interval' in read)) throw invalidTypedLiteral('INTERVAL', text);
  return ansiLiteral(read, text);
}

/** `value` is a number's text or a string's content; `negated` tells of a minus sign before it. */
export type IntervalAmount = Readonly<{ value: string; unit: string; negated?: boolean }>;

/** `INTERVAL 1 DAY -'2' HOURS`. */
export function multiUnitLiteral(amounts: readonly IntervalAmount[]): Literal {
  const text = amounts.map(({ value, unit, negated }) => `${signed(value, negated)} ${unit}`).join(' ');
  if (amounts.some(({ value }) => /\p{L}/u.test(value))) {
    throw invalidIntervalFormat.variant('INVALID_VALUE', text, 'each unit needs a plain number');
  }
  const read = readSpelledInterval(text);
  if (!('interval' in read)) throw invalidIntervalFormat.variant(read.subCondition, text, read.problem);
  return ansiLiteral(read, text);
}

/** `INTERVAL -'1 02' DAY TO HOUR`. */
export function unitToUnitLiteral(value: string, from: string, to: string, negated = false): Literal {
  const [start, end] = [from, to].map((name) => INTERVAL_UNITS.indexOf(name.toLowerCase() as IntervalUnit));
  const type = start >= 0 && start < end ? typeSpanning([INTERVAL_UNITS[start], INTERVAL_UNITS[end]]) : undefined;
  if (!type) {
    throw invalidIntervalFormat.variant('UNSUPPORTED_FROM_TO_EXPRESSION', value, `no type runs from ${from} to ${to}`);
  }
  return literal(intervalParser(type)(signed(value, negated)), type);
}

function signed(value: string, negated: boolean | undefined): string {
  if (!negated) return value;
  return value.startsWith('-') ? value.slice(1) : `-${value}`;
}

function ansiLiteral({ interval, units }: SpelledInterval, text: string): Literal {
  const type = typeSpanning(units);
  if (!type)
    throw invalidIntervalFormat(text, 'years and months cannot be mixed with shorter units; use make_interval');
  return literal(type.kind === 'yearMonthInterval' ? interval.months : dayTimeOf(interval), type);
}
