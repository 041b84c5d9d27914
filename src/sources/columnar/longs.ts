// The 64-bit and 16-bit encodings that Parquet and Arrow share.

import { datetimeOverflow } from '../../errors/conditions/datetime.ts';
import { fitsLong } from '../../runtime/datetime/timestamp.ts';
import { divideRounding } from '../../runtime/numbers/decimal.ts';
import type { Allocator } from '../../storage/allocator.ts';
import { NumberBuilder } from '../../storage/builders.ts';
import { floatingVector, integerVector, longVector, narrowestArray } from '../../storage/make-vector.ts';
import type { Vector } from '../../storage/vector.ts';
import { BIGINT, type DataType } from '../../types/data-type.ts';
import type { Bounds } from '../../types/datum.ts';
import { type Nulls, wordsOf } from './take.ts';

/** There is no TIME type, so a time of day is read as the time since midnight. */
export const TIME_OF_DAY: DataType = { kind: 'dayTimeInterval', start: 'hour', end: 'second' };

/** Most 64-bit columns hold 32-bit values, and those take a single pass. */
export function signedLongs(values: BigInt64Array, nulls: Nulls, allocator: Allocator): Vector {
  const narrow = allocator.allocate(Int32Array, values.length);
  const bounds = narrowInto(wordsOf(values), narrow);
  if (bounds && !nulls && narrowestArray(bounds) === 'Int32Array') {
    return { encoding: 'numbers', length: narrow.length, nulls, nullCount: 0, ...bounds, values: narrow };
  }
  const vector = bounds ? integerVector(narrow, nulls, allocator) : longVector(values, 1, nulls, allocator);
  allocator.free(narrow);
  return vector;
}

/** Undefined if a value needs more than 32 bits. */
function narrowInto(words: Int32Array, narrow: Int32Array): Bounds | undefined {
  let min = words[0] | 0;
  let max = min;
  for (let row = 0, at = 0; row < narrow.length; row++, at += 2) {
    const low = words[at];
    if (words[at + 1] !== low >> 31) return undefined;
    if (low < min) min = low;
    if (low > max) max = low;
    narrow[row] = low;
  }
  return { min, max };
}

export function unsignedLongs(values: BigInt64Array, nulls: Nulls, allocator: Allocator): Vector {
  const limbs = new BigInt64Array(2 * values.length);
  const [from, to] = [wordsOf(values), wordsOf(limbs)];
  for (let at = 0; at < from.length; at += 2) {
    to[2 * at] = from[at];
    to[2 * at + 1] = from[at + 1];
  }
  return longVector(limbs, 2, nulls, allocator);
}

/** Changes the unit of times, rounding down. */
export function scaledLongs(
  values: BigInt64Array,
  multiplier: number,
  divisor: number,
  nulls: Nulls,
  allocator: Allocator,
): Vector {
  if (multiplier === divisor) return signedLongs(values, nulls, allocator);
  const words = wordsOf(values);
  const builder = new NumberBuilder(BIGINT);
  for (let row = 0; row < values.length; row++) {
    if (nulls !== null && nulls[row] !== 0) {
      builder.appendNull();
      continue;
    }
    // Long division by words, since nanoseconds since 1970 are past 2^53.
    const high = Math.floor(words[2 * row + 1] / divisor);
    const rest = (words[2 * row + 1] - high * divisor) * 2 ** 32 + (words[2 * row] >>> 0);
    const scaled = (high * 2 ** 32 + Math.floor(rest / divisor)) * multiplier;
    if (Number.isSafeInteger(scaled) && Number.isSafeInteger(rest)) {
      builder.appendNumber(scaled);
      continue;
    }
    const exact = divideRounding(values[row] * BigInt(multiplier), BigInt(divisor), 'floor');
    if (!fitsLong(exact)) throw datetimeOverflow();
    builder.appendBigInt(exact);
  }
  return builder.finish(allocator);
}

export function halfFloats(values: Uint16Array, nulls: Nulls, allocator: Allocator): Vector {
  return floatingVector(Float32Array.from(values, halfToNumber), nulls, allocator);
}

function halfToNumber(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const [exponent, fraction] = [(bits >> 10) & 0x1f, bits & 0x3ff];
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : Number.NaN;
  return exponent === 0 ? sign * fraction * 2 ** -24 : sign * (1024 + fraction) * 2 ** (exponent - 25);
}
