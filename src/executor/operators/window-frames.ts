import type { Frames } from '../../codegen/grouping/frames.ts';
import type { ColumnOrder } from '../../kernels/sort/sort-chunks.ts';
import { NEW_PARTITION, NEW_PEERS } from '../../kernels/sort/sorter.ts';
import type { Column, FrameEdge } from '../../plan/expr.ts';
import { directedComparator } from '../../runtime/ordering.ts';
import type { Allocator } from '../../storage/allocator.ts';
import { datumReader } from '../../storage/readers.ts';
import type { Partitions } from './sorted-table.ts';

/** A frame's edge whose expressions have become columns. */
export type ColumnEdge =
  Exclude<FrameEdge, { kind: 'value' }> | Readonly<{ kind: 'value'; key: ColumnOrder; edge: number }>;
export type ColumnFrame = Readonly<{ start: ColumnEdge; end: ColumnEdge }>;

/** Works out which rows lie in each row's partition, among its peers, and in its frame. */
export class FrameFinder {
  readonly partitions: Frames;
  readonly #rows: Partitions;
  readonly #columns: readonly Column[];
  readonly #allocator: Allocator;
  #peers: Frames | undefined;

  constructor(rows: Partitions, columns: readonly Column[], allocator: Allocator) {
    this.#rows = rows;
    this.#columns = columns;
    this.#allocator = allocator;
    this.partitions = this.#runsOf(NEW_PARTITION);
  }

  get peers(): Frames {
    this.#peers ??= this.#runsOf(NEW_PEERS);
    return this.#peers;
  }

  framesOf({ start, end }: ColumnFrame): Frames {
    const [starts, ends] = [this.#edges(start, 'starts'), this.#edges(end, 'ends')];
    const mayCross = start.kind !== 'unbounded' && end.kind !== 'unbounded';
    if (!mayCross) return { starts, ends };
    const clamped = this.#allocator.allocate(Int32Array, ends.length);
    for (let row = 0; row < ends.length; row++) clamped[row] = Math.max(starts[row], ends[row]);
    return { starts, ends: clamped };
  }

  /** For each row, the run that holds it. A mark of at least `level` starts a run. */
  #runsOf(level: number): Frames {
    const { marks } = this.#rows;
    const [starts, ends] = [0, 1].map(() => this.#allocator.allocate(Int32Array, marks.length));
    for (let row = 0, start = 0; row < marks.length; row++) {
      if (marks[row] >= level) start = row;
      starts[row] = start;
    }
    for (let row = marks.length - 1, end = marks.length; row >= 0; row--) {
      ends[row] = end;
      if (marks[row] >= level) end = row;
    }
    return { starts, ends };
  }

  #edges(edge: ColumnEdge, side: keyof Frames): Int32Array {
    if (edge.kind === 'unbounded') return this.partitions[side];
    if (edge.kind === 'peers') return this.peers[side];
    const { starts, ends } = this.partitions;
    const edges = this.#allocator.allocate(Int32Array, starts.length);
    if (edge.kind === 'rows') {
      const offset = edge.offset + Number(side === 'ends');
      for (let row = 0; row < edges.length; row++)
        edges[row] = Math.max(starts[row], Math.min(ends[row], row + offset));
      return edges;
    }
    const isBefore = this.#isBeforeEdge(edge, side === 'ends');
    for (let row = 0, at = 0; row < edges.length; row++) {
      at = Math.max(at, starts[row]);
      while (at < ends[row] && isBefore(at, row)) at++;
      // Adding months can move an edge backwards.
      while (at > starts[row] && !isBefore(at - 1, row)) at--;
      edges[row] = at;
    }
    return edges;
  }

  #isBeforeEdge(
    { key, edge }: Extract<ColumnEdge, { kind: 'value' }>,
    orAtIt: boolean,
  ): (candidate: number, row: number) => boolean {
    const { type } = this.#columns[edge];
    const [readKey, readEdge] = [key.position, edge].map((position) =>
      datumReader(this.#rows.chunk.columns[position], type),
    );
    const compare = directedComparator(type, key);
    return (candidate, row) => {
      const order = compare(readKey(candidate), readEdge(row));
      return order < 0 || (orAtIt && order === 0);
    };
  }
}
