import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import { startSql } from '../support/sql.ts';

const { sql } = await startSql();

// The longs lie too close for doubles to tell apart. Some ranges overlap, some are empty, and some have a NULL end.
const COLUMNS = `id, nullif(id * 37 % 211 - 90, 5) AS lo, nullif(id * 37 % 211 - 93 + id * id % 23, 11) AS hi,
  9000000000000000000 + lo AS longLo, 9000000000000000000 + hi AS longHi,
  CASE id % 17 WHEN 0 THEN double('NaN') WHEN 1 THEN double('Infinity') WHEN 2 THEN -double('Infinity') ELSE lo / 2 END AS ratio,
  date_add(DATE '1970-01-01', int(lo)) AS day, CAST(lo * 1e20 AS DECIMAL(30, 2)) AS wide`;

before(() =>
  sql.run(
    `CREATE TABLE a AS SELECT ${COLUMNS} FROM range(300, 420); CREATE TABLE b AS SELECT ${COLUMNS} FROM range(70)`,
  ),
);

const CONDITIONS = [
  'a.lo BETWEEN b.lo AND b.hi',
  'b.lo BETWEEN a.lo AND a.hi',
  'a.lo < b.hi AND a.hi > b.lo AND a.id % 3 <> b.id % 3',
  'a.longLo >= b.longLo AND a.longLo < b.longHi',
  'a.ratio <= b.ratio',
  'a.ratio >= b.ratio AND a.ratio <= b.ratio + 4',
  'a.day > b.day AND a.wide <= b.wide + 1e21BD',
];

for (const condition of CONDITIONS) {
  for (const join of ['INNER', 'LEFT', 'RIGHT', 'FULL', 'LEFT SEMI', 'LEFT ANTI']) {
    test(`${join} JOIN ON ${condition} finds by index the rows that testing every pair finds`, async () => {
      const on = (test) => `SELECT * FROM a ${join} JOIN b ON ${test} ORDER BY ALL`;
      const everyPair = on(`hash(${condition}) = hash(true)`);
      const plan = async (query) => (await sql.lines(`EXPLAIN ANALYZE ${query}`)).join('\n');
      assert.match(await plan(on(condition)), /range table/);
      assert.match(await plan(everyPair), /loop table/);
      assert.deepEqual(await sql.lines(on(condition)), await sql.lines(everyPair));
    });
  }
}

test('an end that can fail is computed only for the pairs that reach it', async () => {
  const query = 'SELECT count(*) FROM a JOIN b ON a.id * b.id > 0 AND a.id >= 20000 DIV b.id';
  const pairs = Array.from({ length: 69 }, (_, i) => Math.max(0, 420 - Math.max(300, Math.trunc(20000 / (i + 1)))));
  assert.equal(await sql.value(query), String(pairs.reduce((total, count) => total + count)));
});
