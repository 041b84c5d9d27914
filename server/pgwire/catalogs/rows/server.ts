// The tables of pg_catalog that describe the server: its databases, users, settings and connections.
import type { TransactionStatus } from '../../../../src/session/contract.ts';
import { findSetting } from '../../../../src/session/settings/table.ts';
import { databaseOid, OWNER } from '../directory.ts';
import { OIDS } from '../oids.ts';
import type { RowMakers } from './row.ts';

/** PostgreSQL's number for it. */
export const UTF8 = 6;

const IDLE_STATES: Readonly<Record<TransactionStatus, string>> = {
  idle: 'idle',
  active: 'idle in transaction',
  failed: 'idle in transaction (aborted)',
};

export const SERVER_ROWS: RowMakers = {
  pg_database: ({ databases }) =>
    databases.map(({ oid, name }) => ({
      oid,
      datname: name,
      datdba: OWNER.oid,
      encoding: UTF8,
      datlocprovider: 'c',
      datallowconn: true,
      datconnlimit: -1,
      dattablespace: OIDS.defaultTablespace,
      datcollate: 'C',
      datctype: 'C',
    })),

  pg_roles: ({ users }) =>
    users.map(({ oid, name, role, canLogIn }) => ({
      oid,
      rolname: name,
      rolsuper: role === 'admin',
      rolinherit: true,
      rolcreaterole: false,
      rolcreatedb: false,
      rolcanlogin: canLogIn,
      rolreplication: false,
      rolconnlimit: -1,
      rolpassword: '********',
      rolbypassrls: false,
    })),

  pg_user: ({ users }) =>
    users.map(({ oid, name, role }) => ({
      usename: name,
      usesysid: oid,
      usecreatedb: false,
      usesuper: role === 'admin',
      userepl: false,
      usebypassrls: false,
      passwd: '********',
    })),

  pg_settings: ({ statement: { settings } }) => {
    const changed = new Set(settings.changed().map(([name]) => name));
    return settings.list().map(({ name, value, description }) => {
      const definition = findSetting(name);
      return {
        name,
        setting: value,
        category: 'Firesteel',
        short_desc: description,
        context: definition && !definition.kind ? 'internal' : 'user',
        vartype: /^(on|off|true|false)$/.test(value) ? 'bool' : /^-?\d+$/.test(value) ? 'integer' : 'string',
        source: changed.has(definition?.name ?? name) ? 'session' : 'default',
        pending_restart: false,
      };
    });
  },

  pg_stat_activity: ({ clients, users, statement: { session: asker } }) => {
    const userOids = new Map(users.map(({ name, oid }) => [name, oid]));
    return clients.map(({ session, login: { database, processId }, connectedAt, transport, current, latest }) => {
      const common = {
        datid: databaseOid(database),
        datname: database,
        pid: processId,
        usesysid: userOids.get(session.user),
        usename: session.user,
        application_name: session.settings.get('application_name'),
        backend_type: 'client backend',
      };
      if (asker.role !== 'admin' && asker.user !== session.user)
        return { ...common, query: '<insufficient privilege>' };
      const query = current ?? latest;
      return {
        ...common,
        client_addr: transport.address,
        backend_start: connectedAt,
        query_start: query?.startedAt,
        state: current ? 'active' : IDLE_STATES[session.transactionStatus],
        query: query?.sql ?? '',
      };
    });
  },

  pg_cursors: ({ client }) =>
    (client?.names.portals ?? [])
      .filter(({ name }) => name !== '')
      .map(({ name, prepared, hold, formats, createdAt }) => ({
        name,
        statement: prepared.sql,
        is_holdable: hold !== undefined,
        is_binary: formats[0] === 'binary',
        is_scrollable: false,
        creation_time: createdAt,
      })),

  pg_prepared_statements: ({ client }) =>
    [...(client?.names.statements ?? [])]
      .filter(([name]) => name !== '')
      .map(([name, { sql, slots, command, createdAt }]) => ({
        name,
        statement: sql,
        prepare_time: createdAt,
        parameter_types: slots.map(({ oid }) => oid),
        from_sql: command !== undefined && command.text === undefined,
      })),
};
