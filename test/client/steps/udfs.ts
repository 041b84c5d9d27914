// Code that runs on the server. Each function has a twin in Python.
import type { Steps } from './step.ts';

export const udfs: Steps = {
  'a row UDF as a column, in a filter and in SQL': ({ spark, patients, F, either }) => {
    const score = either(
      () => (heightCm, weightKg) => -0.75 + (2.48 * (heightCm - 171)) / 8.95 + (2.23 * (weightKg - 65.7)) / 13.4 > 0,
      'lambda h, w: -0.75 + 2.48 * (h - 171) / 8.95 + 2.23 * (w - 65.7) / 13.4 > 0',
    );
    const isLarge = F.udf(score, 'boolean');
    spark.udf.register('is_large', score, 'boolean');
    patients.createTempView('patients');
    return [
      patients.withColumn('large', isLarge('heightCm', 'weightKg')),
      patients.filter(isLarge(patients.col('heightCm'), F.col('weightKg'))),
      spark.sql('SELECT is_large(heightCm, weightKg) FROM patients'),
    ];
  },
  'vectorized UDFs': ({ patients, F, either }) => {
    const half = either(
      () => F.vectorizedUdf((ages) => ages.map((age) => age / 2), 'double'),
      'F.pandas_udf(lambda ages: ages / 2, "double")',
    );
    const total = either(
      () => F.vectorizedUdf((a, b) => a.map((each, i) => each + b[i]), 'long'),
      'F.pandas_udf(lambda a, b: a + b, "long")',
    );
    return patients.select(half('age'), total('heightCm', 'weightKg'));
  },
  'a grouped aggregate': ({ patients, F, either }) => {
    const spread = either(
      () => F.aggregateUdf((values) => Math.max(...values) - Math.min(...values), 'long'),
      'F.pandas_udf(lambda values: values.max() - values.min(), "long", F.PandasUDFType.GROUPED_AGG)',
    );
    return patients.groupBy('isSmoker').agg(spread('age')).orderBy('isSmoker');
  },
  'a grouped map': ({ patients, either }) => {
    const groups = patients.groupBy('isSmoker');
    const aboveYoungest = (rows) =>
      rows.map((row) => [row.patientId, row.age - Math.min(...rows.map(({ age }) => age))]);
    return either(
      () => groups.applyInGroups(aboveYoungest, 'patientId LONG, age LONG'),
      '$1.applyInPandas(lambda rows: rows.assign(age=rows.age - rows.age.min())[["patientId", "age"]], "patientId LONG, age LONG")',
      groups,
    ).orderBy('patientId');
  },
  'pandas_udf and keywords': ({ patients, F, either }) => {
    const twice = either(() => (ages) => ages.map((age) => age * 2), 'lambda ages: ages * 2');
    const oldest = either(() => (ages) => Math.max(...ages), 'lambda ages: ages.max()');
    const next = either(() => (age) => age + 1, 'lambda age: age + 1');
    const named = (column) => column.alias('x');
    return [
      patients.select(named(F.pandas_udf(twice, 'long')('age')), named(F.udf(next, { returnType: 'int' })('age'))),
      patients.agg(named(F.pandas_udf(oldest, 'long', F.PandasUDFType.GROUPED_AGG)('age'))),
    ];
  },
  applyInPandas: ({ sales, patients, F, either }) => {
    const aboveYoungest = either(
      () => (frame) => ({ patientId: frame.patientId, age: frame.age.map((age) => age - Math.min(...frame.age)) }),
      'lambda frame: frame.assign(age=frame.age - frame.age.min())[["patientId", "age"]]',
    );
    const size = either(
      () => (key, frame) => [[key[0], frame.units.length]],
      'lambda key, frame: pd.DataFrame([[key[0], len(frame)]], dtype=object)',
    );
    return [
      patients.groupBy('isSmoker').applyInPandas(aboveYoungest, 'patientId LONG, age LONG').orderBy('patientId'),
      sales.groupBy('region').applyInPandas(size, 'region STRING, n INT').orderBy('region'),
      sales.groupBy(F.lit(7).alias('k')).applyInPandas(size, 'k INT, n INT'),
      sales.limit(0).groupBy().applyInPandas(size, 'k INT, n INT'),
    ];
  },
  cogroup: ({ spark, sales, either }) => {
    const staff = spark.createDataFrame(
      [
        ['north', 2],
        ['west', 5],
        [null, 1],
        [null, 3],
      ],
      'area STRING, people INT',
    );
    const sizes = either(
      () => (key, left, right) => [[key[0], left.units.length, right.people.length]],
      'lambda key, left, right: pd.DataFrame([[key[0], len(left), len(right)]], dtype=object)',
    );
    const pairs = sales.groupBy('region').cogroup(staff.groupBy('area'));
    return pairs.applyInPandas(sizes, 'region STRING, sales INT, staff INT').orderBy('region');
  },
  mapInPandas: ({ spark, either }) => {
    const total = either(
      () =>
        function* (frames) {
          yield { total: [[...frames].flatMap(({ id }) => id).reduce((a, b) => a + b)] };
        },
      'lambda frames: iter([pd.DataFrame({"total": [sum(frame.id.sum() for frame in frames)]})])',
    );
    return spark.range(0, 30_000, 1, 2).mapInPandas(total, 'total LONG').orderBy('total');
  },
  'row-level code': ({ patients, spark, either }) => {
    const numbers = spark.range(0, 10, 1, 3);
    return [
      either(
        () => patients.map((row) => [row[0], `${row.age}y`], 'id LONG, age STRING'),
        '$1.rdd.map(lambda row: (row[0], f"{row.age}y")).toDF("id LONG, age STRING")',
        patients,
      ),
      either(
        () => patients.flatMap((row) => [[row.heightCm], [row.weightKg]], 'n LONG'),
        '$1.rdd.flatMap(lambda row: [[row.heightCm], [row.weightKg]]).toDF("n LONG")',
        patients,
      ),
      either(
        () => patients.filter((row) => row.isSmoker),
        '$1.rdd.filter(lambda row: row.isSmoker).toDF($1.schema)',
        patients,
      ),
      either(
        () => numbers.mapPartitions((rows) => [[[...rows].map(({ id }) => id)]], 'ids ARRAY<LONG>'),
        '$1.rdd.mapPartitions(lambda rows: [[[row.id for row in rows]]]).toDF("ids ARRAY<LONG>")',
        numbers,
      ).orderBy('ids'),
    ];
  },
};
