import type { Expr } from '../plan/expr.ts';
import type { TableStatistics } from '../plan/logical.ts';
import type { Allocator } from '../storage/allocator.ts';
import type { Chunk, StringDictionary } from '../storage/vector.ts';
import type { Field } from '../types/data-type.ts';
import type { Bounds } from '../types/datum.ts';
import { exportToWorkers, type TaskContext, type WorkerExport } from './pool/task.ts';
import type { Work } from './work.ts';

/** What a scan wants. Its hints only allow skipping: the executor still tests every row that it is given. */
export type ScanRequest = Readonly<{
  fields: readonly number[];
  /** By position in `fields`: only rows that are not NULL and lie within these bounds can matter. */
  ranges: readonly (Bounds | undefined)[];
  /** Only rows that pass all of these can matter. They read the columns whose ids are `columnIds`, by position. */
  conditions: readonly Expr[];
  columnIds: readonly number[];
}>;

/** What is certain of every value that a reader gives for a column. The more is known, the faster the code. */
export type ColumnGuarantee = Readonly<{
  bounds?: Bounds;
  neverNull?: boolean;
  /** Every vector is coded with it. It is not empty. */
  dictionary?: StringDictionary;
}>;

/** Decodes the parts of a table in a worker, inside the pipeline that consumes them. */
export interface PartReader<Summary> {
  /** Gives the requested fields, in order. Each chunk's memory is taken back once the next is asked for. */
  read(part: number, allocator: Allocator): Iterable<Chunk>;
  /** What this worker has to tell about the parts that it read, such as a count of malformed rows. */
  finish?(): Summary;
}

/** A reader whose rows come from outside the thread. Other jobs run while it waits. */
export interface FetchingReader<Summary> extends PartReader<Summary> {
  /** Awaited before each `read`. It gives no promise if the part is here already. */
  fetch(part: number): Promise<void> | undefined;
}

export interface ReaderDefinition<Input, Summary> extends WorkerExport {
  open(input: Input, context: TaskContext): PartReader<Summary> | Promise<PartReader<Summary>>;
}

/** Call at the top level of a module, with its `import.meta.url`. */
export function defineReader<Input, Summary = undefined>(
  module: string,
  name: string,
  open: ReaderDefinition<Input, Summary>['open'],
): ReaderDefinition<Input, Summary> {
  return exportToWorkers({ module, name, open });
}

/** Chunks in memory. They hold all of the table's fields. */
export type ChunkScan = Readonly<{ kind: 'chunks'; chunks: readonly Chunk[] }>;

/** A table that is streamed, a part to a morsel. */
export interface ReaderScan<Input = unknown, Summary = unknown> {
  readonly kind: 'reader';
  readonly reader: ReaderDefinition<Input, Summary>;
  readonly input: Input;
  readonly parts: number;
  /** Set if the reader is a `FetchingReader`. */
  readonly fetches?: boolean;
  /** The values that `input` names by `Pool.residentId`. */
  readonly residents?: readonly object[];
  /** Set if every part but the last has this many rows, which lets rows be numbered without gaps. */
  readonly rowsPerPart?: number;
  /** By position in the request's `fields`. */
  readonly guarantees?: readonly (ColumnGuarantee | undefined)[];
  /** Called on the main thread with the workers' summaries, each time that some parts have been read. */
  summarize?(summaries: readonly Summary[]): void;
}

/** One version of something that can be scanned. */
export interface TableSource {
  readonly fields: readonly Field[];
  readonly statistics: TableStatistics;
  /** See `TableHandle`. */
  readonly readsFiles?: boolean;
  /** Whatever the scan needs must stay valid until `work` is closed. */
  scan(request: ScanRequest, work: Work): ChunkScan | ReaderScan | Promise<ChunkScan | ReaderScan>;
}
