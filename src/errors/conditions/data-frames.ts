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

export const columnIndexOutOfRange = defineCondition(
  'COLUMN_ORDINAL_OUT_OF_BOUNDS',
  '22003',
  (index: number, count: number) => `There is no column at index ${index} among the DataFrame's ${count}.`,
);

export const ambiguousColumnOrField = defineCondition(
  'AMBIGUOUS_COLUMN_OR_FIELD',
  '42702',
  (name: string) => `More than one column or field is named \`${name}\`.`,
);

export const nullableColumnOrField = defineCondition(
  'NULLABLE_COLUMN_OR_FIELD',
  '42000',
  (name: string) => `\`${name}\` may be NULL, which the schema does not allow.`,
);

export const notNullViolation = defineCondition(
  'NOT_NULL_CONSTRAINT_VIOLATION',
  '42000',
  (name: string) => `\`${name}\` may hold a NULL, which the schema does not allow.`,
);

export const invalidColumnOrFieldType = defineCondition(
  'INVALID_COLUMN_OR_FIELD_DATA_TYPE',
  '42000',
  (name: string, from: string, to: string) => `\`${name}\` is ${from}, which does not become ${to} without a cast.`,
);

export const invalidTransposeIndex = defineCondition(
  'TRANSPOSE_INVALID_INDEX_COLUMN',
  '42804',
  (found: string) => `The index of a transpose must be a column of single values, but is ${found}.`,
);

export const noCommonTransposeType = defineCondition(
  'TRANSPOSE_NO_LEAST_COMMON_TYPE',
  '42K09',
  (one: string, other: string) => `The columns to transpose must share a type, which ${one} and ${other} do not.`,
);

export const tooManyTransposedRows = defineCondition(
  'TRANSPOSE_EXCEED_ROW_LIMIT',
  '54006',
  (most: number) => `There are more than ${most} rows to transpose. Keep fewer, or raise spark.sql.transposeMaxValues.`,
);

export const checkpointNotFound = defineCondition(
  'CHECKPOINT_NOT_FOUND',
  '42704',
  () => 'This session does not have the rows of this checkpoint. It failed, was discarded or belongs to another.',
);

export const invalidPlan = defineCondition(
  'INVALID_PLAN_INPUT',
  '42000',
  (place: string, problem: string) => `The plan is not valid: ${place} ${problem}.`,
);
