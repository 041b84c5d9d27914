// How a worker and a function's process talk. A message lies in a temporary file that both have open, since that takes
// one copy each way and no chunking; only its size, as a double, goes down the pipe.
import type { ErrorReport } from '../errors/sql-error.ts';
import type { Script } from '../plan/expr.ts';
import type { Allocator } from '../storage/allocator.ts';
import { readFlat, writeFlat } from '../storage/flat-data.ts';
import type { Chunk, Vector } from '../storage/vector.ts';
import type { DataType } from '../types/data-type.ts';

/** The script's source, which may hold large values, is empty if the process has run it in this statement. */
export type Request = Readonly<{ script: Script; argumentTypes: readonly DataType[]; returns: DataType; args: Chunk }>;
export type Reply = Readonly<{ results?: Vector; error?: ErrorReport; residentBytes: number }>;

/** The file's descriptor in the function's process. */
export const EXCHANGE_DESCRIPTOR = 3;

/** Returns the message's size. */
export function writeRequest(descriptor: number, { script, argumentTypes, returns, args }: Request): number {
  return writeFlat(descriptor, { chunk: args, note: { script, argumentTypes, returns } }, () => 0).bytes;
}

export function readRequest(descriptor: number, bytes: number, allocator: Allocator): Request {
  const { chunk, note } = readFlat<Omit<Request, 'args'>>(descriptor, { offset: 0, bytes }, allocator);
  return { args: chunk, ...note };
}

/** Returns the message's size. */
export function writeReply(descriptor: number, { results, error, residentBytes }: Reply): number {
  const chunk = { length: results?.length ?? 0, columns: results ? [results] : [] };
  return writeFlat(descriptor, { chunk, note: { error, residentBytes } }, () => 0).bytes;
}

export function readReply(descriptor: number, bytes: number, allocator: Allocator): Reply {
  const { chunk, note } = readFlat<Omit<Reply, 'results'>>(descriptor, { offset: 0, bytes }, allocator);
  return { results: chunk.columns[0], ...note };
}
