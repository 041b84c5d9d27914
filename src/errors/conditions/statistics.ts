import { defineCondition } from '../catalogue.ts';

export const negativeFrequency = defineCondition(
  'NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION',
  '22003',
  (frequency: number) => `A frequency cannot be negative, but one is ${frequency}.`,
);

export const invalidBitmapPosition = defineCondition(
  'INVALID_BITMAP_POSITION',
  '22003',
  (position: bigint, size: number) => `Bit ${position} is outside a bitmap, whose bits are 0 to ${size - 1}.`,
);

export const modeFlagType = defineCondition(
  'UNEXPECTED_INPUT_TYPE',
  '42K09',
  () => 'The second argument of mode must be a boolean.',
);
