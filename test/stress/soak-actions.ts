// What the soak's clients do. Each action checks its answer against one that is worked out here.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { serialize } from 'pg-protocol';
import { ENDLESS } from '../support/server.ts';
import { openWire } from '../support/wire.ts';
import { cancel } from './support.ts';

const ROWS = 200_000;

export const SET_UP = `
  CREATE TABLE facts AS SELECT id, id % 100 AS bucket, concat('name ', id % 1000) AS name FROM range(${ROWS});
  CREATE TABLE buckets AS SELECT id AS bucket, id * 2 AS weight FROM range(100);
  CREATE TABLE ledger (amount INT)`;

const below = (limit) => Math.floor(Math.random() * limit);
const sumBelow = (count) => (count * (count - 1)) / 2;

async function expectRows(client, query, expected) {
  const { rows } = await client.query({ rowMode: 'array', ...(typeof query === 'string' ? { text: query } : query) });
  assert.deepEqual(rows.map(String), expected.map(String));
}

async function inRestSession(server, action) {
  const { id } = (await server.request('POST', '/v1/sessions', {})).body;
  await action(id).finally(() => server.request('DELETE', `/v1/sessions/${id}`));
}

async function expectOverRest(server, session, sql, expected) {
  const body = await server.query(sql, { session });
  assert.deepEqual(body.error ?? body.rows, expected);
}

/** Each has its weight in the mix. `client` is the caller's own PostgreSQL connection. */
export const ACTIONS = {
  lookUp: [
    30,
    ({ client }) => {
      const id = below(ROWS);
      return expectRows(client, { name: 'key', text: 'SELECT name FROM facts WHERE id = $1', values: [id] }, [
        `name ${id % 1000}`,
      ]);
    },
  ],
  join: [
    12,
    ({ client }) => {
      const rounds = 1 + below(ROWS / 100);
      const text = `SELECT count(*), sum(weight) FROM facts JOIN buckets USING (bucket) WHERE id < ${100 * rounds}`;
      return expectRows(client, text, [[100 * rounds, rounds * 2 * sumBelow(100)]]);
    },
  ],
  groupAndSort: [
    8,
    ({ client }) => {
      const bucket = below(100);
      const text = `SELECT name, count(*) FROM facts WHERE bucket = ${bucket} GROUP BY name ORDER BY min(id) DESC LIMIT 2`;
      return expectRows(
        client,
        text,
        [900, 800].map((base) => [`name ${base + bucket}`, ROWS / 1000]),
      );
    },
  ],
  manyRows: [
    4,
    ({ client }) => {
      const count = below(5000);
      return expectRows(client, `SELECT id FROM facts WHERE id < ${count}`, [...Array(count).keys()]);
    },
  ],
  temporaryTable: [
    5,
    async ({ client }) => {
      const count = 1 + below(50_000);
      await client.query(`CREATE OR REPLACE TEMPORARY TABLE mine AS SELECT id FROM facts WHERE id < ${count}`);
      await expectRows(client, 'SELECT sum(id) FROM mine', [sumBelow(count)]);
      await client.query('DROP TABLE mine');
    },
  ],
  write: [
    2,
    async ({ client }) => {
      const amount = below(1000);
      await client.query(
        `BEGIN; INSERT INTO ledger VALUES (${amount}); INSERT INTO ledger VALUES (-${amount}); COMMIT`,
      );
      await expectRows(client, 'SELECT sum(amount) FROM ledger', [0]);
    },
  ],
  udf: [
    2,
    async ({ client }) => {
      const [added, count] = [below(100), 1 + below(2000)];
      await client.query(
        `CREATE OR REPLACE TEMPORARY FUNCTION plus(a INT) RETURNS INT LANGUAGE JAVASCRIPT AS $$ return a + ${added} $$`,
      );
      await expectRows(client, `SELECT sum(plus(CAST(id AS INT))) FROM facts WHERE id < ${count}`, [
        sumBelow(count) + added * count,
      ]);
    },
  ],
  error: [
    4,
    ({ client }) => assert.rejects(client.query(`SELECT sum(1 / (id - ${below(ROWS)})) FROM facts`), { code: '22012' }),
  ],
  cancel: [
    1,
    async ({ client, server }) => {
      let isRunning = true;
      const stopped = assert.rejects(client.query(ENDLESS), { code: '57014' }).finally(() => {
        isRunning = false;
      });
      // A request that overtakes its query cancels nothing.
      const insist = async () => {
        for (await sleep(10); isRunning; await sleep(20)) await cancel(server, client);
      };
      await Promise.all([stopped, insist()]);
    },
  ],
  droppedSocket: [
    2,
    async ({ server }) => {
      const wire = await openWire(server.pgPort);
      await wire.query(
        'BEGIN; CREATE TEMPORARY TABLE lost AS SELECT * FROM facts LIMIT 10000; INSERT INTO ledger VALUES (1)',
      );
      const message = serialize.query([ENDLESS, 'SELECT * FROM facts'][below(2)]);
      wire.socket.pause();
      wire.send(below(4) === 0 ? message.subarray(0, 9) : message);
      await sleep(below(20));
      wire.close();
    },
  ],
  rest: [
    8,
    ({ server }) => {
      const count = 1 + below(ROWS);
      return expectOverRest(server, undefined, `SELECT sum(id) FROM facts WHERE id < ${count}`, [[sumBelow(count)]]);
    },
  ],
  upload: [
    4,
    ({ server }) =>
      inRestSession(server, async (session) => {
        const count = 2 + below(3000);
        const csv = `n,label\n${Array.from({ length: count }, (_, n) => `${n},"a, ${n}"\n`).join('')}`;
        const { body } = await server.request('PUT', `/v1/views/sent?session=${session}`, csv, {
          'content-type': 'text/csv',
        });
        assert.equal(body.error, undefined);
        await expectOverRest(server, session, 'SELECT sum(n), count(DISTINCT label) FROM sent', [
          [sumBelow(count), count],
        ]);
      }),
  ],
  droppedRequest: [
    1,
    ({ server }) => {
      const request = {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ sql: ENDLESS }),
      };
      return assert.rejects(fetch(`${server.url}/v1/query`, { ...request, signal: AbortSignal.timeout(20) }));
    },
  ],
};

const MIX = Object.entries(ACTIONS).flatMap(([name, [weight]]) => Array(weight).fill(name));

export function randomAction() {
  return MIX[below(MIX.length)];
}
