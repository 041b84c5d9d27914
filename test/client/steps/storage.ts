// Partitions, caches, views, files and tables.
import type { Steps } from './step.ts';

const sizes = (frame, F) => frame.groupBy(F.spark_partition_id().alias('p')).count().orderBy('p');

export const storage: Steps = {
  'repartition by count': ({ spark, F }) => {
    const four = spark.range(20).repartition(4);
    return [
      four.getNumPartitions(),
      sizes(four, F),
      four.filter('id > 2').select(F.col('id').plus(1)).getNumPartitions(),
      four.groupBy().count().getNumPartitions(),
    ];
  },
  'repartition by columns': ({ sales, F }) =>
    sales
      .repartition(3, 'region', 'year')
      .select('region', 'units')
      .sortWithinPartitions(F.desc('units'))
      .withColumn('p', F.spark_partition_id()),
  repartitionByRange: ({ spark, F }) =>
    spark.range(9).repartitionByRange(3, F.desc('id')).selectExpr('id', 'spark_partition_id() AS p').orderBy('id'),
  coalesce: ({ spark, F }) => {
    const five = spark.range(0, 13, 1, 5);
    return [
      sizes(five, F),
      sizes(five.coalesce(2), F),
      five.coalesce(9).getNumPartitions(),
      five.coalesce(1).getNumPartitions(),
    ];
  },
  'partitions of a union': ({ spark, F }) => sizes(spark.range(0, 4, 1, 2).union(spark.range(0, 9, 1, 3)), F),
  'partitions in SQL': ({ spark }) =>
    spark.sql(
      'SELECT id, spark_partition_id() p FROM (SELECT /*+ REPARTITION(2, id) */ * FROM range(6)) SORT BY id DESC',
    ),
  cache: async ({ patients, pressures, F, StorageLevel, now }) => {
    const joined = patients.join(pressures, 'patientId').persist(StorageLevel.MEMORY_ONLY);
    const spread = patients.repartition(3, 'age').select('patientId').cache();
    const cached = [
      await now(joined.select(patients.col('age'), pressures.col('pressure')).orderBy('pressure')),
      await now(sizes(spread, F)),
      await now(spread.orderBy('heightCm')),
    ];
    return [cached, joined.unpersist().is_cached, spread.is_cached, joined.count()];
  },
  'CACHE TABLE': async ({ spark, patients }) => {
    patients.createOrReplaceTempView('kept');
    spark.sql('CACHE TABLE kept');
    const before = [await spark.catalog.isCached('kept'), await spark.table('kept').count()];
    await spark.catalog.uncacheTable('kept');
    return [before, spark.catalog.isCached('kept')];
  },
  'temporary views': async ({ spark, patients, pressures, failure, now }) => {
    patients.createTempView('people');
    const taken = await failure(() => pressures.createTempView('people'));
    const first = await now(spark.sql('SELECT max(age) FROM people'));
    pressures.createOrReplaceTempView('people');
    patients.registerTempTable('others');
    return [
      taken,
      first,
      await now(spark.table('people')),
      await spark.catalog.dropTempView('people'),
      await spark.catalog.dropTempView('people'),
      spark.catalog.tableExists('people'),
      spark.table('others').count(),
    ];
  },
  'global views': async ({ spark, patients, pressures, failure, now }) => {
    await patients.createGlobalTempView('everyone');
    const taken = await failure(() => patients.createGlobalTempView('everyone'));
    await pressures.createOrReplaceGlobalTempView('everyone');
    const seen = await now((await spark.newSession()).table('global_temp.everyone'));
    return [taken, seen, spark.catalog.dropGlobalTempView('everyone')];
  },
  'read.csv': ({ spark, file }) => {
    const path = file('a.csv', 'id;when;price\n1;2024-01-05;2.5\n2;;3\n');
    return [
      spark.read.csv(path),
      spark.read.csv(path, { header: true, sep: ';' }),
      spark.read.format('csv').option('header', true).options({ sep: ';', inferSchema: true }).load(path),
      spark.read
        .schema('a INT, b DATE, c FLOAT')
        .csv([path, file('b.csv', 'x;y;z\n3;2024-02-01;1\n')], { header: true, sep: ';' })
        .orderBy('a'),
    ];
  },
  'read.json and read.text': ({ spark, file, path, failure }) => [
    spark.read.json(file('a.json', '[\n {"z": 1, "a": {"y": [1], "b": null}},\n {"m": 2.5}\n]'), { multiLine: true }),
    spark.read.text(file('a.txt', 'one\n\nthree')),
    failure(() => spark.read.json(path('missing')).count()),
  ],
  'files are written and read back': async ({ spark, sales, path, example }) => {
    const orders = spark.read.json(example('orders.ndjson'));
    await sales.write.csv(path('csv'), { header: true });
    await orders.write.json(path('json'));
    await orders.selectExpr('*', 'map(id, tags) m').write.parquet(path('parquet'));
    await sales.write.format('json').option('compression', 'gzip').save(path('gzip'));
    return [
      spark.read.csv(path('csv'), { header: true, inferSchema: true }),
      spark.read.json(path('json')),
      spark.read.parquet(path('parquet')),
      spark.read.text(path('gzip')),
    ];
  },
  'a file for each partition': async ({ spark, sales, path, parts }) => {
    await spark.range(100).repartition(4).write.csv(path('four'));
    await spark.range(100).repartition(4).coalesce(1).write.json(path('one'));
    await spark.range(0).repartition(3).write.parquet(path('none'));
    await sales.repartition(2, 'product').write.partitionBy('year').parquet(path('years'));
    return [
      parts('four'),
      parts('one'),
      parts('none'),
      parts('years'),
      spark.read.csv(path('four')).distinct().count(),
      spark.read.load(path('years')).orderBy('units'),
    ];
  },
  'save modes': async ({ spark, path, failure }) => {
    const count = () => spark.read.parquet(path('out')).count();
    await spark.range(2).write.parquet(path('out'));
    const counts = [await failure(() => spark.range(3).write.parquet(path('out')))];
    for (const mode of ['append', 'ignore', 'overwrite']) {
      await spark.range(3).write.mode(mode).parquet(path('out'));
      counts.push(await count());
    }
    return counts;
  },
  'saveAsTable and insertInto': async ({ spark, pressures, failure, now }) => {
    await pressures.write.saveAsTable('readings', { mode: 'append' });
    const seen = [await failure(() => pressures.write.saveAsTable('readings'))];
    await pressures.select('pressure', 'patientId').limit(1).write.mode('append').saveAsTable('readings');
    await pressures.select('pressure', 'patientId').limit(1).write.insertInto('readings');
    await pressures.write.mode('ignore').saveAsTable('readings');
    seen.push(await now(spark.read.table('readings').orderBy('patientId')));
    await pressures.limit(1).write.insertInto('readings', { overwrite: true });
    seen.push(await spark.table('readings').count());
    await spark.range(2).write.mode('overwrite').saveAsTable('readings');
    seen.push(await now(spark.table('readings').orderBy('id')));
    await spark.sql('DROP TABLE readings');
    return seen;
  },
};
