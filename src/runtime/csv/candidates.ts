// Type inference. Each value gives the set of statements that are true of it, and a column keeps those true of all.
import {
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  INT,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
} from '../../types/data-type.ts';
import { fitsLong } from '../datetime/timestamp.ts';
import { datetimeParser } from '../datetime-options.ts';
import type { FormatOptions } from '../format-options.ts';
import { fieldParser } from './field-parser.ts';

export const IS_INT = 1;
export const IS_BIGINT = 2;
/** A whole number of up to 38 digits. */
export const IS_DECIMAL = 4;
export const IS_DOUBLE = 8;
export const IS_NUMBER = IS_INT | IS_BIGINT | IS_DECIMAL | IS_DOUBLE;
/** The four statements above, shifted by this, are of the value read with a decimal comma. */
export const COMMA_SHIFT = 4;
export const IS_BOOLEAN = 1 << 8;
export const IS_DATE = 1 << 9;
export const IS_TIMESTAMP = 1 << 10;
export const IS_DAY_FIRST = 1 << 11;
export const IS_MONTH_FIRST = 1 << 12;
/** It means the same with either decimal mark, or in either order of day and month. */
export const IS_UNAMBIGUOUS = 1 << 13;
export const HAS_CENTURY = 1 << 14;
export const IS_NULL = 1 << 15;
export const ANYTHING = (1 << 16) - 1;

export const ISO_TIMESTAMP = IS_TIMESTAMP | IS_DAY_FIRST | IS_MONTH_FIRST | IS_UNAMBIGUOUS | HAS_CENTURY;
export const ISO_DATE = IS_DATE | ISO_TIMESTAMP;

export type Classifier = (text: string) => number;

/** For digits with an optional sign. */
export function wholeCandidates(text: string): number {
  if (text.replace(/^[+-]?0*/, '').length > MAX_PRECISION) return IS_DOUBLE;
  const value = BigInt(text);
  if (BigInt.asIntN(32, value) === value) return IS_NUMBER;
  return fitsLong(value) ? IS_NUMBER & ~IS_INT : IS_DECIMAL | IS_DOUBLE;
}

export function sparkClassifier(options: FormatOptions): Classifier {
  const [asDouble, asBoolean] = [DOUBLE, BOOLEAN].map((type) => fieldParser(type, options));
  const [asDate, asTimestamp] = [datetimeParser('date', options), datetimeParser('timestamp', options)];
  const datePattern = options.text('dateFormat') === undefined ? /^\d{4}-\d\d-\d\d$/ : /./;
  const preferDate = options.flag('preferDate') ?? true;
  return (text) => {
    if (/^[+-]?\d+$/.test(text)) return wholeCandidates(text);
    if (asDouble(text) !== undefined) return IS_DOUBLE;
    const timestamp = asTimestamp(text) === null ? 0 : ISO_TIMESTAMP;
    if (preferDate && datePattern.test(text) && asDate(text) !== null) return (ISO_DATE & ~IS_TIMESTAMP) | timestamp;
    return timestamp || (asBoolean(text) === undefined ? 0 : IS_BOOLEAN);
  };
}

/** The narrowest type that all of a column's values have. `digits` is the most that a whole number had. */
export function typeOfCandidates(candidates: number, digits: number): DataType {
  if (candidates & IS_NULL) return STRING;
  if (candidates & IS_INT) return INT;
  if (candidates & IS_BIGINT) return BIGINT;
  if (candidates & IS_DECIMAL) return decimalType(Math.min(digits, MAX_PRECISION), 0);
  if (candidates & IS_DOUBLE) return DOUBLE;
  if (candidates & IS_BOOLEAN) return BOOLEAN;
  if (!(candidates & (IS_DAY_FIRST | IS_MONTH_FIRST))) return STRING;
  return candidates & IS_DATE ? DATE : candidates & IS_TIMESTAMP ? TIMESTAMP : STRING;
}

export function digitsIn(text: string): number {
  return text.replace(/\D/g, '').length;
}
