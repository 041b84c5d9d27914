import { availableParallelism, totalmem } from 'node:os';
import { workerLost } from '../../errors/conditions/execution.ts';
import { limitExceeded, queryCanceled } from '../../errors/conditions/general.ts';
import { SqlError } from '../../errors/sql-error.ts';
import { Arena, type Region } from '../../storage/arena.ts';
import {
  ABORTED,
  CELLS_PER_JOB,
  type JobReport,
  MAX_JOBS,
  MORSELS_DONE,
  NEXT_MORSEL,
  RUNNING,
  STATE,
} from './messages.ts';
import type { WorkerExport } from './task.ts';
import { WorkerHandle, type WorkerListener } from './worker-handle.ts';
import { isHeldUp, STALL_MS, Workers } from './workers.ts';

/** A job whose morsels take longer keeps its workers' event loops from turning, so tasks that await go elsewhere. */
const LONG_MORSEL_MS = 50;

/** How long a canceled job may go without reaching a checkpoint before its worker is killed. */
const KILL_AFTER_MS = 100;

/** The same for a job that has failed in another worker, which is routine when an operator turns to the disk. */
const KILL_AFTER_FAILURE_MS = 2000;

/** How many times as long either waits for a worker that gets no processor time. */
const MAX_PATIENCE = 30;

const EXECUTOR_FOLDER = new URL('..', import.meta.url).href;

/** What nearly every query needs, loaded as a worker starts. */
const PRELOADED = [new URL('../execute.js', import.meta.url).href];

/** `preload` has the URLs of further modules for each worker to load as it starts. */
export type PoolOptions = Readonly<{ threads?: number; memoryLimit?: number; preload?: readonly string[] }>;

export type JobRequest = Readonly<{
  task: WorkerExport;
  input: unknown;
  firstMorsel: number;
  endMorsel: number;
  region: Region;
  ceilingBytes: number;
  residents: readonly object[];
  served: number;
  maxThreads: number;
  /** The task waits for promises, so it makes no progress on a worker that is inside another job's morsel. */
  awaits?: boolean;
  consumesInput?: boolean;
  /** A module that the task loads besides its own. */
  imports?: string;
}>;

/** `morsels` is indexed from the job's first morsel. `workers` has a result from each worker that ran any. */
export type JobResult<MorselResult, WorkerResult> = Readonly<{
  morsels: MorselResult[];
  workers: WorkerResult[];
  milliseconds: number;
}>;

export interface JobHandle {
  /** Settles only when no worker touches the job's memory any more. */
  readonly result: Promise<JobResult<unknown, unknown>>;
  morselsDone(): number;
  abort(reason: Error): void;
}

interface Job {
  readonly request: JobRequest;
  readonly slot: number;
  readonly startedAt: number;
  readonly workers: Set<WorkerHandle>;
  readonly settle: (outcome: JobResult<unknown, unknown> | Error) => void;
  reports: JobReport[];
  abortReason?: Error;
  /** Set if a worker was lost and the job cannot start over. */
  loss?: Error;
  /** A worker was lost through no fault of this job, so it starts over once the others have stopped. */
  restart?: boolean;
}

/** The worker threads and the memory that they share. */
export class Pool {
  readonly arena: Arena;
  readonly threads: number;
  readonly #control = new Int32Array(new SharedArrayBuffer(4 * CELLS_PER_JOB * MAX_JOBS));
  readonly #freeSlots: number[] = [];
  readonly #jobs = new Map<number, Job>();
  readonly #workers: Workers;
  readonly #residentIds = new WeakMap<object, number>();
  readonly #forgotten = new FinalizationRegistry<number>((id) => this.#forget(id));
  readonly #preload: readonly string[];
  #residentCount = 0;
  #watch: NodeJS.Timeout | undefined;
  #closed = false;

  constructor({
    threads = availableParallelism(),
    memoryLimit = defaultMemoryLimit(),
    preload = [],
  }: PoolOptions = {}) {
    this.#preload = [...PRELOADED, ...preload];
    this.threads = threads;
    this.arena = Arena.reserve(memoryLimit);
    this.#workers = new Workers(
      threads,
      () => new WorkerHandle(this.arena, this.#control, this.#preload, this.#listener),
    );
  }

  /** Starts a worker ahead of the first query. Others start as jobs need them. */
  warmUp(): void {
    this.#workers.leastBusy(1);
  }

  /** The id under which workers keep `value`, once a job has listed it, until it is collected here. */
  residentId(value: object): number {
    let id = this.#residentIds.get(value);
    if (id === undefined) {
      id = ++this.#residentCount;
      this.#residentIds.set(value, id);
      this.#forgotten.register(value, id);
    }
    return id;
  }

  submit(request: JobRequest): JobHandle {
    if (this.#closed) throw shuttingDown();
    if (this.#jobs.size === MAX_JOBS) throw limitExceeded('The number of running jobs', MAX_JOBS);
    const slot = this.#freeSlots.pop() ?? this.#jobs.size * CELLS_PER_JOB;
    let settle: Job['settle'] = () => {};
    const result = new Promise<JobResult<unknown, unknown>>((resolve, reject) => {
      settle = (outcome) => (outcome instanceof Error ? reject(outcome) : resolve(outcome));
    });
    const job: Job = { request, slot, startedAt: performance.now(), workers: new Set(), reports: [], settle };
    this.#jobs.set(slot, job);
    this.#dispatch(job);
    return {
      result,
      morselsDone: () => this.#control[slot + MORSELS_DONE],
      abort: (reason) => this.#abort(job, reason),
    };
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearInterval(this.#watch);
    for (const job of this.#jobs.values()) this.#abort(job, shuttingDown());
    await Promise.all([...this.#workers.all].map((worker) => worker.kill()));
  }

  #dispatch(job: Job): void {
    const { firstMorsel, endMorsel, maxThreads } = job.request;
    this.#control[job.slot + NEXT_MORSEL] = firstMorsel;
    this.#control[job.slot + MORSELS_DONE] = 0;
    Atomics.store(this.#control, job.slot + STATE, RUNNING);
    this.#offer(job, Math.min(this.threads, maxThreads, endMorsel - firstMorsel));
    if (this.#jobs.size > 1) this.#watch ??= setInterval(() => this.#avoidStalls(), STALL_MS / 2).unref();
    this.#settleIfDone(job);
  }

  #offer(job: Job, workers: number): void {
    const { task, input, endMorsel, region, ceilingBytes, residents, served, consumesInput } = job.request;
    const modules = [task.module, job.request.imports ?? task.module].filter((url) => !this.#isPreloaded(url));
    const awaitsIn = (worker: WorkerHandle): boolean =>
      job.request.awaits || modules.some((url) => !worker.modules.has(url));
    const isBarred = (worker: WorkerHandle): boolean =>
      worker.blocked || (awaitsIn(worker) && this.#inLongMorsel(worker));
    const reference = { module: task.module, name: task.name };
    const share = { threads: this.threads, region: region.id, ceilingBytes, served };
    try {
      if (this.#closed) throw shuttingDown();
      for (const worker of this.#workers.leastBusy(workers, isBarred)) {
        for (const value of residents) {
          const id = this.residentId(value);
          if (!worker.residents.has(id)) worker.send({ kind: 'keep', id, value });
          worker.residents.add(id);
        }
        worker.offer({ slot: job.slot, task: reference, input, endMorsel, consumesInput, ...share });
        job.workers.add(worker);
      }
    } catch (thrown) {
      this.#abort(job, thrown as Error);
    }
  }

  /** Moves the jobs that wait behind a worker that is held up, by a regex for example. */
  #avoidStalls(): void {
    for (const job of [...this.#jobs.values()]) {
      const isWaiting = [...job.workers].every(isHeldUp) && this.#workers.canServe;
      if (!isWaiting || !this.#withdraw(job) || job.workers.size > 0) continue;
      this.#offer(job, 1);
      this.#settleIfDone(job);
    }
    this.#workers.endSpare();
    if (this.#jobs.size > 1 || this.#workers.hasSpares) return;
    clearInterval(this.#watch);
    this.#watch = undefined;
  }

  /** Takes the job back from the workers that have not begun it, and tells whether there were any. */
  #withdraw(job: Job): boolean {
    const { size } = job.workers;
    for (const worker of job.workers) if (worker.withdraw(job.slot)) job.workers.delete(worker);
    return job.workers.size < size;
  }

  #isPreloaded(module: string): boolean {
    return module.startsWith(EXECUTOR_FOLDER) || this.#preload.includes(module);
  }

  #inLongMorsel({ activeSlot }: WorkerHandle): boolean {
    const job = this.#jobs.get(activeSlot);
    if (!job) return false;
    return performance.now() - job.startedAt > LONG_MORSEL_MS * (this.#control[job.slot + MORSELS_DONE] + 1);
  }

  readonly #listener: WorkerListener = {
    reported: (worker, report) => {
      const job = this.#jobs.get(report.slot);
      if (!job?.workers.has(worker)) return;
      job.reports.push(report);
      if (report.interim) return;
      job.workers.delete(worker);
      const { task, imports = task.module } = job.request;
      if (report.finished) worker.modules.add(task.module).add(imports);
      // A worker reports only once no morsel is left.
      this.#withdraw(job);
      if (report.failure) this.#killIfStuck(job, KILL_AFTER_FAILURE_MS);
      this.#settleIfDone(job);
    },
    exited: (worker, cause) => {
      this.#workers.all.delete(worker);
      for (const job of [...this.#jobs.values()]) {
        if (!job.workers.delete(worker)) continue;
        const blameless = !mayHaveCausedEnd(job, worker, cause);
        if (blameless && (worker.withdraw(job.slot) || job.request.consumesInput)) {
          if (job.workers.size === 0 && this.#control[job.slot + STATE] !== ABORTED) this.#offer(job, 1);
        } else {
          if (blameless) job.restart = true;
          else job.loss ??= workerLost(cause?.message ?? 'it was stopped');
          Atomics.store(this.#control, job.slot + STATE, ABORTED);
          this.#withdraw(job);
        }
        this.#settleIfDone(job);
      }
    },
  };

  #abort(job: Job, reason: Error): void {
    if (this.#jobs.get(job.slot) !== job) return;
    job.abortReason ??= reason;
    Atomics.store(this.#control, job.slot + STATE, ABORTED);
    this.#withdraw(job);
    this.#killIfStuck(job, KILL_AFTER_MS);
    this.#settleIfDone(job);
  }

  /** On a busy machine a worker may simply not have run, and replacing it would add to the load. So its own time counts. */
  #killIfStuck(job: Job, milliseconds: number): void {
    if (job.workers.size === 0) return;
    const [startedAt, usage] = [performance.now(), process.cpuUsage()];
    const check = (): void => {
      const { user, system } = process.cpuUsage(usage);
      const busy = [...this.#workers.all].filter(({ activeSlot, blocked }) => activeSlot >= 0 && !blocked).length;
      const hasRun = (user + system) / 1000 / Math.max(1, busy) > milliseconds / 2;
      const isOverdue = hasRun || performance.now() - startedAt > MAX_PATIENCE * milliseconds;
      for (const worker of job.workers) {
        if (worker.activeSlot === job.slot && (isOverdue || worker.blocked)) void worker.kill();
      }
      if (job.workers.size > 0) setTimeout(check, milliseconds / 4).unref();
    };
    setTimeout(check, milliseconds).unref();
  }

  #settleIfDone(job: Job): void {
    if (job.workers.size > 0 || this.#jobs.get(job.slot) !== job) return;
    const failure = job.abortReason ?? earliestFailure(job.reports) ?? job.loss ?? lostMorsel(job);
    if (job.restart && !failure) {
      [job.restart, job.reports] = [false, []];
      this.#dispatch(job);
      return;
    }
    this.#jobs.delete(job.slot);
    this.#freeSlots.push(job.slot);
    job.settle(failure ?? combineReports(job.reports, job.request.firstMorsel));
  }

  #forget(id: number): void {
    for (const worker of this.#workers.all) if (worker.residents.delete(id)) worker.send({ kind: 'forget', id });
  }
}

/**
 * A worker that failed by itself is blamed on the job that it was in, or on all of its jobs if it was in none. One that
 * was killed is blamed on none: it may have moved on to another job between that decision and its end.
 */
function mayHaveCausedEnd({ slot }: Job, { isEnding, activeSlot }: WorkerHandle, cause: Error | undefined): boolean {
  return !isEnding && (activeSlot === slot || (activeSlot < 0 && cause !== undefined));
}

function shuttingDown(): SqlError {
  return queryCanceled('the engine is shutting down');
}

/** Leaves room for the JavaScript heaps and for the rest of the machine or container. */
function defaultMemoryLimit(): number {
  return Math.floor(0.7 * Math.min(totalmem(), process.constrainedMemory() || Infinity));
}

function earliestFailure(reports: readonly JobReport[]): SqlError | undefined {
  const [first] = reports.flatMap(({ failure }) => failure ?? []).sort((a, b) => a.morsel - b.morsel);
  return first && new SqlError(first.report, first.stack ? { cause: first.stack } : undefined);
}

/** A job that consumes its input goes on without a lost worker, which is sound unless that was inside a morsel. */
function lostMorsel({ request, reports }: Job): SqlError | undefined {
  if (!request.consumesInput) return undefined;
  const reported = reports.reduce((count, { morsels }) => count + morsels.length, 0);
  return reported < request.endMorsel - request.firstMorsel ? workerLost('it was stopped') : undefined;
}

function combineReports(reports: readonly JobReport[], firstMorsel: number): JobResult<unknown, unknown> {
  const morsels: unknown[] = [];
  for (const report of reports) for (const [morsel, result] of report.morsels) morsels[morsel - firstMorsel] = result;
  return {
    morsels,
    workers: reports.flatMap(({ finished }) => (finished ? [finished.result] : [])),
    milliseconds: reports.reduce((total, report) => total + report.milliseconds, 0),
  };
}
