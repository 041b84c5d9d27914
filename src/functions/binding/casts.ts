import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { type CallSettings, type Expr, literal } from '../../plan/expr.ts';
import { caster } from '../../runtime/casts/caster.ts';
import { type CastMode, canCast, castMayGiveNull, castModeOf, identicalTypes } from '../../types/castability.ts';
import { type DataType, isNumeric, typeName } from '../../types/data-type.ts';

/**
 * CAST or TRY_CAST as the user wrote it. A cast of a literal stays a cast, because Spark types `CAST(1 AS INT) * 1.5`
 * and `1 * 1.5` differently.
 */
export function explicitCast(expr: Expr, type: DataType, settings: CallSettings, lenient = false): Expr {
  if (expr.kind !== 'literal' && identicalTypes(expr.type, type)) return expr;
  const mode = castModeOf(settings.ansi, lenient);
  if (!canCast(expr.type, type, mode)) throw uncastable(expr.type, type, mode);
  const nullable = expr.nullable || lenient || castMayGiveNull(expr.type, type);
  return { kind: 'call', name: lenient ? 'try_cast' : 'cast', overload: 0, args: [expr], type, nullable, settings };
}

/** A cast that the engine adds: the expression itself if it has the type. */
export function castTo(expr: Expr, type: DataType, settings: CallSettings): Expr {
  if (identicalTypes(expr.type, type)) return expr;
  if (expr.kind === 'literal' && expr.type.kind === 'void') return literal(null, type);
  // Converting numbers here keeps long lists of constants cheap for every later stage.
  if (expr.kind === 'literal' && expr.value !== null && isNumeric(expr.type) && isNumeric(type)) {
    const value = caster(expr.type, type, settings, true)(expr.value);
    if (value !== null) return literal(value, type);
  }
  return explicitCast(expr, type, settings);
}

function uncastable(from: DataType, to: DataType, mode: CastMode): Error {
  const problem = `${typeName(from)} cannot be cast to ${typeName(to)}`;
  return mode === 'ansi' && canCast(from, to, 'legacy')
    ? datatypeMismatch.variant(
        'CAST_WITH_CONF_SUGGESTION',
        'the cast',
        `${problem} while spark.sql.ansi.enabled is true`,
      )
    : datatypeMismatch.variant('CAST_WITHOUT_SUGGESTION', 'the cast', problem);
}
