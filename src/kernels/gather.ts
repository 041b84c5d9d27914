import { limitExceeded } from '../errors/conditions/general.ts';
import { perArrayType } from '../runtime/per-array-type.ts';
import type { Allocator, ArrayType, NumberArray } from '../storage/allocator.ts';
import { MAX_VECTOR_BYTES } from '../storage/builders.ts';
import { type Chunk, countNulls, type Strings, type Vector } from '../storage/vector.ts';

const take = perArrayType((source: NumberArray, rows: Int32Array, absent: number, target: NumberArray): void => {
  for (let i = 0; i < rows.length; i++) target[i] = rows[i] < 0 ? absent : source[rows[i]];
});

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
      const offsets = gatherOffsets(vector.offsets, rows, allocator);
      const items = new Int32Array(offsets[rows.length]);
      rows.forEach((row, i) => {
        for (let at = offsets[i]; at < offsets[i + 1]; at++) items[at] = vector.offsets[row] + at - offsets[i];
      });
      return { ...vector, ...shared, offsets, items: gatherVector(vector.items, items, allocator) };
    }
  }
}

export function gatherStrings(source: Strings, rows: Int32Array, allocator: Allocator): Strings {
  const offsets = gatherOffsets(source.offsets, rows, allocator);
  const bytes = allocator.allocate(Uint8Array, offsets[rows.length]);
  const { bytes: sourceBytes, offsets: sourceOffsets } = source;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < 0) continue;
    let from = sourceOffsets[rows[i]];
    for (let at = offsets[i], end = offsets[i + 1]; at < end; at++) bytes[at] = sourceBytes[from++];
  }
  return { offsets, bytes, ascii: source.ascii };
}

function gatherArray<Values extends NumberArray>(source: Values, rows: Int32Array, allocator: Allocator): Values {
  const target = allocator.allocate(source.constructor as unknown as ArrayType<Values>, rows.length);
  take(source)(source, rows, 0, target);
  return target;
}

function gatherNulls(
  source: Uint8Array | null,
  rows: Int32Array,
  allocator: Allocator,
): Pick<Vector, 'nulls' | 'nullCount'> {
  if (!source && !rows.includes(-1)) return { nulls: null, nullCount: 0 };
  const nulls = allocator.allocate(Uint8Array, rows.length);
  if (source) take(source)(source, rows, 1, nulls);
  else for (let i = 0; i < rows.length; i++) nulls[i] = rows[i] >>> 31;
  const nullCount = countNulls(nulls);
  return { nulls: nullCount > 0 ? nulls : null, nullCount };
}

function gatherLimbs(source: BigInt64Array, limbs: number, rows: Int32Array, allocator: Allocator): BigInt64Array {
  const target = allocator.allocate(BigInt64Array, rows.length * limbs);
  for (let i = 0; i < rows.length; i++) {
    for (let limb = 0; limb < limbs; limb++)
      target[i * limbs + limb] = rows[i] < 0 ? 0n : source[rows[i] * limbs + limb];
  }
  return target;
}

function gatherOffsets(source: Int32Array, rows: Int32Array, allocator: Allocator): Int32Array {
  const offsets = allocator.allocate(Int32Array, rows.length + 1);
  let end = 0;
  offsets[0] = 0;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] >= 0) end += source[rows[i] + 1] - source[rows[i]];
    offsets[i + 1] = end;
  }
  if (end > MAX_VECTOR_BYTES) throw limitExceeded('The size of one chunk of a column', '2 GB');
  return offsets;
}
