import type { ColumnStatistics, TableStatistics } from '../plan/logical.ts';
import type { Region } from '../storage/arena.ts';
import { type SealedColumn, sealColumn } from '../storage/seal-column.ts';
import { type Chunk, chunkBytes, countRows, type Vector } from '../storage/vector.ts';
import type { DataType, Field } from '../types/data-type.ts';
import { hullOf } from '../types/datum.ts';
import { defineTask } from './pool/task.ts';
import type { ChunkScan, ScanRequest, TableSource } from './table-source.ts';
import type { Work } from './work.ts';

type UnsealedColumn = Readonly<{ type: DataType; vectors: readonly Vector[] }>;

const sealTask = defineTask<readonly UnsealedColumn[], SealedColumn>(
  import.meta.url,
  'seal',
  (columns, { allocator }) => ({ run: (i) => sealColumn(columns[i].vectors, columns[i].type, allocator) }),
);

/** An immutable list of chunks in shared memory. It starts with one holder, and its memory goes with the last. */
export class MemoryTable implements TableSource {
  readonly fields: readonly Field[];
  readonly chunks: readonly Chunk[];
  readonly statistics: TableStatistics;
  readonly #regions: readonly Region[];
  #holders = 1;

  private constructor(
    fields: readonly Field[],
    chunks: readonly Chunk[],
    statistics: TableStatistics,
    regions: readonly Region[],
  ) {
    this.fields = fields;
    this.chunks = chunks;
    this.statistics = statistics;
    this.#regions = regions.map((region) => region.retain());
  }

  static empty(fields: readonly Field[]): MemoryTable {
    return new MemoryTable(fields, [], { rows: 0, columns: [] }, []);
  }

  /** Makes a table of chunks that were allocated in `region`, which it retains. The chunks must not be used again. */
  static async seal(fields: readonly Field[], all: readonly Chunk[], region: Region, work: Work): Promise<MemoryTable> {
    const chunks = all.filter(({ length }) => length > 0);
    if (chunks.length === 0) return MemoryTable.empty(fields);
    const input = fields.map(({ type }, i) => ({ type, vectors: chunks.map(({ columns }) => columns[i]) }));
    const { morsels: sealed } = await work.run(sealTask, input, fields.length, { region, consumesInput: true });
    const rebuilt = chunks.map(({ length }, i) => ({ length, columns: sealed.map(({ vectors }) => vectors[i]) }));
    const statistics = { rows: countRows(chunks), columns: sealed.map((column) => column.statistics) };
    return new MemoryTable(fields, rebuilt, statistics, [region]);
  }

  /** A table whose sealed chunks have been copied into `region`, which it retains. */
  static restored(
    fields: readonly Field[],
    chunks: readonly Chunk[],
    statistics: TableStatistics,
    region: Region,
  ): MemoryTable {
    return new MemoryTable(fields, chunks, statistics, [region]);
  }

  /** A new table with the rows of all the others, sharing their memory. */
  static concat(fields: readonly Field[], tables: readonly MemoryTable[]): MemoryTable {
    const filled = tables.filter(({ chunks }) => chunks.length > 0);
    const chunks = filled.flatMap((table) => table.chunks);
    const columns = fields.map((_, i) =>
      combineStatistics(filled.map(({ statistics }) => statistics.columns[i] ?? {})),
    );
    const regions = filled.flatMap((table) => table.#regions);
    return new MemoryTable(fields, chunks, { rows: countRows(chunks), columns }, regions);
  }

  get bytes(): number {
    return this.chunks.reduce((bytes, chunk) => bytes + chunkBytes(chunk), 0);
  }

  scan(_request: ScanRequest, work: Work): ChunkScan {
    work.hold(this.retain());
    return { kind: 'chunks', chunks: this.chunks };
  }

  retain(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders === 0) for (const region of this.#regions) region.release();
  }
}

function combineStatistics(parts: readonly ColumnStatistics[]): ColumnStatistics | undefined {
  return parts.length === 0 ? undefined : parts.reduce(addStatistics);
}

function addStatistics(a: ColumnStatistics, b: ColumnStatistics): ColumnStatistics {
  const [x, y] = [a.bounds ?? b.bounds, b.bounds ?? a.bounds];
  const bounds = x && y && hullOf(x, y);
  const disjoint = x && y && (x.max < y.min || y.max < x.min);
  const [p, q] = [a.distinct ?? 0, b.distinct ?? 0];
  return { distinct: (disjoint ? p + q : Math.max(p, q)) || undefined, nulls: (a.nulls ?? 0) + (b.nulls ?? 0), bounds };
}
