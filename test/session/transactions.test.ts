import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import { openSession, startSql } from '../support/sql.ts';

const { engine, sql: a } = await startSql();
const b = openSession(engine);
const ids = (session: typeof a) => session.value('SELECT array_join(sort_array(collect_list(string(id))), "") FROM t');

beforeEach(async () => {
  await b.run('ROLLBACK');
  await a.run('ROLLBACK; CREATE OR REPLACE TABLE t AS VALUES (1, 0), (2, 0) AS t(id, n)');
});

test('a transaction reads one snapshot, and others see its writes only once it commits', async () => {
  await a.run('BEGIN; INSERT INTO t VALUES (3, 0)');
  await b.run('INSERT INTO t VALUES (4, 0)');
  assert.deepEqual([await ids(a), await ids(b)], ['123', '124']);
  await a.run('COMMIT');
  assert.equal(await ids(b), '1234');
});

test('ROLLBACK undoes rows, objects and settings', async () => {
  await a.run(`BEGIN; DROP TABLE t; CREATE TEMP VIEW v AS SELECT 1; SET TIME ZONE 'Asia/Tokyo'; ROLLBACK`);
  assert.equal(await ids(a), '12');
  assert.equal(await a.condition('TABLE v'), 'TABLE_OR_VIEW_NOT_FOUND');
  assert.equal(await a.value('SHOW TIME ZONE'), 'UTC');
});

test('SET LOCAL ends with the transaction', async () => {
  assert.equal(await a.value(`BEGIN; SET LOCAL application_name = 'x'; SHOW application_name`), 'x');
  assert.equal(await a.value('COMMIT; SHOW application_name'), '');
});

test('after an error only a rollback runs, and a savepoint recovers', async () => {
  await a.run('BEGIN; INSERT INTO t VALUES (3, 0); SAVEPOINT s; INSERT INTO t VALUES (4, 0)');
  assert.equal(await a.condition('SELECT 1 / n FROM t'), 'DIVIDE_BY_ZERO');
  assert.equal(a.session.transactionStatus, 'failed');
  assert.equal((await a.error('SELECT 1')).sqlState, '25P02');
  await a.run('ROLLBACK TO s; RELEASE s; COMMIT');
  assert.equal(await ids(b), '123');

  await a.error('BEGIN; DELETE FROM t; SELECT missing');
  assert.equal((await a.run('COMMIT')).tag, 'ROLLBACK');
  assert.equal(await ids(b), '123');
  assert.equal((await a.error('SAVEPOINT s')).sqlState, '25P01');
});

test('the later of two conflicting writes gets 40001', async () => {
  for (const first of ['UPDATE t SET n = 1', 'ALTER TABLE t ADD COLUMN c INT', 'DROP TABLE t']) {
    await a.run('BEGIN; UPDATE t SET n = 9 WHERE id = 1');
    await b.run(first);
    assert.equal((await a.error('COMMIT')).sqlState, '40001');
    assert.equal(a.session.transactionStatus, 'idle');
  }
  await a.run('CREATE DATABASE d; BEGIN; CREATE TABLE d.t (a INT)');
  await b.run('DROP DATABASE d');
  assert.equal((await a.error('COMMIT')).sqlState, '40001');
});

test('an update does not conflict with appends, however many', async () => {
  await a.run('BEGIN; UPDATE t SET n = 5');
  for (let i = 0; i < 40; i++) await b.run('INSERT INTO t VALUES (3, 1)');
  assert.deepEqual(await a.lines('COMMIT; SELECT count(*), sum(n) FROM t'), ['42|50']);
});

test('SERIALIZABLE refuses a commit whose reads are out of date', async () => {
  await a.run('CREATE OR REPLACE TABLE totals (n BIGINT)');
  await a.run('BEGIN ISOLATION LEVEL SERIALIZABLE; INSERT INTO totals SELECT count(*) FROM t');
  await b.run('INSERT INTO t VALUES (3, 0)');
  assert.equal((await a.error('COMMIT')).sqlState, '40001');
});

test('single statements from many sessions queue instead of conflicting', async () => {
  const statement = (i: number) => (i % 3 ? 'INSERT INTO t VALUES (3, 0)' : 'UPDATE t SET n = n + 1 WHERE id = 1');
  await Promise.all(Array.from({ length: 60 }, (_, i) => openSession(engine).run(statement(i))));
  assert.deepEqual(await a.lines('SELECT count(*), sum(n) FROM t'), ['42|20']);
});

test('many small inserts in one transaction keep their order', async () => {
  const inserts = Array.from({ length: 50 }, (_, i) => `INSERT INTO t VALUES (${i + 3}, 0);`).join('');
  assert.deepEqual(
    await a.lines(`BEGIN; ${inserts} COMMIT; SELECT id FROM t`),
    Array.from({ length: 52 }, (_, i) => `${i + 1}`),
  );
});

test('an implicit transaction is all or nothing', async () => {
  a.session.beginImplicit();
  await a.error('INSERT INTO t VALUES (3, 0); SELECT missing');
  await a.session.endImplicit();
  assert.equal(await ids(a), '12');
});

test('a read-only transaction changes nothing that is shared', async () => {
  assert.equal((await a.error('BEGIN READ ONLY; CREATE TEMP VIEW r AS SELECT 1; DELETE FROM t')).sqlState, '25006');
});

test('memory comes back when tables, transactions and sessions end', async () => {
  const settled = async () => {
    await a.run('CREATE OR REPLACE TABLE t (a INT)');
    return engine.pool.arena.usedBytes;
  };
  const before = await settled();
  const client = openSession(engine);
  await client.run(`CREATE TABLE m AS SELECT id FROM range(99999); UPDATE m SET id = 1; CACHE TABLE c AS TABLE m;
    BEGIN; INSERT INTO m TABLE m; SAVEPOINT s; DELETE FROM m WHERE id = 1`);
  await client.session.sql('TABLE c');
  await a.run('DROP TABLE m');
  assert.ok(engine.pool.arena.usedBytes > before);
  client.session.close();
  assert.equal(await settled(), before);
});

test('an open result outlives its table', async () => {
  await a.run('CREATE TABLE big AS SELECT id FROM range(200000)');
  const result = await a.session.sql('SELECT id FROM big');
  await b.run('DROP TABLE big');
  let rows = 0;
  for await (const chunk of result.chunks) rows += chunk.length;
  assert.equal(rows, 200_000);
});
