import { type Decoders, readerOf, viewOf } from './library.ts';
import type { Leaf } from './schema.ts';

export const [PLAIN, PLAIN_DICTIONARY, RLE, BIT_PACKED, RLE_DICTIONARY] = [0, 2, 3, 4, 8];
const [DELTA_BINARY_PACKED, DELTA_LENGTH_BYTE_ARRAY, DELTA_BYTE_ARRAY, BYTE_STREAM_SPLIT] = [5, 6, 7, 9];

const WIDTHS = { BOOLEAN: 4, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8, BYTE_ARRAY: 0 };

/** The bytes of one value as `toPlain` gives it, or 0 where each value has its length before it. */
export function widthOf({ physical, fixedLength }: Leaf): number {
  return physical === 'FIXED_LEN_BYTE_ARRAY' ? fixedLength : WIDTHS[physical];
}

export function bitsFor(max: number): number {
  return 32 - Math.clz32(max);
}

/** Fills `output` from runs that are repeated or bit-packed. No value may be above `max`. */
export function decodeRuns(bytes: Uint8Array, width: number, max: number, output: Int32Array): void {
  const view = viewOf(bytes);
  let excess = 0;
  let at = 0;
  for (let filled = 0; filled < output.length; ) {
    let header = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      byte = view.getUint8(at++);
      header |= (byte & 0x7f) << shift;
    }
    const packed = (header & 1) === 1;
    const end = Math.min(output.length, filled + (packed ? 8 : 1) * (header >>> 1)) | 0;
    if (packed) {
      // One unaligned word holds any value of up to 25 bits, but a page's last bytes leave no room for a word.
      const groups = width > 25 ? 0 : Math.max(0, Math.min((end - filled) >> 3, (bytes.length - at - 4) / width)) | 0;
      excess |= unpackGroups(view, at, width, max, output, filled, groups);
      excess |= unpackBits(view, at + groups * width, width, max, output, filled + 8 * groups, end);
      at += (header >>> 1) * width;
    } else {
      let value = 0;
      for (let shift = 0; shift < width; shift += 8) value |= view.getUint8(at++) << shift;
      for (let i = filled; i < end; i++) output[i] = value;
      excess |= (max - value) | value;
    }
    filled = end;
  }
  if (excess < 0 || width > 31) throw new Error('a page holds a level or a dictionary index that is out of range');
}

/** Eight values take `width` bytes. The result is negative if a value is above `max`. */
function unpackGroups(
  view: DataView,
  start: number,
  width: number,
  max: number,
  output: Int32Array,
  first: number,
  groups: number,
): number {
  const mask = (1 << width) - 1;
  let excess = 0;
  for (let i = first, bit = 0, end = first + 8 * groups; i < end; i += 4, bit += 4 * width) {
    const second = (bit + width) | 0;
    const third = (second + width) | 0;
    const fourth = (third + width) | 0;
    const a = (view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
    const b = (view.getInt32((start + (second >> 3)) | 0, true) >> (second & 7)) & mask;
    const c = (view.getInt32((start + (third >> 3)) | 0, true) >> (third & 7)) & mask;
    const d = (view.getInt32((start + (fourth >> 3)) | 0, true) >> (fourth & 7)) & mask;
    excess |= (max - a) | (max - b) | (max - c) | (max - d);
    output[i] = a;
    output[i + 1] = b;
    output[i + 2] = c;
    output[i + 3] = d;
  }
  return excess;
}

/** `unpackGroups` for any width and count, a byte at a time. */
function unpackBits(
  view: DataView,
  start: number,
  width: number,
  max: number,
  output: Int32Array,
  first: number,
  end: number,
): number {
  let excess = 0;
  for (let i = first, bit = 0; i < end; i++, bit += width) {
    let value = 0;
    for (let have = -(bit & 7), at = start + (bit >> 3); have < width; have += 8, at++) {
      value |= have < 0 ? view.getUint8(at) >> -have : view.getUint8(at) << have;
    }
    output[i] = value & ((1 << width) - 1);
    excess |= max - output[i];
  }
  return excess;
}

/** Whether the levels are one run of `level` that covers `count` slots, as they are for a page without NULLs. */
export function isSingleRun(library: Decoders, bytes: Uint8Array, level: number, count: number): boolean {
  const reader = readerOf(bytes);
  const header = library.readVarInt(reader);
  return (header & 1) === 0 && header >>> 1 >= count && bytes[reader.offset] === level;
}

/** Any encoding without a dictionary as PLAIN, except that a boolean becomes a 32-bit integer. */
export function toPlain(library: Decoders, leaf: Leaf, encoding: number, bytes: Uint8Array, count: number): Uint8Array {
  const width = widthOf(leaf);
  if (leaf.physical === 'BOOLEAN') {
    const values = new Int32Array(count);
    if (encoding === RLE) decodeRuns(bytes.subarray(4), 1, 1, values);
    else unpackBits(viewOf(bytes), 0, 1, 1, values, 0, count);
    return new Uint8Array(values.buffer);
  }
  switch (encoding) {
    case PLAIN:
      return bytes;
    case BYTE_STREAM_SPLIT: {
      const plain = new Uint8Array(bytes.length);
      for (let byte = 0; byte < width; byte++) {
        for (let row = 0; row < count; row++) plain[row * width + byte] = bytes[byte * count + row];
      }
      return plain;
    }
    case DELTA_BINARY_PACKED: {
      const values = width === 4 ? new Int32Array(count) : new BigInt64Array(count);
      library.deltaBinaryUnpack(readerOf(bytes), count, values);
      return new Uint8Array(values.buffer);
    }
    case DELTA_LENGTH_BYTE_ARRAY:
    case DELTA_BYTE_ARRAY: {
      const values = new Array<Uint8Array>(count);
      (encoding === DELTA_BYTE_ARRAY ? library.deltaByteArray : library.deltaLengthByteArray)(
        readerOf(bytes),
        count,
        values,
      );
      return joinValues(values, width === 0 ? 4 : 0);
    }
    default:
      throw new Error(`the encoding number ${encoding} is not supported`);
  }
}

function joinValues(values: readonly Uint8Array[], prefixBytes: number): Uint8Array {
  const plain = Buffer.allocUnsafe(values.reduce((total, { length }) => total + prefixBytes + length, 0));
  let at = 0;
  for (const value of values) {
    if (prefixBytes > 0) plain.writeInt32LE(value.length, at);
    plain.set(value, at + prefixBytes);
    at += prefixBytes + value.length;
  }
  return plain;
}
