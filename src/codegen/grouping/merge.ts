import type { Block } from '../../emit/block.ts';
import { type Code, js, newName } from '../../emit/code.ts';
import { type GroupMemory, GroupTable } from '../../kernels/group-table.ts';
import { type Allocator, privateMemory } from '../../storage/allocator.ts';
import type { Chunk } from '../../storage/vector.ts';
import { settle } from '../calls.ts';
import { ChunkWriter } from '../chunk-writer.ts';
import type { Compiled } from '../compile.ts';
import { Routine } from '../routine.ts';
import { type Grouping, GroupLayout, type GroupShapes } from './group-layout.ts';
import { stateRow } from './state-layout.ts';
import { type GroupRow, TableAccess } from './table-access.ts';

/** Takes the rows of one partition from slot `start` up to `end`, and the hashed ones that were pushed past it. */
type PartitionLoop = Compiled<[start: number, end: number, partition: number], void>;

export type PartialGroups = Readonly<{
  grouping: Grouping;
  shapes: GroupShapes;
  /** One table from each thread that had rows. */
  partials: readonly GroupMemory[];
  /** The groups are split into 2 ** partitionBits partitions. */
  partitionBits: number;
}>;

/** Merges the threads' tables a partition at a time, and writes each group's keys and results. */
export class GroupMerger {
  readonly #input: PartialGroups;
  readonly #layout: GroupLayout;
  readonly #source: GroupTable;
  readonly #merged: GroupTable;
  readonly #writer: ChunkWriter;
  readonly #allocator: Allocator;
  readonly #chunks: Chunk[] = [];
  readonly #merge: PartitionLoop | undefined;
  readonly #write: PartitionLoop;

  constructor(input: PartialGroups, scratch: Allocator, allocator: Allocator) {
    const { grouping, shapes, partials, partitionBits } = input;
    const layout = new GroupLayout(grouping, shapes);
    const maxGroups = layout.direct ? layout.keys.domain : partials.reduce((groups, { count }) => groups + count, 0);
    this.#input = input;
    this.#layout = layout;
    this.#allocator = allocator;
    this.#source = new GroupTable(layout.width, privateMemory);
    this.#merged = new GroupTable(layout.width, scratch, partitionBits);
    this.#writer = new ChunkWriter(
      ChunkWriter.capacityFor(grouping.keys.length + layout.folds.length, maxGroups),
      scratch,
    );
    this.#merge = partials.length === 1 ? undefined : this.#compileMerge();
    this.#write = this.#compileWrite(this.#merge ? this.#merged : this.#source);
  }

  get source(): string {
    return [this.#merge?.source, this.#write.source].filter(Boolean).join('\n');
  }

  run(partition: number): void {
    const { partials, partitionBits, grouping } = this.#input;
    if (!this.#merge) {
      this.#write.run(...this.#read(partials[0], partition));
      return;
    }
    const { direct, keys, width } = this.#layout;
    const groups = partials.reduce((total, { count }) => total + count, 0) / 2 ** partitionBits;
    this.#merged.reset(direct ? Math.ceil(keys.domain / 2 ** partitionBits) + 1 : GroupTable.rowsFor(1.1 * groups));
    // A whole-table aggregation has its one group even without rows.
    if (grouping.keys.length === 0) this.#merged.words[0] = 1;
    for (const partial of partials) this.#merge.run(...this.#read(partial, partition));
    this.#write.run(0, this.#merged.cells.length / width, partition);
  }

  finish(): Chunk[] {
    if (this.#writer.length > 0) this.#flush();
    return this.#chunks;
  }

  readonly #flush = (): void => {
    this.#chunks.push(this.#writer.take(this.#allocator));
  };

  #read(partial: GroupMemory, partition: number): [start: number, end: number, partition: number] {
    this.#source.adopt(partial);
    const share = partial.cells.length / this.#layout.width / 2 ** this.#input.partitionBits;
    const end = this.#layout.direct ? Math.floor((partition + 1) * share) : Math.ceil((partition + 1) * share);
    return [Math.floor(partition * share), end, partition];
  }

  #compileMerge(): PartitionLoop {
    const layout = this.#layout;
    return this.#compileLoop(this.#source, (from, block, routine, place) => {
      const target = new TableAccess(this.#merged, routine.prologue);
      const tag = block.constant('tag', from.word(0));
      const into = layout.direct
        ? layout.emitClaim(target, place, tag, block)
        : layout.emitFind(target, layout.storedKey(from), tag, js`(${tag} << ${this.#input.partitionBits})`, block);
      for (const fold of layout.folds) fold.merge(stateRow(into), stateRow(from), block);
    });
  }

  #compileWrite(table: GroupTable): PartitionLoop {
    const layout = this.#layout;
    const { aggregates } = this.#input.grouping;
    return this.#compileLoop(table, (group, block, routine) => {
      const keys = layout.keys.decode(layout.storedKey(group), block);
      const results = layout.folds.map((fold, i) =>
        settle(fold.result(stateRow(group), block), aggregates[i].type, block),
      );
      this.#writer.emitRow([...keys, ...results], block, routine, this.#flush);
    });
  }

  #compileLoop(
    table: GroupTable,
    emitGroup: (group: GroupRow, block: Block, routine: Routine, place: Code) => void,
  ): PartitionLoop {
    const { width, direct } = this.#layout;
    const { partitionBits } = this.#input;
    const routine = new Routine();
    const [start, end, partition, slot] = ['start', 'end', 'partition', 'slot'].map(newName);
    const access = new TableAccess(table, routine.prologue);
    const slots = routine.prologue.constant('slots', js`${access.cells}.length / ${width}`);
    const wholeRange = direct || table === this.#merged || partitionBits === 0;
    const loop = routine.body.open(
      js`for (let ${slot} = ${start}; ${slot} < ${wholeRange ? end : js`${start} + ${slots}`}; ${slot}++)`,
    );
    const group = access.row(
      loop.constant('group', js`${wholeRange ? slot : js`(${slot} & (${slots} - 1))`} * ${width}`),
    );
    const empty = loop.when(js`${group.word(0)} === 0`);
    if (!wholeRange) empty.when(js`${slot} >= ${end}`).add(js`break`);
    empty.add(js`continue`);
    if (!wholeRange) loop.when(js`${group.word(0)} >>> ${32 - partitionBits} !== ${partition}`).add(js`continue`);
    emitGroup(group, loop, routine, js`(${slot} - ${start})`);
    return routine.compile(start, end, partition);
  }
}
