// Paths that the executor takes only when tables outgrow the cache.
import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import { startSql } from '../support/sql.ts';

const { sql } = await startSql();

const ROWS = 700_000;

// `ordered` is sorted, `late` nearly so, and `wide` is sorted but too sparse to index a table directly.
before(() =>
  sql.run(`CREATE TABLE t AS SELECT id, id DIV 3 * 2 - 1000 AS ordered, id DIV 2 + id * 7919 % 3000 AS late,
    id DIV 5 * 1000003 AS wide, id * 7919 % 600011 AS scattered, CAST(if(id % 11 = 0, NULL, id % 7) AS INT) AS few,
    if(id % 13 = 0, NULL, concat('https://example.test/item/', id * 7919 % 100003)) AS url FROM range(${ROWS})`),
);

const plan = async (query) => (await sql.lines(`EXPLAIN ANALYZE ${query}`)).join('\n');

const GROUPINGS = [
  ['ordered', 'true'],
  ['late', 'true'],
  ['wide', 'true'],
  ['ordered', 'ordered BETWEEN 70001 AND 400000'],
  ['late', 'few = 3'],
  ['ordered, few', 'true'],
];

for (const [keys, filter] of GROUPINGS) {
  test(`groups by ${keys} where ${filter} are the same by key range as in one table`, async () => {
    const digest = (by) => `SELECT count(*), bit_xor(xxhash64(*))
      FROM (SELECT ${by}, count(*), sum(id), max(url), first(id), avg(few) FROM t WHERE ${filter} GROUP BY ALL)`;
    const hidden = keys.replace(/^\w+/, 'greatest($&, -5000)');
    assert.match(await plan(digest(keys)), /Aggregate by key range/);
    assert.doesNotMatch(await plan(digest(hidden)), /key range/);
    assert.deepEqual(await sql.lines(digest(keys)), await sql.lines(digest(hidden)));
  });
}

test('a key in no order is not cut into ranges, and its groups and matches are all found', async () => {
  const groups = 'SELECT count(*), max(n) FROM (SELECT count(*) n FROM t GROUP BY scattered)';
  assert.doesNotMatch(await plan(groups), /key range/);
  assert.deepEqual(await sql.lines(groups), ['600011|2']);
  const pairs = 'SELECT count(*), sum(b.id - a.id) FROM t a JOIN t b ON a.scattered = b.scattered AND a.id < b.id';
  assert.deepEqual(await sql.lines(pairs), [`${ROWS - 600_011}|${(ROWS - 600_011) * 600_011}`]);
});

const items = Array.from({ length: ROWS }, (_, id) => (id * 7919) % 100_003).filter((_, id) => id % 13 !== 0);

test('functions of a column with a large dictionary give each row its own result', async () => {
  const query = `SELECT sum(CAST(regexp_extract(url, '[0-9]+', 0) AS BIGINT)), sum(length(replace(url, 'item', ''))),
    count_if(url LIKE '%7') FROM t`;
  const expected = [
    items.reduce((total, item) => total + item, 0),
    items.reduce((total, item) => total + `https://example.test//${item}`.length, 0),
    items.filter((item) => item % 10 === 7).length,
  ];
  assert.deepEqual(await sql.lines(query), [expected.join('|')]);
});

test('a function does not fail on dictionary entries that no remaining row has', async () => {
  const query = `SELECT count(CAST(replace(substring(url, 27), '99', 'x') AS INT)) FROM t WHERE url NOT LIKE '%99%'`;
  assert.equal(await sql.value(query), String(items.filter((item) => !String(item).includes('99')).length));
});

for (const key of ['scattered / 7 DESC', 'pow(few, 9) NULLS LAST', 'xxhash64(scattered)', 'url DESC', 'id % 1']) {
  test(`a sort by ${key} puts no row before a lesser one, and keeps ties in order`, async () => {
    const [, expr, direction] = /^(.*?)( DESC| NULLS LAST)?$/.exec(key);
    const [less, nullIsFirst] = [direction === ' DESC' ? '>' : '<', direction === undefined];
    const misplaced = `SELECT count(*), count_if(k ${less} lastK OR (k <=> lastK AND id < lastId)
        OR (lastId IS NOT NULL AND ${nullIsFirst ? 'k IS NULL AND lastK IS NOT NULL' : 'lastK IS NULL AND k IS NOT NULL'}))
      FROM (SELECT id, ${expr} AS k, lag(${expr}) OVER w AS lastK, lag(id) OVER w AS lastId FROM t WINDOW w AS (ORDER BY ${key}))`;
    assert.deepEqual(await sql.lines(misplaced), [`${ROWS}|0`]);
  });
}

for (const key of [
  'url',
  'url DESC',
  'few NULLS LAST',
  'few DESC NULLS FIRST',
  'xxhash64(id)',
  'late DESC',
  'wide',
  'scattered DESC',
  'array(few, late) DESC',
]) {
  test(`the top rows by ${key} are the first of the whole sort`, async () => {
    const ranked = `SELECT id, row_number() OVER (ORDER BY ${key}) AS n FROM t`;
    assert.deepEqual(
      await sql.lines(`SELECT id FROM t ORDER BY ${key} LIMIT 25`),
      await sql.lines(`SELECT id FROM (${ranked}) WHERE n + 0 * id <= 25 ORDER BY n`),
    );
  });
}

for (const ranking of ['row_number', 'rank', 'dense_rank']) {
  test(`a bound on ${ranking} thins the input and keeps the same rows`, async () => {
    const ranked = `SELECT id, ${ranking}() OVER (PARTITION BY few ORDER BY scattered % 20000 DESC) AS n FROM t`;
    const where = (n) => `SELECT id, n FROM (${ranked}) WHERE ${n} BETWEEN 2 AND 9 ORDER BY id`;
    assert.match(await plan(where('n')), /Keep top 9 of each partition/);
    assert.deepEqual(await sql.lines(where('n')), await sql.lines(where('n + 0 * id')));
  });
}

const SPECIAL_DOUBLES = "elt(1 + id % 90001, 'NaN', 'Infinity', '-Infinity', 'NaN', '-0.0')";

for (const window of [
  'PARTITION BY id % 5000 - 70 ORDER BY scattered',
  'PARTITION BY few ORDER BY nullif(scattered % 50000, 3) DESC NULLS FIRST, url',
  'PARTITION BY few ORDER BY nullif(scattered % 50000, 3) NULLS LAST',
  "PARTITION BY if(few > 2, 'many', if(few >= 0, 'some', NULL)) ORDER BY id DESC",
  `PARTITION BY few ORDER BY if(id % 90001 < 5, double(${SPECIAL_DOUBLES}), scattered / 3) DESC`,
  `ORDER BY if(id % 90001 < 5, double(${SPECIAL_DOUBLES}), scattered / 3)`,
]) {
  test(`cutoffs keep the first rows of ${window}`, async () => {
    const where = (n) =>
      `SELECT id, n FROM (SELECT id, rank() OVER (${window}) AS n FROM t) WHERE ${n} <= 4 ORDER BY id`;
    assert.match(await plan(where('n')), /by cutoffs/);
    assert.deepEqual(await sql.lines(where('n')), await sql.lines(where('n + 0 * id')));
  });
}

for (const join of ['INNER', 'LEFT', 'FULL', 'LEFT SEMI', 'LEFT ANTI']) {
  test(`a ${join} JOIN on a column with a dictionary finds what one on its bytes finds`, async () => {
    const others = `SELECT id AS n, concat('https://example.test/item/', id % 70000 * 2) AS link FROM range(90000)`;
    const digest = (key) => `SELECT count(*), sum(hash(*))
      FROM (SELECT * FROM t ${join} JOIN (${others}) ON ${key} = link AND few <> 3 AND (id + n) % 5 > 0)`;
    assert.deepEqual(await sql.lines(digest('url')), await sql.lines(digest("concat(url, left('', id % 2))")));
  });
}
