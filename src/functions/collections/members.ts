import { collectionSizeLimitExceeded, duplicatedMapKey, nullMapKey } from '../../errors/conditions/collections.ts';
import type { Invocation } from '../../plan/expr.ts';
import { expectOnHeap } from '../../runtime/heap-guard.ts';
import { comparatorFor } from '../../runtime/ordering.ts';
import { showPrinter } from '../../runtime/text/datum-text.ts';
import { asBuffer } from '../../runtime/utf8.ts';
import { type DataType, isFloating, isNested, type MapType } from '../../types/data-type.ts';
import type { CalendarInterval, Datum, MapDatum } from '../../types/datum.ts';
import type { List } from './typing.ts';

/** An array is built on a worker's heap, which must not overflow. */
const MAX_ARRAY_LENGTH = 2 ** 24;

const BYTES_PER_ELEMENT = 32;

export function checkArrayLength(name: string, length: number | bigint): void {
  if (length > MAX_ARRAY_LENGTH) throw collectionSizeLimitExceeded(name, length, MAX_ARRAY_LENGTH);
  expectOnHeap(BYTES_PER_ELEMENT * Number(length));
}

export function isHeldAsObject(type: DataType): boolean {
  return isNested(type) || type.kind === 'binary' || type.kind === 'calendarInterval';
}

/** Gives the function that turns a datum into a key for a `Set` or `Map`, equal where SQL's values are. */
export function identityFor(type: DataType): (datum: Datum) => unknown {
  return isHeldAsObject(type) ? spell : (datum) => datum;
}

/** Text that tells apart the values of any one type that holds no map. */
function spell(datum: Datum): string {
  if (typeof datum === 'string') return `${datum.length}:${datum}`;
  if (datum === null || typeof datum !== 'object') return String(datum);
  if (Array.isArray(datum)) return `[${datum.map(spell).join(',')}]`;
  if (datum instanceof Uint8Array) return spell(asBuffer(datum).toString('latin1'));
  const { months, days, micros } = datum as CalendarInterval;
  return `${months}/${days}/${micros}`;
}

export function equalityFor(type: DataType): (a: Datum, b: Datum) => boolean {
  if (!isHeldAsObject(type) && !isFloating(type)) return (a, b) => a === b;
  const compare = comparatorFor(type);
  return (a, b) => compare(a, b) === 0;
}

/** Gives the function that finds a value's first index in a list, or -1. */
export function finderFor(type: DataType): (list: List, value: Datum) => number {
  const equal = equalityFor(type);
  return (list, value) => {
    for (let i = 0; i < list.length; i++) if (equal(list[i], value)) return i;
    return -1;
  };
}

/** Where equal values are merged, 0.0 stands for -0.0 too. */
export function withoutNegativeZero(datum: Datum): Datum {
  return datum === 0 ? 0 : datum;
}

/** Gives the function that makes a call's map. Its keys must be present, and a repeated one keeps its first place. */
export function mapMakerFor({ type, settings }: Invocation): (keys: List, values: List) => MapDatum {
  const keyType = (type as MapType).key;
  const identify = identityFor(keyType);
  return (givenKeys, givenValues) => {
    const places = new Map<unknown, number>();
    const [keys, values]: Datum[][] = [[], []];
    for (let i = 0; i < givenKeys.length; i++) {
      const key = givenKeys[i];
      if (key === null) throw nullMapKey();
      const identity = identify(key);
      const earlier = places.get(identity);
      if (earlier === undefined) places.set(identity, keys.push(withoutNegativeZero(key)) - 1);
      else if (!settings.lastKeyWins) throw duplicatedMapKey(showPrinter(keyType, 'UTC')(key));
      values[earlier ?? values.length] = givenValues[i];
    }
    return { keys, values };
  };
}

export function concatenate(name: string, lists: readonly List[]): List {
  checkArrayLength(
    name,
    lists.reduce((total, list) => total + list.length, 0),
  );
  const all: Datum[] = [];
  for (const list of lists) for (const element of list) all.push(element);
  return all;
}
