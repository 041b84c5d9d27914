import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startSql } from '../support/sql.ts';

const roomy = await startSql();
const tight = await startSql({ memoryLimit: 24 * 2 ** 20 });

const ROWS = `(SELECT id, id * 7919 % 600011 AS k, nullif(id % 1000, 7) AS few, concat('name ', id * 31 % 400009) AS s
  FROM range(900000))`;

const queries = {
  'an aggregation': `SELECT count(*), sum(hash(s, few, n, low, f))
    FROM (SELECT s, few, count(*) n, min(k) low, first(id) f FROM ${ROWS} GROUP BY s, few)`,
  'an aggregation that collects': `SELECT count(*), sum(hash(k, names))
    FROM (SELECT k, collect_list(s) names FROM ${ROWS} GROUP BY k)`,
  'a full join': `SELECT count(*), count(a.id), count(b.id), sum(hash(a.s, b.s, b.few))
    FROM ${ROWS} a FULL JOIN ${ROWS} b ON a.k = b.id + 5 AND a.few <> b.few`,
  'an anti join': `SELECT count(*), sum(hash(a.s)) FROM ${ROWS} a ANTI JOIN ${ROWS} b ON a.s = b.s AND a.k < b.k`,
  'a window': `SELECT sum(hash(id, s, r)) FROM (SELECT *, rank() OVER (PARTITION BY few ORDER BY s DESC) r FROM ${ROWS})`,
};

async function spills(sql) {
  return (await tight.sql.lines(`EXPLAIN ANALYZE ${sql}`)).some((line) => line.includes('Spill to disk'));
}

for (const [name, sql] of Object.entries(queries)) {
  test(`${name} that outgrows the memory limit gives the answer that it gives in memory`, async () => {
    assert.deepEqual(await tight.sql.lines(sql), await roomy.sql.lines(sql));
    assert.equal(tight.engine.pool.arena.usedBytes, 0);
  });
}

test('EXPLAIN ANALYZE shows the spill', async () => {
  assert.ok(await spills(queries['an aggregation']));
});

test('a sort that outgrows the memory limit stays stable', async () => {
  for (const [order, offset] of [
    ['few DESC NULLS FIRST', 450000],
    ['s, few', 899000],
  ]) {
    const sql = `SELECT id, s FROM ${ROWS} ORDER BY ${order} LIMIT 2000 OFFSET ${offset}`;
    assert.deepEqual(await tight.sql.lines(sql), await roomy.sql.lines(sql));
  }
});

test('what cannot be split fails with 53200, and gives its memory back', async () => {
  const error = await tight.sql.error(`SELECT max(r) FROM (SELECT rank() OVER (ORDER BY s, k) r FROM ${ROWS})`);
  assert.equal(error.sqlState, '53200');
  assert.equal(tight.engine.pool.arena.usedBytes, 0);
  assert.equal(await tight.sql.value('SELECT count(*) FROM range(10)'), '10');
});
