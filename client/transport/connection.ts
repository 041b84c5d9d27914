import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { type RecordBatch, RecordBatchReader } from 'apache-arrow';
import type { Relation } from '../../src/plan/unresolved/relation.ts';
import type { Statement } from '../../src/plan/unresolved/statement.ts';
import type { ActionOptions } from '../arguments.ts';
import { ConnectionException } from '../errors.ts';
import type { Cell } from '../row.ts';
import type { Endpoint } from './http.ts';

/** A result in the JSON form of `POST /v1/query`. */
export type JsonResult = Readonly<{
  schema: readonly Readonly<{ name: string; type: string; nullable: boolean }>[];
  rows: readonly (readonly Cell[])[];
}>;

export type QueryBody = Readonly<{
  sql?: string;
  plan?: Relation;
  command?: Statement;
  params?: unknown;
  values?: 'show';
}>;

const ARROW = 'application/vnd.apache.arrow.stream';

/**
 * One session on a server. Definitions and settings take effect in the order of the calls that make them, awaited or
 * not, and every query waits for those before it. So a PySpark script needs `await` only on its actions.
 */
export class Connection {
  readonly endpoint: Endpoint;
  readonly sessionId: string;
  /** Settles when all that was put in order so far has. It never rejects. */
  #tail: Promise<unknown> = Promise.resolve();
  /** Failures that no caller has been told of. */
  readonly #unreported = new Set<unknown>();
  #closed = false;

  constructor(endpoint: Endpoint, sessionId: string) {
    this.endpoint = endpoint;
    this.sessionId = sessionId;
  }

  static async open(endpoint: Endpoint, settings: Readonly<Record<string, string>>): Promise<Connection> {
    const { id } = await endpoint.json<{ id: string }>({ method: 'POST', path: 'v1/sessions', body: { settings } });
    return new Connection(endpoint, id);
  }

  /** Runs a statement after the earlier ones, and before all that is asked for later. */
  command(command: Statement, options?: ActionOptions): Promise<JsonResult> {
    return this.#inOrder({ command }, options);
  }

  sql(sql: string, options?: ActionOptions): Promise<JsonResult> {
    return this.#inOrder({ sql }, options);
  }

  #inOrder(body: QueryBody, options?: ActionOptions): Promise<JsonResult> {
    const result = this.json(body, options);
    this.#tail = Promise.allSettled([this.#tail, result]).then(() => {});
    // A promise of the caller's own, so that a failure which nobody awaits is still an unhandled rejection.
    return result.then();
  }

  /**
   * For a call that returns no promise. Its failure is thrown by the next request, or when the process runs out of
   * work, unless the caller has first taken it through the function that this returns.
   */
  inBackground(body: QueryBody, onResult?: (arrow: Buffer) => void): () => Promise<void> {
    const done = this.ready()
      .then(() => buffer(this.#arrow(body)))
      .then(onResult);
    this.#tail = done.catch((thrown) => {
      if (this.#unreported.size === 0) process.once('beforeExit', this.#throwUnreported);
      this.#unreported.add(thrown);
    });
    return () =>
      done.catch((thrown) => {
        this.#forget(thrown);
        throw thrown;
      });
  }

  /** For a statement that only frees something: nothing waits for it, and its failure changes nothing. */
  notify(command: Statement): void {
    const body = { command, session: this.sessionId };
    if (!this.#closed) this.endpoint.json({ method: 'POST', path: 'v1/query', body }).catch(() => {});
  }

  get settled(): Promise<unknown> {
    return this.#tail;
  }

  async json(body: QueryBody, { signal }: ActionOptions = {}): Promise<JsonResult> {
    await this.ready(signal);
    return this.endpoint.json({ method: 'POST', path: 'v1/query', body: { ...body, session: this.sessionId }, signal });
  }

  async *arrowBytes(plan: Relation, { signal }: ActionOptions = {}): AsyncGenerator<Uint8Array> {
    await this.ready(signal);
    yield* this.#arrow({ plan }, signal);
  }

  /** The server computes no faster than these are taken. */
  async *batches(plan: Relation, options?: ActionOptions): AsyncGenerator<RecordBatch> {
    const bytes = this.arrowBytes(plan, options);
    let failure: { thrown: unknown } | undefined;
    // Arrow's reader takes a source that fails for one that has ended.
    const next = (): Promise<IteratorResult<Uint8Array>> =>
      bytes.next().catch((thrown) => {
        failure = { thrown };
        return { done: true, value: undefined };
      });
    try {
      for await (const batch of await RecordBatchReader.from({ [Symbol.asyncIterator]: () => ({ next }) })) {
        if (failure) break;
        yield batch;
      }
      while (!(await next()).done);
    } catch (thrown) {
      failure ??= { thrown };
    } finally {
      await bytes.return(undefined);
    }
    if (failure) throw failure.thrown;
  }

  /** Waits for what was put in order before this call. */
  async ready(signal?: AbortSignal): Promise<void> {
    if (this.#closed) {
      throw new ConnectionException({
        condition: 'NO_ACTIVE_SESSION',
        sqlState: '08003',
        message: 'The session has been stopped.',
      });
    }
    signal?.throwIfAborted();
    await (signal ? unlessAborted(this.#tail, signal) : this.#tail);
    this.#throwUnreported();
  }

  /** Cancels the session's running queries. A server that is already gone has nothing left to close. */
  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    await this.#tail;
    await this.endpoint.json({ method: 'DELETE', path: `v1/sessions/${this.sessionId}` }).catch((thrown) => {
      if (!(thrown instanceof ConnectionException)) throw thrown;
    });
    this.#throwUnreported();
  }

  #arrow(query: QueryBody, signal?: AbortSignal): AsyncGenerator<Buffer> {
    const body = { ...query, session: this.sessionId };
    return this.endpoint.stream({ method: 'POST', path: 'v1/query', body, accept: ARROW, signal });
  }

  readonly #throwUnreported = (): void => {
    for (const thrown of this.#unreported) {
      this.#forget(thrown);
      throw thrown;
    }
  };

  #forget(thrown: unknown): void {
    this.#unreported.delete(thrown);
    if (this.#unreported.size === 0) process.off('beforeExit', this.#throwUnreported);
  }
}

async function unlessAborted(waited: Promise<unknown>, signal: AbortSignal): Promise<void> {
  const settled = new AbortController();
  await Promise.race([waited, once(signal, 'abort', { signal: settled.signal })]);
  settled.abort();
  signal.throwIfAborted();
}
