import { outOfMemory, queryCanceled } from '../errors/conditions/general.ts';
import { SqlError } from '../errors/sql-error.ts';
import type { Region } from '../storage/arena.ts';
import type { JobHandle, JobResult, Pool } from './pool/pool.ts';
import type { Task } from './pool/task.ts';

export type RunOptions = Readonly<{
  /** Where the task allocates; the work's own region unless given. */
  region?: Region;
  /** Large, long-lived values that each worker is sent only once. See `Pool.residentId`. */
  residents?: readonly object[];
  /** Runs the morsels from this one up to the count, instead of from 0. */
  firstMorsel?: number;
  /** The task is so small that the main thread does it sooner than it could ask a worker. */
  trivial?: boolean;
  /** See `JobRequest.awaits`. */
  awaits?: boolean;
  /** The task changes or frees its input, so no morsel may run twice. It must run them all, and has no checkpoints. */
  consumesInput?: boolean;
  /** See `JobRequest.imports`. */
  imports?: string;
}>;

/** A note for the client about a statement that succeeded, such as rows that a reader dropped. */
export type Warning = Readonly<{ condition: string; message: string }>;

/** An operator leaves the rest of the free memory to those after it, and to other queries. */
const OPERATOR_SHARE = 0.7;

/** One statement's use of the pool: its memory, its cancellation and its share of the threads. Always `close` it. */
export class Work {
  readonly pool: Pool;
  readonly threads: number;
  readonly warnings: Warning[] = [];
  /** Aborting it stops the work. If its reason is a SqlError, that is what the work fails with. */
  readonly signal: AbortSignal | undefined;
  readonly #running = new Map<JobHandle, number>();
  readonly #held = new Set<{ release(): void }>();
  #region: Region;
  #ceilingBytes = Infinity;
  /** See `JobOrder.served`. */
  #served = 0;
  #closed = false;

  constructor(pool: Pool, signal?: AbortSignal, threads = pool.threads) {
    this.pool = pool;
    this.signal = signal;
    this.threads = Math.min(threads, pool.threads);
    this.#region = this.newRegion();
    signal?.addEventListener('abort', this.#abortJobs);
  }

  get region(): Region {
    return this.#region;
  }

  get freeBytes(): number {
    return this.pool.arena.limitBytes - this.pool.arena.usedBytes;
  }

  /** How far the running jobs are, from 0 to 1. */
  get progress(): number {
    let [done, total] = [0, 0];
    for (const [job, morsels] of this.#running) [done, total] = [done + job.morselsDone(), total + morsels];
    return total === 0 ? 0 : done / total;
  }

  /** A region that is released with this work, or earlier through `drop`. Retain it to keep it longer. */
  newRegion(): Region {
    return this.hold(this.pool.arena.newRegion());
  }

  /** Takes over one hold on a region or a table, and releases it on `close`. */
  hold<Held extends { release(): void }>(held: Held): Held {
    if (this.#closed || this.#held.has(held)) held.release();
    else this.#held.add(held);
    return held;
  }

  drop(held: { release(): void }): void {
    if (this.#held.delete(held)) held.release();
  }

  throwIfCanceled(): void {
    if (this.#closed || this.signal?.aborted) throw this.#cancellation();
  }

  /** Runs a task over morsels 0 to `morsels - 1` on the workers. */
  async run<Input, MorselResult, WorkerResult>(
    task: Task<Input, MorselResult, WorkerResult>,
    input: Input,
    morsels: number,
    { region = this.region, residents = [], firstMorsel = 0, trivial, ...traits }: RunOptions = {},
  ): Promise<JobResult<MorselResult, WorkerResult>> {
    this.throwIfCanceled();
    if (trivial) return this.#runHere(task, input, firstMorsel, morsels, region);
    const share = { served: this.#served, maxThreads: this.threads, ceilingBytes: this.#ceilingBytes };
    const job = this.pool.submit({
      task,
      input,
      firstMorsel,
      endMorsel: morsels,
      region,
      residents,
      ...traits,
      ...share,
    });
    this.#running.set(job, morsels - firstMorsel);
    try {
      const result = await job.result;
      this.#served += result.milliseconds / this.threads;
      this.throwIfCanceled();
      return result as JobResult<MorselResult, WorkerResult>;
    } finally {
      this.#running.delete(job);
    }
  }

  /** Runs `action`, then releases all that it took. Nothing else may use this work meanwhile. */
  scoped<Result>(action: () => Promise<Result>): Promise<Result> {
    return this.#inOwnRegion(action, false, this.#ceilingBytes);
  }

  /** Runs `action`, and releases all that it took if it fails. Nothing else may use this work meanwhile. */
  attempt<Result>(action: () => Promise<Result>): Promise<Result> {
    return this.#inOwnRegion(action, true, this.#ceilingBytes);
  }

  /**
   * Runs `action` within a share of the free memory. If that is not enough, it releases all that the action took and
   * turns to `fallback`. Nothing else may use this work meanwhile.
   */
  async inMemoryOr<Result>(
    action: () => Promise<Result>,
    fallback: (shortage: SqlError) => Promise<Result>,
  ): Promise<Result> {
    try {
      return await this.#inOwnRegion(action, true, this.pool.arena.usedBytes + OPERATOR_SHARE * this.freeBytes);
    } catch (thrown) {
      if (!outOfMemory.matches(thrown)) throw thrown;
      return fallback(thrown);
    }
  }

  /** Stops what still runs, then gives the memory back. */
  async close(): Promise<void> {
    this.#closed = true;
    this.signal?.removeEventListener('abort', this.#abortJobs);
    if (this.#running.size > 0) {
      this.#abortJobs();
      await Promise.allSettled([...this.#running.keys()].map(({ result }) => result));
    }
    for (const held of this.#held) this.drop(held);
  }

  async #runHere<Input, MorselResult, WorkerResult>(
    task: Task<Input, MorselResult, WorkerResult>,
    input: Input,
    firstMorsel: number,
    endMorsel: number,
    { allocator }: Region,
  ): Promise<JobResult<MorselResult, WorkerResult>> {
    const started = performance.now();
    const nothing = (): undefined => {};
    const hooks = { checkpoint: nothing, morselAfter: nothing, skipRemainingMorsels: nothing, resident: nothing };
    const runner = await task.open(input, {
      arena: this.pool.arena,
      allocator,
      aborted: false,
      resume: (action) => action(),
      ...hooks,
    });
    const morsels: MorselResult[] = [];
    for (let morsel = firstMorsel; morsel < endMorsel; morsel++) morsels.push(await runner.run(morsel));
    return { morsels, workers: [runner.finish?.() as WorkerResult], milliseconds: performance.now() - started };
  }

  async #inOwnRegion<Result>(action: () => Promise<Result>, keep: boolean, ceilingBytes: number): Promise<Result> {
    const [outerRegion, outerCeiling, heldBefore] = [this.#region, this.#ceilingBytes, new Set(this.#held)];
    [this.#region, this.#ceilingBytes] = [this.newRegion(), ceilingBytes];
    let succeeded = false;
    try {
      const result = await action();
      succeeded = true;
      return result;
    } finally {
      [this.#region, this.#ceilingBytes] = [outerRegion, outerCeiling];
      if (!keep || !succeeded) for (const held of this.#held) if (!heldBefore.has(held)) this.drop(held);
    }
  }

  readonly #abortJobs = (): void => {
    for (const job of this.#running.keys()) job.abort(this.#cancellation());
  };

  #cancellation(): SqlError {
    const reason: unknown = this.signal?.reason;
    return reason instanceof SqlError ? reason : queryCanceled('the client asked for it or left');
  }
}
