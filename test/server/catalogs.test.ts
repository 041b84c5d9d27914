import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { after, before, describe, test } from 'node:test';
import { promisify } from 'node:util';
import type { Client } from 'pg';
import { oidAllocator, oidFor } from '../../server/pgwire/catalogs/oids.ts';
import {
  ENDLESS,
  EXAMPLE_DATA,
  eventually,
  firesteel,
  scratchFolder,
  startServer,
  type TestServer,
} from '../support/server.ts';

const timeout = 30_000;
const PASSWORD = 'open sesame';
const MAX_RUNNING = 4;
const options = {
  dataDir: scratchFolder(),
  args: [`${EXAMPLE_DATA}/stations.csv`, `--max-running-queries=${MAX_RUNNING}`],
};
let server: TestServer;
let admin: Client;
let reader: Client;

const login = (user, database = 'postgres') => server.connect({ user, database, password: PASSWORD });
const rows = async (client, text, values?) => (await client.query({ text, values, rowMode: 'array' })).rows;
const row = async (client, text, values?) => (await rows(client, text, values))[0];

before(async () => {
  for (const user of ['ada', 'rob'])
    firesteel(['user', 'add', user, '--data-dir', options.dataDir], { input: PASSWORD });
  server = await startServer(options);
  [admin, reader] = await Promise.all([login('ada'), login('rob')]);
  const spark = await login('ada', 'spark');
  await spark.query(`CREATE DATABASE archive COMMENT 'Old things';
    CREATE TABLE archive.orders (id INT NOT NULL COMMENT 'The key', price DECIMAL(9,2) DEFAULT 0, tags ARRAY<VARCHAR(4)>,
      place STRUCT<x: INT>) COMMENT 'What was sold';
    CREATE VIEW high AS SELECT name FROM stations WHERE elevation_m > 1000;
    CREATE FUNCTION doubled(x INT) RETURNS INT RETURN x * 2`);
  await spark.end();
});
after(() => server.stop());

describe('the system catalogs', { timeout }, () => {
  test('every relation can be read', async () => {
    const names = await rows(admin, 'SELECT oid::regclass, relnatts FROM pg_class');
    assert.ok(names.length > 100);
    for (const [name, width] of names) assert.equal((await admin.query(`SELECT * FROM ${name}`)).fields.length, width);
  });

  test('columns have their types, defaults and comments', async () => {
    const columns = `SELECT attname, format_type(atttypid, atttypmod), attnotnull, pg_get_expr(adbin, adrelid),
        col_description(attrelid, attnum), obj_description(attrelid, 'pg_class')
      FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
      WHERE attrelid = $1::regclass ORDER BY attnum`;
    assert.deepEqual(await rows(admin, columns, ['Archive."orders"']), [
      ['id', 'integer', true, null, 'The key', 'What was sold'],
      ['price', 'numeric(9,2)', false, '0', null, 'What was sold'],
      ['tags', 'character varying(4)[]', false, null, null, 'What was sold'],
      ['place', 'json', false, null, null, 'What was sold'],
    ]);
  });

  test('names and OIDs convert both ways', async () => {
    const casts = `SELECT 1259::regclass, 'pg_catalog.pg_class'::regclass::oid, 7::regclass, to_regclass('absent'),
      'varchar(3)[]'::regtype, '"char"'::regtype::oid, 'default'::regnamespace, 'doubled'::regproc::regprocedure`;
    const expected = ['pg_class', 1259, '7', null, 'character varying[]', 18, 'public', 'doubled(integer)'];
    assert.deepEqual(await row(admin, casts), expected);
    await assert.rejects(rows(admin, "SELECT 'orders'::regclass"), { code: '42P01' });
    await assert.rejects(rows(admin, "SELECT (name || '.')::regtype FROM stations"), { code: '42704' });
  });

  test('a client sees only its own temporary objects, which hide shared ones', async () => {
    const listing = `SELECT oid::regclass, pg_table_is_visible(oid) FROM pg_class WHERE relname = 'high' ORDER BY 2`;
    await reader.query('CREATE TEMPORARY VIEW high AS SELECT 7 AS n');
    assert.deepEqual(await rows(reader, listing), [
      ['public.high', false],
      ['high', true],
    ]);
    assert.deepEqual(await rows(admin, listing), [['high', true]]);
    const [schema] = await row(reader, "SELECT table_schema FROM information_schema.tables WHERE table_type ~ 'TEMP'");
    assert.deepEqual(await row(reader, `SELECT n FROM ${schema}.high`), [7]);
  });

  test('a transaction sees its own new table, and others do not', async () => {
    const count = "SELECT count(*)::int FROM pg_tables WHERE tablename = 'draft'";
    await admin.query('BEGIN; CREATE TABLE draft (n int)');
    assert.deepEqual([await row(admin, count), await row(reader, count)], [[1], [0]]);
    await admin.query('ROLLBACK');
  });

  test('privileges follow the role', async () => {
    const ask = `SELECT has_table_privilege('stations', 'select'), has_table_privilege('stations', 'INSERT, DELETE'),
      has_schema_privilege('archive', 'CREATE'), has_table_privilege('ada', 'stations', 'update')`;
    assert.deepEqual(await row(admin, ask), [true, true, true, true]);
    assert.deepEqual(await row(reader, ask), [true, false, false, true]);
    await assert.rejects(rows(admin, "SELECT has_table_privilege('stations', 'fly')"), { code: '22023' });
  });

  test('a column or database that is missing is an error by name, and NULL by number', async () => {
    const column = (which) => `has_column_privilege('archive.orders', ${which}, 'select')`;
    const columns = ["'price'", '4::int2', '5::int2', '0::int2', 'NULL::text'].map(column);
    assert.deepEqual(await row(admin, `SELECT ${columns}`), [true, true, null, null, null]);
    await assert.rejects(rows(admin, `SELECT ${column("'nope'")}`), { code: '42703' });
    const ofEach = `SELECT bool_and(has_column_privilege(attrelid, attname, 'select')),
      count(*) - count(has_column_privilege('rob', attrelid, attnum, 'update')),
      has_column_privilege(1::oid, 'id', 'select') FROM pg_attribute`;
    assert.deepEqual(await row(admin, ofEach), [true, '0', null]);

    const sizes = `SELECT bool_and(pg_database_size(datname) = pg_database_size(oid)),
      pg_database_size(current_database()) >= 0, pg_database_size(77::oid), pg_database_size(NULL) FROM pg_database`;
    assert.deepEqual(await row(admin, sizes), [true, true, null, null]);
    for (const call of ["pg_database_size('nope')", "has_database_privilege('nope', 'connect')"])
      await assert.rejects(rows(admin, `SELECT ${call}`), { code: '3D000' });
  });

  test("Spark's dialect keeps its own version() and current_schema(), except in a catalog query", async () => {
    const spark = await login('ada', 'spark');
    assert.deepEqual(await row(spark, "SELECT current_schema(), version() LIKE 'Postgre%'"), ['default', false]);
    assert.deepEqual(await row(admin, "SELECT current_schema(), version() LIKE 'PostgreSQL 15.%'"), ['public', true]);
    assert.deepEqual(await row(spark, 'SELECT current_catalog, current_catalog()'), ['spark', 'spark_catalog']);
    const inCatalog = 'SELECT nspname, current_database() FROM pg_namespace WHERE nspname = current_schema()';
    assert.deepEqual(await row(spark, inCatalog), ['public', 'spark']);
    await spark.end();
  });

  test('names are found along the search path, and a view keeps its own', async () => {
    const client = await login('ada');
    await client.query(`SET search_path = archive, public, information_schema;
      CREATE TEMPORARY VIEW both_counts AS SELECT (SELECT count(*) FROM orders) < (SELECT count(*) FROM stations) AS less`);
    const visible = "SELECT 'stations'::regclass::text, 'orders'::regclass::text, current_schema() FROM schemata";
    assert.deepEqual(await row(client, visible), ['stations', 'orders', 'archive']);
    await client.query('RESET search_path');
    assert.deepEqual(await row(client, 'SELECT less FROM both_counts'), [true]);
    await client.end();
  });

  test('set_config acts only where a row reaches it', async () => {
    const show = "SELECT current_setting('app.tag', true)";
    await admin.query("SELECT set_config('app.tag', 'never', false) FROM stations WHERE elevation_m > 99999");
    await admin.query("SELECT set_config('app.tag', 'brief', true)");
    assert.deepEqual(await row(admin, show), [null]);
    assert.deepEqual(await row(admin, "SELECT set_config('app.tag', $1, false)", ['kept']), ['kept']);
    await admin.query("BEGIN; SELECT set_config('app.tag', 'local', true)");
    assert.deepEqual(await row(admin, show), ['local']);
    await admin.query('COMMIT');
    assert.deepEqual(await row(admin, show), ['kept']);
    assert.deepEqual(await row(admin, "SELECT set_config('TimeZone', 'GMT+2', true)"), ['<-02>+02']);
    await assert.rejects(rows(admin, "SELECT set_config('TimeZone', 'Mars', false)"), { message: /Mars/ });
  });

  test("a session takes no other user's role", async () => {
    for (const text of ['SET ROLE ada', 'SET ROLE "ROB"', "SELECT set_config('role', 'ada', false)"]) {
      await assert.rejects(reader.query(text), { code: '42501', message: /ROLE_NOT_HELD/ });
    }
  });

  test('pg_sleep waits for each row that reaches it, whether or not its value is read', async () => {
    for (const text of [
      'SELECT pg_sleep(0.3)',
      'SELECT pg_sleep(n / 10.0) FROM generate_series(1, 2) n',
      'SELECT 1 FROM pg_sleep(0.3)',
      'SELECT count(*) FROM (SELECT pg_sleep(0.3)) t',
      'CREATE TEMPORARY TABLE slept AS SELECT pg_sleep(0.3)',
    ]) {
      const start = performance.now();
      await admin.query(text);
      assert.ok(performance.now() - start >= 300, text);
    }
    const skipped =
      'SELECT pg_sleep(-1), pg_sleep(NULL), CASE WHEN n > 1 THEN pg_sleep(3600) END FROM generate_series(1, 1) n';
    assert.deepEqual(await row(admin, skipped), ['', null, null]);
    assert.deepEqual(await rows(admin, 'SELECT pg_sleep(n) FROM generate_series(0, 3600) n LIMIT 1'), [['']]);
  });

  test('objects whose identities hash alike get different OIDs', () => {
    assert.equal(oidFor('costarring'), oidFor('liquid'));
    assert.equal(new Set(['costarring', 'liquid'].map(oidAllocator())).size, 2);
  });
});

describe('pg_stat_activity', { timeout }, () => {
  async function busy(user) {
    const client = await login(user, 'spark');
    const [pid] = await row(client, 'SELECT pg_backend_pid()');
    const outcome = client.query(ENDLESS).catch((error) => error.code);
    await eventually(() => row(admin, "SELECT 1 FROM pg_stat_activity WHERE pid = $1 AND state = 'active'", [pid]));
    return { client, pid, outcome };
  }

  test("a reader neither sees nor stops another user's query, and an admin does", async () => {
    const { client, pid, outcome } = await busy('ada');
    const seen = 'SELECT usename, datname, query FROM pg_stat_activity WHERE pid = $1';
    assert.deepEqual(await row(admin, seen, [pid]), ['ada', 'spark', ENDLESS]);
    assert.deepEqual(await row(reader, seen, [pid]), ['ada', 'spark', '<insufficient privilege>']);
    await assert.rejects(rows(reader, 'SELECT pg_terminate_backend($1)', [pid]), { code: '42501' });
    assert.deepEqual(await row(admin, 'SELECT pg_cancel_backend($1), pg_cancel_backend(0)', [pid]), [true, false]);
    assert.equal(await outcome, '57014');
    assert.deepEqual(await row(client, 'SELECT 1'), [1]);
    await client.end();
  });

  test('more sleepers than may run at once keep no query waiting, and can be canceled', async () => {
    const SLEEP = 'SELECT pg_sleep(3600)';
    const count = MAX_RUNNING + 1;
    const sleepers = await Promise.all(Array.from({ length: count }, () => login('rob', 'spark')));
    const outcomes = sleepers.map((client) => client.query(SLEEP).catch((error) => error.code));
    const sleeping = "FROM pg_stat_activity WHERE query = $1 AND state = 'active'";
    await eventually(async () => (await rows(admin, `SELECT pid ${sleeping}`, [SLEEP])).length === count);
    assert.deepEqual(await row(admin, 'SELECT sum(n) FROM generate_series(1, 100000) n'), ['5000050000']);
    await rows(admin, `SELECT count(*) FROM (SELECT pg_cancel_backend(pid) ${sleeping}) t`, [SLEEP]);
    assert.deepEqual(await Promise.all(outcomes), Array(count).fill('57014'));
    await Promise.all(sleepers.map((client) => client.end()));
  });

  test('pg_terminate_backend ends only the connections whose rows pass the filter', async () => {
    const { pid, outcome } = await busy('rob');
    await reader.query(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE pid = '${pid}'`);
    assert.equal(await outcome, '57P01');
    await eventually(async () => (await rows(reader, 'SELECT pid FROM pg_stat_activity')).length === 2);
  });
});

describe('psql', { timeout, skip: spawnSync('psql', ['-V']).error && 'psql is not installed' }, () => {
  function psql(database, commands) {
    const address = `postgresql://ada:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.pgPort}/${database}`;
    const args = ['-XAt', '-v', 'ON_ERROR_STOP=1', address, ...commands.flatMap((command) => ['-c', command])];
    return promisify(execFile)('psql', args);
  }

  const LISTINGS = {
    '\\d': 'public|high|view|firesteel\npublic|stations|table|firesteel',
    '\\dt+ arch*.*': 'archive|orders|table|firesteel|permanent|heap|0 bytes|What was sold',
    '\\dv': 'public|high|view|firesteel',
    '\\df': 'public|doubled|integer|x integer|func',
    '\\dn+ archive': 'archive|firesteel||Old things',
    '\\d archive.orders': 'id|integer||not null|\nprice|numeric(9,2)|||0',
    '\\d+ high': 'name|text||||extended|',
    '\\sf doubled': 'FUNCTION public.doubled(x integer)\n RETURNS integer\nRETURN x * 2',
    '\\l': 'spark|firesteel|UTF8',
    '\\du': 'ada|Superuser|',
    '\\dconfig statement_*': 'statement_timeout|0',
  };

  for (const database of ['spark', 'postgres']) {
    test(`lists and describes objects in the database ${database}`, async () => {
      const { stdout } = await psql(database, Object.keys(LISTINGS));
      for (const lines of Object.values(LISTINGS)) assert.ok(stdout.includes(lines), `${lines}\nin\n${stdout}`);
    });
  }

  test('Ctrl-C cancels the query', async () => {
    const running = psql('spark', [ENDLESS]);
    await eventually(() =>
      row(admin, "SELECT 1 FROM pg_stat_activity WHERE query = $1 AND state = 'active'", [ENDLESS]),
    );
    running.child.kill('SIGINT');
    await assert.rejects(running, { stderr: /OPERATION_CANCELED/ });
  });
});

test('OIDs outlast a rename and a restart', { timeout }, async () => {
  const oids = "SELECT oid, relnamespace FROM pg_class WHERE relname ~ '^(stations|high|orders|sold)$' ORDER BY 1";
  const earlier = await rows(admin, oids);
  await admin.query('ALTER TABLE archive.orders RENAME TO archive.sold');
  await server.stop('SIGTERM');
  server = await startServer(options);
  assert.equal(earlier.length, 3);
  assert.deepEqual(await rows(await login('rob'), oids), earlier);
});
