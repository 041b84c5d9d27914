import { read, write } from 'node:fs';
import { promisify } from 'node:util';
import { spillFailed } from '../errors/conditions/execution.ts';
import { MemoryTable } from '../executor/memory-table.ts';
import type { TableStatistics } from '../plan/logical.ts';
import type { ArrayType, TypedArray } from '../storage/allocator.ts';
import type { Arena } from '../storage/arena.ts';
import { SpillFile } from '../storage/spill-file.ts';
import type { Field } from '../types/data-type.ts';

const MAX_TRANSFER_BYTES = 2 ** 30;

/** Stands in a chunk for an array that is in the file. */
class StoredArray {
  readonly type: ArrayType<TypedArray>;
  readonly length: number;

  constructor(array: TypedArray) {
    this.type = array.constructor as ArrayType<TypedArray>;
    this.length = array.length;
  }
}

/** A table's arrays in a temporary file, as they lay in memory. Node's I/O threads do the copying. */
export class SpilledTable {
  readonly #file = new SpillFile();
  readonly #fields: readonly Field[];
  readonly #statistics: TableStatistics;
  readonly #outline: unknown;

  private constructor({ fields, statistics }: MemoryTable, outline: unknown) {
    this.#fields = fields;
    this.#statistics = statistics;
    this.#outline = outline;
  }

  /** The caller must hold `table` until this settles. */
  static async of(table: MemoryTable): Promise<SpilledTable> {
    const arrays: TypedArray[] = [];
    const outline = mapArrays(table.chunks, (array) => {
      arrays.push(array as TypedArray);
      return new StoredArray(array as TypedArray);
    });
    const spilled = new SpilledTable(table, outline);
    try {
      await spilled.#transfer(arrays, async (...range) => (await promisify(write)(...range)).bytesWritten);
      return spilled;
    } catch (thrown) {
      spilled.release();
      throw thrown;
    }
  }

  async load(arena: Arena): Promise<MemoryTable> {
    const region = arena.newRegion();
    try {
      const arrays: TypedArray[] = [];
      const chunks = mapArrays(this.#outline, (stored) => {
        arrays.push(region.allocator.allocate((stored as StoredArray).type, stored.length));
        return arrays.at(-1);
      });
      await this.#transfer(arrays, async (...range) => (await promisify(read)(...range)).bytesRead);
      return MemoryTable.restored(this.#fields, chunks as MemoryTable['chunks'], this.#statistics, region);
    } finally {
      region.release();
    }
  }

  release(): void {
    this.#file.release();
  }

  async #transfer(
    arrays: readonly TypedArray[],
    move: (descriptor: number, bytes: Uint8Array, at: number, length: number, position: number) => Promise<number>,
  ): Promise<void> {
    let position = 0;
    for (const { buffer, byteOffset, byteLength } of arrays) {
      for (let at = 0; at < byteLength; ) {
        const bytes = new Uint8Array(buffer, byteOffset + at, Math.min(byteLength - at, MAX_TRANSFER_BYTES));
        const moved = await move(this.#file.handle.descriptor, bytes, 0, bytes.length, position).catch((thrown) =>
          Promise.reject(spillFailed(thrown.code)),
        );
        if (moved === 0) throw spillFailed('the file was cut short');
        at += moved;
        position += moved;
      }
    }
  }
}

/** Copies chunks with each array replaced, always in the same order. What they share, a dictionary, stays shared. */
function mapArrays(root: unknown, replace: (array: TypedArray | StoredArray) => unknown): unknown {
  const copies = new Map<object, unknown>();
  const copyOf = (node: object): unknown => {
    if (node instanceof StoredArray || ArrayBuffer.isView(node)) return replace(node as TypedArray | StoredArray);
    if (Array.isArray(node)) return node.map(copy);
    return Object.fromEntries(Object.entries(node).map(([name, part]) => [name, copy(part)]));
  };
  const copy = (node: unknown): unknown => {
    if (node === null || typeof node !== 'object') return node;
    if (!copies.has(node)) copies.set(node, copyOf(node));
    return copies.get(node);
  };
  return copy(root);
}
