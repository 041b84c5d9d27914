import { defineCondition } from '../catalogue.ts';

export const internalError = defineCondition(
  'INTERNAL_ERROR',
  'XX000',
  (detail: string) => `This is a bug in Firesteel: ${detail}`,
);

export const unsupportedFeature = defineCondition(
  'UNSUPPORTED_FEATURE',
  '0A000',
  (feature: string) => `${feature} is not supported.`,
);

export const queryCanceled = defineCondition(
  'OPERATION_CANCELED',
  '57014',
  (reason: string) => `The query was canceled: ${reason}.`,
);

export const outOfMemory = defineCondition(
  'UNABLE_TO_ACQUIRE_MEMORY',
  '53200',
  (wanted: number, limit: number) =>
    `Out of memory: ${wanted} more bytes do not fit in the limit of ${limit}. Raise --memory-limit or drop tables.`,
);

/** The same condition for one array that would be too long, so that an operator turns to the disk for this too. */
export const arrayTooLarge = defineCondition(
  'UNABLE_TO_ACQUIRE_MEMORY.ARRAY_TOO_LARGE',
  '53200',
  (what: string, limit: string) => `Out of memory: ${what} would take more than ${limit} in one piece.`,
);

export const limitExceeded = defineCondition(
  'LIMIT_EXCEEDED',
  '54000',
  (what: string, limit: number | string) => `${what} is over the limit of ${limit}.`,
);
