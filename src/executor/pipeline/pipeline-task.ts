import { type ColumnView, ColumnViewer } from '../../codegen/column-view.ts';
import { runRange } from '../../codegen/compile.ts';
import { LOOK_AHEAD_ROWS, type LookAhead } from '../../codegen/look-ahead.ts';
import { PipelineBuilder, type PipelineCode, type PipelineFunction, PipelineState } from '../../codegen/pipeline.ts';
import type { RowOptions } from '../../codegen/row.ts';
import { BATCH_ROWS, type ColumnFilter, RowSelector } from '../../kernels/selection.ts';
import { type Allocator, ScratchAllocator } from '../../storage/allocator.ts';
import { type Chunk, selectColumns } from '../../storage/vector.ts';
import { defineTask, findExport, type TaskContext, type TaskRunner, type WorkerExport } from '../pool/task.ts';
import type { FetchingReader, PartReader, ReaderDefinition } from '../table-source.ts';
import { hoistEntryTests } from './entry-filters.ts';
import { type ChunkRows, POSITIONS_PER_MORSEL } from './pipeline.ts';
import { MORSEL_FULL, type MorselResult, openSink, type Sink, type SinkPlan, type SinkResult } from './sinks.ts';
import { sourcePositionOfKey } from './top-morsels.ts';

/** `chunks` is a number when it names a resident value. */
type JobChunks = Pick<ChunkRows, 'fields' | 'morsels' | 'keyRanges'> & Readonly<{ chunks: readonly Chunk[] | number }>;

export type JobRows = JobChunks | Readonly<{ reader: WorkerExport; input: unknown; rowsPerPart?: number }>;

export type PipelineJob = Readonly<{
  code: PipelineCode;
  rows: JobRows;
  rowCount: number;
  filters: readonly ColumnFilter[];
  sink: SinkPlan;
  options: RowOptions;
  /** The morsels of the flow's earlier pipelines. */
  morselsBefore: number;
  profiled: boolean;
}>;

export type PipelineResult = SinkResult & Readonly<{ summary?: unknown; counts?: Float64Array; code?: string }>;

type Runner = TaskRunner<MorselResult, PipelineResult>;

export const pipelineTask = defineTask(import.meta.url, 'pipeline', (job: PipelineJob, context) =>
  openPipeline(job, context, context.allocator),
);

/** What the sink gives is allocated in `output`. */
export function openPipeline(job: PipelineJob, context: TaskContext, output: Allocator): Runner | Promise<Runner> {
  const { rows } = job;
  if ('chunks' in rows) return new PipelineRunner(job, context, output, undefined);
  const withReader = (reader: PartReader<unknown>): Runner =>
    context.resume(() => new PipelineRunner(job, context, output, reader));
  return then(findExport<ReaderDefinition<unknown, unknown>>(rows.reader), (definition) =>
    then(definition.open(rows.input, context), withReader),
  );
}

export function storedChunks({ chunks }: JobChunks, context: TaskContext): readonly Chunk[] {
  return typeof chunks === 'number' ? (context.resident(chunks) as Chunk[]) : chunks;
}

function then<From, To>(value: From | Promise<From>, next: (value: From) => To | Promise<To>): To | Promise<To> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** A filter whose bounds are set for each morsel: to its range of keys, or to the keys that a top-N still wants. */
function movingFilterFor({ rows, code, sink }: PipelineJob): ColumnFilter | undefined {
  if (!('chunks' in rows)) return undefined;
  const position =
    sink.kind === 'top' ? sourcePositionOfKey(code, sink.columns[sink.keys[0].position]) : rows.keyRanges?.position;
  return position === undefined ? undefined : { position, min: -Infinity, max: Infinity, bits: null, optional: false };
}

/** Drives one pipeline in one worker: reads each morsel, selects its rows, and calls the generated function. */
class PipelineRunner implements Runner {
  readonly #job: PipelineJob;
  readonly #context: TaskContext;
  readonly #reader: (PartReader<unknown> & Partial<FetchingReader<unknown>>) | undefined;
  readonly #scratch: ScratchAllocator;
  readonly #state = new PipelineState();
  readonly #selector: RowSelector | undefined;
  readonly #viewers: readonly ColumnViewer[];
  readonly #sink: Sink;
  readonly #loop: PipelineFunction;
  readonly #lookAheads: readonly LookAhead[];
  readonly #movingFilter: ColumnFilter | undefined;
  #places: Int32Array | undefined;

  constructor(job: PipelineJob, context: TaskContext, output: Allocator, reader: PartReader<unknown> | undefined) {
    const state = this.#state;
    this.#job = job;
    this.#context = context;
    this.#reader = reader;
    this.#scratch = new ScratchAllocator(context.allocator);
    const { code, filters: hoisted } = hoistEntryTests(job.code, job.rowCount, this.#scratch);
    this.#movingFilter = movingFilterFor(job);
    const filters = [...job.filters, ...hoisted, ...(this.#movingFilter ? [this.#movingFilter] : [])];
    this.#selector = filters.length > 0 ? new RowSelector(filters, context.arena, this.#scratch) : undefined;
    this.#viewers = job.code.columns.map(({ shape, column }) => new ColumnViewer(shape, column.type, this.#scratch));
    state.selection = this.#selector?.kept ?? null;
    state.counts = job.profiled ? new Float64Array(job.code.steps.length + 1) : null;
    state.checkpoint = () => context.checkpoint();
    const builder = new PipelineBuilder(code, state, job.options);
    this.#sink = openSink(job.sink, builder, this.#scratch, output);
    this.#loop = builder.compile();
    this.#lookAheads = builder.lookAheads;
  }

  run(morsel: number): MorselResult | Promise<MorselResult> {
    const fetched = this.#reader?.fetch?.(morsel);
    return fetched ? fetched.then(() => this.#context.resume(() => this.#runMorsel(morsel))) : this.#runMorsel(morsel);
  }

  #runMorsel(morsel: number): MorselResult {
    const { rows, morselsBefore } = this.#job;
    const base = morselsBefore * POSITIONS_PER_MORSEL;
    this.#state.nextPosition = base + morsel * POSITIONS_PER_MORSEL;
    try {
      if ('chunks' in rows) this.#runStored(rows, morsel, base);
      else this.#runPart(morsel, base + morsel * (rows.rowsPerPart ?? POSITIONS_PER_MORSEL));
    } catch (thrown) {
      if (thrown !== MORSEL_FULL) throw thrown;
      this.#context.skipRemainingMorsels();
    }
    return this.#sink.endMorsel?.();
  }

  finish(): PipelineResult {
    const result = { ...this.#sink.finish(), summary: this.#reader?.finish?.() };
    this.#scratch.freeAll();
    return this.#state.counts ? { ...result, counts: this.#state.counts, code: this.#loop.source } : result;
  }

  #runStored(rows: JobChunks, morsel: number, base: number): void {
    const chunks = storedChunks(rows, this.#context);
    const range = rows.keyRanges?.ranges[morsel];
    if (range) this.#sink.beforeRange?.(range);
    const wanted = range ?? this.#sink.wantedKeys?.();
    if (wanted && this.#movingFilter) Object.assign(this.#movingFilter, { min: wanted.min, max: wanted.max });
    for (const overlapping of range?.morsels ?? [morsel]) {
      const [index, start, end, position] = rows.morsels[overlapping];
      this.#runChunk(selectColumns(chunks[index], rows.fields), start, end, base + position);
    }
  }

  #runPart(part: number, firstPosition: number): void {
    const memory = new ScratchAllocator(this.#context.allocator);
    let position = firstPosition;
    try {
      for (const chunk of this.#reader?.read(part, memory) ?? []) {
        this.#runChunk(chunk, 0, chunk.length, position);
        position += chunk.length;
        memory.freeAll();
      }
    } finally {
      memory.freeAll();
    }
  }

  #runChunk(chunk: Chunk, start: number, end: number, position: number): void {
    if (this.#selector && !this.#selector.use(chunk.columns)) return;
    // Once V8 has optimized `map`, it gives another kind of array, which the compiled loops would not expect.
    const views = Array.from(this.#viewers, (viewer, i) => viewer.view(chunk.columns[i]));
    this.#state.chunkPosition = position;
    for (let from = start; from < end; from += BATCH_ROWS) {
      const to = Math.min(from + BATCH_ROWS, end);
      const count = this.#selector?.select(from, to) ?? to - from;
      this.#context.checkpoint();
      if (count === 0) continue;
      const first = this.#selector ? 0 : from;
      this.#sink.beforeBatch?.(count);
      this.#runBatch(first, first + count, views);
    }
  }

  #runBatch(start: number, end: number, views: readonly ColumnView[]): void {
    const paying = this.#lookAheads.filter((lookAhead) => lookAhead.paysFor(end - start));
    const step = paying.length > 0 ? LOOK_AHEAD_ROWS : BATCH_ROWS;
    for (let from = start; from < end; from += step) {
      const to = Math.min(from + step, end);
      for (const lookAhead of paying) {
        this.#places ??= this.#context.allocator.allocate(Int32Array, LOOK_AHEAD_ROWS);
        lookAhead.fetch(from, to, views, this.#places);
      }
      runRange(this.#loop, from, to, views);
    }
  }
}
