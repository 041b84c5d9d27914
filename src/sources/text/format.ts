import { invalidOptions, invalidSchema } from '../../errors/conditions/formats.ts';
import { limitExceeded } from '../../errors/conditions/general.ts';
import type { FormatOptions } from '../../runtime/format-options.ts';
import { BytesBuilder } from '../../storage/builders.ts';
import { CHUNK_ROWS, type Chunk } from '../../storage/vector.ts';
import { field, STRING } from '../../types/data-type.ts';
import { type InputFile, readBytes } from '../files/input-file.ts';
import type { FileFormat } from '../format.ts';
import { decodeFiles, type TextFile } from './decode.ts';
import { lineEncoder, textSuffix } from './encode.ts';
import { cutIntoSpans, readLines, type Slice, type Span } from './spans.ts';

const TYPICAL_LINE_BYTES = 80;
const MAX_WHOLE_BYTES = 1 << 29;

export function lineSeparator(options: FormatOptions): Buffer | undefined {
  const separator = options.text('lineSep');
  if (separator === '') throw invalidOptions('lineSep may not be empty');
  return separator === undefined || separator === '\n' ? undefined : Buffer.from(separator);
}

/** A separator of the user's own may overlap itself, so such a file is read from its start. */
export function lineSpans({ file, start }: TextFile, inOnePiece: boolean): Span[] {
  return inOnePiece ? [{ start, end: file.size, aligned: true }] : cutIntoSpans(start, file.size);
}

function wholeText(file: InputFile, { start }: Span): Slice[] {
  if (file.size > MAX_WHOLE_BYTES) throw limitExceeded(`The size of ${file.name} as one value`, '512 MB');
  const bytes = readBytes(file, start, file.size);
  return [{ bytes, start: 0, end: bytes.length, offset: start }];
}

export const text: FileFormat<undefined, Span> = {
  name: 'text',
  extensions: [],
  async inspect(inspector) {
    const { options, schema = [field('value', STRING)] } = inspector;
    if (schema.length !== 1 || schema[0].type.kind !== 'string')
      throw invalidSchema('a text file has one STRING column');
    const inOnePiece = options.flag('wholetext') || lineSeparator(options) !== undefined;
    const parts = (await decodeFiles(inspector)).flatMap((source, origin) =>
      lineSpans(source, inOnePiece).map((span) => {
        return {
          origin,
          file: source.file,
          detail: span,
          rows: Math.ceil((span.end - span.start) / TYPICAL_LINE_BYTES),
        };
      }),
    );
    return { fields: schema, settings: undefined, parts };
  },
  openReader: ({ options, wanted, context }) =>
    function* ({ file, detail: span }, allocator) {
      const lines = new BytesBuilder();
      const flush = (): Chunk => ({ length: lines.length, columns: [lines.finish(allocator)].slice(0, wanted.length) });
      for (const { bytes, start, end } of options.flag('wholetext')
        ? wholeText(file, span)
        : readLines(file, span, lineSeparator(options))) {
        lines.appendSlice(bytes, start, end);
        if (lines.length < CHUNK_ROWS) continue;
        yield flush();
        context.checkpoint();
      }
      yield flush();
    },
  writer: {
    suffix: textSuffix('txt'),
    holds: ({ kind }) => kind === 'string',
    singleColumn: true,
    open: (fields, options, context) =>
      lineEncoder(fields, options, context, ([line]) => (line as string | null) ?? ''),
  },
};
