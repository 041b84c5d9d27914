import { SqlError } from './sql-error.ts';

export interface Condition<Details extends unknown[]> {
  (...details: Details): SqlError;
  /** The same condition under one of Spark's sub-condition names. */
  variant(subCondition: string, ...details: Details): SqlError;
  /** Whether `error` is this condition or one of its variants. */
  matches(error: unknown): error is SqlError;
}

const sqlStates = new Map<string, string>();

/** The SQLSTATE of every condition whose module has been loaded, by name. */
export const catalogue: ReadonlyMap<string, string> = sqlStates;

/** Adds a condition to the catalogue, and returns the function that creates its errors. */
export function defineCondition<Details extends unknown[]>(
  name: string,
  sqlState: string,
  describe: (...details: Details) => string,
): Condition<Details> {
  sqlStates.set(name, sqlState);
  const create = (condition: string, details: Details): SqlError =>
    new SqlError({ condition, sqlState, message: describe(...details) });
  return Object.assign((...details: Details) => create(name, details), {
    variant: (subCondition: string, ...details: Details) => create(`${name}.${subCondition}`, details),
    matches: (error: unknown): error is SqlError =>
      error instanceof SqlError && (error.condition === name || error.condition.startsWith(`${name}.`)),
  });
}
