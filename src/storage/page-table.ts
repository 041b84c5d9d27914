import { threadId } from 'node:worker_threads';

const [LOCK, FREE_RUN_COUNT, USED_PAGES, PEAK_PAGES, HEADER_LENGTH] = [0, 1, 2, 3, 4];
const NONE = 0;

export const MAX_OWNERS = 2 ** 20;

/**
 * Which runs of pages are free and who owns the others. It lives in shared memory behind a lock, so that any thread
 * allocates without asking another, and an owner's pages can be taken back even from a thread that was killed.
 * Page 0 is never handed out, so 0 means "none".
 */
export class PageTable {
  readonly buffer: SharedArrayBuffer;
  readonly #header: Int32Array;
  /** Each owner's first run. */
  readonly #firstRun: Int32Array;
  /** Indexed by the first page of an owned run. */
  readonly #length: Int32Array;
  readonly #owner: Int32Array;
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  /** The free runs, in address order. */
  readonly #freeStart: Int32Array;
  readonly #freeLength: Int32Array;
  #lockDepth = 0;

  constructor(pages: number, buffer = new SharedArrayBuffer(4 * (HEADER_LENGTH + MAX_OWNERS + 6 * pages))) {
    let offset = 0;
    const take = (length: number): Int32Array => {
      offset += length;
      return new Int32Array(buffer, 4 * (offset - length), length);
    };
    this.buffer = buffer;
    this.#header = take(HEADER_LENGTH);
    this.#firstRun = take(MAX_OWNERS);
    [this.#length, this.#owner, this.#next, this.#previous] = [take(pages), take(pages), take(pages), take(pages)];
    [this.#freeStart, this.#freeLength] = [take(pages), take(pages)];
  }

  get usedPages(): number {
    return this.#header[USED_PAGES];
  }

  get peakPages(): number {
    return this.#header[PEAK_PAGES];
  }

  /** Makes pages available. */
  donate(start: number, length: number): void {
    this.#insertFree(start, length);
  }

  /** Takes the lowest run that fits, which reuses pages that the system has already mapped. Returns 0 if none does. */
  allocate(length: number, owner: number, maxUsedPages: number): number {
    this.lock();
    const count = this.#header[USED_PAGES] + length <= maxUsedPages ? this.#header[FREE_RUN_COUNT] : 0;
    let run = 0;
    while (run < count && this.#freeLength[run] < length) run++;
    const start = run < count ? this.#freeStart[run] : NONE;
    if (start !== NONE) {
      this.#freeStart[run] += length;
      this.#freeLength[run] -= length;
      if (this.#freeLength[run] === 0) this.#shiftFreeRuns(run + 1, -1);
      this.#link(start, length, owner);
    }
    this.unlock();
    return start;
  }

  /** Frees the run at `start`, if it is exactly that long and is this owner's. */
  free(start: number, length: number, owner: number): void {
    this.lock();
    if (this.#length[start] === length && this.#owner[start] === owner) this.#release(start);
    this.unlock();
  }

  freeOwner(owner: number): void {
    this.lock();
    while (this.#firstRun[owner] !== NONE) this.#release(this.#firstRun[owner]);
    this.unlock();
  }

  /** Hold the lock while killing a thread, so that it cannot die halfway through a change. */
  lock(): void {
    if (this.#lockDepth++ > 0) return;
    for (;;) {
      const holder = Atomics.compareExchange(this.#header, LOCK, 0, threadId + 1);
      if (holder === 0) return;
      Atomics.wait(this.#header, LOCK, holder, 10);
    }
  }

  unlock(): void {
    if (--this.#lockDepth > 0) return;
    Atomics.store(this.#header, LOCK, 0);
    Atomics.notify(this.#header, LOCK, 1);
  }

  #link(start: number, length: number, owner: number): void {
    const next = this.#firstRun[owner];
    this.#length[start] = length;
    this.#owner[start] = owner;
    this.#next[start] = next;
    this.#previous[start] = NONE;
    this.#previous[next] = start;
    this.#firstRun[owner] = start;
    this.#header[USED_PAGES] += length;
    this.#header[PEAK_PAGES] = Math.max(this.#header[PEAK_PAGES], this.#header[USED_PAGES]);
  }

  #release(start: number): void {
    const [length, next, previous] = [this.#length[start], this.#next[start], this.#previous[start]];
    if (previous === NONE) this.#firstRun[this.#owner[start]] = next;
    else this.#next[previous] = next;
    this.#previous[next] = previous;
    this.#length[start] = 0;
    this.#header[USED_PAGES] -= length;
    this.#insertFree(start, length);
  }

  #insertFree(start: number, length: number): void {
    const [starts, lengths, count] = [this.#freeStart, this.#freeLength, this.#header[FREE_RUN_COUNT]];
    let [after, high] = [0, count];
    while (after < high) {
      const middle = (after + high) >> 1;
      if (starts[middle] < start) after = middle + 1;
      else high = middle;
    }
    const joinsPrevious = after > 0 && starts[after - 1] + lengths[after - 1] === start;
    const joinsNext = after < count && start + length === starts[after];
    if (joinsPrevious) {
      lengths[after - 1] += length + (joinsNext ? lengths[after] : 0);
      if (joinsNext) this.#shiftFreeRuns(after + 1, -1);
    } else {
      if (!joinsNext) this.#shiftFreeRuns(after, 1);
      lengths[after] = length + (joinsNext ? lengths[after] : 0);
      starts[after] = start;
    }
  }

  #shiftFreeRuns(from: number, by: 1 | -1): void {
    const count = this.#header[FREE_RUN_COUNT];
    this.#freeStart.copyWithin(from + by, from, count);
    this.#freeLength.copyWithin(from + by, from, count);
    this.#header[FREE_RUN_COUNT] = count + by;
  }
}
