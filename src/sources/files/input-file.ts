import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { failedReadFile } from '../../errors/conditions/files.ts';
import { SqlError } from '../../errors/sql-error.ts';

/** One version of a file, as plain data that a worker can open. */
export interface InputFile {
  /** What messages call it. */
  readonly name: string;
  /** A real path, or the descriptor of a spool. */
  readonly location: string | number;
  readonly size: number;
  readonly modified: number;
}

/** Fills `target` from `position`, as far as the file goes, and returns how many bytes that was. */
export function readInto(file: InputFile, position: number, target: Uint8Array): number {
  const { location } = file;
  if (typeof location === 'number') return readFully(location, position, target);
  const descriptor = reading(file, () => openSync(location, constants.O_RDONLY | constants.O_NOFOLLOW));
  try {
    const { size, mtimeMs } = fstatSync(descriptor);
    if (size !== file.size || mtimeMs !== file.modified)
      throw failedReadFile(file.name, 'it changed while it was in use');
    return readFully(descriptor, position, target);
  } finally {
    closeSync(descriptor);
  }
}

function readFully(descriptor: number, position: number, target: Uint8Array): number {
  let filled = 0;
  while (filled < target.length) {
    const count = readSync(descriptor, target, filled, Math.min(target.length - filled, 2 ** 30), position + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

export function readBytes(file: InputFile, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, file.size - position)));
  return bytes.subarray(0, readInto(file, position, bytes));
}

const BLOCK_BYTES = 1 << 20;

export function* readBlocks(file: InputFile, start = 0, end = file.size): Generator<Buffer> {
  for (let at = start; at < end; at += BLOCK_BYTES) yield readBytes(file, at, Math.min(BLOCK_BYTES, end - at));
}

/** The line that holds a byte, from 1. Lines are counted only when a message needs one. */
export function lineAt(file: InputFile, offset: number): number {
  const breaks = readBytes(file, 0, BLOCK_BYTES).includes(0x0a) ? 0x0a : 0x0d;
  let line = 1;
  for (const block of readBlocks(file, 0, offset)) {
    for (let at = block.indexOf(breaks); at >= 0; at = block.indexOf(breaks, at + 1)) line++;
  }
  return line;
}

const SYSTEM_FAULTS = new Map([
  ['ENOENT', 'it no longer exists'],
  ['EACCES', 'the server has no permission'],
  ['ENOSPC', 'the disk is full'],
  ['EMFILE', 'the server has too many files open'],
  ['ENOTDIR', 'a part of the path is a file, not a folder'],
  ['ENAMETOOLONG', 'a name is too long'],
]);

export function describeFault(thrown: unknown): string {
  if (!(thrown instanceof Error)) return String(thrown);
  return SYSTEM_FAULTS.get((thrown as NodeJS.ErrnoException).code ?? '') ?? thrown.message.replace(/\.$/, '');
}

/** What a decoder or the system throws on a damaged or missing file is the file's fault, not a bug. */
export function readFailure(file: Pick<InputFile, 'name'>, thrown: unknown): SqlError {
  return thrown instanceof SqlError ? thrown : failedReadFile(file.name, describeFault(thrown));
}

export function reading<Result>(file: Pick<InputFile, 'name'>, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    throw readFailure(file, thrown);
  }
}
