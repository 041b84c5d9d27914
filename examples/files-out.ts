// Write one CSV file and a partitioned Parquet folder, then read a part of that back.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { functions as F, SparkSession } from 'firesteel/client';

const spark = await SparkSession.builder.getOrCreate();
const out = mkdtempSync(join(tmpdir(), 'weather-'));

const readings = spark.read
  .csv('examples/data/readings.csv', { header: true, inferSchema: true })
  .withColumn('quarter', F.quarter('day'));

const rain = readings
  .groupBy('station_id')
  .pivot('quarter')
  .agg(F.round(F.sum('rain_mm')));
await rain.orderBy('station_id').coalesce(1).write.csv(join(out, 'rain'), { header: true });
await readings.write.mode('overwrite').partitionBy('quarter').parquet(join(out, 'readings'));
console.log(readdirSync(join(out, 'rain')), readdirSync(join(out, 'readings')));

const summer = spark.read.parquet(join(out, 'readings')).where('quarter = 3');
console.log(`${await summer.count()} readings from July to September`);

await spark.stop();
rmSync(out, { recursive: true });
