import { internalError } from '../errors/conditions/general.ts';
import { asBuffer, decodeUtf8 } from '../runtime/utf8.ts';
import { type DataType, typeName } from '../types/data-type.ts';
import { type Datum, isLongBacked } from '../types/datum.ts';
import { type Chunk, type ListVector, type Strings, type StructVector, storedType, type Vector } from './vector.ts';

/** Gives a row's datum, or null. The datum is a copy that outlives the vector. */
export type DatumReader = (row: number) => Datum;

export function datumReader(vector: Vector, type: DataType): DatumReader {
  const { nulls } = vector;
  if (vector.nullCount === vector.length) return () => null;
  const read = presentReader(vector, type);
  return nulls ? (row) => (nulls[row] === 0 ? read(row) : null) : read;
}

export function rowsOfChunk(chunk: Chunk, types: readonly DataType[]): Datum[][] {
  const readers = types.map((type, position) => datumReader(chunk.columns[position], type));
  return Array.from({ length: chunk.length }, (_, row) => readers.map((read) => read(row)));
}

function presentReader(vector: Vector, type: DataType): DatumReader {
  switch (vector.encoding) {
    case 'numbers': {
      const { values } = vector;
      if (type.kind === 'boolean') return (row) => values[row] !== 0;
      return isLongBacked(type) ? (row) => BigInt(values[row]) : (row) => values[row];
    }
    case 'wide': {
      const { values } = vector;
      if (vector.limbs === 1) return (row) => values[row];
      return (row) => (values[2 * row + 1] << 64n) | BigInt.asUintN(64, values[2 * row]);
    }
    case 'bytes':
      return stringReader(vector, type);
    case 'dictionary': {
      const { codes } = vector;
      const readEntry = stringReader(vector.dictionary, type);
      return (row) => readEntry(codes[row]);
    }
    case 'list':
      return listReader(vector, type);
    case 'struct':
      return structReader(vector, type);
  }
}

function stringReader({ offsets, bytes }: Strings, type: DataType): DatumReader {
  const buffer = asBuffer(bytes);
  if (type.kind === 'binary') return (row) => Buffer.from(buffer.subarray(offsets[row], offsets[row + 1]));
  return (row) => decodeUtf8(buffer, offsets[row], offsets[row + 1]);
}

function listReader({ offsets, items }: ListVector, type: DataType): DatumReader {
  const listOf = (read: DatumReader, row: number): Datum[] => {
    const list: Datum[] = [];
    for (let item = offsets[row]; item < offsets[row + 1]; item++) list.push(read(item));
    return list;
  };
  if (type.kind === 'array') {
    const readItem = datumReader(items, type.element);
    return (row) => listOf(readItem, row);
  }
  if (type.kind !== 'map' || items.encoding !== 'struct') throw internalError(`a list is not a ${typeName(type)}`);
  const [readKey, readValue] = [datumReader(items.fields[0], type.key), datumReader(items.fields[1], type.value)];
  return (row) => ({ keys: listOf(readKey, row), values: listOf(readValue, row) });
}

function structReader(vector: StructVector, type: DataType): DatumReader {
  const stored = storedType(type);
  if (stored.kind !== 'struct') throw internalError(`a struct is not a ${typeName(type)}`);
  const readers = stored.fields.map((member, i) => datumReader(vector.fields[i], member.type));
  if (type.kind === 'struct') return (row) => readers.map((read) => read(row));
  const [months, days, micros] = readers;
  return (row) => ({ months: months(row) as number, days: days(row) as number, micros: micros(row) as bigint });
}
