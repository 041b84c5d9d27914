import { limitExceeded } from '../../src/errors/conditions/general.ts';
import { zoneOf } from '../../src/runtime/datetime/zone.ts';
import type { ByteWriter } from '../../src/runtime/text/byte-writer.ts';
import { shellPrinter, showPrinter } from '../../src/runtime/text/datum-text.ts';
import type { DataType, Field } from '../../src/types/data-type.ts';
import { isLongBacked } from '../../src/types/datum.ts';
import { MAX_ROW_MEGABYTES } from '../operations/limits.ts';
import { bareWriter, jsonString, jsonWriter } from '../values/json-writer.ts';
import { pgBinaryWriter } from '../values/pg-binary-writer.ts';
import { pgTextWriter } from '../values/pg-text-writer.ts';
import { type Long, plainString, type ValueWriter, writerOf } from '../values/value-writer.ts';
import type { Cells } from './cells.ts';
import { delimitedWriter, STANDARD_CSV, withoutFormulas } from './delimited.ts';
import type { RowFormat, ValueStyle } from './row-format.ts';

type RowWriter = (out: ByteWriter, columns: readonly Cells[], row: number) => void;

/** How each column's values are spelled, and what goes around them. */
export type Layout = Readonly<{ writers: readonly ValueWriter[]; writeRow: RowWriter }>;

const [DATA_ROW, COPY_DATA] = Buffer.from('Dd');

/** It is checked after each cell, so a row of many large values is refused before it is whole. */
const MAX_ROW_BYTES = MAX_ROW_MEGABYTES * 2 ** 20;

function rowTooLarge(): Error {
  return limitExceeded('The size of a row of the result', `${MAX_ROW_MEGABYTES} MB`);
}

export function layoutOf(format: RowFormat, fields: readonly Field[], timeZone: string): Layout {
  switch (format.kind) {
    case 'dataRow':
      return {
        writers: fields.map(({ type }, i) =>
          format.formats[i] === 'binary' ? pgBinaryWriter(type) : pgTextWriter(type, zoneOf(timeZone)),
        ),
        writeRow: inMessage(DATA_ROW, writeSizedCells),
      };
    case 'copyBinary':
      return {
        writers: fields.map(({ type }) => pgBinaryWriter(type)),
        writeRow: inMessage(COPY_DATA, writeSizedCells),
      };
    case 'copyText': {
      const { delimiting } = format;
      const quoted = new Set(format.forceQuote);
      return {
        writers: fields.map(({ name, type }) =>
          delimitedWriter(pgTextWriter(type, zoneOf(timeZone)), delimiting, quoted.has(name)),
        ),
        writeRow: inMessage(COPY_DATA, delimitedRow(fields, delimiting.delimiter, delimiting.nullText)),
      };
    }
    case 'csv':
      return {
        writers: fields.map(({ type }) => {
          const writer =
            format.values === 'json' ? bareWriter(type) : printed(type, format.values, timeZone, plainString);
          const guarded = format.escapeFormulas && type.kind === 'string';
          return delimitedWriter(guarded ? withoutFormulas(writer) : writer, STANDARD_CSV);
        }),
        writeRow: delimitedRow(fields, ',', format.values === 'json' ? '' : 'NULL'),
      };
    default:
      return jsonLayout(format.kind, format.values, fields, timeZone);
  }
}

function jsonLayout(kind: RowFormat['kind'], values: ValueStyle, fields: readonly Field[], timeZone: string): Layout {
  const [open, close] = kind === 'jsonArrays' ? [',[', ']'] : kind === 'ndjson' ? ['{', '}\n'] : [',{', '}'];
  const labels = fields.map(
    ({ name }, i) => (i ? ',' : '') + (kind === 'jsonArrays' ? '' : `${JSON.stringify(name)}:`),
  );
  return {
    writers: fields.map(({ type }) =>
      values === 'json' ? jsonWriter(type) : printed(type, values, timeZone, jsonString),
    ),
    writeRow: punctuatedRow(open, labels, close, values === 'json' ? 'null' : '"NULL"'),
  };
}

/** Spark's own text for a value, written as a string. */
function printed(type: DataType, style: ValueStyle, timeZone: string, string: ValueWriter): ValueWriter {
  const print = (style === 'show' ? showPrinter : shellPrinter)(type, timeZone);
  const long = isLongBacked(type);
  return writerOf((out, value) => string.write(out, print(long ? BigInt(value as Long) : value).toWellFormed()));
}

function inMessage(type: number, writeBody: RowWriter): RowWriter {
  return (out, columns, row) => {
    out.byte(type);
    const start = out.skipInt32();
    writeBody(out, columns, row);
    out.setInt32(start, out.length - start);
  };
}

function writeSizedCells(out: ByteWriter, columns: readonly Cells[], row: number): void {
  const limit = out.length + MAX_ROW_BYTES;
  out.int16(columns.length);
  for (let i = 0; i < columns.length; i++) {
    const { nulls, write } = columns[i];
    const start = out.skipInt32();
    const isNull = nulls !== null && nulls[row] !== 0;
    if (!isNull) write(out, row);
    if (out.length > limit) throw rowTooLarge();
    out.setInt32(start, isNull ? -1 : out.length - start - 4);
  }
}

function delimitedRow(fields: readonly Field[], delimiter: string, nullText: string): RowWriter {
  const labels = fields.map((_, i) => (i ? delimiter : ''));
  return punctuatedRow('', labels, '\n', nullText);
}

/** Each cell comes after its label. */
function punctuatedRow(open: string, labels: readonly string[], close: string, nullText: string): RowWriter {
  const labelBytes = labels.map((label) => Buffer.from(label));
  const nullBytes = Buffer.from(nullText);
  return (out, columns, row) => {
    const limit = out.length + MAX_ROW_BYTES;
    out.ascii(open);
    for (let i = 0; i < columns.length; i++) {
      const { nulls, write } = columns[i];
      out.bytes(labelBytes[i]);
      if (nulls !== null && nulls[row] !== 0) out.bytes(nullBytes);
      else write(out, row);
      if (out.length > limit) throw rowTooLarge();
    }
    out.ascii(close);
  };
}
