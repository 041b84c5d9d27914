import { defineCondition } from '../catalogue.ts';

export const invalidOptions = defineCondition(
  'INVALID_OPTIONS',
  '42K06',
  (problem: string) => `Invalid options: ${problem}.`,
);

export const invalidSchema = defineCondition(
  'INVALID_SCHEMA',
  '42K07',
  (problem: string) => `Invalid schema: ${problem}.`,
);

export const parseModeUnsupported = defineCondition(
  'PARSE_MODE_UNSUPPORTED',
  '42601',
  (name: string) => `${name} cannot drop a row. Use the mode PERMISSIVE or FAILFAST.`,
);

export const malformedRecord = defineCondition(
  'MALFORMED_RECORD_IN_PARSING',
  '22023',
  (record: string, problem: string) => `${record} is malformed: ${problem}. The mode PERMISSIVE gives NULLs instead.`,
);
