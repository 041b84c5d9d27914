// A worker's side of `script-calls.ts`: it runs the first half of a pipeline, and calls JavaScript on the chunks.
import { gatherChunk } from '../../kernels/gather.ts';
import { type Allocator, ScratchAllocator } from '../../storage/allocator.ts';
import {
  CHUNK_ROWS,
  type Chunk,
  chunkBytes,
  type ListVector,
  type StructVector,
  selectColumns,
  sliceChunk,
  sliceVector,
  type Vector,
} from '../../storage/vector.ts';
import { openPipeline, type PipelineJob, storedChunks } from '../pipeline/pipeline-task.ts';
import type { TaskContext } from '../pool/task.ts';
import { defineReader, type FetchingReader } from '../table-source.ts';
import { type PlacedCall, ScriptCaller } from './script-caller.ts';

/** Morsels are read ahead only while their rows stay this small. */
const MAX_HELD_BYTES = 2 ** 23;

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
  const callers = calls.map((call) => new ScriptCaller(call, memory, context));
  let ready = new Map<number, readonly Chunk[]>();

  const inputOf = async (part: number): Promise<readonly Chunk[]> => {
    if (!picked || !('chunks' in upstream.rows)) return (await context.resume(() => runner?.run(part)))?.chunks ?? [];
    const [index, start, end] = upstream.rows.morsels[part];
    return [sliceChunk(selectColumns(storedChunks(upstream.rows, context)[index], picked), start, end)];
  };

  /** The part, and as many of this worker's next ones as can share a trip with it if they are like it. */
  const inputsFrom = async (first: number): Promise<Map<number, readonly Chunk[]>> => {
    const inputs = new Map<number, readonly Chunk[]>();
    for (let part: number | undefined = first; part !== undefined; part = context.morselAfter(part)) {
      const chunks = await inputOf(part);
      inputs.set(part, chunks);
      const foreseen = [...inputs.values(), chunks].flat();
      const bytes = foreseen.reduce((total, chunk) => total + chunkBytes(chunk), 0);
      if (bytes > MAX_HELD_BYTES || !callers.every((caller) => caller.fitsOneTrip(foreseen))) break;
    }
    return inputs;
  };

  const fetchFrom = async (first: number): Promise<void> => {
    memory.freeAll();
    const inputs = await inputsFrom(first);
    const allChunks = [...inputs.values()].flat();
    const results: Iterator<Vector>[] = [];
    for (const caller of callers) results.push((await caller.resultsFor(allChunks)).values());
    const withResults = ({ length, columns }: Chunk): Chunk => ({
      length,
      columns: [...columns.slice(0, carried), ...results.map((vectors) => vectors.next().value)],
    });
    ready = new Map([...inputs].map(([part, chunks]) => [part, chunks.map(withResults)]));
  };

  return {
    fetch: (part) => (ready.has(part) ? undefined : fetchFrom(part)),
    *read(part, allocator): Iterable<Chunk> {
      for (const chunk of ready.get(part) ?? []) yield* flattens ? flattened(chunk, allocator) : [chunk];
    },
    finish(): unknown {
      memory.freeAll();
      return runner?.finish?.().summary;
    },
  };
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
