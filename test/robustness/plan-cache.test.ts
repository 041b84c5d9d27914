import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Run } from '../../src/session/run.ts';
import { decimalType, INT, STRING } from '../../src/types/data-type.ts';
import { scratchFolder } from '../support/server.ts';
import { openSession, startSql } from '../support/sql.ts';

const folder = scratchFolder();
const { engine, sql } = await startSql({ roots: [folder] });
await sql.run("CREATE TABLE items AS SELECT CAST(id AS INT) AS id, concat('n', id) AS name FROM range(100)");

const int = (value) => ({ type: INT, value });
const text = (value) => ({ type: STRING, value });

test('a query that has come twice is not planned again', async (t) => {
  t.mock.method(Date, 'now', () => 0);
  const [analyze, optimize] = ['analyze', 'optimize'].map((name) => t.mock.method(Run.prototype, name).mock);
  const query =
    "SELECT count(*) FROM items WHERE id < (SELECT avg(id) FROM items) AND DATE '2020-01-01' + id > DATE '2020-01-10'";
  for (let i = 0; i < 5; i++) assert.equal(await sql.value(query), '40');
  assert.deepEqual([analyze.callCount(), optimize.callCount()], [2, 2]);
  for (const id of [3, 4, 5, 6])
    assert.equal(await sql.value('SELECT name FROM items WHERE id = ?', [int(id)]), `n${id}`);
  assert.equal(analyze.callCount(), 4);
});

test('a plan follows changes of data, names, settings and variables', async () => {
  const other = openSession(engine);
  const query = 'SELECT sum(x) FROM t';
  const steps = [
    [other, 'CREATE TABLE t AS SELECT 1 AS x', '1'],
    [other, 'INSERT INTO t VALUES (2)', '3'],
    [sql, 'BEGIN; INSERT INTO t VALUES (4)', '7'],
    [sql, 'ROLLBACK', '3'],
    [sql, 'CREATE TEMPORARY VIEW t AS SELECT 10 AS x', '10'],
    [sql, 'CACHE TABLE t', '10'],
    [sql, 'DROP VIEW t; CREATE DATABASE d; CREATE TABLE d.t AS SELECT 20 AS x', '3'],
    [sql, 'USE d', '20'],
    [sql, 'USE default; DECLARE x = 5; ALTER TABLE t RENAME COLUMN x TO y', '10'],
    [sql, 'SET VAR x = 6', '12'],
  ];
  for (const [session, change, expected] of steps) {
    await session.run(change);
    assert.deepEqual([await sql.value(query), await sql.value(query)], [expected, expected], change);
  }
  for (const _ of [1, 2]) assert.equal(await other.condition('SELECT 1 / 0'), 'DIVIDE_BY_ZERO');
  await other.run('SET spark.sql.ansi.enabled = false');
  assert.equal(await other.value('SELECT 1 / 0'), 'NULL');
});

test('the time, random seeds and lists of files are not kept', async () => {
  for (const value of [
    'now()',
    "TIMESTAMP 'now'",
    "CAST('now' AS TIMESTAMP)",
    'rand()',
    'uuid()',
    '(SELECT randn() FROM items LIMIT 1)',
    '(SELECT sum(id) FROM range(1000000) TABLESAMPLE (50 PERCENT))',
  ]) {
    await sql.value(`SELECT ${value}`);
    const first = await sql.value(`SELECT ${value}`);
    await sleep(3);
    assert.notEqual(await sql.value(`SELECT ${value}`), first, value);
  }
  for (const count of [1, 2, 3]) {
    writeFileSync(join(folder, `${count}.csv`), 'a\n');
    assert.equal(await sql.value(`SELECT count(*) FROM csv.\`${folder}\``), String(count));
  }
});

test('a kept plan gives for each parameter what a new session gives', async () => {
  const decimal = (value, precision, scale) => ({ type: decimalType(precision, scale), value });
  const numbers = [
    int(1),
    int(2),
    int(null),
    int(1000),
    text('3'),
    { text: '4' },
    { text: '5' },
    decimal(25n, 2, 1),
    int(1),
  ];
  const cases = [
    ['SELECT count(*) FROM items WHERE id <= $1 AND id >= 2', numbers],
    ['SELECT id FROM items ORDER BY id LIMIT $1', numbers],
    ['SELECT $1, $1 * 1.5, round(12.345, $1)', numbers],
    ['SELECT id + $1 FROM items WHERE id < 3 GROUP BY id + $1 ORDER BY 1', numbers],
    [
      'WITH w AS (SELECT id FROM items WHERE id > $1) SELECT count(*) FROM w WHERE id IN (SELECT id - $1 FROM w)',
      numbers,
    ],
    ['SELECT max(s) FROM (SELECT sum(id) OVER (ORDER BY id RANGE $1 PRECEDING) AS s FROM items)', numbers],
    ['SELECT named_struct($1, 1), count(*) FROM items WHERE name LIKE $1', [text('n1%'), text('n2'), text(null)]],
    ['SELECT CAST($1 AS DATE) AS d', [text('2020-01-01'), text('epoch'), text('no')]],
  ];
  const outcome = (session, query, value) =>
    session.run(query, [value]).then(
      ({ fields, datums }) => ({ fields, datums }),
      ({ condition }) => condition,
    );
  for (const [query, values] of cases) {
    for (const value of values) {
      assert.deepEqual(await outcome(sql, query, value), await outcome(openSession(engine), query, value), query);
    }
  }
});

test("a kept plan holds none of a dropped table's memory", async () => {
  const before = engine.pool.arena.usedBytes;
  await sql.run('CREATE TABLE big AS SELECT id FROM range(300000)');
  for (const _ of [1, 2]) assert.equal(await sql.value('SELECT max(id) FROM big'), '299999');
  await openSession(engine).run('DROP TABLE big');
  assert.equal(engine.pool.arena.usedBytes, before);
  assert.equal(await sql.condition('SELECT max(id) FROM big'), 'TABLE_OR_VIEW_NOT_FOUND');
});

test('a kept plan holds nothing of the run that made it', async () => {
  const query = 'SELECT name FROM items WHERE id = ? AND id < 50';
  // A run holds its list of parameters, so a list that is collected shows that its run is gone.
  const lists = [];
  const lookUp = (id) => {
    const parameters = [int(id)];
    lists.push(new WeakRef(parameters));
    return sql.value(query, parameters);
  };
  for (const id of [1, 2, 3]) assert.equal(await lookUp(id), `n${id}`);
  await sleep(0);
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  assert.equal(lists[1].deref(), undefined);
});

test('constants that a worker computes are folded like any other', async () => {
  assert.equal(await sql.value("SELECT from_json('{\"a\": 1}', regexp_replace('a X', 'X', 'INT')).a"), '1');
  assert.equal(await sql.value('SELECT count(*) FROM range(aggregate(sequence(1, 4), 0, (a, x) -> a + x))'), '10');
  assert.match(await sql.value("EXPLAIN SELECT id FROM items WHERE name = repeat(reverse('ab'), 2)"), /baba/);
  assert.equal(await sql.value("SELECT length(repeat('ab', 2000000))"), '4000000');
  assert.equal(await sql.value("SELECT max(if(id < 0, regexp_extract('a', '(a)', 5), 'ok')) FROM items"), 'ok');
  assert.equal(await sql.value("DECLARE v = repeat('a', 3); EXECUTE IMMEDIATE repeat('SELECT v', 1)"), 'aaa');
});
