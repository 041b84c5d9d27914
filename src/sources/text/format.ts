import { invalidSchema } from '../../errors/conditions/formats.ts';
import { limitExceeded } from '../../errors/conditions/general.ts';
import { BytesBuilder } from '../../storage/builders.ts';
import { CHUNK_ROWS, type Chunk } from '../../storage/vector.ts';
import { field, STRING } from '../../types/data-type.ts';
import { type InputFile, readBytes } from '../files/input-file.ts';
import type { FileFormat } from '../format.ts';
import { decodeFiles } from './decode.ts';
import { lineEncoder, textSuffix } from './encode.ts';
import { lineSeparator, lineSpans, partsOfSpans, readLines, type Slice, type Span } from './spans.ts';

const TYPICAL_LINE_BYTES = 80;
const MAX_WHOLE_BYTES = 1 << 29;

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
    const files = await decodeFiles(inspector);
    const spans = files.map((source) => lineSpans(source, inOnePiece));
    return { fields: schema, settings: undefined, parts: partsOfSpans(files, spans, TYPICAL_LINE_BYTES) };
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
