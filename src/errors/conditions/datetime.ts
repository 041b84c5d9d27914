import { defineCondition } from '../catalogue.ts';
import { ANSI_HINT } from './calls.ts';

export const invalidTimeZone = defineCondition(
  'INVALID_TIMEZONE',
  '22009',
  (id: string) => `'${id}' is not a time zone. Give a region such as 'Europe/Paris' or an offset such as '+01:00'.`,
);

export const invalidTypedLiteral = defineCondition(
  'INVALID_TYPED_LITERAL',
  '42604',
  (type: string, text: string) => `'${text}' is not a valid ${type} literal.`,
);

export const invalidIntervalFormat = defineCondition(
  'INVALID_INTERVAL_FORMAT',
  '22006',
  (text: string, problem: string) => `Cannot read '${text}' as an interval: ${problem}.`,
);

export const intervalOverflow = defineCondition(
  'INTERVAL_ARITHMETIC_OVERFLOW',
  '22015',
  () => 'The interval is too long for its type.',
);

export const intervalDividedByZero = defineCondition(
  'INTERVAL_DIVIDED_BY_ZERO',
  '22012',
  () => 'An interval was divided by zero. Use try_divide to get NULL.',
);

export const dateWithTimeInterval = defineCondition(
  'INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION',
  '22006',
  () => `An interval with a time of day cannot be added to a date. Cast the date to a timestamp. ${ANSI_HINT}`,
);

export const datetimeOverflow = defineCondition(
  'DATETIME_OVERFLOW',
  '22008',
  () => 'The result is outside the range of a timestamp.',
);

export const datetimeFieldOutOfBounds = defineCondition(
  'DATETIME_FIELD_OUT_OF_BOUNDS',
  '22023',
  (problem: string) => `No such date or time: ${problem}. ${ANSI_HINT}`,
);

export const invalidFractionOfSecond = defineCondition(
  'INVALID_FRACTION_OF_SECOND',
  '22023',
  () => `Second 60 stands for the start of the next minute, and cannot have a fraction. ${ANSI_HINT}`,
);

export const illegalDayOfWeek = defineCondition(
  'ILLEGAL_DAY_OF_WEEK',
  '22009',
  (text: string) => `'${text}' is not a day of the week. ${ANSI_HINT}`,
);

export const invalidExtractField = defineCondition(
  'INVALID_EXTRACT_FIELD',
  '42601',
  (field: string, type: string) => `A value of type ${type} has no field '${field}'.`,
);

export const invalidDatetimePattern = defineCondition(
  'INVALID_DATETIME_PATTERN',
  '22007',
  (pattern: string, problem: string) => `Invalid date pattern '${pattern}': ${problem}.`,
);

/** Spark's name for a pattern or a text that its releases before 3.0 took. */
export const legacyDatetime = defineCondition(
  'INCONSISTENT_BEHAVIOR_CROSS_VERSION',
  '42K0B',
  (pattern: string, problem: string) => `Cannot use the date pattern '${pattern}': ${problem}.`,
);

export const cannotParseTimestamp = defineCondition(
  'CANNOT_PARSE_TIMESTAMP',
  '22007',
  (text: string, pattern: string) =>
    `'${text}' is not a date or time of the form '${pattern}'. Use try_to_timestamp to get NULL. ${ANSI_HINT}`,
);

export const inexactTimestamp = defineCondition(
  'TIMESTAMP_ROUNDING_NECESSARY',
  '22003',
  () => 'A timestamp holds microseconds, so its seconds can have at most 6 decimal places. Round them first.',
);

export const daysNotInteger = defineCondition(
  'SECOND_FUNCTION_ARGUMENT_NOT_INTEGER',
  '22023',
  (name: string) => `The number of days given to ${name} must be an integer.`,
);

export const cannotParseInterval = defineCondition(
  'CANNOT_PARSE_INTERVAL',
  '22006',
  (text: string) => `'${text}' is not a duration such as '10 minutes'. Months and years have no fixed length.`,
);
