// What only a process of its own can show.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { startSql } from '../support/sql.ts';
import { temporaryFolder } from './folder.ts';

const { root, put } = temporaryFolder();
const { sql } = await startSql({ roots: [root] });
const script = fileURLToPath(new URL('in-child.js', import.meta.url));

const inChild = (flags: string[], renames: number, ...statements: string[]) =>
  spawnSync(process.execPath, [...flags, script, root, String(renames), ...statements], { encoding: 'utf8' });

test('a killed append or dynamic overwrite shows all of its rows or none', async () => {
  const old = ['1|1', '2|2', '3|3'];
  const cases = [
    { verb: 'INTO', renames: 1, rows: old },
    { verb: 'INTO', renames: 5, rows: ['1|1', '2|2', '3|3', '20|2', '30|3', '40|4'] },
    ...[2, 5, 6].map((renames) => ({ verb: 'OVERWRITE', renames, rows: ['1|1', '20|2', '30|3', '40|4'] })),
  ];
  for (const [i, { verb, renames }] of cases.entries()) {
    for (const day of [1, 2, 3]) put(`days${i}/d=${day}/old.csv`, `${day}\n`);
    const { signal, stderr } = inChild(
      [],
      renames,
      `CREATE TABLE days (n INT, d INT) USING csv OPTIONS (partitionOverwriteMode 'dynamic') PARTITIONED BY (d) LOCATION '${root}/days${i}'`,
      `INSERT ${verb} days VALUES (20, 2), (30, 3), (40, 4)`,
    );
    assert.equal(signal, 'SIGKILL', stderr);
  }
  assert.deepEqual(await sql.lines('SELECT * FROM csv.`days2/d=3`'), ['30']);
  for (const [i, { rows }] of cases.entries()) {
    assert.deepEqual(await sql.lines(`SELECT * FROM csv.\`days${i}\` ORDER BY int(_c0)`), rows);
    assert.ok(!readdirSync(join(root, `days${i}`)).includes('.firesteel-pending'));
  }
});

// After a detach, V8 tests for one in every typed-array loop of the thread. Only the thread that encodes Parquet may.
test('no worker detaches a buffer to read or write files', async () => {
  const rows = 'SELECT id, md5(string(id)) AS text FROM range(30000)';
  const writing = (name: string, format: string) => `INSERT OVERWRITE DIRECTORY '${name}' USING ${format} ${rows}`;
  const reading = (name: string) => `SELECT max(text), sum(id) FROM '${name}'`;
  await sql.run(writing('snappy', 'parquet'));
  await sql.run(writing('zstd', "parquet OPTIONS (compression 'zstd')"));
  const detaches = (...statements: string[]) => {
    const { status, stdout, stderr } = inChild(['--trace-protector-invalidation'], 0, ...statements);
    assert.equal(status, 0, stderr);
    return stdout.match(/ArrayBufferDetaching/g)?.length ?? 0;
  };
  const others = ['csv OPTIONS (header true)', 'json', 'arrow'].flatMap((format, i) => [
    writing(`f${i}`, format),
    reading(`f${i}`),
  ]);
  assert.equal(detaches(reading('snappy'), reading('zstd'), ...others), 0);
  assert.equal(detaches(writing('again', 'parquet'), reading('again')), 1);
});
