// The lossless JSON form of values: REST's default, and how nested values reach PostgreSQL clients.

import { shortestFloat } from '../../src/runtime/numbers/floating.ts';
import { toCalendarInterval } from '../../src/runtime/postgres/intervals.ts';
import type { ByteWriter } from '../../src/runtime/text/byte-writer.ts';
import { writeIsoDate, writeIsoTimestamp } from '../../src/runtime/text/datetime-text.ts';
import { writeDecimal, writeDouble, writeInteger } from '../../src/runtime/text/number-text.ts';
import { asBuffer } from '../../src/runtime/utf8.ts';
import { type DataType, isNested, type MapType, type StructType } from '../../src/types/data-type.ts';
import type { Datum, MapDatum } from '../../src/types/datum.ts';
import { isoInterval } from './intervals.ts';
import { containsAny, type Long, plainString, type ValueWriter, writerOf } from './value-writer.ts';

const [QUOTE, COMMA, COLON] = Buffer.from('",:');

const needsJsonEscape = containsAny(`"\\${String.fromCharCode(...new Array(32).keys())}`);

export const jsonString: ValueWriter = {
  write: (out, value) => out.text(JSON.stringify(value)),
  writeUtf8(out, bytes, start, end) {
    if (needsJsonEscape(bytes, start, end)) {
      out.text(JSON.stringify(bytes.toString('utf8', start, end)));
      return;
    }
    out.byte(QUOTE);
    out.bytes(bytes, start, end);
    out.byte(QUOTE);
  },
};

/** A value as its JSON without the quotes that a scalar would have: a CSV cell. */
export function bareWriter(type: DataType): ValueWriter {
  switch (type.kind) {
    case 'void':
    case 'boolean':
      return writerOf((out, value) => out.ascii(value ? 'true' : 'false'));
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return writerOf(writeInteger);
    case 'float':
      return writerOf((out, value: number) => writeDouble(out, shortestFloat(value)));
    case 'double':
      return writerOf(writeDouble);
    case 'decimal':
      return writerOf((out, value: Long) => writeDecimal(out, value, type.scale));
    case 'string':
      return plainString;
    case 'binary':
      return writerOf((out, value: Uint8Array) => out.ascii(asBuffer(value).toString('base64')));
    case 'date':
      return writerOf(writeIsoDate);
    case 'timestamp':
      return writerOf((out, value: Long) => {
        writeIsoTimestamp(out, value);
        out.ascii('Z');
      });
    case 'timestamp_ntz':
      return writerOf(writeIsoTimestamp);
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'calendarInterval':
      return writerOf((out, value) => out.ascii(isoInterval(toCalendarInterval(value, type))));
    case 'array':
      return arrayWriter(nullable(type.element));
    case 'map':
      return mapWriter(type);
    case 'struct':
      return structWriter(type);
  }
}

export function jsonWriter(type: DataType): ValueWriter {
  if (type.kind === 'string') return jsonString;
  const bare = bareWriter(type);
  if (isNested(type) || ['boolean', 'tinyint', 'smallint', 'int'].includes(type.kind)) return bare;
  const fitsNumber = numberTest(type);
  return writerOf((out, value) => {
    const quoted = !fitsNumber?.(Number(value));
    if (quoted) out.byte(QUOTE);
    bare.write(out, value);
    if (quoted) out.byte(QUOTE);
  });
}

function numberTest({ kind }: DataType): ((value: number) => boolean) | undefined {
  if (kind === 'bigint') return Number.isSafeInteger;
  return kind === 'float' || kind === 'double' ? Number.isFinite : undefined;
}

type Write = (out: ByteWriter, value: Datum) => void;

function nullable(type: DataType): Write {
  const writer = jsonWriter(type);
  return (out, value) => (value === null ? out.ascii('null') : writer.write(out, value));
}

function arrayWriter(writeElement: Write): ValueWriter {
  return writerOf((out, elements: readonly Datum[]) => {
    out.ascii('[');
    for (let i = 0; i < elements.length; i++) {
      if (i > 0) out.byte(COMMA);
      writeElement(out, elements[i]);
    }
    out.ascii(']');
  });
}

/** An object. A key whose JSON is not a string becomes the text of its JSON. */
function mapWriter(type: MapType): ValueWriter {
  const [writeKey, writeValue] = [nullable(type.key), nullable(type.value)];
  return writerOf((out, { keys, values }: MapDatum) => {
    out.ascii('{');
    for (let i = 0; i < keys.length; i++) {
      if (i > 0) out.byte(COMMA);
      const start = out.length;
      writeKey(out, keys[i]);
      if (out.buffer[start] !== QUOTE) jsonString.write(out, out.takeText(start));
      out.byte(COLON);
      writeValue(out, values[i]);
    }
    out.ascii('}');
  });
}

function structWriter({ fields }: StructType): ValueWriter {
  const labels = fields.map(({ name }, i) => Buffer.from(`${i > 0 ? ',' : ''}${JSON.stringify(name)}:`));
  const writers = fields.map(({ type }) => nullable(type));
  return writerOf((out, members: readonly Datum[]) => {
    out.ascii('{');
    for (let i = 0; i < members.length; i++) {
      out.bytes(labels[i]);
      writers[i](out, members[i]);
    }
    out.ascii('}');
  });
}
