import { Evictor } from '../../catalog/eviction.ts';
import { unlessCanceled } from '../../catalog/waiting.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import type { JobResult } from '../../executor/pool/pool.ts';
import type { Task } from '../../executor/pool/task.ts';
import { type RunOptions, Work } from '../../executor/work.ts';
import type { EngineState } from '../state.ts';
import type { Admission, Ticket } from './admission.ts';
import { OwedSleep } from './sleep.ts';

/**
 * A client's work: it queues for the workers, and idle tables make way for it. It holds its slot only while it has
 * jobs, so a statement that waits for its client or for a lock keeps no other out.
 */
export class StatementWork extends Work {
  readonly #admission: Admission;
  #ticket: Ticket | undefined;
  #sleep: OwedSleep | undefined;
  #hasRun = false;
  #jobs = 0;

  constructor({ pool, admission }: EngineState, signal?: AbortSignal, threads?: number) {
    super(pool, signal, threads);
    this.#admission = admission;
  }

  /** Where workers add the milliseconds that the statement is to wait after their job. */
  get sleepCounter(): Uint8Array {
    this.#sleep ??= new OwedSleep();
    return this.#sleep.counter;
  }

  override run<Input, MorselResult, WorkerResult>(
    task: Task<Input, MorselResult, WorkerResult>,
    input: Input,
    morsels: number,
    options?: RunOptions,
  ): Promise<JobResult<MorselResult, WorkerResult>> {
    const run = (): Promise<JobResult<MorselResult, WorkerResult>> => super.run(task, input, morsels, options);
    const result = options?.trivial ? run() : this.#inTurn(run);
    return this.#sleep ? this.#thenSleep(result, this.#sleep) : result;
  }

  override inMemoryOr<Result>(
    action: () => Promise<Result>,
    fallback: (shortage: SqlError) => Promise<Result>,
  ): Promise<Result> {
    return super.inMemoryOr(action, async (shortage) =>
      (await Evictor.of(this.pool).evictAll(this)) ? super.inMemoryOr(action, fallback) : fallback(shortage),
    );
  }

  override close(): Promise<void> {
    const closed = super.close();
    this.#sleep?.stop();
    return this.#ticket ? closed.finally(() => this.#leave()) : closed;
  }

  async #inTurn<Result>(job: () => Promise<Result>): Promise<Result> {
    this.throwIfCanceled();
    this.#ticket ??= this.#admission.request(this.#hasRun);
    this.#hasRun = true;
    this.#jobs++;
    try {
      if (this.#ticket.granted) await unlessCanceled(this.#ticket.granted, this);
      const evictor = Evictor.of(this.pool);
      if (evictor.isTight) await evictor.makeRoom(this);
      return await job();
    } finally {
      this.#jobs--;
      // The next job of a query that is being computed comes before the event loop turns.
      setImmediate(() => this.#jobs === 0 && this.#leave());
    }
  }

  async #thenSleep<Result>(job: Promise<Result>, sleep: OwedSleep): Promise<Result> {
    const result = await job;
    await unlessCanceled(sleep.take(), this);
    this.throwIfCanceled();
    return result;
  }

  #leave(): void {
    this.#ticket?.release();
    this.#ticket = undefined;
  }
}
