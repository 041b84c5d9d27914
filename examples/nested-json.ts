// Read nested JSON, reach into it, flatten it, and nest it again another way.
import { functions as F, SparkSession } from 'firesteel/client';

const spark = await SparkSession.builder.getOrCreate();

const orders = spark.read.json('examples/data/orders.ndjson');
await orders.printSchema();
await orders
  .select('shop.name', 'shop.address.town', F.get('tags', 0).alias('tag'), 'items.product')
  .show({ truncate: false });

const lines = orders
  .select(F.col('shop.name').alias('shop'), F.explode('items').alias('item'))
  .select('shop', 'item.*');

const byProduct = lines
  .groupBy('product')
  .agg(
    F.sum(F.col('quantity').multiply(F.col('price'))).alias('takings'),
    F.sort_array(F.collect_list('shop')).alias('shops'),
  )
  .orderBy('product');
for (const row of await byProduct.collect()) console.log(JSON.stringify(row));
