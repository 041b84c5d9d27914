import type { Block } from '../../emit/block.ts';
import { type Code, js } from '../../emit/code.ts';
import { remainderByZero } from '../../errors/conditions/arithmetic.ts';
import { divideByZero } from '../../errors/conditions/calls.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import { wholeDigits } from '../../runtime/numbers/decimal.ts';
import { boundedDecimal } from '../../types/coercion.ts';
import { type DecimalType, decimalType, MAX_PRECISION } from '../../types/data-type.ts';
import { add, changeScale, divide, type Exact, multiply, remainder, subtract } from './exact.ts';

/** An unscaled number and its scale, which is 0 for an integer. */
export type Scaled = Readonly<{ value: Exact; scale: number }>;

/** One arithmetic operation over every numeric type. */
export interface Operation {
  /** Its name in error messages. */
  readonly noun: string;
  /** Set if the right side must not be zero. */
  readonly byZero?: () => SqlError;
  /** For `keepsScale`, see `CallSettings.decimalsKeepScale`. */
  decimalType(a: DecimalType, b: DecimalType, keepsScale?: boolean): DecimalType;
  floating(a: Code, b: Code): Code;
  /** The result, either exact or rounded to `scale`. */
  exact(a: Scaled, b: Scaled, scale: number, block: Block): Scaled;
}

/** When a result's digits pass the maximum, Spark gives up fraction digits, but keeps this many. */
const KEPT_SCALE = 6;

export const ADDITION: Operation = {
  noun: 'addition',
  decimalType: sumType,
  floating: (a, b) => js`${a} + ${b}`,
  exact: aligned(add),
};

export const SUBTRACTION: Operation = {
  noun: 'subtraction',
  decimalType: sumType,
  floating: (a, b) => js`${a} - ${b}`,
  exact: aligned(subtract),
};

export const MULTIPLICATION: Operation = {
  noun: 'multiplication',
  decimalType: (a, b, keepsScale) => resultType(wholeDigits(a) + wholeDigits(b) + 1, a.scale + b.scale, keepsScale),
  floating: (a, b) => js`${a} * ${b}`,
  exact: (a, b, _, block) => ({ value: multiply(a.value, b.value, block), scale: a.scale + b.scale }),
};

export const DIVISION: Operation = {
  noun: 'division',
  byZero: divideByZero,
  decimalType: quotientType,
  floating: (a, b) => js`${a} / ${b}`,
  exact(a: Scaled, b: Scaled, scale: number, block: Block): Scaled {
    const shift = scale + b.scale - a.scale;
    const dividend = changeScale(a.value, 0, Math.max(0, shift), 'halfUp', block);
    const divisor = changeScale(b.value, 0, Math.max(0, -shift), 'halfUp', block);
    return { value: divide(dividend, divisor, 'halfUp', block), scale };
  },
};

export const INTEGRAL_DIVISION: Operation = {
  ...DIVISION,
  exact(a: Scaled, b: Scaled, scale: number, block: Block): Scaled {
    const quotient = aligned((x, y) => divide(x, y, 'towardZero', block))(a, b, scale, block);
    return { value: quotient.value, scale: 0 };
  },
};

export const REMAINDER: Operation = {
  noun: 'remainder',
  byZero: remainderByZero,
  decimalType: (a, b) => resultType(Math.min(wholeDigits(a), wholeDigits(b)), Math.max(a.scale, b.scale)),
  floating: (a, b) => js`${a} % ${b}`,
  exact: aligned(remainder),
};

export const POSITIVE_REMAINDER: Operation = {
  ...REMAINDER,
  floating: (a, b) => js`${a} % ${b} < 0 ? (${a} % ${b} + ${b}) % ${b} : ${a} % ${b}`,
  exact: aligned(positiveRemainder),
};

function positiveRemainder(a: Exact, b: Exact, block: Block): Exact {
  const rest = remainder(a, b, block);
  if (rest.min >= 0) return rest;
  const shifts = b.min > 0 ? js`${rest.code} < 0` : js`${rest.code} < 0 && ${b.code} > 0`;
  const code = block.constant('shift', js`${shifts} ? ${b.code} : ${b.form === 'general' ? js`0n` : js`0`}`);
  const sum = add(rest, { form: b.form, code, min: 0, max: Math.max(0, b.max) }, block);
  return { ...sum, min: b.min >= 0 ? 0 : rest.min, max: Math.max(rest.max, b.max) };
}

/** Brings both sides to the greater scale first. */
function aligned(operate: (a: Exact, b: Exact, block: Block) => Exact): Operation['exact'] {
  return (a, b, _, block) => {
    const scale = Math.max(a.scale, b.scale);
    const [x, y] = [a, b].map((side) => changeScale(side.value, side.scale, scale, 'halfUp', block));
    return { value: operate(x, y, block), scale };
  };
}

function sumType(a: DecimalType, b: DecimalType, keepsScale = false): DecimalType {
  return resultType(Math.max(wholeDigits(a), wholeDigits(b)) + 1, Math.max(a.scale, b.scale), keepsScale);
}

/** No scale keeps all of a quotient, so with `keepsScale` both of its parts give up half of the excess. */
function quotientType(a: DecimalType, b: DecimalType, keepsScale = false): DecimalType {
  const digits = [wholeDigits(a) + b.scale, Math.max(KEPT_SCALE, a.scale + b.precision + 1)];
  const [whole, scale] = keepsScale ? digits.map((count) => Math.min(count, MAX_PRECISION)) : digits;
  const excess = whole + scale - MAX_PRECISION;
  return keepsScale && excess > 0 ? decimalType(MAX_PRECISION, scale - (excess >> 1) - 1) : resultType(whole, scale);
}

function resultType(whole: number, scale: number, keepsScale = false): DecimalType {
  if (keepsScale || whole + scale <= MAX_PRECISION) return boundedDecimal(whole + scale, scale);
  return decimalType(MAX_PRECISION, Math.max(MAX_PRECISION - whole, Math.min(scale, KEPT_SCALE)));
}
