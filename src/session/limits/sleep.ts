import { setTimeout as sleep } from 'node:timers/promises';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * What a statement's calls of `pg_sleep` have asked for. The workers only add it up. The statement then waits on a
 * timer, so it holds neither a thread nor a place among the running queries.
 */
export class OwedSleep {
  /** Milliseconds, as one 64-bit integer that the workers share. */
  readonly counter = new Uint8Array(new SharedArrayBuffer(8));
  readonly #stopped = new AbortController();

  /** Returns early once it has been stopped. */
  async take(): Promise<void> {
    const { signal } = this.#stopped;
    const end = performance.now() + Number(Atomics.exchange(new BigUint64Array(this.counter.buffer), 0, 0n));
    for (let left = end - performance.now(); left > 0 && !signal.aborted; left = end - performance.now()) {
      await sleep(Math.min(left, LONGEST_TIMER_MS), undefined, { signal }).catch(() => {});
    }
  }

  stop(): void {
    this.#stopped.abort();
  }
}
