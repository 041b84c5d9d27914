import type { Dialect } from '../plan/unresolved/node.ts';

/** Every choice of the analyzer that differs between the dialects. */
export interface DialectRules {
  /** Where an ascending sort puts NULLs unless it says so. A descending one does the opposite. */
  readonly nullsFirst: boolean;
  /** How many enclosing queries a subquery can read from. */
  readonly correlationDepth: number;
  /** Whether `x IN (query)` can be NULL. */
  readonly membershipCanBeUnknown: boolean;
}

export const DIALECT_RULES: Readonly<Record<Dialect, DialectRules>> = {
  spark: { nullsFirst: true, correlationDepth: 1, membershipCanBeUnknown: false },
  postgres: { nullsFirst: false, correlationDepth: Infinity, membershipCanBeUnknown: true },
};
