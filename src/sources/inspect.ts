import { pathToFileURL } from 'node:url';
import { unableToInferSchema } from '../errors/conditions/files.ts';
import type { Warning, Work } from '../executor/work.ts';
import { FormatOptions, type OptionValues } from '../runtime/format-options.ts';
import { type Field, field, STRING } from '../types/data-type.ts';
import { withNullableParts } from '../types/nullable.ts';
import { FileSource } from './file-source.ts';
import type { InputFile } from './files/input-file.ts';
import type { ListedFile } from './files/listing.ts';
import type { Spools } from './files/spool.ts';
import type { FileFormat } from './format.ts';
import { detectFormat, formatNamed, formatOfExtension } from './formats.ts';
import { sparkReadOf } from './location.ts';
import { discoverPartitions } from './partitions.ts';

export interface Interpretation {
  readonly format?: string;
  readonly options?: OptionValues;
  readonly schema?: readonly Field[];
  /** Work out whatever the options leave open, instead of taking Spark's defaults. Implied if `format` is not given. */
  readonly detect?: boolean;
  readonly timeZone: string;
}

/** An upload has no paths. */
export type Located = Readonly<{ absolutePaths?: readonly string[] }>;

/** Works out the table that listed files make. `name` is what messages call them together. */
export async function inspectFiles(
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
  const fileUrls = files.map(urlOf);
  const constants = fileUrls.map((url, origin) => [...partitioning.values[origin], url]);
  const partitioned = parts.map((part) => ({
    ...part,
    facts: part.facts && visible.map((position) => part.facts?.[position]),
    partition: constants[part.origin],
  }));
  const schema = [...visible.map((position) => fields[position]), ...partitioning.fields];
  const found = { format: format.name, options: plan.options, schema, files };
  const sparkRead = sparkReadOf(found, request.absolutePaths, detect, partitioning.fields.length > 0);
  return Object.assign(new FileSource(plan, partitioned, warnings), { sparkRead, fileUrls });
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
