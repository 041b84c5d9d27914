import type { WorkerHandle } from './worker-handle.ts';

/** A worker that has let no other job in for this long is passed over. */
export const STALL_MS = 50;

/** When all have been stalled for this long, a spare one starts. */
const SPARE_AFTER_MS = 500;
const MAX_SPARES = 16;

/** A spare worker ends once no worker has been held up for this long. */
const SPARE_LIFE_MS = 10_000;

type Test = (worker: WorkerHandle) => boolean;

const isBlocked: Test = ({ blocked }) => blocked;

export function isHeldUp({ blocked, stalledMs }: WorkerHandle): boolean {
  return blocked || stalledMs > STALL_MS;
}

/** A pool's threads. They start as jobs need them, and spare ones stand in for those that one job has taken over. */
export class Workers {
  readonly all = new Set<WorkerHandle>();
  readonly #threads: number;
  readonly #create: () => WorkerHandle;
  #lastHeldUp = 0;

  constructor(threads: number, create: () => WorkerHandle) {
    this.#threads = threads;
    this.#create = create;
  }

  get hasSpares(): boolean {
    return this.all.size > this.#threads;
  }

  /** Whether `leastBusy` has one to give that is not held up. */
  get canServe(): boolean {
    return !this.#living.every(isHeldUp) || this.#room(isBlocked) > 0;
  }

  /** Up to `count` workers, started if need be. Another starts in the place of each that is barred. */
  leastBusy(count: number, isBarred: Test = isBlocked): WorkerHandle[] {
    const idle = this.#living.filter(({ slots }) => slots.size === 0).length;
    for (let missing = Math.min(count - idle, this.#room(isBarred)); missing > 0; missing--)
      this.all.add(this.#create());
    const allowed = this.#living.filter((worker) => !isBarred(worker));
    const free = allowed.filter((worker) => !isHeldUp(worker));
    if (free.length < this.all.size) this.#lastHeldUp = performance.now();
    // A stalled worker may soon be back, and its share is withdrawn if the others finish first.
    const stalled = allowed.filter((worker) => !free.includes(worker));
    const byLoad = (a: WorkerHandle, b: WorkerHandle): number => a.slots.size - b.slots.size;
    const usable = [...free.slice(0, this.#threads).sort(byLoad), ...stalled.sort(byLoad)];
    return (usable.length > 0 ? usable : this.#living).slice(0, count);
  }

  endSpare(): void {
    const living = this.#living;
    if (
      living.filter((worker) => !isHeldUp(worker)).length <= this.#threads ||
      performance.now() - this.#lastHeldUp < SPARE_LIFE_MS
    )
      return;
    void living.findLast(({ slots }) => slots.size === 0)?.kill();
  }

  get #living(): WorkerHandle[] {
    return [...this.all].filter(({ isEnding }) => !isEnding);
  }

  /** How many more may start now. */
  #room(isBarred: Test): number {
    const living = this.#living;
    const allowed = living.filter((worker) => !isBarred(worker));
    const allStalled = allowed.every(({ stalledMs }) => stalledMs > SPARE_AFTER_MS);
    const wanted = Math.max(this.#threads - allowed.length, Number(allStalled));
    return Math.min(wanted, this.#threads + MAX_SPARES - living.length);
  }
}
