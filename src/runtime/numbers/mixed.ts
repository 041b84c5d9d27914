import { divideRounding, type Rounding } from './decimal.ts';
import { ROUNDERS } from './rounding.ts';

/** An integer that is a plain number while it is safe, so that only the rows that need a `bigint` pay for one. */
export type MixedInteger = number | bigint;

const SAFE = Number.MAX_SAFE_INTEGER;

/** Below this, the rounded quotient of two doubles is that of the integers. */
export const EXACT_DIVIDEND = 2 ** 52;

export const LONG_MIN = -(2n ** 63n);
export const LONG_MAX = 2n ** 63n - 1n;

export function addMixed(a: MixedInteger, b: MixedInteger): MixedInteger {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= SAFE) return a + b;
  return BigInt(a) + BigInt(b);
}

export function subtractMixed(a: MixedInteger, b: MixedInteger): MixedInteger {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= SAFE) return a - b;
  return BigInt(a) - BigInt(b);
}

export function multiplyMixed(a: MixedInteger, b: MixedInteger): MixedInteger {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= SAFE) return a * b + 0;
  return BigInt(a) * BigInt(b);
}

export function divideMixed(a: MixedInteger, b: MixedInteger, rounding: Rounding): MixedInteger {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a) < EXACT_DIVIDEND) {
    return ROUNDERS[rounding](a / b) + 0;
  }
  return divideRounding(BigInt(a), BigInt(b), rounding);
}

export function remainderMixed(a: MixedInteger, b: MixedInteger): MixedInteger {
  return typeof a === 'number' && typeof b === 'number' ? a - Math.trunc(a / b) * b : BigInt(a) % BigInt(b);
}

/** Java's `(long) value`: the fraction is dropped, NaN is 0, and the ends saturate. */
export function doubleToLong(value: number): MixedInteger {
  if (Math.abs(value) <= SAFE) return Math.trunc(value) + 0;
  if (Number.isNaN(value)) return 0;
  return value >= 2 ** 63 ? LONG_MAX : value <= -(2 ** 63) ? LONG_MIN : BigInt(value);
}
