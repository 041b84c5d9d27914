import { queryCanceled } from '../errors/conditions/general.ts';
import type { SqlError } from '../errors/sql-error.ts';

export function timedOut(milliseconds: number): SqlError {
  return queryCanceled(`it ran past the statement_timeout of ${milliseconds} ms`);
}

/** A statement's time limit. It counts only the time spent working, not that spent waiting for the client to read. */
export class Deadline {
  readonly signal: AbortSignal | undefined;
  readonly #controller: AbortController | undefined;
  readonly #outer: AbortSignal | undefined;
  readonly #limit: number;
  #spent = 0;

  /** A limit of 0 is none. */
  constructor(milliseconds: number, outer?: AbortSignal) {
    this.#limit = milliseconds;
    this.#outer = outer;
    this.#controller = milliseconds > 0 ? new AbortController() : undefined;
    this.signal = this.#controller?.signal ?? outer;
  }

  async counting<Value>(action: () => Promise<Value>): Promise<Value> {
    const controller = this.#controller;
    if (!controller) return action();
    const started = performance.now();
    const expire = (): void => controller.abort(timedOut(this.#limit));
    const forward = (): void => controller.abort(this.#outer?.reason);
    const timer = setTimeout(expire, Math.max(0, this.#limit - this.#spent));
    if (this.#outer?.aborted) forward();
    this.#outer?.addEventListener('abort', forward);
    try {
      return await action();
    } finally {
      clearTimeout(timer);
      this.#outer?.removeEventListener('abort', forward);
      this.#spent += performance.now() - started;
    }
  }
}
