// The functions about the session, its settings and the other connections.
import { queryCanceled } from '../../../../src/errors/conditions/general.ts';
import { connectionTerminated } from '../../../../src/errors/conditions/system.ts';
import { keyOfParts } from '../../../../src/functions/system/object-keys.ts';
import { type Expr, literal } from '../../../../src/plan/expr.ts';
import { fromZoneSetting } from '../../../../src/runtime/postgres/zones.ts';
import { TEMPORARY_SCHEMA } from '../../../../src/session/names.ts';
import { arrayType, BIGINT, BINARY, BOOLEAN, DOUBLE, INT, STRING, TIMESTAMP } from '../../../../src/types/data-type.ts';
import { NAME, OID } from '../../../../src/types/postgres-types.ts';
import { version } from '../../../version.ts';
import type { Client } from '../../client.ts';
import type { Directory } from '../directory.ts';
import { UTF8 } from '../rows/server.ts';
import {
  constant,
  constantOf,
  fact,
  find,
  lookUp,
  otherwise,
  type Site,
  type SystemFunction,
  type SystemFunctions,
} from './define.ts';

const DENIED = -1;

/**
 * A call that asks for the action which `slot` picks. Only the workers know which rows reach it, so they raise flags
 * in shared memory, and the actions are taken when the statement has ended.
 */
function request(slot: Expr, actions: readonly (() => void)[], { directory, binder }: Site): Expr {
  const flags = new Uint8Array(new SharedArrayBuffer(actions.length));
  directory.statement.afterwards(() => {
    for (const [i, action] of actions.entries()) if (Atomics.load(flags, i)) action();
  });
  return binder.call('system_request', [slot, literal(flags, BINARY)]);
}

function signal(summary: string, action: (client: Client) => () => void): SystemFunction {
  return {
    summary,
    forms: [[INT], [INT, BIGINT]],
    rewrite([pid], site) {
      const { clients, statement } = site.directory;
      const { user, role } = statement.session;
      const slots = clients.map(
        ({ login, session }, i) => [login.processId, role === 'admin' || user === session.user ? i : DENIED] as const,
      );
      return request(lookUp(pid, slots, INT, site), clients.map(action), site);
    },
  };
}

/** It stops the statement that is running now, not one that begins before the request is acted on. */
function cancelOf({ current }: Client): () => void {
  return () => current?.cancel(queryCanceled('pg_cancel_backend asked for it'));
}

function terminationOf({ login }: Client): () => void {
  return () => login.terminate(connectionTerminated());
}

function banner({ statement }: Directory): string {
  const spoken = statement.settings.get('server_version');
  return `PostgreSQL ${spoken} (Firesteel ${version}) on ${process.arch}-${process.platform}, 64-bit`;
}

const temporarySchema = ({ schemas }: Directory): number | undefined =>
  schemas.find(({ name }) => name === TEMPORARY_SCHEMA)?.oid;

const currentDatabase = fact('The database that the client connected to.', NAME, ({ database }) => database);
const encoding = fact('Always UTF8.', NAME, () => 'UTF8');

export const SESSION_FUNCTIONS: SystemFunctions = {
  version: fact('The version of PostgreSQL that is spoken, and our own.', STRING, banner),
  current_database: currentDatabase,
  current_catalog: currentDatabase,
  current_schema: fact('The first schema of the search path.', NAME, ({ searchPath }) => searchPath[0]),

  current_schemas: {
    summary: 'The schemas in which a name alone is looked up; with true, the implicit ones too.',
    forms: [[BOOLEAN]],
    rewrite([implicit], site) {
      const { directory } = site;
      const { searchPath } = directory;
      const all = [...(temporarySchema(directory) ? [TEMPORARY_SCHEMA] : []), 'pg_catalog', ...searchPath];
      const pairs = [true, false].map((wanted) => [wanted, wanted ? all : searchPath] as const);
      return lookUp(implicit, pairs, arrayType(NAME), site);
    },
  },

  current_setting: {
    summary: 'The value of a setting. With true as well, an unknown one gives NULL.',
    forms: [[STRING], [STRING, BOOLEAN]],
    rewrite([name, missingOk], site) {
      const required = !missingOk || constantOf(missingOk, 'missing_ok', site) !== true;
      const pairs = site.directory.statement.settings
        .list()
        .map((setting) => [keyOfParts([setting.name]), setting.value] as const);
      return find(name, { kind: 'setting', pairs, type: STRING, required }, site);
    },
  },

  set_config: {
    summary: 'Changes a setting when the statement ends; with true, only until the transaction does.',
    forms: [[STRING, STRING, BOOLEAN]],
    rewrite(args, site) {
      const [name, value, local] = ['name', 'value', 'is_local'].map((what, i) => constantOf(args[i], what, site));
      if (typeof name !== 'string') return constant(undefined, STRING);
      const { settings } = site.directory.statement;
      const text = typeof value === 'string' && name.toLowerCase() === 'timezone' ? fromZoneSetting(value) : value;
      const change = (): void => settings.assign(name, text as string | null, local === true);
      // The change is tried and undone, for its errors and for the value that it gives.
      const { state } = settings;
      change();
      const result = constant(settings.shown(name), STRING);
      settings.state = state;
      const requested = request(constant(0, INT), [change], site);
      return site.binder.call('if', [requested, result, constant(undefined, STRING)]);
    },
  },

  pg_sleep: {
    summary: 'Makes the statement take so many seconds longer.',
    forms: [[DOUBLE]],
    rewrite: ([seconds], { directory, binder }) =>
      binder.call('system_sleep', [seconds, literal(directory.statement.sleepCounter(), BINARY)]),
  },

  pg_backend_pid: fact("The connection's process id.", INT, ({ client }) => client?.login.processId),

  pg_cancel_backend: signal('Cancels the statement that a connection is running.', cancelOf),
  pg_terminate_backend: signal('Ends a connection.', terminationOf),

  pg_postmaster_start_time: fact('When the server started.', TIMESTAMP, () => performance.timeOrigin),
  pg_is_in_recovery: fact('False: the server is not a replica.', BOOLEAN, () => false),
  pg_advisory_unlock_all: fact('Does nothing: there are no advisory locks.', STRING, () => ''),
  pg_my_temp_schema: fact("The OID of the session's temporary schema, or 0.", OID, (of) => temporarySchema(of) ?? 0),
  pg_is_other_temp_schema: fact("False: others' temporary schemas are not seen.", BOOLEAN, () => false, [[OID]]),
  getdatabaseencoding: encoding,
  pg_client_encoding: encoding,

  pg_char_to_encoding: {
    summary: 'The number of the encoding with this name, or -1.',
    forms: [[STRING]],
    rewrite(args, site) {
      const name = site.binder.call('upper', args);
      return otherwise(lookUp(name, [['UTF8', UTF8]], INT, site), constant(-1, INT), site);
    },
  },

  pg_encoding_to_char: {
    summary: 'The name of the encoding with this number.',
    forms: [[INT]],
    rewrite: ([number], site) => otherwise(lookUp(number, [[UTF8, 'UTF8']], NAME, site), constant('', NAME), site),
  },
};
