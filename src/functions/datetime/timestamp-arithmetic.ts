import { js } from '../../emit/code.ts';
import { narrow } from '../../emit/value.ts';
import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { datetimeOverflow } from '../../errors/conditions/datetime.ts';
import type { Call, Expr } from '../../plan/expr.ts';
import { dayOf, monthNumberOf } from '../../runtime/datetime/calendar.ts';
import {
  addToTimestamp,
  dayOfSeconds,
  fractionOf,
  secondOfDay,
  secondsOf,
  toLocal,
} from '../../runtime/datetime/timestamp.ts';
import { UTC } from '../../runtime/datetime/zone.ts';
import { BIGINT, STRING, TIMESTAMP } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import { literalText } from '../constants.ts';
import { defineScalar, overload } from '../scalar.ts';
import type { Binder, Documented } from '../signature.ts';
import { ANY_TIMESTAMP } from '../type-classes.ts';
import { emitZoneChange } from './emit-cast.ts';
import { ifSafe, minus, times, truncDivided } from './emit-time.ts';
import { sessionZone, zoneFor } from './parameters.ts';
import { DAY_MICROS, emitShift, type Shift } from './shifts.ts';

type Unit = Readonly<{ part: keyof Shift; length: number }>;

const UNITS: ReadonlyMap<string, Unit> = new Map<string, Unit>([
  ['YEAR', { part: 'months', length: 12 }],
  ['QUARTER', { part: 'months', length: 3 }],
  ['MONTH', { part: 'months', length: 1 }],
  ['WEEK', { part: 'days', length: 7 }],
  ['DAY', { part: 'days', length: 1 }],
  ['DAYOFYEAR', { part: 'days', length: 1 }],
  ['HOUR', { part: 'elapsed', length: 3600e6 }],
  ['MINUTE', { part: 'elapsed', length: 60e6 }],
  ['SECOND', { part: 'elapsed', length: 1e6 }],
  ['MILLISECOND', { part: 'elapsed', length: 1000 }],
  ['MICROSECOND', { part: 'elapsed', length: 1 }],
]);

function unitNamed(name: string, arg: Expr): Unit {
  const known = [...UNITS.keys()].filter((unit) => unit !== 'DAYOFYEAR' || name === 'timestampadd');
  const unit = UNITS.get(known.find((spelling) => spelling === literalText(arg)?.toUpperCase()) ?? '');
  if (unit) return unit;
  throw invalidParameterValue.variant('DATETIME_UNIT', name, `the unit must be one of ${known.join(', ')}`);
}

function unitOf({ name, args }: Call): Unit {
  return unitNamed(name, args[0]);
}

function checkUnit(args: readonly Expr[], binder: Binder): readonly Expr[] {
  unitNamed(binder.calledAs, args[0]);
  return args;
}

/** In Spark the unit is a keyword. `checkUnit` has made sure that it is one. */
const withUnitKeyword: Documented['sparkSql'] = ([, ...others], { name, args: [unit] }) =>
  `${name}(${literalText(unit)}, ${others.join(', ')})`;

export const timestampadd = defineScalar({
  name: 'timestampadd',
  parameters: ['unit', 'quantity', 'timestamp'],
  summary: 'Adds a number of units, from MICROSECOND to YEAR. Days and longer units follow the wall clock.',
  examples: [
    { sql: "SELECT timestampadd(QUARTER, 1, TIMESTAMP '2023-11-30 08:00:00')", result: '2024-02-29 08:00:00' },
  ],
  sparkSql: withUnitKeyword,
  overloads: [
    overload({
      args: [STRING, BIGINT, ANY_TIMESTAMP],
      constants: [0],
      coerce: checkUnit,
      returns: (args) => args[2].type,
      nullable: anyNullable,
      emit([, quantity, timestamp], { call, block }) {
        if (quantity.form !== 'narrow') return undefined;
        const { part, length } = unitOf(call);
        return emitShift(timestamp, { [part]: times(quantity, length) }, zoneFor(call.type, call), block);
      },
      prepare(call) {
        const { part, length } = unitOf(call);
        const zone = zoneFor(call.type, call);
        return (_, quantity, timestamp) => {
          if (part === 'elapsed') return addToTimestamp(timestamp, 0, 0, quantity * BigInt(length), zone);
          const count = Number(quantity) * length;
          if (Math.abs(count) > (part === 'days' ? 2 ** 28 : 2 ** 23)) throw datetimeOverflow();
          return addToTimestamp(timestamp, part === 'months' ? count : 0, part === 'days' ? count : 0, 0n, zone);
        };
      },
    }),
  ],
});

/** Whole months between two times on the wall clock, each as its seconds and their fraction. */
function wholeMonths(start: number, startFraction: number, end: number, endFraction: number): number {
  const startDate = dayOfSeconds(start);
  let endDate = dayOfSeconds(end);
  const timeAhead = secondOfDay(end) - secondOfDay(start) || endFraction - startFraction;
  if (endDate > startDate && timeAhead < 0) endDate--;
  else if (endDate < startDate && timeAhead > 0) endDate++;
  const months = monthNumberOf(endDate) - monthNumberOf(startDate);
  return Math.trunc((months * 32 + dayOf(endDate) - dayOf(startDate)) / 32);
}

function wholeMonthsOfNumbers(start: number, end: number): number {
  const [startSeconds, endSeconds] = [Math.floor(start / 1e6), Math.floor(end / 1e6)];
  return wholeMonths(startSeconds, start - startSeconds * 1e6, endSeconds, end - endSeconds * 1e6);
}

/** The safe range of microseconds spans fewer months than this. */
const SAFE_MONTHS = 7000;

export const timestampdiff = defineScalar({
  name: 'timestampdiff',
  parameters: ['unit', 'startTimestamp', 'endTimestamp'],
  summary: "The whole units, from MICROSECOND to YEAR, between two times on the session's wall clock.",
  examples: [
    {
      sql: "SELECT timestampdiff(MONTH, TIMESTAMP '2024-01-15 12:00:00', TIMESTAMP '2024-03-15 11:00:00')",
      result: '1',
    },
    {
      sql: "SELECT timestampdiff(HOUR, TIMESTAMP '2024-01-02 00:00:00', TIMESTAMP '2024-01-01 00:30:00')",
      result: '-23',
    },
  ],
  sparkSql: withUnitKeyword,
  overloads: [
    overload({
      args: [STRING, TIMESTAMP, TIMESTAMP],
      constants: [0],
      coerce: checkUnit,
      returns: BIGINT,
      nullable: anyNullable,
      emit([, ...instants], { call, block }) {
        const { part, length } = unitOf(call);
        const [start, end] = instants.map((instant) => emitZoneChange(instant, UTC, sessionZone(call), block));
        if (!start || !end) return undefined;
        if (part === 'months') {
          const months = js`${wholeMonthsOfNumbers}(${start.code}, ${end.code})`;
          return truncDivided(narrow(months, { min: -SAFE_MONTHS, max: SAFE_MONTHS }), length);
        }
        const apart = ifSafe(minus(end, start));
        return apart && truncDivided(apart, part === 'days' ? length * DAY_MICROS : length);
      },
      prepare(call) {
        const { part, length } = unitOf(call);
        const zone = sessionZone(call);
        return (_, from, to) => {
          const [start, end] = [toLocal(from, zone), toLocal(to, zone)];
          if (part !== 'months')
            return BigInt.asIntN(64, (end - start) / BigInt(part === 'days' ? length * DAY_MICROS : length));
          return BigInt(
            Math.trunc(wholeMonths(secondsOf(start), fractionOf(start), secondsOf(end), fractionOf(end)) / length),
          );
        };
      },
    }),
  ],
});
