// The DataFrame library against one running server.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { describe, test } from 'node:test';
import { tableFromArrays } from 'apache-arrow';
import {
  AnalysisException,
  ArithmeticException,
  ConnectionException,
  functions as F,
  IllegalArgumentException,
  ParseException,
  Row,
  SparkSession,
} from '../../client/index.ts';
import { ENDLESS, eventually, startServer } from '../support/server.ts';
import { check, inSession, server } from './served.ts';
import { STEPS } from './steps/index.ts';
import { runStep, sparkAnswers } from './steps/step.ts';

const values = async (frame) => (await frame.collect()).map((row) => row[0]);

describe("each step gives PySpark's rows, schema and show() text", () => {
  const answers = sparkAnswers();
  for (const [name, step] of Object.entries(STEPS)) {
    inSession(name, async (spark, own) => assert.deepEqual(await runStep(step, spark, own), answers[name]));
  }
});

describe('sessions', () => {
  test('getOrCreate gives the same session until it stops', async () => {
    const builder = () => SparkSession.builder.remote(server.url);
    const [spark, same] = await Promise.all([
      builder().appName('first').getOrCreate(),
      builder().config('spark.extra', 1).getOrCreate(),
    ]);
    assert.equal(same, spark);
    assert.deepEqual(
      [await spark.conf.get('spark.app.name'), (await spark.conf.getAll)['spark.extra']],
      ['first', '1'],
    );
    await spark.stop();
    await assert.rejects(spark.range(1).count(), { condition: 'NO_ACTIVE_SESSION' });
    const next = await builder().getOrCreate();
    await assert.rejects(next.conf.get('spark.extra'), { condition: 'SQL_CONF_NOT_FOUND' });
    await next.stop();
  });

  check('a quote or backslash in a pattern stands for itself', async ({ spark }) => {
    const names = ["a'b", 'a\\b', 'a`b', 'axb'];
    const inBackquotes = (name) => `\`${name.replaceAll('`', '``')}\``;
    for (const name of names) spark.sql(`CREATE TEMPORARY VIEW ${inBackquotes(name)} AS SELECT 1 AS n`);
    const matching = async (pattern) => (await spark.catalog.listTables(undefined, pattern)).map(({ name }) => name);
    for (const name of names) assert.deepEqual(await matching(name), [name]);
    assert.deepEqual(await matching("*'*|ax*"), ["a'b", 'axb']);
    assert.deepEqual(await matching(''), []);
  });

  check('the catalog', async ({ spark, sales }) => {
    const { catalog } = spark;
    spark.sql('CREATE DATABASE shop');
    catalog.setCurrentDatabase('shop');
    sales.createTempView('recent');
    await sales.write.partitionBy('year').saveAsTable('sales');
    const tables = await catalog.listTables();
    assert.deepEqual(
      tables.map(({ name, namespace, tableType }) => [name, namespace, tableType]),
      [
        ['sales', ['shop'], 'MANAGED'],
        ['recent', [], 'TEMPORARY'],
      ],
    );
    assert.deepEqual(
      (await spark.tables().where('isTemporary').collect()).map((row) => row.tableName),
      ['recent'],
    );
    assert.deepEqual((await catalog.listColumns('sales', 'shop')).at(-1), {
      name: 'year',
      description: null,
      dataType: 'int',
      nullable: true,
      isPartition: true,
    });
    assert.deepEqual(
      (await catalog.listFunctions(undefined, 'array_m*')).map(({ name }) => name),
      ['array_max', 'array_min'],
    );
    assert.deepEqual(
      (await catalog.listDatabases('sh*')).map(({ name }) => name),
      ['shop'],
    );
    assert.deepEqual(
      await Promise.all([
        catalog.functionExists('abs'),
        catalog.functionExists('none'),
        catalog.databaseExists('none'),
        catalog.dropTempView('sales'),
      ]),
      [true, false, false, false],
    );
    assert.deepEqual(await (await catalog.createTable('empty', { schema: 'id INT' })).dtypes, [['id', 'int']]);
    await spark.sql('DROP DATABASE shop CASCADE');
  });

  check('a statement runs once, and its failure is never lost', async ({ spark }) => {
    spark.sql('CREATE TEMPORARY TABLE log (n INT, at TIMESTAMP, note STRING)');
    const inserted = spark.sql('WITH one AS (SELECT :n, :at, :note) INSERT INTO log SELECT * FROM one', {
      n: 1,
      at: new Date(5),
      note: null,
    });
    await inserted.collect();
    await inserted;
    assert.deepEqual(
      (await spark.table('log').collect()).map((row) => [...row]),
      [[1, new Date(5), null]],
    );
    await assert.rejects(async () => spark.sql('DROP TABLE missing'), AnalysisException);
    assert.equal(await spark.sql("SELECT 'insert into x; y'").count(), 1);
    assert.deepEqual(
      [...(await spark.sql("RESET; SELECT X'ff', array(n) FROM log").first())],
      [Uint8Array.of(255), [1]],
    );
    spark.sql('DROP TABLE missing');
    await assert.rejects(spark.range(1).count(), { condition: 'TABLE_OR_VIEW_NOT_FOUND' });
    assert.equal(await spark.range(1).count(), 1);
  });
});

describe('results', () => {
  check('rows are read by name and by position, whatever the names', async ({ spark }) => {
    const row = await spark.sql('SELECT 1 AS `1`, 2 AS `__proto__`, 3 AS a, 4 AS a').first();
    assert.deepEqual(
      [row[0], row[1], row.get('1'), row.get('__proto__'), row.a, row[3], [...row]],
      [1, 2, 1, 2, 3, 4, [1, 2, 3, 4]],
    );
    assert.throws(() => row.get('b'), IllegalArgumentException);
    const made = new Row({ id: 1, inner: new Row({ list: [0.5] }) });
    assert.deepEqual(await spark.createDataFrame([made]).first(), made);
    assert.equal(JSON.stringify(made), '{"id":1,"inner":{"list":[0.5]}}');
  });

  check('values come back as they went in', async ({ spark }) => {
    const schema =
      'a BIGINT, b DECIMAL(38,2), c DOUBLE, d DATE, e TIMESTAMP_NTZ, f INTERVAL YEAR TO MONTH, g INTERVAL DAY TO SECOND, h INTERVAL, i MAP<INT, ARRAY<BOOLEAN>>, j STRING';
    const given = [
      -(2n ** 63n),
      `-${'9'.repeat(36)}.01`,
      -0,
      new Date('0001-01-01'),
      new Date(-1),
      -14,
      5,
      { months: 1, days: -2, microseconds: -3 },
      new Map([[1, [true, null]]]),
      '\u{1F525}\0',
    ];
    const rows = [given, given.map(() => null)];
    spark.conf.set('spark.sql.session.timeZone', 'Asia/Tokyo');
    assert.deepEqual(
      (await spark.createDataFrame(rows, schema).collect()).map((row) => [...row]),
      rows,
    );
  });

  check('a statement takes the arguments that a query takes', async ({ spark }) => {
    const args = {
      list: [[2n ** 60n, null], []],
      small: [1, 2],
      times: [new Date(5)],
      map: new Map([[Uint8Array.of(255), { 'a b': Number.NaN }]]),
      none: null,
    };
    const select = 'SELECT :list AS a, :small AS b, :times AS c, :map AS d, CAST(:none AS INT) AS e';
    await spark.sql(`CREATE TEMPORARY TABLE given AS ${select}`, args);
    const [stored, queried] = [spark.table('given'), spark.sql(select, args)];
    assert.deepEqual(await stored.dtypes, await queried.dtypes);
    assert.deepEqual(await stored.collect(), await queried.collect());
  });

  check('options reach the files, whatever their case', async ({ spark, path }) => {
    await spark
      .range(2)
      .write.option('PATH', path('out'))
      .options({ header: false, Header: true })
      .format('csv')
      .save();
    const read = spark.read.format('csv').option('Path', path('out')).load([], { header: true });
    assert.deepEqual(await values(read), ['0', '1']);
    const table = await spark.catalog.createTable('headed', { path: path('out'), source: 'csv', header: true });
    assert.deepEqual([await table.columns, await table.count()], [['id'], 2]);
    await spark.sql('DROP TABLE headed');
  });

  check('a decimal takes the numbers that JavaScript spells with an exponent', async ({ spark }) => {
    const decimals = (...numbers) => values(spark.createDataFrame(numbers, 'DECIMAL(30,8)'));
    assert.deepEqual(await decimals(1.5e-7, 1e21), ['0.00000015', `1${'0'.repeat(21)}.00000000`]);
    await assert.rejects(decimals(1e25), ArithmeticException);
  });

  check('many local rows', async ({ spark }) => {
    const rows = Array.from({ length: 5000 }, (_, n) => ({ n, parts: [{ text: `${n % 7}` }] }));
    const frame = spark.createDataFrame(rows);
    assert.deepEqual(
      (await frame.collect()).map((row) => row.asDict(true)),
      rows,
    );
    assert.equal(await frame.join(frame.alias('other'), 'n').count(), 5000);
  });

  check('Arrow goes in and comes out', async ({ spark }) => {
    const frame = spark.createDataFrame(tableFromArrays({ n: Int32Array.of(1, 2), s: ['a', 'b'] }));
    assert.deepEqual(await frame.dtypes, [
      ['n', 'int'],
      ['s', 'string'],
    ]);
    const table = await frame.withColumn('twice', F.col('n').multiply(2)).toArrow();
    assert.deepEqual([...table.getChild('twice')], [2, 4]);
    assert.deepEqual(await values(spark.createDataFrame(table, 'a STRING, b STRING, c LONG')), ['1', '2']);
  });

  check('rows stream, and leaving the loop cancels the query', async ({ spark }) => {
    let expected = 0;
    for await (const { id } of spark.range(1e12)) if (id !== expected++ || id === 200_000) break;
    assert.equal(expected, 200_001);
    await eventually(async () => (await server.running()).length === 0);
  });

  check('show, printSchema and explain print', async ({ spark }, t) => {
    const log = t.mock.method(console, 'log', () => {});
    const frame = spark.range(2).filter('id > 0');
    await frame.show();
    await frame.printSchema();
    await frame.explain(true);
    const [table, schema, plan] = log.mock.calls.map((call) => call.arguments[0]);
    assert.equal(table, '+---+\n| id|\n+---+\n|  1|\n+---+\n');
    assert.equal(schema, 'root\n |-- id: long (nullable = false)\n');
    assert.match(plan, /== Analyzed Logical Plan ==.*Filter.*== Physical Plan ==/s);
  });

  check('string_split is split', async ({ spark }) => {
    assert.deepEqual(
      [
        ...(await spark
          .sql("SELECT string_split('a b', ' ') a, 'c,d' s")
          .select('a', F.string_split('s', ','))
          .first()),
      ],
      [
        ['a', 'b'],
        ['c', 'd'],
      ],
    );
  });

  check('500 chained withColumn calls', async ({ spark }) => {
    let [wide, deep] = [spark.range(3).toDF('c0'), spark.range(3)];
    for (let i = 1; i <= 500; i++) {
      wide = wide.withColumn(`c${i}`, F.col(`c${i - 1}`).plus(1));
      deep = deep.withColumn('id', deep.col('id').plus(1));
    }
    assert.deepEqual(
      (await wide.collect()).map((row) => row.c500),
      [500, 501, 502],
    );
    assert.deepEqual(await values(deep), [500, 501, 502]);
  });

  check('random choices are made once for each DataFrame', async ({ spark }) => {
    const drawn = spark.range(200).select(F.rand()).sample(2, { withReplacement: true });
    assert.deepEqual(await values(drawn), await values(drawn));
    const splits = spark.range(200_000).groupBy('id').count().randomSplit([1, 1, 2]);
    const all = await splits
      .reduce((a, b) => a.union(b))
      .agg(F.count('*'), F.count_distinct('id'))
      .first();
    assert.deepEqual([...all], [200_000, 200_000]);
  });

  check('a partition larger than the usual file is still one file', async ({ spark, path, parts }) => {
    await spark.range(0, 5_000_000, 1, 3).coalesce(1).write.parquet(path('big'));
    assert.deepEqual([parts('big').length, await spark.read.parquet(path('big')).count()], [1, 5_000_000]);
  });
});

describe('errors', () => {
  check('are typed and carry their condition', async ({ spark }) => {
    const failure = (frame) => frame.collect().then(assert.fail, (error) => error);
    const [parse, name, zero, ansi] = await Promise.all(
      [
        'SELECT 1 +* 2',
        'SELECT idd FROM range(1)',
        'SELECT 1 / id FROM range(1)',
        'SELECT array(1)[id + 1] FROM range(1)',
      ].map((sql) => failure(spark.sql(sql))),
    );
    assert.ok(
      parse instanceof ParseException && name instanceof AnalysisException && zero instanceof ArithmeticException,
    );
    assert.deepEqual([name.getCondition(), zero.sqlState], ['UNRESOLVED_COLUMN.WITH_SUGGESTION', '22012']);
    await assert.rejects(spark.range(1).unionByName(spark.sql('SELECT 1 AS other')).collect(), AnalysisException);
    assert.match(ansi.message, /spark\.sql\.ansi\.enabled/);
    assert.match((await failure(spark.range(1).union(spark.sql("SELECT 'a'")))).message, /spark\.sql\.ansi\.enabled/);
  });

  check('also after rows have been sent', async ({ spark }) => {
    await assert.rejects(spark.range(3_000_000).selectExpr('id', '1 / (id - 2900000)').toArrow(), {
      condition: 'DIVIDE_BY_ZERO',
    });
    await assert.rejects(spark.range(700_000).selectExpr('1 / (id - 690000)').collect(), {
      condition: 'DIVIDE_BY_ZERO',
    });
  });

  check('a signal cancels the query on the server', async ({ spark }) => {
    for (const action of ['collect', 'count', 'showString']) {
      const controller = new AbortController();
      const rejected = assert.rejects(
        spark.sql(ENDLESS).where('`max(sin((id + id)))` > 0')[action]({ signal: controller.signal }),
        { name: 'AbortError' },
      );
      await eventually(async () => (await server.running()).length === 1);
      controller.abort();
      await rejected;
      await eventually(async () => (await server.running()).length === 0);
    }
  });

  test('a server that has gone', async () => {
    const other = await startServer({ args: ['--threads', '1'] });
    const spark = await SparkSession.builder.remote(other.url).create();
    await other.stop();
    await assert.rejects(spark.range(1).collect(), ConnectionException);
    await spark.stop();
  });
});

describe('caches', () => {
  check('later plans and views read the cached rows', async ({ spark }) => {
    const draw = () => spark.sql('SELECT id, rand() AS v FROM range(1000)');
    const cached = draw().cache();
    cached.createOrReplaceTempView('drawn');
    const sums = () =>
      Promise.all([cached, draw(), spark.sql('FROM drawn')].map((frame) => values(frame.agg(F.max('v')))));
    assert.equal(new Set((await sums()).flat()).size, 1);
    assert.equal(await cached.alias('a').join(cached.alias('b'), 'v').count(), 1000);
    assert.match(await cached.filter('v > 0.5').explainString(), /InMemoryRelation/);
    cached.unpersist();
    assert.equal(new Set((await sums()).flat()).size, 3);
  });

  check('the normal density of a million cached values, by a row UDF and a vectorized one', async ({ spark }) => {
    const density = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
    const byRow = F.udf(density, 'double');
    const vectorized = F.vectorizedUdf((xs) => xs.map(density), 'double', { values: { density } });
    const drawn = spark.range(1_000_000).select(F.rand().alias('v')).cache();
    const close = F.abs(byRow('v').minus(F.expr('exp(-v * v / 2) / sqrt(2 * pi())'))).lt(1e-15);
    assert.equal(await drawn.filter(byRow('v').eq(vectorized('v')).and(close)).count(), 1_000_000);
  });

  check('a cache follows its tables, and files that the session writes', async ({ spark, path, file }) => {
    spark.sql('CREATE TEMPORARY TABLE t AS SELECT 1 AS n');
    const total = spark.table('t').groupBy().sum().cache();
    assert.deepEqual(await values(total), [1]);
    spark.sql('INSERT INTO t VALUES (2)');
    assert.deepEqual(await values(total), [3]);

    await spark.range(2).write.json(path('out'));
    const written = spark.read.json(path('out')).cache();
    assert.equal(await written.count(), 2);
    await spark.range(3).write.mode('append').json(path('out'));
    assert.equal(await written.count(), 5);

    const lines = spark.read.text(file('lines', 'a\nb')).cache();
    assert.equal(await lines.count(), 2);
    rmSync(path('lines'));
    assert.deepEqual(await values(lines), ['a', 'b']);
    await spark.catalog.clearCache();
    await assert.rejects(lines.count(), { condition: 'PATH_NOT_FOUND' });
  });
});
