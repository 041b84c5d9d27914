import { createHash } from 'node:crypto';
import { appendFile } from 'node:fs';
import { promisify } from 'node:util';
import { failedReadFile, taskWriteFailed } from '../errors/conditions/files.ts';
import type { MemoryTable } from '../executor/memory-table.ts';
import type { Work } from '../executor/work.ts';
import { FormatOptions } from '../runtime/format-options.ts';
import type { FileSource } from './file-source.ts';
import { describeFault } from './files/input-file.ts';
import { type ListedFile, Listing } from './files/listing.ts';
import type { PathGuard } from './files/path-guard.ts';
import { Spools, spooledFile } from './files/spool.ts';
import { formatNamed } from './formats.ts';
import { type Interpretation, inspectFiles, type Located } from './inspect.ts';
import type { LocatedSource } from './location.ts';
import { partitionColumnsOf } from './partitions.ts';

/** Each path is a file, a folder or a glob. */
export type ReadRequest = Interpretation & Readonly<{ paths: readonly string[] }>;

/** `name` is what messages call the upload, and may have an extension that tells its format. */
export type UploadRequest = Omit<Interpretation, 'detect'> & Readonly<{ name: string }>;

const REMEMBERED_SOURCES = 64;

/**
 * Inference can read whole files, so its outcome is kept for as long as they stay unchanged. By request, oldest first:
 * a new version of the files replaces the old one, whose spools may be large.
 */
const remembered = new Map<string, Readonly<{ version: string; source: FileSource }>>();
const collected = new FinalizationRegistry<Spools>((spools) => spools.close());

/** Lists the files anew each time, so call it once for each statement. Adds any warnings to the work's. */
export async function openFiles(
  request: ReadRequest,
  guard: PathGuard,
  work: Work,
): Promise<FileSource & LocatedSource> {
  const options = new FormatOptions(request.options ?? {}, request.timeZone);
  const detect = request.format === undefined || (options.flag('detect') ?? request.detect ?? false);
  if (request.format !== undefined) formatNamed(request.format);
  const listing = new Listing(guard, options, detect, work);
  for (const path of request.paths) await listing.add(path);
  for (const { name, format } of listing.managed) {
    const problem = `it is a table of ${format}, whose log is not read, so its files may hold deleted and outdated rows`;
    if (detect) throw failedReadFile(name, problem);
    work.warnings.push({ condition: 'TABLE_LOG_IGNORED', message: `All files of ${name} were read, but ${problem}.` });
  }
  if (listing.skipped.length > 0) {
    const message = `The folder ${listing.skipped[0]} was not read. Set recursiveFileLookup to read nested folders.`;
    work.warnings.push({ condition: 'FILES_SKIPPED', message });
  }

  const absolutePaths = request.paths.map((path) => guard.absolute(path));
  const key = JSON.stringify([request, absolutePaths]);
  const version = createHash('sha256').update(JSON.stringify(listing.files)).digest('base64');
  const known = remembered.get(key);
  const source =
    known?.version === version
      ? known.source
      : await inspectAndKeepSpools({ ...request, detect, absolutePaths }, listing.files, work);
  remembered.delete(key);
  remembered.set(key, { version, source });
  for (const old of remembered.keys()) if (remembered.size > REMEMBERED_SOURCES) remembered.delete(old);
  for (const warning of source.warnings) if (!work.warnings.includes(warning)) work.warnings.push(warning);
  return source;
}

/** The columns that the `key=value` folders under a path stand for. */
export async function partitionColumnsAt(path: string, guard: PathGuard, work: Work): Promise<string[]> {
  const listing = new Listing(guard, new FormatOptions({}), false, work);
  await listing.add(path);
  return partitionColumnsOf(listing.files, false);
}

async function inspectAndKeepSpools(
  request: ReadRequest & Located,
  files: readonly ListedFile[],
  work: Work,
): Promise<FileSource> {
  const spools = new Spools();
  try {
    const source = await inspectFiles(request, request.paths.join(', '), files, spools, work);
    if (!spools.isEmpty) collected.register(source, spools);
    return source;
  } catch (thrown) {
    spools.close();
    throw thrown;
  }
}

/** Reads a file that arrives as a stream into memory. The caller holds the table, and must release it. */
export async function loadUpload(
  body: AsyncIterable<Uint8Array>,
  request: UploadRequest,
  work: Work,
): Promise<MemoryTable> {
  const spools = new Spools();
  try {
    const descriptor = spools.create();
    for await (const bytes of body) {
      work.throwIfCanceled();
      await promisify(appendFile)(descriptor, bytes).catch((thrown) => {
        throw taskWriteFailed('the temporary copy of the upload', describeFault(thrown));
      });
    }
    const files = [{ file: spooledFile(request.name, descriptor), folders: [] }];
    const source = await inspectFiles({ ...request, detect: true }, request.name, files, spools, work);
    for (const warning of source.warnings) work.warnings.push(warning);
    return await source.load(work);
  } finally {
    spools.close();
  }
}
