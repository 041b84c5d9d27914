import type { ProbeKey } from '../../codegen/candidates.ts';
import { emitKeyHash, wordCountOf } from '../../codegen/key-words.ts';
import { boundColumn, loadColumn } from '../../codegen/load-column.ts';
import type { ProbeStep } from '../../codegen/probe.ts';
import { Routine } from '../../codegen/routine.ts';
import { bind, js, newName } from '../../emit/code.ts';
import { wholeColumn } from '../../kernels/concat.ts';
import { denseIndex, hashIndex, type JoinIndex } from '../../kernels/join-index.ts';
import { type KeySet, keySetOf } from '../../kernels/key-set.ts';
import { rangeIndex } from '../../kernels/range-index.ts';
import { allOf, FALSE, predicate } from '../../plan/calls.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Allocator } from '../../storage/allocator.ts';
import { countRows, type NumberVector, type Vector } from '../../storage/vector.ts';
import type { DataType } from '../../types/data-type.ts';
import { typeBounds } from '../../types/datum.ts';
import { addStep, ColumnList, type Flow, project } from '../pipeline/pipeline.ts';
import type { Restriction } from '../pipeline/restrictions.ts';
import type { FlowRunner } from '../pipeline/runner.ts';
import { isTrivialTable } from '../pipeline/trivial.ts';
import { defineTask } from '../pool/task.ts';
import type { ChunkedTable } from './contiguous.ts';
import type { JoinCondition } from './join-condition.ts';

/** One key of several is index enough if no more than this many rows share a value of it, on average. */
const MAX_DENSE_CHAIN = 4;

/** Below this many values, sharing the work between threads costs more than it saves. */
const MIN_PARALLEL_VALUES = 50_000;

const HASH_BATCH_ROWS = 4096;

/** Fewer rows are tested sooner than searched. */
const MIN_RANGE_ROWS = 32;

type BuildKey = Readonly<{ position: number; nullSafe: boolean }>;
type BuildEnd = Readonly<{ position: number; sign: number }>;
type KeyColumn = Readonly<{ vector: Vector; type: DataType; nullSafe: boolean }>;

/** Whether the join only asks if a key is there, and about how many rows it will be asked for. */
export type Probing = Readonly<{ onlyExistence: boolean; rows: number }>;

/** Morsel `i` joins up the columns of `portions[i]`. The first portion has the keys, and builds the index too. */
type BuildJob = ChunkedTable &
  Readonly<{
    portions: readonly (readonly number[])[];
    keys: readonly BuildKey[];
    ends: readonly BuildEnd[];
    probing: Probing;
  }>;

type Indexed = Readonly<{ index: JoinIndex; sets: readonly (KeySet | undefined)[] }>;

const buildTask = defineTask(import.meta.url, 'build', (job: BuildJob, { allocator }) => ({
  run(morsel: number): Readonly<{ vectors: Vector[]; indexed?: Indexed }> {
    const positions = job.portions[morsel];
    const vectors = positions.map((position) => wholeColumn(job.chunks, position, job.types[position], allocator));
    if (morsel > 0) return { vectors };
    const withColumn = <Key extends BuildKey | BuildEnd>(key: Key): Key & Omit<KeyColumn, 'nullSafe'> => ({
      ...key,
      vector: vectors[positions.indexOf(key.position)],
      type: job.types[key.position],
    });
    if (job.ends.length === 0)
      return { vectors, indexed: buildIndex(job.keys.map(withColumn), job.probing, allocator) };
    return { vectors, indexed: { index: rangeIndex(job.ends.map(withColumn), allocator), sets: [] } };
  },
}));

/** The key's vector, if it holds plain integers and a NULL can match nothing. */
function integersOf({ vector, type, nullSafe }: KeyColumn): NumberVector | undefined {
  return vector.encoding === 'numbers' && typeBounds(type) && !(nullSafe && vector.nulls) ? vector : undefined;
}

function hashedWordsOf(key: KeyColumn): number {
  const integers = integersOf(key);
  return integers && integers.max - integers.min < 2 ** 32 ? 1 : wordCountOf(key.type);
}

function buildIndex(keys: readonly KeyColumn[], probing: Probing, allocator: Allocator): Indexed {
  if (keys.length === 0) return { index: { kind: 'loop' }, sets: [] };
  const vectors = keys.map(integersOf);
  const sets = vectors.map((vector) => vector && keySetOf(vector, probing.rows, allocator));
  const sizes = sets.map((set) => set?.size ?? -1);
  const key = sizes.indexOf(Math.max(...sizes));
  const [vector, set] = [vectors[key], sets[key]];
  if (!vector || !set || (keys.length > 1 && vector.length > MAX_DENSE_CHAIN * set.size)) {
    return { index: hashIndex(hashKeys(keys, allocator), allocator), sets };
  }
  const bitmapSuffices = probing.onlyExistence && keys.length === 1;
  const bitmap: JoinIndex = { kind: 'dense', key, keys: set, ranks: null, heads: null, next: null };
  return { index: bitmapSuffices ? bitmap : denseIndex(key, vector, set, allocator), sets };
}

function hashKeys(keys: readonly KeyColumn[], allocator: Allocator): Int32Array {
  const rows = keys[0].vector.length;
  const links = allocator.allocate(Int32Array, 2 * (rows + 1));
  const routine = new Routine();
  const [row, start, end] = ['row', 'start', 'end'].map(newName);
  const loop = routine.body.open(js`for (let ${row} = ${start}; ${row} < ${end}; ${row}++)`);
  const values = keys.map((key) => ({
    value: loadColumn(boundColumn(key.vector, key.type), row, loop),
    words: hashedWordsOf(key),
  }));
  loop.add(js`${bind(links, 'links')}[2 * ${row} + 3] = ${emitKeyHash(values, loop)}`);
  const { run } = routine.compile<[start: number, end: number]>(start, end);
  for (let from = 0; from < rows; from += HASH_BATCH_ROWS) run(from, Math.min(rows, from + HASH_BATCH_ROWS));
  return links;
}

/** A join's build side, ready to be probed. */
export type BuiltSide = Readonly<{
  probe: Omit<ProbeStep, 'mode' | 'matched' | 'mark'>;
  /** By key: the values that a probing row must have to match. */
  restrictions: readonly (Restriction | undefined)[];
}>;

/** Runs the build side and indexes it. Gives undefined if it has no rows. */
export async function buildSide(
  runner: FlowRunner,
  flow: Flow,
  columns: readonly Column[],
  { keys, guards, residuals, range }: JoinCondition,
  { onlyExistence, rows }: Probing,
): Promise<BuiltSide | undefined> {
  const { work } = runner;
  const list = new ColumnList(columns);
  const buildKeys = keys.map(({ build, nullSafe }) => ({ position: list.add(build), nullSafe }));
  const rangeEnds = range.map(({ build, sign }) => ({ position: list.add(build), sign }));
  const pieces = work.newRegion();
  const chunks = await runner.materialize(list.computeIn(flow), list.columns, 'Build join table', false, pieces);
  const length = countRows(chunks);
  if (length === 0) return undefined;

  const types = list.columns.map(({ type }) => type);
  const ends = length >= MIN_RANGE_ROWS ? rangeEnds : [];
  const keyPositions = new Set([...buildKeys, ...ends].map(({ position }) => position));
  const others = [...types.keys()].filter((position) => !keyPositions.has(position));
  const parallel = chunks.length > 1 && length * types.length >= MIN_PARALLEL_VALUES;
  const portions = parallel
    ? [[...keyPositions], ...others.map((position) => [position])]
    : [[...keyPositions, ...others]];
  const probing = { onlyExistence: onlyExistence && residuals.length === 0, rows };
  const job = { chunks, types, portions, keys: buildKeys, ends, probing };
  const { morsels, milliseconds } = await work.run(buildTask, job, portions.length, {
    trivial: isTrivialTable(chunks),
  });
  if (chunks.length > 1) work.drop(pieces);

  const vectors: Vector[] = [];
  portions.forEach((positions, morsel) => {
    for (const [i, position] of positions.entries()) vectors[position] = morsels[morsel].vectors[i];
  });
  const { index, sets } = morsels[0].indexed as Indexed;
  runner.note(`Index join table (${index.kind})`, length, milliseconds);

  const keyColumns = buildKeys.map(({ position, nullSafe }) => ({
    vector: vectors[position],
    type: types[position],
    nullSafe,
  }));
  const probeKeys = keys.map(
    ({ probe, nullSafe }, i): ProbeKey => ({ expr: probe, nullSafe, words: hashedWordsOf(keyColumns[i]) }),
  );
  const unproven = keys.flatMap(({ probe, nullSafe }, i) =>
    index.kind === 'dense' && index.key === i
      ? []
      : [predicate(nullSafe ? '<=>' : '=', probe, list.columns[buildKeys[i].position])],
  );
  const tests = { guard: together(guards), equalities: together(unproven), residual: together(residuals) };
  const ranges = keyColumns.map(integersOf).map((vector) => vector && { min: vector.min, max: vector.max });
  return {
    probe: {
      kind: 'probe',
      table: { length, columns: vectors },
      columns: list.columns,
      index,
      keys: probeKeys,
      range: range.map(({ probe, sign }) => ({ expr: probe, sign })),
      ...tests,
    },
    restrictions: ranges.map((range, i) => sets[i] ?? range),
  };
}

/** Defines `mark` as whether each row has a match. */
export function markMatches(flow: Flow, built: BuiltSide | undefined, mark: Column): Flow {
  if (!built) return project(flow, [{ column: mark, expr: FALSE }]);
  return addStep(flow, { ...built.probe, mode: 'exists', matched: null, mark });
}

function together(conditions: readonly Expr[]): Expr | null {
  return conditions.length > 0 ? allOf(conditions) : null;
}
