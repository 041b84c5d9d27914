import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { transformSync } from 'esbuild';
import { functions as F, SparkSession, Window } from '../../client/index.ts';
import { scratchFolder, startServer } from '../support/server.ts';

let server = await startServer();
const spark = await SparkSession.builder.remote(server.url).getOrCreate();
after(() => server.stop());

const df = spark.sql("SELECT * FROM VALUES ('a', 1), ('a', 3), ('b', NULL), (NULL, 8) AS t(k, v)");

async function rows(frame) {
  return (await frame.collect()).map((row) => [...row]);
}

async function column(frame) {
  return (await rows(frame)).flat();
}

test('row, vectorized, aggregate and table functions', async () => {
  const twice = F.udf((v) => v && 2 * v, 'int', { name: 'twice' });
  assert.deepEqual(await column(df.where(twice('v').gt(2)).select(twice(F.col('v').plus(1)))), [8, 18]);
  assert.deepEqual(await df.select(twice('v')).columns, ['twice(v)']);
  const label = F.vectorizedUdf((ks, vs) => ks.map((k, i) => `${k}=${vs[i]}`));
  assert.deepEqual(await column(df.select(label('k', 'v'))), ['a=1', 'a=3', 'b=null', 'null=8']);
  const spread = F.aggregateUdf((vs) => Math.max(...vs) - Math.min(...vs), 'double');
  assert.deepEqual(await rows(df.groupBy('k').agg(spread('v')).orderBy('k')), [
    [null, 0],
    ['a', 2],
    ['b', 0],
  ]);
  assert.deepEqual(await column(df.where("k = 'a'").select(spread('v').over(Window.partitionBy('k')))), [2, 2]);
  const digits = F.udtf((v) => [...v.toString(2)].map((bit, place) => [place, bit]), 'place INT, bit STRING');
  assert.deepEqual(await rows(df.where('v = 3').select('k', digits('v'))), [
    ['a', 0, '1'],
    ['a', 1, '1'],
  ]);
  const count = F.udf(() => 7, 'int', { name: 'struct' });
  assert.deepEqual(await column(df.limit(1).select(count())), [7]);
});

test('code over rows, batches, partitions and groups', async () => {
  assert.deepEqual(await column(df.map((row) => row.v, 'v INT')), [1, 3, null, 8]);
  assert.deepEqual(await rows(df.filter((row) => row[1] > 2).map(([k, v]) => ({ v, k }), 'k STRING, v INT')), [
    ['a', 3],
    [null, 8],
  ]);
  assert.deepEqual(await column(df.flatMap(({ k, v }) => (k === 'a' ? [v, -v] : []), 'v INT')), [1, -1, 3, -3]);
  assert.deepEqual(await column(df.mapInBatches(({ v }) => ({ v: v.filter(Boolean) }), 'v INT')), [1, 3, 8]);
  const sizes = spark
    .range(90000)
    .repartition(3)
    .mapPartitions((all, id) => [[id, [...all].length]], 'id INT, n INT');
  assert.deepEqual(await rows(sizes.orderBy('id')), [
    [0, 30000],
    [1, 30000],
    [2, 30000],
  ]);
  const centre = function* (group, { k }) {
    const mean = group.reduce((sum, { v }) => sum + v, 0) / group.length;
    for (const { v } of group) yield { k, v: v - mean };
  };
  const centred = (frame) => rows(frame.groupBy('k').applyInGroups(centre, 'k STRING, v DOUBLE').orderBy('k', 'v'));
  assert.deepEqual(await centred(df), [
    [null, 0],
    ['a', -1],
    ['a', 1],
    ['b', 0],
  ]);
  assert.deepEqual(await centred(df.where('v > 9')), []);
  assert.deepEqual(await column(df.groupBy().applyInGroups((all) => [all.length], 'n INT')), [4]);
});

test('a captured variable must be passed, and the error says how', async () => {
  const rates = new Map([['a', 10n]]);
  const round = (x) => Math.round(x);
  const scaled = (k, v) => round(Number(rates.get(k) ?? 0.4) * v);
  await assert.rejects(df.select(F.udf(scaled, 'int', { values: { round } })('k', 'v')).collect(), {
    condition: 'FAILED_EXECUTE_UDF.CAPTURED_VARIABLE',
    message: /scaled uses rates.*\{ values: \{ rates \} \}/,
  });
  assert.deepEqual(
    await column(df.select(F.udf(scaled, 'int', { values: { rates, round } })('k', 'v'))),
    [10, 30, 0, 3],
  );
  assert.throws(() => F.udf(scaled, 'int', { values: { spark } }), /instance of SparkSession/);
  assert.throws(() => F.udf(scaled.bind(null)), /bound or native/);
});

test('a function may be a method, built in, or compiled', async () => {
  const source =
    'const f = (v: number) => { const cube = (x: number) => x ** 3; const { a, ...rest } = { ...{ a: 1 }, v }; return cube(rest.v); };';
  const compiled = [
    { keepNames: true, minifyWhitespace: true },
    { target: 'es2015', keepNames: true },
  ].map((options) => new Function(`${transformSync(source, { loader: 'ts', ...options }).code}; return f`)());
  const { method } = {
    method(v) {
      return -v;
    },
  };
  const calls = [...compiled, method, Math.cbrt].map((fn) => F.udf(fn, 'double')('v'));
  assert.deepEqual(await column(df.where('v = 8').select(calls)), [512, 512, -8, 2]);
});

test('registered functions are temporary unless shared, and shared ones outlast the server', async () => {
  spark.udf.register('mine', (s) => `${s}!`);
  spark.udf.register(
    'longest',
    F.aggregateUdf((all) => Math.max(...all.map((s) => s.length)), 'int'),
    { shared: true },
  );
  assert.deepEqual(await column(spark.sql("SELECT longest(mine('ab'))")), [3]);
  assert.equal((await server.query("SELECT mine('a')")).error.condition, 'UNRESOLVED_ROUTINE');

  const put = (name, body) => server.request('PUT', `/v1/functions/${name}`, body);
  const words = {
    source: '(s) => s.split(at)',
    form: 'table',
    parameters: 's STRING',
    returns: 'word STRING',
    values: { at: '"' },
  };
  assert.equal((await put('words', words)).status, 204);
  assert.equal(
    (await put('broken', { source: '(a =>', returns: 'int' })).body.error.condition,
    'INVALID_UDF_DEFINITION',
  );
  assert.equal((await put('broken', { source: 'a => a', returns: 'innt' })).status, 400);

  await spark.stop();
  await server.stop();
  server = await startServer({ dataDir: server.dataDir });
  assert.deepEqual((await server.query(`SELECT longest(word) FROM words('a"bcd')`)).rows, [[3]]);
  const listed = async () =>
    (await server.request('GET', '/v1/functions')).body.functions.filter(({ builtIn }) => !builtIn).length;
  assert.equal(await listed(), 2);
  assert.match(
    (await server.request('GET', '/v1/functions/words')).body.description,
    /TABLE\nLanguage: JAVASCRIPT\nInput: \(s STRING\)/,
  );
  assert.equal((await server.request('DELETE', '/v1/functions/words')).status, 204);
  assert.equal(await listed(), 1);
});

test('a missing temporary folder is named as the cause', async (t) => {
  const other = await startServer({ env: { TMPDIR: join(scratchFolder(), 'absent') } });
  t.after(() => other.stop());
  await other.query('CREATE FUNCTION one() RETURNS INT LANGUAGE JAVASCRIPT AS $$ return 1 $$');
  const { error } = await other.query('SELECT one()');
  assert.equal(error.condition, 'FAILED_EXECUTE_UDF.TEMPORARY_FILE');
  assert.match(error.message, /ENOENT.*TMPDIR/);
});
