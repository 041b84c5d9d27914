import { isCall } from '../../plan/calls.ts';
import type { Call, Expr } from '../../plan/expr.ts';
import { hasValue, isLiteral } from './analysis.ts';

/** Drops the branches of CASE and COALESCE that cannot be taken, and takes in a CASE that stands as the ELSE. */
export function simplifyConditionals(call: Call): Expr {
  if (call.name !== 'case' && call.name !== 'coalesce') return call;
  const args = call.name === 'case' ? liveBranches(call.args) : liveAlternatives(call.args);
  if (args.length === 1) return args[0];
  const last = args[args.length - 1];
  if (call.name === 'case' && isCall(last, 'case')) return { ...call, args: [...args.slice(0, -1), ...last.args] };
  return args.length === call.args.length ? call : { ...call, args };
}

function liveBranches(args: readonly Expr[]): Expr[] {
  const live: Expr[] = [];
  for (let i = 0; i < args.length - 1; i += 2) {
    if (hasValue(args[i], true)) return [...live, args[i + 1]];
    if (!isLiteral(args[i])) live.push(args[i], args[i + 1]);
  }
  return [...live, args[args.length - 1]];
}

function liveAlternatives(args: readonly Expr[]): Expr[] {
  const live = args.filter((arg, i) => !hasValue(arg, null) || i === args.length - 1);
  const neverNull = live.findIndex((arg) => !arg.nullable);
  return neverNull < 0 ? live : live.slice(0, neverNull + 1);
}
