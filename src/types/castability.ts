import {
  type DataType,
  INTEGRAL_DIGITS,
  isAnsiInterval,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  isTimestamp,
} from './data-type.ts';

/** What a value that cannot be converted gives: an error, Spark's older wrapped or NULL result, or always NULL. */
export type CastMode = 'ansi' | 'legacy' | 'try';

type PairTest = (from: DataType, to: DataType) => boolean;

const WIDENING = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'];

export function castModeOf(ansi: boolean, lenient: boolean): CastMode {
  return lenient ? 'try' : ansi ? 'ansi' : 'legacy';
}

export function isAtomic(type: DataType): boolean {
  return !isNested(type) && type.kind !== 'void' && type.kind !== 'calendarInterval';
}

export function isDatetime(type: DataType): boolean {
  return type.kind === 'date' || isTimestamp(type);
}

/** Whether CAST accepts the pair of types. */
export function canCast(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === 'void' || to.kind === 'string') return true;
  if (!isNested(from)) return canCastLeaf(from, to) || (mode === 'legacy' && isLegacyOnlyCast(from, to));
  if (mode !== 'ansi' && from.kind === 'map' && to.kind === 'map' && castMayGiveNull(from.key, to.key)) return false;
  return everyMember(from, to, (a, b) => canCast(a, b, mode));
}

/** Whether a value of `from` may be written to a column of `to`. Struct fields match by position. */
export function canStoreAssign(from: DataType, to: DataType): boolean {
  if (from.kind === 'void') return true;
  if (isNested(from)) return everyMember(from, to, canStoreAssign);
  if (from.kind === to.kind || to.kind === 'string') return true;
  return (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}

/** Whether Spark counts the cast as one that only widens. */
export function canUpCast(from: DataType, to: DataType): boolean {
  if (isNested(from)) return everyMember(from, to, canUpCast);
  if (from.kind === 'void' || to.kind === 'string') return true;
  if (to.kind === 'decimal') {
    const keepsFraction = from.kind === 'decimal' ? from.scale <= to.scale : isIntegral(from);
    return keepsFraction && alwaysFitsDecimal(from, to.precision - to.scale, to.scale);
  }
  if (from.kind === 'decimal') return isIntegral(to) && from.scale === 0 && from.precision < INTEGRAL_DIGITS[to.kind];
  if (isNumeric(from) && isNumeric(to)) return WIDENING.indexOf(from.kind) <= WIDENING.indexOf(to.kind);
  return from.kind === to.kind || (isDatetime(from) && isTimestamp(to));
}

/** Whether the cast, with ANSI mode off, can turn a value into NULL. */
export function castMayGiveNull(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || to.kind === 'string' || isNested(from)) return false;
  if (to.kind === 'decimal') return !alwaysFitsDecimal(from, to.precision - to.scale, to.scale);
  if (from.kind === to.kind) return false;
  if (from.kind === 'string') return to.kind !== 'binary';
  if (from.kind === 'date') return !isTimestamp(to);
  if (from.kind === 'timestamp') return isIntegral(to) && to.kind !== 'bigint';
  if (isFloating(from) && to.kind === 'timestamp') return true;
  return (isFloating(from) || from.kind === 'decimal') && isIntegral(to);
}

/** Equality that also counts nullability and the case of field names. */
export function identicalTypes(a: DataType, b: DataType): boolean {
  if (a === b) return true;
  if (a.kind === 'decimal' && b.kind === 'decimal') return a.precision === b.precision && a.scale === b.scale;
  if (isAnsiInterval(a) && isAnsiInterval(b)) return a.start === b.start && a.end === b.end;
  if (!isNested(a)) return a.kind === b.kind;
  if (!everyMember(a, b, identicalTypes)) return false;
  if (a.kind === 'array' && b.kind === 'array') return a.containsNull === b.containsNull;
  if (a.kind === 'map' && b.kind === 'map') return a.valueContainsNull === b.valueContainsNull;
  return (
    a.kind === 'struct' &&
    b.kind === 'struct' &&
    a.fields.every(({ name, nullable }, i) => name === b.fields[i].name && nullable === b.fields[i].nullable)
  );
}

/** Whether two types hold the same datums: they may differ in field names and nullability. */
export function sameShape(a: DataType, b: DataType): boolean {
  return isNested(a) ? everyMember(a, b, sameShape) : identicalTypes(a, b);
}

function everyMember(from: DataType, to: DataType, test: PairTest): boolean {
  if (from.kind === 'array' && to.kind === 'array') return test(from.element, to.element);
  if (from.kind === 'map' && to.kind === 'map') return test(from.key, to.key) && test(from.value, to.value);
  if (from.kind !== 'struct' || to.kind !== 'struct' || from.fields.length !== to.fields.length) return false;
  return from.fields.every((member, i) => test(member.type, to.fields[i].type));
}

function canCastLeaf(from: DataType, to: DataType): boolean {
  if (from.kind === to.kind) return true;
  if (from.kind === 'string') return isAtomic(to) || to.kind === 'calendarInterval';
  if (isDatetime(from) && isDatetime(to)) return true;
  const converts = (number: DataType, other: DataType): boolean =>
    isNumeric(number) &&
    (isNumeric(other) ||
      other.kind === 'boolean' ||
      other.kind === 'timestamp' ||
      (isAnsiInterval(other) && !isFloating(number)));
  return converts(from, to) || converts(to, from);
}

function isLegacyOnlyCast(from: DataType, to: DataType): boolean {
  if (to.kind === 'binary') return isIntegral(from);
  if (to.kind === 'boolean') return from.kind === 'date' || from.kind === 'timestamp';
  return (from.kind === 'boolean' && to.kind === 'timestamp') || (from.kind === 'date' && isNumeric(to));
}

function alwaysFitsDecimal(from: DataType, wholeDigits: number, scale: number): boolean {
  if (isIntegral(from)) return INTEGRAL_DIGITS[from.kind] <= wholeDigits;
  if (from.kind !== 'decimal') return from.kind === 'boolean' && wholeDigits > 0;
  const carry = from.scale > scale ? 1 : 0;
  return from.precision - from.scale + carry <= wholeDigits;
}
