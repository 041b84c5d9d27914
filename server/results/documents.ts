// Whole results as the documents that REST and the command line give out.
import { type Field, typeName } from '../../src/types/data-type.ts';
import { headerLine, STANDARD_CSV } from './delimited.ts';
import type { ResultStream } from './result-stream.ts';
import type { ValueStyle } from './row-format.ts';

export type DocumentOptions = Readonly<{ values: ValueStyle; timeZone: string; escapeFormulas: boolean }>;
export type Parts = AsyncIterable<Uint8Array>;
export type Document = (stream: ResultStream, options: DocumentOptions) => Parts;

export type SchemaEntry = Readonly<{ name: string; type: string; nullable: boolean }>;

export function schemaOf(fields: readonly Field[] | null): SchemaEntry[] {
  return (fields ?? []).map(({ name, type, nullable }) => ({ name, type: typeName(type), nullable }));
}

async function* withoutFirstComma(parts: Parts): Parts {
  let skipped = 1;
  for await (const part of parts) {
    yield part.subarray(skipped);
    skipped = 0;
  }
}

/** `{schema, rows, rowCount?, warnings?}`, with an array for each row. */
export async function* replyDocument(stream: ResultStream, { values, timeZone }: DocumentOptions): Parts {
  yield Buffer.from(`{"schema":${JSON.stringify(schemaOf(stream.result.fields))},"rows":[`);
  yield* withoutFirstComma(stream.encode({ kind: 'jsonArrays', values }, timeZone));
  const { rowCount, warnings } = stream.result;
  const count = rowCount === undefined ? '' : `,"rowCount":${rowCount}`;
  yield Buffer.from(`]${count}${warnings.length > 0 ? `,"warnings":${JSON.stringify(warnings)}` : ''}}`);
}

/** An array with an object for each row. */
export async function* jsonDocument(stream: ResultStream, { values, timeZone }: DocumentOptions): Parts {
  yield Buffer.from('[');
  yield* withoutFirstComma(stream.encode({ kind: 'jsonObjects', values }, timeZone));
  yield Buffer.from(']\n');
}

export function ndjsonDocument(stream: ResultStream, { values, timeZone }: DocumentOptions): Parts {
  return stream.encode({ kind: 'ndjson', values }, timeZone);
}

export async function* csvDocument(stream: ResultStream, { values, timeZone, escapeFormulas }: DocumentOptions): Parts {
  const names = stream.result.fields?.map(({ name }) => name);
  if (names) yield headerLine(names, STANDARD_CSV, escapeFormulas);
  yield* stream.encode({ kind: 'csv', values, escapeFormulas }, timeZone);
}

export async function* arrowDocument(stream: ResultStream, { timeZone }: DocumentOptions): Parts {
  const { arrowEncoder } = await import('../../src/sources/arrow/encoder.ts');
  const encoder = await arrowEncoder(stream.result.fields ?? [], timeZone);
  yield encoder.schema;
  yield* stream.encode({ kind: 'arrow' }, timeZone);
  yield encoder.end;
}
