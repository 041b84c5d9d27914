import { arrayTooLarge } from '../errors/conditions/general.ts';
import { copyWords, WordView } from '../runtime/byte-words.ts';
import { powerOfTwoFor } from '../runtime/hash.ts';
import { asBuffer } from '../runtime/utf8.ts';
import { type Allocator, allocateZeroed, wordsOf } from '../storage/allocator.ts';
import { MAX_VECTOR_BYTES } from '../storage/builders.ts';

const MAX_LOAD = 0.6;
const MAX_CELLS = 2 ** 29 - 1024;

/** A table's memory, which can be sent to another thread. */
export type GroupMemory = Readonly<{ cells: Float64Array; heap: Uint8Array; count: number }>;

/**
 * Groups in one array of rows, `width` 8-byte cells each: a tag word that is 0 in an empty row, key words, then the
 * aggregates' state. Strings lie in `heap`. Generated code reads and writes the rows; this class owns their memory.
 *
 * Hashed rows are placed by the high bits of their tag, with linear probing. A radix partition is therefore a range of
 * rows, and both growing and merging read memory in order.
 */
export class GroupTable {
  cells: Float64Array = new Float64Array(0);
  words: Int32Array = new Int32Array(0);
  longs: BigInt64Array = new BigInt64Array(0);
  heap: Buffer = Buffer.alloc(0);
  count = 0;
  /** The count at which it must grow. */
  limit = 0;
  /** A hashed row's home is `(tag << skippedBits) >>> shift`. */
  shift = 0;
  /** The packed key of a direct table's row 0. */
  firstKey = 0;
  readonly skippedBits: number;
  readonly #width: number;
  readonly #allocator: Allocator;
  readonly #heapView = new WordView();
  #heapUsed = 0;

  /** `skippedBits` are the leading bits that all tags of a partition share. */
  constructor(width: number, allocator: Allocator, skippedBits = 0) {
    this.#width = width;
    this.#allocator = allocator;
    this.skippedBits = skippedBits;
  }

  static rowsFor(groups: number): number {
    return powerOfTwoFor(Math.max(2, (groups + 1) / MAX_LOAD));
  }

  get memory(): GroupMemory {
    return { cells: this.cells, heap: this.heap, count: this.count };
  }

  /** Reads another table's rows in place. */
  adopt({ cells, heap, count }: GroupMemory): void {
    this.#view(cells);
    this.heap = asBuffer(heap);
    this.count = count;
  }

  /** Drops every group, and makes `rows` empty rows. */
  reset(rows: number): void {
    this.#allocator.free(this.cells);
    this.#allocate(rows);
    this.count = 0;
    this.#heapUsed = 0;
  }

  /** Makes sure that this many more hashed groups fit. */
  reserve(groups: number): void {
    if (this.count + groups <= this.limit) return;
    const { cells, words } = this;
    this.#allocate(GroupTable.rowsFor(this.count + groups));
    moveRows(words, this.words, 2 * this.#width, this.skippedBits, this.shift);
    this.#allocator.free(cells);
  }

  /** Copies bytes to the heap, and returns where they start. */
  store(bytes: DataView, start: number, end: number): number {
    const offset = this.#heapUsed;
    this.#heapUsed += end - start;
    if (this.#heapUsed > this.heap.length) this.#growHeap(offset);
    return this.storeAt(offset, bytes, start, end);
  }

  storeAt(offset: number, bytes: DataView, start: number, end: number): number {
    copyWords(bytes, start, end, this.#heapView.of(this.heap), offset);
    return offset;
  }

  #allocate(rows: number): void {
    if (rows * this.#width > MAX_CELLS) throw arrayTooLarge("one thread's table of groups", '4 GB');
    this.#view(allocateZeroed(this.#allocator, Float64Array, rows * this.#width));
    this.limit = Math.floor(rows * MAX_LOAD);
    this.shift = Math.clz32(rows) + 1;
  }

  #view(cells: Float64Array): void {
    this.cells = cells;
    this.words = wordsOf(cells);
    this.longs = new BigInt64Array(cells.buffer, cells.byteOffset, cells.length);
  }

  #growHeap(used: number): void {
    if (this.#heapUsed > MAX_VECTOR_BYTES) throw arrayTooLarge("the text in one thread's groups", '2 GB');
    const larger = this.#allocator.allocate(Uint8Array, Math.min(MAX_VECTOR_BYTES, Math.max(8192, 2 * this.#heapUsed)));
    larger.set(this.heap.subarray(0, used));
    this.#allocator.free(this.heap);
    this.heap = asBuffer(larger);
  }
}

function moveRows(from: Int32Array, to: Int32Array, rowWords: number, skippedBits: number, shift: number): void {
  for (let source = 0; source < from.length; source += rowWords) {
    if (from[source] === 0) continue;
    let target = ((from[source] << skippedBits) >>> shift) * rowWords;
    while (to[target] !== 0) target = target + rowWords === to.length ? 0 : target + rowWords;
    for (let word = 0; word < rowWords; word++) to[target + word] = from[source + word];
  }
}
