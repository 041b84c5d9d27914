import { tooManyQueries } from '../../errors/conditions/load.ts';

export type AdmissionOptions = Readonly<{ maxRunningQueries?: number; maxQueuedQueries?: number }>;

const MIN_DEFAULT_RUNNING = 16;
const DEFAULT_RUNNING_PER_THREAD = 4;
const DEFAULT_QUEUED = 1000;

/** A slot, or a place in the queue for one. `release` gives up either, and may be called more than once. */
export type Ticket = Readonly<{ granted: Promise<void> | undefined; release(): void }>;

/** Limits how many statements use the workers at once. The others wait in order of arrival. */
export class Admission {
  running = 0;
  readonly #maxRunning: number;
  readonly #maxQueued: number;
  readonly #returning = new Set<() => void>();
  readonly #arriving = new Set<() => void>();

  constructor(threads: number, { maxRunningQueries, maxQueuedQueries = DEFAULT_QUEUED }: AdmissionOptions) {
    this.#maxRunning = maxRunningQueries ?? Math.max(MIN_DEFAULT_RUNNING, DEFAULT_RUNNING_PER_THREAD * threads);
    this.#maxQueued = maxQueuedQueries;
  }

  get queued(): number {
    return this.#returning.size + this.#arriving.size;
  }

  /** A statement that `hasRun` already holds memory and may have sent rows, so it goes first and is never refused. */
  request(hasRun: boolean): Ticket {
    const queue = hasRun ? this.#returning : this.#arriving;
    let holdsSlot = false;
    let wake = (): void => {};
    const admit = (): void => {
      holdsSlot = true;
      this.running++;
      wake();
    };
    const release = (): void => {
      if (queue.delete(admit)) wake();
      if (!holdsSlot) return;
      holdsSlot = false;
      this.running--;
      this.#admitNext();
    };
    if (this.running < this.#maxRunning) {
      admit();
      return { granted: undefined, release };
    }
    if (!hasRun && queue.size >= this.#maxQueued) throw tooManyQueries(this.#maxRunning, this.#maxQueued);
    queue.add(admit);
    const granted = new Promise<void>((resolve) => {
      wake = resolve;
    });
    return { granted, release };
  }

  #admitNext(): void {
    const queue = this.#returning.size > 0 ? this.#returning : this.#arriving;
    const [admit] = queue;
    if (admit && queue.delete(admit)) admit();
  }
}
