// PostgreSQL chooses the scale of each quotient from its operands' values. Here a scale belongs to a whole column, so
// only a quotient of constants can have that one.
import { js } from '../../emit/code.ts';
import { quotientTooSmall } from '../../errors/conditions/postgres.ts';
import { SqlError } from '../../errors/sql-error.ts';
import type { Expr } from '../../plan/expr.ts';
import {
  digitCount,
  type ExactNumber,
  formatDecimal,
  magnitudeOf,
  powerOfTen,
  rescale,
} from '../../runtime/numbers/decimal.ts';
import { type DecimalType, MAX_PRECISION } from '../../types/data-type.ts';
import { DIVISION, type Operation } from '../core/operations.ts';
import type { Binder } from '../signature.ts';

/** PostgreSQL aims for this many significant digits, and counts digits in groups. */
const SIGNIFICANT_DIGITS = 16;
const GROUP_DIGITS = 4;

/** A rounded quotient must keep the digits that a `float4` would. */
const LEAST_DIGITS = 6;

/** Division that fails rather than round a quotient to a few digits, or to none. */
export const CHECKED_DIVISION: Operation = {
  ...DIVISION,
  exact(a, b, scale, block) {
    const quotient = DIVISION.exact(a, b, scale, block);
    const requireExact = (dividend: number | bigint, divisor: number | bigint): void => {
      const shifted = BigInt(dividend) * powerOfTen(scale + b.scale);
      if (shifted % (BigInt(divisor) * powerOfTen(a.scale)) === 0n) return;
      throw quotientTooSmall(formatDecimal(dividend, a.scale), formatDecimal(divisor, b.scale), scale);
    };
    const [{ code }, least] = [quotient.value, 10 ** (LEAST_DIGITS - 1)];
    block.add(js`if (${code} < ${least} && ${code} > ${-least}) ${requireExact}(${a.value.code}, ${b.value.code})`);
    return quotient;
  },
};

/** PostgreSQL's scale for a quotient of two constant decimals, as far as it fits. Undefined for other operands. */
export function constantQuotientScale(args: readonly Expr[], binder: Binder): number | undefined {
  const a = numberIn(args[0], binder);
  const b = a && numberIn(args[1], binder);
  if (!a || !b || b.unscaled === 0n) return undefined;
  const [dividend, divisor] = [leadingGroup(a), leadingGroup(b)];
  const place = dividend.place - divisor.place - Number(dividend.value <= divisor.value);
  const wanted = Math.max(SIGNIFICANT_DIGITS - place * GROUP_DIGITS, a.scale, b.scale);
  const whole = (a.unscaled * powerOfTen(b.scale)) / (b.unscaled * powerOfTen(a.scale));
  return Math.max(0, Math.min(wanted, MAX_PRECISION - (whole === 0n ? 0 : digitCount(whole))));
}

/** A constant that fails has no value here. It is left to fail when it runs, which it may never do. */
function numberIn(constant: Expr, binder: Binder): ExactNumber | undefined {
  try {
    const unscaled = binder.constant(constant);
    return typeof unscaled === 'bigint' ? { unscaled, scale: (constant.type as DecimalType).scale } : undefined;
  } catch (thrown) {
    if (thrown instanceof SqlError) return undefined;
    throw thrown;
  }
}

/** The first group of digits that is not zero, and its place: 0 for the one that ends at the point. */
function leadingGroup({ unscaled, scale }: ExactNumber): Readonly<{ place: number; value: bigint }> {
  const place = unscaled === 0n ? 0 : Math.floor((digitCount(unscaled) - scale - 1) / GROUP_DIGITS);
  return { place, value: rescale(magnitudeOf(unscaled), scale, -place * GROUP_DIGITS, 'towardZero') };
}
