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
} from '../../errors/conditions/files.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { Work } from '../../executor/work.ts';
import type { SaveMode } from '../../plan/unresolved/statement.ts';
import { FormatOptions, type OptionValues } from '../../runtime/format-options.ts';
import type { Chunk } from '../../storage/vector.ts';
import { type Field, isNested, typeName } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { positionFinder, rejectDuplicates } from '../../types/field-names.ts';
import { createStaging, pathExists, removeTree, replace, syncFolder } from '../files/commit.ts';
import { fileFilter } from '../files/listing.ts';
import type { PathGuard } from '../files/path-guard.ts';
import { commitChange, completeChanges, stagedFiles } from '../files/pending.ts';
import type { FileFormat } from '../format.ts';
import { formatNamed } from '../formats.ts';
import { FILE_BYTES, FileNamer, sampleNames } from './file-namer.ts';
import { namedPartitionFolder } from './named-partition.ts';
import { stage } from './stage.ts';
import { type Division, encodeTask, writeFailure } from './tasks.ts';

export interface WriteRequest {
  readonly path: string;
  readonly format: string;
  readonly options?: OptionValues;
  readonly mode: SaveMode;
  readonly partitionBy?: readonly string[];
  /** Values of the first partition columns. An overwrite replaces their folder, even with no rows, and no other. */
  readonly partition?: readonly Datum[];
  readonly fields: readonly Field[];
  /** After `fields`, rows have the number of their partition, in order. Each partition is one file, whatever its size. */
  readonly numbered?: boolean;
  readonly timeZone: string;
}

const MARKER = '_SUCCESS';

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
  const division = divisionOf(request, format, options.timeZone);
  const namer = new FileNamer(format, options, request.numbered ? Infinity : FILE_BYTES);
  const target = guard.forWriting(request.path);
  if (!mayWrite(request, target)) return;
  const named = request.partition && (await namedPartitionFolder(request.partition, division, target, guard));

  const staging = await createStaging(target).catch((thrown) => Promise.reject(writeFailure(request.path, thrown)));
  try {
    const root = stagedFiles(staging, request.mode === 'append' ? 'append' : 'overwrite');
    const fields = division.stored.map((position) => request.fields[position]);
    const output = { format: format.name, fields, options: options.toValues(), target: request.path };
    await stage(batches, division, output, (folder, chunks) => namer.cut(root, folder, chunks), work);
    // A staged folder that holds a file replaces its namesake as a whole.
    const markers = named ? [MARKER, join(named, MARKER)] : [MARKER];
    await mkdir(join(root, named ?? ''), { recursive: true });
    for (const marker of markers) await writeFile(join(root, marker), '');
    const folders = foldersOf([...namer.names, ...markers]);
    for (const folder of folders) await syncFolder(join(root, folder));
    await syncFolder(dirname(root));
    await completeChanges(target, guard);

    // No waiting from here until the files are in place, so that what is checked still holds.
    work.throwIfCanceled();
    if (!mayWrite(request, target)) return;
    const keepsOthers = request.mode === 'append' || named || (dynamic && division.partitioned.length > 0);
    if (keepsOthers && existsSync(target)) commitChange(staging, target, guard);
    else replace(root, target, staging);
    for (const folder of [...folders, '..']) await syncFolder(join(target, folder));
  } catch (thrown) {
    throw writeFailure(request.path, thrown);
  } finally {
    await removeTree(staging);
  }
}

/** Refuses a write to a table whose own options would hide the new files from it. */
export function requireReadBack({ path, format, options: given = {}, timeZone }: WriteRequest): void {
  const options = new FormatOptions(given, timeZone);
  const accepts = fileFilter(options);
  const names = sampleNames(formatNamed(format), options);
  if (names.every((name) => accepts(name, { mtimeMs: Date.now() }))) return;
  throw taskWriteFailed(
    path,
    `the table's pathGlobFilter, modifiedAfter or modifiedBefore would leave out new files, named like ${names[0]}`,
  );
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

function divisionOf(
  { fields, partitionBy = [], numbered = false }: WriteRequest,
  format: FileFormat,
  timeZone: string,
): Division {
  rejectDuplicates(fields.map(({ name }) => name));
  rejectDuplicates(partitionBy);
  const find = positionFinder(fields);
  const partitioned = partitionBy.map((name) => {
    const position = find(name);
    if (position < 0) throw partitionColumnNotFound(name);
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

/** Every folder on the way to the files, and `.`. */
function foldersOf(names: readonly string[]): Set<string> {
  const folders = new Set(['.']);
  for (const name of names)
    for (let folder = dirname(name); !folders.has(folder); folder = dirname(folder)) folders.add(folder);
  return folders;
}
