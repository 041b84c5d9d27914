// Schema inference: a shape is what the values seen so far have in common. Shapes are plain data, changed in place.
import { limitExceeded } from '../../errors/conditions/general.ts';
import {
  arrayType,
  BIGINT,
  BOOLEAN,
  type DataType,
  DOUBLE,
  decimalType,
  field,
  isTimestamp,
  MAX_PRECISION,
  STRING,
  structType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VOID,
} from '../../types/data-type.ts';
import { fitsLong } from '../datetime/timestamp.ts';
import { datetimeParser } from '../datetime-options.ts';
import type { FormatOptions } from '../format-options.ts';
import { digitCount, parseExact } from '../numbers/decimal.ts';
import { compareStrings } from '../ordering.ts';
import { type Json, JsonNumber, JsonObject } from './parse.ts';

export type ObjectShape = { kind: 'object'; members: Map<string, Shape> };
export type Shape = DataType | ObjectShape | { kind: 'list'; item: Shape };

const MAX_MEMBERS = 50_000;
const BIGINT_AS_DECIMAL = decimalType(20, 0);

/** Gives the function that widens a shape to take one more value. */
export function shapeObserver(options: FormatOptions): (shape: Shape, json: Json) => Shape {
  const typeOfScalar = scalarTyper(options);
  const observe = (shape: Shape, json: Json): Shape => {
    if (json === null || shape.kind === 'string') return shape;
    if (json instanceof JsonObject) {
      const object = shape.kind === 'void' ? objectShape() : shape;
      if (object.kind !== 'object') return STRING;
      for (const [i, key] of json.keys.entries()) {
        const before = object.members.get(key);
        const after = observe(before ?? VOID, json.values[i]);
        if (after !== before) setMember(object, key, after);
      }
      return object;
    }
    if (!Array.isArray(json)) return mergeShapes(shape, typeOfScalar(json));
    const list: Shape = shape.kind === 'void' ? { kind: 'list', item: VOID } : shape;
    if (list.kind !== 'list') return STRING;
    for (const item of json) list.item = observe(list.item, item);
    return list;
  };
  return observe;
}

export function objectShape(): ObjectShape {
  return { kind: 'object', members: new Map() };
}

function setMember({ members }: ObjectShape, key: string, shape: Shape): void {
  if (members.set(key, shape).size > MAX_MEMBERS) {
    throw limitExceeded('The number of distinct JSON keys, which a schema with a MAP would avoid,', MAX_MEMBERS);
  }
}

function scalarTyper(options: FormatOptions): (json: string | boolean | JsonNumber) => DataType {
  const asString = options.flag('primitivesAsString');
  const prefersDecimal = options.flag('prefersDecimal');
  const parseTimestamp = options.flag('inferTimestamp') ? datetimeParser('timestamp', options) : undefined;
  const parseNtz =
    parseTimestamp && options.text('timestampNTZFormat') ? datetimeParser('timestamp_ntz', options) : undefined;
  return (json) => {
    if (json === '') return VOID;
    if (typeof json === 'string') {
      const decimal = prefersDecimal ? decimalHolding(json) : undefined;
      if (decimal) return decimal;
      if ((parseNtz?.(json) ?? null) !== null) return TIMESTAMP_NTZ;
      return (parseTimestamp?.(json) ?? null) === null ? STRING : TIMESTAMP;
    }
    if (asString) return STRING;
    if (!(json instanceof JsonNumber)) return BOOLEAN;
    const { text, integral } = json;
    if (integral && (text.length < 19 || (text.length < 21 && fitsLong(BigInt(text))))) return BIGINT;
    return (integral || prefersDecimal ? decimalHolding(text) : undefined) ?? DOUBLE;
  };
}

function decimalHolding(text: string): DataType | undefined {
  const exact = text.length < 100 ? parseExact(text) : null;
  if (!exact) return undefined;
  const precision = Math.max(digitCount(exact.unscaled) - Math.min(exact.scale, 0), exact.scale);
  return precision > MAX_PRECISION ? undefined : decimalType(precision, Math.max(exact.scale, 0));
}

export function mergeShapes(a: Shape, b: Shape): Shape {
  if (a === b || b.kind === 'void') return a;
  if (a.kind === 'void') return b;
  if (a.kind === 'object' && b.kind === 'object') {
    for (const [key, member] of b.members) setMember(a, key, mergeShapes(a.members.get(key) ?? VOID, member));
    return a;
  }
  if (a.kind === 'list' && b.kind === 'list') return { kind: 'list', item: mergeShapes(a.item, b.item) };
  if (a.kind === 'object' || a.kind === 'list' || b.kind === 'object' || b.kind === 'list') return STRING;
  if (a.kind === b.kind && a.kind !== 'decimal') return a;
  if (isTimestamp(a) && isTimestamp(b)) return TIMESTAMP;
  const [x, y] = [a, b].map((type) => (type.kind === 'bigint' ? BIGINT_AS_DECIMAL : type));
  if (x.kind === 'decimal' && y.kind === 'decimal') {
    const scale = Math.max(x.scale, y.scale);
    const precision = scale + Math.max(x.precision - x.scale, y.precision - y.scale);
    return precision > MAX_PRECISION ? DOUBLE : decimalType(precision, scale);
  }
  return [x, y].every(({ kind }) => kind === 'double' || kind === 'decimal') ? DOUBLE : STRING;
}

/** Spark sorts fields by name, and leaves out objects with no fields: for those the result is undefined. */
export function typeOfShape(shape: Shape, dropAllNull: boolean, sorted = true): DataType | undefined {
  if (shape.kind === 'void') return dropAllNull ? undefined : STRING;
  if (shape.kind === 'list') {
    const element = typeOfShape(shape.item, dropAllNull, sorted);
    return element && arrayType(element);
  }
  if (shape.kind !== 'object') return shape;
  const fields = [...shape.members].flatMap(([name, member]) => {
    const type = typeOfShape(member, dropAllNull, sorted);
    return type ? [field(name, type)] : [];
  });
  if (sorted) fields.sort((a, b) => compareStrings(a.name, b.name));
  return fields.length > 0 ? structType(fields) : undefined;
}
