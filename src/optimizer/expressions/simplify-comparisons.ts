import { isCall, predicate } from '../../plan/calls.ts';
import { type Call, type Expr, type Literal, literal } from '../../plan/expr.ts';
import type { DataType } from '../../types/data-type.ts';
import { isLongBacked } from '../../types/datum.ts';
import { exactRange, hasValue, isComparison, isLiteral, isWideningCast, MIRRORED } from './analysis.ts';

/** Brings comparisons to the form `column op literal`, in the column's own type, which scans and estimates read. */
export function simplifyComparisons(call: Call): Expr {
  if (isCall(call, 'in')) return unwrapCast(call.args.length === 2 ? predicate('=', call.args[0], call.args[1]) : call);
  if (!isComparison(call)) return call;
  const [a, b] = call.args;
  if (isLiteral(a) && !isLiteral(b)) return simplifyComparisons(predicate(MIRRORED[call.name], b, a));
  if (call.name === '<=>' && hasValue(b, null)) return predicate('isnull', a);
  return unwrapCast(call);
}

function unwrapCast(call: Call): Call {
  const [cast, ...others] = call.args;
  if (!isWideningCast(cast) || !others.every(isLiteral)) return call;
  const [value] = cast.args;
  const narrowed = others.map((other) => narrow(other, value.type));
  return narrowed.every((other) => other !== undefined) ? unwrapCast({ ...call, args: [value, ...narrowed] }) : call;
}

/** The same number in a narrower type, if that type holds it exactly. */
function narrow({ value, type }: Literal, target: DataType): Literal | undefined {
  if (value === null) return literal(null, target);
  const [from, to] = [exactRange(type), exactRange(target)];
  if (!from || !to || (typeof value !== 'number' && typeof value !== 'bigint')) return undefined;
  const divisor = 10n ** BigInt(from.scale - to.scale);
  const unscaled = BigInt(value) / divisor;
  if (BigInt(value) % divisor !== 0n || unscaled <= -to.limit || unscaled >= to.limit) return undefined;
  return literal(isLongBacked(target) ? unscaled : Number(unscaled), target);
}
