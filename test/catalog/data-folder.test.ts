import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { DuckDBInstance } from '@duckdb/node-api';
import { startEngine } from '../../src/session/engine.ts';
import { ROOT } from '../support/project.ts';
import { openSession, type TestSession } from '../support/sql.ts';
import { EVERY_TYPE } from './formats/every-type.ts';
import { killWriters } from './kills/kill-writers.ts';

const scratch = mkdtempSync(join(tmpdir(), 'firesteel-data-'));
after(() => rmSync(scratch, { recursive: true, force: true }));

const newFolder = () => mkdtempSync(join(scratch, 'data-'));
const parquetFiles = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.parquet'))
    .map((name) => join(folder, name));

async function using<Value>(dataDir: string, action: (sql: TestSession) => Promise<Value>) {
  const engine = await startEngine({ dataDir, threads: 1, memoryLimit: 2 ** 28 });
  return action(openSession(engine)).finally(() => engine.close());
}

/** The folder as a crash at this moment would leave it. */
function crashCopy(folder: string) {
  const copy = newFolder();
  cpSync(folder, copy, { recursive: true, filter: (path) => !path.includes('lock-') });
  return copy;
}

test('every type survives, both in the log and in Parquet', async () => {
  const folder = newFolder();
  const [expected, crashed] = await using(folder, async (sql) => {
    await sql.run(`CREATE TABLE t AS ${EVERY_TYPE}`);
    return [(await sql.run('TABLE t')).datums, crashCopy(folder)] as const;
  });
  assert.deepEqual([parquetFiles(crashed).length, parquetFiles(folder).length], [0, 1]);
  for (const stored of [crashed, folder])
    assert.deepEqual((await using(stored, (sql) => sql.run('TABLE t'))).datums, expected);
});

test('shared objects are kept, and passing or uncommitted ones are not', async () => {
  const folder = newFolder();
  const crashed = await using(folder, async (sql) => {
    await sql.run(`CREATE DATABASE d; CREATE TABLE d.old (a INT DEFAULT 7, b STRING); INSERT INTO d.old (b) VALUES ('x');
      ALTER TABLE d.old RENAME TO t; CREATE TABLE gone (a INT); DROP TABLE gone;
      CREATE FUNCTION twice(x INT) RETURNS INT RETURN x * 2;
      SET dialect = postgres`);
    await sql.run(`CREATE VIEW v AS SELECT twice(a) AS "A", 'a\\b' AS text FROM d.t; RESET dialect;
      CREATE GLOBAL TEMP VIEW g AS SELECT 1; CREATE TEMP TABLE temporary AS SELECT 1 a;
      BEGIN; INSERT INTO d.t VALUES (1, 'never')`);
    return crashCopy(folder);
  });
  for (const stored of [crashed, folder]) {
    await using(stored, async (sql) => {
      assert.deepEqual(
        sql.session
          .listRelations()
          .map(({ name }) => name)
          .sort(),
        ['t', 'v'],
      );
      assert.deepEqual(await sql.lines('TABLE v'), ['14|a\\b']);
    });
  }
});

test("small commits are compacted, and a closed table's folder is plain Parquet", async () => {
  const folder = newFolder();
  await using(folder, async (sql) => {
    await sql.run('CREATE TABLE t AS SELECT id FROM range(100, 5000)');
    for (let id = 0; id < 100; id++) await sql.run(`INSERT INTO t VALUES (${id})`);
    await sql.run('DELETE FROM t WHERE id >= 4000');
    assert.deepEqual(
      await sql.lines('SELECT id FROM t WHERE id < 100'),
      Array.from({ length: 100 }, (_, id) => `${id}`),
    );
  });
  assert.ok(parquetFiles(folder).length <= 17);
  const duckdb = await (await DuckDBInstance.create()).connect();
  const read = await duckdb.runAndReadAll(`SELECT count(*), count(DISTINCT id) FROM '${folder}/tables/t-*/*.parquet'`);
  assert.deepEqual(read.getRows(), [[4000n, 4000n]]);
});

test('a second engine on the folder is refused', async () => {
  const folder = newFolder();
  await using(folder, () =>
    assert.rejects(startEngine({ dataDir: folder, memoryLimit: 2 ** 28 }), { condition: 'DATA_FOLDER_IN_USE' }),
  );
  await using(folder, (sql) => sql.run('CREATE TABLE t (a INT)'));
});

test('a server whose lock was taken over changes nothing more', async () => {
  const folder = newFolder();
  await using(folder, async (paused) => {
    await paused.run('CREATE TABLE t AS SELECT 1 a');
    for (const name of readdirSync(folder)) if (name.startsWith('lock-')) rmSync(join(folder, name));
    await using(folder, (sql) => sql.run('INSERT INTO t SELECT id FROM range(9000)'));
    assert.equal(await paused.condition('INSERT INTO t VALUES (2)'), 'DATA_FOLDER_IO_ERROR');
  });
  assert.equal(await using(folder, (sql) => sql.value('SELECT count(a) FROM t')), '9001');
});

test('a folder of each released format opens, and takes new commits', async () => {
  const samples = join(ROOT, 'test/catalog/formats');
  const fresh = newFolder();
  const [row] = (await using(fresh, (sql) => sql.run(EVERY_TYPE))).datums;
  const { format: current } = JSON.parse(readFileSync(join(fresh, 'manifest.json'), 'utf8'));
  const answers = {
    'TABLE shop.orders': ['1|nail|2023', '2|bolt|2024', '3|none|2024', '4|none|2025'],
    'TABLE halves': ['0.5', '1.0', '1.5', '2.0'],
    'TABLE whole': ['3'],
    'SELECT * FROM planned ORDER BY year': ['2024|2', '2025|1'],
    'TABLE uploaded': ['5', 'NULL'],
    "SELECT twice(), shout('a'), (SELECT count(*) FROM upto(2))": ['8|a!|2'],
    'SHOW TBLPROPERTIES shop.orders': ['kept|yes'],
    'SHOW PARTITIONS shop.orders': ['year=2023', 'year=2024', 'year=2025'],
    "SHOW TABLES LIKE 'dropped'": [],
  };
  for (let format = 1; format <= current; format++) {
    const folder = crashCopy(join(samples, `format-${format}`));
    await using(folder, (sql) => sql.run('INSERT INTO shop.orders (id, year) VALUES (4, 2025)'));
    await using(folder, async (sql) => {
      assert.deepEqual((await sql.run('TABLE types')).datums, [row, row]);
      for (const [query, lines] of Object.entries(answers)) assert.deepEqual(await sql.lines(query), lines, query);
      assert.match(await sql.value('SHOW CREATE TABLE events'), /USING csv.*'header' = 'true'.*'\/srv\/events'/s);
      await sql.error("INSERT INTO shop.orders VALUES (NULL, 'nut', 2025)");
      await sql.error("INSERT INTO shop.orders VALUES (5, 'washer', 2025)");
    });
  }
});

test('damage is named, and nothing is removed', async () => {
  const folder = newFolder();
  const whole = await using(folder, async (sql) => {
    await sql.run(
      'CREATE TABLE big AS SELECT id FROM range(9000); CREATE TABLE small AS SELECT 1 a; INSERT INTO small VALUES (2)',
    );
    return crashCopy(folder);
  });
  const edit = (path: string, from: string, to: string) =>
    writeFileSync(path, readFileSync(path, 'latin1').replace(from, to), 'latin1');
  const refusals: [string, (copy: string) => void][] = [
    ['DATA_FOLDER_TOO_NEW', (copy) => edit(join(copy, 'manifest.json'), '"format": 1', '"format": 999')],
    ['DATA_FILE_DAMAGED', (copy) => edit(join(copy, 'manifest.json'), '"version": 0', '"version": 1')],
    ['DATA_FILE_DAMAGED', (copy) => rmSync(join(copy, 'manifest.json'))],
    ['DATA_FILE_DAMAGED', (copy) => rmSync(join(copy, 'commits.log'))],
    ['DATA_FILE_DAMAGED', (copy) => edit(join(copy, 'commits.log'), 'small', 'smell')],
  ];
  for (const [condition, damage] of refusals) {
    const copy = crashCopy(whole);
    damage(copy);
    await assert.rejects(startEngine({ dataDir: copy, memoryLimit: 2 ** 28 }), { condition });
    assert.equal(parquetFiles(copy).length, 1);
  }

  appendFileSync(join(whole, 'commits.log'), 'a line that a crash cut sh');
  edit(parquetFiles(whole)[0], 'PAR1', 'PAR2');
  await using(whole, async (sql) => {
    assert.match((await sql.error('TABLE big')).message, /\.parquet is damaged/);
    assert.deepEqual(await sql.lines('INSERT INTO small VALUES (3); TABLE small'), ['1', '2', '3']);
  });
});

test('a write that finds no room fails, and the commits before it stay', {
  skip: process.platform === 'win32',
}, async () => {
  const folder = newFolder();
  const writer = `
    import { startEngine } from '${new URL('../../src/session/engine.js', import.meta.url)}';
    const session = (await startEngine({ dataDir: process.argv[2], threads: 1, memoryLimit: 2 ** 28 })).openSession();
    const attempt = (sql) => session.sql(sql).then(() => 'ok', (error) => error.sqlState);
    process.on('SIGXFSZ', () => {});
    console.log(
      await attempt("CREATE TABLE t AS SELECT 'first' s"),
      await attempt("INSERT INTO t SELECT repeat('x', 60000)"),
      await attempt('INSERT INTO t SELECT md5(string(id)) FROM range(9000)'),
      await attempt("INSERT INTO t VALUES ('last')"),
    );
    process.exit();`;
  writeFileSync(join(scratch, 'writer.mjs'), writer);
  const limited = ['-c', 'ulimit -f 32 && exec "$@"', 'sh', process.execPath, join(scratch, 'writer.mjs'), folder];
  assert.equal(execFileSync('sh', limited, { encoding: 'utf8' }).trim(), 'ok 53100 53100 ok');
  assert.deepEqual(await using(folder, (sql) => sql.lines('TABLE t')), ['first', 'last']);
});

test('kills lose no acknowledged commit and show no partial one', async () => {
  const { steps, ticks } = await killWriters(3, 20_240_131);
  assert.ok(steps + ticks > 0);
});
