import { generatedTables } from '../data.ts';
import type { Query, Suite } from '../workload.ts';

const ROWS_AT_SCALE_1 = 10_000_000;

/** A number in [0, 1) that depends only on the row and the stream. */
const uniform = (stream: number): string => `(hash(i * 16 + ${stream}) % 1000003 / 1000003)`;

/** Powers of a uniform number give skew, and hashing spreads keys over 62 bits. */
const eventsQuery = (rows: number): string => `
  SELECT
    i AS id,
    (hash(floor(pow(${uniform(1)}, 3) * ${rows / 5})::BIGINT) >> 2)::BIGINT AS user_id,
    CASE WHEN ${uniform(2)} < 0.05 THEN NULL ELSE 'country-' || floor(pow(${uniform(3)}, 4) * 200)::INT END AS country,
    'https://shop' || floor(${uniform(4)} * 50)::INT || '.example/item/' || floor(pow(${uniform(5)}, 2) * 20000)::INT AS url,
    CASE WHEN ${uniform(6)} < 0.1 THEN NULL ELSE (pow(${uniform(7)}, 5) * 5000)::DECIMAL(10, 2) END AS amount,
    ${uniform(8)} * 100 AS score,
    TIMESTAMP '2022-01-01' + to_seconds(floor(${uniform(9)} * 94608000)) AS seen,
    list_transform(range(floor(${uniform(10)} * 5)::INT), lambda n: (hash(i * 8 + n) % 1000)::INT) AS tags
  FROM range(${rows}) AS t(i)`;

/** Each query ends in a small result, so that the work is timed and not its delivery. */
const QUERIES: readonly Query[] = [
  {
    name: 'many-groups',
    sql: `SELECT count(*), max(n), max(total)
          FROM (SELECT count(*) AS n, sum(amount) AS total FROM events GROUP BY user_id) AS users`,
  },
  {
    name: 'string-groups',
    sql: 'SELECT url, count(*) AS n, avg(score) FROM events GROUP BY url ORDER BY n DESC, url LIMIT 10',
  },
  { name: 'count-distinct', sql: 'SELECT country, count(DISTINCT user_id), count(*) FROM events GROUP BY country' },
  { name: 'medians', sql: 'SELECT country, median(score) FROM events GROUP BY country' },
  {
    name: 'ranking',
    sql: `SELECT count(*), sum(amount)
          FROM (SELECT amount, row_number() OVER (PARTITION BY user_id ORDER BY seen, id) AS n FROM events) AS ranked
          WHERE n <= 2`,
  },
  {
    name: 'moving-sum',
    sql: `SELECT max(recent), count(recent)
          FROM (SELECT sum(amount) OVER (PARTITION BY country ORDER BY id ROWS 9 PRECEDING) AS recent FROM events) AS t`,
  },
  {
    name: 'sort',
    sql: `SELECT count(*), sum(id)
          FROM (SELECT id FROM events ORDER BY score, id OFFSET 1000) AS sorted`,
  },
  {
    name: 'strings',
    sql: `SELECT max(upper(substring(url, 9, 12))), sum(length(replace(url, 'item', 'p') || country))
          FROM events WHERE url LIKE '%/1%'`,
  },
  {
    name: 'regex',
    sql: `SELECT regexp_extract(url, 'shop([0-9]+)[.]', 1) AS shop, count(*) FROM events GROUP BY shop`,
  },
  {
    name: 'dates',
    sql: `SELECT year(seen) AS y, month(seen) AS m, count(*), sum(hour(seen)), max(CAST(seen AS DATE))
          FROM events GROUP BY y, m`,
  },
  {
    name: 'explode',
    sql: 'SELECT tag, count(*) FROM (SELECT explode(tags) AS tag FROM events) AS t GROUP BY tag',
    duckdb: 'SELECT tag, count(*) FROM (SELECT unnest(tags) AS tag FROM events) AS t GROUP BY tag',
  },
  {
    name: 'sparse-join',
    sql: `SELECT count(*), sum(e.amount)
          FROM events AS e JOIN (SELECT DISTINCT user_id FROM events WHERE score < 5) AS u ON e.user_id = u.user_id`,
  },
];

export const events: Suite = {
  name: 'events',
  summary: 'Groups, windows, sorts and functions on 10M rows with skew, NULLs and sparse keys',
  async prepare(scale) {
    const tables = await generatedTables(`events-${scale}`, 'events', eventsQuery(Math.round(scale * ROWS_AT_SCALE_1)));
    return { tables, inMemory: true, queries: QUERIES };
  },
};
