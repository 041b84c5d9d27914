import type { Expression } from '../plan/unresolved/expression.ts';
import type { Dialect } from '../plan/unresolved/node.ts';

/** What decides how a text is read. With nothing set, it is read as Spark reads it by default. */
export interface Syntax {
  readonly dialect?: Dialect;
  /** `"x"` is an identifier, not a string. Always so in the `postgres` dialect. */
  readonly doubleQuotedIdentifiers?: boolean;
  /** A backslash in `'…'` is an ordinary character. Always so in the `postgres` dialect. */
  readonly standardStrings?: boolean;
  /** TIMESTAMP means TIMESTAMP_NTZ. Always so in the `postgres` dialect. */
  readonly zonelessTimestamps?: boolean;
  /** A backquoted name in a select list is a pattern for column names. */
  readonly quotedColumnPatterns?: boolean;
  /** The text is from a PostgreSQL driver, which writes VARCHAR without a length whatever the dialect. */
  readonly wire?: boolean;
}

export interface ParserOptions extends Syntax {
  /** The value of a constant string expression, for `IDENTIFIER(…)`. Without it, such a statement is `dynamic`. */
  constantText?(expression: Expression): string;
}
