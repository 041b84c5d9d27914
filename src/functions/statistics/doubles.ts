// Percentiles and histograms work on doubles, whatever their input's type.

import { decimalToDouble, doubleToDecimal } from '../../runtime/numbers/decimal.ts';
import { doubleToLong } from '../../runtime/numbers/mixed.ts';
import { isDatetime } from '../../types/castability.ts';
import { type DataType, DOUBLE, isAnsiInterval, isNumeric } from '../../types/data-type.ts';
import { type Datum, isLongBacked } from '../../types/datum.ts';
import { typeClass } from '../type-classes.ts';

export type Measure = number | bigint;

export const MEASURE = typeClass<Measure>(
  'a number, date, timestamp or interval',
  (type) => isNumeric(type) || isDatetime(type) || isAnsiInterval(type),
  DOUBLE,
);

export function toDouble(type: DataType): (value: Measure) => number {
  return type.kind === 'decimal' ? (value) => decimalToDouble(value, type.scale) : Number;
}

/** Drops any fraction that an integral type cannot hold. */
export function fromDouble(type: DataType): (value: number) => Datum {
  if (type.kind === 'double') return (value) => value;
  if (type.kind === 'float') return Math.fround;
  if (type.kind === 'decimal') return (value) => doubleToDecimal(value, type);
  if (isLongBacked(type)) return (value) => BigInt(doubleToLong(value));
  return (value) => value | 0;
}
