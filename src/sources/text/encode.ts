// What the writers of CSV, JSON and text share: line ends, encodings and gzip.
import { gzipSync } from 'node:zlib';
import { invalidOptions } from '../../errors/conditions/formats.ts';
import type { TaskContext } from '../../executor/pool/task.ts';
import type { FormatOptions } from '../../runtime/format-options.ts';
import { stringToBytes } from '../../runtime/utf8.ts';
import { datumReader } from '../../storage/readers.ts';
import type { Chunk } from '../../storage/vector.ts';
import type { Field } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import type { FileEncoder } from '../format.ts';

const BLOCK_LENGTH = 1 << 18;

function isGzipped(options: FormatOptions): boolean {
  return options.choice('compression', ['none', 'uncompressed', 'gzip']) === 'gzip';
}

export function textSuffix(extension: string): (options: FormatOptions) => string {
  return (options) => `.${extension}${isGzipped(options) ? '.gz' : ''}`;
}

export async function lineEncoder(
  fields: readonly Field[],
  options: FormatOptions,
  context: TaskContext,
  lineOf: (row: readonly Datum[]) => string,
  header?: string,
): Promise<FileEncoder> {
  const lineEnd = options.text('lineSep') ?? '\n';
  const newEncoder = await charsetEncoder(options.text('encoding', 'charset') ?? 'utf-8');
  function* blocksOf(chunks: readonly Chunk[]): Generator<string> {
    let block = header === undefined ? '' : header + lineEnd;
    for (const { length, columns } of chunks) {
      const readers = fields.map(({ type }, position) => datumReader(columns[position], type));
      for (let row = 0; row < length; row++) {
        block += lineOf(readers.map((read) => read(row))) + lineEnd;
        if (block.length < BLOCK_LENGTH) continue;
        yield block;
        block = '';
        context.checkpoint();
      }
    }
    yield block;
  }
  return function* (chunks) {
    const encode = newEncoder();
    // A gzip file may be any number of members, one after another.
    for (const block of blocksOf(chunks)) yield isGzipped(options) ? gzipSync(encode(block)) : encode(block);
  };
}

/** Each file needs an encoder of its own, since some start with a byte-order mark. */
async function charsetEncoder(name: string): Promise<() => (text: string) => Buffer> {
  if (/^utf-?8$/i.test(name)) return () => stringToBytes;
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(name)) throw invalidOptions(`there is no encoding named ${name}`);
  return () => {
    const encoder = iconv.getEncoder(name);
    return (text) => {
      const readBack = iconv.decode(iconv.encode(text, name), name, { stripBOM: true });
      const lost = readBack === text ? undefined : [...text].find((letter) => !readBack.includes(letter));
      if (lost) throw invalidOptions(`the encoding ${name} has no letter ${lost}`);
      return encoder.write(text);
    };
  };
}
