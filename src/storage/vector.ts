import { arrayType, BIGINT, type DataType, field, INT, structType } from '../types/data-type.ts';
import type { Bounds } from '../types/datum.ts';
import type { NumberArray } from './allocator.ts';

/** The rows that a worker takes at a time, and the usual size of a chunk. */
export const CHUNK_ROWS = 65536;

interface Rows {
  readonly length: number;
  /** 1 for each row that is NULL; null if none is. What the other arrays hold for such a row means nothing. */
  readonly nulls: Uint8Array | null;
  readonly nullCount: number;
}

/**
 * Booleans (0 and 1), floats, doubles, and any integer-backed type whose values are all safe integers, in the
 * narrowest array that holds them. The bounds leave out NULLs, and count NaN as infinity.
 */
export type NumberVector = Rows & Bounds & Readonly<{ encoding: 'numbers'; values: NumberArray }>;

/** Long-backed values past 2^53. With two limbs a row, the low one comes first. The bounds are rounded outward. */
export type WideVector = Rows & Bounds & Readonly<{ encoding: 'wide'; values: BigInt64Array; limbs: 1 | 2 }>;

/** Row `i` is `bytes[offsets[i]..offsets[i + 1])`. */
export type Strings = Readonly<{ offsets: Int32Array; bytes: Uint8Array; ascii: boolean }>;

/** Strings and binaries. */
export type BytesVector = Rows & Strings & Readonly<{ encoding: 'bytes' }>;

/** Copies of one dictionary in different threads have the same id. That of a query's constants is their text. */
export type DictionaryId = number | string;

/** Distinct strings. */
export type StringDictionary = Strings & Readonly<{ id: DictionaryId; size: number }>;

export type DictionaryVector = Rows &
  Readonly<{ encoding: 'dictionary'; codes: NumberArray; dictionary: StringDictionary }>;

/** Arrays, and maps as lists of key and value structs. Row `i` is `items[offsets[i]..offsets[i + 1])`. */
export type ListVector = Rows & Readonly<{ encoding: 'list'; offsets: Int32Array; items: Vector }>;

/** Structs, and calendar intervals as months, days and microseconds. */
export type StructVector = Rows & Readonly<{ encoding: 'struct'; fields: readonly Vector[] }>;

/** One column of a chunk. Immutable plain data: sending it to another thread shares its arrays. */
export type Vector = NumberVector | WideVector | BytesVector | DictionaryVector | ListVector | StructVector;

export type Chunk = Readonly<{ length: number; columns: readonly Vector[] }>;

const CALENDAR_INTERVAL_PARTS = structType([field('months', INT), field('days', INT), field('micros', BIGINT)]);

/** The array or struct type that a map or a calendar interval is stored as; any other type itself. */
export function storedType(type: DataType): DataType {
  if (type.kind === 'map') return arrayType(structType([field('key', type.key), field('value', type.value)]));
  return type.kind === 'calendarInterval' ? CALENDAR_INTERVAL_PARTS : type;
}

export function countRows(chunks: readonly Chunk[]): number {
  return chunks.reduce((rows, chunk) => rows + chunk.length, 0);
}

export function selectColumns({ length, columns }: Chunk, positions: readonly number[]): Chunk {
  return { length, columns: positions.map((position) => columns[position]) };
}

/** The rows from `start` up to `end`, without copying. Bounds stay as wide as they were. */
export function sliceChunk(chunk: Chunk, start: number, end: number): Chunk {
  if (start === 0 && end === chunk.length) return chunk;
  return { length: end - start, columns: chunk.columns.map((vector) => sliceVector(vector, start, end)) };
}

export function sliceVector(vector: Vector, start: number, end: number): Vector {
  const nulls = vector.nulls?.subarray(start, end) ?? null;
  const nullCount = countNulls(nulls);
  const rows = { length: end - start, nulls: nullCount > 0 ? nulls : null, nullCount };
  switch (vector.encoding) {
    case 'numbers':
      return { ...vector, ...rows, values: vector.values.subarray(start, end) };
    case 'wide':
      return { ...vector, ...rows, values: vector.values.subarray(start * vector.limbs, end * vector.limbs) };
    case 'dictionary':
      return { ...vector, ...rows, codes: vector.codes.subarray(start, end) };
    case 'bytes':
    case 'list':
      return { ...vector, ...rows, offsets: vector.offsets.subarray(start, end + 1) };
    case 'struct':
      return { ...vector, ...rows, fields: vector.fields.map((member) => sliceVector(member, start, end)) };
  }
}

export function countNulls(nulls: Uint8Array | null): number {
  let count = 0;
  if (nulls) for (let row = 0; row < nulls.length; row++) count += nulls[row];
  return count;
}

/** The memory that a vector's rows take, without any dictionary. */
export function vectorBytes(vector: Vector): number {
  const nulls = vector.nulls?.length ?? 0;
  switch (vector.encoding) {
    case 'numbers':
    case 'wide':
      return nulls + vector.values.byteLength;
    case 'dictionary':
      return nulls + vector.codes.byteLength;
    case 'bytes':
      return nulls + vector.offsets.byteLength + vector.offsets[vector.length] - vector.offsets[0];
    case 'list':
      return nulls + vector.offsets.byteLength + vectorBytes(vector.items);
    case 'struct':
      return vector.fields.reduce((bytes, member) => bytes + vectorBytes(member), nulls);
  }
}

export function chunkBytes(chunk: Chunk): number {
  return chunk.columns.reduce((bytes, vector) => bytes + vectorBytes(vector), 0);
}
