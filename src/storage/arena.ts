import { internalError, limitExceeded, outOfMemory } from '../errors/conditions/general.ts';
import { slabNumberOf } from '../runtime/wasm/kernels.ts';
import type { Allocator, ArrayType, TypedArray } from './allocator.ts';
import { MAX_OWNERS, PageTable } from './page-table.ts';

const PAGE_BYTES = 4096;

/** A view sent to another thread keeps only 32 bits of its offset, so a slab stays under 4 GB. */
const SLAB_PAGES = 2 ** 20 - 16;
const WASM_PAGE_BYTES = 65536;

/** Arrays up to this size share pages, and are freed only with their region. */
const SMALL_BYTES = 1024;

/** Large jobs leave the rest of the arena free, so that small queries beside them do not fail. */
const LARGE_USE_SHARE = 0.92;
const MAX_SMALL_USE_PAGES = 2048;

/** What a worker needs to join the arena. */
export type ArenaHandle = Readonly<{ pages: number; slabs: readonly WebAssembly.Memory[]; table: SharedArrayBuffer }>;

/**
 * All the memory for tables and query state: a few slabs, reserved at the start and as large as the budget. The system
 * backs a page only once it is touched. A slab is WebAssembly memory, so that kernels can work on it in place. Its
 * first page holds its number and keeps runs from spanning two, and kernels may read on into its last.
 */
export class Arena {
  readonly handle: ArenaHandle;
  readonly pages: PageTable;
  readonly #freeOwners: number[] = [];
  #ownersMade = 0;

  constructor(handle: ArenaHandle) {
    this.handle = handle;
    this.pages = new PageTable(handle.pages, handle.table);
  }

  static reserve(limitBytes: number): Arena {
    const pages = Math.max(3, Math.ceil(limitBytes / PAGE_BYTES));
    const table = new PageTable(pages);
    const slabs: WebAssembly.Memory[] = [];
    for (let first = 0; first + 2 < pages; first += SLAB_PAGES) {
      const length = Math.min(SLAB_PAGES, pages - first);
      const wasmPages = Math.ceil((length * PAGE_BYTES) / WASM_PAGE_BYTES);
      const slab = new WebAssembly.Memory({ initial: wasmPages, maximum: wasmPages, shared: true });
      new Int32Array(slab.buffer, 0, 1)[0] = slabs.length;
      table.donate(first + 1, length - 2);
      slabs.push(slab);
    }
    return new Arena({ pages, slabs, table: table.buffer });
  }

  get limitBytes(): number {
    return this.handle.pages * PAGE_BYTES;
  }

  get usedBytes(): number {
    return this.pages.usedPages * PAGE_BYTES;
  }

  get peakBytes(): number {
    return this.pages.peakPages * PAGE_BYTES;
  }

  /** The slab that an array of column data lies in; undefined if it is in private memory. */
  slabOf({ buffer }: TypedArray): WebAssembly.Memory | undefined {
    return buffer instanceof SharedArrayBuffer ? this.handle.slabs[slabNumberOf(buffer)] : undefined;
  }

  /** Only the thread that reserved the arena makes regions. */
  newRegion(): Region {
    if (this.#freeOwners.length === 0 && this.#ownersMade + 1 === MAX_OWNERS) {
      throw limitExceeded('The number of tables and running queries', MAX_OWNERS);
    }
    const id = this.#freeOwners.pop() ?? ++this.#ownersMade;
    return new Region(id, new RegionAllocator(this, id), () => {
      this.pages.freeOwner(id);
      this.#freeOwners.push(id);
    });
  }
}

/** Allocations that end together, such as one query's or one load's. It starts with one holder, its maker. */
export class Region {
  readonly id: number;
  readonly allocator: Allocator;
  readonly #dispose: () => void;
  #holders = 1;

  constructor(id: number, allocator: Allocator, dispose: () => void) {
    this.id = id;
    this.allocator = allocator;
    this.#dispose = dispose;
  }

  retain(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders === 0) this.#dispose();
  }
}

/** One thread's way to allocate in a region. */
export class RegionAllocator implements Allocator {
  readonly #arena: Arena;
  readonly #owner: number;
  readonly #ceilingPages: number;
  #heldPages = 0;
  #smallPage = 0;
  #smallUsed = PAGE_BYTES;

  /** Once it holds more than a little, it fails rather than take the arena's use past `ceilingBytes`. */
  constructor(arena: Arena, owner: number, ceilingBytes = Infinity) {
    this.#ceilingPages = Math.min(ceilingBytes / PAGE_BYTES, LARGE_USE_SHARE * arena.handle.pages);
    this.#arena = arena;
    this.#owner = owner;
  }

  allocate<Instance extends TypedArray>(type: ArrayType<Instance>, length: number): Instance {
    if (!(length >= 0)) throw internalError(`an array of length ${length} was asked for`);
    const bytes = Math.max(8, Math.ceil((length * type.BYTES_PER_ELEMENT) / 8) * 8);
    if (bytes > SMALL_BYTES) return this.#view(type, this.#takePages(bytes), 0, length);
    if (this.#smallUsed + bytes > PAGE_BYTES) [this.#smallPage, this.#smallUsed] = [this.#takePages(bytes), 0];
    this.#smallUsed += bytes;
    return this.#view(type, this.#smallPage, this.#smallUsed - bytes, length);
  }

  free({ buffer, byteOffset, byteLength }: TypedArray): void {
    if (byteLength <= SMALL_BYTES || !(buffer instanceof SharedArrayBuffer)) return;
    const page = slabNumberOf(buffer) * SLAB_PAGES + byteOffset / PAGE_BYTES;
    const pages = Math.ceil(byteLength / PAGE_BYTES);
    this.#heldPages -= pages;
    this.#arena.pages.free(page, pages, this.#owner);
  }

  #takePages(bytes: number): number {
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const isSmallUse = this.#heldPages + pages <= Math.min(MAX_SMALL_USE_PAGES, this.#arena.handle.pages / 32);
    const page = this.#arena.pages.allocate(pages, this.#owner, isSmallUse ? Infinity : this.#ceilingPages);
    if (page === 0) throw outOfMemory(bytes, this.#arena.limitBytes);
    this.#heldPages += pages;
    return page;
  }

  #view<Instance extends TypedArray>(type: ArrayType<Instance>, page: number, at: number, length: number): Instance {
    const slab = this.#arena.handle.slabs[Math.floor(page / SLAB_PAGES)];
    return new type(slab.buffer, (page % SLAB_PAGES) * PAGE_BYTES + at, length);
  }
}
