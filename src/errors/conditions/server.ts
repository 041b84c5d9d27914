import { defineCondition } from '../catalogue.ts';

export const protocolViolation = defineCondition(
  'PROTOCOL_VIOLATION',
  '08P01',
  (detail: string) => `The client broke the PostgreSQL protocol: ${detail}.`,
);

export const invalidEncoding = defineCondition(
  'INVALID_CLIENT_ENCODING',
  '22021',
  () => 'The client sent text that is not valid UTF-8.',
);

export const invalidTextValue = defineCondition(
  'INVALID_TEXT_REPRESENTATION',
  '22P02',
  (text: string, type: string) => `${JSON.stringify(text.slice(0, 100))} is not a valid ${type}.`,
);

export const invalidBinaryValue = defineCondition(
  'INVALID_BINARY_REPRESENTATION',
  '22P03',
  (type: string) => `The bytes are not the binary form of ${type}.`,
);

export const valueOutOfRange = defineCondition(
  'VALUE_OUT_OF_RANGE',
  '22003',
  (value: string, type: string) => `${value.slice(0, 100)} is out of range for ${type}.`,
);

export const unknownDatabase = defineCondition(
  'INVALID_CONNECTION_DATABASE',
  '3D000',
  (name: string) =>
    `There is no database "${name}". Connect to "spark" for Spark's meanings or to "postgres" for PostgreSQL's; both show the same tables.`,
);

export const statementNotFound = defineCondition(
  'PREPARED_STATEMENT_NOT_FOUND',
  '26000',
  (name: string) => `There is no prepared statement "${name}".`,
);

export const statementExists = defineCondition(
  'PREPARED_STATEMENT_ALREADY_EXISTS',
  '42P05',
  (name: string) => `There is already a prepared statement "${name}".`,
);

export const severalStatements = defineCondition(
  'MULTIPLE_STATEMENTS',
  '42601',
  () => 'A prepared statement can hold only one statement.',
);

export const wrongParameterCount = defineCondition(
  'WRONG_PARAMETER_COUNT',
  '42601',
  (name: string, wanted: number, given: number) =>
    `The prepared statement "${name}" takes ${wanted} parameters, but ${given} were given.`,
);

export const resultTypeChanged = defineCondition(
  'PREPARED_RESULT_CHANGED',
  '0A000',
  () => 'The columns of the result have changed since the statement was prepared. Prepare it again.',
);

export const cursorNotFound = defineCondition(
  'CURSOR_NOT_FOUND',
  '34000',
  (name: string) => `There is no cursor or portal "${name}".`,
);

export const cursorExists = defineCondition(
  'CURSOR_ALREADY_EXISTS',
  '42P03',
  (name: string) => `There is already a cursor or portal "${name}".`,
);

export const portalNotRunnable = defineCondition(
  'PORTAL_NOT_RUNNABLE',
  '55000',
  (name: string, reason: string) => `The cursor or portal "${name}" ${reason}.`,
);

export const needsTransaction = defineCondition(
  'TRANSACTION_REQUIRED',
  '25P01',
  (statement: string) => `${statement} can be used only inside a transaction.`,
);

export const needsNoTransaction = defineCondition(
  'TRANSACTION_FORBIDDEN',
  '25001',
  (statement: string) => `${statement} cannot be used inside a transaction.`,
);

export const invalidCopyOption = defineCondition(
  'INVALID_COPY_OPTION',
  '22023',
  (option: string, problem: string) => `The COPY option ${option.toUpperCase()} ${problem}.`,
);

export const malformedCopyData = defineCondition(
  'MALFORMED_COPY_DATA',
  '22P04',
  (problem: string) => `The COPY data is malformed: ${problem}.`,
);

export const loginFailed = defineCondition(
  'LOGIN_FAILED',
  '28P01',
  (credential: string) => `The ${credential} is wrong.`,
);

export const loginRequired = defineCondition('LOGIN_REQUIRED', '28000', (need: string) => `This server needs ${need}.`);

export const foreignRequest = defineCondition(
  'FOREIGN_REQUEST',
  '42501',
  (header: string, value: string, flag: string) =>
    `Requests with the ${header} ${JSON.stringify(value)} are refused. Start the server with ${flag} to accept them.`,
);

export const tooManyClients = defineCondition(
  'TOO_MANY_CLIENTS',
  '53300',
  (what: string, limit: number) => `The server already has its limit of ${limit} ${what} (--max-connections).`,
);

export const idleTimeout = defineCondition(
  'IDLE_TIMEOUT',
  '57P05',
  (seconds: number) => `The connection was idle for longer than the limit of ${seconds} seconds.`,
);

export const shuttingDown = defineCondition('SERVER_SHUTDOWN', '57P01', () => 'The server is shutting down.');

export const notReady = defineCondition('SERVER_STARTING', '57P03', () => 'The server is still loading its tables.');

export const invalidRequest = defineCondition(
  'INVALID_REQUEST',
  '22023',
  (problem: string) => `The request is not valid: ${problem}.`,
);

export const resourceNotFound = defineCondition(
  'RESOURCE_NOT_FOUND',
  '42704',
  (what: string) => `There is no ${what}.`,
);

export const sessionNotFound = defineCondition(
  'INVALID_HANDLE.SESSION_NOT_FOUND',
  '08003',
  () => 'There is no such session. It may have been closed, or have expired while idle.',
);

export const invalidConfiguration = defineCondition('INVALID_CONFIGURATION', 'F0000', (problem: string) => problem);
