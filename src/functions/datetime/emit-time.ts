// Inline code for dates and timestamps as plain numbers, with the bounds that each step leaves.
import type { Block } from '../../emit/block.ts';
import { bind, type Code, js } from '../../emit/code.ts';
import { datumOf, type Narrow, narrow, type Value } from '../../emit/value.ts';
import { fractionOf, SECONDS_PER_DAY, secondsOf } from '../../runtime/datetime/timestamp.ts';
import { MAX_OFFSET, type Zone } from '../../runtime/datetime/zone.ts';
import { type Bounds, fitsInt32, isSafe } from '../../types/datum.ts';

const ALL_SECONDS: Bounds = { min: -9_223_372_036_855, max: 9_223_372_036_854 };
/** About a century of days. */
const LARGEST_TABLE = 40_000;

export function held(block: Block, hint: string, code: Code, bounds: Bounds): Narrow {
  return narrow(block.constant(hint, code), bounds);
}

export function ifSafe(value: Narrow): Narrow | undefined {
  return isSafe(value) ? value : undefined;
}

/** `|0` where it changes nothing, since V8 then keeps the value in an integer register. */
function whole(code: Code, bounds: Bounds): Narrow {
  return narrow(fitsInt32(bounds) ? js`((${code}) | 0)` : js`(${code})`, bounds);
}

export function plus(a: Narrow, b: Narrow): Narrow {
  return whole(js`${a.code} + ${b.code}`, { min: a.min + b.min, max: a.max + b.max });
}

export function minus(a: Narrow, b: Narrow): Narrow {
  return whole(js`${a.code} - ${b.code}`, { min: a.min - b.max, max: a.max - b.min });
}

export function times(value: Narrow, factor: number): Narrow {
  if (factor === 1) return value;
  const [a, b] = [value.min * factor + 0, value.max * factor + 0];
  return whole(js`${value.code} * ${factor} + 0`, { min: Math.min(a, b), max: Math.max(a, b) });
}

export function floorDivided(value: Narrow, divisor: number): Narrow {
  if (divisor === 1) return value;
  const bounds = { min: Math.floor(value.min / divisor), max: Math.floor(value.max / divisor) };
  return whole(js`Math.floor(${value.code} / ${divisor})`, bounds);
}

export function truncDivided(value: Narrow, divisor: number): Narrow {
  const bounds = { min: Math.trunc(value.min / divisor) + 0, max: Math.trunc(value.max / divisor) + 0 };
  return whole(js`Math.trunc(${value.code} / ${divisor}) + 0`, bounds);
}

/** Never negative. Subtracting is much faster than `%` on numbers past 32 bits. */
export function floorRemainder(value: Narrow, divisor: number, block: Block): Narrow {
  const code = block.constant('dividend', value.code);
  return whole(js`${code} - Math.floor(${code} / ${divisor}) * ${divisor}`, { min: 0, max: divisor - 1 });
}

/** A timestamp's whole seconds, whatever its form. */
export function secondsIn(timestamp: Value, block: Block): Narrow {
  if (timestamp.form !== 'narrow') return held(block, 'seconds', js`${secondsOf}(${datumOf(timestamp)})`, ALL_SECONDS);
  const seconds = floorDivided(timestamp, 1e6);
  return held(block, 'seconds', seconds.code, seconds);
}

export function fractionIn(timestamp: Value, block: Block): Narrow {
  if (timestamp.form === 'narrow') return floorRemainder(timestamp, 1e6, block);
  return narrow(js`${fractionOf}(${datumOf(timestamp)})`, { min: 0, max: 999_999 });
}

function offsetBy(method: Code, seconds: Narrow, zone: Zone): Narrow {
  const { fixedOffset } = zone;
  if (fixedOffset !== undefined) return narrow(js`${fixedOffset}`, { min: fixedOffset, max: fixedOffset });
  return narrow(js`${bind(zone, 'zone')}.${method}(${seconds.code})`, { min: -MAX_OFFSET, max: MAX_OFFSET });
}

export function offsetAt(instant: Narrow, zone: Zone): Narrow {
  return offsetBy(js`offsetAt`, instant, zone);
}

export function offsetOfLocal(local: Narrow, zone: Zone): Narrow {
  return offsetBy(js`offsetOfLocal`, local, zone);
}

export function localSecondsIn(timestamp: Value, zone: Zone, block: Block): Narrow {
  const seconds = secondsIn(timestamp, block);
  return plus(seconds, offsetAt(seconds, zone));
}

export function dateIn(timestamp: Value, zone: Zone, block: Block): Narrow {
  return floorDivided(localSecondsIn(timestamp, zone, block), SECONDS_PER_DAY);
}

/** A function of a date. `range` holds its results; without one, it must never fall as the date rises. */
export type DateFunction = Readonly<{ of: (days: number) => number; range?: Bounds }>;

/** Where the dates span few days, the function is worked out once for each of them and looked up. */
export function applyToDate({ of, range }: DateFunction, date: Narrow): Narrow {
  const size = date.max - date.min + 1;
  if (size < 1 || size > LARGEST_TABLE)
    return narrow(js`${of}(${date.code})`, range ?? { min: of(date.min), max: of(date.max) });
  const table = new Int32Array(size);
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < size; i++) {
    const result = of(date.min + i);
    table[i] = result;
    min = Math.min(min, result);
    max = Math.max(max, result);
  }
  return narrow(js`${bind(table, 'byDay')}[${date.code} - ${bind(date.min, 'firstDay')}]`, { min, max });
}
