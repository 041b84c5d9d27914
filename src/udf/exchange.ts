// How a worker and a function's process talk. A message lies in a temporary file that both have open, since that takes
// one copy each way and no chunking; only its size, as a double, goes down the pipe.
import type { ErrorReport } from '../errors/sql-error.ts';
import type { Script } from '../plan/expr.ts';
import type { Allocator } from '../storage/allocator.ts';
import { readFlat, writeFlat } from '../storage/flat-data.ts';
import type { Chunk, Vector } from '../storage/vector.ts';
import type { DataType } from '../types/data-type.ts';

export type Request = Readonly<{ script: Script; argumentTypes: readonly DataType[]; returns: DataType; args: Chunk }>;
export type Reply = Readonly<{ results?: Vector; error?: ErrorReport; residentBytes: number }>;

/** The file's descriptor in the function's process. */
export const EXCHANGE_DESCRIPTOR = 3;

/** Returns the message's size. */
export function writeMessage(descriptor: number, message: Request | Reply): number {
  return writeFlat(descriptor, message, () => 0).bytes;
}

export function readMessage<Message extends Request | Reply>(
  descriptor: number,
  bytes: number,
  allocator: Allocator,
): Message {
  return readFlat(descriptor, { offset: 0, bytes }, allocator);
}
