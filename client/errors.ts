/** What the server says of a failure. */
export type ErrorReport = Readonly<{ condition: string; sqlState: string; message: string; position?: number }>;

/** The base of every error that this library throws, but for the reason of an aborted signal. */
export class SparkException extends Error {
  /** Spark's name for the fault, where Spark has one: `UNRESOLVED_COLUMN.WITH_SUGGESTION`. */
  readonly condition: string;
  readonly sqlState: string;
  /** Where in the SQL text the fault lies, in characters from 1. */
  readonly position: number | undefined;

  constructor({ condition, sqlState, message, position }: ErrorReport, options?: ErrorOptions) {
    super(`[${condition}] ${message}`, options);
    this.name = new.target.name;
    this.condition = condition;
    this.sqlState = sqlState;
    this.position = position;
  }

  getCondition(): string {
    return this.condition;
  }

  getSqlState(): string {
    return this.sqlState;
  }
}

/** A name, a type or a clause of the query is wrong. */
export class AnalysisException extends SparkException {}
export class ParseException extends AnalysisException {}
export class IllegalArgumentException extends SparkException {}
export class NumberFormatException extends IllegalArgumentException {}
export class ArithmeticException extends SparkException {}
export class ArrayIndexOutOfBoundsException extends SparkException {}
export class DateTimeException extends SparkException {}
/** The query failed as it ran, for a reason that has no class of its own. */
export class QueryExecutionException extends SparkException {}
/** The server cannot be reached, refuses the token, or no longer has the session. */
export class ConnectionException extends SparkException {}

/** By the first part of the condition, by the SQLSTATE, or by its class. */
const CLASSES: ReadonlyMap<string, typeof SparkException> = new Map([
  ['PARSE_SYNTAX_ERROR', ParseException],
  ['PARSE_EMPTY_STATEMENT', ParseException],
  ['INVALID_SQL_SYNTAX', ParseException],
  ['INVALID_ARRAY_INDEX', ArrayIndexOutOfBoundsException],
  ['INVALID_ARRAY_INDEX_IN_ELEMENT_AT', ArrayIndexOutOfBoundsException],
  ['22003', ArithmeticException],
  ['22012', ArithmeticException],
  ['22015', ArithmeticException],
  ['22007', DateTimeException],
  ['22008', DateTimeException],
  ['22018', NumberFormatException],
  ['22023', IllegalArgumentException],
  ['08003', ConnectionException],
  ['28', ConnectionException],
  ['0A', AnalysisException],
  ['42', AnalysisException],
]);

export function exceptionFor(report: ErrorReport): SparkException {
  const keys = [report.condition.split('.')[0], report.sqlState, report.sqlState.slice(0, 2)];
  const Class = keys.map((key) => CLASSES.get(key)).find(Boolean) ?? QueryExecutionException;
  return new Class(report);
}

/** A fault in a call that the library finds without the server. */
export function illegalArgument(message: string, condition = 'INVALID_ARGUMENT'): IllegalArgumentException {
  return new IllegalArgumentException({ condition, sqlState: '22023', message });
}

export function notSupported(what: string, advice = ''): AnalysisException {
  const message = `${what} is not supported. ${advice}`.trim();
  return new AnalysisException({ condition: 'UNSUPPORTED_FEATURE', sqlState: '0A000', message });
}

export function connectionFailure(message: string, cause?: unknown): ConnectionException {
  return new ConnectionException({ condition: 'CONNECTION_FAILED', sqlState: '08006', message }, { cause });
}
