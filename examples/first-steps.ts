// Make a DataFrame, add a column, group, join, and ask the same in SQL.
import { functions as F, SparkSession } from 'firesteel/client';

const spark = await SparkSession.builder.appName('first steps').getOrCreate();

const hikes = spark.createDataFrame([
  { trail: 'Heron Loop', area: 'coast', km: 6.5, hours: 1.5 },
  { trail: 'Slate Ridge', area: 'hills', km: 14, hours: 5 },
  { trail: 'Mill Race', area: 'coast', km: 9, hours: 2 },
  { trail: 'Three Cairns', area: 'hills', km: 11, hours: 4.5 },
]);
await hikes.printSchema();

const paced = hikes.withColumn('pace', F.round(F.col('km').divide(F.col('hours')), 1));
await paced.filter(F.col('km').gt(7)).orderBy(F.desc('pace')).show();

const buses = spark.createDataFrame([['coast', 12]], 'area STRING, bus INT');
await paced.groupBy('area').agg(F.sum('km').alias('km')).join(buses, 'area', 'left').orderBy('area').show();

await paced.createOrReplaceTempView('hikes');
for await (const { trail } of spark.sql('SELECT trail FROM hikes WHERE pace < :most', { most: 2.5 })) {
  console.log(`${trail} is slow going.`);
}
