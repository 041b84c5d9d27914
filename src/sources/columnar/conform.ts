// Files of one table may differ in their columns, and a user may ask for wider types than a file has.

import { failedReadFile } from '../../errors/conditions/files.ts';
import { MICROS_PER_DAY } from '../../runtime/datetime/timestamp.ts';
import { decimalToDouble, rescale } from '../../runtime/numbers/decimal.ts';
import type { Allocator } from '../../storage/allocator.ts';
import { createBuilder } from '../../storage/builders.ts';
import { datumReader } from '../../storage/readers.ts';
import { type ListVector, type StructVector, storedType, type Vector } from '../../storage/vector.ts';
import { decimalFor } from '../../types/coercion.ts';
import { type DataType, type Field, isIntegral, isTimestamp, typeName } from '../../types/data-type.ts';
import { type Datum, typeBounds } from '../../types/datum.ts';
import { positionFinder } from '../../types/field-names.ts';
import { constantVector, rowRange, take } from './take.ts';

type Conformer = (vector: Vector, allocator: Allocator) => Vector;

const unchanged: Conformer = (vector) => vector;

/** Makes a wanted column of a file's columns, which `read` decodes on demand. One that the file lacks is NULL. */
export function columnMakers(
  fileName: string,
  stored: readonly Field[],
  wanted: readonly Field[],
): ((read: (position: number) => Vector, length: number, allocator: Allocator) => Vector)[] {
  const find = positionFinder(stored);
  return wanted.map(({ name, type }) => {
    const position = find(name);
    if (position < 0) return (_, length, allocator) => constantVector(null, type, length, allocator);
    const conform = conformer(fileName, name, stored[position].type, type);
    return (read, _, allocator) => conform(read(position), allocator);
  });
}

function conformer(fileName: string, column: string, fromType: DataType, toType: DataType): Conformer {
  const [from, to] = [storedType(fromType), storedType(toType)];
  if (from.kind === 'void') return ({ length }, allocator) => constantVector(null, toType, length, allocator);
  if (from.kind === 'array' && to.kind === 'array') {
    const conform = conformer(fileName, column, from.element, to.element);
    return (vector, allocator) => ({
      ...(vector as ListVector),
      items: conform((vector as ListVector).items, allocator),
    });
  }
  if (from.kind === 'struct' && to.kind === 'struct') {
    const makers = columnMakers(fileName, from.fields, to.fields);
    return (vector, allocator) => {
      const struct = vector as StructVector;
      return {
        ...struct,
        fields: makers.map((make) => make((position) => struct.fields[position], struct.length, allocator)),
      };
    };
  }
  if (from.kind === 'string' && to.kind === 'binary')
    return (vector, allocator) => take(vector, rowRange(0, vector.length), allocator);
  if (storedAlike(from, to)) return unchanged;
  const widen = widening(from, to);
  if (!widen) {
    const problem = `its column ${column} is ${typeName(fromType)}, which cannot be read as ${typeName(toType)}`;
    throw failedReadFile.variant('PARQUET_COLUMN_DATA_TYPE_MISMATCH', fileName, problem);
  }
  return (vector, allocator) => {
    const [read, builder] = [datumReader(vector, from), createBuilder(to)];
    for (let row = 0; row < vector.length; row++) builder.append(vector.nulls?.[row] ? null : widen(read(row)));
    return builder.finish(allocator);
  };
}

/** Whether every vector of one type is also a vector of the other, with the same meaning. */
export function storedAlike(from: DataType, to: DataType): boolean {
  if (from.kind === 'decimal' && to.kind === 'decimal')
    return from.scale === to.scale && from.precision <= to.precision;
  if (isIntegral(from) && isIntegral(to)) return (typeBounds(from)?.max ?? 0) <= (typeBounds(to)?.max ?? 0);
  const asCounts =
    (from.kind === 'int' && to.kind === 'yearMonthInterval') ||
    (from.kind === 'bigint' && to.kind === 'dayTimeInterval');
  return (
    from.kind === to.kind ||
    asCounts ||
    (isTimestamp(from) && isTimestamp(to)) ||
    (from.kind === 'binary' && to.kind === 'string')
  );
}

export function widening(from: DataType, to: DataType): ((datum: Datum) => Datum) | undefined {
  if (from.kind === 'date' && to.kind === 'timestamp_ntz') return (days) => BigInt(days as number) * MICROS_PER_DAY;
  if (to.kind === 'double' && (from.kind === 'float' || isIntegral(from))) return Number;
  if (from.kind !== 'decimal' && !isIntegral(from)) return undefined;
  const { precision, scale } = decimalFor(from);
  if (to.kind === 'double') return (datum) => decimalToDouble(datum as bigint, scale);
  const fits = to.kind === 'decimal' && to.scale >= scale && to.precision - to.scale >= precision - scale;
  return fits ? (datum) => rescale(BigInt(datum as bigint), scale, to.scale) : undefined;
}
