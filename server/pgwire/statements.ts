// Starts a portal's statement. Those about the connection's own objects run here; the session runs the rest.

import { unsupportedFeature } from '../../src/errors/conditions/general.ts';
import {
  needsNoTransaction,
  needsTransaction,
  portalNotRunnable,
  resultTypeChanged,
  statementNotFound,
  wrongParameterCount,
} from '../../src/errors/conditions/server.ts';
import { transactionFailed } from '../../src/errors/conditions/session.ts';
import type { Expression } from '../../src/plan/unresolved/expression.ts';
import type { ConnectionStatement, Statement } from '../../src/plan/unresolved/statement.ts';
import { zoneOf } from '../../src/runtime/datetime/zone.ts';
import type { Command, ParameterValue, Result } from '../../src/session/contract.ts';
import type { Field } from '../../src/types/data-type.ts';
import { pgTypeOf } from '../values/pg-types.ts';
import type { Client } from './client.ts';
import { copyIn } from './copy/copy-in.ts';
import { copyOut } from './copy/copy-out.ts';
import type { Outcome, Portal, Prepared } from './namespace.ts';
import { decodeParameter, type Slot } from './parameters.ts';
import { prepare } from './prepare.ts';

type Of<Kind extends ConnectionStatement['kind']> = ConnectionStatement & { kind: Kind };
type Handler<Kind extends ConnectionStatement['kind']> = (
  client: Client,
  statement: Of<Kind>,
  parameters: readonly ParameterValue[],
) => Promise<Outcome>;

const HANDLERS: { readonly [Kind in ConnectionStatement['kind']]: Handler<Kind> } = {
  declareCursor,
  fetch,
  executePrepared,
  discard,
  copyIn,
  copyOut,
  unlisten: async () => ({ tag: 'UNLISTEN' }),

  async closeCursor({ names }, { name }) {
    await (name === undefined ? names.closePortals() : names.closePortal(names.portal(name).name));
    return { tag: name === undefined ? 'CLOSE CURSOR ALL' : 'CLOSE CURSOR' };
  },

  async prepare(client, { name, types, statement }) {
    if (isConnectionStatement(statement)) throw unsupportedFeature('PREPARE of this kind of statement');
    const oids = types.map((type) => pgTypeOf(type).oid);
    client.names.addStatement(name, await prepare(client, { statement }, oids));
    return { tag: 'PREPARE' };
  },

  async deallocate({ names }, { name }) {
    if (name === undefined) names.statements.clear();
    else if (!names.statements.delete(name)) throw statementNotFound(name);
    return { tag: name === undefined ? 'DEALLOCATE ALL' : 'DEALLOCATE' };
  },
};

function isConnectionStatement(statement: Statement): statement is ConnectionStatement {
  return Object.hasOwn(HANDLERS, statement.kind);
}

export async function startStatement(
  client: Client,
  { command, fields }: Prepared,
  parameters: readonly ParameterValue[],
): Promise<Outcome> {
  const { statement } = command as Command;
  if (isConnectionStatement(statement)) {
    if (client.session.transactionStatus === 'failed') throw transactionFailed();
    return (HANDLERS[statement.kind] as Handler<typeof statement.kind>)(client, statement, parameters);
  }
  const { stream, query } = await client.open(command as Command, parameters);
  const { result } = stream;
  if (result.fields) {
    if (fields !== undefined && !sameOnTheWire(fields, result.fields)) {
      await stream.close();
      throw resultTypeChanged();
    }
    return { tag: tagOf(result), countsRows: result.tag === 'SELECT', rows: { stream, query, owned: true } };
  }
  client.sendWarnings(stream);
  if (statement.kind === 'commit' || statement.kind === 'rollback') {
    await client.names.endTransaction(result.tag === 'COMMIT');
  }
  if (statement.kind === 'rollbackTo') await client.names.closePortalsSince(client.session.lastSavepoint);
  return { tag: tagOf(result) };
}

function tagOf({ tag, rowCount }: Result): string {
  if (tag === 'INSERT') return `INSERT 0 ${rowCount ?? 0}`;
  return rowCount === undefined ? tag : `${tag} ${rowCount}`;
}

function sameOnTheWire(described: readonly Field[] | null, actual: readonly Field[]): boolean {
  return (
    described?.length === actual.length &&
    described.every(({ type }, i) => type === actual[i].type || pgTypeOf(type) === pgTypeOf(actual[i].type))
  );
}

async function declareCursor(
  client: Client,
  { name, query, binary, hold }: Of<'declareCursor'>,
  parameters: readonly ParameterValue[],
): Promise<Outcome> {
  if (!hold && client.session.transactionStatus === 'idle' && !client.inImplicitBlock) {
    throw needsTransaction('DECLARE CURSOR without WITH HOLD');
  }
  const command: Command = { statement: { kind: 'query', query } };
  const described: Prepared = { command, sql: client.sql, slots: [], fields: undefined };
  // It starts now, so that it reads the tables as they are now.
  const outcome = await startStatement(client, described, parameters);
  const fields = outcome.rows?.stream.result.fields ?? [];
  const formats = fields.map(() => (binary ? 'binary' : 'text'));
  const savepoint = client.session.lastSavepoint;
  const cursor: Portal = { name, prepared: { ...described, fields }, parameters, formats, savepoint, outcome };
  if (hold) cursor.hold = 'pending';
  try {
    client.names.addPortal(cursor);
  } catch (error) {
    await outcome.rows?.stream.close();
    throw error;
  }
  return { tag: 'DECLARE CURSOR' };
}

async function fetch(client: Client, { name, count, move }: Of<'fetch'>): Promise<Outcome> {
  const cursor = client.names.portal(name);
  if (cursor.prepared.command?.statement.kind !== 'query') throw portalNotRunnable(name, 'is not a query');
  client.sql = '';
  cursor.outcome ??= await startStatement(client, cursor.prepared, cursor.parameters);
  const { stream, query } = cursor.outcome.rows as NonNullable<Outcome['rows']>;
  const quota = count === 'all' ? Infinity : count;
  // In PostgreSQL a count of 0 reads the current row again.
  if (quota < 0 || (quota === 0 && stream.position > 0)) throw portalNotRunnable(name, 'can only move forward');
  if (!move)
    return { tag: 'FETCH', countsRows: true, rows: { stream, query, owned: false }, formats: cursor.formats, quota };
  client.current = query;
  const from = stream.position;
  while (await stream.take(from + quota - stream.position));
  return { tag: `MOVE ${stream.position - from}` };
}

async function executePrepared(client: Client, { name, args }: Of<'executePrepared'>): Promise<Outcome> {
  const prepared = client.names.statement(name);
  const { slots, command } = prepared;
  if (!command || isConnectionStatement(command.statement)) throw unsupportedFeature('EXECUTE of this statement');
  if (args.length !== slots.length) throw wrongParameterCount(name, slots.length, args.length);
  const parameters = args.map((argument, i) => evaluateArgument(client, argument, slots[i]));
  client.sql = '';
  return startStatement(client, prepared, parameters);
}

/** A string is read as a parameter sent in text would be. */
function evaluateArgument({ session }: Client, argument: Expression, slot: Slot): ParameterValue {
  const given = session.evaluate(argument);
  if (typeof given.value === 'string') {
    return decodeParameter(Buffer.from(given.value), 'text', slot, zoneOf(session.settings.timeZone));
  }
  const { type } = slot;
  if (!type || (type.kind === 'decimal' && given.type.kind === 'decimal')) return given;
  return session.evaluate({ kind: 'cast', value: argument, type });
}

async function discard(client: Client, { what }: Of<'discard'>): Promise<Outcome> {
  if (what === 'all') {
    if (client.session.transactionStatus !== 'idle' || client.inImplicitBlock) throw needsNoTransaction('DISCARD ALL');
    await client.names.closePortals();
    client.names.statements.clear();
  }
  if (what === 'all' || what === 'temp') client.session.discard(what);
  return { tag: `DISCARD ${what.toUpperCase()}` };
}
