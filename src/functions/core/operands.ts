import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import type { Expr } from '../../plan/expr.ts';
import { digitCount } from '../../runtime/numbers/decimal.ts';
import { decimalFor, widerType } from '../../types/coercion.ts';
import { type DataType, DOUBLE, decimalType, isIntegral, isNumeric, typeName } from '../../types/data-type.ts';
import { explicitCast } from '../binding/casts.ts';
import type { Binder } from '../signature.ts';
import { typeClass } from '../type-classes.ts';

/** One side of a numeric operator. What a string or a NULL becomes depends on the other side. */
export const OPERAND = typeClass<number | bigint>(
  'numeric',
  (type) => isNumeric(type) || type.kind === 'string' || type.kind === 'void',
);

export function operandMismatch([left, right]: readonly Expr[], binder: Binder): SqlError {
  const [a, b] = [typeName(left.type), typeName(right.type)];
  const variant = a === b ? 'BINARY_OP_WRONG_TYPE' : 'BINARY_OP_DIFF_TYPES';
  return datatypeMismatch.variant(variant, `the operator ${binder.calledAs}`, `it does not take ${a} and ${b}`);
}

/**
 * Casts two operands to one numeric type, or to two decimal types, which may differ. Two NULLs get `nullType`.
 * With `lenient`, a string that is no number gives NULL.
 */
export function numericOperands(
  args: readonly Expr[],
  binder: Binder,
  nullType: DataType = DOUBLE,
  lenient = false,
): readonly Expr[] {
  const { ansi } = binder.settings;
  const [a, b] = args.map(({ type }) => (type.kind === 'string' && !ansi ? DOUBLE : type));
  const common = widerType(a, b, ansi);
  if (!common || common.kind === 'string') throw operandMismatch(args, binder);
  return args.map((arg) => {
    if (common.kind === 'decimal' && arg.type.kind !== 'void') return asDecimal(arg, binder);
    if (lenient && arg.type.kind === 'string') return explicitCast(arg, common, binder.settings, true);
    return binder.cast(arg, common.kind === 'void' ? nullType : common);
  });
}

/** Beside a decimal, an integer literal counts only the digits that it has. */
export function asDecimal(arg: Expr, binder: Binder): Expr {
  if (!isIntegral(arg.type)) return arg;
  const counted = arg.kind === 'literal' && arg.value !== null && arg.type.kind !== 'tinyint';
  return binder.cast(arg, counted ? decimalType(digitCount(BigInt(arg.value as number)), 0) : decimalFor(arg.type));
}
