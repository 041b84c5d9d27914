import type { DataType } from '../types/data-type.ts';
import type { CalendarInterval, Datum, MapDatum } from '../types/datum.ts';
import { stringToBytes } from './utf8.ts';

export type Comparator = (a: Datum, b: Datum) => number;

/** Spark's order of doubles: NaN equals itself and is the greatest, and -0.0 equals 0.0. */
function compareDoubles(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a === b ? 0 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** UTF-8 byte order, which differs from JavaScript's own where surrogates take part. */
export function compareStrings(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const [x, y] = [a.charCodeAt(i), b.charCodeAt(i)];
    if (x !== y) return x < 0xd800 && y < 0xd800 ? x - y : Buffer.compare(stringToBytes(a), stringToBytes(b));
  }
  return a.length - b.length;
}

/** Orders datums of a type, NULLs first at every depth. Maps and calendar intervals get an order only for equality. */
export function comparatorFor(type: DataType): Comparator {
  const compare = presentComparator(type);
  return (a, b) => (a === null || b === null ? Number(b === null) - Number(a === null) : compare(a, b));
}

/** Orders datums as a sort key with this direction does. */
export function directedComparator(
  type: DataType,
  { descending, nullsFirst }: Readonly<{ descending: boolean; nullsFirst: boolean }>,
): Comparator {
  const compare = comparatorFor(type);
  return (a, b) => ((a === null || b === null ? !nullsFirst : descending) ? compare(b, a) : compare(a, b));
}

function presentComparator(type: DataType): Comparator {
  switch (type.kind) {
    case 'float':
    case 'double':
      return compareDoubles as Comparator;
    case 'string':
      return compareStrings as Comparator;
    case 'binary':
      return Buffer.compare as Comparator;
    case 'array': {
      const element = comparatorFor(type.element);
      return (a, b) => compareLists(a as Datum[], b as Datum[], () => element);
    }
    case 'struct': {
      const fields = type.fields.map((member) => comparatorFor(member.type));
      return (a, b) => compareLists(a as Datum[], b as Datum[], (i) => fields[i]);
    }
    case 'map': {
      const [key, value] = [comparatorFor(type.key), comparatorFor(type.value)];
      const flatten = (map: MapDatum): Datum[] => sortedEntries(map, key).flat();
      return (a, b) => compareLists(flatten(a as MapDatum), flatten(b as MapDatum), (i) => (i % 2 ? value : key));
    }
    case 'calendarInterval':
      return (a, b) => {
        const [x, y] = [a as CalendarInterval, b as CalendarInterval];
        return x.months - y.months || x.days - y.days || Number(x.micros - y.micros);
      };
    default:
      return (a, b) => ((a as number) < (b as number) ? -1 : a === b ? 0 : 1);
  }
}

export function sortedEntries({ keys, values }: MapDatum, compareKeys: Comparator): [Datum, Datum][] {
  return keys.map((key, i): [Datum, Datum] => [key, values[i]]).sort((a, b) => compareKeys(a[0], b[0]));
}

function compareLists(a: readonly Datum[], b: readonly Datum[], comparatorAt: (index: number) => Comparator): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const order = comparatorAt(i)(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}
