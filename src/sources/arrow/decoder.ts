import type * as Arrow from 'apache-arrow';
import { asBuffer } from '../../runtime/utf8.ts';
import type { Allocator } from '../../storage/allocator.ts';
import { createBuilder } from '../../storage/builders.ts';
import { bytesVector, copyNulls, floatingVector, integerVector, longVector } from '../../storage/make-vector.ts';
import { datumReader } from '../../storage/readers.ts';
import type { NumberVector, Vector } from '../../storage/vector.ts';
import {
  arrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  CALENDAR_INTERVAL,
  DATE,
  DAY_TIME_INTERVAL,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  FLOAT,
  field,
  INT,
  MAX_PRECISION,
  mapType,
  SMALLINT,
  STRING,
  structType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  VOID,
  YEAR_MONTH_INTERVAL,
} from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { halfFloats, scaledLongs, signedLongs, TIME_OF_DAY, unsignedLongs } from '../columnar/longs.ts';
import { constantVector, type Nulls, take } from '../columnar/take.ts';
import { uuidAt } from '../columnar/uuid.ts';

/** The SQL type of an Arrow type, and the way to a vector. */
export interface ColumnDecoder {
  readonly type: DataType;
  decode(data: Arrow.Data, allocator: Allocator): Vector;
}

/** A multiplier and a divisor for seconds, milliseconds, microseconds and nanoseconds. */
const MICROS_BY_UNIT = [
  [1e6, 1],
  [1000, 1],
  [1, 1],
  [1, 1000],
];
const MILLIS_PER_DAY = 86_400_000;
const INTEGERS = [TINYINT, SMALLINT, INT, BIGINT, decimalType(20, 0)];

function decoder(
  type: DataType,
  decode: (data: Arrow.Data, nulls: Nulls, allocator: Allocator) => Vector,
): ColumnDecoder {
  return { type, decode: (data, allocator) => decode(data, nullsOf(data), allocator) };
}

export function fieldsOf(members: readonly Arrow.Field[], decoders: readonly ColumnDecoder[]): Field[] {
  return members.map(({ name }, i) => field(name ?? `_c${i}`, decoders[i].type));
}

export function columnDecoder(arrow: typeof Arrow, { type, metadata }: Arrow.Field): ColumnDecoder {
  if (metadata.get('ARROW:extension:name') !== 'arrow.uuid' || type.byteWidth !== 16) return typeDecoder(arrow, type);
  return byValue(STRING, ({ values, length }) => {
    if (values.length < 16 * length) throw new Error('a batch is cut short');
    const bytes = asBuffer(values);
    return (row) => uuidAt(bytes, 16 * row);
  });
}

function typeDecoder(arrow: typeof Arrow, type: Arrow.DataType): ColumnDecoder {
  const is = arrow.DataType;
  if (is.isNull(type))
    return { type: VOID, decode: ({ length }, allocator) => constantVector(null, VOID, length, allocator) };
  if (is.isDictionary(type)) return dictionaryDecoder(typeDecoder(arrow, type.dictionary));
  const found =
    numberDecoder(arrow, type) ?? textDecoder(arrow, type) ?? timeDecoder(arrow, type) ?? nestedDecoder(arrow, type);
  if (!found?.type) throw new Error(`the Arrow type ${type} is not supported`);
  return found;
}

function numberDecoder(arrow: typeof Arrow, type: Arrow.DataType): ColumnDecoder | undefined {
  const is = arrow.DataType;
  if (is.isBool(type))
    return decoder(BOOLEAN, ({ values, length }, nulls, allocator) =>
      integerVector(unpackBits(values, length), nulls, allocator),
    );
  if (is.isInt(type)) {
    return decoder(INTEGERS[Math.log2(type.bitWidth / 8) + (type.isSigned ? 0 : 1)], (data, nulls, allocator) => {
      if (type.bitWidth < 64) return integerVector(new Float64Array(valuesOf(data)), nulls, allocator);
      return (type.isSigned ? signedLongs : unsignedLongs)(longsOf(data), nulls, allocator);
    });
  }
  if (is.isFloat(type)) {
    const read = type.precision === arrow.Precision.HALF ? halfFloats : floatingVector;
    return decoder(type.precision === arrow.Precision.DOUBLE ? DOUBLE : FLOAT, (data, nulls, allocator) =>
      read(valuesOf(data) as never, nulls, allocator),
    );
  }
  if (!is.isDecimal(type) || type.precision > MAX_PRECISION || type.scale < 0 || type.bitWidth > 128) return undefined;
  const limbs = type.bitWidth === 128 ? 2 : 1;
  return decoder(decimalType(type.precision, type.scale), (data, nulls, allocator) =>
    type.bitWidth === 32
      ? integerVector(new Int32Array(valuesOf(data)), nulls, allocator)
      : longVector(longsOf(data, limbs), limbs, nulls, allocator),
  );
}

function textDecoder(arrow: typeof Arrow, type: Arrow.DataType): ColumnDecoder | undefined {
  const is = arrow.DataType;
  const text = is.isUtf8(type) || is.isLargeUtf8(type) || is.isUtf8View(type) ? STRING : BINARY;
  if (is.isUtf8View(type) || is.isBinaryView(type) || is.isFixedSizeBinary(type)) {
    return byValue(text, (data) => {
      const values = new arrow.Vector([data]);
      return (row) => values.get(row);
    });
  }
  if (text === BINARY && !is.isBinary(type) && !is.isLargeBinary(type)) return undefined;
  return decoder(text, (data, nulls, allocator) =>
    bytesVector(offsetsOf(data, data.values.length), data.values, nulls, allocator),
  );
}

function timeDecoder(arrow: typeof Arrow, type: Arrow.DataType): ColumnDecoder | undefined {
  const is = arrow.DataType;
  const counts = (sqlType: DataType, [multiplier, divisor]: number[], bits: number): ColumnDecoder =>
    decoder(sqlType, (data, nulls, allocator) =>
      bits === 64
        ? scaledLongs(longsOf(data), multiplier, divisor, nulls, allocator)
        : integerVector(
            Float64Array.from(valuesOf(data), (value) => value * multiplier),
            nulls,
            allocator,
          ),
    );
  if (is.isDate(type))
    return type.unit === arrow.DateUnit.DAY ? counts(DATE, [1], 32) : counts(DATE, [1, MILLIS_PER_DAY], 64);
  if (is.isTimestamp(type)) return counts(type.timezone ? TIMESTAMP : TIMESTAMP_NTZ, MICROS_BY_UNIT[type.unit], 64);
  if (is.isDuration(type)) return counts(DAY_TIME_INTERVAL, MICROS_BY_UNIT[type.unit], 64);
  if (is.isTime(type)) return counts(TIME_OF_DAY, MICROS_BY_UNIT[type.unit], type.bitWidth);
  if (!is.isInterval(type)) return undefined;
  if (type.unit === arrow.IntervalUnit.YEAR_MONTH) return counts(YEAR_MONTH_INTERVAL, [1], 32);
  return byValue(CALENDAR_INTERVAL, (data) => {
    const words: Int32Array = data.values;
    if (type.unit === arrow.IntervalUnit.DAY_TIME)
      return (row) => ({ months: 0, days: words[2 * row], micros: BigInt(words[2 * row + 1] * 1000) });
    const longs = longsOf(data, 2);
    return (row) => ({ months: words[4 * row], days: words[4 * row + 1], micros: longs[2 * row + 1] / 1000n });
  });
}

function nestedDecoder(arrow: typeof Arrow, type: Arrow.DataType): ColumnDecoder | undefined {
  const is = arrow.DataType;
  const members = (type.children ?? []).map((member) => columnDecoder(arrow, member));
  if (is.isStruct(type)) {
    return decoder(structType(fieldsOf(type.children, members)), ({ length, children }, nulls, allocator) => {
      const fields = members.map((member, i) => member.decode(children[i], allocator));
      if (fields.some((member) => member.length < length)) throw new Error('a batch is damaged');
      return { encoding: 'struct', length, ...copyNulls(nulls, allocator), fields };
    });
  }
  if (!is.isList(type) && !is.isLargeList(type) && !is.isFixedSizeList(type) && !is.isMap(type)) return undefined;
  const [{ type: item }] = members;
  const list =
    is.isMap(type) && item.kind === 'struct' ? mapType(item.fields[0].type, item.fields[1].type) : arrayType(item);
  return decoder(list, (data, nulls, allocator) => {
    const { length } = data;
    const items = members[0].decode(data.children[0], allocator);
    const offsets = is.isFixedSizeList(type)
      ? new Int32Array(length + 1).map((_, row) => row * type.listSize)
      : offsetsOf(data, items.length);
    return { encoding: 'list', length, ...copyNulls(nulls, allocator), offsets, items };
  });
}

function dictionaryDecoder({ type, decode }: ColumnDecoder): ColumnDecoder {
  return decoder(type, (data, nulls, allocator) => {
    // A stream can add to a dictionary, which leaves it in pieces.
    const builder = createBuilder(type);
    for (const piece of data.dictionary?.data ?? []) {
      const read = datumReader(decode(piece, allocator), type);
      for (let entry = 0; entry < piece.length; entry++) builder.append(read(entry));
    }
    const entries = builder.finish(allocator);
    const rows = Int32Array.from(valuesOf(data), (index, row) => (nulls?.[row] ? 0 : Number(index)));
    if (rows.some((index, row) => !nulls?.[row] && index >>> 0 >= entries.length))
      throw new Error('a batch is damaged');
    return take(entries, rows, allocator, nulls);
  });
}

function byValue(type: DataType, readerOf: (data: Arrow.Data) => (row: number) => Datum): ColumnDecoder {
  return decoder(type, (data, nulls, allocator) => {
    const [read, builder] = [readerOf(data), createBuilder(type)];
    for (let row = 0; row < data.length; row++) builder.append(nulls?.[row] ? null : read(row));
    return builder.finish(allocator);
  });
}

function nullsOf({ nullCount, nullBitmap, length }: Arrow.Data): Nulls {
  return nullCount > 0 ? unpackBits(nullBitmap, length).map((valid) => valid ^ 1) : null;
}

function unpackBits(bits: Uint8Array, length: number): Uint8Array {
  if (bits.length * 8 < length) throw new Error('a batch is cut short');
  const flags = new Uint8Array(length);
  for (let row = 0; row < length; row++) flags[row] = (bits[row >> 3] >> (row & 7)) & 1;
  return flags;
}

function valuesOf({ values, length }: Arrow.Data): NumberVector['values'] {
  if (values.length < length) throw new Error('a batch is cut short');
  return values.subarray(0, length);
}

function longsOf({ values, length }: Arrow.Data, limbs = 1): BigInt64Array {
  const size = 8 * length * limbs;
  if (values.byteLength < size) throw new Error('a batch is cut short');
  const aligned = values.byteOffset % 8 === 0 ? values : new Uint8Array(values.buffer, values.byteOffset, size).slice();
  return new BigInt64Array(aligned.buffer, aligned.byteOffset, length * limbs);
}

function offsetsOf({ valueOffsets, length }: Arrow.Data, limit: number): Int32Array {
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row <= length && length > 0; row++) {
    const offset = Number(valueOffsets[row]);
    if (!(offset >= (row > 0 ? offsets[row - 1] : 0) && offset <= limit)) throw new Error('a batch is damaged');
    offsets[row] = offset;
  }
  return offsets;
}
