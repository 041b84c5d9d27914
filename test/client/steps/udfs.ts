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
