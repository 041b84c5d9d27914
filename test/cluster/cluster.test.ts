// What needs no Spark: the text that is sent, what is refused, and a cluster that is absent or says no.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { createSecureServer } from 'node:http2';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { inspect } from 'node:util';
import { freePorts } from '../../bench/ports.ts';
import { analyze } from '../../src/analyzer/analyze.ts';
import { ClusterAddress } from '../../src/cluster/address.ts';
import { PathMap } from '../../src/cluster/paths.ts';
import { sparkSettings } from '../../src/cluster/settings.ts';
import { translate } from '../../src/cluster/translate/query.ts';
import { evaluate } from '../../src/codegen/evaluate.ts';
import { mayOverlap } from '../../src/sources/files/glob.ts';
import { parseQuery } from '../../src/sql/parser.ts';
import { eventually, firesteel, scratchFolder, startServer } from '../support/server.ts';
import { openSession, startSql } from '../support/sql.ts';

const TOKEN = 'very-secret-token';
const [root, elsewhere] = [scratchFolder(), scratchFolder()];
const [closedPort] = await freePorts(1);
const cluster = { remote: `sc://127.0.0.1:${closedPort}/;token=${TOKEN}`, pathMap: [`${elsewhere}=/lake`] };
const { engine } = await startSql({
  cluster,
  roots: [root],
  protectedPaths: [join(elsewhere, 'private', 'users.json')],
});
const onSpark = (options = {}) => openSession(engine, { settings: [['engine', 'spark']], ...options });

test("users' values and names stay out of the text", () => {
  const settings = { dialect: 'spark', ansi: true, timeZone: 'UTC', get: () => undefined };
  const context = { settings, session: { user: 'u', database: 'default', startedAt: 0n }, evaluate };
  const query = parseQuery(
    "SELECT concat(`x'y`, 'a'' OR 1=1 --') AS `total`` z` FROM (SELECT string(id + 4242) AS `x'y` FROM range(3))",
    {},
  );
  const { text, parameters } = translate(analyze(query, context).plan, settings);
  assert.doesNotMatch(text, /'|1=1|4242|total/);
  assert.deepEqual(
    parameters.map(({ value }) => value.literal),
    [{ string: "a' OR 1=1 --" }, { long: '4242' }],
  );
});

describe('what cannot be sent is refused before the cluster is asked', () => {
  const refusal = async (sql, query) => {
    const { condition, message } = await sql.error(query);
    assert.match(condition, /^UNSUPPORTED_ON_CLUSTER/, message);
    return message;
  };

  test('a JavaScript function in a join', async () => {
    const sql = onSpark();
    await sql.run('CREATE TEMPORARY FUNCTION twice(x BIGINT) RETURNS BIGINT LANGUAGE JAVASCRIPT AS $$ return x + x $$');
    assert.match(await refusal(sql, 'SELECT * FROM range(9) a JOIN range(9) b ON twice(a.id) = b.id'), /twice/);
  });

  test('views of two time zones, and of two ANSI modes', async () => {
    const sql = onSpark();
    await sql.run('CREATE TEMP VIEW hours AS SELECT id, hour(timestamp_seconds(id)) AS h, 6 / id AS q FROM range(9)');
    await sql.run("SET TIME ZONE 'Asia/Tokyo'");
    assert.match(await refusal(sql, 'SELECT h, hour(timestamp_seconds(id)) FROM hours'), /Asia\/Tokyo/);
    await sql.run('SET spark.sql.ansi.enabled = false');
    assert.match(await refusal(sql, 'SELECT q / id FROM hours'), /ANSI/);
  });

  test('a table in memory that is too large', async () => {
    const sql = openSession(engine);
    await sql.run("CREATE TEMPORARY TABLE wide AS SELECT repeat('x', 70000) AS text FROM range(1000)");
    await sql.run('SET engine = spark');
    assert.match(await refusal(sql, 'SELECT count(text) FROM wide'), /wide.*64 MB/);
  });

  test('overwriting the files that are read', async () => {
    const sql = openSession(engine);
    await sql.run("INSERT OVERWRITE DIRECTORY 'own' USING parquet SELECT 1 AS n; SET engine = spark");
    symlinkSync(join(root, 'own'), join(root, 'link'));
    for (const path of ['own', 'ow*', '{own,other}/*.parquet', 'link']) {
      const overwrite = `INSERT OVERWRITE DIRECTORY 'own' USING parquet SELECT * FROM parquet.\`${path}\``;
      assert.match(await refusal(sql, overwrite), /reads it/);
    }
    assert.ok(mayOverlap('s3a://lake/**/x/*.csv', 's3a://lake/a/b/'));
    assert.ok(!mayOverlap('/data/*.csv', '/data/out'));
  });

  test('paths that the guard or the role forbids', async () => {
    for (const path of [
      join(scratchFolder(), 'x'),
      `${elsewhere}/{..,a}/x`,
      `${elsewhere}/private`,
      `${elsewhere}/*/users.json`,
    ]) {
      assert.equal(await onSpark().condition(`SELECT * FROM text.\`${path}\``), 'PATH_NOT_ALLOWED', path);
    }
    assert.equal((await onSpark({ role: 'writer' }).error('SELECT * FROM parquet.`s3a://lake/x`')).sqlState, '42501');
  });
});

test('an unreachable cluster is a clear error, and local work goes on', async () => {
  const sql = onSpark();
  const { condition, message } = await sql.error('SELECT count(*) FROM range(5)');
  assert.equal(condition, 'CLUSTER_UNAVAILABLE');
  assert.match(message, new RegExp(`127.0.0.1:${closedPort} cannot be reached.*ECONNREFUSED`));
  await sql.run('CREATE TEMPORARY TABLE notes (n INT); INSERT INTO notes VALUES (1); UPDATE notes SET n = 2');
  const listed = await sql.run("SELECT relname FROM pg_catalog.pg_class WHERE relname = 'notes'");
  assert.deepEqual(listed.datums, [['notes']]);
  assert.match(listed.warnings[0], /cluster's tables are not listed/);
  assert.equal(await sql.value('SET engine = local; SELECT n FROM notes'), '2');
});

test('the engine `spark` needs a cluster', () => {
  assert.match(firesteel(['sql', 'SET engine = spark']).stderr, /needs a cluster/);
  assert.match(firesteel(['sql', 'SELECT 1', '--engine', 'spark']).stderr, /needs a cluster/);
});

test('addresses, mapped paths and forwarded settings', () => {
  const tls = (text) => new ClusterAddress(text).tls;
  assert.deepEqual(['sc://h', 'sc://h/;use_ssl=true', 'sc://h/;token=t', 'sc://localhost/;token=t'].map(tls), [
    false,
    true,
    true,
    false,
  ]);
  assert.equal(new ClusterAddress('sc://h').target, 'h:15002');
  assert.deepEqual(
    [...new ClusterAddress('sc://h/;x-team=a%3Bb;token=t').headers()],
    [
      ['x-team', 'a;b'],
      ['authorization', 'Bearer t'],
    ],
  );
  const paths = new PathMap(['/data=s3a://lake/', '/data/hot=/fast']);
  const mapped = ['/data/a', '/data/hot/a', '/database/a'].map((path) => paths.onCluster(path));
  assert.deepEqual(mapped, ['s3a://lake/a', '/fast/a', 'file:/database/a']);
  const changed = [
    ['spark.sql.shuffle.partitions', '7'],
    ['spark.sql.catalog.x', 'A'],
    ['spark.sql.runSQLOnFiles', 'true'],
  ];
  const sent = (isAdmin) =>
    changed.map(([name]) => sparkSettings(changed, isAdmin, { ansi: true, timeZone: 'UTC' }).get(name));
  assert.deepEqual(
    [sent(true), sent(false)],
    [
      ['7', 'A', 'false'],
      ['7', undefined, 'false'],
    ],
  );
});

describe('the token', () => {
  test('is not shown when its address is refused or inspected', () => {
    const { stderr, status } = firesteel(['sql', 'SELECT 1', '--spark-remote', `sc://127.0.0.1:1/path;token=${TOKEN}`]);
    assert.notEqual(status, 0);
    assert.match(stderr, /--spark-remote is not valid/);
    assert.ok(!`${stderr}${inspect(new ClusterAddress(cluster.remote), { showHidden: true })}`.includes(TOKEN));
  });

  test('goes to the cluster over TLS, and to no client or log even if the cluster quotes it', async (t) => {
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(root, name));
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const seen = [];
    const gateway = createSecureServer({ key: readFileSync(key), cert: readFileSync(cert) }).listen(0, '127.0.0.1');
    gateway.on('stream', (stream, { authorization, ':path': path }) => {
      seen.push(`${path.split('/').at(-1)} ${authorization}`);
      const refusal = { 'grpc-status': 2, 'grpc-message': `no account for ${authorization}` };
      stream.on('error', () => {}).respond({ 'content-type': 'application/grpc', ...refusal }, { endStream: true });
    });
    await once(gateway, 'listening');
    const env = {
      GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: cert,
      FIRESTEEL_SPARK_REMOTE: `sc://localhost:${gateway.address().port}/;use_ssl=true;token=${TOKEN}`,
    };
    const server = await startServer({ args: ['--engine', 'spark', '--threads', '1'], env });
    t.after(() => server.stop().then(() => gateway.close()));

    const answers = [await server.query('SELECT * FROM range(3)'), await server.query('SET -v')];
    assert.match(answers[0].error.message, /no account for Bearer \*\*\*/);
    await eventually(() => seen.length === 2);
    assert.deepEqual(seen, [`Config Bearer ${TOKEN}`, `ReleaseSession Bearer ${TOKEN}`]);
    assert.ok(![JSON.stringify(answers), server.banner, server.log()].some((text) => text.includes(TOKEN)));
  });
});
