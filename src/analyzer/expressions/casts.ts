import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { explicitCast } from '../../functions/binder.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import type { Cast } from '../../plan/unresolved/expression.ts';
import { isSpecialDatetime, specialDatetime } from '../../runtime/datetime/literals.ts';
import { zoneOf } from '../../runtime/datetime/zone.ts';
import { sqlTypeName } from '../../runtime/text/literal-text.ts';
import { type DataType, isNested, STRING } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { resolveExpression } from './expression.ts';
import type { Scope, Term } from './scope.ts';

export function resolveCast(node: Cast, scope: Scope): Term {
  const { env } = scope;
  if (node.postgresType) throw unsupportedFeature(`TRY_CAST to ${node.postgresType}`);
  const type = node.type.kind === 'string' ? STRING : node.type;
  const value = resolveExpression(node.value, scope, type);
  return {
    expr: specialValue(value.expr, type, env) ?? explicitCast(value.expr, type, env.binding.settings, node.try),
    label: isNested(type)
      ? value.label
      : () => `${node.try ? 'TRY_CAST' : 'CAST'}(${value.label()} AS ${sqlTypeName(type)})`,
    // The cast of a column keeps the column's name.
    name: value.expr.kind === 'column' ? value.name : undefined,
  };
}

/** Words such as `today` are dates in a constant, but not in a column. */
function specialValue(text: Expr, { kind }: DataType, { binding }: Environment): Expr | undefined {
  if (kind !== 'date' && kind !== 'timestamp' && kind !== 'timestamp_ntz') return undefined;
  if (text.kind !== 'literal' || typeof text.value !== 'string' || !isSpecialDatetime(text.value)) return undefined;
  const value = specialDatetime(kind, text.value, zoneOf(binding.settings.timeZone), binding.session.startedAt);
  return value === null ? undefined : literal(value, { kind });
}
