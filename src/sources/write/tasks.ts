// The workers' side of a write: sorting rows into partition folders, and encoding files.

import { closeSync, fsyncSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { taskWriteFailed } from '../../errors/conditions/files.ts';
import { SqlError } from '../../errors/sql-error.ts';
import { defineTask } from '../../executor/pool/task.ts';
import { FormatOptions, type OptionValues } from '../../runtime/format-options.ts';
import { castPrinter } from '../../runtime/text/datum-text.ts';
import type { Allocator } from '../../storage/allocator.ts';
import { datumReader } from '../../storage/readers.ts';
import { type Chunk, selectColumns, sliceChunk } from '../../storage/vector.ts';
import { type Field, INT } from '../../types/data-type.ts';
import { rowRange, takeRows } from '../columnar/take.ts';
import { describeFault } from '../files/input-file.ts';
import { formatNamed } from '../formats.ts';
import { partitionFolder } from '../partitions.ts';

/** `stored` and `partitioned` are positions in `fields`. For `numbered`, see `WriteRequest`. */
export type Division = Readonly<{
  fields: readonly Field[];
  stored: readonly number[];
  partitioned: readonly number[];
  numbered: boolean;
  timeZone: string;
}>;

export type FolderRows = Readonly<{ folder: string; number: number; chunk: Chunk }>;

/** Copies each chunk's rows out by folder, so that they outlive the batch that they came in. */
export const divideTask = defineTask<Division & { chunks: readonly Chunk[] }, FolderRows[]>(
  import.meta.url,
  'divide',
  (division, { allocator }) => ({
    run(index) {
      const whole = division.chunks[index];
      const runs = division.numbered ? byNumber(whole) : [{ number: 0, chunk: whole }];
      return runs.flatMap(({ number, chunk }) =>
        byFolder(chunk, division, allocator).map((rows) => ({ ...rows, number })),
      );
    },
  }),
);

function byNumber(chunk: Chunk): Omit<FolderRows, 'folder'>[] {
  const read = datumReader(chunk.columns[chunk.columns.length - 1], INT);
  const runs: Omit<FolderRows, 'folder'>[] = [];
  for (let start = 0, end = 1; end <= chunk.length; end++) {
    if (end < chunk.length && read(end) === read(start)) continue;
    runs.push({ number: read(start) as number, chunk: sliceChunk(chunk, start, end) });
    start = end;
  }
  return runs;
}

function byFolder(
  chunk: Chunk,
  { fields, stored, partitioned, timeZone }: Division,
  allocator: Allocator,
): Omit<FolderRows, 'number'>[] {
  const data = selectColumns(chunk, stored);
  if (partitioned.length === 0) return [{ folder: '', chunk: takeRows(data, rowRange(0, chunk.length), allocator) }];
  const namers = partitioned.map((position) => folderNamer(chunk, position, fields[position], timeZone));
  const rowsByFolder = new Map<string, number[]>();
  for (let row = 0; row < chunk.length; row++) {
    const folder = namers.map((name) => name(row)).join('/');
    if (!rowsByFolder.get(folder)?.push(row)) rowsByFolder.set(folder, [row]);
  }
  const sorted = takeRows(data, Int32Array.from([...rowsByFolder.values()].flat()), allocator);
  let end = 0;
  return [...rowsByFolder].map(([folder, { length }]) => {
    end += length;
    return { folder, chunk: sliceChunk(sorted, end - length, end) };
  });
}

function folderNamer(chunk: Chunk, position: number, { name, type }: Field, timeZone: string): (row: number) => string {
  const [read, print] = [datumReader(chunk.columns[position], type), castPrinter(type, { ansi: true, timeZone })];
  const folders = new Map<unknown, string>();
  return (row) => {
    const datum = read(row);
    const folder = folders.get(datum) ?? partitionFolder(name, datum === null ? null : print(datum));
    folders.set(datum, folder);
    return folder;
  };
}

export type OutputFile = Readonly<{ path: string; chunks: readonly Chunk[] }>;

/** `target` is what messages call the destination. */
export type OutputFormat = Readonly<{
  format: string;
  fields: readonly Field[];
  options: OptionValues;
  target: string;
}>;

/** Each file is on disk when its morsel ends. */
export const encodeTask = defineTask<OutputFormat & { files: readonly OutputFile[] }, undefined>(
  import.meta.url,
  'encode',
  async ({ format, fields, options, target, files }, context) => {
    const encode = await formatNamed(format).writer.open(fields, new FormatOptions(options), context);
    return {
      run(index) {
        const { path, chunks } = files[index];
        const fail = (thrown: unknown): never => {
          throw writeFailure(target, thrown);
        };
        try {
          const pieces = encode(chunks);
          if (!(pieces instanceof Promise)) return save(path, pieces);
          return pieces
            .then((ready) => (context.aborted ? undefined : context.resume(() => save(path, ready))))
            .catch(fail);
        } catch (thrown) {
          return fail(thrown);
        }
      },
    };
  },
);

function save(path: string, pieces: Iterable<Uint8Array>): undefined {
  mkdirSync(dirname(path), { recursive: true });
  const descriptor = openSync(path, 'w');
  try {
    for (const bytes of pieces) writeFileSync(descriptor, bytes);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function writeFailure(target: string, thrown: unknown): SqlError {
  return thrown instanceof SqlError ? thrown : taskWriteFailed(target, describeFault(thrown));
}
