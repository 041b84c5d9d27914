import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import { startSql } from '../support/sql.ts';

const { sql } = await startSql();

// Large enough for several morsels, for hashed tables that outgrow the cache, and for strings without a dictionary.
const ROWS = 200_000;
const rows = Array.from({ length: ROWS }, (_, id) => ({
  id,
  few: id % 13 === 0 ? null : (id * 7) % 50,
  text: `item-${(id * 7919) % 150_001}-é`,
  tags: Array.from({ length: id % 3 }, (_, i) => (id + i) % 5),
}));

before(() =>
  sql.run(`CREATE TABLE t AS SELECT id, CAST(if(id % 13 = 0, NULL, id * 7 % 50) AS INT) AS few,
    concat('item-', id * 7919 % 150001, '-é') AS text, xxhash64(id % 90000) AS sparse, id / 8 AS ratio,
    transform(slice(array(0, 1), 1, CAST(id % 3 AS INT)), i -> CAST((id + i) % 5 AS INT)) AS tags FROM range(${ROWS})`),
);

const count = (passes) => String(rows.filter(passes).length);
const sum = (values) => values.reduce((total, value) => total + (value ?? 0), 0);

test('a scan keeps the order of its table', async () => {
  const expected = rows.filter(({ few }) => few === 21).map(({ id }) => String(id));
  assert.deepEqual(await sql.lines('SELECT id FROM t WHERE few = 21'), expected);
});

test('filters on doubles, lists and substrings keep exactly their rows', async () => {
  assert.equal(
    await sql.value('SELECT count(*) FROM t WHERE ratio > 100.125D AND ratio < 9000D'),
    count(({ id }) => id > 801 && id < 72000),
  );
  assert.equal(
    await sql.value('SELECT count(*) FROM t WHERE few IN (0, 7, 49)'),
    count(({ few }) => [0, 7, 49].includes(few)),
  );
  for (const part of ['-1', '777', '00-é', 'éi', 'item-15']) {
    assert.equal(
      await sql.value(`SELECT count(*) FROM t WHERE text LIKE '%${part}%'`),
      count(({ text }) => text.includes(part)),
    );
  }
});

test('many groups are counted once each, by strings and by sparse 64-bit keys', async () => {
  const groups = (key) => sql.lines(`SELECT count(*), sum(n), max(n) FROM (SELECT count(*) n FROM t GROUP BY ${key})`);
  assert.deepEqual(await groups('text'), [`150001|${ROWS}|2`]);
  assert.deepEqual(await groups('sparse'), [`90000|${ROWS}|3`]);
  assert.deepEqual(await groups('few'), [`51|${ROWS}|${count(({ few }) => few === null)}`]);
});

test('sums stay exact past 2^53 and 2^63', async () => {
  const total = (BigInt(ROWS) * BigInt(ROWS - 1)) / 2n;
  assert.equal(await sql.value('SELECT sum(id * 400000009) FROM t'), String(total * 400000009n));
  assert.equal(
    await sql.value('SELECT sum(id * 10000000000000000007BD) FROM t'),
    String(total * 10000000000000000007n),
  );
  assert.equal(await sql.condition('SELECT sum(id * 4000000000) FROM t'), 'ARITHMETIC_OVERFLOW');
});

test('first, last and ties under LIMIT follow the table, whichever thread saw them', async () => {
  assert.deepEqual(await sql.lines('SELECT first(text), last(text), first(few, true) FROM t'), [
    `${rows[0].text}|${rows.at(-1).text}|7`,
  ]);
  const top = rows.filter(({ few }) => few === 49).slice(0, 5);
  assert.deepEqual(
    await sql.lines('SELECT id FROM t ORDER BY few DESC LIMIT 5'),
    top.map(({ id }) => String(id)),
  );
});

test('a parallel sort is stable and orders strings by their bytes', async () => {
  const expected = rows.toSorted((a, b) => (a.few ?? -1) - (b.few ?? -1) || (a.text < b.text) - (a.text > b.text));
  assert.deepEqual(
    (await sql.run('SELECT id FROM t ORDER BY few, text DESC')).datums.map(([id]) => Number(id)),
    expected.map(({ id }) => id),
  );
});

test('a sliding frame sums what it covers', async () => {
  const expected = sum(
    rows.map((_, row) => sum(rows.slice(Math.max(0, row - 20), row + 3).map(({ few }) => few)) * (row % 7)),
  );
  const windowed = 'SELECT id, sum(few) OVER (ORDER BY id ROWS BETWEEN 20 PRECEDING AND 2 FOLLOWING) s FROM t';
  assert.equal(await sql.value(`SELECT sum(s * (id % 7)) FROM (${windowed})`), String(expected));
});

test('stored arrays are exploded in place, with their positions', async () => {
  const expected = sum(rows.flatMap(({ tags }) => tags.map((tag, position) => tag * (position + 1))));
  assert.equal(await sql.value('SELECT sum(col * (pos + 1)) FROM (SELECT posexplode(tags) FROM t)'), String(expected));
});

test('joins on strings and on sparse keys find every pair', async () => {
  const pairs = (key) => sql.value(`SELECT count(*) FROM t a JOIN t b ON a.${key} = b.${key} AND a.id < b.id`);
  assert.equal(await pairs('text'), String(ROWS - 150_001));
  assert.equal(await pairs('sparse'), String(20_000 * 3 + 70_000));
});

test('LIMIT stops a source that would never end', async () => {
  assert.deepEqual(await sql.lines('SELECT id FROM range(9000000000000000) WHERE id % 100000 = 1 LIMIT 2 OFFSET 1'), [
    '100001',
    '200001',
  ]);
});

test("EXPLAIN ANALYZE counts each step's rows, and EXPLAIN CODEGEN holds none of the user's text", async () => {
  const query =
    "SELECT few AS `odd name`, count(*) FROM t WHERE text <> 'x\\'); throw 1; //' AND id < 1000 GROUP BY few";
  assert.match((await sql.lines(`EXPLAIN ANALYZE ${query}`)).join('\n'), /Pipeline 1: [\d.]+ ms\n +1,000 rows {2}Scan/);
  const code = (await sql.lines(`EXPLAIN CODEGEN ${query}`))
    .join('\n')
    .split('== Generated Code ==')[1]
    .replace(/^\/\/.*/gm, '');
  assert.match(code, /for \(let /);
  assert.doesNotMatch(code, /throw 1|odd name/);
});
