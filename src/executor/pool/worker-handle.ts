import { Worker } from 'node:worker_threads';
import type { Arena } from '../../storage/arena.ts';
import {
  CELLS_PER_JOB,
  clockTick,
  type JobOrder,
  type JobReport,
  MAX_JOBS,
  type Order,
  takeOffer,
  type WorkerSetup,
} from './messages.ts';
import { WORKER_ENTRY } from './modules.ts';

const MAX_OFFER = 2 ** 31 - 1;

export interface WorkerListener {
  reported(worker: WorkerHandle, report: JobReport): void;
  exited(worker: WorkerHandle, cause: Error | undefined): void;
}

/** The main thread's side of one worker. */
export class WorkerHandle {
  /** The slots of the jobs that it has not reported on yet. */
  readonly slots = new Set<number>();
  /** The ids of the values that it keeps. */
  readonly residents = new Set<number>();
  /** The URLs of the modules that it is known to have loaded. */
  readonly modules = new Set<string>();
  isEnding = false;
  readonly #activeSlot = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
  readonly #blockingJobs = new Int32Array(new SharedArrayBuffer(4));
  readonly #lastTurn = new Int32Array(new SharedArrayBuffer(4));
  readonly #offers = new Int32Array(new SharedArrayBuffer(4 * MAX_JOBS));
  readonly #arena: Arena;
  readonly #thread: Worker;
  #offersMade = 0;

  constructor(arena: Arena, control: Int32Array, preload: readonly string[], listener: WorkerListener) {
    const workerData: WorkerSetup = {
      arena: arena.handle,
      control,
      activeSlot: this.#activeSlot,
      blockingJobs: this.#blockingJobs,
      lastTurn: this.#lastTurn,
      offers: this.#offers,
      preload,
    };
    let cause: Error | undefined;
    this.#arena = arena;
    this.#thread = new Worker(WORKER_ENTRY, {
      workerData,
      execArgv: [],
      resourceLimits: { stackSizeMb: 32 },
    });
    this.#thread.on('message', (report: JobReport) => {
      if (!report.interim) this.#drop(report.slot);
      listener.reported(this, report);
    });
    this.#thread.on('error', (error) => {
      cause = error;
    });
    this.#thread.on('exit', () => listener.exited(this, cause));
    this.#thread.unref();
  }

  /** The slot of the job whose code is running, or was when the thread ended; otherwise -1. */
  get activeSlot(): number {
    return this.#activeSlot[0];
  }

  /** Whether one of its jobs waits without letting the thread's event loop turn. */
  get blocked(): boolean {
    return this.#blockingJobs[0] > 0;
  }

  /** How long it has been in code that lets no other job in, such as a regex. */
  get stalledMs(): number {
    return this.activeSlot < 0 ? 0 : (clockTick() - this.#lastTurn[0]) | 0;
  }

  send(order: Exclude<Order, JobOrder>): void {
    this.#thread.postMessage(order);
  }

  offer(order: Omit<JobOrder, 'kind' | 'offer'>): void {
    this.#offersMade = (this.#offersMade % MAX_OFFER) + 1;
    Atomics.store(this.#offers, order.slot / CELLS_PER_JOB, this.#offersMade);
    this.#thread.postMessage({ kind: 'job', offer: this.#offersMade, ...order } satisfies JobOrder);
    this.slots.add(order.slot);
    this.#thread.ref();
  }

  /** Takes back a job, unless the worker has begun it. */
  withdraw(slot: number): boolean {
    const offer = Atomics.load(this.#offers, slot / CELLS_PER_JOB);
    if (offer === 0 || !takeOffer(this.#offers, slot, offer)) return false;
    this.#drop(slot);
    return true;
  }

  async kill(): Promise<void> {
    this.isEnding = true;
    this.#thread.ref();
    this.#arena.pages.lock();
    const ended = this.#thread.terminate();
    // From here on the thread stops at its next function call or loop, which is before it could take the lock.
    this.#arena.pages.unlock();
    await ended;
  }

  #drop(slot: number): void {
    this.slots.delete(slot);
    if (this.slots.size === 0 && !this.isEnding) this.#thread.unref();
  }
}
