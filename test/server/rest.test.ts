import assert from 'node:assert/strict';
import { get } from 'node:http';
import { after, before, describe, test } from 'node:test';
import { tableFromIPC } from 'apache-arrow';
import { ENDLESS, EXAMPLE_DATA, eventually, startServer, type TestServer } from '../support/server.ts';

const timeout = 30_000;
const JSON_TYPE = { 'content-type': 'application/json' };
let server: TestServer;
before(async () => {
  server = await startServer({ args: [`places=${EXAMPLE_DATA}/stations.csv`, '--root', EXAMPLE_DATA] });
});
after(() => server.stop());

const post = (body, headers = {}) => server.request('POST', '/v1/query', body, headers);
const stream = (body, headers = {}, signal = undefined) =>
  fetch(`${server.url}/v1/query`, {
    method: 'POST',
    headers: { ...JSON_TYPE, ...headers },
    body: JSON.stringify(body),
    signal,
  });
const newSession = async (settings) => (await server.request('POST', '/v1/sessions', { settings })).body.id;
const outcome = ({ status, body }) => `${status} ${body.error?.condition}`;

describe('POST /v1/query', { timeout }, () => {
  test('JSON values lose nothing', async () => {
    const { schema, rows } =
      await server.query(`SELECT 9007199254740991, 9007199254740993, 1.50, double('NaN'), 0.1F, X'00FF', DATE'2024-02-29',
      TIMESTAMP'2024-01-01 00:00:00.000001+01:00', TIMESTAMP_NTZ'2024-01-01 10:00:00', INTERVAL '1-2' YEAR TO MONTH,
      array(named_struct('a', map('k', NULL))), '"é\\n', NULL`);
    assert.deepEqual(rows, [
      [
        9007199254740991,
        '9007199254740993',
        '1.50',
        'NaN',
        0.1,
        'AP8=',
        '2024-02-29',
        '2023-12-31T23:00:00.000001Z',
        '2024-01-01T10:00:00',
        'P1Y2M',
        [{ a: { k: null } }],
        '"é\n',
        null,
      ],
    ]);
    assert.deepEqual(schema[2], { name: '1.50', type: 'decimal(3,2)', nullable: false });
  });

  test("cells can be Spark's own text", async () => {
    const sql = "SELECT array('a', NULL), 1e7, NULL";
    assert.deepEqual((await server.query(sql, { values: 'show' })).rows, [['[a, NULL]', '1.0E7', 'NULL']]);
    assert.deepEqual((await server.query(sql, { values: 'spark-sql' })).rows, [['["a",null]', '1.0E7', 'NULL']]);
  });

  test('takes parameters by position, by name and with a type', async () => {
    const positional = await server.query('SELECT ?, ?, ?, ?', {
      params: [1, 2.5, ['a'], { type: 'decimal(4,2)', value: '1.5' }],
    });
    assert.deepEqual(positional.rows, [[1, 2.5, ['a'], '1.50']]);
    assert.deepEqual(
      positional.schema.map(({ type }) => type),
      ['int', 'double', 'array<string>', 'decimal(4,2)'],
    );
    const named = await post('{"sql": "SELECT :__proto__", "params": {"__proto__": "kept"}}', JSON_TYPE);
    assert.deepEqual(named.body.rows, [['kept']]);
    const cut = await server.query('SELECT ?', { params: [{ type: 'binary', value: 'AAAAA' }] });
    assert.match(cut.error.message, /AAAAA.*binary/i);
    assert.match((await server.query('SELECT ?', { params: [2 ** 60] })).error.message, /as a string/);
  });

  test('runs a plan, and gives a statement with no result an empty schema', async () => {
    assert.equal((await post({ plan: { kind: 'table', name: ['places'] } })).body.rows.length, 6);
    assert.deepEqual(await server.query('CREATE TEMPORARY VIEW v AS SELECT 1'), { schema: [], rows: [] });
  });

  test('answers in the form that is accepted', async () => {
    const body = { sql: "SELECT * FROM VALUES (-1, '=a,\"b\"'), (2, ''), (NULL, NULL) AS t(n, s)" };
    assert.equal((await post(body, { accept: 'text/csv' })).body, 'n,s\n-1,"=a,""b"""\n2,""\n,\n');
    assert.match((await post({ ...body, escapeFormulas: true }, { accept: 'text/csv' })).body, /^-1,"'=a/m);
    assert.match(
      (await post(body, { accept: 'text/csv;q=0.5, application/x-ndjson' })).body,
      /\n\{"n":2,"s":""\}\n\{"n":null,"s":null\}\n$/,
    );
    const arrow = await stream(
      { sql: 'SELECT id FROM range(200000)' },
      { accept: 'application/vnd.apache.arrow.stream' },
    );
    const ids = tableFromIPC(new Uint8Array(await arrow.arrayBuffer())).getChild('id');
    assert.deepEqual([ids.length, ids.get(199_999)], [200_000, 199_999n]);
    assert.equal(outcome(await post(body, { accept: 'image/png' })), '406 INVALID_REQUEST');
  });

  test('streams a large result, and breaks off one that fails late', async () => {
    const { rows } = await server.query('SELECT id FROM range(300000)');
    assert.ok(rows.length === 300_000 && rows.every(([id], i) => id === i));
    const late = await stream({ sql: 'SELECT id, 1 DIV (1500000 - id) FROM range(2000000)' });
    assert.equal(late.status, 200);
    await assert.rejects(late.text());
  });

  test('a failure has a condition, a SQLSTATE and a position', async () => {
    const { status, body } = await post({ sql: "SELECT '😀' FROM plaecs" });
    const { message, ...rest } = body.error;
    assert.deepEqual([status, rest], [400, { condition: 'TABLE_OR_VIEW_NOT_FOUND', sqlState: '42P01', position: 17 }]);
    assert.match(message, /places/);
  });

  test('a bad request gets an error in the same shape', async () => {
    for (const body of [
      {},
      { sql: 1 },
      { sql: '', plan: {} },
      { sql: '', sesion: '' },
      { sql: '', values: 'x' },
      '{',
      'null',
      '',
    ]) {
      assert.equal(outcome(await post(body, JSON_TYPE)), '400 INVALID_REQUEST', JSON.stringify(body));
    }
    assert.equal(outcome(await post('SELECT 1')), '415 INVALID_REQUEST');
    assert.equal(outcome(await server.request('GET', '/v2')), '404 RESOURCE_NOT_FOUND');
    assert.equal(outcome(await server.request('GET', '/v1/views/%zz')), '400 INVALID_REQUEST');
  });
});

test('a session keeps its settings and views until it is deleted', async () => {
  const session = await newSession({ 'spark.sql.ansi.enabled': 'false' });
  await server.query('CREATE TEMPORARY VIEW quotient AS SELECT 1 / 0', { session });
  assert.deepEqual((await server.query('SELECT * FROM quotient', { session })).rows, [[null]]);
  assert.equal((await server.query('SELECT * FROM quotient')).error.sqlState, '42P01');
  assert.equal((await server.request('DELETE', `/v1/sessions/${session}`)).status, 204);
  assert.equal((await post({ sql: 'SELECT 1', session })).status, 404);
  assert.equal((await server.request('POST', '/v1/sessions')).status, 200);
  assert.equal((await server.request('POST', '/v1/sessions', { settings: { TimeZone: 'Mars' } })).status, 400);
});

describe('views', { timeout }, () => {
  async function put(body, headers = {}, query = '') {
    const { body: reply } = await server.request('PUT', `/v1/views/made${query}`, body, headers);
    assert.equal(reply.error, undefined);
    return [
      reply.schema.map(({ name, type }) => `${name} ${type}`).join(),
      (await server.query('SELECT * FROM made LIMIT 2')).rows,
    ];
  }

  test('come from SQL, rows, a path or an upload', async () => {
    assert.deepEqual(await put({ sql: 'SELECT 1 AS a' }), ['a int', [[1]]]);
    assert.deepEqual(await put({ rows: [{ a: 1 }, { a: 2.5, b: ['x'] }] }), [
      'a double,b array<string>',
      [
        [1, null],
        [2.5, ['x']],
      ],
    ]);
    assert.deepEqual(await put({ rows: [['2024-01-02']], schema: 'd DATE' }), ['d date', [['2024-01-02']]]);
    assert.match((await put({ path: 'stations.csv' }))[0], /^station_id .*,opened date$/);
    assert.deepEqual((await put('a;b\n1;é\n', { 'content-type': 'text/csv' }))[1], [[1, 'é']]);
    assert.deepEqual((await put('{"a":true}\n', { 'content-type': 'application/x-ndjson' }))[1], [[true]]);
    const type = 'application/vnd.apache.arrow.stream';
    const arrow = await (await stream({ sql: 'SELECT 1.50 AS d' }, { accept: type })).arrayBuffer();
    assert.deepEqual(await put(new Uint8Array(arrow), { 'content-type': type }), ['d decimal(3,2)', [['1.50']]]);
  });

  test('a bad definition names its fault and leaves the old view', async () => {
    await put({ sql: 'SELECT 5 AS a' });
    const refusal = async (body, headers) => (await server.request('PUT', '/v1/views/made', body, headers)).body.error;
    assert.match((await refusal({ rows: [[1], ['x']], schema: 'a INT' })).message, /^Row 2: "x"/);
    assert.match((await refusal({ path: '../../package.json' })).message, /--root/);
    assert.notEqual(
      (await refusal('not parquet', { 'content-type': 'application/vnd.apache.parquet' })).condition,
      'INTERNAL_ERROR',
    );
    assert.deepEqual((await server.query('SELECT * FROM made')).rows, [[5]]);
  });

  test('are shared with PostgreSQL clients, unless they have a session', async () => {
    const session = await newSession({});
    await server.request('PUT', '/v1/views/everyones', { rows: [[7]], schema: ['n'] });
    await server.request('PUT', `/v1/views/private?session=${session}`, { sql: 'SELECT 1' });
    const client = await server.connect();
    assert.deepEqual((await client.query('SELECT n FROM everyones')).rows, [{ n: '7' }]);
    await assert.rejects(client.query('SELECT * FROM private'), { code: '42P01' });
    await server.request('PUT', '/v1/views/global_temp.passing', { sql: 'SELECT 8 AS n' });
    assert.deepEqual((await client.query('SELECT n FROM global_temp.passing')).rows, [{ n: 8 }]);
    await client.end();
  });

  test('are listed, described and dropped', async () => {
    const inSession = `?session=${await newSession({})}`;
    await server.request('PUT', `/v1/views/brief${inSession}`, { sql: 'SELECT 1 AS a' });
    const names = async (path) => Object.values((await server.request('GET', path)).body)[0].map(({ name }) => name);
    assert.ok((await names(`/v1/views${inSession}`)).includes('brief'));
    assert.ok(!(await names('/v1/views')).includes('brief'));
    assert.ok((await names('/v1/tables')).includes('places'));
    assert.equal((await server.request('GET', '/v1/tables/default.PLACES')).body.schema.length, 5);
    assert.equal((await server.request('DELETE', `/v1/views/brief${inSession}`)).status, 204);
    assert.equal((await server.request('GET', `/v1/views/brief${inSession}`)).status, 404);
    await server.request('PUT', '/v1/views/uploaded', { rows: [[1]] });
    assert.equal((await server.request('DELETE', '/v1/views/uploaded')).status, 204);
    assert.ok((await names('/v1/functions')).includes('abs'));
    assert.match((await server.request('GET', '/v1/functions/abs')).body.description, /abs/);
    assert.equal((await server.request('GET', '/v1/functions/absent')).status, 404);
  });
});

test('explains a statement', async () => {
  assert.match((await server.request('POST', '/v1/explain', { sql: 'SELECT name FROM places' })).body.plan, /places/);
});

test('a running query is listed, and stops when it is canceled or its client leaves', { timeout }, async () => {
  const reply = server.query(ENDLESS);
  const { id, sql, protocol } = await eventually(async () => (await server.running())[0]);
  assert.deepEqual([sql, protocol], [ENDLESS, 'rest']);
  assert.equal((await server.request('DELETE', `/v1/queries/${id}`)).status, 204);
  assert.equal((await reply).error.sqlState, '57014');

  const leaving = new AbortController();
  const abandoned = assert.rejects(stream({ sql: ENDLESS }, {}, leaving.signal));
  await eventually(async () => (await server.running())[0]);
  leaving.abort();
  await abandoned;
  await eventually(async () => (await server.running()).length === 0);
});

test('refuses a foreign Host or Origin', async () => {
  const status = (headers) =>
    new Promise((resolve) =>
      get(`${server.url}/v1/views`, { headers, agent: false }, (response) => resolve(response.resume().statusCode)),
    );
  assert.equal(await status({ host: 'elsewhere.test' }), 403);
  assert.equal(await status({ host: '127.0.0.1.elsewhere.test' }), 403);
  assert.equal(await status({ origin: 'http://localhost:1' }), 403);
  assert.equal(await status({ origin: 'null' }), 403);
  assert.equal(await status({ origin: server.url }), 200);
});

test('describes its routes, counts queries and logs a line for each', async () => {
  const { paths } = (await server.request('GET', '/openapi.json')).body;
  assert.ok(paths['/v1/views/{name}'].put.requestBody.content['text/csv']);
  for (const route of Object.values(paths).flatMap(Object.values)) assert.ok(route.summary && route.responses.default);
  const id = (await post({ sql: "SELECT 'secret' FROM range(3)" })).headers.get('firesteel-query-id');
  assert.match(
    (await server.request('GET', '/metrics')).body,
    /^firesteel_queries_total\{protocol="rest",outcome="ok"\} \d+$/m,
  );
  const line = await eventually(() => server.log().match(new RegExp(`^.*"id":"${id}".*\n`, 'm'))?.[0]);
  const { user, rows, ms } = JSON.parse(line);
  assert.deepEqual([user, rows, typeof ms], ['firesteel', 3, 'number']);
  assert.doesNotMatch(server.log(), /secret|internal error/);
});
