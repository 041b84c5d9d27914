import { createHash } from 'node:crypto';
import { appendFile } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { taskWriteFailed, unableToInferSchema } from '../errors/conditions/files.ts';
import type { MemoryTable } from '../executor/memory-table.ts';
import type { Warning, Work } from '../executor/work.ts';
import { FormatOptions, type OptionValues } from '../runtime/format-options.ts';
import { type Field, field, STRING } from '../types/data-type.ts';
import { withNullableParts } from '../types/nullable.ts';
import { FileSource } from './file-source.ts';
import { describeFault, type InputFile } from './files/input-file.ts';
import { type ListedFile, Listing } from './files/listing.ts';
import type { PathGuard } from './files/path-guard.ts';
import { Spools, spooledFile } from './files/spool.ts';
import type { FileFormat } from './format.ts';
import { detectFormat, formatNamed, formatOfExtension } from './formats.ts';
import { type LocatedSource, sparkReadOf } from './location.ts';
import { discoverPartitions, partitionColumnsOf } from './partitions.ts';

interface Interpretation {
  readonly format?: string;
  readonly options?: OptionValues;
  readonly schema?: readonly Field[];
  /** Work out whatever the options leave open, instead of taking Spark's defaults. Implied if `format` is not given. */
  readonly detect?: boolean;
  readonly timeZone: string;
}

/** Each path is a file, a folder or a glob. */
export type ReadRequest = Interpretation & Readonly<{ paths: readonly string[] }>;

/** `name` is what messages call the upload, and may have an extension that tells its format. */
export type UploadRequest = Omit<Interpretation, 'detect'> & Readonly<{ name: string }>;

/** An upload has no paths. */
type Located = Readonly<{ absolutePaths?: readonly string[] }>;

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
    const source = await inspect(request, request.paths.join(', '), files, spools, work);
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
    const source = await inspect({ ...request, detect: true }, request.name, files, spools, work);
    for (const warning of source.warnings) work.warnings.push(warning);
    return await source.load(work);
  } finally {
    spools.close();
  }
}

async function inspect(
  request: Interpretation & Located,
  name: string,
  all: readonly ListedFile[],
  spools: Spools,
  work: Work,
): Promise<FileSource> {
  const warnings: Warning[] = [];
  const warn = (condition: string, message: string): void => void warnings.push({ condition, message });
  const detect = request.detect ?? false;
  const options = new FormatOptions(request.options ?? {}, request.timeZone);
  const mode = options.mode() ?? (detect ? undefined : 'permissive');

  const filled = all.filter(({ file }) => file.size > 0);
  if (filled.length === 0 && !(request.schema && request.format) && request.format?.toLowerCase() !== 'text') {
    throw unableToInferSchema(name, all.length === 0 ? 'it holds no data files' : 'it is empty');
  }
  const { format, listed } =
    request.format === undefined ? chooseFormat(filled, warn) : { format: formatNamed(request.format), listed: filled };

  const declared = request.schema?.map((member) => ({
    ...member,
    type: withNullableParts(member.type),
    nullable: true,
  }));
  const partitioning = discoverPartitions(listed, declared, detect, options.timeZone);
  const partitionNames = new Set(partitioning.fields.map((member) => member.name.toLowerCase()));
  const isStored = (member: Field): boolean => !partitionNames.has(member.name.toLowerCase());
  const files = listed.map(({ file }) => file);
  const { fields, settings, parts } = await format.inspect({
    files,
    options,
    schema: declared?.filter(isStored),
    detect,
    mode,
    work,
    spools,
    warn,
  });
  if (fields.length === 0 && !declared) throw unableToInferSchema(name, 'it holds no columns');

  // A folder's value stands in for a stored column of the same name, as in Spark.
  const visible = [...fields.keys()].filter((position) => isStored(fields[position]));
  const plan = {
    format: format.name,
    settings,
    options: options.toValues(),
    mode,
    fields,
    visible,
    partitionFields: [...partitioning.fields, field('file', STRING, false)],
  };
  const constants = files.map((file, origin) => [...partitioning.values[origin], urlOf(file)]);
  const partitioned = parts.map((part) => ({
    ...part,
    facts: part.facts && visible.map((position) => part.facts?.[position]),
    partition: constants[part.origin],
  }));
  const schema = [...visible.map((position) => fields[position]), ...partitioning.fields];
  const found = { format: format.name, options: plan.options, schema, files };
  const sparkRead = sparkReadOf(found, request.absolutePaths, detect, partitioning.fields.length > 0);
  return Object.assign(new FileSource(plan, partitioned, warnings), { sparkRead });
}

/** As Spark's `input_file_name` gives it. An upload has none. */
function urlOf({ location }: InputFile): string {
  return typeof location === 'string' ? pathToFileURL(location).href : '';
}

/** The format of most files. Files whose names say otherwise, such as a README, are left out with a warning. */
function chooseFormat(
  files: readonly ListedFile[],
  warn: (condition: string, message: string) => void,
): { format: FileFormat; listed: readonly ListedFile[] } {
  const named = files.map(({ file }) => formatOfExtension(file.name));
  const counts = [...new Set(named)].map((format) => ({
    format,
    count: named.filter((other) => other === format).length,
  }));
  const [{ format: commonest }] = counts.sort((a, b) => Number(!a.format) - Number(!b.format) || b.count - a.count);
  const listed = files.filter((_, i) => named[i] === commonest);
  const format = detectFormat(listed[0].file);
  const other = files.find((_, i) => named[i] !== commonest);
  if (other) {
    const count = files.length - listed.length;
    warn(
      'FILES_SKIPPED',
      `Files not named as ${format.name} were left out: ${count}, starting with ${other.file.name}.`,
    );
  }
  return { format, listed };
}
