// The templates of Java's `Formatter`, in the US locale.

import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import { type DataType, isFloating, isNumeric, typeName } from '../../types/data-type.ts';
import { type Datum, typeBounds } from '../../types/datum.ts';
import { digitCount, type ExactNumber, exactOfDouble, magnitudeOf, rescale, scaleOf } from '../numbers/decimal.ts';
import { castPrinter } from '../text/datum-text.ts';
import { checkValueLength } from './builder.ts';
import { digitsAround, groupDigits } from './decimal-pattern.ts';

type Specifier = Readonly<{ written: string; flags: string; width: number; precision?: number; conversion: string }>;
type Converter = (datum: NonNullable<Datum>) => string;
type Part = string | ((args: readonly Datum[]) => string);

const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([a-zA-Z%]?)|[^%]+/g;
const DEFAULT_PRECISION = 6;

function invalid({ written }: Specifier, problem: string): SqlError {
  return invalidParameterValue('format_string', `${written} ${problem}`);
}

/** Gives the function that fills the template with arguments of these types. */
export function compileTemplate(template: string, types: readonly DataType[]): (args: readonly Datum[]) => string {
  let [next, previous] = [0, -1];
  const parts = Array.from(template.matchAll(SPECIFIER), (match): Part => {
    const [written, position, flags, width = 0, digits, conversion] = match;
    if (conversion === undefined) return written;
    const precision = digits === undefined ? undefined : Number(digits);
    const specifier = { written, flags, width: Number(width), precision, conversion: conversion.toLowerCase() };
    checkValueLength(specifier.width + (precision ?? 0));
    if (conversion === '%' || conversion === 'n') return justify(conversion === 'n' ? '\n' : '%', specifier);
    if (!/^[sSbBcCdoxXeEfgGhHaAtT]$/.test(conversion)) throw invalid(specifier, 'is not a conversion');
    if (/[-0]/.test(flags) && specifier.width === 0) throw invalid(specifier, 'needs a width');
    if (Number(position) === 0) {
      throw invalidParameterValue.variant('ZERO_INDEX', 'format_string', 'arguments are numbered from 1$');
    }
    const index = flags.includes('<') ? previous : position === undefined ? next++ : Number(position) - 1;
    if (index < 0 || index >= types.length) throw invalid(specifier, 'has no argument');
    previous = index;
    const convert = converterFor(specifier, types[index]);
    return (args) => {
      const datum = args[index];
      const text =
        datum === null ? (specifier.conversion === 'b' ? 'false' : 'null').slice(0, precision) : convert(datum);
      return justify(conversion === specifier.conversion ? text : text.toUpperCase(), specifier);
    };
  });
  return (args) => parts.reduce<string>((text, part) => text + (typeof part === 'string' ? part : part(args)), '');
}

function justify(text: string, { flags, width }: Specifier): string {
  return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
}

function converterFor(specifier: Specifier, type: DataType): Converter {
  const { conversion, precision } = specifier;
  // As in Spark, dates, timestamps and intervals are formatted as the integers that hold them.
  const bounds = type.kind === 'decimal' ? undefined : typeBounds(type);
  if ('hat'.includes(conversion)) throw unsupportedFeature(`The conversion %${conversion} of format_string`);
  if (conversion === 'b') return (datum) => String(datum !== false).slice(0, precision);
  if (conversion === 's') {
    const print = bounds ? String : castPrinter(type, { ansi: false, timeZone: 'UTC' });
    return (datum) => print(datum).slice(0, precision);
  }
  if (bounds && precision === undefined) {
    if (conversion === 'c') return (datum) => characterOf(Number(datum), specifier);
    if (conversion === 'd')
      return (datum) => signed(Number(datum) < 0, grouped(String(datum).replace('-', ''), specifier), specifier);
    if ('ox'.includes(conversion)) return radixConverter(specifier, Math.log2(-bounds.min) + 1);
  }
  if ('efg'.includes(conversion) && isNumeric(type) && !bounds) {
    if (isFloating(type)) return (datum) => formatFloating(datum as number, specifier);
    const scale = scaleOf(type);
    return (datum) =>
      formatFraction((datum as bigint) < 0n, { unscaled: magnitudeOf(datum as bigint), scale }, specifier);
  }
  return () => {
    throw invalid(specifier, `cannot format ${typeName(type)}`);
  };
}

function characterOf(codePoint: number, specifier: Specifier): string {
  if (codePoint < 0 || codePoint > 0x10ffff) throw invalid(specifier, `was given ${codePoint}, which is no code point`);
  return String.fromCodePoint(codePoint);
}

function radixConverter({ conversion, flags, width }: Specifier, bits: number): Converter {
  const prefix = flags.includes('#') ? (conversion === 'x' ? '0x' : '0') : '';
  return (datum) => {
    const digits = BigInt.asUintN(bits, BigInt(datum as number | bigint)).toString(conversion === 'x' ? 16 : 8);
    return prefix + (flags.includes('0') ? digits.padStart(width - prefix.length, '0') : digits);
  };
}

function grouped(digits: string, { flags }: Specifier): string {
  return groupDigits(digits, flags.includes(',') ? 3 : 0);
}

function signed(negative: boolean, digits: string, { flags, width }: Specifier): string {
  const plus = flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  const [before, after] = negative ? (flags.includes('(') ? ['(', ')'] : ['-', '']) : [plus, ''];
  return before + (flags.includes('0') ? digits.padStart(width - before.length - after.length, '0') : digits) + after;
}

function formatFloating(value: number, specifier: Specifier): string {
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return signed(value < 0, 'Infinity', { ...specifier, width: 0 });
  return formatFraction(value < 0 || Object.is(value, -0), exactOfDouble(Math.abs(value)), specifier);
}

function formatFraction(negative: boolean, magnitude: ExactNumber, specifier: Specifier): string {
  const { conversion, precision = DEFAULT_PRECISION } = specifier;
  if (conversion === 'f') return signed(negative, fixed(magnitude, precision, specifier), specifier);
  const significant = conversion === 'e' ? precision + 1 : Math.max(precision, 1);
  const scale = significant - digitCount(magnitude.unscaled) + magnitude.scale;
  const unscaled = rescale(magnitude.unscaled, magnitude.scale, scale);
  const exponent = unscaled === 0n ? 0 : digitCount(unscaled) - 1 - scale;
  if (conversion === 'g' && exponent >= -4 && exponent < significant) {
    return signed(negative, fixed({ unscaled, scale }, significant - 1 - exponent, specifier), specifier);
  }
  const mantissa = fixed({ unscaled, scale: scale + exponent }, significant - 1, specifier);
  const power = `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  return signed(negative, mantissa + power, specifier);
}

function fixed({ unscaled, scale }: ExactNumber, places: number, specifier: Specifier): string {
  const kept = Math.max(Math.min(scale, places), 0);
  const [whole, fraction] = digitsAround(rescale(unscaled, scale, kept), kept);
  const point = places > 0 || specifier.flags.includes('#') ? '.' : '';
  return grouped(whole || '0', specifier) + point + fraction.padEnd(places, '0');
}
