import type { Call } from '../../plan/expr.ts';
import { UTC, type Zone, zoneOf } from '../../runtime/datetime/zone.ts';
import type { DataType, TypeKind } from '../../types/data-type.ts';
import type { TypeClass } from '../signature.ts';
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

/** The zone in which a value of this type is read on the wall clock. */
export function zoneFor(type: DataType, call: Call): Zone {
  return type.kind === 'timestamp_ntz' ? UTC : zoneOf(call.settings.timeZone);
}

export function sessionZone(call: Call): Zone {
  return zoneOf(call.settings.timeZone);
}
