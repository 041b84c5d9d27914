import { randomInt } from 'node:crypto';
import type { Socket } from 'node:net';
import type { SecureContext } from 'node:tls';
import { queryCanceled } from '../../src/errors/conditions/general.ts';
import { idleTimeout, shuttingDown, tooManyClients } from '../../src/errors/conditions/server.ts';
import type { SqlError } from '../../src/errors/sql-error.ts';
import { toSqlError } from '../../src/errors/to-sql-error.ts';
import { LOGIN_SECONDS } from '../operations/limits.ts';
import { logIfBug } from '../operations/queries.ts';
import type { Services } from '../operations/services.ts';
import { refuseUnlessReady } from '../operations/services.ts';
import { Client, type Login } from './client.ts';
import { Conversation } from './conversation.ts';
import { databaseOf, logIn, readOpening } from './handshake.ts';
import { Transport } from './transport.ts';

/** What the connections of one port share. */
export interface Port {
  readonly services: Services;
  readonly secureContext: SecureContext | undefined;
}

/** The life of one socket, from the handshake to the release of its session. */
export class Connection {
  readonly #port: Port;
  readonly #transport: Transport;
  readonly #processId: number;
  #client: Client | undefined;
  #conversation: Conversation | undefined;
  #timer: NodeJS.Timeout | undefined;
  #busy = false;

  constructor(socket: Socket, processId: number, port: Port) {
    this.#port = port;
    this.#processId = processId;
    this.#transport = new Transport(socket);
    this.#transport.onClose = () => this.#client?.current?.cancel(queryCanceled('the client has gone'));
  }

  /** Resolves when the connection has ended. It never fails. */
  async serve(): Promise<void> {
    try {
      this.#limitIdleTime(LOGIN_SECONDS);
      const conversation = await this.#open();
      if (conversation) await this.#converse(conversation);
    } catch (thrown) {
      this.terminate(toSqlError(thrown));
    }
    clearTimeout(this.#timer);
    this.#transport.close();
    this.#port.services.clients.delete(this.#processId);
    await this.#release().catch((thrown) => logIfBug(this.#port.services.log, toSqlError(thrown)));
  }

  terminate(error: SqlError): void {
    logIfBug(this.#port.services.log, error);
    this.#transport.out.error('FATAL', { ...error.toReport(), position: undefined });
    this.#client?.current?.cancel(error);
    this.#transport.close();
  }

  /** Ends the connection for a shutdown, unless it is in the middle of a statement or a transaction. */
  endIfIdle(): void {
    const working = this.#client && (!this.#conversation?.ready || this.#client.session.transactionStatus !== 'idle');
    if (!working) this.terminate(shuttingDown());
  }

  async #open(): Promise<Conversation | undefined> {
    const { services, secureContext } = this.#port;
    const { clients } = services;
    const transport = this.#transport;
    const opening = await readOpening(transport, secureContext);
    if (opening?.kind !== 'startup') {
      const target = opening && clients.get(opening.processId);
      if (target && target.login.secret === opening.secret)
        target.current?.cancel(queryCanceled('the client asked for it'));
      return undefined;
    }
    refuseUnlessReady(services);
    const options = await logIn(transport, opening, services.logins);
    const { connections, messageBytes, idleSeconds } = services.limits;
    if (clients.size >= connections) throw tooManyClients('connections', connections);
    const login: Login = {
      processId: this.#processId,
      secret: randomInt(2 ** 31),
      database: databaseOf(opening),
      terminate: (error) => this.terminate(error),
    };
    this.#client = new Client(services, transport, services.engine.openSession(options), login);
    clients.set(login.processId, this.#client);
    transport.frames.maxMessageBytes = messageBytes;
    this.#limitIdleTime(idleSeconds);
    this.#conversation = new Conversation(this.#client);
    this.#conversation.reportSettings();
    transport.out.backendKeyData(login.processId, login.secret);
    this.#conversation.sendReady();
    return this.#conversation;
  }

  async #converse(conversation: Conversation): Promise<void> {
    const transport = this.#transport;
    for (let frame = await transport.read(); frame && frame.type !== 'X'; frame = await transport.read()) {
      this.#busy = true;
      await conversation.answer(frame);
      this.#busy = false;
      this.#timer?.refresh();
      if (this.#port.services.phase === 'draining') this.endIfIdle();
      if (transport.shouldPause) await transport.pause();
    }
  }

  #limitIdleTime(seconds: number): void {
    clearTimeout(this.#timer);
    const expire = (): void => {
      if (!this.#busy) this.terminate(idleTimeout(seconds));
    };
    this.#timer = seconds > 0 ? setTimeout(expire, seconds * 1000) : undefined;
  }

  async #release(): Promise<void> {
    try {
      await this.#client?.names.closePortals();
    } finally {
      this.#client?.session.close();
    }
  }
}
