// A worker's side of `script-calls.ts`: it runs the first half of a pipeline, and calls JavaScript on the chunks.
import { scriptRunner } from '../../functions/script.ts';
import { gatherChunk, gatherVector } from '../../kernels/gather.ts';
import type { ScriptCall } from '../../plan/scripts.ts';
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
import { openPipeline, type PipelineJob, storedChunks } from '../pipeline/pipeline-task.ts';
import type { TaskContext } from '../pool/task.ts';
import { defineReader, type FetchingReader } from '../table-source.ts';

/** `args` and `guard` are positions in the first half's chunks. */
export type PlacedCall = Readonly<{ call: ScriptCall; args: readonly number[]; guard?: number }>;

export type CallsInput = Readonly<{
  upstream: PipelineJob;
  /** Set if the first half only picks columns: where each lies in the source's chunks. */
  picked?: readonly number[];
  /** How many leading columns are passed on. */
  carried: number;
  calls: readonly PlacedCall[];
  /** The one call gives lists of rows, which take the place of the row that they came from. */
  flattens: boolean;
}>;

export const callsReader = defineReader(import.meta.url, 'calls', openCalls);

async function openCalls(input: CallsInput, context: TaskContext): Promise<FetchingReader<unknown>> {
  const { upstream, picked, carried, calls, flattens } = input;
  const memory = new ScratchAllocator(context.allocator);
  const runner = picked ? undefined : await openPipeline(upstream, context, memory);
  let ready: Chunk[] = [];

  const inputOf = async (part: number): Promise<readonly Chunk[]> => {
    if (!picked || !('chunks' in upstream.rows)) return (await context.resume(() => runner?.run(part)))?.chunks ?? [];
    const [index, start, end] = upstream.rows.morsels[part];
    return [sliceChunk(selectColumns(storedChunks(upstream.rows, context)[index], picked), start, end)];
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
