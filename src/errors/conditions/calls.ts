import { defineCondition } from '../catalogue.ts';

/** The sentence that ends each error that ANSI mode alone raises. */
export const ANSI_HINT = 'Set spark.sql.ansi.enabled to false to get the lenient result instead.';

/** Use `variant` to give Spark's sub-condition, such as UNEXPECTED_INPUT_TYPE. */
export const datatypeMismatch = defineCondition(
  'DATATYPE_MISMATCH',
  '42K09',
  (subject: string, problem: string) => `Cannot resolve ${subject}: ${problem}.`,
);

export const wrongNumArgs = defineCondition(
  'WRONG_NUM_ARGS',
  '42605',
  (name: string, expected: string, given: number) => `${name} takes ${expected} arguments, but was given ${given}.`,
);

export const nonFoldableArgument = defineCondition(
  'NON_FOLDABLE_ARGUMENT',
  '42K08',
  (name: string, parameter: string) => `The ${parameter} of ${name} must be a constant.`,
);

export const invalidParameterValue = defineCondition(
  'INVALID_PARAMETER_VALUE',
  '22023',
  (name: string, problem: string) => `Invalid argument to ${name}: ${problem}.`,
);

export const arithmeticOverflow = defineCondition(
  'ARITHMETIC_OVERFLOW',
  '22003',
  (operation: string) => `Overflow in ${operation}. ${ANSI_HINT}`,
);

export const divideByZero = defineCondition(
  'DIVIDE_BY_ZERO',
  '22012',
  () => `Division by zero. Use try_divide to get NULL. ${ANSI_HINT}`,
);

export const numericValueOutOfRange = defineCondition(
  'NUMERIC_VALUE_OUT_OF_RANGE',
  '22003',
  (value: string, type: string) => `${value} does not fit in ${type}. ${ANSI_HINT}`,
);

export const castInvalidInput = defineCondition(
  'CAST_INVALID_INPUT',
  '22018',
  (value: string, from: string, to: string) =>
    `The ${from} value ${value} is not a valid ${to}. Use try_cast to get NULL. ${ANSI_HINT}`,
);

export const castOverflow = defineCondition(
  'CAST_OVERFLOW',
  '22003',
  (value: string, from: string, to: string) =>
    `The ${from} value ${value} does not fit in ${to}. Use try_cast to get NULL. ${ANSI_HINT}`,
);
