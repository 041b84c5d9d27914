import { BIGINT, type DataType, INT, isAnsiInterval, isFloating, isIntegral } from '../../types/data-type.ts';
import { type Datum, typeBounds } from '../../types/datum.ts';
import { UNIT_LENGTH } from '../datetime/interval-units.ts';
import { decimalToDouble, doubleToDecimal, rescale, scaleOf, toDecimal } from '../numbers/decimal.ts';
import { decimalToFloat } from '../numbers/float32.ts';
import { checkedInteger, INTEGER_BITS, wrapInteger } from '../numbers/integers.ts';
import { doubleToLong, LONG_MAX, LONG_MIN } from '../numbers/mixed.ts';
import { type Caster, type Conversion, failing, invalidInput, overflow, strictly } from './conversion.ts';

const MICROS_SCALE = 6;

/** Casts a boolean, an integer or a decimal. */
export function fromExact(conversion: Conversion): Caster {
  const { from, to, mode } = conversion;
  const scale = scaleOf(from);
  const unscaled = (datum: Datum): bigint => BigInt(datum as boolean | number | bigint);
  if (isIntegral(to)) {
    const fit = mode === 'legacy' ? wrapInteger : checkedInteger;
    return failing(conversion, overflow, (datum) => fit(rescale(unscaled(datum), scale, 0, 'towardZero'), to));
  }
  if (isAnsiInterval(to)) {
    const unit = UNIT_LENGTH[to.end];
    const holder = to.kind === 'yearMonthInterval' ? INT : BIGINT;
    return failing(strictly(conversion), overflow, (datum) =>
      checkedInteger(rescale(unscaled(datum) * unit, scale, 0), holder),
    );
  }
  switch (to.kind) {
    case 'decimal':
      return failing(conversion, overflow, (datum) => toDecimal({ unscaled: unscaled(datum), scale }, to));
    case 'double':
      return (datum) => decimalToDouble(unscaled(datum), scale);
    case 'float':
      return (datum) => decimalToFloat(unscaled(datum), scale);
    case 'timestamp':
      return (datum) => exactToTimestamp(unscaled(datum), from);
    case 'binary':
      return (datum) => bigEndianBytes(unscaled(datum), isIntegral(from) ? INTEGER_BITS[from.kind] : 0);
    default:
      return Boolean;
  }
}

export function fromFloating(conversion: Conversion): Caster {
  const { to, mode } = conversion;
  if (isFloating(to)) return (to.kind === 'float' ? Math.fround : Number) as Caster;
  if (to.kind === 'boolean') return (value) => value !== 0;
  if (to.kind === 'decimal') {
    const convert = failing(conversion, overflow, (value: number) => doubleToDecimal(value, to));
    return (value) => (Number.isFinite(value) ? convert(value) : null);
  }
  if (isIntegral(to)) {
    // Java narrows a double through int, where it saturates, and then drops the high bits.
    const limit = to.kind === 'bigint' ? Infinity : 2 ** 31;
    const saturate = (value: number): bigint => BigInt(doubleToLong(Math.max(-limit, Math.min(limit - 1, value))));
    return failing(conversion, overflow, (value: number) =>
      mode === 'legacy' || truncatesInto(value, to) ? wrapInteger(saturate(value), to) : null,
    );
  }
  const fault = (value: Datum): ReturnType<typeof overflow> =>
    (Number.isFinite(value) ? overflow : invalidInput)(value, conversion);
  return failing(conversion, fault, (seconds: number) => {
    const fits = mode === 'legacy' ? Number.isFinite(seconds) : truncatesInto(seconds * 1e6, BIGINT);
    return fits ? BigInt(doubleToLong(seconds * 1e6)) : null;
  });
}

function truncatesInto(value: number, type: DataType): boolean {
  const bounds = typeBounds(type);
  return bounds !== undefined && Math.trunc(value) >= bounds.min && Math.trunc(value) <= bounds.max;
}

function exactToTimestamp(unscaled: bigint, from: DataType): bigint {
  if (from.kind === 'boolean') return unscaled;
  const micros = rescale(unscaled, scaleOf(from), MICROS_SCALE, 'towardZero');
  if (from.kind === 'decimal') return BigInt.asIntN(64, micros);
  if (micros > LONG_MAX) return LONG_MAX;
  if (micros < LONG_MIN) return LONG_MIN;
  return micros;
}

function bigEndianBytes(value: bigint, bits: number): Uint8Array {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(value);
  return bytes.subarray(8 - bits / 8);
}
