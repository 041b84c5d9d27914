import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { spillFailed } from '../errors/conditions/execution.ts';
import type { Chunk, StringDictionary, Vector } from './vector.ts';

/** An open file that any thread can append to. `end` is one shared cell. */
export type SpillHandle = Readonly<{ descriptor: number; end: BigInt64Array }>;

/** Where one chunk lies in a spill file. */
export type SpillBlock = Readonly<{ offset: number; bytes: number; rows: number }>;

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
  const bytes = serialize({ length: chunk.length, columns } satisfies Stored);
  const offset = Number(Atomics.add(end, 0, BigInt(bytes.length)));
  for (let at = 0; at < bytes.length; ) {
    at += onDisk(() => writeSync(descriptor, bytes, at, bytes.length - at, offset + at));
  }
  return { offset, bytes: bytes.length, rows: chunk.length };
}

export function readBlock({ descriptor }: SpillHandle, block: SpillBlock, dictionaries: Dictionaries): Chunk {
  const bytes = Buffer.allocUnsafeSlow(block.bytes);
  if (onDisk(() => readSync(descriptor, bytes, 0, block.bytes, block.offset)) < block.bytes) {
    throw spillFailed('the file was cut short');
  }
  const { length, columns } = deserialize(bytes) as Stored;
  const restore = (vector: Stored['columns'][number]): unknown =>
    'dictionary' in vector ? { ...vector, dictionary: dictionaries.get(vector.dictionary as number) } : vector;
  return { length, columns: columns.map(restore) as Vector[] };
}

function onDisk<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    throw spillFailed((thrown as NodeJS.ErrnoException).code ?? String(thrown));
  }
}
