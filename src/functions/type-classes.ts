import {
  arrayType,
  type DataType,
  DOUBLE,
  decimalType,
  INT,
  isIntegral,
  isNumeric,
  isTimestamp,
  TIMESTAMP,
  VOID,
} from '../types/data-type.ts';
import type { Datum, MapDatum } from '../types/datum.ts';
import type { LambdaClass, TypeClass } from './signature.ts';

type Present = NonNullable<Datum>;

export function typeClass<Held>(
  name: string,
  accepts: (type: DataType) => boolean,
  ...fallbacks: DataType[]
): TypeClass<Held> {
  return { kind: 'class', name, accepts, fallbacks };
}

/** Takes one kind of type as it is, and casts nothing to it. */
export function exactly<Held>(kind: DataType['kind']): TypeClass<Held> {
  return typeClass(kind, (type) => type.kind === kind);
}

/** As `exactly`, and also an untyped NULL. */
export function exactlyOrNull<Held>(kind: DataType['kind']): TypeClass<Held> {
  return typeClass(kind, (type) => type.kind === kind || type.kind === 'void');
}

export const ANY = typeClass<Present>('any type', () => true);
export const NUMERIC = typeClass<number | bigint>('numeric', isNumeric, DOUBLE);
export const INTEGRAL = typeClass<number | bigint>('integral', isIntegral, INT);

// For the few functions to which Spark casts nothing.
export const STRING_OR_NULL = exactlyOrNull<string>('string');
export const INTEGRAL_OR_NULL = typeClass<number | bigint>(
  'integral',
  (type) => isIntegral(type) || type.kind === 'void',
);
export const NUMERIC_OR_NULL = typeClass<number | bigint>('numeric', (type) => isNumeric(type) || type.kind === 'void');

export const ANY_DECIMAL = typeClass<bigint>('decimal', ({ kind }) => kind === 'decimal', decimalType(38, 18));
export const ANY_TIMESTAMP = typeClass<bigint>('timestamp', isTimestamp, TIMESTAMP);
export const ANY_YEAR_MONTH = typeClass<number>('a year-month interval', ({ kind }) => kind === 'yearMonthInterval');
export const ANY_DAY_TIME = typeClass<bigint>('a day-time interval', ({ kind }) => kind === 'dayTimeInterval');
export const ANY_ARRAY = typeClass<readonly Datum[]>('array', ({ kind }) => kind === 'array', arrayType(VOID));
export const ANY_MAP = exactly<MapDatum>('map');
export const ANY_STRUCT = exactly<readonly Datum[]>('struct');
export const LAMBDA: LambdaClass = { kind: 'lambda' };
