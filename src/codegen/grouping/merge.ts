import { js } from '../../emit/code.ts';
import { type GroupMemory, GroupTable } from '../../kernels/group-table.ts';
import { type Allocator, privateMemory } from '../../storage/allocator.ts';
import type { Chunk } from '../../storage/vector.ts';
import { type Grouping, GroupLayout, type GroupShapes } from './group-layout.ts';
import { compileGroupLoop, type GroupLoop, type GroupSlots } from './group-loop.ts';
import { GroupWriter } from './group-writer.ts';
import { stateRow } from './state-layout.ts';
import { TableAccess } from './table-access.ts';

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
  readonly #merge: GroupLoop | undefined;
  readonly #writer: GroupWriter;

  constructor(input: PartialGroups, scratch: Allocator, allocator: Allocator) {
    const { grouping, shapes, partials, partitionBits } = input;
    const layout = new GroupLayout(grouping, shapes);
    const maxGroups = layout.direct ? layout.keys.domain : partials.reduce((groups, { count }) => groups + count, 0);
    this.#input = input;
    this.#layout = layout;
    this.#source = new GroupTable(layout.width, privateMemory);
    this.#merged = new GroupTable(layout.width, scratch, partitionBits);
    const source = { table: this.#source, width: layout.width, mixedBits: layout.direct ? 0 : partitionBits };
    this.#merge = partials.length === 1 ? undefined : this.#compileMerge(source);
    const finished = this.#merge ? { ...source, table: this.#merged, mixedBits: 0 } : source;
    this.#writer = new GroupWriter(layout, finished, maxGroups, scratch, allocator);
  }

  get source(): string {
    return [this.#merge?.source, this.#writer.loop.source].filter(Boolean).join('\n');
  }

  run(partition: number): void {
    const { partials, partitionBits, grouping } = this.#input;
    if (!this.#merge) {
      this.#writer.loop.run(...this.#read(partials[0], partition));
      return;
    }
    const { direct, keys, width } = this.#layout;
    const groups = partials.reduce((total, { count }) => total + count, 0) / 2 ** partitionBits;
    this.#merged.reset(direct ? Math.ceil(keys.domain / 2 ** partitionBits) + 1 : GroupTable.rowsFor(1.1 * groups));
    // A whole-table aggregation has its one group even without rows.
    if (grouping.keys.length === 0) this.#merged.words[0] = 1;
    for (const partial of partials) this.#merge.run(...this.#read(partial, partition));
    this.#writer.loop.run(0, this.#merged.cells.length / width, partition);
  }

  finish(): Chunk[] {
    return this.#writer.finish();
  }

  #read(partial: GroupMemory, partition: number): [start: number, end: number, partition: number] {
    this.#source.adopt(partial);
    const share = partial.cells.length / this.#layout.width / 2 ** this.#input.partitionBits;
    const end = this.#layout.direct ? Math.floor((partition + 1) * share) : Math.ceil((partition + 1) * share);
    return [Math.floor(partition * share), end, partition];
  }

  #compileMerge(source: GroupSlots): GroupLoop {
    const layout = this.#layout;
    return compileGroupLoop(source, (from, block, routine, place) => {
      const target = new TableAccess(this.#merged, routine.prologue);
      const tag = block.constant('tag', from.word(0));
      const into = layout.direct
        ? layout.emitClaim(target, place, tag, block)
        : layout.emitFind(target, layout.storedKey(from), tag, js`(${tag} << ${this.#input.partitionBits})`, block);
      for (const fold of layout.folds) fold.merge(stateRow(into), stateRow(from), block);
    });
  }
}
