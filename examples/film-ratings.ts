// The ten best-liked films, from a tab-separated file of ratings and a Latin-1 file of titles.
import { functions as F, SparkSession } from 'firesteel/client';

const spark = await SparkSession.builder.getOrCreate();

const ratings = spark.read
  .csv('examples/data/ratings.tsv', { sep: '\t', schema: 'userID INT, movieID INT, rating INT, ratedAt BIGINT' })
  .cache();
const films = spark.read
  .csv('examples/data/films.txt', { sep: '|', encoding: 'ISO-8859-1', inferSchema: true })
  .toDF('movieID', 'title', 'year');

const averages = ratings.groupBy('movieID').avg('rating');
const counts = ratings.groupBy('movieID').count();

await averages
  .join(counts, 'movieID')
  .join(films, 'movieID')
  .orderBy(F.desc('avg(rating)'), 'title')
  .select('title', 'year', F.round('avg(rating)', 2).alias('stars'), 'count')
  .show(10, { truncate: false });
