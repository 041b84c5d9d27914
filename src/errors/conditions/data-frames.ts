import { defineCondition } from '../catalogue.ts';

export const invalidLocalRows = defineCondition(
  'INVALID_LOCAL_ROWS',
  '22023',
  (problem: string) => `The rows in the plan do not fit their schema: ${problem}.`,
);

export const invalidPartitionCount = defineCondition(
  'INVALID_PARTITION_COUNT',
  '22023',
  (count: number) => `The number of partitions must be a whole number above 0, but is ${count}.`,
);

export const unknownStatistic = defineCondition(
  'UNRECOGNIZED_STATISTIC',
  '42704',
  (name: string) =>
    `There is no statistic ${JSON.stringify(name)}. Use count, count_distinct, approx_count_distinct, mean, stddev, min, max or a percentile from 0% to 100%.`,
);

export const tooManyPivotValues = defineCondition(
  'TOO_MANY_PIVOT_VALUES',
  '54011',
  (most: number) =>
    `The pivot column has more than ${most} values. List those to keep, or raise spark.sql.pivotMaxValues.`,
);

export const invalidPlan = defineCondition(
  'INVALID_PLAN_INPUT',
  '42000',
  (place: string, problem: string) => `The plan is not valid: ${place} ${problem}.`,
);
