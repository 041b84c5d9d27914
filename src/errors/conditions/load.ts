// More work than the server can take.
import { defineCondition } from '../catalogue.ts';

export const tooManyQueries = defineCondition(
  'TOO_MANY_QUERIES',
  '53000',
  (running: number, queued: number) =>
    `The server is busy: ${running} queries are running (--max-running-queries) and ${queued} are waiting (--max-queued-queries). Try again later.`,
);

export const heapExhausted = defineCondition(
  'UNABLE_TO_ACQUIRE_MEMORY.VALUES_TOO_LARGE',
  '53200',
  (megabytes: number) =>
    `Out of memory: the arrays, maps and strings that the query is building take more than ${megabytes} MB in one thread.`,
);
