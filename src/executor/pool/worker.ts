// The entry point of a worker thread. It takes turns between its jobs, a morsel at a time.

import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { queryCanceled } from '../../errors/conditions/general.ts';
import { toSqlError } from '../../errors/to-sql-error.ts';
import { checkHeap } from '../../runtime/heap-guard.ts';
import { adoptSlabs } from '../../runtime/wasm/kernels.ts';
import { Arena, RegionAllocator } from '../../storage/arena.ts';
import {
  ABORTED,
  clockTick,
  ENOUGH,
  type JobOrder,
  type JobReport,
  MORSELS_DONE,
  NEXT_MORSEL,
  type Order,
  RUNNING,
  STATE,
  takeOffer,
  type WorkerSetup,
} from './messages.ts';
import { loadModule } from './modules.ts';
import { findExport, type RunningTask, runningTask, setRunningTask, type Task, type TaskRunner } from './task.ts';

/** How long a morsel runs before its checkpoints let less served jobs in. */
const TIME_SLICE_MS = 10;

/** No other worker can run a morsel that has been taken ahead, so more would unbalance them. */
const MAX_MORSELS_AHEAD = 3;

const port = parentPort as MessagePort;
const { control, activeSlot, blockingJobs, lastTurn, offers, ...setup } = workerData as WorkerSetup;
const arena = new Arena(setup.arena);
adoptSlabs(setup.arena.slabs);
const residents = new Map<number, unknown>();
const jobs = new Set<WorkerJob>();

class WorkerJob implements RunningTask {
  readonly arena = arena;
  readonly allocator: RegionAllocator;
  /** In the middle of a morsel, or waiting for a promise. */
  busy = false;
  readonly #order: JobOrder;
  readonly #results: [number, unknown][] = [];
  /** Taken for `morselAfter`. They are run even if the job has enough rows, since those may be from later morsels. */
  readonly #ahead: number[] = [];
  #runner: TaskRunner<unknown, unknown> | undefined;
  #begun = false;
  #morsel = 0;
  #milliseconds = 0;
  #sliceStart = 0;
  #blocks = false;

  constructor(order: JobOrder) {
    this.#order = order;
    this.allocator = new RegionAllocator(arena, order.region, order.ceilingBytes);
  }

  get served(): number {
    return this.aborted ? -1 : this.#order.served + this.#milliseconds;
  }

  get aborted(): boolean {
    return control[this.#order.slot + STATE] === ABORTED;
  }

  checkpoint(): void {
    if (this.aborted) throw queryCanceled('its job was stopped');
    const now = performance.now();
    if (now - this.#sliceStart < TIME_SLICE_MS) return;
    this.#milliseconds += now - this.#sliceStart;
    checkHeap();
    runJobs(this.served - TIME_SLICE_MS);
    this.#sliceStart = performance.now();
  }

  resume<Result>(action: () => Result): Result {
    const [outerSlot, outer] = [activeSlot[0], runningTask()];
    if (outer === this) return action();
    lastTurn[0] = clockTick();
    activeSlot[0] = this.#order.slot;
    setRunningTask(this);
    this.#sliceStart = performance.now();
    try {
      return action();
    } finally {
      this.#milliseconds += performance.now() - this.#sliceStart;
      activeSlot[0] = outerSlot;
      setRunningTask(outer);
    }
  }

  willBlock(): void {
    if (!this.#blocks) blockingJobs[0]++;
    this.#blocks = true;
  }

  morselAfter(morsel: number): number | undefined {
    const known = this.#ahead.find((taken) => taken > morsel);
    if (known !== undefined || this.#ahead.length === MAX_MORSELS_AHEAD) return known;
    const { slot, endMorsel, threads } = this.#order;
    // The last morsels are left for whoever is free, so that the workers end together.
    if (control[slot + NEXT_MORSEL] >= endMorsel - MAX_MORSELS_AHEAD * threads) return undefined;
    const next = this.#takeMorsel();
    if (next >= endMorsel) return undefined;
    this.#ahead.push(next);
    return next;
  }

  skipRemainingMorsels(): void {
    Atomics.compareExchange(control, this.#order.slot + STATE, RUNNING, ENOUGH);
  }

  resident(id: number): unknown {
    return residents.get(id);
  }

  /** Runs the next morsel, or reports if there is none. */
  step(): void {
    const { slot, offer, endMorsel, task, input } = this.#order;
    this.#begun ||= takeOffer(offers, slot, offer);
    if (!this.#begun) {
      jobs.delete(this);
      return;
    }
    this.#morsel = this.aborted ? endMorsel : (this.#ahead.shift() ?? this.#takeMorsel());
    this.#enter(() => {
      if (this.#morsel >= endMorsel) this.#finish();
      else if (this.#runner) this.#runMorsel(this.#runner);
      else {
        this.#after(findExport<Task<unknown, unknown, unknown>>(task), (definition) =>
          this.#after(definition.open(input, this), (runner) => this.#runMorsel(runner)),
        );
      }
    });
  }

  /** Gives `endMorsel` or more if none is left or wanted. */
  #takeMorsel(): number {
    const { slot, endMorsel } = this.#order;
    return Atomics.load(control, slot + STATE) === RUNNING ? Atomics.add(control, slot + NEXT_MORSEL, 1) : endMorsel;
  }

  #runMorsel(runner: TaskRunner<unknown, unknown>): void {
    this.#runner = runner;
    this.#after(runner.run(this.#morsel), (result) => {
      const { slot, consumesInput } = this.#order;
      if (consumesInput) send({ slot, morsels: [[this.#morsel, result]], milliseconds: 0, interim: true });
      else if (result !== undefined) this.#results.push([this.#morsel, result]);
      Atomics.add(control, slot + MORSELS_DONE, 1);
      this.busy = false;
    });
  }

  #finish(): void {
    const finished = this.#runner && !this.aborted ? { result: this.#runner.finish?.() } : undefined;
    this.#report({ morsels: this.#results, finished });
  }

  /** Stays synchronous unless given a promise, so that a checkpoint can run a job to its end. */
  #after<Result>(result: Result | Promise<Result>, next: (result: Result) => void): void {
    if (!(result instanceof Promise)) {
      next(result);
      return;
    }
    const proceed = (action: () => void): void => {
      this.#enter(action);
      runJobs(Infinity);
    };
    result.then(
      (value) => proceed(() => next(value)),
      (thrown) => proceed(() => this.#fail(thrown)),
    );
  }

  #enter(action: () => void): void {
    this.busy = true;
    this.resume(() => {
      try {
        action();
      } catch (thrown) {
        this.#fail(thrown);
      }
    });
  }

  #fail(thrown: unknown): void {
    const wasAborted = Atomics.exchange(control, this.#order.slot + STATE, ABORTED) === ABORTED;
    const error = toSqlError(thrown);
    const stack = error.cause instanceof Error ? error.cause.stack : undefined;
    const failure = { morsel: this.#morsel, report: error.toReport(), stack };
    this.#report({ morsels: [], failure: wasAborted && queryCanceled.matches(error) ? undefined : failure });
  }

  #report(outcome: Omit<JobReport, 'slot' | 'milliseconds'>): void {
    if (jobs.delete(this) && this.#blocks) blockingJobs[0]--;
    send({ slot: this.#order.slot, milliseconds: this.#milliseconds, ...outcome });
  }
}

/** Nothing is transferred: once a thread has detached one buffer, V8 checks for that at every typed-array access. */
function send(report: JobReport): void {
  port.postMessage(report);
}

function accept(order: Order): void {
  if (order.kind === 'job') jobs.add(new WorkerJob(order));
  else if (order.kind === 'keep') residents.set(order.id, order.value);
  else residents.delete(order.id);
}

/** Runs, least served first, the jobs that have had less than `servedLimit`. */
function runJobs(servedLimit: number): void {
  for (;;) {
    lastTurn[0] = clockTick();
    for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port)) {
      accept(received.message as Order);
    }
    let next: WorkerJob | undefined;
    let someWait = false;
    for (const job of jobs) {
      if (job.busy) someWait = true;
      else if (job.served < (next?.served ?? servedLimit)) next = job;
    }
    if (!next) return;
    next.step();
    // A job that waits for a promise needs the event loop to turn.
    if (someWait && servedLimit === Infinity) {
      setImmediate(runJobs, Infinity);
      return;
    }
  }
}

for (const module of setup.preload) await loadModule(module);

port.on('message', (order: Order) => {
  accept(order);
  runJobs(Infinity);
});
