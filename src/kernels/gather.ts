import { limitExceeded } from '../errors/conditions/general.ts';
import { copyWords, WordView } from '../runtime/byte-words.ts';
import { perArrayType } from '../runtime/per-array-type.ts';
import { type Allocator, type ArrayType, type NumberArray, wordsOf } from '../storage/allocator.ts';
import { MAX_VECTOR_BYTES } from '../storage/builders.ts';
import { type Chunk, countNulls, type Strings, type Vector } from '../storage/vector.ts';
import { forEachFetched } from './prefetch.ts';

const take = perArrayType(
  (source: NumberArray, rows: Int32Array, start: number, end: number, absent: number, target: NumberArray): void => {
    for (let i = start; i < end; i++) target[i] = rows[i] < 0 ? absent : source[rows[i]];
  },
);

export function gatherChunk(chunk: Chunk, rows: Int32Array, allocator: Allocator): Chunk {
  return { length: rows.length, columns: chunk.columns.map((vector) => gatherVector(vector, rows, allocator)) };
}

/** Copies the given rows, in that order. Row -1 gives NULL. The bounds stay those of the source. */
export function gatherVector(vector: Vector, rows: Int32Array, allocator: Allocator): Vector {
  const shared = { length: rows.length, ...gatherNulls(vector.nulls, rows, allocator) };
  switch (vector.encoding) {
    case 'numbers':
      return { ...vector, ...shared, values: gatherArray(vector.values, rows, allocator) };
    case 'dictionary':
      return { ...vector, ...shared, codes: gatherArray(vector.codes, rows, allocator) };
    case 'wide':
      return { ...vector, ...shared, values: gatherLimbs(vector.values, vector.limbs, rows, allocator) };
    case 'bytes':
      return { ...vector, ...shared, ...gatherStrings(vector, rows, allocator) };
    case 'struct':
      return { ...vector, ...shared, fields: vector.fields.map((member) => gatherVector(member, rows, allocator)) };
    case 'list': {
      const starts = new Int32Array(rows.length);
      const offsets = gatherOffsets(vector.offsets, rows, starts, allocator);
      const items = new Int32Array(offsets[rows.length]);
      starts.forEach((start, i) => {
        for (let at = offsets[i]; at < offsets[i + 1]; at++) items[at] = start + at - offsets[i];
      });
      return { ...vector, ...shared, offsets, items: gatherVector(vector.items, items, allocator) };
    }
  }
}

export function gatherStrings(source: Strings, rows: Int32Array, allocator: Allocator): Strings {
  const starts = allocator.allocate(Int32Array, rows.length);
  const offsets = gatherOffsets(source.offsets, rows, starts, allocator);
  const bytes = allocator.allocate(Uint8Array, offsets[rows.length]);
  const [from, to] = [source.bytes, bytes].map((array) => new WordView().of(array));
  forEachFetched(source.bytes, starts, (start, end) => {
    for (let i = start; i < end; i++)
      copyWords(from, starts[i], starts[i] + offsets[i + 1] - offsets[i], to, offsets[i]);
  });
  allocator.free(starts);
  return { offsets, bytes, ascii: source.ascii };
}

export function gatherArray<Values extends NumberArray>(
  source: Values,
  rows: Int32Array,
  allocator: Allocator,
  absent = 0,
): Values {
  const target = allocator.allocate(source.constructor as unknown as ArrayType<Values>, rows.length);
  const kernel = take(source);
  forEachFetched(source, rows, (start, end) => kernel(source, rows, start, end, absent, target));
  return target;
}

function gatherNulls(
  source: Uint8Array | null,
  rows: Int32Array,
  allocator: Allocator,
): Pick<Vector, 'nulls' | 'nullCount'> {
  if (!source && !hasAbsent(rows)) return { nulls: null, nullCount: 0 };
  const nulls = source ? gatherArray(source, rows, allocator, 1) : allocator.allocate(Uint8Array, rows.length);
  if (!source) for (let i = 0; i < rows.length; i++) nulls[i] = rows[i] >>> 31;
  const nullCount = countNulls(nulls);
  return { nulls: nullCount > 0 ? nulls : null, nullCount };
}

function hasAbsent(rows: Int32Array): boolean {
  let all = 0;
  for (let i = 0; i < rows.length; i++) all |= rows[i];
  return all < 0;
}

function gatherLimbs(source: BigInt64Array, limbs: number, rows: Int32Array, allocator: Allocator): BigInt64Array {
  const target = allocator.allocate(BigInt64Array, rows.length * limbs);
  const [from, to, width] = [wordsOf(source), wordsOf(target), 2 * limbs];
  const copy = (start: number, end: number): void => {
    for (let i = start; i < end; i++) {
      for (let word = 0; word < width; word++) to[i * width + word] = rows[i] < 0 ? 0 : from[rows[i] * width + word];
    }
  };
  forEachFetched(source, rows, copy, 8 * limbs);
  return target;
}

/** The new offsets. `starts` gets where each row began in the source. */
function gatherOffsets(source: Int32Array, rows: Int32Array, starts: Int32Array, allocator: Allocator): Int32Array {
  const offsets = allocator.allocate(Int32Array, rows.length + 1);
  let total = 0;
  offsets[0] = 0;
  forEachFetched(source, rows, (start, end) => {
    for (let i = start; i < end; i++) {
      starts[i] = rows[i] < 0 ? 0 : source[rows[i]];
      if (rows[i] >= 0) total += source[rows[i] + 1] - starts[i];
      offsets[i + 1] = total;
    }
  });
  if (total > MAX_VECTOR_BYTES) throw limitExceeded('The size of one chunk of a column', '2 GB');
  return offsets;
}
