import { unsupportedFeature } from '../../src/errors/conditions/general.ts';
import {
  portalNotRunnable,
  protocolViolation,
  resultTypeChanged,
  severalStatements,
} from '../../src/errors/conditions/server.ts';
import { transactionFailed } from '../../src/errors/conditions/session.ts';
import { toSqlError } from '../../src/errors/to-sql-error.ts';
import { zoneOf } from '../../src/runtime/datetime/zone.ts';
import type { Command, TransactionStatus } from '../../src/session/contract.ts';
import { characterPosition } from '../operations/error-position.ts';
import { logIfBug } from '../operations/queries.ts';
import type { Format } from '../values/pg-types.ts';
import type { BackendWriter, TransactionCode } from './backend.ts';
import type { Client } from './client.ts';
import type { Frame } from './framing.ts';
import { type Bind, decodeMessage, expandFormats, type FrontendMessage, type Parse, type Target } from './frontend.ts';
import type { Outcome } from './namespace.ts';
import { decodeParameter } from './parameters.ts';
import { fieldsOf, prepare } from './prepare.ts';
import { startStatement } from './statements.ts';

const TRANSACTION_CODES: Readonly<Record<TransactionStatus, TransactionCode>> = { idle: 'I', active: 'T', failed: 'E' };

/** The messages after which the client waits for ReadyForQuery. */
const ENDS_EXCHANGE = 'QSF';

/** The simple and extended query protocols: answers one client's messages in turn. */
export class Conversation {
  /** Whether the last thing sent was ReadyForQuery. */
  ready = false;
  readonly #client: Client;
  readonly #out: BackendWriter;
  #reported: ReadonlyMap<string, string> = new Map();
  /** After an error in the extended protocol, messages are dropped up to the next Sync. */
  #failed = false;
  #implicit = false;

  constructor(client: Client) {
    this.#client = client;
    this.#out = client.transport.out;
  }

  async answer(frame: Frame): Promise<void> {
    if (this.#failed && frame.type !== 'S') return;
    this.ready = false;
    try {
      await this.#dispatch(decodeMessage(frame));
    } catch (thrown) {
      this.#fail(thrown);
    }
    this.#client.current = undefined;
    if (ENDS_EXCHANGE.includes(frame.type)) await this.#endExchange();
    else if (this.#failed) this.#client.transport.flush();
  }

  reportSettings(): void {
    const reported = this.#client.session.settings.reported();
    if (reported === this.#reported) return;
    for (const [name, value] of reported)
      if (this.#reported.get(name) !== value) this.#out.parameterStatus(name, value);
    this.#reported = reported;
  }

  sendReady(): void {
    this.#out.readyForQuery(TRANSACTION_CODES[this.#client.session.transactionStatus]);
    this.#client.transport.flush();
    this.ready = true;
  }

  #dispatch(message: FrontendMessage): void | Promise<void> {
    switch (message.kind) {
      case 'query':
        return this.#simpleQuery(message.sql);
      case 'parse':
        return this.#parse(message);
      case 'bind':
        return this.#bind(message);
      case 'describe':
        return this.#describe(message.target, message.name);
      case 'execute':
        return this.#execute(message.portal, message.maxRows > 0 ? message.maxRows : Infinity);
      case 'close':
        return this.#close(message.target, message.name);
      case 'flush':
        return this.#client.transport.flush();
      case 'functionCall':
        throw unsupportedFeature('The fast-path function call');
      case 'password':
        throw protocolViolation('a password came after the login');
      default:
        // Sync, and the rest of a COPY that has failed.
        return undefined;
    }
  }

  async #simpleQuery(sql: string): Promise<void> {
    const client = this.#client;
    const { names, transport } = client;
    names.statements.delete('');
    await names.closePortal('');
    const commands = this.#parseText(sql);
    if (commands.length === 0) this.#out.signal('emptyQuery');
    client.inImplicitBlock = commands.length > 1;
    for (const command of commands) {
      if (transport.closed) throw protocolViolation('the connection ended');
      if (client.inImplicitBlock) this.#beginImplicit();
      client.sql = sql;
      const outcome = await startStatement(client, { command, sql, slots: [], fields: undefined }, []);
      const { rows, formats = [] } = outcome;
      try {
        if (rows) this.#out.rowDescription(rows.stream.result.fields ?? [], formats);
        await this.#send(outcome, formats, Infinity);
      } finally {
        if (rows?.owned) await rows.stream.close();
      }
      if (client.inImplicitBlock && transport.shouldPause) await transport.pause();
    }
  }

  #parseText(sql: string): Command[] {
    this.#client.sql = sql;
    try {
      return this.#client.session.parse(sql);
    } catch (thrown) {
      this.#client.begin(sql).finish(toSqlError(thrown));
      throw thrown;
    }
  }

  async #parse({ name, sql, oids }: Parse): Promise<void> {
    const { names } = this.#client;
    if (name === '') names.statements.delete('');
    const commands = this.#parseText(sql);
    if (commands.length > 1) throw severalStatements();
    names.addStatement(name, await prepare(this.#client, commands[0], oids));
    this.#out.signal('parseComplete');
  }

  async #bind({ portal: name, statement, parameterFormats, values, resultFormats }: Bind): Promise<void> {
    const { names, session } = this.#client;
    const prepared = names.statement(statement);
    const { slots } = prepared;
    if (values.length !== slots.length) {
      throw protocolViolation(`Bind gives ${values.length} parameters, but the statement takes ${slots.length}`);
    }
    const zone = zoneOf(session.settings.timeZone);
    const parameters = expandFormats(parameterFormats, slots.length, 'parameters').map((format, i) =>
      decodeParameter(values[i], format, slots[i], zone),
    );
    const fields = fieldsOf(names, prepared);
    const formats = fields ? expandFormats(resultFormats, fields.length, 'columns') : [];
    if (name === '') await names.closePortal('');
    names.addPortal({ name, prepared, parameters, formats, savepoint: session.lastSavepoint });
    this.#out.signal('bindComplete');
  }

  #describe(target: Target, name: string): void {
    const { names } = this.#client;
    const portal = target === 'portal' ? names.portal(name) : undefined;
    const prepared = portal?.prepared ?? names.statement(name);
    if (!portal) this.#out.parameterDescription(prepared.slots.map(({ oid }) => oid));
    const fields = fieldsOf(names, prepared);
    if (fields) this.#out.rowDescription(fields, portal?.formats ?? []);
    else this.#out.signal('noData');
  }

  async #execute(name: string, maxRows: number): Promise<void> {
    const client = this.#client;
    const portal = client.names.portal(name);
    const { prepared, parameters, formats } = portal;
    if (!prepared.command) return this.#out.signal('emptyQuery');
    if (portal.outcome) {
      if (client.session.transactionStatus === 'failed') throw transactionFailed();
      if (!portal.outcome.rows) throw portalNotRunnable(name, 'has already run');
    }
    client.sql = prepared.sql;
    this.#beginImplicit();
    portal.outcome ??= await startStatement(client, prepared, parameters);
    await this.#send(portal.outcome, formats, maxRows);
  }

  async #close(target: Target, name: string): Promise<void> {
    if (target === 'statement') this.#client.names.statements.delete(name);
    else await this.#client.names.closePortal(name);
    this.#out.signal('closeComplete');
  }

  async #send(outcome: Outcome, formats: readonly Format[], maxRows: number): Promise<void> {
    const { tag, countsRows, rows, quota = Infinity } = outcome;
    const sent = rows ? await this.#client.sendRows(rows, { kind: 'dataRow', formats }, Math.min(maxRows, quota)) : 0;
    outcome.quota = quota - sent;
    if (sent === maxRows) this.#out.signal('portalSuspended');
    else this.#out.commandComplete(countsRows ? `${tag} ${sent}` : tag);
  }

  #beginImplicit(): void {
    this.#implicit = true;
    this.#client.session.beginImplicit();
  }

  #fail(thrown: unknown): void {
    const { session, services, sql } = this.#client;
    const error = toSqlError(thrown);
    logIfBug(services.log, error);
    session.failTransaction();
    this.#failed = true;
    this.#out.error('ERROR', {
      ...error.toReport(),
      position: characterPosition(sql, error.position),
      // Drivers know this routine's name as the sign to prepare the statement again.
      routine: resultTypeChanged.matches(error) ? 'RevalidateCachedQuery' : undefined,
    });
  }

  async #endExchange(): Promise<void> {
    const client = this.#client;
    try {
      if (this.#implicit) await client.session.endImplicit();
    } catch (thrown) {
      this.#fail(thrown);
    }
    if (client.session.transactionStatus === 'idle') await client.names.endTransaction(!this.#failed);
    this.#failed = this.#implicit = client.inImplicitBlock = false;
    client.sql = '';
    this.reportSettings();
    this.sendReady();
  }
}
