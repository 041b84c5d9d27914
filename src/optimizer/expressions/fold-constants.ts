import { queryCanceled } from '../../errors/conditions/general.ts';
import { SqlError } from '../../errors/sql-error.ts';
import { isVolatile } from '../../functions/registry.ts';
import { type Call, type Expr, literal } from '../../plan/expr.ts';
import type { Datum } from '../../types/datum.ts';
import { columnsOf } from '../columns.ts';
import { hasValue, isLiteral, propagatesNulls } from './analysis.ts';

/** The value of an expression that reads no column. */
export type Evaluate = (expr: Expr) => Datum;

/** Computes a call of constants now. One that fails is left to fail when it runs, which it may never do. */
export function foldConstants(call: Call, evaluate: Evaluate): Expr {
  const isConstant = (arg: Expr): boolean => isLiteral(arg) || (arg.kind === 'lambda' && columnsOf(arg).length === 0);
  if (!call.args.every(isConstant)) {
    return call.args.some((arg) => hasValue(arg, null)) && propagatesNulls(call) ? literal(null, call.type) : call;
  }
  if (isVolatile(call)) return call;
  try {
    return literal(evaluate(call), call.type);
  } catch (error) {
    if (error instanceof SqlError && !queryCanceled.matches(error)) return call;
    throw error;
  }
}
