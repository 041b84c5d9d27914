import type * as Arrow from 'apache-arrow';
import { limitExceeded } from '../../errors/conditions/general.ts';
import { fitsLong } from '../../runtime/datetime/timestamp.ts';
import { asBuffer } from '../../runtime/utf8.ts';
import { privateMemory } from '../../storage/allocator.ts';
import {
  type BytesVector,
  type Chunk,
  type ListVector,
  type NumberVector,
  type StructVector,
  sliceVector,
  storedType,
  type Vector,
  type WideVector,
} from '../../storage/vector.ts';
import type { DataType, Field } from '../../types/data-type.ts';
import { rowRange, take, wordsOf } from '../columnar/take.ts';

/** The messages of an IPC stream: `schema`, any number of batches from any thread, then `end`. */
export interface ArrowEncoder {
  readonly schema: Uint8Array;
  batch(chunk: Chunk): Uint8Array;
  readonly end: Uint8Array;
  /** A whole file in the random-access format, which is also Feather's. */
  file(chunks: readonly Chunk[]): Uint8Array;
}

/** For `parquet`, intervals become the plain numbers that Spark stores. */
type Purpose = 'ipc' | 'parquet';

const END_OF_STREAM = Uint8Array.of(255, 255, 255, 255, 0, 0, 0, 0);

export async function arrowEncoder(
  fields: readonly Field[],
  timeZone: string,
  purpose: Purpose = 'ipc',
): Promise<ArrowEncoder> {
  const arrow = await import('apache-arrow');
  const typeOf = typeMapper(arrow, timeZone, purpose);
  const schema = new arrow.Schema(
    fields.map(({ name, type, nullable }) => new arrow.Field(name, typeOf(type), nullable)),
  );
  // A batch merges its fields into the schema by name. Where two share one, the writer would then drop it as foreign.
  schema.assign = () => schema;
  const batchOf = ({ length, columns }: Chunk): Arrow.RecordBatch => {
    const children = columns.map((vector, i) => toData(arrow, vector, schema.fields[i].type));
    return new arrow.RecordBatch(
      schema,
      arrow.makeData({ type: new arrow.Struct(schema.fields), length, nullCount: 0, children }),
    );
  };
  const write = (writer: Arrow.RecordBatchWriter, chunks: readonly Chunk[]): Uint8Array => {
    writer.reset(undefined, schema);
    for (const chunk of chunks) writer.write(batchOf(chunk));
    return writer.finish().toUint8Array(true);
  };
  return {
    schema: schemaMessage(arrow, schema),
    batch(chunk) {
      const bytes = write(new arrow.RecordBatchStreamWriter(), [chunk]);
      return bytes.subarray(firstMessageLength(bytes), -END_OF_STREAM.length);
    },
    end: END_OF_STREAM,
    file: (chunks) => write(new arrow.RecordBatchFileWriter(), chunks),
  };
}

export function schemaMessage(arrow: Pick<typeof Arrow, 'RecordBatchStreamWriter'>, schema: Arrow.Schema): Uint8Array {
  const stream = new arrow.RecordBatchStreamWriter().reset(undefined, schema).finish().toUint8Array(true);
  return stream.subarray(0, firstMessageLength(stream));
}

function firstMessageLength(stream: Uint8Array): number {
  return 8 + asBuffer(stream).readInt32LE(4);
}

function typeMapper(arrow: typeof Arrow, timeZone: string, purpose: Purpose): (type: DataType) => Arrow.DataType {
  const plain = purpose === 'parquet';
  const typeOf = (type: DataType): Arrow.DataType => {
    switch (type.kind) {
      case 'void':
        return new arrow.Null();
      case 'boolean':
        return new arrow.Bool();
      case 'tinyint':
        return new arrow.Int8();
      case 'smallint':
        return new arrow.Int16();
      case 'int':
        return new arrow.Int32();
      case 'bigint':
        return new arrow.Int64();
      case 'float':
        return new arrow.Float32();
      case 'double':
        return new arrow.Float64();
      case 'decimal':
        return new arrow.Decimal(type.scale, type.precision, 128);
      case 'string':
        return new arrow.Utf8();
      case 'binary':
        return new arrow.Binary();
      case 'date':
        return new arrow.DateDay();
      case 'timestamp':
        return new arrow.TimestampMicrosecond(timeZone);
      case 'timestamp_ntz':
        return new arrow.TimestampMicrosecond();
      case 'yearMonthInterval':
        return plain ? new arrow.Int32() : new arrow.IntervalYearMonth();
      case 'dayTimeInterval':
        return plain ? new arrow.Int64() : new arrow.DurationMicrosecond();
      case 'calendarInterval':
        return plain ? typeOf(storedType(type)) : new arrow.IntervalMonthDayNano();
      case 'array':
        return new arrow.List(new arrow.Field('element', typeOf(type.element), true));
      case 'map': {
        const entry = new arrow.Struct([
          new arrow.Field('key', typeOf(type.key), false),
          new arrow.Field('value', typeOf(type.value), true),
        ]);
        return new arrow.Map_(new arrow.Field(plain ? 'key_value' : 'entries', entry, false));
      }
      case 'struct':
        return new arrow.Struct(type.fields.map((member) => new arrow.Field(member.name, typeOf(member.type), true)));
    }
  };
  return typeOf;
}

function toData(arrow: typeof Arrow, vector: Vector, type: Arrow.DataType): Arrow.Data {
  const { length, nulls, nullCount } = vector;
  const { Type } = arrow;
  if (type.typeId === Type.Null) return arrow.makeData({ type: type as Arrow.Null, length });
  const validity = nulls ? packBits(nulls).map((byte) => ~byte) : undefined;
  const data = (offsets: Int32Array | undefined, values: unknown, children: Arrow.Data[] = []): Arrow.Data =>
    new arrow.Data(type, 0, length, nullCount, [offsets, values, validity] as never, children);

  switch (type.typeId) {
    case Type.Bool:
      return data(undefined, packBits((vector as NumberVector).values));
    case Type.Utf8:
    case Type.Binary: {
      const flat =
        vector.encoding === 'bytes' ? vector : (take(vector, rowRange(0, length), privateMemory) as BytesVector);
      return data(fromZero(flat.offsets), flat.bytes.subarray(flat.offsets[0], flat.offsets[length]));
    }
    case Type.List:
    case Type.Map: {
      const { offsets, items } = vector as ListVector;
      return data(fromZero(offsets), undefined, [
        toData(arrow, sliceVector(items, offsets[0], offsets[length]), type.children[0].type),
      ]);
    }
    case Type.Struct:
      return data(
        undefined,
        undefined,
        (vector as StructVector).fields.map((member, i) => toData(arrow, member, type.children[i].type)),
      );
    case Type.Decimal:
      return data(undefined, new Uint32Array(toLimbs(vector, 2).buffer));
    default:
      if (vector.encoding === 'struct') return data(undefined, monthsDaysNanos(vector));
      return data(
        undefined,
        type.ArrayType === BigInt64Array ? toLimbs(vector, 1) : new type.ArrayType((vector as NumberVector).values),
      );
  }
}

function packBits(flags: ArrayLike<number>): Uint8Array {
  const bits = new Uint8Array(Math.ceil(flags.length / 64) * 8);
  for (let row = 0; row < flags.length; row++) bits[row >> 3] |= (flags[row] & 1) << (row & 7);
  return bits;
}

function fromZero(offsets: Int32Array): Int32Array {
  const [first] = offsets;
  return first === 0 ? offsets : offsets.map((offset) => offset - first);
}

/** Little-endian integers of `limbs` times 64 bits, made without a BigInt. */
function toLimbs(vector: Vector, limbs: 1 | 2): BigInt64Array {
  const result = new BigInt64Array(vector.length * limbs);
  const words = wordsOf(result);
  const source = vector as NumberVector | WideVector;
  const wide = source.encoding === 'wide' ? wordsOf(source.values) : undefined;
  const numbers = source.encoding === 'numbers' ? new Float64Array(source.values) : new Float64Array(0);
  const given = source.encoding === 'wide' ? 2 * source.limbs : 2;
  for (let row = 0, at = 0; row < vector.length; row++, at += 2 * limbs) {
    words[at] = wide ? wide[row * given] : numbers[row];
    words[at + 1] = wide ? wide[row * given + 1] : Math.floor(numbers[row] / 2 ** 32);
    for (let word = 2; word < 2 * limbs; word++)
      words[at + word] = wide && given > 2 ? wide[row * given + word] : words[at + 1] >> 31;
  }
  return result;
}

function monthsDaysNanos({ length, fields, nulls }: StructVector): Int32Array {
  const [months, days] = fields as readonly NumberVector[];
  const micros = toLimbs(fields[2], 1);
  const result = new BigInt64Array(2 * length);
  const words = wordsOf(result);
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    if (!fitsLong(micros[row] * 1000n))
      throw limitExceeded("The time part of an interval in Arrow's nanoseconds", '292 years');
    [words[4 * row], words[4 * row + 1]] = [months.values[row], days.values[row]];
    result[2 * row + 1] = micros[row] * 1000n;
  }
  return words;
}
