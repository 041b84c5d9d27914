import { defineCondition } from '../catalogue.ts';

export const invalidLogarithm = defineCondition(
  'INVALID_ARGUMENT_FOR_LOGARITHM',
  '2201E',
  (value: number) => `${value} has no logarithm.`,
);

export const invalidPower = defineCondition(
  'INVALID_ARGUMENT_FOR_POWER',
  '2201F',
  (base: number, exponent: number) => `${base} to the power of ${exponent} is not a real number.`,
);

export const quotientTooSmall = defineCondition(
  'NUMERIC_VALUE_OUT_OF_RANGE.UNDERFLOW',
  '22003',
  (dividend: string, divisor: string, scale: number) =>
    `${dividend} / ${divisor} is too small for the ${scale} decimals that this quotient keeps. Cast an operand to float8.`,
);

export const negativeSubstringLength = defineCondition(
  'NEGATIVE_SUBSTRING_LENGTH',
  '22011',
  (length: number) => `A substring cannot have the length ${length}.`,
);

export const textDoesNotFitPattern = defineCondition(
  'TEXT_DOES_NOT_FIT_PATTERN',
  '22007',
  (text: string, pattern: string) =>
    `${JSON.stringify(text.slice(0, 100))} is not a date or time of the form ${JSON.stringify(pattern)}.`,
);
