// Scalars as clients spell them, on either port. Unlike a cast, this never gives NULL and never drops digits silently
// from an integer.
import { invalidTextValue, valueOutOfRange } from '../../src/errors/conditions/server.ts';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../../src/runtime/datetime/text.ts';
import { fitsLong } from '../../src/runtime/datetime/timestamp.ts';
import type { Zone } from '../../src/runtime/datetime/zone.ts';
import {
  type DataType,
  type DecimalType,
  decimalType,
  type FloatingType,
  type IntegralType,
  MAX_PRECISION,
  typeName,
} from '../../src/types/data-type.ts';
import { type Bounds, type Datum, typeBounds } from '../../src/types/datum.ts';
import { fromCalendarInterval, parseInterval } from './intervals.ts';

export type Parser = (text: string) => Datum;

const INTEGER = /^[+-]?\d+$/;
const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?$/i;
const NOT_FINITE = /^([+-]?)(?:(nan)|inf|infinity)$/i;

/** For every type but binary and the nested ones, whose spelling differs between the ports. */
export function scalarParser(type: DataType, zone: Zone): Parser {
  if (type.kind === 'string') return (text) => text;
  const parse = lenientParser(type, zone);
  return (text) => {
    const value = parse(text.trim());
    if (value === null) throw invalidTextValue(text, typeName(type));
    return value;
  };
}

function lenientParser(type: DataType, zone: Zone): Parser {
  switch (type.kind) {
    case 'boolean':
      return (text) =>
        /^(t|true|y|yes|on|1)$/i.test(text) ? true : /^(f|false|n|no|off|0)$/i.test(text) ? false : null;
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return (text) => (INTEGER.test(text) ? checkedInteger(text, type) : null);
    case 'float':
    case 'double':
      return (text) => parseFloating(text, type);
    case 'decimal':
      return (text) => parseDecimal(text, type);
    case 'date':
      return (text) => parseDate(withoutEra(text).replace(/^(\d+-\d+-\d+)[+-][\d:]+$/, '$1'));
    case 'timestamp':
      return (text) => parseTimestamp(withSeconds(withoutEra(text)), zone);
    case 'timestamp_ntz':
      return (text) => parseTimestampNtz(withSeconds(withoutEra(text)));
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'calendarInterval':
      return (text) => {
        const interval = parseInterval(text);
        return interval && fromCalendarInterval(interval, type);
      };
    default:
      return () => null;
  }
}

export function checkedInteger(value: string | number, type: IntegralType): number | bigint {
  const number = Number(value);
  const { min, max } = typeBounds(type) as Bounds;
  if (number >= min && number <= max) {
    if (type.kind !== 'bigint') return number | 0;
    if (fitsLong(BigInt(value))) return BigInt(value);
  }
  throw valueOutOfRange(String(value), type.kind);
}

function parseFloating(text: string, { kind }: FloatingType): number | null {
  if (NUMBER.test(text)) {
    const value = kind === 'float' ? Math.fround(Number(text)) : Number(text);
    if (!Number.isFinite(value)) throw valueOutOfRange(text, kind);
    return value;
  }
  const special = NOT_FINITE.exec(text);
  return special && (special[2] ? Number.NaN : Number(`${special[1]}Infinity`));
}

/** `digits` has no zeros before it. The value is `digits` divided by ten to the power of `scale`. */
type DecimalText = Readonly<{ negative: boolean; digits: string; scale: number }>;

function readDecimal(text: string): DecimalText | null {
  const match = NUMBER.exec(text);
  if (!match) return null;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = (whole + fraction).replace(/^0+/, '');
  const scale = fraction.length - Number(exponent);
  return { negative: sign === '-', digits, scale: digits === '' ? Math.max(scale, 0) : scale };
}

/** Rounds half away from zero. */
function parseDecimal(text: string, type: DecimalType): bigint | null {
  const written = readDecimal(text);
  if (!written) return null;
  const kept = written.digits.length - written.scale + type.scale;
  if (kept < 0) return 0n;
  if (kept <= type.precision) {
    const size = BigInt(written.digits.slice(0, kept).padEnd(kept, '0')) + (written.digits[kept] >= '5' ? 1n : 0n);
    if (size < 10n ** BigInt(type.precision)) return written.negative ? -size : size;
  }
  throw valueOutOfRange(text, typeName(type));
}

/** The narrowest decimal type that holds all the numbers. Past 38 digits it gives up the last of the fraction. */
export function decimalTypeHolding(texts: readonly (string | null)[]): DecimalType {
  let [whole, scale] = [0, 0];
  for (const text of texts) {
    const written = readDecimal(text?.trim() ?? '');
    if (!written) continue;
    whole = Math.min(Math.max(whole, written.digits.length - written.scale), MAX_PRECISION);
    scale = Math.max(scale, written.scale);
  }
  scale = Math.min(scale, MAX_PRECISION - whole);
  return decimalType(Math.max(whole + scale, 1), scale);
}

/** `0044-03-15 BC` is the year -43. */
function withoutEra(text: string): string {
  if (!/ BC\b/i.test(text)) return text;
  return text.replace(/ BC\b/i, '').replace(/^\d+/, (year) => `-${String(Number(year) - 1).padStart(4, '0')}`);
}

/** Drivers put an offset straight after a date or after the minutes, where the engine's parser takes none. */
function withSeconds(text: string): string {
  return text
    .replace(/^(\d+-\d+-\d+) ?(?=[+-]\d)/, '$1 00:00:00')
    .replace(/^(\d+-\d+-\d+[ T]\d+:\d+) ?(?=[+Z-])/, '$1:00');
}
