import { randomUUID } from 'node:crypto';
import { closeSync, openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { spillFailed } from '../errors/conditions/execution.ts';
import { SqlError } from '../errors/sql-error.ts';
import type { Allocator } from './allocator.ts';
import { type Extent, readFlat, writeFlat } from './flat-data.ts';
import type { Chunk, StringDictionary, Vector } from './vector.ts';

/** An open file that any thread can append to. `end` is one shared cell. */
export type SpillHandle = Readonly<{ descriptor: number; end: BigInt64Array }>;

/** Where one chunk lies in a spill file. */
export type SpillBlock = Extent & Readonly<{ rows: number }>;

/** Dictionaries stay in memory, and blocks name them by id. */
export type Dictionaries = Map<number, StringDictionary>;

type Stored = Readonly<{ length: number; columns: readonly (Vector | { dictionary: number })[] }>;

/** A temporary file. It loses its name at once, so the system takes it back even if the process is killed. */
export class SpillFile {
  readonly handle: SpillHandle;

  constructor() {
    const path = join(tmpdir(), `firesteel-spill-${randomUUID()}`);
    const descriptor = onDisk(() => openSync(path, 'wx+', 0o600));
    unlinkSync(path);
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
  const extent = onDisk(() => writeFlat(descriptor, stored, (bytes) => Number(Atomics.add(end, 0, BigInt(bytes)))));
  return { ...extent, rows: chunk.length };
}

export function readBlock(
  { descriptor }: SpillHandle,
  block: SpillBlock,
  dictionaries: Dictionaries,
  allocator: Allocator,
): Chunk {
  const { length, columns } = onDisk(() => readFlat<Stored>(descriptor, block, allocator));
  const restore = (vector: Stored['columns'][number]): unknown =>
    'dictionary' in vector ? { ...vector, dictionary: dictionaries.get(vector.dictionary as number) } : vector;
  return { length, columns: columns.map(restore) as Vector[] };
}

function onDisk<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof SqlError) throw thrown;
    const { code, message } = thrown as NodeJS.ErrnoException;
    throw spillFailed(code ?? message);
  }
}
