// The two relations that need no table: `range()` and VALUES.
import { evaluate } from '../../codegen/evaluate.ts';
import type { Range, Values } from '../../plan/logical.ts';
import type { Allocator } from '../../storage/allocator.ts';
import { chunkFromRows } from '../../storage/builders.ts';
import { longVector } from '../../storage/make-vector.ts';
import { CHUNK_ROWS, type Chunk, type Vector } from '../../storage/vector.ts';
import { type Bounds, fitsInt32, isSafe } from '../../types/datum.ts';
import { defineTask } from '../pool/task.ts';
import { defineReader, type ReaderScan } from '../table-source.ts';
import type { Work } from '../work.ts';

const MAX_PARTS = 2 ** 20;

type RangeInput = Readonly<{ start: bigint; step: bigint; rows: bigint; rowsPerPart: bigint; bounds: Bounds }>;

const rangeReader = defineReader(import.meta.url, 'range', (range: RangeInput) => ({
  *read(part: number, allocator: Allocator): Iterable<Chunk> {
    const end = BigInt(part + 1) * range.rowsPerPart;
    for (let row = end - range.rowsPerPart; row < end && row < range.rows; row += BigInt(CHUNK_ROWS)) {
      const length = Math.min(CHUNK_ROWS, Number(range.rows - row));
      yield { length, columns: [countFrom(range.start + row * range.step, length, range, allocator)] };
    }
  },
}));

function countFrom(first: bigint, length: number, { step, bounds }: RangeInput, allocator: Allocator): Vector {
  if (!isSafe({ min: 2 * bounds.min, max: 2 * bounds.max })) {
    const longs = BigInt64Array.from({ length }, (_, i) => first + BigInt(i) * step);
    return longVector(longs, 1, null, allocator);
  }
  const [start, stride] = [Number(first), Number(step)];
  const values = fitsInt32(bounds) ? allocator.allocate(Int32Array, length) : allocator.allocate(Float64Array, length);
  for (let i = 0; i < length; i++) values[i] = start + i * stride;
  const [min, max] = [values[0], values[length - 1]].sort((a, b) => a - b);
  return { encoding: 'numbers', length, nulls: null, nullCount: 0, values, min, max };
}

export function rangeScan({ start, end, step }: Range): Readonly<{ scan: ReaderScan; rows: number }> {
  const distance = step > 0n ? end - start : start - end;
  const rows = distance > 0n ? (distance - 1n) / (step > 0n ? step : -step) + 1n : 0n;
  const rowsPerPart = CHUNK_ROWS * Math.max(1, Math.ceil(Number(rows) / CHUNK_ROWS / MAX_PARTS));
  const [min, max] = [Number(start), Number(start + (rows - 1n) * step)].sort((a, b) => a - b);
  const input: RangeInput = { start, step, rows, rowsPerPart: BigInt(rowsPerPart), bounds: { min, max } };
  const parts = Number((rows + input.rowsPerPart - 1n) / input.rowsPerPart);
  const guarantees = [{ neverNull: true, bounds: input.bounds }];
  return { scan: { kind: 'reader', reader: rangeReader, input, parts, rowsPerPart, guarantees }, rows: Number(rows) };
}

function evaluateRows({ rows, output }: Values, allocator: Allocator): Chunk {
  const datums = rows.map((row, position) => row.map((expr) => evaluate(expr, position)));
  return chunkFromRows(
    output.map(({ type }) => type),
    datums,
    allocator,
  );
}

const valuesTask = defineTask(import.meta.url, 'values', (values: Values, { allocator }) => ({
  run: () => evaluateRows(values, allocator),
}));

export async function valuesChunks(values: Values, work: Work): Promise<Chunk[]> {
  const onlyLiterals = values.rows.every((row) => row.every(({ kind }) => kind === 'literal'));
  return onlyLiterals ? [evaluateRows(values, work.region.allocator)] : (await work.run(valuesTask, values, 1)).morsels;
}
