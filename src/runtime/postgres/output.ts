// Writes values as PostgreSQL spells them, for casts to text. The wire has writers of its own that make no strings.

import type { CallSettings } from '../../plan/expr.ts';
import { type DataType, STRING } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { isVector } from '../../types/postgres-types.ts';
import { caster } from '../casts/caster.ts';
import { formatDate, formatTimestamp } from '../datetime/text.ts';
import { secondsOf } from '../datetime/timestamp.ts';
import { formatOffset, UTC, zoneOf } from '../datetime/zone.ts';
import { formatDecimal } from '../numbers/decimal.ts';
import { shortestFloat } from '../numbers/floating.ts';
import { asBuffer } from '../utf8.ts';
import { formatClock, formatInterval } from './interval-text.ts';
import { toCalendarInterval } from './intervals.ts';

export type TextPrinter = (value: Datum) => string;

export function textPrinter(type: DataType, settings: CallSettings): TextPrinter {
  switch (type.kind) {
    case 'boolean':
      return (value) => (value ? 't' : 'f');
    case 'float':
      return (value) => formatFloating(shortestFloat(value as number), 1e6);
    case 'double':
      return (value) => formatFloating(value as number, 1e15);
    case 'decimal':
      return (value) => (type.postgres ? trimScale : String)(formatDecimal(value as bigint, type.scale));
    case 'binary':
      return (value) => `\\x${asBuffer(value as Uint8Array).toString('hex')}`;
    case 'date':
      return (value) => withEra(formatDate(value as number));
    case 'timestamp_ntz':
      return (value) => withEra(formatTimestamp(value as bigint, UTC));
    case 'timestamp': {
      const zone = zoneOf(settings.timeZone);
      return (value) =>
        withEra(formatTimestamp(value as bigint, zone) + shortOffset(zone.offsetAt(secondsOf(value as bigint))));
    }
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'calendarInterval':
      if (type.postgres === 'time') return (value) => formatClock(value as bigint);
      return (value) => formatInterval(toCalendarInterval(value, type));
    case 'array': {
      const print = textPrinter(type.element, settings);
      if (isVector(type)) return (items) => (items as Datum[]).map(print).join(' ');
      const quote = type.element.kind === 'array' ? String : quoteElement;
      return (items) => `{${(items as Datum[]).map((item) => (item === null ? 'NULL' : quote(print(item))))}}`;
    }
    case 'struct': {
      const printers = type.fields.map((member) => textPrinter(member.type, settings));
      return (row) => `(${(row as Datum[]).map((item, i) => (item === null ? '' : quoteField(printers[i](item))))})`;
    }
    default:
      return caster(type, STRING, settings) as TextPrinter;
  }
}

/** PostgreSQL's years have no sign and no zero: the year 0 is 1 BC. */
function withEra(iso: string): string {
  const year = Number.parseInt(iso, 10);
  if (year > 0) return year > 9999 ? iso.slice(1) : iso;
  return `${String(1 - year).padStart(4, '0')}${iso.slice(iso.indexOf('-', 1))} BC`;
}

/** Very small values, and those from `plainBelow` up, have an exponent of at least two digits. */
function formatFloating(value: number, plainBelow: number): string {
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const size = Math.abs(value);
  return size >= 1e-4 && size < plainBelow ? String(value) : exponentForm(value);
}

export function exponentForm(value: number): string {
  return value.toExponential().replace(/(?<=e[+-])\d$/, '0$&');
}

/** Drops the zeros at the end of a fraction. */
function trimScale(digits: string): string {
  return digits.includes('.') ? digits.replace(/\.?0*$/, '') : digits;
}

/** `+02`, or `+05:30` where the minutes matter. */
export function shortOffset(offset: number): string {
  return formatOffset(offset).replace(/:00$/, '');
}

export function quoteElement(text: string): string {
  return /^$|^null$|[{},"\\ \t-\r]/i.test(text) ? `"${text.replace(/["\\]/g, '\\$&')}"` : text;
}

function quoteField(text: string): string {
  return /^$|[(),"\\ \t-\r]/.test(text) ? `"${text.replace(/["\\]/g, '$&$&')}"` : text;
}
