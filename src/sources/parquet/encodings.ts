import type { ArrayDecoder } from '../columnar/array-decoder.ts';
import { type Decoders, readerOf } from './library.ts';
import type { Leaf } from './schema.ts';

/** What a thread decodes pages with. */
export type PageTools = Readonly<{ library: Decoders; arrays: ArrayDecoder }>;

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

/** Whether the levels are one run of `level` that covers `count` slots, as they are for a page without NULLs. */
export function isSingleRun(library: Decoders, bytes: Uint8Array, level: number, count: number): boolean {
  const reader = readerOf(bytes);
  const header = library.readVarInt(reader);
  return (header & 1) === 0 && header >>> 1 >= count && bytes[reader.offset] === level;
}

/** Any encoding without a dictionary as PLAIN, except that a boolean becomes a 32-bit integer. */
export function toPlain(
  { library, arrays }: PageTools,
  leaf: Leaf,
  encoding: number,
  bytes: Uint8Array,
  count: number,
): Uint8Array {
  const width = widthOf(leaf);
  if (leaf.physical === 'BOOLEAN') {
    const values = arrays.integers(count);
    if (encoding === RLE) arrays.unpackRuns(bytes.subarray(4), 1, 1, values);
    else if (count > 8 * bytes.length) throw new Error('a page is cut short');
    else for (let i = 0; i < count; i++) values[i] = (bytes[i >> 3] >> (i & 7)) & 1;
    return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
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
      if (values instanceof Int32Array) mendFirstValue(library, bytes, values);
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

/** DuckDB gives an unsigned page's first value in 33 bits. The library drops one, which shifts every value. */
function mendFirstValue(library: Decoders, page: Uint8Array, values: Int32Array): void {
  const header = readerOf(page);
  // The block's size, its number of parts and the count come first.
  for (let skipped = 0; skipped < 3; skipped++) library.readVarInt(header);
  const shift = Number(BigInt.asIntN(32, library.readZigZagBigInt(header))) - values[0];
  if (shift !== 0) for (let i = 0; i < values.length; i++) values[i] += shift;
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
