// Arrow results as rows. The buffers are read directly, since Arrow's getters round 64-bit values.
import {
  type Data,
  type DataType,
  type Decimal,
  type Interval,
  IntervalUnit,
  type RecordBatch,
  RecordBatchReader,
  Table,
  Type,
} from 'apache-arrow';
import { notSupported } from '../errors.ts';
import { Row, RowLayout } from '../row.ts';

type Reader = (index: number) => unknown;

const MILLISECONDS_PER_DAY = 86_400_000;

/** Unlike `tableFromIPC`, which merges each batch's fields into the schema by name, it lets columns share a name. */
export function tableOfStream(stream: Uint8Array): Table {
  const batches = RecordBatchReader.from(stream).open();
  const { schema } = batches;
  schema.assign = () => schema;
  const table = new Table(schema, batches.readAll());
  Reflect.deleteProperty(schema, 'assign');
  return table;
}

export function rowsOfBatch({ data, numRows }: RecordBatch): Row[] {
  // What stands in for the batches of an empty result lacks the children of its lists.
  if (numRows === 0) return [];
  const read = presentReader(data);
  return Array.from({ length: numRows }, (_, index) => read(index) as Row);
}

function reader(data: Data): Reader {
  const read = presentReader(data);
  return data.nullCount === 0 ? read : (index) => (data.getValid(index) ? read(index) : null);
}

function presentReader(data: Data): Reader {
  const { values, valueOffsets: offsets, children } = data;
  const type: DataType = data.type;
  const items = <Item>(index: number, read: (at: number) => Item): Item[] =>
    Array.from({ length: offsets[index + 1] - offsets[index] }, (_, i) => read(offsets[index] + i));
  switch (type.typeId) {
    case Type.Null:
      return () => null;
    case Type.Bool:
      return (index) => ((values[index >> 3] >> (index & 7)) & 1) === 1;
    case Type.Utf8: {
      const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
      return (index) => bytes.toString('utf8', offsets[index], offsets[index + 1]);
    }
    case Type.Binary:
      return (index) => new Uint8Array(values.subarray(offsets[index], offsets[index + 1]));
    case Type.Decimal:
      return (index) => decimalText(wideInteger(values, 4 * index, 4), (type as Decimal).scale);
    case Type.Date:
      return (index) => dateAt(values[index] * MILLISECONDS_PER_DAY);
    case Type.Timestamp:
      return (index) => dateAt(Number(values[index] / 1000n) - (values[index] % 1000n < 0n ? 1 : 0));
    case Type.Interval:
      if ((type as Interval).unit === IntervalUnit.YEAR_MONTH) return (index) => values[index];
      return (index) => {
        const microseconds = narrowed(wideInteger(values, 4 * index + 2, 2) / 1000n);
        return { months: values[4 * index], days: values[4 * index + 1], microseconds };
      };
    case Type.List: {
      const element = reader(children[0]);
      return (index) => items(index, element);
    }
    case Type.Map: {
      const [key, value] = children[0].children.map(reader);
      return (index) => new Map(items(index, (at) => [key(at), value(at)] as const));
    }
    case Type.Struct: {
      const layout = new RowLayout(type.children.map(({ name }) => name));
      const fields = children.map(reader);
      return (index) =>
        new Row(
          layout,
          fields.map((read) => read(index)),
        );
    }
    default:
      return values instanceof BigInt64Array ? (index) => narrowed(values[index]) : (index) => values[index];
  }
}

function dateAt(milliseconds: number): Date {
  const date = new Date(milliseconds);
  if (!Number.isNaN(date.getTime())) return date;
  throw notSupported('A date that is over 100 million days from 1970', 'Cast it to a string, or use toArrow().');
}

/** A number where that is exact. */
function narrowed(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** A signed integer of `count` 32-bit words, lowest first. */
function wideInteger(words: ArrayLike<number>, start: number, count: number): bigint {
  let value = BigInt(words[start + count - 1] | 0);
  for (let i = count - 2; i >= 0; i--) value = (value << 32n) | BigInt(words[start + i] >>> 0);
  return value;
}

function decimalText(unscaled: bigint, scale: number): string {
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  return (unscaled < 0n ? '-' : '') + (scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits);
}
