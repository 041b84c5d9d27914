// Percentiles and histograms work on doubles, whatever their input's type.

import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import type { Expr, Literal } from '../../plan/expr.ts';
import { decimalToDouble, doubleToDecimal } from '../../runtime/numbers/decimal.ts';
import { doubleToLong } from '../../runtime/numbers/mixed.ts';
import { isDatetime } from '../../types/castability.ts';
import { type DataType, DOUBLE, isAnsiInterval, isNumeric } from '../../types/data-type.ts';
import { type Datum, isLongBacked } from '../../types/datum.ts';
import type { Binder } from '../signature.ts';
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

/** The value of an argument that is listed in `constants`. */
export function constantOf(arg: Expr): Datum {
  return (arg as Literal).value;
}

/** Checks a constant, or each element of a constant array. */
export function requireWithin(arg: Expr, name: string, min: number, max: number, { calledAs }: Binder): void {
  for (const value of [constantOf(arg)].flat()) {
    if (value === null) throw datatypeMismatch.variant('UNEXPECTED_NULL', calledAs, `the ${name} must not be NULL`);
    if (Number(value) >= min && Number(value) <= max) continue;
    throw datatypeMismatch.variant('VALUE_OUT_OF_RANGE', calledAs, `the ${name} must be from ${min} to ${max}`);
  }
}
