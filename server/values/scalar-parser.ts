// Scalars as clients spell them, on either port. Unlike a cast, this never gives NULL and never drops digits silently
// from an integer.
import { invalidTextValue, valueOutOfRange } from '../../src/errors/conditions/server.ts';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../../src/runtime/datetime/text.ts';
import { fitsLong } from '../../src/runtime/datetime/timestamp.ts';
import type { Zone } from '../../src/runtime/datetime/zone.ts';
import { digitCount, type ExactNumber, parseExact, toDecimal } from '../../src/runtime/numbers/decimal.ts';
import { parseFloat32 } from '../../src/runtime/numbers/float32.ts';
import { parseInterval } from '../../src/runtime/postgres/interval-text.ts';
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
import { fromCalendarInterval } from './intervals.ts';

export type Parser = (text: string) => Datum;

const INTEGER = /^[+-]?\d+$/;
const NUMBER = /^[+-]?(?=\.?\d)\d*(?:\.\d*)?(?:e[+-]?\d+)?$/i;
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
    const value = kind === 'float' ? parseFloat32(text) : Number(text);
    if (!Number.isFinite(value)) throw valueOutOfRange(text, kind);
    return value;
  }
  const special = NOT_FINITE.exec(text);
  return special && (special[2] ? Number.NaN : Number(`${special[1]}Infinity`));
}

/** Longer text is refused before it becomes a BigInt, which takes more than linear time. */
const LONGEST_DECIMAL_TEXT = 2000;

function readDecimal(text: string): ExactNumber | null {
  if (text.length > LONGEST_DECIMAL_TEXT) throw valueOutOfRange(text, 'decimal');
  return parseExact(text);
}

function parseDecimal(text: string, type: DecimalType): bigint | null {
  const exact = readDecimal(text);
  const unscaled = exact && toDecimal(exact, type);
  if (exact && unscaled === null) throw valueOutOfRange(text, typeName(type));
  return unscaled;
}

/** The narrowest decimal type that holds all the numbers. Past 38 digits it gives up the last of the fraction. */
export function decimalTypeHolding(texts: readonly (string | null)[]): DecimalType {
  let [whole, scale] = [0, 0];
  for (const text of texts) {
    const exact = readDecimal(text ?? '');
    if (!exact) continue;
    whole = Math.min(Math.max(whole, digitCount(exact.unscaled) - exact.scale), MAX_PRECISION);
    scale = Math.max(scale, exact.scale);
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
