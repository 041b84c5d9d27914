import type { Expr } from '../../plan/expr.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import { BINARY } from '../../types/data-type.ts';
import type { CallSite } from '../dialect.ts';
import type { Scope } from '../expressions/scope.ts';
import { typeInContext } from './call-types.ts';
import { castExpr } from './casts.ts';

/**
 * Spark has no `E'…'`, and drivers paste bytes into the text as one. So beside a binary value it is read as `bytea` in
 * either dialect. Undefined if the call has no such argument.
 */
export function escapeStringsAsBytes(
  site: CallSite,
  written: readonly Expression[],
  args: readonly Expr[],
  scope: Scope,
): readonly Expr[] | undefined {
  if (written.length !== args.length || !args.some(({ type }) => type.kind === 'binary')) return undefined;
  const isEscapeString = written.map((arg) => arg.kind === 'literal' && arg.escapeString === true);
  if (!isEscapeString.includes(true)) return undefined;
  const known = args.map(({ type }, i) => (isEscapeString[i] ? undefined : type));
  return args.map((arg, i) =>
    isEscapeString[i] && typeInContext(site, i, known)?.kind === 'binary' ? castExpr(arg, BINARY, scope) : arg,
  );
}
