import assert from 'node:assert/strict';
import { test } from 'node:test';
import { field, INT, STRING } from '../../src/types/data-type.ts';
import { openSession, startSql } from '../support/sql.ts';

const { engine, sql } = await startSql();

test("a temporary view is its session's own, and hides a shared one", async () => {
  const other = openSession(engine);
  await sql.run(
    'CREATE VIEW v AS SELECT 1 a; CREATE TEMP VIEW v AS SELECT a + 1 a FROM v; CREATE GLOBAL TEMP VIEW v AS SELECT 3',
  );
  assert.deepEqual(
    [await sql.value('TABLE v'), await other.value('TABLE v'), await other.value('TABLE global_temp.v')],
    ['2', '1', '3'],
  );
  assert.deepEqual(await sql.lines("SHOW VIEWS LIKE 'V|x*'"), ['default|v|false', '|v|true']);
  assert.equal(await sql.condition('CREATE VIEW w AS TABLE v'), 'INVALID_TEMP_OBJ_REFERENCE');
  assert.equal(await sql.condition('CREATE OR REPLACE TEMP VIEW v AS TABLE v'), 'RECURSIVE_VIEW');
  assert.equal(await sql.condition('CREATE TEMP VIEW v AS SELECT 1'), 'TEMP_TABLE_OR_VIEW_ALREADY_EXISTS');
  assert.equal(await sql.condition('CREATE VIEW w (a, b) AS SELECT 1'), 'CREATE_VIEW_COLUMN_ARITY_MISMATCH');
  sql.session.discard('temp');
  assert.equal(await sql.condition('DROP TABLE v'), 'WRONG_COMMAND_FOR_OBJECT_TYPE');
  assert.equal(await sql.value('TABLE spark_catalog.public.v'), '1');
});

test('a view keeps the settings and the database that it was made under', async () => {
  const maker = openSession(engine, { settings: [['spark.sql.ansi.enabled', 'false']] });
  await maker.run(
    `CREATE DATABASE d; USE d; CREATE TABLE t AS SELECT 'x' s; CREATE VIEW lenient AS SELECT int(s) n FROM t`,
  );
  assert.equal(await sql.value('TABLE d.lenient'), 'NULL');
  assert.deepEqual(await maker.lines('RESET; SHOW CURRENT SCHEMA'), ['spark_catalog|d']);
  assert.equal(await sql.condition('DROP DATABASE d'), 'SCHEMA_NOT_EMPTY');
  assert.deepEqual(await sql.lines('DROP DATABASE d CASCADE; SHOW DATABASES'), ['default']);
  assert.equal(await sql.condition('USE d'), 'SCHEMA_NOT_FOUND');
});

test('names that JavaScript gives a meaning stay names', async () => {
  assert.equal(
    await sql.value('CREATE TABLE __proto__ AS SELECT 1 constructor; SELECT constructor FROM __proto__'),
    '1',
  );
  assert.deepEqual(await sql.lines('SET __proto__ = 2; SET toString'), ['toString|<undefined>']);
});

test('DESCRIBE and SHOW CREATE TABLE give back what was declared', async () => {
  await sql.run(`CREATE TABLE s (p INT, \`a b\` VARCHAR(3) NOT NULL DEFAULT 'x' COMMENT 'it\\'s', m MAP<INT, STRUCT<c: CHAR(1)>>)
    PARTITIONED BY (p) COMMENT 'c' TBLPROPERTIES ('k' = 'v')`);
  const described = await sql.lines('DESCRIBE s');
  assert.deepEqual(described.slice(0, 4), [
    "a b|varchar(3)|it's",
    'm|map<int,struct<c:char(1)>>|NULL',
    'p|int|NULL',
    '# Partition Information||',
  ]);
  const text = await sql.value('SHOW CREATE TABLE s');
  assert.deepEqual(await sql.lines(`DROP TABLE s; ${text}; DESCRIBE s`), described);
  assert.deepEqual(await sql.lines('SHOW TBLPROPERTIES s'), ['k|v']);
  assert.deepEqual(await sql.lines('DESCRIBE SELECT 1.5 x'), ['x|decimal(2,1)|NULL']);
  assert.match(
    (await sql.lines('DESCRIBE FUNCTION EXTENDED abs')).join('\n'),
    /^Function: abs\nUsage: abs\(.*> SELECT abs/s,
  );
  assert.deepEqual(await sql.lines("SHOW FUNCTIONS LIKE 'sin*'"), ['sin', 'sinh']);
});

test("one setting answers to Spark's name and to PostgreSQL's", async () => {
  const client = openSession(engine, { wire: true });
  const { settings } = client.session;
  const before = settings.reported();
  await client.run('SET spark.anything = a b');
  assert.equal(settings.reported(), before);
  assert.equal(await client.value('SET spark.sql.session.timeZone=Europe/Paris; SHOW timezone'), 'Europe/Paris');
  assert.equal(settings.reported().get('TimeZone'), 'Europe/Paris');
  assert.equal(await client.value('SET TIME ZONE INTERVAL -90 MINUTES; SHOW TimeZone'), '<-01:30>+01:30');
  assert.equal(await client.value('RESET timezone; SHOW TimeZone'), 'UTC');
  assert.equal(await client.condition('SET spark.sql.ansi.enabled = maybe'), 'INVALID_CONF_VALUE');
  assert.equal(await client.condition('SET server_version = 1'), 'CANNOT_MODIFY_CONFIG');
});

test('RESET refuses the names that SET does', async () => {
  const client = openSession(engine, { wire: true });
  await client.run('RESET nope');
  assert.equal(await client.condition('RESET server_version'), 'CANNOT_MODIFY_CONFIG');
  await client.run('SET dialect = postgres');
  assert.equal(await client.condition('RESET server_version'), 'CANNOT_MODIFY_CONFIG');
  for (const sql of ['RESET nope', 'SET nope TO DEFAULT']) await assert.rejects(client.run(sql), { sqlState: '42704' });
  await client.run('RESET my.own; RESET SESSION AUTHORIZATION; SET SESSION AUTHORIZATION DEFAULT');
});

test('standard_conforming_strings always says how strings are read', async () => {
  const client = openSession(engine, { wire: true });
  for (const change of [
    'RESET ALL',
    'SET standard_conforming_strings = on',
    'SET standard_conforming_strings TO off',
    'SET dialect = postgres',
  ]) {
    await client.run(change);
    const expected = client.session.settings.reported().get('standard_conforming_strings') === 'on' ? '2' : '1';
    assert.equal(await client.value("SELECT length('\\n')"), expected, change);
  }
});

test('statement_timeout and a signal stop a query', async () => {
  const endless = 'SELECT count(*) FROM range(100000000000) WHERE hash(id) = 7';
  assert.equal((await openSession(engine).error(`SET statement_timeout = '50ms'; ${endless}`)).sqlState, '57014');
  await assert.rejects(sql.session.sql(`CREATE TABLE never AS ${endless}`, { signal: AbortSignal.timeout(20) }), {
    sqlState: '57014',
  });
  assert.equal(await sql.condition('TABLE never'), 'TABLE_OR_VIEW_NOT_FOUND');
});

test('variables, IDENTIFIER and EXECUTE IMMEDIATE', async () => {
  await sql.run(`DECLARE name = 'dyn'; DECLARE n INT; CREATE TABLE IDENTIFIER(name || 'amic') AS SELECT 4 a`);
  assert.equal(
    await sql.value('SELECT IDENTIFIER(:c) FROM dynamic', new Map([['c', { type: STRING, value: 'a' }]])),
    '4',
  );
  assert.equal(await sql.value(`EXECUTE IMMEDIATE 'SELECT a + ? FROM dynamic' INTO n USING 1; SELECT n`), '5');
  assert.equal(await sql.value('SET VAR n = session.n * 2; SELECT n'), '10');
  assert.equal(await sql.condition('SET VAR (n) = (SELECT id FROM range(2))'), 'ROW_SUBQUERY_TOO_MANY_ROWS');
  assert.equal(await sql.condition('DROP TEMPORARY VARIABLE n; SELECT n'), 'UNRESOLVED_COLUMN');
});

test('functions written in SQL', async () => {
  await sql.run(`CREATE TEMP FUNCTION area(w INT, h INT DEFAULT 2) RETURNS BIGINT RETURN w * h;
    CREATE FUNCTION upto(n INT) RETURNS TABLE (i BIGINT) RETURN SELECT id FROM range(5) WHERE id < n`);
  assert.deepEqual(await sql.lines('SELECT area(int(i)) FROM upto(3)'), ['0', '2', '4']);
  assert.deepEqual(await sql.lines('SHOW USER FUNCTIONS'), ['area', 'spark_catalog.default.upto']);
  assert.equal(await sql.condition('CREATE FUNCTION broken(a INT) RETURN b'), 'UNRESOLVED_COLUMN');
  assert.equal(await sql.condition('DROP FUNCTION area; SELECT area(1)'), 'UNRESOLVED_ROUTINE');
});

test('a cached view is used until what it read changes', async () => {
  await sql.run('CREATE TABLE source AS SELECT 1 a; CACHE TABLE cached AS SELECT a, uuid() u FROM source');
  assert.equal(await sql.value('SELECT u FROM cached'), await sql.value('SELECT u FROM cached'));
  assert.match(await sql.value('EXPLAIN TABLE cached'), /Scan cached/);
  assert.deepEqual(await sql.lines('INSERT INTO source VALUES (2); SELECT a FROM cached'), ['1', '2']);
  assert.match(
    await sql.value('CACHE TABLE cached; UNCACHE TABLE cached; EXPLAIN TABLE cached'),
    /Scan default.source/,
  );
});

test('a cached view follows the variables that it reads', async () => {
  await sql.run('DECLARE step = 1; CREATE TEMP VIEW stepped AS SELECT step + id n FROM range(1); CACHE TABLE stepped');
  assert.equal(await sql.value('SET VAR step = 2; TABLE stepped'), '2');
});

test('EXPLAIN runs nothing unless it is asked to', async () => {
  assert.match(await sql.value('EXPLAIN EXTENDED DELETE FROM source WHERE a = 1'), /Analyzed.*Physical/s);
  assert.equal(await sql.value('SELECT count(*) FROM source'), '2');
  assert.match(await sql.value('EXPLAIN ANALYZE SELECT sum(id) FROM range(1234)'), /Pipelines.*1,?234/s);
  assert.match(await sql.value('EXPLAIN CODEGEN SELECT sum(id) FROM range(9)'), /for \(/);
});

test('views are put from rows and from SQL, and rows are copied in', async () => {
  const fields = [field('a', INT), field('b', STRING)];
  await sql.session.putView('put', { fields, rows: [[1, 'x']] }, { scope: 'shared' });
  const made = await sql.session.putView('over', { sql: 'SELECT b FROM put' }, { scope: 'temporary' });
  assert.deepEqual(made.fields, [fields[1]]);
  async function* batches() {
    yield [['y']];
    yield [['z']];
  }
  assert.equal(await sql.session.insertRows(['put'], ['b'], batches()), 2);
  assert.deepEqual(await sql.lines('TABLE over'), ['x', 'y', 'z']);
  assert.equal((await sql.run('DROP VIEW put')).tag, 'DROP VIEW');
});

test('a view keeps its column types when those beneath it change', async () => {
  const own = openSession(engine);
  const beneath = (value) => own.run(`CREATE OR REPLACE VIEW base AS SELECT ${value} a, 'k' b`);
  const read = (view) => own.value(`SELECT concat(typeof(a), ' ', a, b) FROM ${view}`);
  await beneath('1');
  await own.run(`CREATE VIEW casting AS TABLE base; CREATE TEMP VIEW passing AS TABLE base;
    CREATE VIEW bound WITH SCHEMA BINDING AS TABLE base; CREATE VIEW evolving WITH SCHEMA TYPE EVOLUTION AS TABLE base`);
  await beneath('2Y');
  for (const view of ['casting', 'passing', 'bound']) assert.equal(await read(view), 'int 2k');
  assert.equal(await read('evolving'), 'tinyint 2k');
  await beneath("'12'");
  assert.equal(await read('casting'), 'int 12k');
  for (const view of ['passing', 'bound'])
    assert.equal(await own.condition(`TABLE ${view}`), 'CANNOT_UP_CAST_DATATYPE');
  await beneath('array(1)');
  assert.equal(await own.condition('TABLE casting'), 'DATATYPE_MISMATCH');
  assert.match(await own.value('SHOW CREATE TABLE bound'), /WITH SCHEMA BINDING/);
});

test("a variable hides a generator's alias, but no other", async () => {
  const own = openSession(engine);
  assert.deepEqual(await own.lines('DECLARE x = 7; SELECT explode(array(1, 2)) AS x, x + 1'), ['1|8', '2|8']);
  assert.deepEqual(await own.lines('SELECT 1 AS x, x + 1'), ['1|2']);
});

test('REFRESH FUNCTION takes a persistent function', async () => {
  const own = openSession(engine);
  await own.run('CREATE FUNCTION lasting() RETURN 1; CREATE TEMPORARY FUNCTION brief() RETURN 1');
  assert.equal((await own.run('REFRESH FUNCTION default.lasting')).tag, 'REFRESH');
  assert.equal(await own.condition('REFRESH FUNCTION absent'), 'UNRESOLVED_ROUTINE');
  for (const name of ['brief', 'ABS'])
    assert.equal(await own.condition(`REFRESH FUNCTION ${name}`), 'EXPECT_PERSISTENT_FUNCTION');
});

test('DROP PARTITION has the tag of ALTER TABLE', async () => {
  await sql.run('CREATE TABLE tagged (n INT, k INT) PARTITIONED BY (k)');
  assert.equal((await sql.run('ALTER TABLE tagged DROP PARTITION (k = 1)')).tag, 'ALTER TABLE');
  assert.equal((await sql.run('TRUNCATE TABLE tagged PARTITION (k = 1)')).tag, 'TRUNCATE TABLE');
});
