import { type SourceColumn, type Step, stepMultipliesRows } from '../../codegen/pipeline.ts';
import type { ColumnFilter } from '../../kernels/selection.ts';
import { type Column, type Expr, newColumn } from '../../plan/expr.ts';
import type { Assignment } from '../../plan/logical.ts';
import type { Chunk } from '../../storage/vector.ts';
import type { Bounds } from '../../types/datum.ts';
import type { ReaderScan } from '../table-source.ts';

/** Rows `start` up to `end` of chunk number `chunk`, whose row 0 is row `position` of the whole. */
export type Morsel = readonly [chunk: number, start: number, end: number, position: number];

/** The rows of some morsels that have their key within the bounds. */
export type KeyRange = Bounds & Readonly<{ morsels: readonly number[] }>;

/** Ranges of the source's column number `position`, which workers take in the place of morsels. */
export type KeyRanges = Readonly<{ position: number; ranges: readonly KeyRange[] }>;

/** `fields[i]` is where column `i` lies in a chunk. Workers keep `resident` chunks between queries. */
export type ChunkRows = Readonly<{
  kind: 'chunks';
  chunks: readonly Chunk[];
  fields: readonly number[];
  morsels: readonly Morsel[];
  keyRanges?: KeyRanges;
  resident: boolean;
}>;

export type Source = Readonly<{
  label: string;
  columns: readonly SourceColumn[];
  filters: readonly ColumnFilter[];
  rows: ChunkRows | ReaderScan;
  /** Exact for chunks, and an estimate for a reader. */
  rowCount: number;
}>;

/** A source and the steps that will be fused with it. It runs once it is given a sink. */
export type Pipeline = Readonly<{ source: Source; steps: readonly Step[] }>;

/** A relation that has not run yet: the rows of each pipeline in turn. None if it is known to be empty. */
export type Flow = readonly Pipeline[];

/** The positions set aside for a morsel whose rows cannot be counted beforehand. */
export const POSITIONS_PER_MORSEL = 2 ** 33;

export function morselCountOf({ source: { rows } }: Pipeline): number {
  return rows.kind === 'chunks' ? (rows.keyRanges?.ranges ?? rows.morsels).length : rows.parts;
}

/** What the pipeline's job names by id, since workers keep it. */
export function residentsOf({ source: { rows } }: Pipeline): readonly object[] {
  if (rows.kind === 'reader') return rows.residents ?? [];
  return rows.resident ? [rows.chunks] : [];
}

/** A certain bound on the rows that a flow gives. */
export function maxRowsOf(flow: Flow): number {
  const bounded = ({ source, steps }: Pipeline): boolean =>
    (source.rows.kind === 'chunks' || source.rows.rowsPerPart !== undefined) && !steps.some(stepMultipliesRows);
  return flow.reduce((rows, pipeline) => rows + (bounded(pipeline) ? pipeline.source.rowCount : Infinity), 0);
}

/** The rows of each flow in turn. */
export function concatFlows(flows: readonly Flow[]): Flow {
  let morselsBefore = 0;
  return flows.flatMap((flow) => {
    const start = morselsBefore * POSITIONS_PER_MORSEL;
    const moved = (step: Step): Step => ({ ...step, firstPosition: start + (step.firstPosition ?? 0) });
    for (const pipeline of flow) morselsBefore += morselCountOf(pipeline);
    return flow.map((pipeline) => ({ ...pipeline, steps: pipeline.steps.map(moved) }));
  });
}

export function addStep(flow: Flow, step: Step): Flow {
  return flow.map(({ source, steps }) => ({ source, steps: [...steps, step] }));
}

/** Defines columns. The others stay readable, so passing one through needs no step. */
export function project(flow: Flow, all: readonly Assignment[]): Flow {
  const assignments = all.filter(({ column, expr }) => expr.kind !== 'column' || expr.id !== column.id);
  return assignments.length === 0 ? flow : addStep(flow, { kind: 'project', assignments });
}

/** The columns to materialize for an operator: some of its input's, and expressions over them. */
export class ColumnList {
  readonly columns: Column[] = [];
  readonly #positions = new Map<number, number>();
  readonly #assignments: Assignment[] = [];

  constructor(columns: Iterable<Column>) {
    for (const column of columns) this.#positions.set(column.id, this.columns.push(column) - 1);
  }

  /** Returns the expression's position, adding a column unless it is one already. */
  add(expr: Expr): number {
    const column = expr.kind === 'column' ? expr : newColumn('key', expr.type, expr.nullable);
    if (column !== expr) this.#assignments.push({ column, expr });
    if (!this.#positions.has(column.id)) this.#positions.set(column.id, this.columns.push(column) - 1);
    return this.#positions.get(column.id) as number;
  }

  computeIn(flow: Flow): Flow {
    return project(flow, this.#assignments);
  }
}
