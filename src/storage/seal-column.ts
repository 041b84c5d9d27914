import type { ColumnStatistics } from '../plan/logical.ts';
import type { DataType } from '../types/data-type.ts';
import type { Bounds } from '../types/datum.ts';
import { type Allocator, arrayTypeOf, copyNumbers, type NumberArray } from './allocator.ts';
import { BytesBuilder } from './builders.ts';
import { DictionaryBuilder } from './dictionary-builder.ts';
import { estimateDistinct } from './distinct-count.ts';
import { codeArrayFor } from './make-vector.ts';
import type { BytesVector, DictionaryId, DictionaryVector, Vector } from './vector.ts';

export type SealedColumn = Readonly<{ vectors: readonly Vector[]; statistics: ColumnStatistics }>;

/** A column this varied still gets a dictionary: even unique names repeat once their table has been joined. */
const ALWAYS_CODED_ENTRIES = 65536;
const MIN_REPEATS = 4;
const MAX_DICTIONARY_BYTES = 2 ** 28;

/**
 * Readies a column for keeping: counts its statistics, and gives strings one dictionary for all chunks or none.
 * The result refers to no dictionary of another table. Arrays that it replaces are freed.
 */
export function sealColumn(vectors: readonly Vector[], type: DataType, allocator: Allocator): SealedColumn {
  const nulls = vectors.reduce((count, vector) => count + vector.nullCount, 0);
  const statistics = { distinct: estimateDistinct(vectors), nulls, bounds: boundsOf(vectors) };
  if (type.kind !== 'string') return { vectors, statistics };

  const strings = vectors as readonly (BytesVector | DictionaryVector)[];
  const rows = vectors.reduce((count, vector) => count + vector.length, 0);
  const maxEntries = Math.max(ALWAYS_CODED_ENTRIES, rows / MIN_REPEATS);
  const expected = statistics.distinct ?? rows;
  const coded = expected <= maxEntries ? encodeAll(strings, expected, maxEntries, allocator) : undefined;
  if (!coded) return { vectors: strings.map((vector) => decode(vector, allocator)), statistics };
  return { vectors: coded, statistics: { ...statistics, distinct: coded[0]?.dictionary.size ?? 0 } };
}

/** The bounds over vectors of numbers; undefined for other vectors, or if every row is NULL. */
export function boundsOf(vectors: readonly Vector[]): Bounds | undefined {
  let [min, max] = [Infinity, -Infinity];
  for (const vector of vectors) {
    if (!('min' in vector)) return undefined;
    if (vector.nullCount < vector.length) [min, max] = [Math.min(min, vector.min), Math.max(max, vector.max)];
  }
  return min <= max ? { min, max } : undefined;
}

function encodeAll(
  vectors: readonly (BytesVector | DictionaryVector)[],
  expectedEntries: number,
  maxEntries: number,
  allocator: Allocator,
): DictionaryVector[] | undefined {
  const entries = new DictionaryBuilder();
  const translations = new Map<DictionaryId, Int32Array>();
  const codeArrays: NumberArray[] = [];
  let scratch = new Int32Array(0);
  for (const vector of vectors) {
    if (scratch.length !== vector.length) scratch = new Int32Array(vector.length);
    const sizeBefore = entries.size;
    if (vector.encoding === 'bytes') encodeBytes(vector, entries, scratch);
    else translateCodes(vector, entries, translations, scratch);
    // If a share of the rows is still new, the entries so far are about the remaining share of all.
    const knownShare = 1 - (entries.size - sizeBefore) / vector.length;
    const hopeless = sizeBefore > 2 * ALWAYS_CODED_ENTRIES && sizeBefore > knownShare * maxEntries;
    if (hopeless || entries.size > maxEntries || entries.byteLength > MAX_DICTIONARY_BYTES) {
      for (const codes of codeArrays) allocator.free(codes);
      return undefined;
    }
    const codes = allocator.allocate(arrayTypeOf(codeArrayFor(Math.max(entries.size, expectedEntries))), vector.length);
    copyNumbers(scratch, codes, 0);
    codeArrays.push(codes);
  }
  const dictionary = entries.build(allocator);
  return vectors.map((vector, i) => {
    for (const array of vector.encoding === 'bytes' ? [vector.offsets, vector.bytes] : [vector.codes]) {
      allocator.free(array);
    }
    const { length, nulls, nullCount } = vector;
    return { encoding: 'dictionary', length, nulls, nullCount, codes: codeArrays[i], dictionary };
  });
}

function encodeBytes({ bytes, offsets, nulls }: BytesVector, entries: DictionaryBuilder, into: Int32Array): void {
  for (let row = 0; row < into.length; row++) {
    into[row] = nulls !== null && nulls[row] !== 0 ? 0 : entries.codeOf(bytes, offsets[row], offsets[row + 1]);
  }
}

function translateCodes(
  { codes, dictionary, nulls }: DictionaryVector,
  entries: DictionaryBuilder,
  translations: Map<DictionaryId, Int32Array>,
  into: Int32Array,
): void {
  const translation = translations.get(dictionary.id) ?? new Int32Array(dictionary.size).fill(-1);
  translations.set(dictionary.id, translation);
  copyNumbers(codes, into, 0);
  for (let row = 0; row < into.length; row++) {
    const code = into[row];
    if (nulls !== null && nulls[row] !== 0) {
      into[row] = 0;
      continue;
    }
    if (translation[code] < 0) {
      translation[code] = entries.codeOf(dictionary.bytes, dictionary.offsets[code], dictionary.offsets[code + 1]);
    }
    into[row] = translation[code];
  }
}

function decode(vector: BytesVector | DictionaryVector, allocator: Allocator): Vector {
  if (vector.encoding === 'bytes') return vector;
  const { codes, nulls, dictionary } = vector;
  const builder = new BytesBuilder();
  for (let row = 0; row < vector.length; row++) {
    if (nulls?.[row]) builder.appendNull();
    else builder.appendSlice(dictionary.bytes, dictionary.offsets[codes[row]], dictionary.offsets[codes[row] + 1]);
  }
  allocator.free(codes);
  return builder.finish(allocator);
}
