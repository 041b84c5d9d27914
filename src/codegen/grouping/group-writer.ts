import type { Allocator } from '../../storage/allocator.ts';
import type { Chunk } from '../../storage/vector.ts';
import { settle } from '../calls.ts';
import { ChunkWriter } from '../chunk-writer.ts';
import type { GroupLayout } from './group-layout.ts';
import { compileGroupLoop, type GroupLoop, type GroupSlots } from './group-loop.ts';
import { stateRow } from './state-layout.ts';

/** Turns finished groups into chunks of their keys and results. */
export class GroupWriter {
  readonly loop: GroupLoop;
  readonly #writer: ChunkWriter;
  readonly #allocator: Allocator;
  readonly #chunks: Chunk[] = [];

  constructor(layout: GroupLayout, slots: GroupSlots, maxGroups: number, scratch: Allocator, allocator: Allocator) {
    const { keys, aggregates } = layout.grouping;
    this.#allocator = allocator;
    this.#writer = new ChunkWriter(ChunkWriter.capacityFor(keys.length + aggregates.length, maxGroups), scratch);
    this.loop = compileGroupLoop(slots, (group, block, routine) => {
      const keyValues = layout.keys.decode(layout.storedKey(group), block);
      const results = layout.folds.map((fold, i) =>
        settle(fold.result(stateRow(group), block), aggregates[i].type, block),
      );
      this.#writer.emitRow([...keyValues, ...results], block, routine, this.#flush);
    });
  }

  finish(): Chunk[] {
    if (this.#writer.length > 0) this.#flush();
    return this.#chunks;
  }

  readonly #flush = (): void => {
    this.#chunks.push(this.#writer.take(this.#allocator));
  };
}
