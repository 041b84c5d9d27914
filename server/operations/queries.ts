import type { Logger } from 'pino';
import { internalError } from '../../src/errors/conditions/general.ts';
import type { SqlError } from '../../src/errors/sql-error.ts';
import { toSqlError } from '../../src/errors/to-sql-error.ts';
import type { Session } from '../../src/session/contract.ts';
import type { QueryProgress } from '../results/result-stream.ts';

export type Protocol = 'pgwire' | 'rest';

export interface RunningQuery extends QueryProgress {
  readonly id: string;
  readonly session: Session;
  readonly protocol: Protocol;
  /** Undefined for a plan or an upload. */
  readonly sql: string | undefined;
  readonly startedAt: number;
  cancel(reason: SqlError): void;
}

export type FinishedQuery = Readonly<{ protocol: Protocol; seconds: number; rows: number; error?: SqlError }>;

/** Every statement that is running or has rows left to be read. Each leaves one line in the log. */
export class Queries {
  readonly #running = new Map<string, RunningQuery>();
  readonly #log: Logger;
  readonly #onFinish: (query: FinishedQuery) => void;
  #count = 0;

  constructor(log: Logger, onFinish: (query: FinishedQuery) => void) {
    this.#log = log;
    this.#onFinish = onFinish;
  }

  get running(): ReadonlyMap<string, RunningQuery> {
    return this.#running;
  }

  begin(session: Session, protocol: Protocol, sql: string | undefined): RunningQuery {
    const id = String(++this.#count);
    const controller = new AbortController();
    const start = performance.now();
    const query: RunningQuery = {
      id,
      session,
      protocol,
      sql,
      startedAt: Date.now(),
      signal: controller.signal,
      rows: 0,
      cancel: (reason) => controller.abort(reason),
      finish: (error) => {
        if (!this.#running.delete(id)) return;
        const ms = Math.round((performance.now() - start) * 100) / 100;
        // The text and the message stay out of the log: either may hold a user's data or secrets.
        this.#log.info({ id, user: session.user, protocol, ms, rows: query.rows, error: error?.condition }, 'query');
        this.#onFinish({ protocol, seconds: ms / 1000, rows: query.rows, error });
      },
    };
    this.#running.set(id, query);
    return query;
  }

  cancelAll(reason: SqlError, session?: Session): void {
    for (const query of this.#running.values()) if (!session || query.session === session) query.cancel(reason);
  }
}

/** Runs work that streams no rows as `query`. */
export async function finishing<Result>(query: RunningQuery, work: () => Promise<Result>): Promise<Result> {
  try {
    const result = await work();
    query.finish();
    return result;
  } catch (thrown) {
    query.finish(toSqlError(thrown));
    throw thrown;
  }
}

/** A bug is logged with its stack. Other errors are the client's business. */
export function logIfBug(log: Logger, error: SqlError): void {
  if (!internalError.matches(error)) return;
  const { cause } = error;
  log.error({ stack: cause instanceof Error ? cause.stack : (cause ?? error.stack) }, 'internal error');
}
