import { internalError, limitExceeded } from './conditions/general.ts';
import { SqlError } from './sql-error.ts';

const VALUE_TOO_LARGE = /Invalid (string|array|typed array) length|BigInt too big|Maximum BigInt|string longer than/;

/** Turns anything thrown into an error for the user. What is not a known limit is a bug. */
export function toSqlError(thrown: unknown): SqlError {
  if (thrown instanceof SqlError) return thrown;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  if (message.includes('Maximum call stack')) return limitExceeded('The nesting of the query', 'the stack');
  if (VALUE_TOO_LARGE.test(message)) return limitExceeded('The size of a value', 'the JavaScript runtime');
  return new SqlError(internalError(message).toReport(), { cause: thrown });
}
