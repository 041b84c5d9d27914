import { defineCondition } from '../catalogue.ts';

export const invalidFormat = defineCondition(
  'INVALID_FORMAT',
  '42601',
  (format: string, problem: string) => `Cannot use the format '${format}': ${problem}.`,
);

export const invalidEscapeChar = defineCondition(
  'INVALID_ESCAPE_CHAR',
  '42604',
  () => 'The escape of LIKE must be a constant string of one character.',
);

export const invalidRegexpReplace = defineCondition(
  'INVALID_REGEXP_REPLACE',
  '22023',
  (replacement: string, problem: string) =>
    `Cannot use the replacement '${replacement}': ${problem}. Put a backslash before a plain $ or backslash.`,
);

export const conversionInvalidInput = defineCondition(
  'CONVERSION_INVALID_INPUT',
  '22018',
  (text: string, format: string) => `'${text}' is not valid ${format}. Use try_to_binary to get NULL.`,
);

export const malformedCharacterCoding = defineCondition(
  'MALFORMED_CHARACTER_CODING',
  '22000',
  (name: string, charset: string) => `The input of ${name} holds a value that is not valid in ${charset}.`,
);

export const invalidUtf8String = defineCondition(
  'INVALID_UTF8_STRING',
  '22029',
  () => 'The string is not valid UTF-8. Use make_valid_utf8 to repair it, or try_validate_utf8 to get NULL.',
);

export const invalidUrl = defineCondition(
  'INVALID_URL',
  '22P02',
  (url: string) => `'${url}' is not a valid URL. Use try_parse_url to get NULL.`,
);

export const cannotDecodeUrl = defineCondition(
  'CANNOT_DECODE_URL',
  '22546',
  (text: string) => `'${text}' has a % without two hexadecimal digits after it. Use try_url_decode to get NULL.`,
);

export const userRaisedException = defineCondition('USER_RAISED_EXCEPTION', 'P0001', (message: string) => message);
