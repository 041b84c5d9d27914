// How a worker and a function's process talk. A message lies in a temporary file that both have open, since that takes
// one copy each way and no chunking; only its size, as a double, goes down the pipe.
import { readSync, writevSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import type { ErrorReport } from '../errors/sql-error.ts';
import type { Script } from '../plan/expr.ts';
import { type Allocator, type ArrayType, NUMBER_ARRAYS, type TypedArray } from '../storage/allocator.ts';
import type { Chunk, Vector } from '../storage/vector.ts';
import type { DataType } from '../types/data-type.ts';

export type Request = Readonly<{ script: Script; argumentTypes: readonly DataType[]; returns: DataType; args: Chunk }>;
export type Reply = Readonly<{ results?: Vector; error?: ErrorReport; residentBytes: number }>;

/** The file's descriptor in the function's process. */
export const EXCHANGE_DESCRIPTOR = 3;

const ARRAYS = { ...NUMBER_ARRAYS, BigInt64Array };
const WORD = 8;

/** Stands for a typed array in a message's outline. */
type ArrayPlace = Readonly<{ arrayType: keyof typeof ARRAYS; offset: number; length: number }>;

/** Writes plain data: its typed arrays as they are, then its outline, then the outline's size. Returns the whole size. */
export function writeMessage(descriptor: number, message: Request | Reply): number {
  const parts: Uint8Array[] = [];
  let size = 0;
  const append = ({ buffer, byteOffset, byteLength }: ArrayBufferView): void => {
    parts.push(new Uint8Array(buffer, byteOffset, byteLength), new Uint8Array(-byteLength & (WORD - 1)));
    size += Math.ceil(byteLength / WORD) * WORD;
  };
  const outline = serialize(
    mapObjects(message, (value): ArrayPlace | undefined => {
      if (!ArrayBuffer.isView(value)) return undefined;
      const { [Symbol.toStringTag]: arrayType, length } = value as Int32Array;
      const offset = size;
      append(value);
      return { arrayType, offset, length };
    }),
  );
  append(outline);
  append(Float64Array.of(outline.length));
  if (writevSync(descriptor, parts, 0) < size) throw new Error('the temporary folder is full');
  return size;
}

/** The message's arrays are views of one array from the allocator. */
export function readMessage<Message extends Request | Reply>(
  descriptor: number,
  size: number,
  allocator: Allocator,
): Message {
  const words = allocator.allocate(Float64Array, size / WORD);
  const { buffer, byteOffset } = words;
  readSync(descriptor, words, 0, size, 0);
  const outlineSize = words[words.length - 1];
  const outlineStart = byteOffset + size - WORD - Math.ceil(outlineSize / WORD) * WORD;
  return mapObjects(deserialize(new Uint8Array(buffer, outlineStart, outlineSize).slice()), (value) => {
    if (!('arrayType' in value)) return undefined;
    const { arrayType, offset, length } = value as ArrayPlace;
    return new (ARRAYS[arrayType] as ArrayType<TypedArray>)(buffer, byteOffset + offset, length);
  }) as Message;
}

/** A deep copy, with what `replace` gives in the place of each object that it knows. */
function mapObjects(value: unknown, replace: (value: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => mapObjects(item, replace));
  const replacement = replace(value);
  if (replacement) return replacement;
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = mapObjects(copy[key], replace);
  return copy;
}
