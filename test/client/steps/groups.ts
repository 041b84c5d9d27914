// Aggregation, missing values and statistics.
import type { Steps } from './step.ts';

export const groups: Steps = {
  'groupBy an expression': ({ patients, F }) =>
    patients
      .groupBy(F.floor(F.col('age').divide(10)))
      .count()
      .orderBy('count'),
  'aggregates of named columns': ({ patients }) =>
    ['sum', 'avg', 'mean', 'min', 'max'].map((name) =>
      patients.groupBy('isSmoker')[name]('age', 'weightKg').orderBy('isSmoker'),
    ),
  'aggregates of every numeric column': ({ patients, sales }) => [
    patients.groupBy().sum(),
    patients.groupBy('isSmoker').avg().orderBy(1),
    sales.groupBy('year').max().orderBy('year'),
    sales.groupBy().min(),
  ],
  agg: ({ sales, F }) => [
    sales
      .groupBy('region')
      .agg(
        F.sum('units').alias('total'),
        F.count('*'),
        F.mean('units'),
        F.countDistinct('product'),
        F.sum_distinct('year'),
        F.first('product'),
        F.last('product', { ignorenulls: true }),
      )
      .orderBy('region'),
    sales.groupBy(['year']).agg({ units: 'mean' }).orderBy('avg(units)').select(sales.col('year'), 'avg(units)'),
    sales.agg({ '*': 'count' }),
    sales.agg(F.sort_array(F.collect_set('product')), F.percentile_approx('units', [0.25, 0.5])),
  ],
  pivot: ({ sales, F }) => [
    sales.groupBy('region').pivot('product').sum('units').orderBy('region'),
    sales.groupBy('region').pivot('year', [2024, 2022]).count().orderBy('region'),
    sales.groupBy('product').pivot('year').agg(F.sum('units').alias('n'), F.max('region')).orderBy('product'),
    sales.select('region', 'product', 'units').groupBy('region').pivot('product', ['tea']).max().orderBy('region'),
  ],
  'rollup and cube': ({ patients, F }) => [
    patients.rollup('isSmoker', 'age').count().orderBy('isSmoker', 'age'),
    patients
      .cube('isSmoker', 'age')
      .agg(F.grouping('age'), F.grouping_id(), F.sum('weightKg'))
      .orderBy('isSmoker', 'age'),
    patients
      .groupingSets([['age'], []], 'age')
      .agg(F.max('heightCm'))
      .orderBy('age'),
  ],
  unpivot: ({ sales, patients }) => [
    sales.unpivot('region', ['units', 'year'], 'what', 'n'),
    patients.drop('isSmoker').limit(1).melt(['patientId'], null, 'what', 'n'),
  ],
  fillna: ({ sales, failure }) => [
    sales.fillna(0),
    sales.fillna('?'),
    sales.na.fill(1.5, ['units', 'region']),
    sales.fillna('?', { subset: 'product' }),
    sales.fillna({ region: 'none', price: -1 }),
    sales.na.fill(true),
    failure(() => sales.fillna(0, ['missing']).collect()),
  ],
  dropna: ({ sales }) => [
    sales.dropna(),
    sales.na.drop('all', { subset: ['units', 'price'] }),
    sales.dropna({ thresh: 3 }),
    sales.dropna({ how: 'any', subset: 'region' }),
  ],
  replace: ({ sales }) => [
    sales.na.replace('tea', 'chai'),
    sales.replace([10, 2.5], [11, 0], ['units', 'price']),
    sales.replace({ north: 'N', jam: null }),
    sales.replace(2024, null, { subset: 'year' }),
  ],
  describe: ({ patients, sales, spark }) => [
    patients.describe('weightKg'),
    sales.drop('price', 'year').describe(),
    spark.createDataFrame(['1', ' 3', 'x'], 'string').describe(),
  ],
  summary: ({ patients, sales }) => [
    patients.select('weightKg', 'isSmoker').summary(),
    sales.summary('count', '10%', 'max', 'count_distinct'),
    patients.limit(0).select('age').summary(),
  ],
  approxQuantile: ({ patients, sales }) => [
    patients.stat.approxQuantile('heightCm', [0.1, 0.5, 0.99], 1e-6),
    sales.approxQuantile(['units', 'price'], [0.5, 0.9], 0.01),
  ],
  'corr and cov': ({ patients, sales }) => [
    patients.stat.corr('heightCm', 'weightKg'),
    patients.cov('heightCm', 'weightKg'),
    sales.stat.cov('units', 'year'),
    sales.corr('units', 'year'),
  ],
  crosstab: ({ sales }) => sales.stat.crosstab('region', 'product').orderBy('region_product'),
  freqItems: ({ sales, F }) =>
    sales.stat
      .freqItems(['product', 'year'], 0.1)
      .select(F.sort_array('product_freqItems'), F.sort_array('year_freqItems')),
  sampleBy: ({ spark, F }) =>
    spark
      .range(30)
      .withColumn('k', F.col('id').mod(3))
      .stat.sampleBy(
        'k',
        new Map([
          [0, 0.5],
          [1, 1],
        ]),
        4,
      ),
  'film ratings': ({ spark, F, example }) => {
    const ratings = spark.read.csv(example('ratings.tsv'), {
      sep: '\t',
      schema: 'userID INT, movieID INT, rating INT, at LONG',
    });
    const films = spark.read
      .csv(example('films.txt'), { sep: '|', encoding: 'ISO-8859-1', inferSchema: true })
      .toDF('movieID', 'title', 'year');
    const scores = ratings.groupBy('movieID').avg('rating').join(ratings.groupBy('movieID').count(), 'movieID');
    const best = scores.join(films, 'movieID').orderBy(F.desc('avg(rating)'), 'movieID');
    return [best, best.take(10)];
  },
};
