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

/** Fills `output` from runs that are repeated or bit-packed, and returns the greatest value. */
export function decodeRuns(bytes: Uint8Array, width: number, output: Int32Array): number {
  const view = viewOf(bytes);
  let greatest = 0;
  let at = 0;
  for (let filled = 0; filled < output.length; ) {
    let header = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      byte = view.getUint8(at++);
      header |= (byte & 0x7f) << shift;
    }
    const packed = (header & 1) === 1;
    const end = Math.min(output.length, filled + (packed ? 8 : 1) * (header >>> 1));
    let most = 0;
    if (packed) {
      most = unpack(view, bytes.length, at, width, output, filled, end);
      at += (header >>> 1) * width;
    } else {
      for (let shift = 0; shift < width; shift += 8) most |= view.getUint8(at++) << shift;
      for (let i = filled; i < end; i++) output[i] = most;
    }
    greatest = Math.max(greatest, most >>> 0);
    filled = end;
  }
  return greatest;
}

function unpack(
  view: DataView,
  size: number,
  start: number,
  width: number,
  output: Int32Array,
  from: number,
  to: number,
): number {
  if (start + Math.ceil(((to - from) * width) / 8) > size || width > 31) throw new Error('a page is cut short');
  const mask = (1 << width) - 1;
  let greatest = 0;
  let bit = 0;
  let i = from;
  // One unaligned word holds any value of up to 25 bits, but the page's last bytes leave no room for a word.
  const room = width > 25 || width === 0 ? 0 : Math.floor(((size - start - 4) * 8) / width);
  for (const end = Math.min(to, from + room) | 0; i < end; i++, bit += width) {
    const value = (view.getInt32(start + (bit >>> 3), true) >> (bit & 7)) & mask;
    if (value > greatest) greatest = value;
    output[i] = value;
  }
  for (; i < to; i++) {
    let value = 0;
    for (let place = 0; place < width; place++, bit++)
      value |= ((view.getUint8(start + (bit >>> 3)) >> (bit & 7)) & 1) << place;
    if (value > greatest) greatest = value;
    output[i] = value;
  }
  return greatest;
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
    if (encoding === RLE) decodeRuns(bytes.subarray(4), 1, values);
    else unpack(viewOf(bytes), bytes.length, 0, 1, values, 0, count);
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
