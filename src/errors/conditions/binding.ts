import { defineCondition } from '../catalogue.ts';

export const unsupportedCallSyntax = defineCondition(
  'INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX',
  '42000',
  (name: string, syntax: string) => `The function ${name} does not take ${syntax}.`,
);

export const invalidLambdaCall = defineCondition(
  'INVALID_LAMBDA_FUNCTION_CALL',
  '42K0D',
  (problem: string) => `Invalid lambda: ${problem}.`,
);

export const invalidWithinGroup = defineCondition(
  'INVALID_WITHIN_GROUP_EXPRESSION',
  '42K0K',
  (name: string, problem: string) => `Invalid call of ${name}: ${problem}.`,
);

export const unrecognizedParameterName = defineCondition(
  'UNRECOGNIZED_PARAMETER_NAME',
  '4274K',
  (name: string, parameter: string, known: readonly string[]) =>
    `${name} has no parameter named ${parameter}. Its parameters are: ${known.join(', ')}.`,
);

export const duplicateParameterAssignment = defineCondition(
  'DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT',
  '4274K',
  (name: string, parameter: string) => `The call of ${name} gives ${parameter} more than once.`,
);

export const requiredParameterNotFound = defineCondition(
  'REQUIRED_PARAMETER_NOT_FOUND',
  '4274K',
  (name: string, parameter: string) => `The call of ${name} gives no value for ${parameter}.`,
);

export const unexpectedPositionalArgument = defineCondition(
  'UNEXPECTED_POSITIONAL_ARGUMENT',
  '4274K',
  (name: string) => `In the call of ${name}, an argument without a name follows a named one.`,
);
