// Each function here copies whole arrays into an allocator's memory and works out the vector's statistics.
// The input, `nulls` included, must have exactly the vector's length, and can be reused afterwards.

import { isAscii } from 'node:buffer';
import { threadId } from 'node:worker_threads';
import { perArrayType } from '../runtime/per-array-type.ts';
import { asBuffer } from '../runtime/utf8.ts';
import { type Bounds, isSafe } from '../types/datum.ts';
import {
  type Allocator,
  allocateCopy,
  arrayTypeOf,
  type NumberArray,
  type NumberArrayName,
  wordsOf,
} from './allocator.ts';
import {
  type BytesVector,
  countNulls,
  type DictionaryVector,
  type NumberVector,
  type StringDictionary,
  type Strings,
  type WideVector,
} from './vector.ts';

type Nulls = Uint8Array | null;

export function copyNulls(nulls: Nulls, allocator: Allocator): { nulls: Nulls; nullCount: number } {
  const nullCount = nulls && asBuffer(nulls).includes(1) ? countNulls(nulls) : 0;
  return { nulls: nulls && nullCount > 0 ? allocateCopy(allocator, Uint8Array, nulls) : null, nullCount };
}

export function narrowestArray({ min, max }: Bounds): NumberArrayName {
  if (min >= -128 && max <= 127) return 'Int8Array';
  if (min >= -32768 && max <= 32767) return 'Int16Array';
  return min >= -(2 ** 31) && max < 2 ** 31 ? 'Int32Array' : 'Float64Array';
}

export function codeArrayFor(dictionarySize: number): NumberArrayName {
  return dictionarySize <= 256 ? 'Uint8Array' : dictionarySize <= 65536 ? 'Uint16Array' : 'Int32Array';
}

/** V8 compiles a loop that is entered often once, and one long run of it again and again. */
const ROWS_PER_RUN = 2048;

/** NaN counts as larger than any number. */
const widenBounds = perArrayType(
  (values: NumberArray, nulls: Nulls, start: number, end: number, bounds: Int32Array | Float64Array): void => {
    let min = bounds[0];
    let max = bounds[1];
    for (let row = start; row < end; row++) {
      if (nulls !== null && nulls[row] !== 0) continue;
      const value = values[row];
      if (value < min) min = value;
      if (!(value <= max)) max = value > max ? value : Infinity;
    }
    bounds[0] = min;
    bounds[1] = max;
  },
);

function numberBounds(values: NumberArray, nulls: Nulls): Bounds {
  const bounds =
    values instanceof Int32Array ? Int32Array.of(2 ** 31 - 1, -(2 ** 31)) : Float64Array.of(Infinity, -Infinity);
  const widen = widenBounds(values);
  for (let start = 0; start < values.length; start += ROWS_PER_RUN)
    widen(values, nulls, start, Math.min(values.length, start + ROWS_PER_RUN), bounds);
  const [min, max] = bounds;
  return min <= max ? { min, max } : { min: 0, max: 0 };
}

/** Booleans, and integer-backed values that are all safe integers. */
export function integerVector(values: NumberArray, nulls: Nulls, allocator: Allocator): NumberVector {
  const rows = copyNulls(nulls, allocator);
  const bounds = numberBounds(values, rows.nulls);
  const stored = allocateCopy(allocator, arrayTypeOf(narrowestArray(bounds)), values);
  return { encoding: 'numbers', length: values.length, ...rows, ...bounds, values: stored };
}

/** A FLOAT column from a Float32Array, or a DOUBLE column from a Float64Array. */
export function floatingVector(values: Float32Array | Float64Array, nulls: Nulls, allocator: Allocator): NumberVector {
  const rows = copyNulls(nulls, allocator);
  const type = arrayTypeOf(values instanceof Float32Array ? 'Float32Array' : 'Float64Array');
  const stored = allocateCopy(allocator, type, values);
  return { encoding: 'numbers', length: values.length, ...rows, ...numberBounds(values, rows.nulls), values: stored };
}

let approximations = new Float64Array(0);

/** Little-endian integers of one or two 64-bit limbs, stored as narrowly as they allow. Makes no BigInt. */
export function longVector(
  values: BigInt64Array,
  limbs: 1 | 2,
  nulls: Nulls,
  allocator: Allocator,
): NumberVector | WideVector {
  const length = values.length / limbs;
  const words = wordsOf(values);
  if (approximations.length < length) approximations = new Float64Array(length);
  const numbers = approximations.subarray(0, length);
  let needsHighLimb = false;
  for (let row = 0, at = 0; row < length; row++, at += 2 * limbs) {
    numbers[row] = words[at + 1] * 2 ** 32 + (words[at] >>> 0);
    const sign = words[at + 1] >> 31;
    if (limbs === 2 && (words[at + 2] !== sign || words[at + 3] !== sign) && !nulls?.[row]) {
      const high = words[at + 3] * 2 ** 32 + (words[at + 2] >>> 0);
      numbers[row] = high * 2 ** 64 + (words[at + 1] >>> 0) * 2 ** 32;
      needsHighLimb = true;
    }
  }
  const { min, max } = numberBounds(numbers, nulls);
  if (isSafe({ min, max })) return integerVector(numbers, nulls, allocator);

  const storedLimbs = needsHighLimb ? 2 : 1;
  const stored = allocator.allocate(BigInt64Array, length * storedLimbs);
  if (storedLimbs === limbs) stored.set(values);
  else for (let row = 0; row < length; row++) stored[row] = values[2 * row];
  const bounds = { min: min - Math.abs(min) * 2 ** -30, max: max + Math.abs(max) * 2 ** -30 };
  return { encoding: 'wide', length, ...copyNulls(nulls, allocator), ...bounds, values: stored, limbs: storedLimbs };
}

function copyStrings(offsets: Int32Array, bytes: Uint8Array, allocator: Allocator): Strings {
  const [start, end] = [offsets[0], offsets[offsets.length - 1]];
  const used = bytes.subarray(start, end);
  const stored = allocateCopy(allocator, Int32Array, offsets);
  if (start !== 0) for (let i = 0; i < stored.length; i++) stored[i] -= start;
  return { offsets: stored, bytes: allocateCopy(allocator, Uint8Array, used), ascii: isAscii(used) };
}

/** `offsets` has one more element than there are rows. */
export function bytesVector(offsets: Int32Array, bytes: Uint8Array, nulls: Nulls, allocator: Allocator): BytesVector {
  const strings = copyStrings(offsets, bytes, allocator);
  return { encoding: 'bytes', length: offsets.length - 1, ...copyNulls(nulls, allocator), ...strings };
}

let dictionariesMade = 0;

/** The entries must be distinct. */
export function stringDictionary(offsets: Int32Array, bytes: Uint8Array, allocator: Allocator): StringDictionary {
  const id = threadId * 2 ** 32 + ++dictionariesMade;
  return { id, size: offsets.length - 1, ...copyStrings(offsets, bytes, allocator) };
}

/** Only for STRING columns. The dictionary is not copied, so vectors can share it. */
export function dictionaryVector(
  codes: NumberArray,
  dictionary: StringDictionary,
  nulls: Nulls,
  allocator: Allocator,
): DictionaryVector {
  const stored = allocateCopy(allocator, arrayTypeOf(codeArrayFor(dictionary.size)), codes);
  return { encoding: 'dictionary', length: codes.length, ...copyNulls(nulls, allocator), codes: stored, dictionary };
}
