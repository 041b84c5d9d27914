import type { DataType, DecimalType } from '../../types/data-type.ts';
import { doubleDigits, trimControls } from './floating.ts';

/** `unscaled × 10^-scale`. The scale may be negative. */
export type ExactNumber = Readonly<{ unscaled: bigint; scale: number }>;

export type Rounding = 'halfUp' | 'halfEven' | 'ceiling' | 'floor' | 'towardZero';

const BIG_POWERS = Array.from({ length: 115 }, (_, exponent) => 10n ** BigInt(exponent));

/** The powers of ten that a double holds exactly. */
export const EXACT_POWERS: readonly number[] = BIG_POWERS.slice(0, 23).map(Number);

const DECIMAL_NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,10}))?$/i;

export function powerOfTen(exponent: number): bigint {
  return BIG_POWERS[exponent] ?? 10n ** BigInt(exponent);
}

export function magnitudeOf(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function digitCount(value: bigint): number {
  return String(magnitudeOf(value)).length;
}

function fitsPrecision(unscaled: bigint, precision: number): boolean {
  return magnitudeOf(unscaled) < BIG_POWERS[precision];
}

/** The nearest integer to the quotient, with halves going away from zero. */
export function divideHalfUp(dividend: bigint, divisor: bigint): bigint {
  const half = magnitudeOf(divisor) / 2n;
  return (dividend < 0n ? dividend - half : dividend + half) / divisor;
}

/** Only `halfUp` and `towardZero` take a negative divisor. */
export function divideRounding(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  if (rounding === 'halfUp') return divideHalfUp(dividend, divisor);
  if (rounding === 'towardZero') return dividend / divisor;
  const [quotient, remainder] = [dividend / divisor, dividend % divisor];
  if (rounding === 'ceiling') return remainder > 0n ? quotient + 1n : quotient;
  if (rounding === 'floor') return remainder < 0n ? quotient - 1n : quotient;
  const staysEven = magnitudeOf(remainder) * 2n === divisor && quotient % 2n === 0n;
  return staysEven ? quotient : divideHalfUp(dividend, divisor);
}

export function rescale(unscaled: bigint, from: number, to: number, rounding: Rounding = 'halfUp'): bigint {
  if (to >= from) return to === from ? unscaled : unscaled * powerOfTen(to - from);
  // Dropping more digits than there are gives the same result however many, so a huge scale costs nothing.
  const dropped = from - to < BIG_POWERS.length ? from - to : Math.min(from - to, digitCount(unscaled) + 1);
  return divideRounding(unscaled, powerOfTen(dropped), rounding);
}

/** The number as a datum of the type, rounded half up; null if it does not fit. */
export function toDecimal({ unscaled, scale }: ExactNumber, type: DecimalType): bigint | null {
  if (unscaled === 0n) return 0n;
  if (type.scale - scale > type.precision) return null;
  const result = rescale(unscaled, scale, type.scale);
  return fitsPrecision(result, type.precision) ? result : null;
}

/** Reads `-1.50` or `1.5e3`, with any blanks around it. Null for other text. */
export function parseExact(text: string): ExactNumber | null {
  const match = DECIMAL_NUMBER.exec(trimControls(text));
  if (!match) return null;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  return { unscaled: BigInt(sign + whole + fraction), scale: fraction.length - Number(exponent) };
}

/** Null if the text is not a number, or does not fit. */
export function parseDecimal(text: string, type: DecimalType): bigint | null {
  const exact = parseExact(text);
  return exact && toDecimal(exact, type);
}

/** Without an exponent, and with every digit of the scale: `-0.050`. */
export function formatDecimal(unscaled: bigint | number, scale: number): string {
  const text = String(unscaled);
  if (scale <= 0) return text === '0' ? text : text + '0'.repeat(-scale);
  const sign = unscaled < 0 ? '-' : '';
  const digits = text.slice(sign.length).padStart(scale + 1, '0');
  return `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Java's `BigDecimal.toString`, which has an exponent below a millionth: `1.00E-10`. */
export function formatDecimalScientific(unscaled: bigint, scale: number): string {
  const digits = String(magnitudeOf(unscaled));
  const exponent = digits.length - 1 - scale;
  if (exponent >= -6) return formatDecimal(unscaled, scale);
  return `${formatDecimal(unscaled, digits.length - 1)}E${exponent}`;
}

/** The nearest double. */
export function decimalToDouble(unscaled: bigint | number, scale: number): number {
  const whole = Number(unscaled);
  if (scale === 0) return whole;
  if (Number.isSafeInteger(whole) && scale >= 0 && scale < EXACT_POWERS.length) return whole / EXACT_POWERS[scale];
  return Number(`${unscaled}e${-scale}`);
}

/** A finite double as the digits that it prints with, which is how Spark makes a decimal of it. */
export function exactOfDouble(value: number): ExactNumber {
  if (value === 0) return { unscaled: 0n, scale: 0 };
  const { digits, exponent } = doubleDigits(Math.abs(value));
  return { unscaled: value < 0 ? -BigInt(digits) : BigInt(digits), scale: digits.length - 1 - exponent };
}

/** Null if the double is not finite, or does not fit. */
export function doubleToDecimal(value: number, type: DecimalType): bigint | null {
  return Number.isFinite(value) ? toDecimal(exactOfDouble(value), type) : null;
}

export function scaleOf(type: DataType): number {
  return type.kind === 'decimal' ? type.scale : 0;
}

export function wholeDigits({ precision, scale }: DecimalType): number {
  return precision - scale;
}
