import { NEVER, newName } from '../../emit/code.ts';
import { general, narrow, nullValue, typed, type Value } from '../../emit/value.ts';
import type { StringDictionary } from '../../storage/vector.ts';
import type { DataType } from '../../types/data-type.ts';
import { type Bounds, hullOf } from '../../types/datum.ts';
import { emittable } from '../load-column.ts';

/** What is known of a value, without its code. Two threads that have the same shapes lay groups out alike. */
export type ValueShape = Readonly<{
  type: DataType;
  nullable: boolean;
  /** Set if the value is narrow. */
  bounds?: Bounds;
  /** Set if the value is coded. */
  dictionary?: StringDictionary;
}>;

export function shapeOfValue(value: Value): ValueShape {
  const shape = { type: value.type, nullable: value.isNull !== NEVER };
  if (value.form === 'narrow') return { ...shape, bounds: { min: value.min, max: value.max } };
  return value.form === 'coded' ? { ...shape, dictionary: value.dictionary } : shape;
}

export function shapeOfNothing(type: DataType): ValueShape {
  return shapeOfValue(nullValue(type));
}

/** A shape that holds the values of both. */
export function widenShape(a: ValueShape, b: ValueShape): ValueShape {
  const bounds = a.bounds && b.bounds && hullOf(a.bounds, b.bounds);
  const dictionary = a.dictionary?.id === b.dictionary?.id ? a.dictionary : undefined;
  return { type: a.type, nullable: a.nullable || b.nullable, bounds, dictionary };
}

/** A value of this shape whose code must not be used. */
export function sampleOf({ type, nullable, bounds, dictionary }: ValueShape): Value {
  const code = newName('unused');
  const form = dictionary ? ({ form: 'coded', code, dictionary: emittable(dictionary) } as const) : general(code);
  return typed(bounds ? narrow(code, bounds) : form, type, nullable ? code : NEVER);
}
