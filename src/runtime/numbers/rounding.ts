import { decimalToDouble, EXACT_POWERS, exactOfDouble, type Rounding, rescale } from './decimal.ts';

/** Rounds to the nearest integer, and a half to the even one: Java's `Math.rint`. */
export function rint(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

export function roundHalfUp(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

/** Each takes a double to an integer, which may be -0. */
export const ROUNDERS: Readonly<Record<Rounding, (value: number) => number>> = {
  halfUp: roundHalfUp,
  halfEven: rint,
  ceiling: Math.ceil,
  floor: Math.floor,
  towardZero: Math.trunc,
};

/** The integer nearest to `value × 10^scale`; NaN if it is so large or so near a half that doubles cannot tell. */
export function nearestUnscaled(value: number, scale: number): number {
  const scaled = scale >= 0 && scale < EXACT_POWERS.length ? value * EXACT_POWERS[scale] : NaN;
  const nearest = Math.round(scaled);
  const margin = 0.5 - Math.abs(scaled - nearest);
  return margin > Math.abs(scaled) * 2 ** -50 ? nearest + 0 : NaN;
}

/** Rounds the digits that the double prints with, as Spark does, so that 1.005 is a half. */
export function roundDouble(value: number, scale: number, rounding: 'halfUp' | 'halfEven'): number {
  const unscaled = nearestUnscaled(value, scale);
  if (!Number.isNaN(unscaled)) return unscaled / EXACT_POWERS[scale];
  if (!Number.isFinite(value)) return value;
  const exact = exactOfDouble(value);
  return scale >= exact.scale
    ? value + 0
    : decimalToDouble(rescale(exact.unscaled, exact.scale, scale, rounding), scale);
}
