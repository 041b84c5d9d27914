import { limitExceeded } from '../../errors/conditions/general.ts';
import { asBuffer } from '../../runtime/utf8.ts';
import { type Allocator, allocateZeroed, arrayTypeOf, privateMemory } from '../../storage/allocator.ts';
import { chunkFromRows, MAX_VECTOR_BYTES } from '../../storage/builders.ts';
import { DictionaryBuilder } from '../../storage/dictionary-builder.ts';
import { codeArrayFor, copyNulls } from '../../storage/make-vector.ts';
import type { BytesVector, Chunk, DictionaryVector, Strings, Vector } from '../../storage/vector.ts';
import type { DataType } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { takeNumbers } from './take-numbers.ts';

/** A 1 for each row that is NULL, or null if none is. */
export type Nulls = Uint8Array | null;

export function rowRange(start: number, end: number): Int32Array {
  const rows = new Int32Array(end - start);
  for (let i = 0; i < rows.length; i++) rows[i] = start + i;
  return rows;
}

/** A copy of the given rows that shares nothing with `vector`. Where `missing` is 1, it is NULL instead. */
export function take(vector: Vector, rows: Int32Array, allocator: Allocator, missing: Nulls = null): Vector {
  const head = { length: rows.length, ...takeNulls(vector, rows, missing, allocator) };
  switch (vector.encoding) {
    case 'numbers':
      return { ...vector, ...head, values: takeNumbers(vector.values, rows, allocator) };
    case 'wide': {
      const values = allocator.allocate(BigInt64Array, rows.length * vector.limbs);
      const [from, to, width] = [wordsOf(vector.values), wordsOf(values), 2 * vector.limbs];
      for (let i = 0, at = 0; i < rows.length; i++) {
        for (let word = 0; word < width; word++) to[at++] = from[rows[i] * width + word];
      }
      return { ...vector, ...head, values };
    }
    case 'bytes':
      return { encoding: 'bytes', ...head, ...takeStrings(vector, rows, head.nulls, allocator) };
    case 'dictionary': {
      const entries = new Int32Array(takeNumbers(vector.codes, rows, privateMemory));
      return { encoding: 'bytes', ...head, ...takeStrings(vector.dictionary, entries, head.nulls, allocator) };
    }
    case 'list': {
      const offsets = takeOffsets(vector.offsets, rows, head.nulls, allocator);
      const items = new Int32Array(offsets[rows.length]);
      for (let i = 0; i < rows.length; i++) {
        for (let at = offsets[i], item = vector.offsets[rows[i]]; at < offsets[i + 1]; ) items[at++] = item++;
      }
      return { encoding: 'list', ...head, offsets, items: take(vector.items, items, allocator) };
    }
    case 'struct':
      return {
        encoding: 'struct',
        ...head,
        fields: vector.fields.map((member) => take(member, rows, allocator, head.nulls)),
      };
  }
}

export function takeRows({ columns }: Chunk, rows: Int32Array, allocator: Allocator): Chunk {
  return { length: rows.length, columns: columns.map((vector) => take(vector, rows, allocator)) };
}

export function constantVector(datum: Datum, type: DataType, length: number, allocator: Allocator): Vector {
  const [single] = chunkFromRows([type], [[datum]], privateMemory).columns;
  if (type.kind !== 'string' || single.encoding !== 'bytes' || datum === null)
    return take(single, allocateZeroed(privateMemory, Int32Array, length), allocator);
  return { ...codedStrings(single, allocator), length, codes: allocateZeroed(allocator, Uint8Array, length) };
}

/** The same strings, none of them NULL, with a new dictionary. Only that is in the allocator's memory. */
export function codedStrings({ length, bytes, offsets }: BytesVector, allocator: Allocator): DictionaryVector {
  const builder = new DictionaryBuilder();
  const codes = privateMemory.allocate(arrayTypeOf(codeArrayFor(length)), length);
  for (let row = 0; row < length; row++) codes[row] = builder.codeOf(bytes, offsets[row], offsets[row + 1]);
  return { encoding: 'dictionary', length, nulls: null, nullCount: 0, codes, dictionary: builder.build(allocator) };
}

export function wordsOf({ buffer, byteOffset, length }: BigInt64Array): Int32Array {
  return new Int32Array(buffer, byteOffset, 2 * length);
}

function takeNulls(
  { nulls }: Vector,
  rows: Int32Array,
  missing: Nulls,
  allocator: Allocator,
): ReturnType<typeof copyNulls> {
  if (!nulls) return copyNulls(missing, allocator);
  const taken = missing ? new Uint8Array(missing) : new Uint8Array(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] |= nulls[rows[i]];
  return copyNulls(taken, allocator);
}

function takeOffsets(source: Int32Array, rows: Int32Array, nulls: Nulls, allocator: Allocator): Int32Array {
  const offsets = allocator.allocate(Int32Array, rows.length + 1);
  let total = 0;
  offsets[0] = 0;
  for (let i = 0; i < rows.length; i++) {
    if (nulls === null || nulls[i] === 0) total += source[rows[i] + 1] - source[rows[i]];
    offsets[i + 1] = total;
  }
  if (total > MAX_VECTOR_BYTES) throw limitExceeded('The size of one chunk of a column', '2 GB');
  return offsets;
}

/** Up to this length a loop beats a call into Node. */
const SHORT_COPY = 96;

/** Rows that follow one another in the source are copied together. */
function takeStrings(source: Strings, rows: Int32Array, nulls: Nulls, allocator: Allocator): Strings {
  const offsets = takeOffsets(source.offsets, rows, nulls, allocator);
  const bytes = allocator.allocate(Uint8Array, offsets[rows.length]);
  const [from, to] = [asBuffer(source.bytes), asBuffer(bytes)];
  for (let first = 0, next = 1; first < rows.length; first = next++) {
    if (offsets[next] === offsets[first]) continue;
    const shift = source.offsets[rows[first]] - offsets[first];
    while (
      next < rows.length &&
      (offsets[next + 1] === offsets[next] || source.offsets[rows[next]] - offsets[next] === shift)
    )
      next++;
    const [start, end] = [offsets[first], offsets[next]];
    if (end - start > SHORT_COPY) from.copy(to, start, start + shift, end + shift);
    else for (let at = start; at < end; at++) to[at] = from[at + shift];
  }
  return { offsets, bytes, ascii: source.ascii };
}
