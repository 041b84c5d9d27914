// Each real client lists tables and columns, sends parameters and reads every type, here and on PostgreSQL.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import postgres from 'postgres';
import { withoutPostgres } from '../support/postgres.ts';
import { odbcEnvironment, pgjdbcJar, pgxProgram, pythonWithDrivers } from './clients/install.ts';
import { programPath, runClient, startTwins } from './clients/twins.ts';

const { firesteel, same } = withoutPostgres ? {} : await startTwins();

/** Shows that the client got as far as the values of `samples`. */
const BIG_NUMBER = /9007199254740993/;
const COLUMNS = `SELECT * FROM information_schema.columns WHERE table_schema = $1 ORDER BY table_name, ordinal_position`;

const python = (name, env?) => (server) =>
  runClient(server, pythonWithDrivers(), [programPath('drivers.py'), name], env);

describe('clients see the same as on PostgreSQL', { skip: withoutPostgres }, () => {
  test('psql', async () => {
    const commands = ['\\d', '\\dt', '\\dv', '\\df', '\\dt archive.*', '\\dn archive', '\\l postgres', '\\di', '\\dT'];
    commands.push('\\d samples', '\\d+ samples', '\\d+ sales', '\\d large_sales', '\\dp');
    commands.push('\\copy (SELECT * FROM samples ORDER BY id) TO pstdout CSV HEADER');
    const args = ['-XA', '-v', 'ON_ERROR_STOP=1', ...commands.flatMap((command) => ['-c', command])];
    // Here every object belongs to one role.
    const report = async (server) => (await runClient(server, 'psql', args)).replaceAll('firesteel', 'tester');
    assert.match(await same(report), BIG_NUMBER);
  });

  test("psql's tab completion", async () => assert.match(await same(python('terminal')), /archive\.old_sales/));

  test('queries of the kinds that BI tools send', async () => {
    const args = ['-XA', '-v', 'ON_ERROR_STOP=1', '-f', programPath('tool-queries.sql')];
    assert.match(await same((server) => runClient(server, 'psql', args)), /One of each type/);
  });

  test('pgjdbc', async () => {
    const args = ['-cp', pgjdbcJar(), programPath('Report.java')];
    assert.match(await same((server) => runClient(server, 'java', args)), BIG_NUMBER);
  });

  test('psqlODBC', async () => assert.match(await same(python('odbc', odbcEnvironment())), BIG_NUMBER));

  test("psqlODBC's pasted values, in the database spark", async () => {
    const database = (server) => (server === firesteel ? 'spark' : 'postgres');
    const report = (server) =>
      python('odbc_parameters', { ...odbcEnvironment(), PGDATABASE: database(server) })(server);
    assert.match(await same(report), BIG_NUMBER);
  });

  test('pgx', async () => {
    const program = pgxProgram();
    assert.match(await same((server) => runClient(server, program, [])), BIG_NUMBER);
  });

  for (const name of ['psycopg2', 'psycopg3', 'asyncpg', 'adbc', 'sqlalchemy', 'pandas', 'duckdb']) {
    test(name, async () => assert.match(await same(python(name)), BIG_NUMBER));
  }

  test('node-postgres', async () => {
    const [, rows] = await same(async (server) => {
      const client = await server.connect({ database: 'postgres' });
      const columns = await client.query(COLUMNS, ['archive']);
      const samples = await client.query('SELECT * FROM samples WHERE id = ANY($1) ORDER BY id', [[1, 2]]);
      await client.end();
      return [columns.rows, samples.rows];
    });
    assert.match(rows[0].big, BIG_NUMBER);
  });

  test('postgres.js', async () => {
    const [, rows] = await same(async ({ pgPort }) => {
      const sql = postgres({ host: '127.0.0.1', port: pgPort, user: 'tester', database: 'postgres', max: 1 });
      const results = await Promise.all([
        sql.unsafe(COLUMNS, ['archive']),
        sql`SELECT * FROM samples WHERE id = ANY(${[1, 2]}) OR instant < ${new Date(0)} ORDER BY id`,
      ]).finally(() => sql.end());
      return results.map((result) => [...result]);
    });
    assert.match(String(rows[0].big), BIG_NUMBER);
  });

  test('the system relations have the same OIDs and columns, and the types the same facts', async () => {
    const ask = async (server, sql, values?) => {
      const client = await server.connect({ database: 'postgres' });
      return (await client.query(sql, values).finally(() => client.end())).rows;
    };
    const oidsOf = async (table) =>
      (await ask(firesteel, `SELECT oid FROM ${table} WHERE oid < 16384`)).map(({ oid }) => oid);
    const [relations, types] = [await oidsOf('pg_class'), await oidsOf('pg_type')];
    const columns = `SELECT relname, relkind, attname, attnum, attnotnull,
        CASE WHEN t.oid = ANY($2) THEN t.oid WHEN typtype = 'd' THEN typbasetype
          WHEN typcategory = 'A' OR typname = 'anyarray' THEN 'text[]'::regtype::oid ELSE 'text'::regtype::oid END AS type
      FROM pg_class c JOIN pg_attribute ON attrelid = c.oid JOIN pg_type t ON t.oid = atttypid
      WHERE c.oid = ANY($1) AND attnum > 0 ORDER BY relname, attnum`;
    const facts = `SELECT oid, typname, typlen, typbyval, typtype, typcategory, typispreferred, typelem, typarray, typinput,
        typoutput, typreceive, typsend, typalign, typstorage, typcollation, format_type(oid, NULL), format_type(oid, -1)
      FROM pg_type WHERE oid = ANY($1) ORDER BY oid`;
    assert.ok((await same((server) => ask(server, columns, [relations, types]))).length > 1000);
    await same((server) => ask(server, facts, [types]));
  });
});
