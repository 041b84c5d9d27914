// Collects what a function returns for one batch into a vector.
import { types } from 'node:util';
import { privateMemory } from '../../storage/allocator.ts';
import { createBuilder, type ListBuilder } from '../../storage/builders.ts';
import { integerVector, longVector } from '../../storage/make-vector.ts';
import type { Vector } from '../../storage/vector.ts';
import { type ArrayType, type DataType, isFloating, isIntegral, type StructType } from '../../types/data-type.ts';
import { type Bounds, typeBounds } from '../../types/datum.ts';
import type { Request } from '../exchange.ts';
import { Mismatch, mismatch } from './failures.ts';
import { converterFor, isList, isRecord, membersOf, rowConverterFor } from './results.ts';

/** Where a loop puts each row's result, in order. */
export type Results = Readonly<{
  /** An `if` statement that stores the usual `value` in `numbers[row]`. Any other goes to `take`. */
  shortcut?: string;
  numbers?: Float64Array;
  take(value: unknown, row: number): void;
}>;

/** The results of one batch of numbers, which are sent before the next batch comes. */
let batchNumbers = new Float64Array(0);

export function scalarVector({ args, returns }: Request, fill: (results: Results) => void): Vector {
  const shortcut = shortcutFor(returns);
  if (shortcut) return numberVector(returns, args.length, (numbers, take) => fill({ shortcut, numbers, take }));
  return valueVector(returns, (take) => fill({ take }));
}

function shortcutFor(type: DataType): string | undefined {
  if (type.kind === 'boolean') return "if (typeof value === 'boolean') numbers[row] = value ? 1 : 0;";
  if (isFloating(type)) return "if (typeof value === 'number') numbers[row] = value;";
  if (!isIntegral(type)) return undefined;
  const { min, max } = typeBounds(type) as Bounds;
  // Adding 0 turns -0 into 0.
  return `if (isSafeInteger(value) && value >= ${min} && value <= ${max}) numbers[row] = value + 0;`;
}

function numberVector(
  type: DataType,
  length: number,
  fill: (numbers: Float64Array, take: Results['take']) => void,
): Vector {
  if (batchNumbers.length < length) batchNumbers = new Float64Array(length);
  const values = batchNumbers.subarray(0, length);
  const convert = converterFor(type);
  let nulls: Uint8Array | null = null;
  let nullCount = 0;
  /** By row, the BIGINTs that a double does not hold. */
  let wide: bigint[] | undefined;
  fill(values, (value, row) => {
    const datum = convert(value);
    values[row] = Number(datum);
    if (datum === null) {
      nulls ??= new Uint8Array(length);
      nulls[row] = 1;
      nullCount++;
    } else if (typeof datum === 'bigint' && !Number.isSafeInteger(values[row])) {
      wide ??= new Array(length);
      wide[row] = datum;
    }
  });
  if (wide) return longVector(exactLongs(values, wide), 1, nulls, privateMemory);
  if (!isFloating(type)) return integerVector(values, nulls, privateMemory);
  const stored = type.kind === 'float' ? new Float32Array(values) : values;
  return { encoding: 'numbers', length, nulls, nullCount, values: stored, min: -Infinity, max: Infinity };
}

function exactLongs(rounded: Float64Array, wide: readonly bigint[]): BigInt64Array {
  const longs = new BigInt64Array(rounded.length);
  for (let row = 0; row < longs.length; row++) longs[row] = wide[row] ?? BigInt(rounded[row]);
  return longs;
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
    if (!isIterable(rows)) throw mismatch(rows, 'an array or iterable of rows');
    const iterator = rows[Symbol.iterator]();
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

/** A frame is an object with an array for each column, or else any other iterable of rows. */
export function* rowsOfFrames(frames: unknown, type: StructType): Iterable<unknown> {
  if (frames === null || frames === undefined) return;
  if (!isIterable(frames) || isRecord(frames)) throw mismatch(frames, 'an array or iterable of frames');
  for (const frame of frames) {
    if (isIterable(frame) && !isRecord(frame)) yield* frame;
    else if (frame !== null && frame !== undefined) yield* rowsOfBatch(frame, type);
  }
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}
