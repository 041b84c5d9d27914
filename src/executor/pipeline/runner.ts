import type { RowOptions } from '../../codegen/row.ts';
import type { Column } from '../../plan/expr.ts';
import type { Region } from '../../storage/arena.ts';
import { type Chunk, chunkBytes, selectColumns } from '../../storage/vector.ts';
import type { Execution } from '../execution.ts';
import type { JobResult } from '../pool/pool.ts';
import type { Work } from '../work.ts';
import { type Flow, maxRowsOf, morselCountOf, type Pipeline, residentsOf } from './pipeline.ts';
import { type JobRows, type PipelineJob, type PipelineResult, pipelineTask } from './pipeline-task.ts';
import { inBatches, RowRange } from './row-range.ts';
import type { MorselResult, SinkPlan } from './sinks.ts';
import { labelOf } from './step-label.ts';
import { isTrivialPipeline } from './trivial.ts';

/** A streamed result is made in rounds of morsels that grow until they give about this much. */
const ROUND_BYTES = 2 ** 24;
const MAX_MORSELS_PER_ROUND = 4096;

type PipelineOutcome = JobResult<MorselResult, PipelineResult>;
type Part = Readonly<{ region?: Region; morselsBefore: number; first?: number; end?: number }>;

export type StreamOptions = Readonly<{
  skip?: number;
  take?: number;
  /** Where the chunks go. Without it, each round's memory is reused when the next is asked for. */
  region?: Region;
}>;

/** Runs pipelines on the workers, from the main thread. */
export class FlowRunner {
  readonly work: Work;
  readonly options: RowOptions;
  readonly #execution: Execution;

  constructor(execution: Execution) {
    this.work = execution.work;
    this.options = { generalNumbers: execution.generalNumbers };
    this.#execution = execution;
  }

  get profiled(): boolean {
    return this.#execution.profile !== undefined;
  }

  /** Runs each pipeline into the sink, one after another. */
  async drain(flow: Flow, sink: SinkPlan, label: string, region?: Region): Promise<PipelineOutcome[]> {
    const outcomes: PipelineOutcome[] = [];
    let morselsBefore = 0;
    for (const pipeline of flow) {
      const outcome = await this.#run(pipeline, sink, { region, morselsBefore });
      this.#record(pipeline, label, [outcome]);
      outcomes.push(outcome);
      morselsBefore += morselCountOf(pipeline);
    }
    return outcomes;
  }

  /** The flow's rows. They may be the source's own chunks, or else are put in `region`. */
  async materialize(
    flow: Flow,
    columns: readonly Column[],
    label: string,
    ordered: boolean,
    region?: Region,
  ): Promise<Chunk[]> {
    const untouched = flow.map((pipeline) => untouchedChunks(pipeline, columns));
    if (untouched.every((chunks) => chunks !== undefined)) return untouched.flat();
    return this.copy(flow, columns, label, ordered, region);
  }

  /** The flow's rows in new chunks, which share only dictionaries with the sources. */
  async copy(
    flow: Flow,
    columns: readonly Column[],
    label: string,
    ordered: boolean,
    region?: Region,
  ): Promise<Chunk[]> {
    const sink: SinkPlan = { kind: 'chunks', columns, maxRows: maxRowsOf(flow), ordered, limit: Infinity };
    return (await this.drain(flow, sink, label, region)).flatMap(chunksOf);
  }

  /** Gives the flow's rows in order, doing only as much work as has been asked for. */
  async *stream(flow: Flow, columns: readonly Column[], options: StreamOptions = {}): AsyncGenerator<Chunk[]> {
    const rows = new RowRange(options.skip ?? 0, options.take ?? Infinity);
    let morselsBefore = 0;
    for (const pipeline of flow) {
      const untouched = rows.remaining > 0 ? untouchedChunks(pipeline, columns) : [];
      if (untouched) yield* inBatches(rows.cut(untouched));
      else yield* this.#streamRounds(pipeline, columns, rows, { region: options.region, morselsBefore });
      morselsBefore += morselCountOf(pipeline);
    }
  }

  /** It must be run with `residentsOf(pipeline)`, unless it is `trivial`. */
  jobFor({ source, steps }: Pipeline, sink: SinkPlan, morselsBefore: number, trivial = false): PipelineJob {
    const { rows, rowCount, columns, filters } = source;
    let jobRows: JobRows;
    if (rows.kind === 'reader') {
      const { module, name } = rows.reader;
      jobRows = { reader: { module, name }, input: rows.input, rowsPerPart: rows.rowsPerPart };
    } else {
      jobRows = { ...rows, chunks: rows.resident && !trivial ? this.work.pool.residentId(rows.chunks) : rows.chunks };
    }
    const { options, profiled } = this;
    return { code: { columns, steps }, rows: jobRows, rowCount, filters, sink, options, morselsBefore, profiled };
  }

  /** Notes work that is not a pipeline, such as a sort, for EXPLAIN ANALYZE. */
  note(label: string, rows: number, milliseconds: number, code = ''): void {
    this.#execution.profile?.push({ steps: [{ label, rows }], milliseconds, code });
  }

  async *#streamRounds(
    pipeline: Pipeline,
    columns: readonly Column[],
    rows: RowRange,
    part: Part,
  ): AsyncGenerator<Chunk[]> {
    const [morsels, maxRows] = [morselCountOf(pipeline), maxRowsOf([pipeline])];
    const outcomes: PipelineOutcome[] = [];
    let size = rows.remaining === Infinity ? 4 * this.work.threads : 1;
    for (let first = 0; first < morsels && rows.remaining > 0; ) {
      const end = Math.min(morsels, first + size);
      const region = part.region ?? this.work.newRegion();
      const sink: SinkPlan = { kind: 'chunks', columns, maxRows, ordered: true, limit: rows.remaining };
      const outcome = await this.#run(pipeline, sink, { ...part, region, first, end });
      const chunks = chunksOf(outcome);
      if (this.profiled) outcomes.push(outcome);
      const bytes = chunks.reduce((total, chunk) => total + chunkBytes(chunk) + chunk.length, 1);
      size = Math.min(
        MAX_MORSELS_PER_ROUND,
        8 * size,
        Math.max(this.work.threads, Math.floor((size * ROUND_BYTES) / bytes)),
      );
      first = end;
      yield* inBatches(rows.cut(chunks));
      if (!part.region) this.work.drop(region);
    }
    this.#record(pipeline, 'Output', outcomes);
  }

  async #run(
    pipeline: Pipeline,
    sink: SinkPlan,
    { region, morselsBefore, first, end }: Part,
  ): Promise<PipelineOutcome> {
    const { rows } = pipeline.source;
    const trivial = isTrivialPipeline(pipeline, sink);
    const job = this.jobFor(pipeline, sink, morselsBefore, trivial);
    const outcome = await this.work.run(pipelineTask, job, end ?? morselCountOf(pipeline), {
      region,
      residents: residentsOf(pipeline),
      firstMorsel: first,
      imports: rows.kind === 'reader' ? rows.reader.module : undefined,
      trivial,
      awaits: rows.kind === 'reader' && rows.fetches,
    });
    if (rows.kind === 'reader') rows.summarize?.(outcome.workers.map(({ summary }) => summary));
    return outcome;
  }

  #record({ source, steps }: Pipeline, sinkLabel: string, outcomes: readonly PipelineOutcome[]): void {
    if (!this.profiled) return;
    const workers = outcomes.flatMap((outcome) => outcome.workers);
    const filtered = [...new Set(source.filters.map(({ position }) => source.columns[position].column.name))];
    const labels = [
      filtered.length > 0 ? `${source.label}, filtered on ${filtered.join(', ')}` : source.label,
      ...steps.map(labelOf),
    ];
    const counted = labels.map((label, i) => ({
      label,
      rows: workers.reduce((rows, { counts }) => rows + (counts?.[i] ?? 0), 0),
    }));
    this.#execution.profile?.push({
      steps: [...counted, { label: sinkLabel, rows: counted[counted.length - 1].rows }],
      milliseconds: outcomes.reduce((total, { milliseconds }) => total + milliseconds, 0),
      code: workers[0]?.code ?? '',
    });
  }
}

export function chunksOf({ morsels, workers }: PipelineOutcome): Chunk[] {
  const chunks: Chunk[] = [];
  for (const result of [...morsels, ...workers]) for (const chunk of result?.chunks ?? []) chunks.push(chunk);
  return chunks;
}

/** The source's own chunks, if the pipeline only picks and renames their columns. */
function untouchedChunks(pipeline: Pipeline, columns: readonly Column[]): Chunk[] | undefined {
  const { rows } = pipeline.source;
  const picked = pickedFields(pipeline, columns);
  if (!picked || rows.kind !== 'chunks') return undefined;
  return [...new Set(rows.morsels.map(([chunk]) => chunk))].map((chunk) => selectColumns(rows.chunks[chunk], picked));
}

/** Where each column lies in the source's chunks, if the pipeline only picks and renames columns. */
export function pickedFields({ source, steps }: Pipeline, columns: readonly Column[]): number[] | undefined {
  const { rows } = source;
  if (rows.kind !== 'chunks' || source.filters.length > 0) return undefined;
  const fields = new Map(source.columns.map(({ column }, i) => [column.id, rows.fields[i]]));
  for (const step of steps) {
    if (step.kind !== 'project') return undefined;
    for (const { column, expr } of step.assignments) {
      const field = expr.kind === 'column' ? fields.get(expr.id) : undefined;
      if (field !== undefined) fields.set(column.id, field);
    }
  }
  const wanted = columns.map(({ id }) => fields.get(id));
  return wanted.every((field) => field !== undefined) ? wanted : undefined;
}
