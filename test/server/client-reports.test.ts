// Ways in which other servers that speak this protocol have been reported to fail their clients.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import type { Client } from 'pg';
import postgres from 'postgres';
import { startServer, type TestServer } from '../support/server.ts';
import { play, TRANSCRIPTS } from '../support/transcripts.ts';
import { openWire } from '../support/wire.ts';

const timeout = 30_000;
const LOGIN = { user: 'tester', database: 'postgres' };
let server: TestServer;
let client: Client;
before(async () => {
  server = await startServer();
  client = await server.connect(LOGIN);
  await client.query('CREATE TABLE items (id int NOT NULL, label text); INSERT INTO items VALUES (1, NULL), (2, NULL)');
});
after(() => server.stop());

const rows = async (text, values?) => (await client.query({ text, values, rowMode: 'array' })).rows;
const converse = async (steps, startup = {}) => play(await openWire(server.pgPort, { ...LOGIN, ...startup }), steps);

for (const [report, transcript] of [
  ['statements queued behind a failed one are dropped', 'an error drops messages up to Sync'],
  ['a statement that is reused in a batch keeps its formats', 'each Bind has its own formats'],
  ["JDBC's fetch size loses no rows", 'a portal with a row limit outlives Sync only in a transaction'],
  ["Grafana's health check is only a comment", 'blank and comment-only text'],
  ['DuckDB and ADBC read by binary COPY', 'COPY in binary'],
]) {
  test(report, { timeout }, () => converse(TRANSCRIPTS[transcript]));
}

test('drivers send settings unasked', { timeout }, () =>
  converse(
    [
      ['SET extra_float_digits = 3; SET ssl_renegotiation_limit = 0; SET geqo TO off', 'SET, SET, SET, ready(I)'],
      ['SHOW extra_float_digits', 'columns(extra_float_digits:25), row(3), SHOW, ready(I)'],
    ],
    { extra_float_digits: '2', DateStyle: 'ISO', client_encoding: 'UTF8', idle_session_timeout: '0' },
  ),
);

test('postgres.js sends numbers without types', { timeout }, async (t) => {
  const sql = postgres({ host: '127.0.0.1', port: server.pgPort, ...LOGIN, max: 1 });
  t.after(() => sql.end());
  const found = await sql`SELECT id + ${1} AS next, ${1.5}::float8 AS ratio, ${'x'} AS word, ${[3, 4]}::int[] AS list
    FROM items WHERE id = ${2}`;
  assert.deepEqual([...found], [{ next: 3, ratio: 1.5, word: 'x', list: [3, 4] }]);
});

test('asyncpg looks up array types with nested recursive queries', { timeout }, async () => {
  const lookUp = `WITH RECURSIVE wanted(oid, element, base, depth) AS (
      SELECT oid, typelem, (
        WITH RECURSIVE bases(oid, depth) AS (
          SELECT own.typbasetype, 0 FROM pg_catalog.pg_type own WHERE own.oid = t.oid
          UNION ALL SELECT up.typbasetype, depth + 1 FROM pg_type up, bases WHERE up.oid = bases.oid AND up.typbasetype != 0)
        SELECT oid FROM bases ORDER BY depth DESC LIMIT 1), 0
      FROM pg_catalog.pg_type t WHERE oid = ANY($1::oid[])
      UNION ALL SELECT t.oid, t.typelem, t.typbasetype, depth + 1 FROM pg_type t, wanted WHERE t.oid = wanted.element)
    SELECT DISTINCT oid::regtype::text, depth FROM wanted ORDER BY depth DESC, 1`;
  assert.deepEqual(await rows(lookUp, [[1007, 1231]]), [
    ['integer', 1],
    ['numeric', 1],
    ['integer[]', 0],
    ['numeric[]', 0],
  ]);
});

test('Tableau reads through a held cursor with a quoted name', { timeout }, () =>
  converse([
    [
      'BEGIN; DECLARE "SQL_CUR1" CURSOR WITH HOLD FOR SELECT id FROM items; COMMIT',
      'BEGIN, DECLARE CURSOR, COMMIT, ready(I)',
    ],
    [
      'SELECT name, is_holdable FROM pg_cursors',
      'columns(name:25,is_holdable:16), row(SQL_CUR1|t), SELECT 1, ready(I)',
    ],
    ['FETCH 2048 IN "SQL_CUR1"; CLOSE "SQL_CUR1"', 'columns(id:23), row(1), row(2), FETCH 2, CLOSE CURSOR, ready(I)'],
  ]),
);

test('Tableau probes with a temporary table and a bad ordinal', { timeout }, async () => {
  await rows('CREATE LOCAL TEMPORARY TABLE "#Tableau_Check" ("COL" INTEGER) ON COMMIT PRESERVE ROWS');
  assert.deepEqual(await rows(`SELECT relname FROM pg_class WHERE relpersistence = 't'`), [['#Tableau_Check']]);
  await assert.rejects(rows('SELECT "COL" FROM "#Tableau_Check" GROUP BY 2'), { code: /^42/ });
  await rows('DROP TABLE "#Tableau_Check"');
});

test('DBeaver and Metabase ask for the keywords', { timeout }, async () => {
  const [[list]] = await rows(
    `SELECT string_agg(word, ',') FROM pg_catalog.pg_get_keywords() WHERE word <> ALL ('{all,select}'::text[])`,
  );
  assert.deepEqual(
    ['all', 'select', 'ilike'].map((word) => list.split(',').includes(word)),
    [false, false, true],
  );
});

test('Superset reflects columns with a subquery about sequences that no row reaches', { timeout }, async () => {
  const reflect = `SELECT attname, pg_catalog.format_type(atttypid, atttypmod), attnotnull,
      (SELECT json_build_object('always', attidentity = 'a', 'start', seqstart) FROM pg_catalog.pg_sequence
       WHERE attidentity != '' AND seqrelid = pg_catalog.pg_get_serial_sequence(attrelid::regclass::text, attname)::regclass::oid)
    FROM pg_catalog.pg_attribute WHERE attrelid = 'items'::regclass AND attnum > 0 ORDER BY attnum`;
  assert.deepEqual(await rows(reflect), [
    ['id', 'integer', true, null],
    ['label', 'text', false, null],
  ]);
});

test("ADBC chooses decoders by the names of the types' functions", { timeout }, async () => {
  const types = `SELECT typname, typreceive, typsend, typarray FROM pg_catalog.pg_type
    WHERE (typreceive != 0 OR typsend != 0) AND typreceive::text != 'array_recv' AND oid IN (23, 1007, 1700) ORDER BY oid`;
  assert.deepEqual(await rows(types), [
    ['int4', 'int4recv', 'int4send', 1007],
    ['numeric', 'numeric_recv', 'numeric_send', 1231],
  ]);
});

test('DuckDB reads the version as a setting, and every way to read one agrees', { timeout }, async () => {
  const wire = await openWire(server.pgPort, LOGIN);
  wire.close();
  const reported = wire.messages.filter(({ name }) => name === 'parameterStatus');
  assert.ok(reported.some(({ parameterName }) => parameterName === 'server_version'));
  for (const { parameterName: name, parameterValue: value } of reported) {
    const read = await rows(
      'SELECT setting, current_setting(name), current_setting($1) FROM pg_settings WHERE name = $1',
      [name],
    );
    assert.deepEqual([...read[0], ...(await rows(`SHOW ${name}`))[0]], [value, value, value, value]);
  }
});

test('Power BI resets its session, loads the types and looks for keys', { timeout }, async () => {
  await converse(TRANSCRIPTS['settings are reported, and DISCARD ALL resets the session']);
  const types = `SELECT t.typname, CASE WHEN p.proname = 'array_recv' THEN t.typelem WHEN t.typtype = 'r' THEN rngsubtype ELSE 0 END
    FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace JOIN pg_proc p ON p.oid = t.typreceive
    LEFT JOIN pg_class c ON c.oid = t.typrelid LEFT JOIN pg_range ON rngtypid = t.oid
    WHERE t.typname IN ('text', '_text') ORDER BY 2`;
  assert.deepEqual(await rows(types), [
    ['text', 0],
    ['_text', 25],
  ]);
  assert.deepEqual(await rows('SELECT CHARACTER_SET_NAME FROM INFORMATION_SCHEMA.character_sets'), [['UTF8']]);
  const keys = `SELECT k.COLUMN_NAME, r.UNIQUE_CONSTRAINT_NAME FROM INFORMATION_SCHEMA.table_constraints t
    JOIN INFORMATION_SCHEMA.key_column_usage k USING (CONSTRAINT_NAME)
    LEFT JOIN INFORMATION_SCHEMA.referential_constraints r USING (CONSTRAINT_NAME) WHERE t.TABLE_NAME = 'items'`;
  assert.deepEqual(await rows(keys), []);
});
