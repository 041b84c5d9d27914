import type { IntegralType } from '../../types/data-type.ts';

export const INTEGER_BITS: Readonly<Record<IntegralType['kind'], number>> = {
  tinyint: 8,
  smallint: 16,
  int: 32,
  bigint: 64,
};

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

/** Up to this many digits are exact in a double. */
const EXACT_DIGITS = 15;

/** The datum of the type that has the integer's low bits. */
export function wrapInteger(value: bigint, { kind }: IntegralType): number | bigint {
  const wrapped = BigInt.asIntN(INTEGER_BITS[kind], value);
  return kind === 'bigint' ? wrapped : Number(wrapped);
}

/** The datum of the type, or null if the integer does not fit. */
export function checkedInteger(value: bigint, type: IntegralType): number | bigint | null {
  return BigInt.asIntN(INTEGER_BITS[type.kind], value) === value ? wrapInteger(value, type) : null;
}

/** Reads a short number in the plainest spelling, `-12` or, with `fraction`, `-12.50`. NaN for any other text. */
export function plainNumberAt(bytes: Uint8Array, start: number, end: number, fraction: boolean): number {
  const first = start < end && bytes[start] === MINUS ? start + 1 : start;
  if (first === end || end - first > EXACT_DIGITS) return NaN;
  let digits = 0;
  let divisor = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      divisor *= 10;
    } else if (bytes[at] === POINT && fraction && divisor === 0 && at > first) {
      divisor = 1;
    } else {
      return NaN;
    }
  }
  if (!fraction) return first > start ? 0 - digits : digits;
  return (first > start ? -digits : digits) / (divisor || 1);
}
