// Sessions, making DataFrames, looking at them, and choosing rows.
import type { Steps } from './step.ts';

export const frames: Steps = {
  range: ({ spark }) => [spark.range(3), spark.range(2, 11, 4), spark.range(5, 0, -2), spark.range(0)],
  conf: async ({ spark }) => {
    spark.conf.set('spark.sql.session.timeZone', 'Asia/Tokyo');
    spark.conf.set('spark.mine', 'yes');
    const before = [await spark.conf.get('spark.mine'), await spark.conf.get('spark.sql.session.timeZone')];
    spark.conf.unset('spark.mine');
    return [before, await spark.conf.get('spark.mine', 'gone'), spark.sql('SELECT hour(timestamp_seconds(0)) AS h')];
  },
  'sql with parameters': ({ spark }) => [
    spark.sql('SELECT id, :label AS label FROM range(5) WHERE id >= :low', { low: 3, label: "it's; --" }),
    spark.sql('SELECT ? + ? AS total, ? AS list', [1, 2.5, [1, 2]]),
    spark.sql('SELECT IDENTIFIER(:name) FROM range(1)', { name: 'id' }),
  ],
  'sql runs statements at once': ({ spark }) => {
    spark.sql('CREATE TEMPORARY VIEW squares AS SELECT id, id * id AS square FROM range(4)');
    return [
      spark.table('squares').where('square == 4'),
      spark.sql('DESCRIBE squares').select('col_name', 'data_type').collect(),
    ];
  },
  'objects, nested too': ({ spark }) =>
    spark.createDataFrame([
      { name: 'kiln', size: { w: 2, h: 1.5 }, tags: ['a', 'b'], counts: new Map([['x', 1]]), at: new Date(86_400_500) },
      { name: null, size: { w: 3, h: 0.5 }, tags: [], counts: new Map([['y', null]]), at: null },
    ]),
  tuples: ({ spark, patients }) => [
    patients,
    spark.createDataFrame([[1, 'a']]),
    spark.createDataFrame([[1, 'a']]).toDF('n', 's'),
  ],
  'a StructType': ({ spark, T }) => {
    const schema = new T.StructType([
      new T.StructField('id', new T.IntegerType(), false),
      new T.StructField('scores', new T.ArrayType(new T.DoubleType(), false)),
      new T.StructField('notes', new T.MapType(new T.StringType(), new T.ShortType(), false)),
    ]).add('bytes', new T.BinaryType());
    return [
      spark.createDataFrame([[1, [0.5], new Map([['k', 7]]), Uint8Array.of(1, 255)]], schema),
      schema.simpleString(),
      schema.fieldNames(),
    ];
  },
  DDL: ({ spark }) => [
    spark.createDataFrame(
      [
        [1, 'a'],
        [2, null],
      ],
      'id TINYINT NOT NULL, `a b` STRING',
    ),
    spark.createDataFrame([], 'a: int'),
    spark.createDataFrame([4, 5], 'int'),
  ],
  'NOT NULL is enforced': ({ spark, failure }) =>
    failure(() => spark.createDataFrame([[null]], 'id INT NOT NULL').collect()),
  'values of every type': ({ spark }) =>
    spark.sql(`SELECT 1Y a, 9007199254740993L b, 1.25F c, -0.05BD d, DATE '1969-12-31' e, TIMESTAMP '1969-12-31 23:59:59.9995' f,
      TIMESTAMP_NTZ '2024-02-29 10:00:00' g, X'00ff' h, map(1, array(named_struct('a', NULL))) i, double('-inf') j, NULL k`),
  show: ({ spark, sales }) => {
    const wide = spark.createDataFrame(
      [['a line that is far too long to be shown whole', '日本語', 'two\nlines']],
      ['long', 'wide', 'broken'],
    );
    return [
      sales.showString(2),
      sales.showString(1),
      sales.showString(0),
      sales.limit(0).showString(),
      wide.showString(),
      wide.showString(5, false),
      wide.showString({ truncate: 8 }),
      wide.showString({ truncate: 3 }),
      sales.showString({ n: 2, vertical: true }),
      wide.showString(1, false, true),
      sales.limit(0).showString({ vertical: true }),
    ];
  },
  'columns, schema and dtypes': async ({ spark, sales, example }) => [
    sales.columns,
    sales.dtypes,
    (await spark.read.json(example('orders.ndjson')).schema).treeString(2),
  ],
  actions: ({ patients }) => {
    const none = patients.filter('age > 100');
    return [
      patients.count(),
      patients.first(),
      patients.head(),
      patients.head(2),
      patients.take(3),
      patients.tail(2),
      patients.isEmpty(),
      none.isEmpty(),
      none.first(),
      none.count(),
    ];
  },
  asDict: async ({ spark }) =>
    (await spark.sql("SELECT 1 a, named_struct('b', array(named_struct('c', 2))) s").first()).asDict(true),
  filter: ({ patients, F }) => [
    patients.filter(F.col('age').gt(41)),
    patients.where('isSmoker AND age == 43'),
    patients.select('patientId').where('age < 30'),
  ],
  'limit and offset': ({ patients }) => [
    patients.limit(2),
    patients.offset(3),
    patients.offset(1).limit(2),
    patients.limit(3).offset(2),
  ],
  distinct: ({ sales }) => [
    sales.select('region', 'year').distinct().orderBy('region', 'year'),
    sales.dropDuplicates(['region']).select(sales.col('region'), sales.col('units')).orderBy('region'),
  ],
  orderBy: ({ sales, F }) => [
    sales.orderBy(['year', 'units'], { ascending: [false, true] }),
    sales.sort('price', { ascending: false }),
    sales.orderBy(F.col('units').asc_nulls_last()),
    sales.sort(F.desc('region'), -4),
    sales.select('product').orderBy(F.desc_nulls_first('units')),
  ],
  sample: ({ spark }) => [
    spark.range(40).sample(0.25, 7),
    spark.range(40).sample({ fraction: 0.1, seed: 3, withReplacement: false }),
  ],
  randomSplit: ({ spark }) => spark.range(12, 0, -1).randomSplit([1.5, 0.5], 5),
  'joins by name': ({ patients, pressures }) =>
    ['inner', 'left', 'right', 'full', 'semi', 'anti'].map((how) =>
      patients.select('patientId', 'age').join(pressures, 'patientId', how).orderBy('patientId'),
    ),
  'every spelling of a join': ({ patients, pressures, failure }) => [
    ...'cross outer fullouter full_outer leftouter left_outer rightouter right_outer leftsemi left_semi leftanti left_anti LeftOuter'
      .split(' ')
      .map((how) => patients.join(pressures, patients.col('patientId').eq(pressures.col('patientId')), how).count()),
    failure(() => patients.join(pressures, 'patientId', 'sideways').count()),
  ],
  'joins on conditions': ({ patients, pressures, sales, failure }) => {
    const same = patients.col('patientId').eq(pressures.col('patientId'));
    return [
      patients
        .join(pressures, [same, pressures.col('pressure').gt(100)], 'left')
        .select(patients.col('patientId'), pressures.col('*'))
        .orderBy('heightCm'),
      patients.join(pressures, { on: same, how: 'inner' }).drop(pressures.col('patientId')).orderBy('patientId'),
      patients.crossJoin(pressures).count(),
      sales.join(sales.groupBy('region', 'year').count(), ['region', 'year']).orderBy('units'),
      failure(() => patients.join(pressures, same).select('patientId').collect()),
    ];
  },
  'self-joins': ({ patients, F }) => {
    const [a, b] = [patients.alias('a'), patients.alias('b')];
    const older = patients.select(F.col('patientId').alias('other'), F.col('age').plus(2).alias('later'));
    return [
      a
        .join(
          b,
          F.col('a.age')
            .eq(F.col('b.age'))
            .and(F.col('a.patientId').lt(F.col('b.patientId'))),
        )
        .select('a.patientId', 'b.*'),
      patients
        .join(older, patients.col('age').eq(older.col('later')))
        .select(patients.col('patientId'), older.col('other'))
        .orderBy(1),
    ];
  },
  'self-joins by DataFrame': ({ patients, F, either }) => {
    const [a, b] = [patients.alias('a'), patients.alias('b')];
    // Only Spark Connect tells these apart, so classic PySpark is given the aliases.
    const of = (frame, alias, name) => either(() => frame.col(name), `F.col("${alias}.${name}")`);
    return a
      .join(b, of(a, 'a', 'age').lt(of(b, 'b', 'age')))
      .select(of(a, 'a', 'patientId'), of(b, 'b', 'patientId').alias('elder'))
      .orderBy(1, F.desc('elder'));
  },
  sets: ({ spark }) => {
    const [a, b] = [spark.createDataFrame([1, 1, 1, 2, null], 'int'), spark.createDataFrame([1, 1, 3, null], 'int')];
    return [
      a.union(b),
      a.unionAll(b).count(),
      ...[a.intersect(b), a.intersectAll(b), a.subtract(b), a.exceptAll(b)].map((each) => each.orderBy('value')),
    ];
  },
  unionByName: ({ spark }) => {
    const [a, b, c] = [spark.sql("SELECT 1 x, 'p' y"), spark.sql("SELECT 'q' y, 2 x"), spark.sql('SELECT 3 x, true z')];
    return [a.unionByName(b), a.unionByName(c, { allowMissingColumns: true })];
  },
  'without ANSI mode': async ({ spark, F, failure }) => {
    const item = () => spark.range(1).select(F.array().cast('array<int>').getItem(0).alias('item'));
    const mixed = () => spark.sql('SELECT 1 AS v').union(spark.sql("SELECT 'one'"));
    const underAnsi = [await failure(() => item().collect()), await failure(() => mixed().collect())];
    spark.conf.set('spark.sql.ansi.enabled', false);
    return [underAnsi, item(), mixed()];
  },
  subqueries: ({ patients, pressures, F }) => [
    patients.filter(F.col('age').gt(patients.agg(F.avg('age')).scalar())),
    patients.filter(F.col('patientId').isin(pressures.select('patientId'))).orderBy('patientId'),
  ],
};
