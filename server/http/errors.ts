import type { FastifyError } from 'fastify';
import { limitExceeded } from '../../src/errors/conditions/general.ts';
import { invalidRequest } from '../../src/errors/conditions/server.ts';
import { type ErrorReport, SqlError } from '../../src/errors/sql-error.ts';
import { toSqlError } from '../../src/errors/to-sql-error.ts';
import { characterPosition } from '../operations/error-position.ts';
import type { Limits } from '../operations/limits.ts';

/** An error whose status does not follow from its SQLSTATE. */
export class HttpError extends SqlError {
  readonly statusCode: number;

  constructor(statusCode: number, error: SqlError) {
    super(error.toReport());
    this.statusCode = statusCode;
  }
}

/** By SQLSTATE or by its class. The rest are faults of the request: 400. */
const STATUSES = new Map([
  ['28', 401],
  ['42501', 403],
  ['08003', 404],
  ['40', 409],
  ['53', 503],
  ['57P01', 503],
  ['57P03', 503],
  ['58', 500],
  ['XX', 500],
]);

export function statusOf(error: SqlError): number {
  if (error instanceof HttpError) return error.statusCode;
  return STATUSES.get(error.sqlState) ?? STATUSES.get(error.sqlState.slice(0, 2)) ?? 400;
}

/** Also takes the errors that Fastify raises for a request before any handler sees it. */
export function toRequestError(thrown: unknown, limits: Limits): SqlError {
  const { statusCode, message } = thrown as Partial<FastifyError>;
  if (thrown instanceof SqlError || !statusCode || statusCode >= 500) return toSqlError(thrown);
  if (statusCode === 413) {
    return new HttpError(413, limitExceeded('The request body', `${limits.messageBytes} bytes (--max-message-size)`));
  }
  const problem =
    statusCode === 415 ? 'this route does not take its Content-Type; for JSON, send application/json' : message;
  return new HttpError(statusCode, invalidRequest(String(problem)));
}

export function errorBody(error: SqlError, sql: unknown): Readonly<{ error: ErrorReport }> {
  const position = typeof sql === 'string' ? characterPosition(sql, error.position) : undefined;
  return { error: { ...error.toReport(), position } };
}
