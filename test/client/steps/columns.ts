// Expressions, functions and nested data.
import type { Steps } from './step.ts';

export const columns: Steps = {
  select: ({ patients, F }) => [
    patients.select('age', F.col('isSmoker')),
    patients.select(['age', 'patientId']),
    patients.select('*', F.lit(1)),
    patients.select(patients.colRegex('`.*ight.*`')),
  ],
  selectExpr: ({ patients }) => patients.selectExpr('age + 1', 'abs(-age) AS years', '*'),
  'changing columns': ({ patients, F }) => [
    patients.withColumn('age', F.col('age').plus(1)).withColumn('kind', F.lit('adult')),
    patients.withColumns({ a: F.col('age').mod(10), b: F.lit(null) }).drop('age', 'missing', 'heightCm'),
    patients.withColumnRenamed('age', 'years').withColumnsRenamed({ heightCm: 'h', nothing: 'x' }),
    patients.withColumnRenamed('age', 'a.b').select('`a.b`', 'patientId').drop('a.b'),
  ],
  'body mass index': ({ patients, F }) => {
    const h = F.col('heightCm').divide(100);
    const bmi = patients.withColumn('bmi', F.col('weightKg').divide(h.multiply(h)));
    return [bmi.select('bmi'), bmi.groupBy('isSmoker').avg('bmi').orderBy('isSmoker')];
  },
  arithmetic: ({ patients, F }) => {
    const age = F.col('age');
    return patients.select(
      age.plus(1),
      age.minus(0.5),
      age.multiply(age),
      age.divide(2),
      age.mod(7),
      age.pow(2),
      age.negate(),
      age.bitwiseAND(6),
      age.bitwiseOR(6),
      age.bitwiseXOR(6),
      F.bitwise_not('age'),
    );
  },
  'comparison and logic': ({ sales, F }) => {
    const [units, product] = [F.col('units'), F.col('product')];
    return [
      sales.select(
        units.eq(3),
        units.neq(3),
        units.lt(8),
        units.leq(8),
        units.gt(8),
        units.geq(8),
        units.eqNullSafe(null),
        units.between(3, 10),
        units.isin(1, 3),
        product.isin(['tea']),
      ),
      sales.select(
        units.gt(2).and(product.eq('tea')),
        units.isNull().or(product.isNotNull()),
        units.gt(2).not(),
        F.col('price').isNaN(),
      ),
      sales.select(
        product.contains('e'),
        product.startswith('j'),
        product.endswith('a'),
        product.like('t%'),
        product.ilike('T_A'),
        product.rlike('^j'),
        product.substr(2, 2),
      ),
    ];
  },
  cast: ({ sales, F, T }) =>
    sales
      .limit(3)
      .select(
        F.col('year').cast('string'),
        F.col('price').cast(new T.DecimalType(5, 1)).alias('d'),
        F.col('units').plus(1).astype('double'),
        F.col('product').try_cast('int'),
      ),
  when: ({ patients, F }) =>
    patients.select(
      F.when(F.col('age').lt(30), 'young').when(F.col('age').lt(42), 'middle').otherwise('older'),
      F.when(F.col('isSmoker'), 1).alias('flag'),
    ),
  lit: ({ spark, F }) =>
    spark
      .range(1)
      .select(
        F.lit(1),
        F.lit(2 ** 40),
        F.lit(0.5),
        F.lit('a'),
        F.lit(true),
        F.lit(null),
        F.lit([1, 2]),
        F.lit(new Date(0)),
      ),
  windows: ({ sales, F, Window }) => {
    const byRegion = Window.partitionBy('region').orderBy(F.desc('units'));
    return sales
      .select(
        'units',
        F.row_number().over(byRegion),
        F.lag('product', 1, 'none').over(byRegion).alias('before'),
        F.lead('units', { offset: 2 }).over(byRegion).alias('after'),
        F.sum('units').over(byRegion.rowsBetween(Window.unboundedPreceding, Window.currentRow)).alias('running'),
        F.count('*').over(Window.orderBy('units').rangeBetween(-4, 2)).alias('near'),
        F.max('units').over(Window.partitionBy('year')).alias('best'),
      )
      .orderBy('units');
  },
  'string functions': ({ spark, F }) =>
    spark
      .createDataFrame([[' a-b-c ', 'xay']], ['s', 't'])
      .select(
        F.upper('s'),
        F.trim('s'),
        F.ltrim('t', F.lit('x')).alias('l'),
        F.split('s', '-'),
        F.concat_ws('/', 's', 't'),
        F.concat('s', 't'),
        F.array(['s', 't']),
        F.regexp_replace('s', '-', '+'),
        F.regexp_extract('s', '(b)', 1),
        F.lpad('t', 5, '*'),
        F.instr('t', 'a'),
        F.locate('a', 't').alias('at'),
        F.translate('t', 'xy', '12'),
        F.substring('t', 1, 2),
        F.format_string('%s!', 't'),
      ),
  'number and date functions': ({ spark, F }) =>
    spark
      .createDataFrame([[2.567, '29/02/2024']], ['x', 'd'])
      .withColumn('day', F.to_date('d', 'dd/MM/yyyy'))
      .select(
        F.round('x', { scale: 1 }),
        F.floor('x'),
        F.log('x'),
        F.pow('x', 2),
        F.greatest('x', F.lit(3)),
        F.rand(1),
        F.year('day'),
        F.date_add('day', 1),
        F.date_format('day', 'MMM d'),
        F.date_trunc('month', 'day'),
        F.timestamp_add('DAY', F.lit(2), 'day').alias('later'),
        F.expr('x > 2'),
      ),
  lambdas: ({ spark, F }) =>
    spark
      .createDataFrame([[[1, 2, 3], 10]], ['xs', 'x'])
      .select(
        F.transform('xs', (x) => x.plus(F.col('x'))).alias('a'),
        F.filter('xs', (_, i) => i.gt(0)).alias('b'),
        F.aggregate('xs', F.lit(0).cast('long'), (sum, x) => sum.plus(x)).alias('c'),
        F.transform('xs', (x) => F.exists('xs', (y) => y.gt(x))).alias('d'),
      ),
  'nested data is built and selected': ({ patients, F }) => {
    const nested = patients
      .limit(2)
      .select(
        F.struct('age', 'isSmoker').alias('s'),
        F.array('heightCm', 'weightKg').alias('a'),
        F.create_map(F.lit('id'), 'patientId').alias('m'),
      );
    const [s, a, m] = ['s', 'a', 'm'].map((name) => F.col(name));
    return [
      nested,
      nested.select(
        's.age',
        s.getField('isSmoker'),
        a.getItem(1),
        m.getItem('id'),
        F.element_at('m', 'id'),
        F.array_contains('a', 72),
        F.size('a'),
      ),
      nested.select('s.*', s.withField('next', F.col('s.age').plus(1)).dropFields('isSmoker').alias('t')),
      nested.select(F.explode('m')),
      nested.select(F.posexplode('a').alias('at', 'value')),
    ];
  },
  'nested data is inferred and exploded': ({ spark, F, example }) => {
    const orders = spark.read.json(example('orders.ndjson'));
    return [
      orders,
      orders.select('id', 'shop.address.town', 'items.product'),
      orders.withColumn('item', F.explode('items')).select('id', 'item.*'),
      orders.select('id', F.explode_outer('tags')),
    ];
  },
  'JSON in columns': ({ spark, F, T }) => {
    const text = spark.createDataFrame([['{"a": 1, "b c": "29/02/2024"}']], ['text']);
    const schema = new T.StructType().add('a', new T.LongType()).add('b c', new T.DateType());
    return text
      .select(F.from_json('text', schema, { dateFormat: 'dd/MM/yyyy' }).alias('s'), F.get_json_object('text', '$.a'))
      .withColumn('again', F.to_json('s'));
  },
};
