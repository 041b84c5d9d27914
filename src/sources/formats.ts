import { constants, gunzipSync } from 'node:zlib';
import { dataSourceNotFound, failedReadFile } from '../errors/conditions/files.ts';
import { arrow } from './arrow/format.ts';
import { csv } from './csv/format.ts';
import { type InputFile, readBytes, reading } from './files/input-file.ts';
import type { FileFormat } from './format.ts';
import { json } from './json/format.ts';
import { parquet } from './parquet/format.ts';
import { isGzip } from './text/decode.ts';
import { text } from './text/format.ts';

const FORMATS: readonly FileFormat[] = [csv, json, parquet, arrow, text];

/** Spark also knows a format by its package, such as `org.apache.spark.sql.parquet`. */
function findFormat(name: string): FileFormat | undefined {
  const wanted = name.toLowerCase().replace(/^(org\.apache\.spark\.sql|com\.databricks\.spark)\./, '');
  return FORMATS.find((format) => format.name === wanted);
}

export function isFormatName(name: string): boolean {
  return findFormat(name) !== undefined;
}

export function formatNamed(name: string): FileFormat {
  const format = findFormat(name);
  if (!format)
    throw dataSourceNotFound(
      name,
      FORMATS.map((known) => known.name),
    );
  return format;
}

export function formatOfExtension(fileName: string): FileFormat | undefined {
  const extension = /\.(\w+)$/.exec(fileName.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
  return FORMATS.find(({ extensions }) => extensions.includes(extension));
}

const HEAD_BYTES = 1024;

/** By the file's signature, then its name, then its first character. */
export function detectFormat(file: InputFile): FileFormat {
  const stored = readBytes(file, 0, HEAD_BYTES);
  const head = isGzip(stored)
    ? reading(file, () => gunzipSync(stored, { finishFlush: constants.Z_SYNC_FLUSH }))
    : stored;
  const signed = FORMATS.find((format) => format.hasSignature?.(head));
  if (signed && head !== stored)
    throw failedReadFile(file.name, `it holds ${signed.name}, which must be unpacked from gzip first`);
  const visible = head.toString('latin1').replace(/^\s*(\/\/|```).*|[^!-~]/gm, '');
  return signed ?? formatOfExtension(file.name) ?? (/^(\{|\[[{[\]])/.test(visible) ? json : csv);
}
