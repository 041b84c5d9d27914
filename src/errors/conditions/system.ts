import { defineCondition } from '../catalogue.ts';

export const objectNotFound = defineCondition(
  'SYSTEM_OBJECT_NOT_FOUND',
  '42704',
  (kind: string, name: string) => `There is no ${kind} named \`${name}\`.`,
);

export const unknownPrivilege = defineCondition(
  'UNKNOWN_PRIVILEGE',
  '22023',
  (name: string) => `There is no privilege named \`${name}\`.`,
);

export const connectionTerminated = defineCondition(
  'CONNECTION_TERMINATED',
  '57P01',
  () => 'The connection was ended by pg_terminate_backend.',
);
