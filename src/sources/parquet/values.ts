// PLAIN bytes as a vector of the leaf's SQL type.
import { isAscii } from 'node:buffer';
import { limitExceeded } from '../../errors/conditions/general.ts';
import { MICROS_PER_DAY } from '../../runtime/datetime/timestamp.ts';
import { asBuffer } from '../../runtime/utf8.ts';
import type { Allocator } from '../../storage/allocator.ts';
import { createBuilder, MAX_VECTOR_BYTES, NumberBuilder } from '../../storage/builders.ts';
import { integerVector, longVector } from '../../storage/make-vector.ts';
import type { BytesVector, Vector } from '../../storage/vector.ts';
import type { Datum } from '../../types/datum.ts';
import type { ArrayDecoder } from '../columnar/array-decoder.ts';
import { halfFloats, scaledLongs, unsignedLongs } from '../columnar/longs.ts';
import { uuidAt } from '../columnar/uuid.ts';
import { widthOf } from './encodings.ts';
import { viewOf } from './library.ts';
import type { Leaf } from './schema.ts';

/** The values of one page. */
export type PlainValues = Readonly<{ bytes: Uint8Array; count: number }>;

const JULIAN_DAY_OF_1970 = 2_440_588;

export function plainVector(leaf: Leaf, pages: readonly PlainValues[], arrays: ArrayDecoder): Vector {
  const { scratch } = arrays;
  const count = pages.reduce((total, page) => total + page.count, 0);
  const width = widthOf(leaf);
  if (leaf.physical === 'BYTE_ARRAY') return byteArrays(leaf, prefixedStrings(pages, count, arrays), scratch);

  const bytes = joinPages(pages, width, count, arrays);
  const { buffer, byteOffset } = bytes;
  const { meaning } = leaf;
  switch (leaf.physical) {
    case 'FLOAT':
      return arrays.floatingVector(new Float32Array(buffer, byteOffset, count));
    case 'DOUBLE':
      return arrays.floatingVector(new Float64Array(buffer, byteOffset, count));
    case 'BOOLEAN':
    case 'INT32': {
      const values = new Int32Array(buffer, byteOffset, count);
      if (!meaning) return arrays.integerVector(values);
      return integerVector(
        Float64Array.from(values, (value) => (meaning === 'unsigned' ? value >>> 0 : value * 1000)),
        null,
        scratch,
      );
    }
    case 'INT64': {
      const values = new BigInt64Array(buffer, byteOffset, count);
      if (!meaning) return arrays.safeLongVector(values) ?? longVector(values, 1, null, scratch);
      if (meaning === 'unsigned') return unsignedLongs(values, null, scratch);
      return scaledLongs(values, meaning === 'MILLIS' ? 1000 : 1, meaning === 'NANOS' ? 1000 : 1, null, scratch);
    }
    case 'INT96':
      return julianTimestamps(leaf, bytes, scratch);
    case 'FIXED_LEN_BYTE_ARRAY': {
      if (leaf.type.kind === 'float') return halfFloats(new Uint16Array(buffer, byteOffset, count), null, scratch);
      const offsets = scratch.allocate(Int32Array, count + 1);
      for (let row = 0; row <= count; row++) offsets[row] = row * width;
      return byteArrays(leaf, stringsOf(offsets, bytes), scratch);
    }
  }
}

/** The values as one aligned array. */
function joinPages(pages: readonly PlainValues[], width: number, count: number, arrays: ArrayDecoder): Uint8Array {
  if (pages.some((page) => page.bytes.length < page.count * width)) throw new Error('a page is cut short');
  if (pages.length === 1 && pages[0].bytes.byteOffset % 8 === 0) return pages[0].bytes.subarray(0, count * width);
  const bytes = arrays.scratch.allocate(Uint8Array, count * width);
  let filled = 0;
  for (const page of pages) {
    arrays.copy(page.bytes.subarray(0, page.count * width), bytes, filled);
    filled += page.count * width;
  }
  return bytes;
}

function stringsOf(offsets: Int32Array, bytes: Uint8Array): BytesVector {
  return {
    encoding: 'bytes',
    length: offsets.length - 1,
    nulls: null,
    nullCount: 0,
    offsets,
    bytes,
    ascii: isAscii(bytes),
  };
}

function prefixedStrings(pages: readonly PlainValues[], count: number, arrays: ArrayDecoder): BytesVector {
  const size = pages.reduce((total, page) => total + page.bytes.length, 0);
  if (4 * count > size) throw new Error('a page is cut short');
  if (size > MAX_VECTOR_BYTES) throw limitExceeded('The size of one column of a Parquet row group', '2 GB');
  const [offsets, bytes] = [arrays.scratch.allocate(Int32Array, count + 1), arrays.scratch.allocate(Uint8Array, size)];
  offsets[0] = 0;
  let row = 0;
  for (const page of pages) {
    arrays.dropPrefixes(page.bytes, offsets.subarray(row, row + page.count + 1), bytes);
    arrays.release(page.bytes);
    row += page.count;
  }
  return stringsOf(offsets, bytes.subarray(0, offsets[count]));
}

function byteArrays({ type, meaning }: Leaf, strings: BytesVector, scratch: Allocator): Vector {
  if (type.kind === 'decimal') return bigEndianDecimals(strings, scratch);
  if (type.kind !== 'calendarInterval' && meaning !== 'uuid') return strings;
  const bytes = asBuffer(strings.bytes);
  const builder = createBuilder(type);
  for (const at of strings.offsets.subarray(0, strings.length))
    builder.append(meaning ? uuidAt(bytes, at) : intervalAt(bytes, at));
  return builder.finish(scratch);
}

function intervalAt(bytes: Buffer, at: number): Datum {
  return {
    months: bytes.readInt32LE(at),
    days: bytes.readInt32LE(at + 4),
    micros: BigInt(bytes.readUInt32LE(at + 8) * 1000),
  };
}

function bigEndianDecimals({ offsets, bytes, length }: BytesVector, scratch: Allocator): Vector {
  const limbs = scratch.allocate(BigInt64Array, 2 * length);
  const little = new Uint8Array(limbs.buffer, limbs.byteOffset, limbs.byteLength);
  for (let row = 0; row < length; row++) {
    const last = offsets[row + 1] - 1;
    const size = last + 1 - offsets[row];
    const sign = size > 0 && bytes[offsets[row]] > 127 ? 255 : 0;
    for (let i = 0; i < 16; i++) little[16 * row + i] = i < size ? bytes[last - i] : sign;
  }
  return longVector(limbs, 2, null, scratch);
}

/** Nanoseconds within the day, then the Julian day. Spark's sum wraps around for the most distant years. */
function julianTimestamps({ type }: Leaf, bytes: Uint8Array, scratch: Allocator): Vector {
  const view = viewOf(bytes);
  const builder = new NumberBuilder(type);
  for (let at = 0; at < bytes.length; at += 12) {
    const days = view.getInt32(at + 8, true) - JULIAN_DAY_OF_1970;
    const time = Math.trunc((view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true)) / 1000);
    const micros = days * 86_400e6 + time;
    if (Math.abs(micros) < 2 ** 52) builder.appendNumber(micros);
    else builder.appendBigInt(BigInt.asIntN(64, BigInt(days) * MICROS_PER_DAY + BigInt(time)));
  }
  return builder.finish(scratch);
}
