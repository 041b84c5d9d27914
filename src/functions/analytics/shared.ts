import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Binder, Example } from '../signature.ts';

export function windowExample(call: string, results: string): Example {
  const sql = `SELECT ${call} OVER (ORDER BY x) FROM VALUES (10), (20), (20), (40) AS t(x)`;
  return { sql, result: results.replaceAll(' ', '\n') };
}

export function integerAt(args: readonly Expr[], position: number): number {
  const arg = args[position];
  return arg.kind === 'literal' ? Number(arg.value) : Number.NaN;
}

export function requirePositive(position: number): (args: readonly Expr[], binder: Binder) => readonly Expr[] {
  return (args, { calledAs }) => {
    if (integerAt(args, position) > 0) return args;
    throw datatypeMismatch.variant('VALUE_OUT_OF_RANGE', calledAs, `argument ${position + 1} must be above 0`);
  };
}
