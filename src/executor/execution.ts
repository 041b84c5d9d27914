import type { TableSource } from './table-source.ts';
import type { Work } from './work.ts';

/** What one pipeline did, for EXPLAIN ANALYZE and EXPLAIN CODEGEN. */
export type PipelineProfile = Readonly<{
  /** The source, each operator and the sink, with the rows that each gave. */
  steps: readonly Readonly<{ label: string; rows: number }>[];
  milliseconds: number;
  /** The generated JavaScript. */
  code: string;
}>;

/** What a plan is run with. */
export interface Execution {
  readonly work: Work;
  /** The data behind a `TableHandle.id`. */
  sourceOf(tableId: number): TableSource;
  /** Holds long-backed columns as `bigint` even where their bounds allow plain numbers, so tests can compare. */
  readonly generalNumbers?: boolean;
  /** If given, rows are counted at every step, and each pipeline is added here when it ends. */
  readonly profile?: PipelineProfile[];
}
