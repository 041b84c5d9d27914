import { castMayGiveNull, isAtomic, isDatetime } from './castability.ts';
import {
  arrayType,
  BIGINT,
  type DataType,
  type DecimalType,
  DOUBLE,
  decimalType,
  type Field,
  field,
  INTEGRAL_DIGITS,
  type IntegralType,
  isAnsiInterval,
  isFloating,
  isIntegral,
  isNumeric,
  MAX_PRECISION,
  mapType,
  type NumericType,
  STRING,
  structType,
  type TypeKind,
  VOID,
} from './data-type.ts';

type Widen = (a: DataType, b: DataType) => DataType | undefined;

const NUMERIC_ORDER: readonly TypeKind[] = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'];
const DATETIME_ORDER: readonly TypeKind[] = ['date', 'timestamp_ntz', 'timestamp'];
const UNIT_ORDER: readonly string[] = ['year', 'month', 'day', 'hour', 'minute', 'second'];

/** The decimal type that Spark gives to a number of another type. */
export function decimalFor(type: NumericType): DecimalType {
  if (type.kind === 'decimal') return type;
  if (isIntegral(type)) return decimalType(INTEGRAL_DIGITS[type.kind], 0);
  return type.kind === 'float' ? decimalType(14, 7) : decimalType(30, 15);
}

export function boundedDecimal(precision: number, scale: number): DecimalType {
  return decimalType(Math.min(precision, MAX_PRECISION), Math.min(scale, MAX_PRECISION));
}

/** The common type that needs neither a wider decimal nor a string's conversion. */
export function tightestType(a: DataType, b: DataType, ansi: boolean): DataType | undefined {
  return tightestLeaf(a, b, ansi) ?? widenNested(a, b, (x, y) => tightestType(x, y, ansi));
}

/** The type in which two branches meet: in CASE, UNION, VALUES, `coalesce`, `array` and so on. */
export function widerType(a: DataType, b: DataType, ansi: boolean): DataType | undefined {
  return (
    tightestLeaf(a, b, ansi) ??
    widenToDecimal(a, b) ??
    promoteString(a, b, ansi) ??
    widenNested(a, b, (x, y) => widerType(x, y, ansi))
  );
}

/** As `widerType`, but a string meets only a string. */
export function widerTypeKeepingStrings(a: DataType, b: DataType, ansi: boolean): DataType | undefined {
  return (
    tightestLeaf(a, b, ansi) ?? widenToDecimal(a, b) ?? widenNested(a, b, (x, y) => widerTypeKeepingStrings(x, y, ansi))
  );
}

/** `widerType` over a list; VOID for an empty one. */
export function commonType(types: readonly DataType[], ansi: boolean): DataType | undefined {
  // Strings go first, since they take in types that have no common type with each other.
  const ordered = ansi ? types : [...types.filter(holdsString), ...types.filter((type) => !holdsString(type))];
  return foldTypes(ordered, (a, b) => widerType(a, b, ansi));
}

export function commonTypeKeepingStrings(types: readonly DataType[], ansi: boolean): DataType | undefined {
  return foldTypes(types, (a, b) => widerTypeKeepingStrings(a, b, ansi));
}

/** The type in which `=` and `<` compare two values. */
export function comparisonType(a: DataType, b: DataType, ansi: boolean): DataType | undefined {
  if ((a.kind === 'string') === (b.kind === 'string')) return widenToDecimal(a, b) ?? tightestType(a, b, ansi);
  const other = a.kind === 'string' ? b : a;
  if (other.kind === 'void') return STRING;
  if (other.kind === 'calendarInterval') return other;
  if (ansi) return promoteString(a, b, true);
  if (other.kind === 'decimal' && other.scale > 0) return DOUBLE;
  return isAtomic(other) && !isAnsiInterval(other) ? other : undefined;
}

/** Whether a function that wants `to` takes an argument of type `from`. */
export function canImplicitlyCast(from: DataType, to: DataType, ansi: boolean): boolean {
  if (from.kind === 'void') return true;
  if (from.kind === 'array' && to.kind === 'array') return canImplicitlyCast(from.element, to.element, ansi);
  if (from.kind === 'map' && to.kind === 'map') {
    return canImplicitlyCast(from.key, to.key, ansi) && canImplicitlyCast(from.value, to.value, ansi);
  }
  if (from.kind === 'struct' && to.kind === 'struct') return tightestType(from, to, ansi) !== undefined;
  if (from.kind === to.kind) return true;
  if (to.kind === 'string') return isAtomic(from) || (ansi && from.kind === 'calendarInterval');
  if (from.kind === 'string') return ansi ? isAtomic(to) : isNumeric(to) || isDatetime(to) || to.kind === 'binary';
  return (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}

function foldTypes(types: readonly DataType[], widen: Widen): DataType | undefined {
  let common: DataType | undefined = VOID;
  for (const type of types) common &&= widen(common, type);
  return common;
}

function holdsString(type: DataType): boolean {
  return type.kind === 'array' ? holdsString(type.element) : type.kind === 'string';
}

function tightestLeaf(a: DataType, b: DataType, ansi: boolean): DataType | undefined {
  if (a.kind === 'void') return b;
  if (b.kind === 'void') return a;
  if (a.kind === 'string' && b.kind === 'string') return a.postgres && a.postgres === b.postgres ? a : STRING;
  if (a === b) return a;
  if (isNumeric(a) && isNumeric(b)) return tightestNumeric(a, b, ansi);
  if (isDatetime(a) && isDatetime(b)) return later(DATETIME_ORDER, a, b);
  if (a.kind !== b.kind) return undefined;
  if (isAnsiInterval(a) && isAnsiInterval(b)) {
    const start = UNIT_ORDER.indexOf(a.start) < UNIT_ORDER.indexOf(b.start) ? a.start : b.start;
    const end = UNIT_ORDER.indexOf(a.end) > UNIT_ORDER.indexOf(b.end) ? a.end : b.end;
    return { kind: a.kind, start, end } as DataType;
  }
  return isAtomic(a) || a.kind === 'calendarInterval' ? a : undefined;
}

function tightestNumeric(a: NumericType, b: NumericType, ansi: boolean): DataType | undefined {
  if (a.kind === 'decimal' && b.kind === 'decimal') {
    return a.precision === b.precision && a.scale === b.scale ? a : undefined;
  }
  if (a.kind === 'decimal') return isIntegral(b) && holdsIntegers(a, b) ? a : undefined;
  if (b.kind === 'decimal') return tightestNumeric(b, a, ansi);
  const wider = later(NUMERIC_ORDER, a, b);
  return ansi && wider.kind === 'float' && a.kind !== b.kind ? DOUBLE : wider;
}

function holdsIntegers(decimal: DecimalType, integral: IntegralType): boolean {
  return decimal.precision - decimal.scale >= INTEGRAL_DIGITS[integral.kind];
}

function later(order: readonly TypeKind[], a: DataType, b: DataType): DataType {
  return order.indexOf(a.kind) >= order.indexOf(b.kind) ? a : b;
}

function widenToDecimal(a: DataType, b: DataType): DataType | undefined {
  if (!isNumeric(a) || !isNumeric(b) || (a.kind !== 'decimal' && b.kind !== 'decimal')) return undefined;
  if (isFloating(a) || isFloating(b)) return DOUBLE;
  const [x, y] = [decimalFor(a), decimalFor(b)];
  const wholeDigits = Math.max(x.precision - x.scale, y.precision - y.scale);
  const scale = Math.min(Math.max(x.scale, y.scale), MAX_PRECISION - wholeDigits);
  return decimalType(wholeDigits + scale, scale);
}

/** ANSI mode converts the string to the other side's type; otherwise the other side becomes a string. */
function promoteString(a: DataType, b: DataType, ansi: boolean): DataType | undefined {
  const other = a.kind === 'string' ? b : b.kind === 'string' ? a : undefined;
  if (!other || !isAtomic(other)) return undefined;
  if (!ansi) return other.kind === 'binary' || other.kind === 'boolean' ? undefined : STRING;
  if (isNumeric(other)) return isIntegral(other) ? BIGINT : DOUBLE;
  return isAnsiInterval(other) ? undefined : other;
}

function widenNested(a: DataType, b: DataType, widen: Widen): DataType | undefined {
  const gainsNulls = (x: DataType, y: DataType, to: DataType): boolean =>
    castMayGiveNull(x, to) || castMayGiveNull(y, to);
  if (a.kind === 'array' && b.kind === 'array') {
    const element = widen(a.element, b.element);
    return element && arrayType(element, a.containsNull || b.containsNull || gainsNulls(a.element, b.element, element));
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const [key, value] = [widen(a.key, b.key), widen(a.value, b.value)];
    if (!key || !value || gainsNulls(a.key, b.key, key)) return undefined;
    return mapType(key, value, a.valueContainsNull || b.valueContainsNull || gainsNulls(a.value, b.value, value));
  }
  if (a.kind !== 'struct' || b.kind !== 'struct' || a.fields.length !== b.fields.length) return undefined;
  const fields: Field[] = [];
  for (const [i, x] of a.fields.entries()) {
    const y = b.fields[i];
    const type = x.name.toLowerCase() === y.name.toLowerCase() ? widen(x.type, y.type) : undefined;
    if (!type) return undefined;
    fields.push(field(x.name, type, x.nullable || y.nullable || gainsNulls(x.type, y.type, type)));
  }
  return structType(fields);
}
