import { arrayTooLarge } from '../errors/conditions/general.ts';
import { type Allocator, allocateZeroed, arrayTypeOf, copyNumbers, type NumberArray } from '../storage/allocator.ts';
import { createBuilder, MAX_VECTOR_BYTES } from '../storage/builders.ts';
import { codeArrayFor, narrowestArray } from '../storage/make-vector.ts';
import { datumReader } from '../storage/readers.ts';
import { boundsOf } from '../storage/seal-column.ts';
import {
  type BytesVector,
  type Chunk,
  type DictionaryId,
  type DictionaryVector,
  type ListVector,
  type Strings,
  sliceVector,
  storedType,
  type Vector,
} from '../storage/vector.ts';
import type { DataType } from '../types/data-type.ts';
import { gatherStrings } from './gather.ts';

/** One column as a single vector. That of a lone chunk is not copied. */
export function wholeColumn(chunks: readonly Chunk[], position: number, type: DataType, allocator: Allocator): Vector {
  const vectors = chunks.map(({ columns }) => columns[position]);
  return vectors.length === 1 ? vectors[0] : concatVectors(vectors, type, allocator);
}

/** Joins vectors into a new one, so that a row number alone finds a value. It shares only dictionaries with them. */
export function concatVectors(vectors: readonly Vector[], type: DataType, allocator: Allocator): Vector {
  const [first] = vectors;
  if (!first) return createBuilder(type).finish(allocator);
  const length = vectors.reduce((rows, vector) => rows + vector.length, 0);
  const rows = { length, ...concatNulls(vectors, length, allocator) };
  const bounds = boundsOf(vectors) ?? { min: 0, max: 0 };
  const stored = storedType(type);

  if (vectors.every((vector) => vector.encoding === 'numbers')) {
    const array =
      type.kind === 'double' ? 'Float64Array' : type.kind === 'float' ? 'Float32Array' : narrowestArray(bounds);
    const values = allocator.allocate(arrayTypeOf(array), length);
    fill(
      values,
      vectors.map((vector) => vector.values),
    );
    return { encoding: 'numbers', ...rows, ...bounds, values };
  }
  if (
    first.encoding === 'wide' &&
    vectors.every((vector) => vector.encoding === 'wide' && vector.limbs === first.limbs)
  ) {
    const values = allocator.allocate(BigInt64Array, length * first.limbs);
    fill(
      values,
      vectors.map((vector) => (vector as typeof first).values),
    );
    return { ...first, ...rows, ...bounds, values };
  }
  if (first.encoding === 'dictionary' && vectors.every((vector) => usesDictionary(vector, first.dictionary.id))) {
    const codes = allocator.allocate(arrayTypeOf(codeArrayFor(first.dictionary.size)), length);
    fill(
      codes,
      vectors.map((vector) => vector.codes),
    );
    return { ...first, ...rows, codes };
  }
  if (vectors.every((vector) => vector.encoding === 'bytes' || vector.encoding === 'dictionary')) {
    return { encoding: 'bytes', ...rows, ...concatStrings(vectors, length, allocator) };
  }
  if (stored.kind === 'array' && vectors.every((vector) => vector.encoding === 'list')) {
    const items = concatVectors(vectors.map(usedItems), stored.element, allocator);
    return { encoding: 'list', ...rows, offsets: concatOffsets(vectors, length, allocator), items };
  }
  if (stored.kind === 'struct' && vectors.every((vector) => vector.encoding === 'struct')) {
    const fields = stored.fields.map((member, i) =>
      concatVectors(
        vectors.map((vector) => vector.fields[i]),
        member.type,
        allocator,
      ),
    );
    return { encoding: 'struct', ...rows, fields };
  }
  return rebuild(vectors, type, allocator);
}

export function usesDictionary(vector: Vector, id: DictionaryId): vector is DictionaryVector {
  return vector.encoding === 'dictionary' && vector.dictionary.id === id;
}

function fill<Part extends NumberArray | BigInt64Array>(target: Part, parts: readonly Part[]): void {
  let at = 0;
  for (const part of parts) {
    copyNumbers(part as NumberArray, target as NumberArray, at);
    at += part.length;
  }
}

function concatNulls(
  vectors: readonly Vector[],
  length: number,
  allocator: Allocator,
): Pick<Vector, 'nulls' | 'nullCount'> {
  const nullCount = vectors.reduce((count, vector) => count + vector.nullCount, 0);
  if (nullCount === 0) return { nulls: null, nullCount };
  const nulls = allocateZeroed(allocator, Uint8Array, length);
  let at = 0;
  for (const vector of vectors) {
    if (vector.nulls) nulls.set(vector.nulls, at);
    at += vector.length;
  }
  return { nulls, nullCount };
}

function concatOffsets(parts: readonly { offsets: Int32Array }[], length: number, allocator: Allocator): Int32Array {
  const joined = allocator.allocate(Int32Array, length + 1);
  let at = 0;
  joined[0] = 0;
  for (const { offsets } of parts) {
    const shift = joined[at] - offsets[0];
    for (let i = 1; i < offsets.length; i++) joined[++at] = offsets[i] + shift;
  }
  return joined;
}

function concatStrings(
  vectors: readonly (BytesVector | DictionaryVector)[],
  length: number,
  allocator: Allocator,
): Strings {
  const decoded: Strings[] = [];
  const parts = vectors.map((vector): Strings => {
    if (vector.encoding === 'bytes') return vector;
    const codes = Int32Array.from(vector.codes, (code, row) => (vector.nulls?.[row] ? -1 : code));
    decoded.push(gatherStrings(vector.dictionary, codes, allocator));
    return decoded[decoded.length - 1];
  });
  const texts = parts.map(({ offsets, bytes }) => bytes.subarray(offsets[0], offsets[offsets.length - 1]));
  const byteLength = texts.reduce((total, text) => total + text.length, 0);
  if (byteLength > MAX_VECTOR_BYTES) throw arrayTooLarge('the text of one column in a sort or a join', '2 GB');
  const bytes = allocator.allocate(Uint8Array, byteLength);
  fill(bytes, texts);
  const offsets = concatOffsets(parts, length, allocator);
  for (const part of decoded) for (const array of [part.offsets, part.bytes]) allocator.free(array);
  return { offsets, bytes, ascii: parts.every(({ ascii }) => ascii) };
}

function usedItems({ items, offsets, length }: ListVector): Vector {
  return sliceVector(items, offsets[0], offsets[length]);
}

function rebuild(vectors: readonly Vector[], type: DataType, allocator: Allocator): Vector {
  const builder = createBuilder(type);
  for (const vector of vectors) {
    const read = datumReader(vector, type);
    for (let row = 0; row < vector.length; row++) builder.append(read(row));
  }
  return builder.finish(allocator);
}
