// DataFrame methods whose behaviour is this library's own, or cannot be seen in a step's result.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { SparkSession } from '../../client/index.ts';
import { eventually } from '../support/server.ts';
import { check, lines } from './served.ts';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

describe('a checkpoint', () => {
  check('keeps its rows when the table beneath changes, and when caches are cleared', async ({ spark }) => {
    await spark.sql('CREATE TABLE changing AS SELECT 1 n');
    const kept = spark.table('changing').checkpoint();
    await spark.sql('DROP TABLE changing');
    await spark.catalog.clearCache();
    assert.deepEqual(await lines(kept.join(kept, 'n')), ['1']);
  });

  check('throws the error of its query', async ({ spark, failure }) => {
    const broken = spark.range(2).selectExpr('1 / id').checkpoint();
    assert.equal(await failure(() => broken), 'DIVIDE_BY_ZERO');
    assert.equal(await failure(() => broken.count()), 'CHECKPOINT_NOT_FOUND');
  });

  check('stays in its session', async ({ spark, failure }) => {
    const kept = await spark.range(2).checkpoint();
    assert.equal(await failure(() => kept.createGlobalTempView('kept')), 'INVALID_TEMP_OBJ_REFERENCE');
    const other = await spark.newSession();
    assert.equal(await failure(() => other.connection.json({ plan: kept.plan })), 'CHECKPOINT_NOT_FOUND');
    await other.stop();
  });

  check('is freed once neither a DataFrame nor a view reads it', async ({ spark, failure }) => {
    const copyOf = async (use) => {
      const kept = await spark.range(3).checkpoint();
      return [{ ...kept.plan }, await use(kept)];
    };
    const isFreed = async (plan) => (await failure(() => spark.connection.json({ plan }))) === 'CHECKPOINT_NOT_FOUND';
    const [inView] = await copyOf((kept) => kept.createTempView('kept'));
    const [, derived] = await copyOf((kept) => kept.filter('id > 0'));
    const [unused] = await copyOf(() => {});
    await eventually(() => {
      collectGarbage();
      return isFreed(unused);
    });
    assert.deepEqual([await spark.table('kept').count(), await derived.count()], [3, 2]);

    await spark.catalog.dropTempView('kept');
    await eventually(async () => {
      await spark.range(1).checkpoint();
      return isFreed(inView);
    });
  });
});

describe('SQL text with placeholders', () => {
  check('binds values, and leaves braces in strings alone', async ({ spark, F }) => {
    const hostile = "'; DROP TABLE t; --{rows}";
    const rows = spark.range(1).select(F.lit(1).alias('a`b'));
    const args = { text: hostile, rows, column: F.col('`a``b`') };
    const [row] = await spark.sql("SELECT {text}, :text, '{text}', {column} FROM {rows}", args).collect();
    assert.deepEqual([...row], [hostile, hostile, '{text}', 1]);
  });

  check('takes a DataFrame only in a query', ({ spark }) => {
    assert.throws(() => spark.sql('INSERT INTO t SELECT * FROM {rows}', { rows: spark.range(1) }), /Only a query/);
  });
});

check('inputFiles lists each file once, through views, tables and caches', async ({ spark, file }) => {
  const paths = [file('a.txt', 'one'), file('b c.txt', 'two'), file('d.csv', '3')];
  const cached = spark.read.text(paths.slice(0, 2)).cache();
  await cached.count();
  await cached.createTempView('texts');
  const table = await spark.catalog.createExternalTable('over_files', { path: paths[2], source: 'csv' });
  const all = spark.table('texts').union(cached).union(table);
  assert.deepEqual(
    (await all.inputFiles()).sort(),
    paths.map((path) => pathToFileURL(path).href),
  );
  assert.deepEqual(await spark.range(1).inputFiles(), []);
});

check('toArrow keeps columns that share a name apart', async ({ spark }) => {
  const table = await spark.sql("SELECT id x, 'a' x, array(1) x FROM range(2)").toArrow();
  assert.deepEqual(table.schema.fields.map(String), ['x: Int64', 'x: Utf8', 'x: List<Int32>']);
  assert.deepEqual([...table.getChildAt(0), ...table.getChildAt(1)], [0n, 1n, 'a', 'a']);
});

check('a column may be called by a number that is a position in a wider result', async ({ spark }) => {
  await spark.sql('SELECT 10, 20, 30').collect();
  const frame = spark.sql('SELECT 2');
  const [row] = await frame.collect();
  assert.deepEqual([row[0], row.get('2'), row.asDict()], [2, 2, { 2: 2 }]);
});

check('collected rows keep their columns in createDataFrame', async ({ spark }) => {
  const again = spark.createDataFrame(await spark.sql("SELECT 'a' x, 2024, true x").collect());
  assert.deepEqual([await again.columns, await lines(again)], [['x', '2024', 'x'], ['a,2024,true']]);
});

check('a date that a Date cannot hold fails', async ({ spark }) => {
  await assert.rejects(spark.sql("SELECT DATE '999999-03-18'").collect(), /over 100 million days/);
});

check('foreachPartition is called with the rows of each partition', async ({ spark }) => {
  const seen = [];
  await spark.range(0, 5, 1, 2).foreachPartition((rows) => seen.push([...rows].map((row) => row.id)));
  await spark.range(0).foreachPartition((rows) => seen.push(rows));
  assert.deepEqual(seen, [
    [0, 1],
    [2, 3, 4],
  ]);
});

check('a frame of the wrong shape fails with what is wrong', async ({ spark }) => {
  const groups = spark.range(4).groupBy('id');
  const uneven = groups.applyInPandas(() => ({ a: [1], b: [] }), 'a INT, b INT');
  await assert.rejects(uneven.collect(), /columns of different lengths/);
  const notIterable = spark.range(4).mapInPandas((frames) => frames.next().value, 'id LONG');
  await assert.rejects(notIterable.collect(), /iterable of frames/);
  assert.throws(() => groups.cogroup(spark.range(1).groupBy()).applyInPandas(() => [], 'a INT'), /1 and 0 keys/);
  assert.throws(() => spark.range(1).rdd.map((row) => row), /Give the schema/);
});

check('a constant key makes one group', async ({ spark, F }) => {
  const groups = spark.range(4).groupBy(F.lit(9));
  assert.deepEqual(await lines(groups.applyInGroups((rows, key) => [[key[0], rows.length]], 'k INT, n INT')), ['9,4']);
  assert.deepEqual(await lines(groups.applyInPandas((key, { id }) => [[key[0], id.length]], 'k INT, n INT')), ['9,4']);
});

check('product is the same on any number of threads', async ({ spark, F }) => {
  const factor = F.expr('CASE id % 100000 WHEN 0 THEN 2 WHEN 1 THEN NULL ELSE -1 END');
  assert.deepEqual(await lines(spark.range(1_000_000).agg(F.product(factor))), ['1024']);
});

check("PySpark's members that are left out say so", ({ spark, F }) => {
  assert.throws(() => spark.range(1).toPandas(), /DataFrame.toPandas is not supported. Use toArrow/);
  assert.throws(() => spark.sparkContext, { condition: 'UNSUPPORTED_FEATURE' });
  assert.throws(() => F.col('a').alias('b', { metadata: {} }), /Metadata on a column is not supported/);
});

check('a keyword that a method does not have is refused', ({ spark, F }) => {
  const refused = { condition: 'UNRECOGNIZED_PARAMETER_NAME' };
  assert.throws(() => spark.createDataFrame([[1]], { id: 'int' }), refused);
  assert.throws(() => F.udf((x) => x, { returns: 'int' }), refused);
});

check('the active session is the last that was built, until it stops', async ({ spark }) => {
  assert.equal(SparkSession.active(), spark);
  await spark.stop();
  assert.equal(SparkSession.getActiveSession(), null);
  assert.throws(() => SparkSession.active(), { condition: 'NO_ACTIVE_OR_DEFAULT_SESSION' });
});
