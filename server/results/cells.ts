import { isUtf8 } from 'node:buffer';
import type { ByteWriter } from '../../src/runtime/text/byte-writer.ts';
import { asBuffer } from '../../src/runtime/utf8.ts';
import { datumReader } from '../../src/storage/readers.ts';
import type { Strings, Vector } from '../../src/storage/vector.ts';
import type { DataType } from '../../src/types/data-type.ts';
import type { ValueWriter } from '../values/value-writer.ts';

/** One column of a chunk, ready to be written. `write` is only for rows that are not NULL. */
export type Cells = Readonly<{ nulls: Uint8Array | null; write: (out: ByteWriter, row: number) => void }>;

/** Checking a dictionary's bytes pays only while it has at most this many entries for each row. */
const ENTRIES_PER_ROW = 16;

/** Numbers and strings go from their arrays to the output with no object made on the way. */
export function cellsOf(vector: Vector, type: DataType, writer: ValueWriter): Cells {
  const { nulls } = vector;
  const { write, writeUtf8 } = writer;
  if (vector.encoding === 'numbers' && type.kind !== 'boolean') {
    const { values } = vector;
    return { nulls, write: (out, row) => write(out, values[row]) };
  }
  if (writeUtf8 && (vector.encoding === 'bytes' || vector.encoding === 'dictionary')) {
    const strings = vector.encoding === 'bytes' ? vector : vector.dictionary;
    const codes = vector.encoding === 'bytes' ? undefined : vector.codes;
    const { offsets } = strings;
    const bytes = asBuffer(strings.bytes);
    if (strings.ascii || (offsets.length <= ENTRIES_PER_ROW * vector.length && allUtf8(strings))) {
      return {
        nulls,
        write(out, row) {
          const entry = codes ? codes[row] : row;
          writeUtf8(out, bytes, offsets[entry], offsets[entry + 1]);
        },
      };
    }
  }
  const read = datumReader(vector, type);
  return { nulls, write: (out, row) => write(out, read(row)) };
}

/** Spark's strings may hold any bytes. All are valid if their whole run is, and none starts inside a character. */
function allUtf8({ offsets, bytes }: Strings): boolean {
  const end = offsets[offsets.length - 1];
  return isUtf8(bytes.subarray(offsets[0], end)) && offsets.every((at) => at === end || (bytes[at] & 0xc0) !== 0x80);
}
