// `+` and `-` where an operand is a date or a timestamp.

import type { Block } from '../../emit/block.ts';
import type { Narrow, Value } from '../../emit/value.ts';
import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { dateWithTimeInterval } from '../../errors/conditions/datetime.ts';
import type { Expr } from '../../plan/expr.ts';
import { addMonths } from '../../runtime/datetime/calendar.ts';
import { checkedDayTime } from '../../runtime/datetime/interval.ts';
import * as time from '../../runtime/datetime/timestamp.ts';
import { UTC } from '../../runtime/datetime/zone.ts';
import { DATE, DAY_TIME_INTERVAL, isTimestamp, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.ts';
import type { CalendarInterval } from '../../types/datum.ts';
import { castingTo, typeOfFirst } from '../coerce.ts';
import type { Binder } from '../signature.ts';
import { typeClass } from '../type-classes.ts';
import { emitZoneChange } from './emit-cast.ts';
import { ifSafe, minus, plus, times, truncDivided } from './emit-time.ts';
import type { TemporalOperation } from './operation.ts';
import { oneOf, sessionZone, zoneFor } from './parameters.ts';
import { DAY_MICROS, emitAddMonths, emitShift, ifDate, type Shift } from './shifts.ts';

export type Sign = 1 | -1;

const A_DATE = oneOf('date');
const A_TIMESTAMP = oneOf('timestamp', 'timestamp_ntz');
const WHOLE_DAYS = typeClass('interval day', (type) => type.kind === 'dayTimeInterval' && type.end === 'day');

function moveLabel(sign: Sign): TemporalOperation['label'] {
  return (left, right) => `${left} ${sign > 0 ? '+' : '-'} ${right}`;
}

function splitDayTime(interval: Narrow, block: Block): Shift {
  const whole = truncDivided(interval, DAY_MICROS);
  const days = { ...whole, code: block.constant('days', whole.code) };
  const rest = minus(interval, times(days, DAY_MICROS));
  return { days, elapsed: { ...rest, min: Math.max(rest.min, -DAY_MICROS), max: Math.min(rest.max, DAY_MICROS) } };
}

function dateMoves(sign: Sign): TemporalOperation[] {
  const move = (date: Value, days: Narrow): Narrow | undefined =>
    ifDate((sign > 0 ? plus : minus)(date as Narrow, days));
  return [
    {
      args: [A_DATE, oneOf('int', 'smallint', 'tinyint')],
      returns: DATE,
      label: (date, days) => `${sign > 0 ? 'date_add' : 'date_sub'}(${date}, ${days})`,
      emit: ([date, days]) => move(date, days as Narrow),
      prepare: () => (date: number, days: number) => time.checkedDate(date + sign * days),
    },
    {
      args: [A_DATE, WHOLE_DAYS],
      returns: DATE,
      label(date, interval) {
        const days = `extractansiintervaldays(${interval})`;
        return `date_add(${date}, ${sign > 0 ? days : `(- ${days})`})`;
      },
      emit: ([date, interval]) =>
        interval.form === 'narrow' ? move(date, truncDivided(interval, DAY_MICROS)) : undefined,
      prepare: () => (date: number, interval: bigint) =>
        time.checkedDate(date + sign * Number(interval / time.MICROS_PER_DAY)),
    },
    {
      args: [A_DATE, oneOf('yearMonthInterval')],
      returns: DATE,
      label: moveLabel(sign),
      emit: ([date, months]) => emitAddMonths(date as Narrow, times(months as Narrow, sign)),
      prepare: () => (date: number, months: number) => time.checkedDate(addMonths(date, sign * months)),
    },
    {
      args: [A_DATE, oneOf('calendarInterval')],
      returns: DATE,
      label: moveLabel(sign),
      prepare:
        (call) =>
        (date: number, { months, days, micros }: CalendarInterval) => {
          if (micros === 0n) return time.checkedDate(time.checkedDate(addMonths(date, sign * months)) + sign * days);
          if (call.settings.ansi) throw dateWithTimeInterval();
          const zone = sessionZone(call);
          const midnight = time.dateToTimestamp(date, zone);
          return time.timestampToDate(
            time.addToTimestamp(midnight, sign * months, sign * days, BigInt(sign) * micros, zone),
            zone,
          );
        },
    },
  ];
}

function timestampMoves(sign: Sign): TemporalOperation[] {
  const common = { returns: typeOfFirst, label: moveLabel(sign) };
  return [
    {
      ...common,
      args: [A_TIMESTAMP, oneOf('yearMonthInterval')],
      emit: ([timestamp, months], { call, block }) =>
        emitShift(timestamp, { months: times(months as Narrow, sign) }, zoneFor(call.type, call), block),
      prepare: (call) => (micros: bigint, months: number) =>
        time.addToTimestamp(micros, sign * months, 0, 0n, zoneFor(call.type, call)),
    },
    {
      ...common,
      // Subtracting NULL is a difference, not a move.
      args: [
        oneOf('timestamp', 'timestamp_ntz', 'date'),
        sign > 0 ? oneOf('dayTimeInterval', 'void') : oneOf('dayTimeInterval'),
      ],
      coerce: ([start, interval], binder) => [
        isTimestamp(start.type) ? start : binder.cast(start, TIMESTAMP),
        interval.type.kind === 'void' ? binder.cast(interval, DAY_TIME_INTERVAL) : interval,
      ],
      emit([timestamp, interval], { call, block }) {
        if (interval.form !== 'narrow') return undefined;
        return emitShift(timestamp, splitDayTime(times(interval, sign), block), zoneFor(call.type, call), block);
      },
      prepare: (call) => (micros: bigint, interval: bigint) =>
        time.addDayTime(micros, BigInt(sign) * interval, zoneFor(call.type, call)),
    },
    {
      ...common,
      args: [A_TIMESTAMP, oneOf('calendarInterval')],
      prepare:
        (call) =>
        (start: bigint, { months, days, micros }: CalendarInterval) =>
          time.addToTimestamp(start, sign * months, sign * days, BigInt(sign) * micros, zoneFor(call.type, call)),
    },
  ];
}

/** A date or timestamp plus or minus a length of time. */
export function moves(sign: Sign): TemporalOperation[] {
  return [...dateMoves(sign), ...timestampMoves(sign)];
}

function requireAnsiForString(arg: Expr, binder: Binder): void {
  if (arg.type.kind !== 'string' || binder.settings.ansi) return;
  throw datatypeMismatch.variant(
    'UNEXPECTED_INPUT_TYPE',
    'the subtraction',
    'cast the string to a date or a timestamp',
  );
}

const dateDifference: Omit<TemporalOperation, 'args'> = {
  coerce(args, binder) {
    requireAnsiForString(args[1], binder);
    return castingTo(DATE, DATE)(args, binder);
  },
  returns: { kind: 'dayTimeInterval', start: 'day', end: 'day' },
  label: (end, start) => `(${end} - ${start})`,
  emit: ([end, start]) => ifSafe(times(minus(end as Narrow, start as Narrow), DAY_MICROS)),
  prepare: () => (end: number, start: number) => checkedDayTime(BigInt(end - start) * time.MICROS_PER_DAY),
};

/** The time that passes on the wall clock, so a day is 24 hours also when the clocks change. */
const timestampDifference: Omit<TemporalOperation, 'args'> = {
  coerce(args, binder) {
    for (const arg of args) requireAnsiForString(arg, binder);
    const type = args.some((arg) => arg.type.kind === 'timestamp') ? TIMESTAMP : TIMESTAMP_NTZ;
    return castingTo(type, type)(args, binder);
  },
  returns: DAY_TIME_INTERVAL,
  label: dateDifference.label,
  emit(args, { call, block }) {
    const [end, start] = args.map((arg) => emitZoneChange(arg, UTC, zoneFor(arg.type, call), block));
    return end && start && ifSafe(minus(end, start));
  },
  prepare(call) {
    const zone = zoneFor(call.args[0].type, call);
    return (end: bigint, start: bigint) => checkedDayTime(time.toLocal(end, zone) - time.toLocal(start, zone));
  },
};

export const differences: readonly TemporalOperation[] = [
  { ...dateDifference, args: [A_DATE, oneOf('date', 'string', 'void')] },
  { ...dateDifference, args: [oneOf('string', 'void'), A_DATE] },
  { ...timestampDifference, args: [A_TIMESTAMP, oneOf('timestamp', 'timestamp_ntz', 'date', 'string', 'void')] },
  { ...timestampDifference, args: [oneOf('date', 'string', 'void'), A_TIMESTAMP] },
];
