import type { Column } from '../../plan/expr.ts';
import type { Allocator } from '../../storage/allocator.ts';
import {
  type Dictionaries,
  readBlock,
  type SpillBlock,
  SpillFile,
  type SpillHandle,
} from '../../storage/spill-file.ts';
import { CHUNK_ROWS, type Chunk, selectColumns } from '../../storage/vector.ts';
import type { Flow } from '../pipeline/pipeline.ts';
import { UNRESTRICTED } from '../pipeline/restrictions.ts';
import type { FlowRunner } from '../pipeline/runner.ts';
import { ScanPlanner } from '../pipeline/scan.ts';
import { type ColumnGuarantee, defineReader, type ReaderScan } from '../table-source.ts';
import { type Partitioning, type WrittenBlock, widenGuarantee } from './spill-sink.ts';

/** What an operator that must see all of its input gives. */
export type Rows = Chunk[] | SpilledRows;

type ReaderInput = Readonly<{
  file: SpillHandle;
  dictionaries: Dictionaries;
  fields: readonly number[];
  parts: readonly (readonly SpillBlock[])[];
}>;

const spillReader = defineReader(import.meta.url, 'spill', ({ file, dictionaries, fields, parts }: ReaderInput) => ({
  *read(part: number, allocator: Allocator): Iterable<Chunk> {
    for (const block of parts[part]) yield selectColumns(readBlock(file, block, dictionaries, allocator), fields);
  },
}));

/** Rows in a temporary file, which lasts until the work closes or `discard` is called. */
export class SpilledRows {
  /** In the order that they were appended. */
  readonly blocks: WrittenBlock[] = [];
  readonly #runner: FlowRunner;
  readonly #columns: readonly Column[];
  readonly #file: SpillFile;
  readonly #dictionaries: Dictionaries = new Map();
  readonly #guarantees: ColumnGuarantee[] = [];

  constructor(runner: FlowRunner, columns: readonly Column[]) {
    this.#runner = runner;
    this.#columns = columns;
    this.#file = runner.work.hold(new SpillFile());
  }

  /** Returns the new blocks. Within a partition they keep the order of the rows. */
  async append(flow: Flow, partitioning?: Partitioning, blockRows = CHUNK_ROWS): Promise<WrittenBlock[]> {
    const sink = { kind: 'spill', columns: this.#columns, file: this.#file.handle, blockRows, partitioning } as const;
    const outcomes = await this.#runner.drain(flow, sink, 'Spill to disk');
    for (const { spilled } of outcomes.flatMap(({ workers }) => workers)) {
      for (const [id, dictionary] of spilled?.dictionaries ?? []) this.#dictionaries.set(id, dictionary);
      for (const [i, known] of spilled?.guarantees.entries() ?? []) {
        this.#guarantees[i] = widenGuarantee(known, this.#guarantees[i]);
      }
    }
    const added = outcomes.flatMap(({ morsels }) => morsels.flatMap((morsel) => morsel?.blocks ?? []));
    for (const block of added) this.blocks.push(block);
    return added;
  }

  /** Reads `blocks` back as the columns that were written. */
  flow(blocks: readonly SpillBlock[]): Flow {
    const planner = new ScanPlanner('Read from disk', this.#columns, [], UNRESTRICTED);
    return this.scan(planner, [...this.#columns.keys()], blocks);
  }

  scan(planner: ScanPlanner, fields: readonly number[], blocks: readonly SpillBlock[] = this.blocks): Flow {
    const parts = groupBlocks(blocks, ({ rows }) => rows, CHUNK_ROWS);
    const input = { file: this.#file.handle, dictionaries: this.#dictionaries, fields, parts };
    const guarantees = fields.map((field) => this.#guarantees[field]);
    const scan: ReaderScan = { kind: 'reader', reader: spillReader, input, parts: parts.length, guarantees };
    return planner.overReader(scan, rowsIn(blocks));
  }

  discard(): void {
    this.#runner.work.drop(this.#file);
  }
}

/** `fields` says where each of the planner's columns lies in the rows. */
export function scanRows(rows: Rows, planner: ScanPlanner, fields: readonly number[]): Flow {
  return rows instanceof SpilledRows ? rows.scan(planner, fields) : planner.overChunks(rows, fields);
}

export function flowOfRows(rows: Rows, columns: readonly Column[]): Flow {
  return scanRows(rows, new ScanPlanner('Scan result', columns, [], UNRESTRICTED), [...columns.keys()]);
}

export function rowsIn(blocks: readonly SpillBlock[]): number {
  return blocks.reduce((rows, block) => rows + block.rows, 0);
}

/** Cuts a list into runs that each weigh at most `limit`, or are one block. */
export function groupBlocks<Block>(
  blocks: readonly Block[],
  weigh: (block: Block) => number,
  limit: number,
): Block[][] {
  const groups: Block[][] = [];
  let weight = Infinity;
  for (const block of blocks) {
    weight += weigh(block);
    if (weight > limit) [groups[groups.length], weight] = [[], weigh(block)];
    groups[groups.length - 1].push(block);
  }
  return groups;
}
