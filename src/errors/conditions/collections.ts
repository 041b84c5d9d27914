import { defineCondition } from '../catalogue.ts';
import { ANSI_HINT } from './calls.ts';

export const invalidArrayIndex = defineCondition(
  'INVALID_ARRAY_INDEX',
  '22003',
  (index: number, length: number) =>
    `There is no index ${index} among ${length} elements. Use get() to get NULL. ${ANSI_HINT}`,
);

export const invalidElementAtIndex = defineCondition(
  'INVALID_ARRAY_INDEX_IN_ELEMENT_AT',
  '22003',
  (index: number, length: number) =>
    `There is no position ${index} among ${length} elements. Use try_element_at to get NULL. ${ANSI_HINT}`,
);

export const invalidIndexOfZero = defineCondition(
  'INVALID_INDEX_OF_ZERO',
  '22003',
  () => 'There is no position 0: the first is 1 and the last is -1.',
);

export const nullMapKey = defineCondition('NULL_MAP_KEY', '2200E', () => 'The key of a map cannot be NULL.');

export const duplicatedMapKey = defineCondition(
  'DUPLICATED_MAP_KEY',
  '23505',
  (key: string) =>
    `The key ${key} occurs twice in one map. Set spark.sql.mapKeyDedupPolicy to LAST_WIN to keep the last.`,
);

export const collectionSizeLimitExceeded = defineCondition(
  'COLLECTION_SIZE_LIMIT_EXCEEDED',
  '54000',
  (name: string, length: number | bigint, limit: number) =>
    `${name} would make an array of ${length} elements, which is over the limit of ${limit}.`,
);

export const comparatorReturnsNull = defineCondition(
  'COMPARATOR_RETURNS_NULL',
  '22004',
  () => 'The comparator of array_sort gave NULL. It must give a negative number, zero or a positive number.',
);
