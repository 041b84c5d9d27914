// A projection that calls JavaScript cuts each pipeline in two. The first half becomes the source of the second: for
// each morsel it is run into chunks, which gain a column for each call. Nothing more than a morsel is ever held.
import type { RowOptions } from '../../codegen/row.ts';
import { scriptRunner } from '../../functions/script.ts';
import { gatherChunk, gatherVector } from '../../kernels/gather.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { columnsRead } from '../../plan/expr-tree.ts';
import type { Assignment, Generate } from '../../plan/logical.ts';
import { asBatchedCall, guarded, type ScriptCall } from '../../plan/scripts.ts';
import { type Allocator, ScratchAllocator } from '../../storage/allocator.ts';
import {
  CHUNK_ROWS,
  type Chunk,
  type ListVector,
  type NumberVector,
  type StructVector,
  selectColumns,
  sliceChunk,
  sliceVector,
  type Vector,
} from '../../storage/vector.ts';
import { ColumnList, type Flow, maxRowsOf, morselCountOf, type Pipeline, project } from '../pipeline/pipeline.ts';
import { openPipeline, type PipelineJob } from '../pipeline/pipeline-task.ts';
import { UNRESTRICTED } from '../pipeline/restrictions.ts';
import { ScanPlanner } from '../pipeline/scan.ts';
import { labelOf } from '../pipeline/step-label.ts';
import type { TaskContext } from '../pool/task.ts';
import { type ColumnGuarantee, defineReader, type FetchingReader, type ReaderScan } from '../table-source.ts';

/** `args` and `guard` are positions in the first half's chunks. */
type PlacedCall = Readonly<{ call: ScriptCall; args: readonly number[]; guard?: number }>;

type CallsInput = Readonly<{
  upstream: PipelineJob;
  /** Set if the first half only picks columns: where each lies in the source's chunks. */
  picked?: readonly number[];
  /** How many leading columns are passed on. */
  carried: number;
  calls: readonly PlacedCall[];
  /** The one call gives lists of rows, which take the place of the row that they came from. */
  flattens: boolean;
}>;

const callsReader = defineReader(import.meta.url, 'calls', (input: CallsInput, context) => openCalls(input, context));

export function callsScripts(assignments: readonly Assignment[]): boolean {
  return assignments.some(({ expr }) => asBatchedCall(expr));
}

/** Whether the node makes rows of what the one call in the projection under it gives, which need not become datums. */
export function flattensScript({ input, generator, outer }: Generate): boolean {
  if (outer || generator.name !== 'inline' || input.kind !== 'project') return false;
  const [list] = generator.args;
  const calls = input.assignments.filter(({ expr }) => asBatchedCall(expr));
  const hasNoNullRows = list.type.kind === 'array' && !list.type.containsNull;
  return hasNoNullRows && list.kind === 'column' && calls.length === 1 && calls[0].column.id === list.id;
}

/** A projection with calls. With `generated`, those columns come of flattening its one call. */
export function scriptFlow(
  flow: Flow,
  assignments: readonly Assignment[],
  options: RowOptions,
  generated?: readonly Column[],
): Flow {
  const batched = assignments.flatMap(({ column, expr }) => {
    const found = asBatchedCall(expr);
    return found ? [{ column, ...found }] : [];
  });
  const others = assignments.filter(({ expr }) => !asBatchedCall(expr));
  const carried = [...columnsRead(others.map(({ expr }) => expr)).values()];
  const list = new ColumnList(carried);
  const calls = batched.map(({ call, guard }): PlacedCall => {
    const position = guard && list.add(guard);
    const test = position === undefined ? undefined : list.columns[position];
    // An argument may fail on the rows that the guard leaves out.
    const place = (arg: Expr): number => list.add(arg.kind === 'call' ? guarded(arg, test) : arg);
    return { call, args: call.args.map(place), guard: position };
  });
  const added = generated ?? batched.map(({ column }) => column);
  const label = `Call ${batched.map(({ call }) => call.script.name).join(', ')}`;
  let morselsBefore = 0;
  const called = list.computeIn(flow).flatMap((pipeline) => {
    const { rows, rowCount } = pipeline.source;
    const input: CallsInput = {
      upstream: upstreamJob(pipeline, list.columns, options, morselsBefore),
      picked: pickedFields(pipeline, list.columns),
      carried: carried.length,
      calls,
      flattens: generated !== undefined,
    };
    const scan: ReaderScan = {
      kind: 'reader',
      reader: callsReader,
      fetches: true,
      input,
      parts: morselCountOf(pipeline),
      guarantees: carried.map((column) => guaranteeOf(column, pipeline)),
      summarize: (summaries) => rows.kind === 'reader' && rows.summarize?.(summaries),
    };
    morselsBefore += scan.parts;
    const labels = [pipeline.source.label, ...pipeline.steps.map(labelOf), label];
    return new ScanPlanner(labels.join('; '), [...carried, ...added], [], UNRESTRICTED).overReader(scan, rowCount);
  });
  return project(called, others);
}

function upstreamJob(
  pipeline: Pipeline,
  columns: readonly Column[],
  options: RowOptions,
  morselsBefore: number,
): PipelineJob {
  const { source, steps } = pipeline;
  const { rows, rowCount, filters } = source;
  return {
    code: { columns: source.columns, steps },
    rows:
      rows.kind === 'chunks'
        ? rows
        : {
            reader: { module: rows.reader.module, name: rows.reader.name },
            input: rows.input,
            rowsPerPart: rows.rowsPerPart,
          },
    rowCount,
    filters,
    sink: { kind: 'chunks', columns, maxRows: maxRowsOf([pipeline]), ordered: true, limit: Infinity },
    options,
    morselsBefore,
    profiled: false,
  };
}

function pickedFields({ source, steps }: Pipeline, columns: readonly Column[]): number[] | undefined {
  const { rows, filters } = source;
  if (rows.kind !== 'chunks' || filters.length > 0 || steps.some(({ kind }) => kind !== 'project')) return undefined;
  const fields = new Map(source.columns.map(({ column }, i) => [column.id, rows.fields[i]]));
  const picked = columns.map(({ id }) => fields.get(id));
  return picked.every((field) => field !== undefined) ? picked : undefined;
}

function guaranteeOf({ id, nullable }: Column, { source }: Pipeline): ColumnGuarantee {
  const shape = source.columns.find(({ column }) => column.id === id)?.shape;
  return { neverNull: !nullable, bounds: shape?.layout === 'numbers' ? { min: shape.min, max: shape.max } : undefined };
}

async function openCalls(input: CallsInput, context: TaskContext): Promise<FetchingReader<unknown>> {
  const { upstream, picked, carried, calls, flattens } = input;
  const memory = new ScratchAllocator(context.allocator);
  const runner = picked ? undefined : await openPipeline(upstream, context, memory);
  let ready: Chunk[] = [];

  const inputOf = async (part: number): Promise<readonly Chunk[]> => {
    if (!picked || !('chunks' in upstream.rows)) return (await context.resume(() => runner?.run(part)))?.chunks ?? [];
    const [index, start, end] = upstream.rows.morsels[part];
    return [sliceChunk(selectColumns((upstream.rows.chunks as Chunk[])[index], picked), start, end)];
  };
  return {
    async fetch(part: number): Promise<void> {
      memory.freeAll();
      ready = [];
      for (const chunk of await inputOf(part)) {
        const columns = chunk.columns.slice(0, carried);
        for (const call of calls) columns.push(await resultsOf(call, chunk, memory, context));
        ready.push({ length: chunk.length, columns });
      }
    },
    *read(_, allocator): Iterable<Chunk> {
      for (const chunk of ready) yield* flattens ? flattened(chunk, allocator) : [chunk];
    },
    finish(): unknown {
      memory.freeAll();
      return runner?.finish?.().summary;
    },
  };
}

async function resultsOf(
  { call, args, guard }: PlacedCall,
  chunk: Chunk,
  memory: Allocator,
  context: TaskContext,
): Promise<Vector> {
  const run = (rows: Chunk): Promise<Vector> => scriptRunner().callBatch(call, rows, memory, () => context.aborted);
  if (guard === undefined) return run(selectColumns(chunk, args));
  const { values, nulls } = chunk.columns[guard] as NumberVector;
  const [passing, places] = [memory.allocate(Int32Array, chunk.length), memory.allocate(Int32Array, chunk.length)];
  let count = 0;
  for (let row = 0; row < chunk.length; row++) {
    passing[count] = row;
    places[row] = values[row] !== 0 && !nulls?.[row] ? count++ : -1;
  }
  const results = await run(gatherChunk(selectColumns(chunk, args), passing.subarray(0, count), memory));
  return gatherVector(results, places, memory);
}

/** A row for each item of the last column, a list of structs, with the struct's fields in that column's place. */
function* flattened({ length, columns }: Chunk, allocator: Allocator): Iterable<Chunk> {
  const { offsets, items } = columns[columns.length - 1] as ListVector;
  const carried = { length, columns: columns.slice(0, -1) };
  let row = 0;
  for (let start = offsets[0]; start < offsets[length]; start += CHUNK_ROWS) {
    const origins = allocator.allocate(Int32Array, Math.min(CHUNK_ROWS, offsets[length] - start));
    for (let i = 0; i < origins.length; i++) {
      while (offsets[row + 1] <= start + i) row++;
      origins[i] = row;
    }
    const { fields } = sliceVector(items, start, start + origins.length) as StructVector;
    yield { length: origins.length, columns: [...gatherChunk(carried, origins, allocator).columns, ...fields] };
  }
}
