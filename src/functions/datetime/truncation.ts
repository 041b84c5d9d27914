import { bind, js } from '../../emit/code.ts';
import { type Narrow, narrow } from '../../emit/value.ts';
import type { Expr } from '../../plan/expr.ts';
import { floorMod, startOfMonth, startOfQuarter, startOfWeek, startOfYear } from '../../runtime/datetime/calendar.ts';
import {
  checkedDate,
  checkedTimestamp,
  dateToTimestamp,
  fractionOf,
  microsOf,
  SECONDS_PER_DAY,
  secondsOf,
  timestampToDate,
} from '../../runtime/datetime/timestamp.ts';
import type { Zone } from '../../runtime/datetime/zone.ts';
import { DATE, STRING, TIMESTAMP } from '../../types/data-type.ts';
import { literalText } from '../constants.ts';
import { defineScalar, overload } from '../scalar.ts';
import {
  applyToDate,
  type DateFunction,
  dateIn,
  floorDivided,
  held,
  ifSafe,
  minus,
  offsetOfLocal,
  secondsIn,
  times,
} from './emit-time.ts';
import { sessionZone } from './parameters.ts';
import { ifDate } from './shifts.ts';

function bySpelling<Unit>(...entries: (readonly [string, Unit])[]): (name: string | undefined) => Unit | undefined {
  const units = new Map(entries.flatMap(([names, unit]) => names.split(' ').map((name) => [name, unit] as const)));
  return (name) => units.get(name?.toUpperCase() ?? '');
}

const dateUnit = bySpelling<DateFunction['of']>(
  ['YEAR YYYY YY', startOfYear],
  ['QUARTER', startOfQuarter],
  ['MONTH MON MM', startOfMonth],
  ['WEEK', startOfWeek],
);
/** In seconds. */
const clockUnit = bySpelling(['DAY DD', SECONDS_PER_DAY], ['HOUR', 3600], ['MINUTE', 60]);
/** In microseconds. No zone's offset has a fraction of a second, so these need none. */
const shortUnit = bySpelling(['SECOND', 1e6], ['MILLISECOND', 1000], ['MICROSECOND', 1]);

export const trunc = defineScalar({
  name: 'trunc',
  parameters: ['date', 'fmt'],
  summary: "The first day of the date's YEAR, QUARTER, MONTH or WEEK; NULL for any other unit.",
  examples: [{ sql: "SELECT trunc(DATE '2024-08-15', 'quarter')", result: '2024-07-01' }],
  overloads: [
    overload({
      args: [DATE, STRING],
      returns: DATE,
      nullable: ([date, unit]) => date.nullable || !dateUnit(literalText(unit)),
      emit([date], { call }) {
        const of = dateUnit(literalText(call.args[1]));
        return of && ifDate(applyToDate({ of }, date as Narrow));
      },
      run(date, unit) {
        const start = dateUnit(unit);
        return start ? checkedDate(start(date)) : null;
      },
    }),
  ],
});

function truncateOnClock(instant: number, length: number, zone: Zone): number {
  const offset = zone.offsetAt(instant);
  const local = instant + offset - floorMod(instant + offset, length);
  return local - zone.offsetOfLocal(local, offset);
}

function truncate(unit: string, micros: bigint, zone: Zone): bigint | null {
  const start = dateUnit(unit);
  if (start) return dateToTimestamp(start(timestampToDate(micros, zone)), zone);
  const seconds = clockUnit(unit);
  if (seconds) return checkedTimestamp(microsOf(truncateOnClock(secondsOf(micros), seconds, zone)));
  const length = shortUnit(unit);
  return length ? checkedTimestamp(micros - BigInt(fractionOf(micros) % length)) : null;
}

function isUnit(arg: Expr): boolean {
  return [dateUnit, clockUnit, shortUnit].some((find) => find(literalText(arg)));
}

export const dateTrunc = defineScalar({
  name: 'date_trunc',
  parameters: ['fmt', 'ts'],
  summary:
    "The start of the timestamp's YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND or MILLISECOND; " +
    'NULL for any other unit.',
  examples: [
    { sql: "SELECT date_trunc('week', TIMESTAMP '2024-02-29 17:45:30')", result: '2024-02-26 00:00:00' },
    { sql: "SELECT date_trunc('hour', TIMESTAMP '2024-02-29 17:45:30')", result: '2024-02-29 17:00:00' },
  ],
  overloads: [
    overload({
      args: [STRING, TIMESTAMP],
      returns: TIMESTAMP,
      nullable: ([unit, timestamp]) => timestamp.nullable || !isUnit(unit),
      emit([, timestamp], { call, block }) {
        if (timestamp.form !== 'narrow') return undefined;
        const unit = literalText(call.args[0]);
        const zone = sessionZone(call);
        const [of, seconds, micros] = [dateUnit(unit), clockUnit(unit), shortUnit(unit)];
        if (of) {
          const start = times(applyToDate({ of }, dateIn(timestamp, zone, block)), SECONDS_PER_DAY);
          const local = held(block, 'midnight', start.code, start);
          return ifSafe(times(minus(local, offsetOfLocal(local, zone)), 1e6));
        }
        const length = seconds && zone.fixedOffset === 0 ? seconds * 1e6 : micros;
        if (length) return ifSafe(times(floorDivided(timestamp, length), length));
        if (!seconds) return undefined;
        const { code, min, max } = secondsIn(timestamp, block);
        const start = js`${truncateOnClock}(${code}, ${seconds}, ${bind(zone, 'zone')})`;
        return ifSafe(times(narrow(start, { min: min - 2 * SECONDS_PER_DAY, max: max + SECONDS_PER_DAY }), 1e6));
      },
      prepare(call) {
        const zone = sessionZone(call);
        return (unit, timestamp) => truncate(unit, timestamp, zone);
      },
    }),
  ],
});
