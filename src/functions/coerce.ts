import { datatypeMismatch } from '../errors/conditions/calls.ts';
import type { Expr } from '../plan/expr.ts';
import { commonType } from '../types/coercion.ts';
import { type DataType, INT, isOrderable, typeName } from '../types/data-type.ts';
import type { Binder } from './signature.ts';

/** Casts expressions to their common type. It can stand as an overload's `coerce`. */
export function coerce(args: readonly Expr[], binder: Binder): readonly Expr[] {
  const type = requireCommonType(args, binder);
  return args.map((arg) => binder.cast(arg, type));
}

/** `find` is one of the list rules of `types/coercion.ts`. */
export function requireCommonType(args: readonly Expr[], binder: Binder, find = commonType): DataType {
  const types = args.map((arg) => arg.type);
  const type = find(types, binder.settings.ansi);
  if (type) return type;
  const names = [...new Set(types.map(typeName))].join(', ');
  throw datatypeMismatch.variant('DATA_DIFF_TYPES', binder.calledAs, `there is no common type for ${names}`);
}

/** The return rule of a function whose result has its first argument's type. */
export function typeOfFirst(args: readonly Expr[]): DataType {
  return args[0].type;
}

/** The `nullable` rule of a function that gives NULL only for a NULL argument. */
export function anyNullable(args: readonly Expr[]): boolean {
  return args.some((arg) => arg.nullable);
}

export function requireOrderable(type: DataType, binder: Binder): void {
  if (isOrderable(type)) return;
  throw datatypeMismatch.variant('INVALID_ORDERING_TYPE', binder.calledAs, `${typeName(type)} values have no order`);
}

/** The `coerce` that goes with `INTEGRAL_OR_NULL`. */
export function nullAsInt(args: readonly Expr[], binder: Binder): readonly Expr[] {
  return args.map((arg) => (arg.type.kind === 'void' ? binder.cast(arg, INT) : arg));
}

/** A `coerce` that casts each argument to the type at its place, where there is one. */
export function castingTo(...types: (DataType | undefined)[]): (args: readonly Expr[], binder: Binder) => Expr[] {
  return (args, binder) => args.map((arg, i) => (types[i] ? binder.cast(arg, types[i]) : arg));
}

export function nullableUnlessAnsi(args: readonly Expr[], ansi: boolean): boolean {
  return !ansi || anyNullable(args);
}
