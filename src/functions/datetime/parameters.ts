import type { Call, Expr } from '../../plan/expr.ts';
import { UTC, type Zone, zoneOf } from '../../runtime/datetime/zone.ts';
import type { DataType, TypeKind } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import type { ScalarOverload } from '../scalar.ts';
import type { Binder, TypeClass } from '../signature.ts';
import { typeClass } from '../type-classes.ts';

/** Takes these kinds as they are, and casts nothing to them. */
export function oneOf<Held>(...kinds: TypeKind[]): TypeClass<Held> {
  const name = kinds.map((kind) => KIND_NAMES[kind] ?? kind).join(' or ');
  return typeClass(name, ({ kind }) => kinds.includes(kind));
}

const KIND_NAMES: Partial<Record<TypeKind, string>> = {
  void: 'NULL',
  yearMonthInterval: 'a year-month interval',
  dayTimeInterval: 'a day-time interval',
  calendarInterval: 'a calendar interval',
};

/** A `coerce` that casts each argument to the type at its place, where there is one. */
export function castingTo(...types: (DataType | undefined)[]): (args: readonly Expr[], binder: Binder) => Expr[] {
  return (args, binder) => args.map((arg, i) => (types[i] ? binder.cast(arg, types[i]) : arg));
}

/** The zone in which a value of this type is read on the wall clock. */
export function zoneFor(type: DataType, call: Call): Zone {
  return type.kind === 'timestamp_ntz' ? UTC : zoneOf(call.settings.timeZone);
}

export function sessionZone(call: Call): Zone {
  return zoneOf(call.settings.timeZone);
}

export function nullableUnlessAnsi(args: readonly Expr[], ansi: boolean): boolean {
  return !ansi || anyNullable(args);
}

export function labelled(overload: ScalarOverload, display: ScalarOverload['display']): ScalarOverload {
  return { ...overload, display };
}
