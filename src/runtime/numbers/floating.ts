/** A number's magnitude as `d.ddd × 10^exponent`. The digits have no zeros at either end. */
export type Digits = Readonly<{ digits: string; exponent: number }>;

/** A binary format: the bits of its significand, and the exponent of its least normal number. */
type Format = Readonly<{ bits: number; minExponent: number }>;

const DOUBLE_FORMAT: Format = { bits: 53, minExponent: -1022 };
const FLOAT_FORMAT: Format = { bits: 24, minExponent: -126 };

const DECIMAL_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[fd]?$/i;
const HEX_NUMBER = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[fd]?$/i;
const SPECIAL_VALUES = new Map([
  ['inf', Infinity],
  ['+inf', Infinity],
  ['infinity', Infinity],
  ['+infinity', Infinity],
  ['-inf', -Infinity],
  ['-infinity', -Infinity],
  ['nan', NaN],
]);

/** Java's `Double.toString`: `1.0`, `1.0E-5`, `NaN`. */
export function formatDouble(value: number): string {
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-3 && magnitude < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  return layOut(value, doubleDigits);
}

/** Java's `Float.toString`. */
export function formatFloat(value: number): string {
  return layOut(value, floatDigits);
}

/** Reads what Java's `Double.parseDouble` does, and Spark's names for NaN and the infinities. Null if it is neither. */
export function parseDouble(text: string): number | null {
  const trimmed = trimControls(text);
  if (DECIMAL_NUMBER.test(trimmed)) return Number.parseFloat(trimmed);
  const hex = HEX_NUMBER.exec(trimmed);
  if (!hex) return trimmed === '+NaN' || trimmed === '-NaN' ? NaN : (SPECIAL_VALUES.get(trimmed.toLowerCase()) ?? null);
  const [, sign, whole, fraction = '', exponent] = hex;
  const significand = Number(`0x${whole}${fraction}`);
  const half = (Number(exponent) - 4 * fraction.length) / 2;
  return (sign === '-' ? -1 : 1) * (significand && significand * 2 ** Math.floor(half) * 2 ** Math.ceil(half));
}

/** Java's `String.trim`: drops spaces and control characters from both ends. */
export function trimControls(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}

/** The digits that Java prints for a finite double above zero. */
export function doubleDigits(magnitude: number): Digits {
  return unusualDigits(magnitude, DOUBLE_FORMAT) ?? shortestDigits(magnitude);
}

function floatDigits(magnitude: number): Digits {
  return unusualDigits(magnitude, FLOAT_FORMAT) ?? shortestDigits(shortestFloat(magnitude));
}

function layOut(value: number, digitsOf: (magnitude: number) => Digits): string {
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (!Number.isFinite(value)) return String(value);
  const sign = value < 0 ? '-' : '';
  const { digits, exponent } = digitsOf(Math.abs(value));
  if (exponent < -3 || exponent >= 7) return `${sign}${digits[0]}.${digits.slice(1) || '0'}E${exponent}`;
  if (exponent < 0) return `${sign}0.${'0'.repeat(-exponent - 1)}${digits}`;
  return `${sign}${digits.slice(0, exponent + 1).padEnd(exponent + 1, '0')}.${digits.slice(exponent + 1) || '0'}`;
}

function shortestDigits(magnitude: number): Digits {
  const [significand, exponent] = magnitude.toExponential().split('e');
  return { digits: significand.replace('.', ''), exponent: Number(exponent) };
}

/**
 * Java 17, which Spark 4 runs on, does not always print the shortest digits: it differs for some large integers,
 * powers of two and subnormal numbers. Gives undefined for all other numbers.
 */
function unusualDigits(magnitude: number, { bits, minExponent }: Format): Digits | undefined {
  let exponent = Math.floor(Math.log2(magnitude));
  if (2 ** exponent > magnitude) exponent--;
  const isPowerOfTwo = 2 ** exponent === magnitude;
  if (exponent < bits && exponent >= minExponent && !isPowerOfTwo) return undefined;
  if (exponent >= 0 && exponent < 63) {
    const dropped = Math.floor(Math.max(0, exponent - bits - 1) * Math.log10(2));
    const unit = 10n ** BigInt(dropped);
    return fromInteger((BigInt(magnitude) + unit / 2n) / unit, dropped);
  }
  const lastBit = Math.max(exponent, minExponent) - bits + 1;
  return generateDigits(BigInt(magnitude / 2 ** lastBit), lastBit, isPowerOfTwo, Math.floor(Math.log10(magnitude)));
}

/** Steele and White's method: takes digits until what is left is within the margin of error. */
function generateDigits(significand: bigint, lastBit: number, halveMargin: boolean, estimate: number): Digits {
  const power = (base: bigint, exponent: number): bigint => base ** BigInt(Math.max(0, exponent));
  const quarterUnit = power(2n, lastBit) * power(10n, -estimate);
  const divisor = 4n * power(2n, -lastBit) * power(10n, estimate);
  let rest = 4n * significand * quarterUnit;
  let margin = halveMargin ? quarterUnit : 2n * quarterUnit;
  let taken = 0n;
  for (let place = estimate; ; place--) {
    taken = taken * 10n + rest / divisor;
    rest %= divisor;
    const [low, high] = [rest < margin, rest + margin > divisor];
    if ((low || high) && taken >= 10n) {
      const excess = 2n * rest - divisor;
      const roundsUp = high && (!low || excess > 0n || (excess === 0n && taken % 2n === 1n));
      return fromInteger(roundsUp ? taken + 1n : taken, place);
    }
    rest *= 10n;
    margin *= 10n;
  }
}

function fromInteger(integer: bigint, lastPlace: number): Digits {
  const text = String(integer);
  return { digits: text.replace(/0+$/, ''), exponent: text.length - 1 + lastPlace };
}

/** The double with the fewest digits that rounds to the same float: 0.1 for 0.10000000149011612. */
export function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  // Six digits always survive a float, unless it is subnormal.
  for (let digits = Math.abs(value) < 1.2e-38 ? 1 : 6; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}
