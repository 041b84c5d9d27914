import assert from 'node:assert/strict';
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { test } from 'node:test';
import { Evictor } from '../../src/catalog/eviction.ts';
import { eventually, scratchFolder } from '../support/server.ts';
import { openSession, startSql } from '../support/sql.ts';

const { engine, sql } = await startSql({ memoryLimit: 32 * 2 ** 20, dataDir: scratchFolder() });

const ROWS = "SELECT id, id * 0.5D AS half, concat('k', id % 7) AS k, array(nullif(id % 3, 0)) AS a FROM range(300000)";
const CHECK = 'SELECT sum(id), sum(half), max(k), count(a[0]) FROM';
const ANSWER = ['44999850000|2.2499925E10|k6|200000'];

function spillFiles() {
  const open = existsSync('/proc/self/fd') ? readdirSync('/proc/self/fd').map((fd) => `/proc/self/fd/${fd}`) : [];
  return open.filter((link) => existsSync(link) && readlinkSync(link).includes('firesteel-spill')).length;
}

const allGivenBack = () => eventually(() => engine.pool.arena.usedBytes === 0 && spillFiles() === 0);

test('idle tables of every kind leave memory for others, and come back', async () => {
  const client = openSession(engine);
  const forms = ['CREATE TABLE', 'CREATE TEMPORARY TABLE', 'CACHE TABLE'];
  const names = Array.from({ length: 9 }, (_, i) => `t${i}`);
  for (const [i, name] of names.entries()) await client.run(`${forms[i % 3]} ${name} AS ${ROWS}`);
  for (const name of names) assert.deepEqual(await client.lines(`${CHECK} ${name}`), ANSWER);
  assert.ok(Evictor.of(engine.pool).evictions > 0);
  client.session.close();
  await sql.run('DROP TABLE t0; DROP TABLE t3; DROP TABLE t6');
  await allGivenBack();
});

test('what cannot fit fails alone, and a table that is being read stays', async () => {
  await sql.run(`CREATE TEMPORARY TABLE kept AS ${ROWS}`);
  const chunks = (await sql.session.sql('SELECT id FROM kept')).chunks[Symbol.asyncIterator]();
  let rows = (await chunks.next()).value.length;
  const error = await openSession(engine).error('CREATE TEMPORARY TABLE huge AS SELECT id * 0.5D FROM range(20000000)');
  assert.equal(error.sqlState, '53200');
  for await (const chunk of chunks) rows += chunk.length;
  assert.equal(rows, 300000);
  assert.deepEqual(await sql.lines(`${CHECK} kept`), ANSWER);
  await sql.run('DROP TABLE kept');
  await allGivenBack();
});

test('a session that closes in the middle of a spilled result gives back its memory and files', async () => {
  const { session } = openSession(engine);
  const result = await session.sql('SELECT id, id * 0.5D FROM range(3000000) ORDER BY hash(id)');
  await result.chunks[Symbol.asyncIterator]().next();
  assert.ok(spillFiles() > 0 || !existsSync('/proc/self/fd'));
  session.close();
  await allGivenBack();
});
