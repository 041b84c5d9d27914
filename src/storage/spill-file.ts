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

const NO_ENTRIES = { size: 0, offsets: new Int32Array(1), bytes: new Uint8Array(0), ascii: true };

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
    return { ...vector, dictionary: { id: vector.dictionary.id, ...NO_ENTRIES } };
  });
  const stored = { chunk: { length: chunk.length, columns }, note: null };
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
  const { length, columns } = onDisk(() => readFlat(descriptor, block, allocator), spillFailed).chunk;
  const restore = (vector: Vector): Vector =>
    vector.encoding === 'dictionary'
      ? { ...vector, dictionary: dictionaries.get(vector.dictionary.id) as StringDictionary }
      : vector;
  return { length, columns: columns.map(restore) };
}
