// Both engines of one server, against a real Spark with two executors. The last test stops that Spark.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { tpchTables, tpcQueries } from '../../bench/data.ts';
import { SparkSession } from '../../client/index.ts';
import { projectRoot } from '../../scripts/python-tools.ts';
import { Cluster } from '../../src/cluster/cluster.ts';
import { PLAIN_STEPS } from '../client/steps/index.ts';
import { runStep, SETTINGS, sparkAnswers } from '../client/steps/step.ts';
import { EXAMPLE_DATA, scratchFolder, startServer, type TestServer } from '../support/server.ts';
import { patiently, startSparkCluster } from '../support/spark-cluster.ts';

const SIDE_BY_SIDE = { concurrency: 4 };
const tables = await tpchTables(0.01);
// The server may not touch `farFolder`, which the cluster reaches for it as /mounted.
const [folder, farFolder] = [scratchFolder(), scratchFolder()];
let spark: Awaited<ReturnType<typeof startSparkCluster>>;
let server: TestServer;

before(async () => {
  spark = await startSparkCluster();
  const roots = [folder, EXAMPLE_DATA, dirname(tables[0].path)].flatMap((root) => ['--root', root]);
  const args = [...roots, '--spark-path-map', `/mounted=file:${farFolder}`, ...tables.map(({ path }) => path)];
  server = await startServer({ args, env: { FIRESTEEL_SPARK_REMOTE: spark.remote } });
});
after(async () => {
  await server?.stop();
  spark?.stop();
});

const AS_TEXT = { rowMode: 'array', types: { getTypeParser: () => String } };

/** A wire connection under `engine = spark`, which ends with its test. */
async function connect(t, database = 'spark') {
  const client = await server.connect({ database });
  t.after(() => client.end().catch(() => {}));
  await client.query('SET engine = spark');
  const run = (text, values) => client.query({ text, values, ...AS_TEXT });
  const rows = async (text, values) => (await run(text, values)).rows;
  /** Asserts the same columns and rows on both engines, and gives the rows. */
  async function same(text, values) {
    const answers = [];
    for (const engine of ['local', 'spark']) {
      await run(`SET engine = ${engine}`);
      const { fields, rows } = await run(text, values);
      answers.push({ columns: fields.map(({ name, dataTypeID }) => `${name}:${dataTypeID}`), rows });
    }
    assert.deepEqual(answers[1], answers[0]);
    return answers[1].rows;
  }
  return { client, run, rows, same };
}

const runningJobs = () => spark.status('jobs?status=running');

describe('TPC-H', SIDE_BY_SIDE, async () => {
  const queries = await tpcQueries('tpch');
  assert.equal(queries.length, 22);
  for (const { name, sql } of queries) test(name, async (t) => void (await (await connect(t)).same(sql)));
});

for (const file of readdirSync(join(projectRoot, 'test/interop/cluster-cases'))) {
  describe(file, SIDE_BY_SIDE, () => {
    for (const block of readFileSync(join(projectRoot, 'test/interop/cluster-cases', file), 'utf8')
      .trim()
      .split('\n\n')) {
      test(block.split('\n')[0].slice(3), async (t) => {
        const { run, same } = await connect(t, file === 'postgres.sql' ? 'postgres' : 'spark');
        const statements = block.replace(/;$/, '').split(';\n');
        for (const statement of statements.slice(0, -1)) await run(statement);
        assert.ok((await same(statements.at(-1))).length > 0);
      });
    }
  });
}

describe('tables and files', () => {
  test('a shared table is read from its files, with the rows of the log and of an open transaction', async (t) => {
    const { run, rows, same } = await connect(t);
    await run(
      'SET engine = local; CREATE TABLE kept AS SELECT id, make_dt_interval(id % 9) AS span FROM range(200000)',
    );
    await run("INSERT INTO kept VALUES (-1, NULL); BEGIN; INSERT INTO kept VALUES (-2, INTERVAL '1' DAY)");
    assert.equal((await same('SELECT count(*), min(id), max(span) FROM kept'))[0][0], '200002');
    assert.match((await rows('EXPLAIN SELECT * FROM kept')).join('\n'), /FileScan parquet/);
  });

  test('the cluster writes and reads a folder that this server cannot', async (t) => {
    const { run, rows } = await connect(t);
    const { rowCount } = await run("INSERT OVERWRITE DIRECTORY '/mounted/regions' USING parquet SELECT * FROM region");
    assert.equal(rowCount, 5);
    assert.ok(readdirSync(join(farFolder, 'regions')).includes('_SUCCESS'));
    await run("CREATE TEMP VIEW far USING parquet OPTIONS (path '/mounted/regions')");
    assert.deepEqual(await rows('SELECT count(*) FROM far JOIN nation ON r_regionkey = n_regionkey'), [['25']]);
    await run('SET engine = local');
    await assert.rejects(run('SELECT * FROM far'), /outside the folders/);
  });

  test('files as people save them, and partition folders', async (t) => {
    const { same } = await connect(t);
    writeFileSync(join(folder, 'prices.csv'), 'item;price\ntea;1,50\njam;2,25\n');
    assert.equal((await same("SELECT * FROM 'prices.csv' ORDER BY 1")).length, 2);
    mkdirSync(join(folder, 'days/day=2024-01-02'), { recursive: true });
    writeFileSync(join(folder, 'days/day=2024-01-02/a[1].json'), '{"n": 7}\n');
    assert.deepEqual(await same('SELECT * FROM json.`days`'), [['7', '2024-01-02']]);
  });

  test("the cluster's own tables are queried, listed and copied", async (t) => {
    const direct = new Cluster({ remote: spark.remote });
    t.after(() => direct.close());
    const session = await direct.sessionOf({ user: 'owner' });
    for (const query of [
      'CREATE DATABASE lake',
      "CREATE TABLE lake.visits USING parquet AS SELECT id, array('a') AS tags FROM range(7)",
    ]) {
      for await (const _ of session.execute({ root: { sql: { query } } }, new Map(), t.signal));
    }
    const { run, rows } = await connect(t);
    assert.deepEqual(await rows('SELECT sum(visits.id), max(tags[0]) FROM lake.visits'), [['21', 'a']]);
    const columns =
      "SELECT column_name FROM information_schema.columns WHERE table_schema = 'lake' ORDER BY ordinal_position";
    assert.deepEqual(await rows(columns), [['id'], ['tags']]);
    assert.deepEqual(await rows('SHOW TABLES IN lake'), [['lake', 'visits', 'f']]);
    assert.equal((await rows('DESCRIBE lake.visits'))[1][1], 'array<string>');
    await assert.rejects(run('SELECT * FROM lake.nothing'), { code: '42P01' });
    await run('USE lake; CREATE TEMPORARY TABLE copied AS SELECT id FROM visits WHERE id > 4; SET engine = local');
    assert.deepEqual(await rows('SELECT * FROM copied ORDER BY 1'), [['5'], ['6']]);
  });
});

describe('statements', () => {
  test('parameters stay values', async (t) => {
    // biome-ignore lint/suspicious/noTemplateCurlyInString: Spark would substitute it in SQL text
    const text = "'; \\' ` :p0 ${env:HOME} 🔥";
    assert.deepEqual(await (await connect(t)).same('SELECT concat($1::text, id) FROM range(1)', [text]), [
      [`${text}0`],
    ]);
  });

  test("Spark's errors keep their condition and SQLSTATE", async () => {
    const {
      body: { id },
    } = await server.request('POST', '/v1/sessions', { settings: { engine: 'spark' } });
    const { error } = await server.query('SELECT 1 / (id - 2) FROM range(5)', { session: id });
    assert.deepEqual([error.condition, error.sqlState], ['DIVIDE_BY_ZERO', '22012']);
  });

  test('each client has its own settings there', async (t) => {
    const [first, second] = [await connect(t), await connect(t)];
    const partitions = async ({ rows }) =>
      /hashpartitioning\(.*?, (\d+)\)/.exec(
        await rows('EXPLAIN SELECT id % 2, count(*) FROM range(1000000) GROUP BY 1'),
      )[1];
    await first.run('SET spark.sql.shuffle.partitions = 7');
    assert.deepEqual([await partitions(first), await partitions(second)], ['7', '2']);
    await first.run('RESET spark.sql.shuffle.partitions');
    assert.equal(await partitions(first), '2');
  });

  test("a JavaScript function runs here on the cluster's output", async (t) => {
    const { run, rows, same } = await connect(t);
    await run('CREATE TEMPORARY FUNCTION initial(s STRING) RETURNS STRING LANGUAGE JAVASCRIPT AS $$ return s[0] $$');
    await same(
      "SELECT initial(n_name), count(*) FROM nation JOIN region ON n_regionkey = r_regionkey WHERE initial(r_name) = 'A' GROUP BY 1 ORDER BY 1",
    );
    assert.equal(
      (await same("SELECT id FROM range(25000) WHERE initial(string(id)) = '2' AND id % 2 = 0")).length,
      3056,
    );
    const plan = (await rows('EXPLAIN SELECT initial(c_name) FROM customer ORDER BY c_acctbal LIMIT 3')).join('\n');
    assert.match(plan, /TakeOrderedAndProject.*Run Here.*initial/s);
  });

  test('a wrong token is refused', async (t) => {
    const stranger = new Cluster({ remote: `sc://${spark.target}/;token=wrong` });
    t.after(() => stranger.close());
    await assert.rejects((await stranger.sessionOf({ user: 'x' })).analyze({}, new Map(), t.signal), {
      condition: 'CLUSTER_ACCESS_DENIED',
    });
  });
});

describe('failures', () => {
  test('a cancel stops the job', async (t) => {
    const [{ client, run, rows }, other] = [await connect(t), await connect(t)];
    const canceled = assert.rejects(run('SELECT max(sin(id)) FROM range(1000000000000)'), { code: '57014' });
    const { jobId } = await patiently(async () =>
      (await runningJobs()).find(({ numActiveTasks }) => numActiveTasks > 0),
    );
    await other.run('SET engine = local');
    await other.run('SELECT pg_cancel_backend($1)', [client.processID]);
    await canceled;
    await patiently(async () => (await spark.status(`jobs/${jobId}`)).status === 'FAILED');
    await patiently(async () => (await spark.status('executors')).every(({ activeTasks }) => activeTasks === 0));
    assert.deepEqual(await rows('SELECT count(*) FROM range(4)'), [['4']]);
  });

  test('a query survives the loss of an executor', async (t) => {
    const query = 'SELECT id % 3, max(sha2(string(id), 256)), count(*) FROM range(3000000) GROUP BY 1 ORDER BY 1';
    const answer = (await connect(t)).same(query);
    await patiently(async () => (await runningJobs()).some(({ numActiveTasks }) => numActiveTasks === 2));
    const pids = spark.executorPids();
    assert.equal(pids.length, 2);
    process.kill(pids[0], 'SIGKILL');
    assert.equal((await answer).length, 3);
    assert.ok((await spark.status('jobs')).slice(0, 5).some(({ numFailedTasks }) => numFailedTasks > 0));
  });
});

describe("the DataFrame recipes give PySpark's answers", SIDE_BY_SIDE, () => {
  const answers = sparkAnswers();
  for (const [i, [name, step]] of Object.entries(PLAIN_STEPS).entries()) {
    test(name, async (t) => {
      const session = await SparkSession.builder
        .remote(server.url)
        .config({ ...SETTINGS, engine: 'spark' })
        .create();
      t.after(() => session.stop());
      assert.deepEqual(await runStep(step, session, join(folder, `step-${i}`)), answers[name]);
    });
  }
});

describe('a lost cluster', () => {
  test('stopping the Connect server in the middle of a result is an error, and local queries go on', async (t) => {
    const { run, rows } = await connect(t);
    await run('BEGIN; DECLARE many CURSOR FOR SELECT id, md5(string(id)) FROM range(1500000)');
    assert.equal((await rows('FETCH 10 FROM many')).length, 10);
    spark.stop();
    await assert.rejects(run('FETCH ALL FROM many'), /was lost before the statement had finished/);
    await run('ROLLBACK');
    await assert.rejects(run('SELECT count(*) FROM nation'), /cannot be reached/);
    await run('SET engine = local');
    assert.deepEqual(await rows('SELECT count(*) FROM nation'), [['25']]);
  });
});
