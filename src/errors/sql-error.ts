/** A failure as plain data: what crosses between threads, and what clients are sent. */
export interface ErrorReport {
  /** Spark's name for the fault where Spark has one, with any sub-condition after a dot. */
  readonly condition: string;
  readonly sqlState: string;
  readonly message: string;
  /** Where in the statement's text the fault lies, in UTF-16 units from 0. */
  readonly position?: number;
}

/** A failure that is told to the user. Create one through a condition of `errors/conditions`. */
export class SqlError extends Error implements ErrorReport {
  override readonly name = 'SqlError';
  readonly condition: string;
  readonly sqlState: string;
  position: number | undefined;

  constructor(report: ErrorReport, options?: ErrorOptions) {
    super(report.message, options);
    this.condition = report.condition;
    this.sqlState = report.sqlState;
    this.position = report.position;
  }

  /** Sets the position unless a narrower one is known already. */
  at(position: number | undefined): this {
    this.position ??= position;
    return this;
  }

  toReport(): ErrorReport {
    const { condition, sqlState, message, position } = this;
    return position === undefined ? { condition, sqlState, message } : { condition, sqlState, message, position };
  }
}
