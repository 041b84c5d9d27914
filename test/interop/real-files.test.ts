// psql, node-postgres and curl against two files of the vega-datasets package, with DuckDB's answers as the reference.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { after, before, test } from 'node:test';
import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { startServer, type TestServer } from '../support/server.ts';

const folder = resolve(process.env.FIRESTEEL_CACHE ?? '.cache', 'vega');
const data = join(folder, 'node_modules/vega-datasets/data');
const [FLIGHTS, AIRPORTS] = [join(data, 'flights-3m.parquet'), join(data, 'airports.csv')];

const QUERIES = [
  'SELECT count(*), sum(delay), max(distance), count(DISTINCT origin), CAST(min(date) AS STRING) FROM flights_3m',
  'SELECT count(*), count(DISTINCT name), max(latitude), min(iata) FROM airports',
  "SELECT iata, name FROM airports WHERE name LIKE '%,%' OR name LIKE '%\"%' ORDER BY iata",
  `SELECT a.state, count(*) AS flights, sum(f.delay) FROM flights_3m f JOIN airports a ON f.origin = a.iata
   WHERE f.distance > 500 AND a.state <> 'NA' GROUP BY a.state ORDER BY flights DESC, a.state LIMIT 10`,
  'SELECT month(date) AS m, count(*), max(delay) FROM flights_3m GROUP BY m ORDER BY m',
];

let server: TestServer;
let duckdb: DuckDBConnection;

before(async () => {
  if (!existsSync(FLIGHTS)) {
    mkdirSync(folder, { recursive: true });
    execFileSync('npm', [
      'install',
      '--prefix',
      folder,
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      'vega-datasets@3',
    ]);
  }
  server = await startServer({ args: [FLIGHTS, AIRPORTS] });
  duckdb = await (await DuckDBInstance.create()).connect();
  await duckdb.run('CREATE TABLE flights_3m AS FROM read_parquet($1)', [FLIGHTS]);
  await duckdb.run('CREATE TABLE airports AS FROM read_csv($1)', [AIRPORTS]);
});
after(() => server.stop());

const lines = (rows) => rows.map((row) => `${row.join('|')}\n`).join('');
const run = (command, args) => execFileSync(command, args, { encoding: 'utf8' });
const psql = (sql) => run('psql', ['-XAt', '-h', '127.0.0.1', '-p', String(server.pgPort), '-d', 'spark', '-c', sql]);
const curl = (method, path, body) =>
  JSON.parse(
    run('curl', [
      '-s',
      '--noproxy',
      '*',
      '-X',
      method,
      server.url + path,
      '-H',
      'Content-Type: application/json',
      '-d',
      JSON.stringify(body),
    ]),
  );

for (const sql of QUERIES) {
  test(sql.slice(0, 60), async () => {
    const expected = lines((await duckdb.runAndReadAll(sql)).getRows());
    assert.equal(psql(sql), expected);
    assert.equal(lines(curl('POST', '/v1/query', { sql }).rows), expected);
    const client = await server.connect();
    const { rows } = await client.query({ text: sql, rowMode: 'array' }).finally(() => client.end());
    assert.equal(lines(rows), expected);
  });
}

test('a view put through REST can be queried in psql', async () => {
  const sql = 'SELECT * FROM flights_3m WHERE delay > 120';
  curl('PUT', '/v1/views/late', { sql });
  assert.equal(
    psql('SELECT count(*) FROM late'),
    lines((await duckdb.runAndReadAll(`SELECT count(*) FROM (${sql})`)).getRows()),
  );
});
