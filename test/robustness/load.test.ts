import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { serialize } from 'pg-protocol';
import { cancel, metricsOf } from '../stress/support.ts';
import { ENDLESS, eventually, startServer } from '../support/server.ts';
import { UNENDING } from '../support/unending.ts';
import { openWire } from '../support/wire.ts';

const server = await startServer({
  args: ['--threads', '2', '--max-running-queries', '2', '--max-queued-queries', '1'],
  env: { NODE_OPTIONS: '--max-old-space-size=150' },
});
after(() => server.stop());

const SUM = 'SELECT sum(id) FROM range(100000)';
const until = (name, value) => eventually(async () => (await metricsOf(server))[name] === value);
const sumOverRest = async () => assert.deepEqual((await server.query(SUM)).rows, [[4999950000]]);

async function started(sql) {
  const client = await server.connect();
  const outcome = client.query({ text: sql, rowMode: 'array' }).then(
    ({ rows }) => rows,
    ({ code }) => code,
  );
  return { client, outcome };
}

test('past the limit queries wait, and past the queue they are refused', async () => {
  const running = [await started(ENDLESS), await started(ENDLESS)];
  await until('queries_running', 2);
  const leaving = await started(SUM);
  await until('queries_queued', 1);
  const { status, body } = await server.request('POST', '/v1/query', { sql: SUM });
  assert.deepEqual([status, body.error.condition], [503, 'TOO_MANY_QUERIES']);
  assert.deepEqual((await server.query('SELECT 1')).rows, [[1]]);
  await cancel(server, leaving.client);
  assert.equal(await leaving.outcome, '57014');

  const waiting = await started(SUM);
  await until('queries_queued', 1);
  running[0].client.connection.stream.destroy();
  assert.deepEqual(await waiting.outcome, [['4999950000']]);
  await cancel(server, running[1].client);
  await until('queries_running', 0);
});

test('slow readers, open cursors and stalled uploads hold no slot', async () => {
  const wires = [];
  for (let i = 0; i < 2; i++) {
    const [reader, cursor, copier] = await Promise.all([0, 1, 2].map(() => openWire(server.pgPort)));
    await cursor.query('BEGIN; DECLARE c CURSOR FOR SELECT id + 1 FROM range(100000000); FETCH 1 FROM c');
    copier.send(serialize.query('CREATE TEMPORARY TABLE t (a INT); COPY t FROM STDIN'));
    await copier.until(/^copyIn/);
    reader.send(serialize.query('SELECT id + 1 FROM range(1000000000)'));
    await reader.until(/^row/);
    reader.socket.pause();
    wires.push(reader, cursor, copier);
  }
  await sumOverRest();
  for (const wire of wires) wire.close();
  await until('queries_running', 0);
  await until('memory_used_bytes', 0);
});

test('an upload gets its code loaded while every thread is inside a huge join', async () => {
  const { client, outcome } = await started(ENDLESS);
  await until('queries_running', 1);
  await sleep(200);
  const { body } = await server.request('PUT', '/v1/views/sent', 'a,b\n1,2\n', { 'content-type': 'text/csv' });
  assert.equal(body.error, undefined);
  await cancel(server, client);
  assert.equal(await outcome, '57014');
});

for (const [name, sql] of Object.entries(UNENDING)) {
  test(`${name} blocks no other client, and can be canceled`, async () => {
    const { client, outcome } = await started(sql);
    await until('queries_running', 1);
    await sleep(50);
    await sumOverRest();
    await cancel(server, client);
    assert.equal(await outcome, '57014');
  });
}

test('a spare thread serves others while all are stuck', async () => {
  const single = await startServer({ args: ['--threads', '1'] });
  const client = await single.connect();
  await client.query(SUM);
  client.query(UNENDING['a backtracking regex']).catch(() => {});
  await eventually(async () => (await single.running()).length > 0);
  await sleep(100);
  assert.deepEqual((await single.query(SUM)).rows, [[4999950000]]);
  await single.stop();
});

test('a constant outside a query has a time limit', async () => {
  const { error } = await server.query(`EXECUTE IMMEDIATE regexp_replace(repeat('a', 60), '(a+)+b', '')`);
  assert.equal(error.condition, 'LIMIT_EXCEEDED');
});

const FLOODS = {
  'many long arrays': 'SELECT size(transform(sequence(id, 100000), x -> array_repeat(x, 1000000))) FROM range(1)',
  'nested lambdas': 'SELECT size(transform(a, x -> transform(a, y -> x + y))) FROM (SELECT sequence(1, 200000) AS a)',
  'many long strings': 'SELECT size(transform(sequence(1, 1000), x -> repeat(string(x), 10000000)))',
  'a split into too many parts': "SELECT size(split(repeat('a,', 30000000 + int(id)), ',')) FROM range(1)",
  'a collected list': 'SELECT size(reverse(collect_list(array(id, id)))) FROM range(2000000)',
};

for (const [name, sql] of Object.entries(FLOODS)) {
  test(`${name} would fill a worker's heap, and the query fails alone`, async () => {
    assert.match((await server.query(sql)).error.sqlState, /^5[34]/);
    await sumOverRest();
  });
}

test('the size of a list too long for the heap is read where the list lies', async () => {
  const { rows } = await server.query('SELECT size(collect_list(array(id, id))) FROM range(2000000)');
  assert.deepEqual(rows, [[2_000_000]]);
});
