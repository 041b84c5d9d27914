import { ifElse, isCall } from './calls.ts';
import { type Call, type Expr, literal, type Script } from './expr.ts';
import { someExpr } from './expr-tree.ts';

export type ScriptCall = Call & Readonly<{ script: Script }>;

/** A call that a projection makes for a batch of rows at once: those that pass the guard, or all of them. */
export type BatchedCall = Readonly<{ call: ScriptCall; guard?: Expr }>;

/** The length of a vectorized function's arrays, which then stay in the cache and in V8's young generation. */
export const ROWS_PER_ARRAY = 8192;

export function isScriptCall(expr: Expr): expr is ScriptCall {
  return expr.kind === 'call' && expr.script !== undefined;
}

export function holdsScript(expr: Expr): boolean {
  return someExpr(expr, isScriptCall);
}

export function guarded(expr: Expr, guard: Expr | undefined): Expr {
  return guard ? ifElse(guard, expr, literal(null, expr.type)) : expr;
}

/** Recognizes a call of a script, `guarded` or not. */
export function asBatchedCall(expr: Expr): BatchedCall | undefined {
  if (isScriptCall(expr)) return { call: expr };
  if (!isCall(expr, 'case') || expr.args.length !== 3) return undefined;
  const [guard, call, otherwise] = expr.args;
  return isScriptCall(call) && otherwise.kind === 'literal' && otherwise.value === null ? { call, guard } : undefined;
}
