import { defineCondition } from '../catalogue.ts';

export const workerLost = defineCondition(
  'WORKER_LOST',
  '53000',
  (cause: string) => `The thread that ran this query ended: ${cause}.`,
);

export const scalarSubqueryTooManyRows = defineCondition(
  'SCALAR_SUBQUERY_TOO_MANY_ROWS',
  '21000',
  () => 'A subquery that is used as a value gave more than one row.',
);

export const recursionLevelLimitExceeded = defineCondition(
  'RECURSION_LEVEL_LIMIT_EXCEEDED',
  '42836',
  (limit: number) => `The recursion did not end within ${limit} levels. Raise spark.sql.cteRecursionLevelLimit.`,
);

export const recursionRowLimitExceeded = defineCondition(
  'RECURSION_ROW_LIMIT_EXCEEDED',
  '42836',
  (limit: number) => `The recursion did not end within ${limit} rows. Raise spark.sql.cteRecursionRowLimit.`,
);

export const spillFailed = defineCondition(
  'SPILL_FAILED',
  '53100',
  (cause: string) =>
    `The query needs more than --memory-limit, and its temporary file failed: ${cause}. Point TMPDIR at a disk with room.`,
);
