// How long a small query takes while a long one keeps every thread busy, and how long a cancel takes. See docs/operations.md.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { ENDLESS, startServer } from '../support/server.ts';
import { UNENDING } from '../support/unending.ts';
import { cancel, commandLine, percentile, verdict } from './support.ts';

const TARGET_MS = 100;
const CANCEL_TARGET_MS = 200;

/** Too large for the main thread to run, so it must get a worker's time, three pipelines in turn. */
const SMALL =
  'SELECT name, count(*) FROM small JOIN names USING (k) WHERE id >= $1 GROUP BY name ORDER BY name LIMIT 1';

const LONG = {
  'a join': ENDLESS,
  'an aggregation': 'SELECT max(n) FROM (SELECT count(*) AS n FROM range(100000000000) GROUP BY id * 7919 % 5000011)',
  'a sort': 'SELECT id FROM range(30000000) ORDER BY hash(id) OFFSET 29999999',
};

const { seconds } = commandLine({ seconds: 10 });
const server = await startServer({ args: ['--threads', '2'] });
const client = await server.connect();
await client.query(`CREATE TABLE small AS SELECT id, id % 10 AS k FROM range(50000);
  CREATE TABLE names AS SELECT id AS k, concat('n', id) AS name FROM range(10)`);

async function timeSmallQuery(round) {
  const start = performance.now();
  const { rows } = await client.query({ text: SMALL, values: [10 * round], rowMode: 'array' });
  assert.deepEqual(rows, [['n0', String(5000 - round)]]);
  return performance.now() - start;
}

await timeSmallQuery(0);
for (const [name, sql] of Object.entries(LONG)) {
  const other = await server.connect();
  const repeated = (async () => {
    for (;;) await other.query(sql);
  })().catch(({ code }) => assert.equal(code, undefined));
  const times = [];
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; await sleep(10))
    times.push(await timeSmallQuery(times.length % 1000));
  other.connection.stream.destroy();
  await repeated;
  const [median, p99, worst] = [0.5, 0.99, 1].map((share) => percentile(times, share).toFixed(1));
  verdict(
    p99 <= TARGET_MS,
    `beside ${name}: median ${median} ms, 99th percentile ${p99} ms, worst ${worst} ms, of ${times.length}`,
  );
}
for (const [name, sql] of Object.entries(UNENDING)) {
  await timeSmallQuery(0);
  const stopped = assert.rejects(client.query(sql), { code: '57014' });
  await sleep(500);
  const start = performance.now();
  await Promise.all([cancel(server, client), stopped]);
  const ms = performance.now() - start;
  verdict(ms <= CANCEL_TARGET_MS, `canceling ${name}: ${ms.toFixed(0)} ms`);
}
await server.stop();
