import { defineCondition } from '../catalogue.ts';
import { ANSI_HINT } from './calls.ts';

/** Spark's condition for TINYINT and SMALLINT operands. */
export const binaryArithmeticOverflow = defineCondition(
  'BINARY_ARITHMETIC_OVERFLOW',
  '22003',
  (operation: string) => `Overflow in ${operation}. ${ANSI_HINT}`,
);

export const remainderByZero = defineCondition(
  'REMAINDER_BY_ZERO',
  '22012',
  () => `Remainder of a division by zero. Use try_mod to get NULL. ${ANSI_HINT}`,
);

export const numericOutOfSupportedRange = defineCondition(
  'NUMERIC_OUT_OF_SUPPORTED_RANGE',
  '22003',
  (value: string) => `${value} has more than the 38 digits that a decimal can hold.`,
);

export const seedIsUnfoldable = defineCondition(
  'SEED_EXPRESSION_IS_UNFOLDABLE',
  '42K08',
  (name: string) => `The seed of ${name} must be a constant.`,
);
