import { randomUUID } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import {
  allPartitionColumns,
  invalidPartitionColumnType,
  partitionColumnNotFound,
  pathAlreadyExists,
  taskWriteFailed,
  unsupportedTypeForFormat,
} from '../errors/conditions/files.ts';
import { unsupportedFeature } from '../errors/conditions/general.ts';
import { duplicateColumn } from '../errors/conditions/names.ts';
import type { Work } from '../executor/work.ts';
import { FormatOptions, type OptionValues } from '../runtime/format-options.ts';
import type { Region } from '../storage/arena.ts';
import { type Chunk, chunkBytes, sliceChunk } from '../storage/vector.ts';
import { type Field, isNested, typeName } from '../types/data-type.ts';
import { positionFinder } from '../types/field-names.ts';
import { createStaging, pathExists, removeTree, replace, syncFolder } from './files/commit.ts';
import type { PathGuard } from './files/path-guard.ts';
import { commitChange, completeChanges, stagedFiles } from './files/pending.ts';
import type { FileFormat } from './format.ts';
import { formatNamed } from './formats.ts';
import {
  type Division,
  divideTask,
  encodeTask,
  type OutputFile,
  type OutputFormat,
  writeFailure,
} from './write-tasks.ts';

export type SaveMode = 'error' | 'ignore' | 'append' | 'overwrite';

export interface WriteRequest {
  readonly path: string;
  readonly format: string;
  readonly options?: OptionValues;
  readonly mode: SaveMode;
  readonly partitionBy?: readonly string[];
  readonly fields: readonly Field[];
  /** After `fields`, rows have the number of their partition, in order. Each partition is one file, whatever its size. */
  readonly numbered?: boolean;
  readonly timeZone: string;
}

/** The most that one file's rows take in memory. A worker encodes a file in one go. */
const FILE_BYTES = 32 << 20;
const MARKER = '_SUCCESS';

/** Names a write's files as Spark does, and cuts rows into them. */
class FileNamer {
  /** Relative to the table's folder. */
  readonly names: string[] = [];
  private readonly ending: string;
  private readonly maxRows: number;
  private readonly maxBytes: number;

  constructor(format: FileFormat, options: FormatOptions, maxBytes = FILE_BYTES) {
    this.maxBytes = maxBytes;
    this.ending = `${randomUUID()}-c000${format.writer.suffix(options)}`;
    this.maxRows = options.count('maxRecordsPerFile') || Infinity;
  }

  /** Gives at least one file. */
  cut(root: string, folder: string, chunks: readonly Chunk[]): OutputFile[] {
    const groups: Chunk[][] = [[]];
    let [rows, bytes] = [0, 0];
    for (const chunk of chunks) {
      for (let done = 0; done < chunk.length; ) {
        if (rows === this.maxRows || bytes >= this.maxBytes) [groups[groups.length], rows, bytes] = [[], 0, 0];
        const piece = sliceChunk(chunk, done, Math.min(chunk.length, done + this.maxRows - rows));
        groups[groups.length - 1].push(piece);
        // A coded string takes little room until it is written out.
        bytes += Math.max(chunkBytes(piece), 8 * piece.length * piece.columns.length);
        rows += piece.length;
        done += piece.length;
      }
    }
    return groups.map((group) => {
      const name = join(folder, `part-${String(this.names.length).padStart(5, '0')}-${this.ending}`);
      this.names.push(name);
      return { path: join(root, name), chunks: group };
    });
  }
}

/** Writes a folder of `part-*` files. Until all of them are on disk, what was at the path stays as it was. */
export async function writeFiles(
  request: WriteRequest,
  batches: AsyncIterable<readonly Chunk[]>,
  guard: PathGuard,
  work: Work,
): Promise<void> {
  const format = formatNamed(request.format);
  const options = new FormatOptions(request.options ?? {}, request.timeZone);
  const dynamic = options.choice('partitionOverwriteMode', ['static', 'dynamic']) === 'dynamic';
  const division = divide(request, format, options.timeZone);
  const namer = new FileNamer(format, options, request.numbered ? Infinity : FILE_BYTES);
  const target = guard.forWriting(request.path);
  if (!mayWrite(request, target)) return;

  const staging = await createStaging(target).catch((thrown) => Promise.reject(writeFailure(request.path, thrown)));
  try {
    const root = stagedFiles(staging, request.mode === 'append' ? 'append' : 'overwrite');
    const fields = division.stored.map((position) => request.fields[position]);
    const output = { format: format.name, fields, options: options.toValues(), target: request.path };
    await stage(batches, division, output, (folder, chunks) => namer.cut(root, folder, chunks), work);
    await mkdir(root, { recursive: true });
    await writeFile(join(root, MARKER), '');
    const folders = foldersOf(namer.names);
    for (const folder of folders) await syncFolder(join(root, folder));
    await syncFolder(dirname(root));
    await completeChanges(target, guard);

    // No waiting from here until the files are in place, so that what is checked still holds.
    work.throwIfCanceled();
    if (!mayWrite(request, target)) return;
    const keepsOthers = request.mode === 'append' || (dynamic && division.partitioned.length > 0);
    if (keepsOthers && existsSync(target)) commitChange(staging, target, guard);
    else replace(root, target, staging);
    for (const folder of [...folders, '..']) await syncFolder(join(target, folder));
  } catch (thrown) {
    throw writeFailure(request.path, thrown);
  } finally {
    await removeTree(staging);
  }
}

/** Writes Parquet files with fresh names into a folder of the server's own, and gives the names once they are on disk. */
export async function writeTableFiles(
  folder: string,
  fields: readonly Field[],
  chunks: readonly Chunk[],
  work: Work,
): Promise<string[]> {
  const format = formatNamed('parquet');
  checkFields(fields, format);
  const namer = new FileNamer(format, new FormatOptions({}));
  const files = namer.cut(folder, '', chunks);
  try {
    await work.run(
      encodeTask,
      { format: format.name, fields, options: {}, target: "the table's files", files },
      files.length,
    );
    await syncFolder(folder);
    return namer.names;
  } catch (thrown) {
    await Promise.allSettled(files.map(({ path }) => rm(path, { force: true })));
    throw thrown;
  }
}

function mayWrite({ path, mode }: WriteRequest, target: string): boolean {
  if (!pathExists(target)) return true;
  if (mode === 'error') throw pathAlreadyExists(path);
  if (mode === 'append' && !statSync(target).isDirectory())
    throw taskWriteFailed(path, 'rows can be appended only to a folder');
  return mode !== 'ignore';
}

function divide(
  { fields, partitionBy = [], numbered = false }: WriteRequest,
  format: FileFormat,
  timeZone: string,
): Division {
  const names = new Set<string>();
  for (const { name } of fields) if (names.size === names.add(name.toLowerCase()).size) throw duplicateColumn(name);
  const find = positionFinder(fields);
  const partitioned = partitionBy.map((name, level) => {
    const position = find(name);
    if (position < 0) throw partitionColumnNotFound(name);
    if (partitionBy.findIndex((other) => find(other) === position) < level) throw duplicateColumn(name);
    if (isNested(fields[position].type)) throw invalidPartitionColumnType(name, typeName(fields[position].type));
    return position;
  });
  const stored = [...fields.keys()].filter((position) => !partitioned.includes(position));
  if (stored.length === 0) throw allPartitionColumns();
  checkFields(
    stored.map((position) => fields[position]),
    format,
  );
  return { fields, stored, partitioned, numbered, timeZone };
}

function checkFields(fields: readonly Field[], { name, writer }: FileFormat): void {
  if (writer.singleColumn && fields.length > 1)
    throw unsupportedFeature(`Writing ${fields.length} columns as ${name}, which has one,`);
  const refused = fields.find(({ type }) => !writer.holds(type));
  if (refused) throw unsupportedTypeForFormat(name, refused.name, typeName(refused.type));
}

/** Gathers rows until there is a file's worth for each thread, writes them, and goes on. */
async function stage(
  batches: AsyncIterable<readonly Chunk[]>,
  division: Division,
  output: OutputFormat,
  cut: (folder: string, chunks: readonly Chunk[]) => OutputFile[],
  work: Work,
): Promise<void> {
  const threshold = Math.min(2 * work.threads * FILE_BYTES, work.pool.arena.limitBytes / 8);
  const waiting = new Map<string, { folder: string; number: number; chunks: Chunk[] }>();
  /** The memory of what is waiting, with the last partition that has rows in each piece of it. */
  const regions = new Map<Region, number>();
  let [bytes, isEmpty] = [0, true];
  const flush = async (unfinished?: number): Promise<void> => {
    const ready = [...waiting].filter(([, { number }]) => number !== unfinished);
    const files = ready.flatMap(([, { folder, chunks }]) => cut(folder, chunks));
    if (files.length === 0) return;
    await work.run(encodeTask, { ...output, files }, files.length);
    for (const [key] of ready) waiting.delete(key);
    for (const [region, last] of regions) if (last !== unfinished && regions.delete(region)) work.drop(region);
    bytes = 0;
  };
  for await (const batch of batches) {
    const chunks = batch.filter(({ length }) => length > 0);
    if (chunks.length === 0) continue;
    const region = work.newRegion();
    const { morsels } = await work.run(divideTask, { ...division, chunks }, chunks.length, { region });
    for (const { folder, number, chunk } of morsels.flat()) {
      const key = `${number}/${folder}`;
      if (!waiting.get(key)?.chunks.push(chunk)) waiting.set(key, { folder, number, chunks: [chunk] });
      regions.set(region, number);
      bytes += chunkBytes(chunk);
    }
    isEmpty = false;
    if (bytes >= threshold) await flush(division.numbered ? regions.get(region) : undefined);
  }
  // Even an empty result gets a file, which keeps its columns.
  if (isEmpty && division.partitioned.length === 0) waiting.set('', { folder: '', number: 0, chunks: [] });
  await flush();
}

/** Every folder on the way to the files, and `.`. */
function foldersOf(names: readonly string[]): Set<string> {
  const folders = new Set(['.']);
  for (const name of names)
    for (let folder = dirname(name); !folders.has(folder); folder = dirname(folder)) folders.add(folder);
  return folders;
}
