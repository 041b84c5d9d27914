// Functions of your own, run on the server: by row, by column, by group, and from SQL.
import { functions as F, SparkSession } from 'firesteel/client';

const spark = await SparkSession.builder.getOrCreate();
const readings = spark.read.csv('examples/data/readings.csv', { header: true, inferSchema: true }).dropna();

// A function travels as its source, so what it uses from outside goes in `values`.
const chillyBelow = 5;
const feel = F.udf((celsius: number) => (celsius < chillyBelow ? 'chilly' : 'mild'), 'string', {
  values: { chillyBelow },
});
const fahrenheit = F.vectorizedUdf((celsius: number[]) => celsius.map((c) => Math.round(c * 1.8 + 32)), 'int');
await readings.select('day', feel('temperature_c').alias('feel'), fahrenheit('temperature_c').alias('f')).show(3);

const wettest = readings.groupBy('station_id').applyInGroups(
  (rows) =>
    rows
      .sort((a, b) => b.rain_mm - a.rain_mm)
      .slice(0, 1)
      .map((row) => [row.station_id, row.day, row.rain_mm]),
  'station_id INT, day DATE, rain_mm DOUBLE',
);
await wettest.orderBy('station_id').show();

spark.udf.register('feel', feel);
await readings.createOrReplaceTempView('readings');
await spark.sql('SELECT feel(temperature_c) AS feel, count(*) AS days FROM readings GROUP BY 1 ORDER BY 1').show();
