// The nearest FLOAT. Going through a double rounds twice, which errs where that double is halfway between two floats.
import { decimalToDouble, type ExactNumber, parseExact, powerOfTen } from './decimal.ts';
import { parseDouble, trimControls } from './floating.ts';

/** Every number halfway between two floats is a whole multiple of 2 to minus this. */
const HALFWAY_BITS = 150;

export function decimalToFloat(unscaled: bigint | number, scale: number): number {
  const double = decimalToDouble(unscaled, scale);
  return isHalfway(double) ? breakTie(double, { unscaled: BigInt(unscaled), scale }) : Math.fround(double);
}

/** Takes what `parseDouble` does. */
export function parseFloat32(text: string): number | null {
  const double = parseDouble(text);
  if (double === null) return null;
  const exact = isHalfway(double) && parseExact(trimControls(text).replace(/[fd]$/i, ''));
  return exact ? breakTie(double, exact) : Math.fround(double);
}

function isHalfway(double: number): boolean {
  const float = Math.fround(double);
  const opposite = 2 * double - float;
  return float !== double && Number.isFinite(float) && Math.fround(opposite) === opposite;
}

function breakTie(halfway: number, { unscaled, scale }: ExactNumber): number {
  const wanted = (unscaled << BigInt(HALFWAY_BITS)) * powerOfTen(Math.max(-scale, 0));
  const middle = BigInt(halfway * 2 ** HALFWAY_BITS) * powerOfTen(Math.max(scale, 0));
  const even = Math.fround(halfway);
  return wanted === middle || wanted > middle === even > halfway ? even : 2 * halfway - even;
}
