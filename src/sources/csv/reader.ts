import { fieldParser } from '../../runtime/csv/field-parser.ts';
import type { CsvDialect } from '../../runtime/csv/tokenizer.ts';
import { decodeUtf8 } from '../../runtime/utf8.ts';
import { type Allocator, privateMemory } from '../../storage/allocator.ts';
import { CHUNK_ROWS, type Chunk } from '../../storage/vector.ts';
import { rowRange, takeRows } from '../columnar/take.ts';
import type { Part, PartDecoder, Reading } from '../format.ts';
import { columnsToCheck } from '../malformed-rows.ts';
import type { Span } from '../text/spans.ts';
import { CsvBatches } from './batches.ts';
import { CsvColumn } from './columns.ts';
import { looseParser, type Spelling } from './spelling.ts';

/** `spellings` is by field, and is given only where the format was worked out. */
export type CsvSettings = Readonly<{ spellings: readonly Spelling[] | undefined }>;

/**
 * `positions` has each field's place in the file's records, or -1. A record should have `width` fields, but those from
 * `namedWidth` on have no heading and may be left off.
 */
export type CsvSpan = Span &
  Readonly<{ dialect: CsvDialect; positions: readonly number[]; width: number; namedWidth: number }>;

export function openCsvReader(reading: Reading<CsvSettings>): PartDecoder<CsvSpan> {
  const { settings, options, fields, wanted, malformed, context } = reading;
  const detect = settings.spellings !== undefined;
  const corruptAt = fields.findIndex((member) => options.isCorruptColumn(member));
  // In the file's order, so that a row's first fault is the one that is reported.
  const checked = columnsToCheck(reading).toSorted((a, b) => a - b);
  const columns = new Map(
    checked.map((position) => {
      const { name, type } = fields[position];
      const spelling = settings.spellings?.[position];
      const parse = spelling ? looseParser(type, spelling, options) : fieldParser(type, options);
      return [position, new CsvColumn({ name, type, parse, decimalComma: spelling?.decimalComma ?? false }, options)];
    }),
  );
  let length = 0;
  let dropped = new Set<number>();

  function append(part: Part<CsvSpan>, batches: CsvBatches, rows: Int32Array): void {
    const { positions, width, namedWidth } = part.detail;
    const { tokens } = batches;
    const problems = new Map<number, string>();
    const corrupt = positions[corruptAt] < 0 ? columns.get(corruptAt) : undefined;
    for (const [position, column] of columns) {
      if (column !== corrupt) column.append({ tokens, rows, problems }, positions[position]);
    }
    for (let row = 0; row < rows.length; row++) {
      const record = rows[row];
      const count = tokens.firstFields[record + 1] - tokens.firstFields[record];
      const fits = count === width || (detect && count >= namedWidth && batches.isEmptyFrom(record, width));
      const misfit = problems.size === 0 ? undefined : problems.get(record);
      const problem = fits || (misfit && count < width) ? misfit : `it has ${count} fields, not ${width}`;
      if (problem && !malformed.note(part, batches.offsetOf(record), problem, misfit !== undefined || count > width))
        dropped.add(length + row);
      corrupt?.builder.append(
        problem ? decodeUtf8(tokens.bytes, tokens.recordStarts[record], tokens.recordEnds[record]) : null,
      );
    }
    length += rows.length;
  }

  function flush(allocator: Allocator): Chunk {
    const target = dropped.size > 0 ? privateMemory : allocator;
    const chunk = {
      length,
      columns: wanted.flatMap((position) => columns.get(position)?.builder.finish(target) ?? []),
    };
    for (const { builder } of columns.values()) if (builder.length > 0) builder.finish(privateMemory);
    const kept = dropped.size > 0 ? rowRange(0, length).filter((row) => !dropped.has(row)) : undefined;
    [length, dropped] = [0, new Set()];
    return kept ? takeRows(chunk, kept, allocator) : chunk;
  }

  return function* (part, allocator) {
    const batches = new CsvBatches(part.file, part.detail, part.detail.dialect, detect);
    // A tenth to spare, since the rows may be an estimate, and a small last chunk is a waste.
    const chunkRows =
      part.rows > CHUNK_ROWS
        ? Math.min(CHUNK_ROWS, Math.ceil((1.1 * part.rows) / Math.ceil(part.rows / CHUNK_ROWS)))
        : CHUNK_ROWS;
    for (; batches.next(); context.checkpoint()) {
      for (let done = 0; done < batches.rowCount; ) {
        const rows = batches.rows.subarray(done, Math.min(batches.rowCount, done + chunkRows - length));
        append(part, batches, rows);
        done += rows.length;
        if (length === chunkRows) yield flush(allocator);
      }
    }
    yield flush(allocator);
  };
}
