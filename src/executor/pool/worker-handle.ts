import { Worker } from 'node:worker_threads';
import type { Arena } from '../../storage/arena.ts';
import type { JobReport, Order, WorkerSetup } from './messages.ts';
import { WORKER_ENTRY } from './modules.ts';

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
  readonly #activeSlot = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
  readonly #blockingJobs = new Int32Array(new SharedArrayBuffer(4));
  readonly #arena: Arena;
  readonly #thread: Worker;

  constructor(arena: Arena, control: Int32Array, preload: readonly string[], listener: WorkerListener) {
    const workerData: WorkerSetup = {
      arena: arena.handle,
      control,
      activeSlot: this.#activeSlot,
      blockingJobs: this.#blockingJobs,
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
      this.slots.delete(report.slot);
      if (this.slots.size === 0) this.#thread.unref();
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

  send(order: Order): void {
    this.#thread.postMessage(order);
    if (order.kind !== 'job') return;
    this.slots.add(order.slot);
    this.#thread.ref();
  }

  async kill(): Promise<void> {
    this.#thread.ref();
    this.#arena.pages.lock();
    const ended = this.#thread.terminate();
    // From here on the thread stops at its next function call or loop, which is before it could take the lock.
    this.#arena.pages.unlock();
    await ended;
  }
}
