// Collects what a function returns for one batch into a vector.
import { types } from 'node:util';
import { privateMemory } from '../../storage/allocator.ts';
import { createBuilder, type ListBuilder } from '../../storage/builders.ts';
import type { Vector } from '../../storage/vector.ts';
import type { ArrayType, DataType, StructType } from '../../types/data-type.ts';
import type { Request } from '../exchange.ts';
import { Mismatch, mismatch } from './failures.ts';
import { converterFor, isList, isRecord, membersOf, rowConverterFor } from './results.ts';

/** Is given each row's result, in order. */
export type Take = (value: unknown, row: number) => void;

/** The results of one batch of doubles, which are sent before the next batch comes. */
let doubles = new Float64Array(0);

/** `fill` may store doubles in `numbers` itself, if it is given that. */
export function scalarVector(
  { args, returns }: Request,
  fill: (numbers: Float64Array | undefined, take: Take) => void,
): Vector {
  return returns.kind === 'double'
    ? doubleVector(args.length, fill)
    : valueVector(returns, (take) => fill(undefined, take));
}

function doubleVector(length: number, fill: (numbers: Float64Array, take: Take) => void): Vector {
  if (doubles.length < length) doubles = new Float64Array(length);
  const values = doubles.subarray(0, length);
  const convert = converterFor({ kind: 'double' });
  let nulls: Uint8Array | null = null;
  let nullCount = 0;
  fill(values, (value, row) => {
    const datum = convert(value) as number | null;
    values[row] = datum ?? 0;
    if (datum !== null) return;
    nulls ??= new Uint8Array(length);
    nulls[row] = 1;
    nullCount++;
  });
  return { encoding: 'numbers', length, nulls, nullCount, values, min: -Infinity, max: Infinity };
}

export function valueVector(type: DataType, fill: (take: (value: unknown) => void) => void): Vector {
  const [builder, convert] = [createBuilder(type), converterFor(type)];
  fill((value) => builder.append(convert(value)));
  return builder.finish(privateMemory);
}

/** Each value that is taken is an iterable of rows, or nothing. */
export function rowsVector(type: DataType, fill: (take: (rows: unknown) => void) => void): Vector {
  const builder = createBuilder(type) as ListBuilder;
  const convert = rowConverterFor((type as ArrayType).element as StructType);
  const appendAll = (rows: unknown): void => {
    if (rows === null || rows === undefined) return;
    if (typeof rows !== 'object' || !(Symbol.iterator in rows)) throw mismatch(rows, 'an array or iterable of rows');
    const iterator = (rows as Iterable<unknown>)[Symbol.iterator]();
    let step = iterator.next();
    for (; !step.done; step = iterator.next()) builder.items.append(convert(step.value));
    // A body from CREATE FUNCTION is a generator's, even if it just returns its rows.
    if (types.isGeneratorObject(rows)) appendAll(step.value);
  };
  fill((rows) => {
    appendAll(rows);
    builder.endValue();
  });
  return builder.finish(privateMemory);
}

export function* rowsOfBatch(batch: unknown, type: StructType): Iterable<unknown[]> {
  if (!isRecord(batch)) throw mismatch(batch, 'an object with an array for each column');
  const columns = membersOf(batch, type).map((column, i) => {
    if (isList(column)) return column;
    throw mismatch(column, `an array for the column ${type.fields[i].name}`);
  });
  if (columns.some(({ length }) => length !== columns[0].length)) throw new Mismatch('columns of different lengths');
  for (let row = 0; row < columns[0].length; row++) yield columns.map((column) => column[row]);
}
