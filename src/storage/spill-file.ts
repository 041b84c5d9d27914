import { closeSync } from 'node:fs';
import { spillFailed } from '../errors/conditions/execution.ts';
import type { Allocator } from './allocator.ts';
import { type Extent, readFlat, writeFlat } from './flat-data.ts';
import { onDisk, openTemporaryFile } from './temporary-file.ts';
import type { Chunk, DictionaryId, StringDictionary, Vector } from './vector.ts';

/** An open file that any thread can append to. `end` is one shared cell. */
export type SpillHandle = Readonly<{ descriptor: number; end: BigInt64Array }>;

/** Where one chunk lies in a spill file. */
export type SpillBlock = Extent & Readonly<{ rows: number }>;

/** Dictionaries stay in memory, and blocks name them by id. */
export type Dictionaries = Map<DictionaryId, StringDictionary>;

type Stored = Readonly<{ length: number; columns: readonly (Vector | { dictionary: DictionaryId })[] }>;

/** A temporary file for rows that do not fit in memory. */
export class SpillFile {
  readonly handle: SpillHandle;

  constructor() {
    const descriptor = onDisk(() => openTemporaryFile('spill'), spillFailed);
    this.handle = { descriptor, end: new BigInt64Array(new SharedArrayBuffer(8)) };
  }

  release(): void {
    closeSync(this.handle.descriptor);
  }
}

export function writeBlock({ descriptor, end }: SpillHandle, chunk: Chunk, dictionaries: Dictionaries): SpillBlock {
  const columns = chunk.columns.map((vector) => {
    if (vector.encoding !== 'dictionary') return vector;
    dictionaries.set(vector.dictionary.id, vector.dictionary);
    return { ...vector, dictionary: vector.dictionary.id };
  });
  const stored: Stored = { length: chunk.length, columns };
  const reserve = (bytes: number): number => Number(Atomics.add(end, 0, BigInt(bytes)));
  const extent = onDisk(() => writeFlat(descriptor, stored, reserve), spillFailed);
  return { ...extent, rows: chunk.length };
}

export function readBlock(
  { descriptor }: SpillHandle,
  block: SpillBlock,
  dictionaries: Dictionaries,
  allocator: Allocator,
): Chunk {
  const { length, columns } = onDisk(() => readFlat<Stored>(descriptor, block, allocator), spillFailed);
  const restore = (vector: Stored['columns'][number]): unknown =>
    'dictionary' in vector ? { ...vector, dictionary: dictionaries.get(vector.dictionary as DictionaryId) } : vector;
  return { length, columns: columns.map(restore) as Vector[] };
}
