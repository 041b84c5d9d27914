import type { AnalyticCall } from '../plan/expr.ts';
import type { Documented, Parameter, ReturnRule, Signature } from './signature.ts';

/** Where the current row stands. Rows are numbered in sorted order, and each range leaves out its end. */
export interface WindowCursor {
  readonly row: number;
  readonly partitionStart: number;
  readonly partitionEnd: number;
  readonly peersStart: number;
  readonly peersEnd: number;
  /** How many groups of peers come before the current one in the partition. */
  readonly peerGroup: number;
  readonly frameStart: number;
  readonly frameEnd: number;
  /** Whether the first argument is NULL in a row. */
  isNull(row: number): boolean;
}

export const NO_ROW = -1;

/** Give `compute` or `pick`. Each is called once in a thread, and its result once for each row, in order. */
interface Implementation {
  readonly returns: ReturnRule;
  /** The result itself, an INT or a DOUBLE that is never NULL. */
  compute?(call: AnalyticCall): (cursor: WindowCursor) => number;
  /** The row whose first argument is the result. `NO_ROW` gives the argument at `fallback`, or else NULL. */
  pick?(call: AnalyticCall): (cursor: WindowCursor) => number;
  readonly fallback?: number;
}

export type AnalyticOverload = Signature<readonly Parameter[], Parameter> & Implementation;

/** A function that needs an ordered window. */
export interface AnalyticFunction extends Documented {
  readonly kind: 'analytic';
  /** Whether it reads the frame. The others refuse any frame but their own. */
  readonly usesFrame?: boolean;
  readonly takesIgnoreNulls?: boolean;
  readonly overloads: readonly AnalyticOverload[];
}

export function defineAnalytic(definition: Omit<AnalyticFunction, 'kind'>): AnalyticFunction {
  return { kind: 'analytic', ...definition };
}
