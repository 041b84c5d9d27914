import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openSession, startSql } from '../support/sql.ts';

const { engine, sql } = await startSql();
const unoptimized = openSession(engine, { settings: [['firesteel.optimizer.enabled', 'false']] });

await sql.run(`
  CREATE TABLE sales AS
    SELECT id, CAST(id % 500 AS INT) AS item, CAST(id % 7 AS INT) AS shop, CAST(id % 90 / 4 AS DECIMAL(7, 2)) AS price
    FROM range(100000);
  CREATE TABLE items AS SELECT CAST(id AS INT) AS item_id, 'kind ' || id % 10 AS kind FROM range(520);
  CREATE TABLE shops AS SELECT CAST(id AS INT) AS shop_id, nullif(id % 3, 0) AS region FROM range(8)`);

/** The optimized plan's text, after checking that it gives the rows of the plan as written. */
async function planOf(query: string) {
  assert.deepEqual((await sql.lines(query)).sort(), (await unoptimized.lines(query)).sort());
  return sql.value(`EXPLAIN ${query}`);
}

const count = (text: string, word: string) => text.split(word).length - 1;

test('a comparison with a constant reaches the scan in the type of the column', async () => {
  const plan = await planOf('SELECT id FROM (SELECT * FROM sales) WHERE 1L + 2 > item AND NOT price >= 2');
  assert.match(plan, /Filter \(item < 3\) AND \(price < 2\.00\)\n.*Scan \S*sales \[id, item, price\]/);
});

test('a constant that fails does so only if a row reaches it', async () => {
  assert.equal(await sql.value('SELECT sum(CASE WHEN shop_id < 0 THEN 1 / 0 ELSE 1 END) FROM shops'), '8.0');
  assert.equal(await sql.condition('SELECT CASE WHEN shop_id > 6 THEN 1 / 0 END FROM shops'), 'DIVIDE_BY_ZERO');
});

test('a condition that can fail stays behind its guard', async () => {
  assert.deepEqual(await sql.lines('SELECT shop_id FROM shops WHERE shop_id + 0 <> 0 AND 7 / shop_id = 1'), ['7']);
});

test('a condition does not pass a volatile call, a limit or a window of other rows', async () => {
  assert.equal(await sql.value('SELECT count(*) FROM (SELECT rand() AS r FROM sales) WHERE r < 0.5 AND r >= 0.5'), '0');
  assert.deepEqual(await sql.lines('SELECT * FROM (SELECT id FROM sales ORDER BY id LIMIT 3) WHERE id > 1'), ['2']);
  const ranked = 'SELECT shop_id, rank() OVER (ORDER BY shop_id) AS place FROM shops';
  assert.equal(await sql.value(`SELECT place FROM (${ranked}) WHERE shop_id = 4`), '5');
});

test('conditions cross equalities, and each table gets its share of an OR', async () => {
  assert.match(
    await planOf('SELECT count(*) FROM sales JOIN items ON item = item_id WHERE item_id = 7'),
    /Filter item = 7/,
  );
  const plan = await planOf(`SELECT count(*) FROM sales JOIN items
    ON (item = item_id AND shop = 1 AND kind = 'kind 1') OR (item = item_id AND shop = 2 AND kind = 'kind 2')`);
  assert.match(plan, /Join inner on \(item = item_id\) AND/);
  assert.match(plan, /Filter \(shop = 1\) OR \(shop = 2\)/);
});

test('an outer join becomes an inner or an anti join only when the filter allows it', async () => {
  const where = (condition: string) =>
    planOf(`SELECT count(*) FROM items LEFT JOIN shops ON item_id = shop_id WHERE ${condition}`);
  assert.match(await where('region + 1 > 1'), /Join inner/);
  assert.match(await where('shop_id IS NULL'), /Join anti/);
  assert.match(await where('region IS NULL'), /Join left/);
  assert.match(await where('coalesce(region, 1) = 1'), /Join left/);
});

test('joins avoid a cross product and build the smaller side', async () => {
  const plan = await sql.value(
    'EXPLAIN SELECT count(*) FROM items, shops, sales WHERE item = item_id AND shop = shop_id',
  );
  assert.equal(count(plan, 'Join inner on'), 2);
  assert.match(plan.split('Scan')[1], /sales/);
  assert.match(await planOf('SELECT * FROM items WHERE item_id IN (SELECT item FROM sales)'), /Join semi.*build left/);
});

test('a chain of 40 joins is ordered and runs', async () => {
  const joins = Array.from({ length: 39 }, (_, i) => `JOIN shops t${i + 1} ON t${i}.shop_id = t${i + 1}.shop_id`);
  assert.equal(await sql.value(`SELECT count(*) FROM shops t0 ${joins.join(' ')}`), '8');
});

test('a subquery that is correlated by equality needs no domain, and counts 0 for no rows', async () => {
  const query = 'SELECT shop_id FROM shops WHERE (SELECT count(*) FROM sales WHERE shop = shop_id) = 0';
  assert.deepEqual(await sql.lines(query), ['7']);
  assert.doesNotMatch(await planOf(query), /Shared/);
});

test('a scalar subquery fails on two rows, but only for an outer row that is kept', async () => {
  const subquery = '(SELECT shop_id FROM shops WHERE coalesce(region, 0) = item_id)';
  assert.equal(await sql.condition(`SELECT ${subquery} FROM items`), 'SCALAR_SUBQUERY_TOO_MANY_ROWS');
  assert.equal(await sql.value(`SELECT ${subquery} FROM items WHERE item_id = 9`), 'NULL');
});

test('NOT IN is unknown when the subquery has a NULL', async () => {
  assert.equal(await sql.value('SELECT count(*) FROM items WHERE item_id NOT IN (SELECT region FROM shops)'), '0');
});

test('a costly CTE runs once, with the filters of its uses, and a cheap one is copied', async () => {
  const uses = 'SELECT * FROM t WHERE shop = 1 UNION ALL SELECT * FROM t WHERE shop = 2';
  const kept = await planOf(`WITH t AS (SELECT shop, sum(price) FROM sales GROUP BY shop) ${uses}`);
  assert.match(kept, /Shared 1:[\s\S]*Filter \(shop#\d = 1\) OR \(shop#\d = 2\)\n.*Scan \S*sales \[shop#\d, price\]/);
  assert.doesNotMatch(await planOf(`WITH t AS (SELECT shop FROM sales) ${uses}`), /Shared/);
});

test('a limit over a sort is a top-N, and a false filter removes the scan', async () => {
  assert.match(await planOf('SELECT id + 1 FROM sales ORDER BY price, id LIMIT 5 OFFSET 2'), /Top 7/);
  assert.doesNotMatch(await planOf('SELECT count(*), max(id) FROM sales JOIN items WHERE 1 = 2'), /Scan/);
});

test('DISTINCT aggregates become plain ones', async () => {
  for (const calls of ['count(DISTINCT item), avg(price)', 'count(DISTINCT item), sum(DISTINCT price), first(shop)']) {
    assert.doesNotMatch(await planOf(`SELECT shop, ${calls} FROM sales GROUP BY shop`), /DISTINCT (item|price)\) AS/);
  }
});

test('rows are aggregated before a join and before grouping sets, unless that could fail', async () => {
  const byKind = (calls: string) =>
    planOf(`SELECT kind, ${calls} FROM items LEFT JOIN sales ON item = item_id GROUP BY kind`);
  assert.equal(count(await byKind('avg(price), count(id), min(shop)'), 'Aggregate'), 2);
  assert.equal(count(await byKind('count(*)'), 'Aggregate'), 1);
  assert.equal(count(await byKind('sum(price / (shop + 1))'), 'Aggregate'), 1);
  const rollup = await planOf(
    'SELECT item, shop, avg(price), avg(id), count(*) FROM sales GROUP BY ROLLUP (item, shop)',
  );
  assert.match(rollup, /Expand[\s\S]*Aggregate/);
});

test('a condition does not swell on its way through stacked projections', async () => {
  let query = 'SELECT shop_id AS x FROM shops';
  for (let i = 0; i < 60; i++) query = `SELECT (x + x) % 5 AS x FROM (${query})`;
  assert.equal(await sql.value(`SELECT count(*) FROM (${query}) WHERE x = 0`), '2');
});
