import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { after, before, describe, test } from 'node:test';
import fc from 'fast-check';
import type { Client } from 'pg';
import { serialize } from 'pg-protocol';
import postgres from 'postgres';
import { ENDLESS, EXAMPLE_DATA, eventually, startServer, type TestServer } from '../support/server.ts';
import { play, TRANSCRIPTS } from '../support/transcripts.ts';
import { frame, openWire } from '../support/wire.ts';

const timeout = 30_000;
let server: TestServer;
before(async () => {
  server = await startServer({ args: [`${EXAMPLE_DATA}/stations.csv`] });
});
after(() => server.stop());

const nothingRuns = () => eventually(async () => (await server.running()).length === 0);

describe('transcripts', () => {
  for (const [name, steps] of Object.entries(TRANSCRIPTS)) {
    test(name, { timeout }, async () => play(await openWire(server.pgPort), steps));
  }
});

describe('start-up', { timeout }, () => {
  async function opening(packet) {
    const wire = await openWire(server.pgPort, null);
    wire.send(packet);
    const replies = await wire.until();
    wire.close();
    return replies;
  }

  test('reports the settings that drivers read, and takes those that they send', async () => {
    const replies = await opening(
      serialize.startup({ user: 'ann', options: '-c TimeZone=Asia/Tokyo', application_name: 'x' }),
    );
    for (const reply of [
      'client_encoding=UTF8',
      'integer_datetimes=on',
      'TimeZone=Asia/Tokyo',
      'application_name=x',
      'backendKeyData',
    ]) {
      assert.ok(replies.includes(reply), `${reply} in ${replies}`);
    }
  });

  test('refuses another database with a hint', () =>
    assert.rejects(server.connect({ database: 'sales' }), { code: '3D000', message: /"spark"/ }));

  test('offers protocol 3.0 to a newer client', async () => {
    const packet = serialize.startup({ user: 'ann' });
    packet.writeInt16BE(2, 6);
    assert.deepEqual((await opening(packet)).slice(0, 2), ['negotiateProtocolVersion', 'authenticationOk']);
  });

  test('refuses what is not the protocol', async () => {
    assert.deepEqual(await opening(Buffer.from('GET / HTTP/1.1\r\n\r\n')), ['fatal(08P01)', 'closed']);
  });
});

describe('node-postgres', { timeout }, () => {
  let client: Client;
  before(async () => {
    client = await server.connect();
  });
  after(() => client.end());

  test('reads every type', async () => {
    const { rows } =
      await client.query(`SELECT 1Y AS tiny, 9007199254740993 AS big, 1.50 AS exact, 0.1F AS single, X'00FF' AS bytes,
      TIMESTAMP'2024-03-10 12:00:00.5Z' AS at, array('a b', NULL) AS words, array(array(1), array()) AS ragged,
      named_struct('k', map(1, DATE'2024-01-02')) AS nested, INTERVAL '1 02:00' DAY TO MINUTE AS span, CAST(X'FF' AS STRING) AS broken`);
    assert.deepEqual(
      { ...rows[0], span: rows[0].span.toISO() },
      {
        tiny: 1,
        big: '9007199254740993',
        exact: '1.50',
        single: 0.1,
        bytes: Buffer.from([0, 255]),
        at: new Date('2024-03-10T12:00:00.5Z'),
        words: ['a b', null],
        ragged: [[1], []],
        nested: { k: { 1: '2024-01-02' } },
        span: 'P0Y0M1DT2H0M0S',
        broken: '\ufffd',
      },
    );
  });

  test('binds parameters as values', async () => {
    const sql = 'SELECT name, $3 AS echo FROM stations WHERE elevation_m > $1 AND opened < $2';
    const { rows } = await client.query(sql, [1000, '2020-01-01', "'; DROP TABLE stations; --"]);
    assert.deepEqual(rows, [{ name: 'Raven Pass', echo: "'; DROP TABLE stations; --" }]);
  });

  test('gets the position of an error in characters', async () => {
    await assert.rejects(client.query("SELECT '😀é', nmae FROM stations"), {
      code: '42703',
      position: '14',
      message: /UNRESOLVED_COLUMN.*name/s,
    });
  });

  test('gets a large result whole and in order', async () => {
    const { rows } = await client.query({
      text: "SELECT CAST(id AS INT), concat('é', id) FROM range(150000)",
      rowMode: 'array',
    });
    assert.equal(rows.length, 150_000);
    assert.ok(rows.every(([id, label], i) => id === i && label === `é${i}`));
  });

  test('gets a failure that comes after rows, and goes on', async () => {
    await assert.rejects(client.query('SELECT 1 / (200000 - id) FROM range(300000)'), { code: '22012' });
    assert.equal((await client.query('SELECT 1 AS n')).rows[0].n, 1);
  });

  test('sees only its own temporary views', async () => {
    await client.query('CREATE TEMPORARY VIEW mine AS SELECT 1');
    const other = await server.connect();
    await assert.rejects(other.query('SELECT * FROM mine'), { code: '42P01' });
    await other.end();
  });
});

test('postgres.js prepares, pipelines and reads through a portal', { timeout }, async (t) => {
  const sql = postgres({
    host: '127.0.0.1',
    port: server.pgPort,
    user: 'ann',
    database: 'spark',
    max: 1,
  });
  t.after(() => sql.end());
  const results = await Promise.all(
    [1, 2, 3].map((id) => sql`SELECT name FROM stations WHERE station_id = ${id} AND ${true}`),
  );
  assert.deepEqual(
    results.map(([{ name }]) => name),
    ['Gull Point', 'Salt Quay', 'Alder Ford'],
  );
  const sizes = [];
  for await (const rows of sql`SELECT id FROM range(25)`.cursor(10)) sizes.push(rows.length);
  assert.deepEqual(sizes, [10, 10, 5]);
});

test('psql queries, copies and shows its caret', {
  skip: spawnSync('psql', ['-V']).error && 'psql is not installed',
}, () => {
  const commands = [
    'CREATE TABLE fed (n INT)',
    '\\copy fed FROM pstdin',
    'SELECT sum(n) FROM fed',
    'SELECT nope FROM fed',
  ];
  const args = [
    '-XAtq',
    '-h',
    '127.0.0.1',
    '-p',
    String(server.pgPort),
    '-d',
    'spark',
    ...commands.flatMap((command) => ['-c', command]),
  ];
  const { stdout, stderr } = spawnSync('psql', args, { input: '40\n2\n', encoding: 'utf8', timeout });
  assert.equal(stdout, '42\n');
  assert.match(stderr, /LINE 1: SELECT nope FROM fed\n {15}\^/);
});

describe('stopping work', { timeout }, () => {
  test('a cancel request needs the secret, and leaves the connection usable', async () => {
    const wire = await openWire(server.pgPort);
    const { processID, secretKey } = wire.messages.find(({ name }) => name === 'backendKeyData');
    const cancel = async (secret) => {
      const side = await openWire(server.pgPort, null);
      side.send(serialize.cancel(processID, secret));
      await side.until();
    };
    const replies = wire.query(ENDLESS);
    await eventually(async () => (await server.running()).length === 1);
    await cancel(secretKey ^ 1);
    assert.equal((await server.running()).length, 1);
    await cancel(secretKey);
    assert.deepEqual((await replies).slice(-2), ['error(57014)', 'ready(I)']);
    assert.ok((await wire.query('SELECT 7')).includes('row(7)'));
    wire.close();
  });

  test('a dropped connection stops its query', async () => {
    const wire = await openWire(server.pgPort);
    wire.send(serialize.query(ENDLESS));
    await eventually(async () => (await server.running()).length === 1);
    wire.close();
    await nothingRuns();
  });

  test('a client that does not read holds back only its own query', async () => {
    const wire = await openWire(server.pgPort);
    wire.socket.pause();
    wire.send(serialize.query('SELECT id, id, id FROM range(1000000000)'));
    const readings = [];
    const stalledAt = await eventually(async () => {
      readings.push((await server.running())[0]?.rows);
      return readings.at(-1) === readings.at(-20) && readings.at(-1);
    });
    assert.ok(stalledAt < 2_000_000, `${stalledAt} rows were encoded`);
    assert.deepEqual((await server.query('SELECT 1')).rows, [[1]]);
    wire.close();
    await nothingRuns();
  });
});

test('options that would be ignored or misread are refused', { timeout }, async () => {
  const client = await server.connect();
  await client.query('CREATE TEMPORARY TABLE t (a INT)');
  for (const [text, message] of [
    ["SET DateStyle = 'ISO, DMY'", /month before the day/],
    ['COPY t TO STDOUT (FORMAT csv, FORMAT text)', /format.* twice/i],
    ['COPY t TO STDOUT (FORMAT csv, FORCE_NULL (a))', /force_null.* COPY TO/i],
    ['COPY t FROM STDIN (FORMAT csv, FORCE_QUOTE (a))', /force_quote.* COPY FROM/i],
    [`COPY t TO STDOUT (FORMAT csv, NULL '"')`, /cannot hold the quote/],
  ]) {
    await assert.rejects(client.query(text), { message }, text);
  }
  await client.end();
});

describe('limits', { timeout: 4 * timeout }, () => {
  const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join(';');

  for (const [objects, limit, make, free] of [
    ['prepared statements', 10_000, (i) => `PREPARE p${i} AS SELECT 1`, 'DEALLOCATE p0'],
    ['cursors and portals', 1000, (i) => `DECLARE c${i} CURSOR WITH HOLD FOR SELECT 1`, 'CLOSE c0'],
  ]) {
    test(`a connection has ${limit} ${objects}, and the unnamed ones besides`, async () => {
      const client = await server.connect();
      const extended = (text) => client.query({ text, queryMode: 'extended' });
      await client.query(times(limit - 1, make));
      await extended(make(limit - 1));
      await assert.rejects(extended(make(limit)), { code: '54000', message: new RegExp(`${objects}.* ${limit}`) });
      await extended(free);
      await extended(make(limit));
      await client.end();
      await nothingRuns();
    });
  }

  test('a row of a result that is too large is refused on both ports', async () => {
    const wide = `SELECT ${Array(520).fill('s')} FROM (SELECT repeat('x', 1048576) AS s)`;
    const message = /size of a row.* 512 MB/;
    const client = await server.connect();
    await assert.rejects(client.query(wide), { code: '54000', message });
    assert.equal((await client.query('SELECT 1')).rowCount, 1);
    await client.end();
    assert.match((await server.query(wide)).error.message, message);
  });
});

test('messages in any order, sound or not, get one ReadyForQuery for each Sync', { timeout }, async () => {
  const name = fc.constantFrom('', 'a');
  const sql = fc.constantFrom(
    'SELECT $1',
    'SELECT id FROM range(3)',
    'BEGIN',
    'ROLLBACK',
    'FETCH 1 FROM a',
    'EXECUTE a',
    'CLOSE ALL',
    'DISCARD ALL',
    '',
    '?!',
  );
  const message = fc.oneof(
    fc.record({ name, text: sql }).map(serialize.parse),
    fc
      .record({ portal: name, statement: name, binary: fc.boolean(), values: fc.array(fc.string(), { maxLength: 1 }) })
      .map(serialize.bind),
    fc.record({ portal: name, rows: fc.nat(2) }).map(serialize.execute),
    fc
      .record({ type: fc.constantFrom('S', 'P'), name })
      .chain((target) => fc.constantFrom(serialize.describe(target), serialize.close(target))),
    fc.tuple(fc.constantFrom(...'PBDECHdcfp'), fc.uint8Array()).map(([type, body]) => frame(type, body)),
  );
  const wire = await openWire(server.pgPort);
  await fc.assert(
    fc.asyncProperty(fc.array(message, { maxLength: 6 }), async (messages) => {
      wire.send(...messages, serialize.sync());
      const replies = await wire.until();
      assert.ok(replies.at(-1).startsWith('ready') && !replies.includes('error(XX000)'), replies.join());
    }),
    { seed: 6, numRuns: Number(process.env.FIRESTEEL_FUZZ_RUNS ?? 500) },
  );
  wire.close();
  await nothingRuns();
});
