import { type ColumnShape, shapeOfType, shapeOfVectors } from '../../codegen/column-shape.ts';
import type { SourceColumn } from '../../codegen/pipeline.ts';
import { type ColumnFilter, mayHold } from '../../kernels/selection.ts';
import { allOf } from '../../plan/calls.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { codeArrayFor } from '../../storage/make-vector.ts';
import { CHUNK_ROWS, type Chunk, countRows } from '../../storage/vector.ts';
import type { Bounds } from '../../types/datum.ts';
import type { ReaderScan } from '../table-source.ts';
import type { Flow, Morsel, Source } from './pipeline.ts';
import {
  type ConditionRestriction,
  intersect,
  type Restriction,
  type Restrictions,
  restrictionOf,
} from './restrictions.ts';

/** A small table is still cut into this many morsels. The thread count plays no part, so row positions never vary. */
const MIN_MORSELS = 16;
const MIN_MORSEL_ROWS = 8192;

/** Tables with more vectors than this are sent to each worker once, instead of with every job. */
const RESIDENT_VECTORS = 8;

export function morselRowsFor(rows: number): number {
  return Math.min(CHUNK_ROWS, Math.max(MIN_MORSEL_ROWS, Math.ceil(rows / MIN_MORSELS)));
}

/** The start of a pipeline: some columns, the conditions that their rows must pass, and what joins have learned. */
export class ScanPlanner {
  readonly #label: string;
  readonly #columns: readonly Column[];
  readonly #conditions: readonly Readonly<{ condition: Expr; known?: ConditionRestriction }>[];
  readonly #restrictions: Restrictions;
  /** By column: the only values that can matter. */
  readonly ranges: readonly (Bounds | undefined)[];

  constructor(label: string, columns: readonly Column[], conditions: readonly Expr[], restrictions: Restrictions) {
    this.#label = label;
    this.#columns = columns;
    this.#conditions = conditions.map((condition) => ({ condition, known: restrictionOf(condition) }));
    this.#restrictions = restrictions;
    this.ranges = columns.map(({ id }) => {
      const ranges = [...this.#knownOf(id).map(({ restriction }) => restriction), ...(restrictions.get(id) ?? [])];
      return ranges.length > 0 ? intersect(ranges) : undefined;
    });
  }

  /** `stored` chunks belong to a table, and outlive the query. */
  overChunks(chunks: readonly Chunk[], fields: readonly number[] = [...this.#columns.keys()], stored = false): Flow {
    const ranged = this.ranges.flatMap((range, i) => (range ? [{ range, field: fields[i] }] : []));
    const kept = chunks.filter(
      ({ length, columns }) => length > 0 && ranged.every(({ range, field }) => mayHold(columns[field], range)),
    );
    if (kept.length === 0) return [];
    const known = (stored && kept.length === chunks.length && shapesOfTable(chunks)) || [];
    const shapes = this.#columns.map(({ type }, i) => {
      known[fields[i]] ??= shapeOfVectors(
        kept.map(({ columns }) => columns[fields[i]]),
        type,
      );
      return known[fields[i]];
    });
    const resident = stored && chunks.length * chunks[0].columns.length > RESIDENT_VECTORS;
    const morsels = cutMorsels(chunks, new Set(kept));
    return this.#flow(shapes, { kind: 'chunks', chunks, fields, morsels, resident }, countRows(kept));
  }

  overReader(scan: ReaderScan, rowCount: number): Flow {
    const shapes = this.#columns.map(({ type }, i): ColumnShape => {
      const { neverNull, bounds, dictionary } = scan.guarantees?.[i] ?? {};
      if (dictionary)
        return { layout: 'codes', array: codeArrayFor(dictionary.size), dictionary, nullable: !neverNull };
      return shapeOfType(type, !neverNull, bounds);
    });
    return scan.parts === 0 ? [] : this.#flow(shapes, scan, rowCount);
  }

  #knownOf(columnId: number): ConditionRestriction[] {
    return this.#conditions
      .map(({ known }) => known)
      .filter((known): known is ConditionRestriction => known?.column.id === columnId);
  }

  /** Tests on columns of numbers become filters that run a column at a time, ahead of the generated loop. */
  #flow(shapes: readonly ColumnShape[], rows: Source['rows'], rowCount: number): Flow {
    const filters: ColumnFilter[] = [];
    const applied = new Set<ConditionRestriction | undefined>();
    const columns = this.#columns.map((column, position): SourceColumn => {
      const shape = shapes[position];
      if (shape.layout !== 'numbers' || !this.ranges[position]) return { column, shape };
      const addFilter = ({ min, max, bits }: Restriction, optional: boolean): void => {
        filters.push({ position, min, max, bits: bits ?? null, optional });
      };
      for (const restriction of this.#restrictions.get(column.id) ?? [])
        if (restriction.bits) addFilter(restriction, true);
      const exact = this.#knownOf(column.id).filter((known) => known.exact);
      if (exact.length === 0) return { column, shape };
      const bounds = intersect([shape, ...exact.map(({ restriction }) => restriction)]);
      addFilter(bounds, false);
      for (const known of exact) {
        if (known.restriction.bits) addFilter(known.restriction, false);
        applied.add(known);
      }
      return { column, shape, bounds };
    });
    if (columns.some(({ bounds }) => bounds && bounds.min > bounds.max)) return [];
    const rest = this.#conditions.filter(({ known }) => !applied.has(known)).map(({ condition }) => condition);
    const source = { label: this.#label, columns, filters, rows, rowCount };
    return [{ source, steps: rest.length > 0 ? [{ kind: 'filter', condition: allOf(rest) }] : [] }];
  }
}

const tableShapes = new WeakMap<readonly Chunk[], ColumnShape[]>();

/** The shapes found so far for a stored table's columns, by field. Finding one visits every chunk. */
function shapesOfTable(chunks: readonly Chunk[]): ColumnShape[] {
  const shapes = tableShapes.get(chunks) ?? [];
  tableShapes.set(chunks, shapes);
  return shapes;
}

function cutMorsels(chunks: readonly Chunk[], kept: ReadonlySet<Chunk>): Morsel[] {
  const wanted = morselRowsFor(countRows(chunks));
  const morsels: Morsel[] = [];
  let position = 0;
  chunks.forEach((chunk, index) => {
    const size = Math.ceil(chunk.length / Math.max(1, Math.round(chunk.length / wanted)));
    for (let start = 0; kept.has(chunk) && start < chunk.length; start += size) {
      morsels.push([index, start, Math.min(start + size, chunk.length), position]);
    }
    position += chunk.length;
  });
  return morsels;
}
