// Records as strings, for the few that are not worth reading as bytes: a header, a sample, one function argument.
import type { FormatOptions } from '../format-options.ts';
import { decodeUtf8 } from '../utf8.ts';
import { type CsvTokenizer, csvBufferSize } from './tokenizer.ts';

/** `start` and `end` are offsets in the input. `quoted` is by position in `fields`. */
export type CsvRecord = Readonly<{ fields: string[]; quoted: boolean[]; start: number; end: number }>;

export function readRecords(tokenizer: CsvTokenizer, input: Uint8Array, final: boolean, limit: number): CsvRecord[] {
  const bytes = Buffer.allocUnsafe(csvBufferSize(input.length));
  bytes.set(input);
  tokenizer.reset(bytes, 0, input.length, final);
  const records: CsvRecord[] = [];
  while (records.length < limit && tokenizer.next(input.length)) {
    const { count, firstFields, starts, ends, quoted, recordStarts, recordEnds } = tokenizer;
    for (let index = 0; index < count && records.length < limit; index++) {
      const record: CsvRecord = { fields: [], quoted: [], start: recordStarts[index], end: recordEnds[index] };
      for (let field = firstFields[index]; field < firstFields[index + 1]; field++) {
        record.fields.push(decodeUtf8(bytes, starts[field], ends[field]));
        record.quoted.push(quoted[field] === 1);
      }
      records.push(record);
    }
  }
  return records;
}

/** Which fields are NULL: an empty one, and one that equals `nullValue`. A quoted empty one is first `emptyValue`. */
export function nullRule(options: FormatOptions): (text: string, quoted: boolean) => string | null {
  const nullValue = options.text('nullValue') ?? '';
  const emptyValue = options.text('emptyValue') ?? '';
  return (text, quoted) => {
    const value = text !== '' ? text : quoted ? emptyValue : nullValue;
    return value === nullValue ? null : value;
  };
}
