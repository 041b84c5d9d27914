import { concatVectors } from '../kernels/concat.ts';
import { gatherStrings } from '../kernels/gather.ts';
import type { ScriptCall } from '../plan/scripts.ts';
import type { Allocator } from '../storage/allocator.ts';
import { createBuilder } from '../storage/builders.ts';
import { type Chunk, chunkBytes, sliceChunk, sliceVector, type Vector, vectorBytes } from '../storage/vector.ts';
import { ProcessPool } from './process-pool.ts';

/** More than this is sent in parts, so that long values do not use up a function's memory. */
const MAX_BATCH_BYTES = 2 ** 23;

const processes = new ProcessPool();

export async function callBatch(
  call: ScriptCall,
  { length, columns }: Chunk,
  allocator: Allocator,
  isCanceled: () => boolean,
): Promise<Vector> {
  if (length === 0) return createBuilder(call.type).finish(allocator);
  const args = { length, columns: columns.map((vector) => trimmed(vector, allocator)) };
  const rowsPerPart = Math.ceil(length / Math.ceil((chunkBytes(args) + 1) / MAX_BATCH_BYTES));
  if (rowsPerPart === length) {
    const request = { script: call.script, argumentTypes: call.args.map(({ type }) => type), returns: call.type, args };
    return processes.call(request, allocator, isCanceled);
  }
  const parts: Vector[] = [];
  for (let start = 0; start < length; start += rowsPerPart) {
    const part = sliceChunk(args, start, Math.min(length, start + rowsPerPart));
    parts.push(await callBatch(call, part, allocator, isCanceled));
  }
  return concatVectors(parts, call.type, allocator);
}

/** The same rows, without the bytes, items and large dictionaries that a slice shares with other rows. */
function trimmed(vector: Vector, allocator: Allocator): Vector {
  const { length, nulls, nullCount } = vector;
  switch (vector.encoding) {
    case 'struct':
      return { ...vector, fields: vector.fields.map((member) => trimmed(member, allocator)) };
    case 'bytes':
    case 'list': {
      const [start, end] = [vector.offsets[0], vector.offsets[length]];
      const offsets = start === 0 ? vector.offsets : vector.offsets.map((offset) => offset - start);
      if (vector.encoding === 'bytes') return { ...vector, offsets, bytes: vector.bytes.subarray(start, end) };
      return { ...vector, offsets, items: trimmed(sliceVector(vector.items, start, end), allocator) };
    }
    case 'dictionary': {
      const { codes, dictionary } = vector;
      if (dictionary.bytes.length <= 16 * vectorBytes(vector) && dictionary.size <= length) return vector;
      const entries = Int32Array.from(codes, (code, row) => (nulls?.[row] ? -1 : code));
      return { encoding: 'bytes', length, nulls, nullCount, ...gatherStrings(dictionary, entries, allocator) };
    }
    default:
      return vector;
  }
}
