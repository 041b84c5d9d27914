// Folders named `column=value`, as Hive and Spark lay a table out.
import { isUtf8 } from 'node:buffer';
import { conflictingPartitionColumns, invalidPartitionValue } from '../errors/conditions/files.ts';
import {
  ANYTHING,
  digitsIn,
  IS_BOOLEAN,
  IS_DOUBLE,
  IS_NUMBER,
  sparkClassifier,
  typeOfCandidates,
} from '../runtime/csv/candidates.ts';
import { fieldParser } from '../runtime/csv/field-parser.ts';
import { FormatOptions } from '../runtime/format-options.ts';
import { type DataType, type Field, field, typeName } from '../types/data-type.ts';
import type { Datum } from '../types/datum.ts';
import type { ListedFile } from './files/listing.ts';

const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';

/** `values` has a row for each file. Files of one folder share theirs. */
export type Partitioning = Readonly<{ fields: readonly Field[]; values: readonly (readonly Datum[])[] }>;

export function partitionFolder(column: string, value: string | null): string {
  // A name that starts with a dot would hide the folder from readers.
  return `${escapeName(column).replace(/^\./, '%2E')}=${value ? escapeName(value) : NULL_FOLDER}`;
}

function escapeName(text: string): string {
  return text.replace(
    /[^ -~\u0080-\uffff]|["#%'*/:=?\\{[\]^]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

/** Spark takes each escape for one character. pyarrow and DuckDB escape the bytes of UTF-8, which detection reads. */
function unescapeName(text: string, detect: boolean): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    const bytes = Buffer.from(escapes.replaceAll('%', ''), 'hex');
    return bytes.toString(detect && isUtf8(bytes) ? 'utf8' : 'latin1');
  });
}

function nameOf(folder: string, detect: boolean): string {
  return unescapeName(folder.slice(0, folder.indexOf('=')), detect);
}

function textOf(folder: string, detect: boolean): string | null {
  const text = folder.slice(folder.indexOf('=') + 1);
  return text === NULL_FOLDER || text === '' ? null : unescapeName(text, detect);
}

/** Undefined unless the folder names a value of this column. */
export function valueOfFolder(folder: string, { name, type }: Field, timeZone: string): Datum | undefined {
  if (!folder.includes('=') || nameOf(folder, false).toLowerCase() !== name.toLowerCase()) return undefined;
  const text = textOf(folder, false);
  return text === null ? null : fieldParser(type, new FormatOptions({}, timeZone))(text);
}

/** Fails unless all the files lie under the same ones. */
export function partitionColumnsOf(files: readonly ListedFile[], detect: boolean): string[] {
  const namesOf = ({ folders }: ListedFile): string[] => folders.map((folder) => nameOf(folder, detect));
  const names = files.length > 0 ? namesOf(files[0]) : [];
  const layout = names.join('/').toLowerCase();
  const odd = files.find((listed) => namesOf(listed).join('/').toLowerCase() !== layout);
  if (odd) throw conflictingPartitionColumns(files[0].file.name, odd.file.name);
  return names;
}

export function discoverPartitions(
  files: readonly ListedFile[],
  schema: readonly Field[] | undefined,
  detect: boolean,
  timeZone: string,
): Partitioning {
  const options = new FormatOptions({}, timeZone);
  const distinct = new Map(
    files.map(({ folders }) => [folders.join('/'), folders.map((folder) => textOf(folder, detect))]),
  );
  const fields = partitionColumnsOf(files, detect).map((name, level) => {
    const declared = schema?.find((member) => member.name.toLowerCase() === name.toLowerCase());
    const values = [...distinct.values()].map((texts) => texts[level]);
    return declared ?? field(name, inferType(values, detect, options));
  });
  const parsers = fields.map(({ name, type }) => {
    const parse = fieldParser(type, options);
    return (text: string | null): Datum => {
      const datum = text === null ? null : parse(text);
      if (datum === undefined) throw invalidPartitionValue(name, text ?? '', typeName(type));
      return datum;
    };
  });
  const rows = new Map([...distinct].map(([key, texts]) => [key, texts.map((text, level) => parsers[level](text))]));
  return { fields, values: files.map(({ folders }) => rows.get(folders.join('/')) ?? []) };
}

/** Spark makes a number of `007`; the reader that works things out keeps it as a code. */
function inferType(texts: readonly (string | null)[], keepCodes: boolean, options: FormatOptions): DataType {
  const classify = sparkClassifier(options);
  let [candidates, digits] = [ANYTHING & ~IS_BOOLEAN, 0];
  for (const text of texts) {
    if (text === null) continue;
    const found = classify(text);
    const isDatetime = /^\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d(\.\d+)?)?$/.test(text);
    const isCode = keepCodes && found & IS_DOUBLE && /^0\d|[df]$/i.test(text);
    candidates &= isCode ? 0 : isDatetime ? found : found & IS_NUMBER;
    digits = Math.max(digits, digitsIn(text));
  }
  return typeOfCandidates(candidates, digits);
}
