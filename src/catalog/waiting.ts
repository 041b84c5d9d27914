import type { Work } from '../executor/work.ts';

/** Stops waiting, though not what is waited for, when the work is canceled. */
export async function unlessCanceled<Value>(promise: Promise<Value>, work: Work): Promise<Value> {
  const { signal } = work;
  if (!signal) return promise;
  let stop = (): void => {};
  const stopped = new Promise<void>((resolve) => {
    stop = resolve;
  });
  if (signal.aborted) stop();
  signal.addEventListener('abort', stop);
  try {
    await Promise.race([promise, stopped]);
    work.throwIfCanceled();
    return await promise;
  } finally {
    signal.removeEventListener('abort', stop);
  }
}

/** A place in the queue for a lock. `release` may be called before the lock is granted, to give up the place. */
export type Turn = Readonly<{ granted: Promise<unknown>; release(): void }>;

/** One lock for each key, granted in the order of asking. */
export class Locks {
  readonly #lastInQueue = new Map<string, Promise<unknown>>();

  request(key: string): Turn {
    const granted = this.#lastInQueue.get(key) ?? Promise.resolve();
    let release = (): void => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    const done = Promise.all([granted, released]).then(() => {
      if (this.#lastInQueue.get(key) === done) this.#lastInQueue.delete(key);
    });
    this.#lastInQueue.set(key, done);
    return { granted, release };
  }

  async holding<Value>(key: string, action: () => Promise<Value>): Promise<Value> {
    const { granted, release } = this.request(key);
    await granted;
    return action().finally(release);
  }
}
