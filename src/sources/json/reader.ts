import { JsonConverter } from '../../runtime/json/convert.ts';
import { JsonFault, JsonObject } from '../../runtime/json/parse.ts';
import { decodeUtf8 } from '../../runtime/utf8.ts';
import { createBuilder } from '../../storage/builders.ts';
import { CHUNK_ROWS, type Chunk } from '../../storage/vector.ts';
import type { PartDecoder, Reading } from '../format.ts';
import { columnsToCheck } from '../malformed-rows.ts';
import { lineSeparator } from '../text/spans.ts';
import { type JsonSpan, readJsonRecords } from './records.ts';
import { rowsParser } from './rows.ts';

export type JsonSettings = Readonly<{ detect: boolean }>;

export const RECORDS_PER_CHECKPOINT = 1024;

export function openJsonReader(reading: Reading<JsonSettings>): PartDecoder<JsonSpan> {
  const { settings, options, fields, wanted, malformed, context } = reading;
  const parse = rowsParser(options, settings.detect);
  const converter = new JsonConverter(options, true);
  const corruptAt = wanted.findIndex((position) => options.isCorruptColumn(fields[position]));
  const convert = converter.record(columnsToCheck(reading).map((position) => fields[position]));
  const builders = wanted.map((position) => createBuilder(fields[position].type));

  return function* (part, allocator) {
    let [records, length] = [0, 0];
    const flush = (): Chunk => ({ length, columns: builders.map((builder) => builder.finish(allocator)) });
    for (const { bytes, start, end, offset } of readJsonRecords(part.file, part.detail, lineSeparator(options))) {
      if (++records % RECORDS_PER_CHECKPOINT === 0) context.checkpoint();
      const text = decodeUtf8(bytes, start, end);
      const parsed = parse(text);
      converter.problem = parsed instanceof JsonFault ? parsed.reason : undefined;
      const rows = (parsed instanceof JsonFault ? [new JsonObject()] : parsed).map(convert);
      if (converter.problem !== undefined && !malformed.note(part, offset, converter.problem)) continue;
      for (const row of rows) {
        if (converter.problem !== undefined && corruptAt >= 0) row[corruptAt] = text;
        for (let i = 0; i < builders.length; i++) builders[i].append(row[i]);
        if (++length < CHUNK_ROWS) continue;
        yield flush();
        length = 0;
      }
    }
    yield flush();
  };
}
