import type { DataType, TypeKind } from './data-type.ts';

export type CalendarInterval = Readonly<{ months: number; days: number; micros: bigint }>;
export type MapDatum = Readonly<{ keys: readonly Datum[]; values: readonly Datum[] }>;

/** A SQL value in its general JavaScript form. `DatumByKind` says which form a type has. Never mutate one. */
export type Datum =
  null | boolean | number | bigint | string | Uint8Array | CalendarInterval | MapDatum | readonly Datum[];

interface DatumByKind extends Record<TypeKind, Datum> {
  void: null;
  boolean: boolean;
  /** Integers are never -0. */
  tinyint: number;
  smallint: number;
  int: number;
  bigint: bigint;
  /** Already rounded by `Math.fround`. */
  float: number;
  double: number;
  /** The unscaled value: 1.50 in DECIMAL(5,2) is 150n. */
  decimal: bigint;
  /** A byte that is not valid UTF-8 stands as the lone surrogate U+DC00 + byte. */
  string: string;
  binary: Uint8Array;
  /** Days since 1970-01-01. */
  date: number;
  /** Microseconds since the epoch. */
  timestamp: bigint;
  /** Microseconds since 1970-01-01 00:00 on the wall clock. */
  timestamp_ntz: bigint;
  /** Months. */
  yearMonthInterval: number;
  /** Microseconds. */
  dayTimeInterval: bigint;
  calendarInterval: CalendarInterval;
  array: readonly Datum[];
  map: MapDatum;
  /** The fields' values, by position. */
  struct: readonly Datum[];
}

export type DatumOf<Type extends DataType> = DatumByKind[Type['kind']];

export type Bounds = Readonly<{ min: number; max: number }>;

/** Whether the general form is a `bigint`. Generated code holds these as plain numbers where bounds allow. */
export function isLongBacked({ kind }: DataType): boolean {
  return (
    kind === 'bigint' ||
    kind === 'decimal' ||
    kind === 'timestamp' ||
    kind === 'timestamp_ntz' ||
    kind === 'dayTimeInterval'
  );
}

const INT_BOUNDS: Bounds = { min: -(2 ** 31), max: 2 ** 31 - 1 };
const LONG_BOUNDS: Bounds = { min: -(2 ** 63), max: 2 ** 63 };

/** The range of a type that is held as an integer, and undefined for the others. Approximate past 2^53. */
export function typeBounds(type: DataType): Bounds | undefined {
  switch (type.kind) {
    case 'tinyint':
      return { min: -128, max: 127 };
    case 'smallint':
      return { min: -32768, max: 32767 };
    case 'int':
    case 'date':
    case 'yearMonthInterval':
      return INT_BOUNDS;
    case 'decimal':
      return { min: 1 - 10 ** type.precision, max: 10 ** type.precision - 1 };
    default:
      return isLongBacked(type) ? LONG_BOUNDS : undefined;
  }
}

/** Whether a plain number holds every integer of the range exactly. */
export function isSafe({ min, max }: Bounds): boolean {
  return min >= Number.MIN_SAFE_INTEGER && max <= Number.MAX_SAFE_INTEGER;
}

export function fitsInt32({ min, max }: Bounds): boolean {
  return min >= INT_BOUNDS.min && max <= INT_BOUNDS.max;
}

/** The least range that holds both. */
export function hullOf(a: Bounds, b: Bounds): Bounds {
  return { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) };
}
