// What PySpark cannot be asked for comparison, since its own catalog has no MERGE and no writes through `writeTo`.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { StructField, StructType, VarcharType } from '../../client/index.ts';
import { check, lines } from './served.ts';

describe('mergeInto', () => {
  check('updates, deletes and inserts, by the first clause that fits', async ({ spark, F }) => {
    await spark.sql('CREATE TABLE stock AS SELECT * FROM VALUES (1, 10), (2, 20), (3, 30), (4, 40) AS t(id, n)');
    const moves = spark.sql('SELECT * FROM VALUES (1, 5), (2, 0), (5, 50), (6, -1) AS t(id, n)');
    await moves
      .filter('id < 9')
      .mergeInto('stock', moves.col('id').eq(F.col('stock.id')))
      .whenMatched(moves.col('n').eq(0))
      .delete()
      .whenMatched()
      .update({ n: F.expr('stock.n + source.n') })
      .whenNotMatched('source.n > 0')
      .insertAll()
      .whenNotMatched()
      .insert({ id: moves.col('id') })
      .whenNotMatchedBySource(F.col('stock.id').eq(3))
      .delete()
      .merge();
    assert.deepEqual(await lines(spark.table('stock').orderBy('id')), ['1,15', '4,40', '5,50', '6,']);

    await moves.alias('m').limit(1).mergeInto('stock', 'm.id = stock.id').whenMatched().updateAll().merge();
    assert.deepEqual(await lines(spark.table('stock').filter('id = 1')), ['1,5']);
  });

  check('refuses a merge that is empty or ambiguous, and changes nothing', async ({ spark, failure }) => {
    await spark.sql('CREATE TABLE single AS SELECT 1L id');
    const twice = spark.range(1, 2).union(spark.range(1, 2));
    const merge = () => twice.mergeInto('single', 'source.id = single.id');
    assert.equal(await failure(() => merge().merge()), 'NO_MERGE_ACTION_SPECIFIED');
    assert.equal(await failure(() => merge().whenMatched().updateAll().merge()), 'MERGE_CARDINALITY_VIOLATION');
    const clauses = [{ when: 'notMatched', action: 'delete' }];
    const command = { kind: 'merge', table: ['single'], source: twice.plan, on: twice.col('id').expression, clauses };
    await assert.rejects(spark.connection.command(command), /clauses\[0\] must have the action insert/);
    const withoutValues = { ...command, clauses: [{ when: 'notMatchedBySource', action: 'update' }] };
    await assert.rejects(spark.connection.command(withoutValues), /must have assignments/);
    assert.throws(() => merge().whenMatched().update(), { condition: 'CANNOT_BE_EMPTY' });
    assert.deepEqual(await lines(spark.table('single')), ['1']);
  });
});

describe('writeTo', () => {
  for (const place of ['stored', 'files']) {
    check(`appends by name and overwrites partitions of a table (${place})`, async ({ spark, path }) => {
      const name = `days_${place}`;
      const rows = (list) => spark.sql(`SELECT * FROM VALUES ${list} AS t(day, n)`);
      const all = () => lines(spark.table(name).select('day', 'n').orderBy('day', 'n'));
      const writer = rows('(1, 10), (2, 20)').writeTo(name).partitionedBy('day');
      await (place === 'files' ? writer.option('path', path('days')) : writer).create();
      await rows('(2, 21)').select('n', 'day').writeTo(name).append();
      assert.deepEqual(await all(), ['1,10', '2,20', '2,21']);
      await rows('(2, 22), (3, 30)').writeTo(name).overwritePartitions();
      assert.deepEqual(await all(), ['1,10', '2,22', '3,30']);
    });
  }

  check('overwrites by a condition, and replaces', async ({ spark, F, failure }) => {
    const writeTo = (start, end) => spark.range(start, end).writeTo('numbers');
    const all = () => lines(spark.table('numbers').orderBy('id'));
    assert.equal(await failure(() => writeTo(0, 1).replace()), 'TABLE_OR_VIEW_NOT_FOUND');
    await writeTo(0, 4).createOrReplace();
    await writeTo(7, 8).overwrite(F.col('id').gt(1));
    assert.deepEqual(await all(), ['0', '1', '7']);
    await writeTo(2, 4).overwritePartitions();
    assert.deepEqual(await all(), ['2', '3']);
    await writeTo(9, 10).replace();
    assert.deepEqual(await all(), ['9']);
    assert.throws(() => writeTo(0, 1).partitionedBy(F.abs('id')), /computed value is not supported/);
  });
});

describe('the catalog', () => {
  check('a new table keeps the lengths of its columns', async ({ spark, failure }) => {
    const schemas = {
      from_text: 's VARCHAR(2)',
      from_type: new StructType([new StructField('s', new VarcharType(2))]),
    };
    for (const [name, schema] of Object.entries(schemas)) {
      await spark.catalog.createTable(name, { schema });
      assert.equal(await failure(() => spark.sql(`INSERT INTO ${name} VALUES ('abc')`)), 'EXCEED_LIMIT_LENGTH');
    }
  });

  check('catalogs and functions', async ({ spark: { catalog }, failure }) => {
    await catalog.setCurrentCatalog('spark_catalog');
    assert.equal(await failure(() => catalog.setCurrentCatalog('other')), 'CATALOG_NOT_FOUND');
    assert.deepEqual(await catalog.listCatalogs(), [{ name: 'spark_catalog', description: null }]);
    assert.deepEqual(await catalog.listCatalogs({ pattern: 'hive*' }), []);
    catalog.registerFunction('own_one', () => 1, { returnType: 'int' });
    catalog.registerFunction('own_two', () => 2, 'int', { shared: true });
    const found = await Promise.all(['own_one', 'own_two'].map((name) => catalog.getFunction(name)));
    assert.deepEqual(found, [
      { name: 'own_one', catalog: null, namespace: null, isTemporary: true },
      { name: 'own_two', catalog: 'spark_catalog', namespace: ['default'], isTemporary: false },
    ]);
    assert.deepEqual(new Set(await catalog.listFunctions({ pattern: 'own_*' })), new Set(found));
  });

  check('refreshByPath makes a cache read its files again', async ({ spark, file }) => {
    const cached = spark.read.text(file('a.txt', 'old')).cache();
    await cached.count();
    const path = file('a.txt', 'new');
    assert.deepEqual(await lines(cached), ['old']);
    await spark.catalog.refreshByPath(path);
    assert.deepEqual(await lines(cached), ['new']);
  });
});
