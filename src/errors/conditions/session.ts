import { defineCondition } from '../catalogue.ts';

export const insufficientPrivilege = defineCondition(
  'INSUFFICIENT_PRIVILEGE',
  '42501',
  (action: string, role: string) => `${action} needs the ${role} role.`,
);

export const transactionFailed = defineCondition(
  'TRANSACTION_ABORTED',
  '25P02',
  () => 'An earlier statement of this transaction failed. Nothing runs until ROLLBACK.',
);

export const noTransaction = defineCondition(
  'NO_ACTIVE_TRANSACTION',
  '25P01',
  (statement: string) => `${statement} needs an open transaction.`,
);

export const readOnlyTransaction = defineCondition(
  'READ_ONLY_TRANSACTION',
  '25006',
  () => 'A read-only transaction cannot change shared objects or files.',
);

export const savepointNotFound = defineCondition(
  'SAVEPOINT_NOT_FOUND',
  '3B001',
  (name: string) => `There is no savepoint ${name}.`,
);

export const writeConflict = defineCondition(
  'CONCURRENT_WRITE_CONFLICT',
  '40001',
  (name: string) => `Another transaction changed ${name} first. Nothing was written: run this one again.`,
);

export const invalidSettingValue = defineCondition(
  'INVALID_CONF_VALUE',
  '22022',
  (name: string, value: string, expected: string) => `'${value}' is not a value for ${name}, which takes ${expected}.`,
);

export const unknownSetting = defineCondition(
  'SQL_CONF_NOT_FOUND',
  '42704',
  (name: string) => `There is no setting ${name}. SHOW ALL lists them.`,
);

export const fixedSetting = defineCondition(
  'CANNOT_MODIFY_CONFIG',
  '46110',
  (name: string) => `The setting ${name} cannot be changed.`,
);

export const unsupportedSetting = defineCondition(
  'UNSUPPORTED_FEATURE.SETTING',
  '0A000',
  (name: string, value: string, supported: string) =>
    `${name} = ${value} would change Spark's answers, and is not supported. It can only be ${supported}.`,
);

export const variableSubstitution = defineCondition(
  'UNSUPPORTED_FEATURE.VARIABLE_SUBSTITUTION',
  '0A000',
  (reference: string) =>
    `Pasting a setting in the place of ${reference} is not supported. Use a parameter or DECLARE a variable.`,
);

export const variableExists = defineCondition(
  'VARIABLE_ALREADY_EXISTS',
  '42723',
  (name: string) => `The variable ${name} exists already. Use DECLARE OR REPLACE.`,
);

export const variableNotFound = defineCondition(
  'VARIABLE_NOT_FOUND',
  '42883',
  (name: string) => `There is no variable ${name} to drop.`,
);

export const unresolvedVariable = defineCondition(
  'UNRESOLVED_VARIABLE',
  '42883',
  (name: string) => `There is no variable ${name}. DECLARE it first.`,
);

export const rowSubqueryTooManyRows = defineCondition(
  'ROW_SUBQUERY_TOO_MANY_ROWS',
  '21000',
  () => 'The query that gives the variables their values has more than one row.',
);

export const notAConstantString = defineCondition(
  'NOT_A_CONSTANT_STRING',
  '42601',
  () => 'A constant string that is not NULL is needed here.',
);

export const foreignRole = defineCondition(
  'ROLE_NOT_HELD',
  '42501',
  (name: string) => `A session cannot take the role \`${name}\`, only that of its own user. Log in as that user.`,
);
