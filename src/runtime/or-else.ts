import { SqlError } from '../errors/sql-error.ts';

/** `run`, but giving `fallback` where it fails with a fault of the user's. */
export function orElse<Args extends unknown[], Result, Fallback>(
  run: (...args: Args) => Result,
  fallback: Fallback,
): (...args: Args) => Result | Fallback {
  return (...args) => {
    try {
      return run(...args);
    } catch (error) {
      if (error instanceof SqlError) return fallback;
      throw error;
    }
  };
}
