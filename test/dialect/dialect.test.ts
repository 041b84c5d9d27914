import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { answerOf, CASE_FILES, differences } from '../support/dialect-cases.ts';
import { startServer } from '../support/server.ts';

const server = await startServer();
after(() => server.stop());

for (const { name, path } of CASE_FILES) {
  test(`${name} gives PostgreSQL's values, types and labels`, async () => {
    const found = await differences(await server.connect({ database: 'postgres' }), path);
    assert.ok(found.length === 0, found.join('\n'));
  });
}

test("Spark's dialect keeps its meanings, but not in a query on the system catalogs", async () => {
  const client = await server.connect();
  const cells = async (sql) => (await answerOf(client, sql)).slice(1).join('');
  assert.equal(await cells('SELECT 7 / 2, 2 ^ 3, array(4, 5)[1]'), '3.5 | 1 | 5;');
  assert.equal(await cells("SELECT 7 / 2, 2 ^ 3, (ARRAY[4, 5])[1] FROM pg_type WHERE oid = '23'"), '3 | 8 | 4;');
  assert.equal(await cells("SELECT length('\\n') FROM information_schema.schemata LIMIT 1"), '1;');
  assert.equal(await cells('WITH pg_exports AS (SELECT 7 AS n) SELECT n / 2 FROM pg_exports'), '3.5;');
  assert.deepEqual([...(await answerOf(client, "SELECT strpos('ab', 'b')"))], ['error 42']);
});

test("Spark's dialect takes the syntax that drivers write into a query", async () => {
  const sql =
    "SELECT pg_catalog.strpos('ab', 'b'), E'\\\\x00ff'::bytea, 2 = ANY (ARRAY[1, 2]), '{1}'::int[], 'a' ~ 'a'";
  assert.equal((await answerOf(await server.connect(), sql))[1], '2 | \\\\x00ff | t | {1} | t;');
});

test("Spark's dialect infers the types of parameters", async () => {
  const sql =
    'SELECT id + $1, substr($2, $3) FROM range(3) WHERE id = ANY ($4) AND $5 LIMIT $6 -- with [1, "abc", 2, "{2}", true, 1]';
  const [parameters, , row] = await answerOf(await server.connect(), sql);
  assert.deepEqual([parameters, row], ['parameters int8, text, int4, 1016, bool, int4', '3 | bc;']);
});

test('a quotient that would be rounded to a few digits is an error', async () => {
  const client = await server.connect({ database: 'postgres' });
  for (const sql of ['SELECT x / 300000000000 FROM (VALUES (2000.0), (-1.0)) t(x)', 'SELECT 1e-36 / 3']) {
    await assert.rejects(client.query(sql), { code: '22003', message: /too small .* float8/ });
  }
  const untaken = 'SELECT CASE WHEN x > 1 THEN 1.0 / 0 / 2 ELSE x / 1e14 END FROM (VALUES (1.0), (0.0)) t(x)';
  assert.deepEqual((await answerOf(client, untaken)).slice(1), ['0.0000000000000100;', '0.0000000000000000;']);
});

test('a view keeps the dialect that it was written in', async () => {
  const [postgres, spark] = [await server.connect({ database: 'postgres' }), await server.connect()];
  await postgres.query('CREATE VIEW whole AS SELECT 7 / 2 AS n');
  await spark.query('CREATE VIEW exact AS SELECT 7 / 2 AS n');
  for (const client of [postgres, spark]) {
    assert.equal((await answerOf(client, 'SELECT * FROM whole, exact'))[1], '3 | 3.5;');
  }
});

test("PostgreSQL's own types have their binary forms", async () => {
  const client = await server.connect({ database: 'postgres' });
  const values = `7::oid, 'r'::"char", TIME '00:00:00.000001', '1'::jsonb, '5'::int2vector`;
  const bytes = [];
  client.connection.on('copyData', ({ chunk }) => bytes.push(Buffer.from(chunk)));
  await client.query(`COPY (SELECT ${values}) TO STDOUT (FORMAT binary)`);
  const fields = ['00000007', '72', '0000000000000001', '0131', '0000000100000000000000150000000100000000000000020005'];
  const row = fields.map((hex) => (hex.length / 2).toString(16).padStart(8, '0') + hex).join('');
  assert.equal(Buffer.concat(bytes).subarray(19).toString('hex'), `0005${row}ffff`);
});

test("a zone in the start-up packet has POSIX's sign in either dialect", async () => {
  const client = await server.connect({ options: '-c TimeZone=GMT-02:00' });
  assert.equal((await answerOf(client, 'SELECT timestamp_seconds(0)'))[1], '1970-01-01 02:00:00+02;');
});
