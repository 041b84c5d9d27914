// Changes of shape, checkpoints, and PySpark's other ways to give an argument.
import type { Steps } from './step.ts';

export const reshaping: Steps = {
  'to a schema': ({ spark, sales, T }) => {
    const nested = spark.sql(`SELECT * FROM VALUES
      (named_struct('a', 1, 'b', 'x'), array(named_struct('p', 1, 'q', 2)), map(1, named_struct('v', 2))),
      (NULL, NULL, NULL) AS t(s, list, pairs)`);
    const schema = (ddl) => T.DataType.fromDDL(ddl);
    return [
      sales.to(schema('UNITS LONG, note STRING, year STRING, region STRING')),
      nested.to(
        schema('pairs MAP<LONG, STRUCT<w: INT, v: DOUBLE>>, list ARRAY<STRUCT<q: LONG>>, s STRUCT<B: STRING, c: DATE>'),
      ),
      sales.alias('s').to(schema('year INT, units LONG')).select('s.year'),
    ];
  },
  'a schema that does not fit': ({ spark, sales, T, failure }) => {
    const to = (frame, ddl) => failure(() => frame.to(T.DataType.fromDDL(ddl)).collect());
    const notNullItems = new T.StructType([new T.StructField('a', new T.ArrayType(new T.IntegerType(), false))]);
    return [
      to(sales, 'region INT, year INT'),
      to(sales, 'year INT NOT NULL, units INT'),
      to(sales, 'missing INT NOT NULL, units INT'),
      to(sales, 'year TINYINT, units INT'),
      to(sales.select('year', 'year'), 'year INT, units INT'),
      failure(() => spark.sql('SELECT array(1, NULL) a').to(notNullItems).collect()),
    ];
  },
  transpose: ({ spark, patients, sales, failure }) => [
    patients.drop('isSmoker').transpose(),
    sales.filter('year = 2024 AND units <> 3').select('units', 'region', 'price').transpose('region'),
    patients.select('age').limit(0).transpose(),
    patients.select('patientId').transpose(),
    patients.drop('isSmoker').filter('age > 99').transpose({ indexColumn: 'age' }),
    failure(() => sales.transpose().collect()),
    failure(() => spark.sql('SELECT array(1) a, 2 b').transpose().collect()),
    failure(() => spark.range(501).transpose().collect()),
  ],
  localCheckpoint: async ({ spark, patients, F }) => {
    let doubled = patients.alias('p');
    for (let i = 0; i < 3; i++) doubled = doubled.withColumn('age', F.col('age').multiply(2)).localCheckpoint();
    const drawn = spark.range(0, 50, 1, 3).selectExpr('id', 'uuid() u').localCheckpoint({ eager: true });
    await drawn.createOrReplaceTempView('drawn');
    return [
      doubled.select('p.patientId', doubled.col('age')).orderBy('patientId'),
      drawn.join(spark.table('drawn'), 'u').count(),
      drawn.getNumPartitions(),
    ];
  },
  'columns that share a name, and no rows': ({ spark, patients }) => {
    const [left, right] = [spark.range(3), spark.range(2)];
    const mixed = patients.selectExpr('age x', 'string(age) x', 'array(age) x');
    return [
      left.join(right, left.col('id').eq(right.col('id')), 'left').orderBy(left.col('id')),
      mixed,
      mixed.limit(0),
    ];
  },
  'columns by position': ({ sales, F }) => [
    sales
      .groupBy(1, 'year')
      .agg(F.sum(sales.col(3)))
      .orderBy(1, 2),
    sales.rollup(2).count().orderBy(1),
    sales.select(sales.col(0), sales.col(-1)),
  ],
  "colRegex takes Java's patterns": ({ sales }) => [
    sales.select(sales.colRegex('`(Year)?+.+`')),
    sales.select(sales.colRegex('`\\QUNITS\\E|p\\p{Alpha}{4}`')),
  ],
  'ranges of few rows, and partitions by id': ({ spark, F }) => {
    const placed = (frame) => frame.select('id', F.spark_partition_id()).orderBy('id');
    const ranged = (rows, count) => placed(spark.range(rows).repartitionByRange(count, 'id'));
    const id = F.col('id').minus(2).cast('int');
    return [ranged(3, 2), ranged(2, 5), ranged(10, 4), placed(spark.range(7).repartitionById(3, id))];
  },
  'several columns in a subquery': ({ patients, F }) =>
    patients
      .filter(F.struct('age', 'isSmoker').isin(patients.filter('heightCm > 170').select('age', 'isSmoker')))
      .orderBy('patientId'),
  'product, and other aggregates that only DataFrames have': ({ spark, sales, F, Window }) => [
    spark.range(1, 5).select(F.product('id').over(Window.orderBy('id')).alias('factorial')),
    sales
      .groupBy('region')
      .agg(F.product('units'), F.count(F.expr('*')), F.length(F.string_agg_distinct('product', ',')))
      .orderBy('region'),
    sales.filter('year = 0').agg(F.product('units')),
  ],
  "functions take PySpark's keywords": ({ spark, sales, F, Window }) => {
    const row = spark.sql("SELECT array('b', NULL, 'a') a, '05/01/2024' d, 'banana' s, TIMESTAMP '2024-01-05 10:07' t");
    const byYear = Window.orderBy(F.desc('year'), 'units');
    return [
      row.select(
        F.sort_array('a', { asc: false }),
        F.array_join('a', '-', { null_replacement: '?' }),
        F.to_date('d', { format: 'dd/MM/yyyy' }),
        F.locate('an', 's', { pos: 3 }),
        F.substr('s', F.lit(2), { len: F.lit(3) }),
        F.regexp_extract_all('s', F.lit('(a)(n)'), { idx: 2 }),
        F.window('t', '10 minutes', { startTime: '5 minutes' }),
      ),
      sales.select(F.nth_value('product', 1, { ignoreNulls: true }).over(byYear).alias('first')).orderBy('first'),
    ];
  },
  "methods take PySpark's keywords": ({ spark, sales }) => [
    spark.createDataFrame([[1, 'a']], { schema: 'n INT, s STRING' }),
    sales
      .groupBy('year')
      .pivot('product', { values: ['tea'] })
      .sum('units')
      .orderBy('year'),
    sales.unpivot('region', { values: ['year', 'units'], variableColumnName: 'k', valueColumnName: 'v' }),
    sales.drop_duplicates(['year']).count(),
  ],
  'DataFrames and columns in SQL text': ({ spark, patients, pressures, either }) => {
    const text = 'SELECT {age}, pressure FROM {a} JOIN {b} USING (patientId) WHERE pressure > {least} ORDER BY 1, 2';
    const age = patients.col('age');
    return either(
      () => spark.sql(text, { a: patients, b: pressures, age, least: 100 }),
      'spark.sql($1, a=$2, b=$3, age=$4, least=100)',
      text,
      patients,
      pressures,
      age,
    );
  },
  'generators as DataFrames': ({ spark, patients, F }) => [
    spark.tvf.posexplode(F.array(F.lit('a'), F.lit('b'))),
    spark.tvf.stack(F.lit(2), F.lit(1), F.lit(2), F.lit(3)),
    patients
      .select('patientId', 'age')
      .lateralJoin(spark.tvf.explode(F.array(F.col('age').outer(), F.lit(0))))
      .orderBy('patientId', 'col'),
  ],
  'what a DataFrame says of itself': ({ spark, sales, F }) => {
    const plusOne = () => spark.range(3).select(F.transform(F.array('id'), (x) => x.plus(1)).alias('a'));
    return [
      plusOne().sameSemantics(plusOne()),
      spark.range(3).sameSemantics(spark.range(4)),
      spark.range(3).isLocal(),
      spark.sql('SHOW DATABASES').isLocal(),
      sales.isStreaming,
      sales.repartition(2).rdd.getNumPartitions(),
    ];
  },
  'writeTo makes a table': async ({ spark, sales, failure, now }) => {
    await sales.writeTo('sold').using('parquet').partitionedBy('year').tableProperty('unit', 'box').create();
    const seen = [
      await now(spark.table('sold').orderBy('units')),
      await failure(() => sales.writeTo('sold').using('parquet').create()),
      await spark.sql("SHOW TBLPROPERTIES sold ('unit')").collect(),
    ];
    await spark.sql('DROP TABLE sold');
    return seen;
  },
  'types as JSON and as lengths': ({ sales, T }) => {
    const schema = T.DataType.fromDDL('a ARRAY<DECIMAL(5,2)> NOT NULL, m MAP<STRING, STRUCT<x: LONG NOT NULL>>');
    return [
      T.StructType.fromJson(schema.jsonValue()).treeString(),
      schema.toNullable().treeString(),
      new T.VarcharType(4).simpleString(),
      sales.select(sales.col('year').cast(new T.CharType(9))),
    ];
  },
};
