import type { SqlError } from '../../src/errors/sql-error.ts';
import type { Command, ParameterValue, Session } from '../../src/session/contract.ts';
import type { RunningQuery } from '../operations/queries.ts';
import type { Services } from '../operations/services.ts';
import { ResultStream } from '../results/result-stream.ts';
import type { RowFormat } from '../results/row-format.ts';
import { Namespace } from './namespace.ts';
import type { Transport } from './transport.ts';

export type OpenQuery = Readonly<{ stream: ResultStream; query: RunningQuery }>;

/** What a client has of its connection. A cancel request must know the `secret`. */
export type Login = Readonly<{ processId: number; secret: number; database: string; terminate(error: SqlError): void }>;

/** A client that has logged in: what its statements need in order to run. */
export class Client {
  readonly services: Services;
  readonly transport: Transport;
  readonly session: Session;
  readonly login: Login;
  readonly connectedAt = Date.now();
  readonly names = new Namespace();
  /** What a cancel request stops. */
  current: RunningQuery | undefined;
  /** The last statement that began, for `pg_stat_activity`. */
  latest: Pick<RunningQuery, 'sql' | 'startedAt'> | undefined;
  /** Set while the statements of one message run as one transaction. */
  inImplicitBlock = false;
  /** The text that the position of an error counts in. */
  sql = '';
  readonly #warned = new WeakMap<ResultStream, number>();

  constructor(services: Services, transport: Transport, session: Session, login: Login) {
    this.services = services;
    this.transport = transport;
    this.session = session;
    this.login = login;
  }

  begin(sql: string | undefined): RunningQuery {
    this.current = this.services.queries.begin(this.session, 'pgwire', sql);
    this.latest = this.current;
    return this.current;
  }

  async open(command: Command, parameters: readonly ParameterValue[]): Promise<OpenQuery> {
    const query = this.begin(command.text ?? this.sql);
    const stream = await ResultStream.open(this.services.engine.pool, query, () =>
      this.session.execute(command, { parameters, signal: query.signal }),
    );
    return { stream, query };
  }

  /** Sends up to `limit` rows, no faster than the client reads them. `amendFirst` may change the first bytes. */
  async sendRows(
    { stream, query }: OpenQuery,
    format: RowFormat,
    limit = Infinity,
    amendFirst?: (part: Uint8Array) => Uint8Array,
  ): Promise<number> {
    const { transport } = this;
    const start = stream.position;
    let amend = amendFirst;
    this.current = query;
    for await (const part of stream.encode(format, this.session.settings.timeZone, limit)) {
      transport.write(amend ? amend(part) : part);
      amend = undefined;
      if (transport.congested) await transport.drain(query.signal);
    }
    this.sendWarnings(stream);
    return stream.position - start;
  }

  /** Sends the warnings that the client has not had yet. */
  sendWarnings(stream: ResultStream): void {
    const { warnings } = stream.result;
    if (warnings.length === 0) return;
    for (const message of warnings.slice(this.#warned.get(stream))) this.transport.out.notice(message);
    this.#warned.set(stream, warnings.length);
  }
}
