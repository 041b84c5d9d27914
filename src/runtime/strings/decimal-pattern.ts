// The patterns of Java's `DecimalFormat`, such as `#,##0.00;(#)`, in the US locale.

import { invalidFormat } from '../../errors/conditions/strings.ts';
import { digitCount, type ExactNumber, exactOfDouble, magnitudeOf, parseExact, rescale } from '../numbers/decimal.ts';

type Affixes = Readonly<{ prefix: string; suffix: string }>;

export interface DecimalPattern {
  readonly positive: Affixes;
  readonly negative: Affixes;
  /** The value is multiplied by 10 to this power: 2 for a percentage. */
  readonly shift: number;
  readonly minWhole: number;
  readonly maxWhole: number;
  readonly minFraction: number;
  readonly maxFraction: number;
  /** 0 for no grouping. */
  readonly groupSize: number;
  readonly alwaysPoint: boolean;
  /** 0 for no exponent. */
  readonly exponentDigits: number;
}

const AFFIX = "((?:'[^']*'|[^'#0,.;])*)";
const SUBPATTERN = String.raw`${AFFIX}([#,]*[0,]*)(?:(\.)(0*#*))?(?:E(0+))?${AFFIX}`;
const PATTERN = new RegExp(`^${SUBPATTERN}(?:;${SUBPATTERN})?$`);

function affixText(affix: string): string {
  return affix.replace(/''|'((?:[^']|'')*)'|¤¤?/g, (written, quoted?: string) => {
    if (written.startsWith('¤')) return written.length === 1 ? '$' : 'USD';
    return quoted?.replaceAll("''", "'") ?? "'";
  });
}

export function parseDecimalPattern(pattern: string): DecimalPattern {
  const match = PATTERN.exec(pattern);
  if (!match || match[2].endsWith(',')) throw invalidFormat(pattern, 'it must have a form such as #,##0.00');
  const [, prefix, whole, point, fraction = '', exponent = '', suffix, negativePrefix = ''] = match;
  const positive = { prefix: affixText(prefix), suffix: affixText(suffix) };
  const negative = { prefix: affixText(negativePrefix), suffix: affixText(match[12] ?? '') };
  const isOwnNegative =
    Boolean(match[8]) && (negative.prefix !== positive.prefix || negative.suffix !== positive.suffix);
  const unquoted = (prefix + suffix).replace(/'[^']*'/g, '');
  // With a point and no 0 at all, the digit next to the point is always shown.
  const impliesZero = point !== undefined && !(whole + fraction).includes('0');
  const zeros = (digits: string): number => digits.replace(/[^0]/g, '').length;
  return {
    positive,
    negative: isOwnNegative ? negative : { ...positive, prefix: `-${positive.prefix}` },
    shift: unquoted.includes('%') ? 2 : unquoted.includes('‰') ? 3 : 0,
    minWhole: impliesZero && whole !== '' ? 1 : zeros(whole),
    maxWhole: whole.replaceAll(',', '').length,
    minFraction: impliesZero && whole === '' ? Math.min(fraction.length, 1) : zeros(fraction),
    maxFraction: fraction.length,
    groupSize: whole.includes(',') ? whole.length - whole.lastIndexOf(',') - 1 : 0,
    alwaysPoint: point !== undefined && (fraction === '' || whole === ''),
    exponentDigits: exponent.length,
  };
}

export function groupDigits(digits: string, size: number): string {
  if (size === 0) return digits;
  let grouped = digits.slice(0, ((digits.length - 1) % size) + 1);
  for (let at = grouped.length; at < digits.length; at += size) grouped += `,${digits.slice(at, at + size)}`;
  return grouped;
}

/** The digits of a magnitude before and after the point, with no zeros in front. */
export function digitsAround(unscaled: bigint, scale: number): [whole: string, fraction: string] {
  const digits = (unscaled === 0n ? '' : String(unscaled)).padStart(scale, '0');
  return [digits.slice(0, digits.length - scale), digits.slice(digits.length - scale)];
}

export function formatDoubleByPattern(value: number, pattern: DecimalPattern): string {
  if (Number.isNaN(value)) return 'NaN';
  const { prefix, suffix } = value < 0 || Object.is(value, -0) ? pattern.negative : pattern.positive;
  const magnitude = Math.abs(value) * 10 ** pattern.shift;
  if (magnitude === Infinity) return `${prefix}∞${suffix}`;
  const shortest = exactOfDouble(magnitude);
  // Where the shortest digits end in a tie, the binary value decides which way it goes.
  const kept = pattern.exponentDigits > 0 ? digitCount(shortest.unscaled) - pattern.maxWhole : shortest.scale;
  const isTie = shortest.unscaled % 10n === 5n && kept === pattern.maxFraction + 1;
  return prefix + layOut((isTie && parseExact(magnitude.toPrecision(100))) || shortest, pattern) + suffix;
}

export function formatExactByPattern({ unscaled, scale }: ExactNumber, pattern: DecimalPattern): string {
  const { prefix, suffix } = unscaled < 0n ? pattern.negative : pattern.positive;
  return prefix + layOut({ unscaled: magnitudeOf(unscaled), scale: scale - pattern.shift }, pattern) + suffix;
}

function layOut(magnitude: ExactNumber, pattern: DecimalPattern): string {
  if (pattern.exponentDigits === 0) return layOutPlain(magnitude, pattern);
  const { minWhole, maxWhole, maxFraction } = pattern;
  const scale = maxWhole + maxFraction - digitCount(magnitude.unscaled) + magnitude.scale;
  const unscaled = rescale(magnitude.unscaled, magnitude.scale, scale, 'halfEven');
  const wholeDigits = digitCount(unscaled) - scale;
  // A pattern such as ##0.0E0 asks for an exponent that is a multiple of three.
  const isEngineering = maxWhole > 1 && maxWhole > minWhole;
  const shown = isEngineering ? Math.floor((wholeDigits - 1) / maxWhole) * maxWhole : wholeDigits - minWhole;
  const exponent = unscaled === 0n ? 0 : shown;
  const before = unscaled === 0n ? Math.max(minWhole, 1) : wholeDigits - exponent;
  const minFraction = Math.max(minWhole + pattern.minFraction - before, 0);
  const mantissa = layOutPlain(
    { unscaled, scale: scale + exponent },
    { ...pattern, groupSize: 0, minWhole: before, minFraction, maxFraction: maxWhole + maxFraction },
  );
  return `${mantissa}E${exponent < 0 ? '-' : ''}${String(Math.abs(exponent)).padStart(pattern.exponentDigits, '0')}`;
}

function layOutPlain({ unscaled, scale }: ExactNumber, pattern: DecimalPattern): string {
  const kept = Math.max(Math.min(scale, pattern.maxFraction), 0);
  const [whole, fraction] = digitsAround(rescale(unscaled, scale, kept, 'halfEven'), kept);
  const after = fraction.replace(/0+$/, '').padEnd(pattern.minFraction, '0');
  const before = groupDigits(whole.padStart(Math.max(pattern.minWhole, after === '' ? 1 : 0), '0'), pattern.groupSize);
  return after !== '' || pattern.alwaysPoint ? `${before}.${after}` : before;
}
