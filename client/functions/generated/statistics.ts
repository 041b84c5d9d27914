// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input, type Value } from '../bind.ts';

/** Whether any value is true. */
export const any = bind<[expr: Input]>('any', { parameters: ['expr'] });

/** Estimates the number of distinct values that are not NULL, with the given relative standard deviation. */
export const approx_count_distinct = bind<
  | [expr: Input, relativeSD?: Value]
  | [expr: Input, named: { relativeSD?: Value; rsd?: Value }]
>('approx_count_distinct', {
  parameters: ['expr', 'relativeSD'],
  text: [1],
  required: 1,
});

/** The least value that has this fraction of the values at or below it. It is exact, whatever the `accuracy`. */
export const approx_percentile = bind<
  | [col: Input, percentage: Value, accuracy?: Value]
  | [col: Input, percentage: Value, named: { accuracy?: Value }]
>('approx_percentile', {
  parameters: ['col', 'percentage', 'accuracy'],
  text: [1, 2],
  required: 2,
});

/** An array of the values that are not NULL, in the input's order. */
export const array_agg = bind<[expr: Input]>('array_agg', { parameters: ['expr'] });

/** The bitwise AND of the values that are not NULL. */
export const bit_and = bind<[expr: Input]>('bit_and', { parameters: ['expr'] });

/** The bitwise OR of the values that are not NULL. */
export const bit_or = bind<[expr: Input]>('bit_or', { parameters: ['expr'] });

/** The bitwise XOR of the values that are not NULL. */
export const bit_xor = bind<[expr: Input]>('bit_xor', { parameters: ['expr'] });

/** The bitwise AND of bitmaps. */
export const bitmap_and_agg = bind<[child: Input]>('bitmap_and_agg', { parameters: ['child'] });

/** A bitmap of 32,768 bits with those at the given positions set. */
export const bitmap_construct_agg = bind<[child: Input]>('bitmap_construct_agg', { parameters: ['child'] });

/** The bitwise OR of bitmaps. */
export const bitmap_or_agg = bind<[child: Input]>('bitmap_or_agg', { parameters: ['child'] });

/** Whether every value that is not NULL is true. */
export const bool_and = bind<[expr: Input]>('bool_and', { parameters: ['expr'] });

/** Whether any value is true. */
export const bool_or = bind<[expr: Input]>('bool_or', { parameters: ['expr'] });

/** An array of the values that are not NULL, in the input's order. */
export const collect_list = bind<[expr: Input]>('collect_list', { parameters: ['expr'] });

/** An array of the distinct values that are not NULL, in ascending order. */
export const collect_set = bind<[expr: Input]>('collect_set', { parameters: ['expr'] });

/** Pearson's coefficient of correlation. */
export const corr = bind<[y: Input, x: Input]>('corr', { parameters: ['y', 'x'] });

/** The number of rows for which the condition is true. */
export const count_if = bind<[expr: Input]>('count_if', { parameters: ['expr'] });

/** The covariance of a population. */
export const covar_pop = bind<[y: Input, x: Input]>('covar_pop', { parameters: ['y', 'x'] });

/** The covariance of a sample. */
export const covar_samp = bind<[y: Input, x: Input]>('covar_samp', { parameters: ['y', 'x'] });

/** Whether every value that is not NULL is true. */
export const every = bind<[expr: Input]>('every', { parameters: ['expr'] });

/** An approximate histogram of at most `nb` uneven bins, each with its centre `x` and its height `y`. */
export const histogram_numeric = bind<
  [expr: Input, nb: Value]
>('histogram_numeric', {
  parameters: ['expr', 'nb'],
  text: [1],
});

/** The excess kurtosis of a population; NULL if all its values are equal. */
export const kurtosis = bind<[expr: Input]>('kurtosis', { parameters: ['expr'] });

/** Joins the strings or binaries that are not NULL, in the WITHIN GROUP order if there is one. */
export const listagg = bind<
  | [expr: Input, delimiter?: Value]
  | [expr: Input, named: { delimiter?: Value }]
>('listagg', {
  parameters: ['expr', 'delimiter'],
  text: [1],
  required: 1,
});

/** The middle value, or the mean of the middle two. */
export const median = bind<[col: Input]>('median', { parameters: ['col'] });

/** The most frequent value. Of several it is the least, or the first in the WITHIN GROUP order. */
export const mode = bind<
  | [col: Input, deterministic?: Input]
  | [col: Input, named: { deterministic?: Input }]
>('mode', {
  parameters: ['col', 'deterministic'],
  required: 1,
});

/** The exact percentile at a fraction, or at each of an array of them, interpolated. A row counts `frequency` times. */
export const percentile = bind<
  | [col: Input, percentage: Value, frequency?: Input]
  | [col: Input, percentage: Value, named: { frequency?: Input }]
>('percentile', {
  parameters: ['col', 'percentage', 'frequency'],
  text: [1],
  required: 2,
});

/** The least value that has this fraction of the values at or below it. It is exact, whatever the `accuracy`. */
export const percentile_approx = bind<
  | [col: Input, percentage: Value, accuracy?: Value]
  | [col: Input, percentage: Value, named: { accuracy?: Value }]
>('percentile_approx', {
  parameters: ['col', 'percentage', 'accuracy'],
  text: [1, 2],
  required: 2,
});

/** The percentile of the WITHIN GROUP key, interpolated between its values. */
export const percentile_cont = bind<
  [percentage: Input, argument2: Value, argument3: Value]
>('percentile_cont', {
  parameters: ['percentage', 'argument2', 'argument3'],
  text: [1, 2],
});

/** The first value of the WITHIN GROUP key that has this fraction of the rows at or before it. */
export const percentile_disc = bind<
  [percentage: Input, argument2: Value, argument3: Value]
>('percentile_disc', {
  parameters: ['percentage', 'argument2', 'argument3'],
  text: [1, 2],
});

/** The mean of `x` in the rows that have both values. */
export const regr_avgx = bind<[y: Input, x: Input]>('regr_avgx', { parameters: ['y', 'x'] });

/** The mean of `y` in the rows that have both values. */
export const regr_avgy = bind<[y: Input, x: Input]>('regr_avgy', { parameters: ['y', 'x'] });

/** The number of rows that have both values. */
export const regr_count = bind<[y: Input, x: Input]>('regr_count', { parameters: ['y', 'x'] });

/** The `y` of the least-squares line where `x` is 0. */
export const regr_intercept = bind<[y: Input, x: Input]>('regr_intercept', { parameters: ['y', 'x'] });

/** The share of the variance of `y` that the least-squares line explains. */
export const regr_r2 = bind<[y: Input, x: Input]>('regr_r2', { parameters: ['y', 'x'] });

/** The slope of the least-squares line. */
export const regr_slope = bind<[y: Input, x: Input]>('regr_slope', { parameters: ['y', 'x'] });

/** The sum of the squared deviations of `x`. */
export const regr_sxx = bind<[y: Input, x: Input]>('regr_sxx', { parameters: ['y', 'x'] });

/** The sum of the products of the deviations. */
export const regr_sxy = bind<[y: Input, x: Input]>('regr_sxy', { parameters: ['y', 'x'] });

/** The sum of the squared deviations of `y`. */
export const regr_syy = bind<[y: Input, x: Input]>('regr_syy', { parameters: ['y', 'x'] });

/** The skewness of a population; NULL if all its values are equal. */
export const skewness = bind<[expr: Input]>('skewness', { parameters: ['expr'] });

/** Whether any value is true. */
export const some = bind<[expr: Input]>('some', { parameters: ['expr'] });

/** The standard deviation of a sample; NULL for one value. */
export const std = bind<[expr: Input]>('std', { parameters: ['expr'] });

/** The standard deviation of a sample; NULL for one value. */
export const stddev = bind<[expr: Input]>('stddev', { parameters: ['expr'] });

/** The standard deviation of a population. */
export const stddev_pop = bind<[expr: Input]>('stddev_pop', { parameters: ['expr'] });

/** The standard deviation of a sample; NULL for one value. */
export const stddev_samp = bind<[expr: Input]>('stddev_samp', { parameters: ['expr'] });

/** Joins the strings or binaries that are not NULL, in the WITHIN GROUP order if there is one. */
export const string_agg = bind<
  | [expr: Input, delimiter?: Value]
  | [expr: Input, named: { delimiter?: Value }]
>('string_agg', {
  parameters: ['expr', 'delimiter'],
  text: [1],
  required: 1,
});

/** The variance of a population. */
export const var_pop = bind<[expr: Input]>('var_pop', { parameters: ['expr'] });

/** The variance of a sample; NULL for one value. */
export const var_samp = bind<[expr: Input]>('var_samp', { parameters: ['expr'] });

/** The variance of a sample; NULL for one value. */
export const variance = bind<[expr: Input]>('variance', { parameters: ['expr'] });
