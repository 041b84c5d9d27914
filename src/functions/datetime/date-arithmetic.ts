import { bind, js } from '../../emit/code.ts';
import type { Narrow } from '../../emit/value.ts';
import { datumOf } from '../../emit/value.ts';
import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { daysNotInteger, illegalDayOfWeek } from '../../errors/conditions/datetime.ts';
import { TRUE } from '../../plan/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import * as calendar from '../../runtime/datetime/calendar.ts';
import {
  checkedDate,
  dayOfSeconds,
  instantSeconds,
  localSeconds,
  SECONDS_PER_DAY,
} from '../../runtime/datetime/timestamp.ts';
import type { Zone } from '../../runtime/datetime/zone.ts';
import { BOOLEAN, DATE, DOUBLE, INT, STRING, TIMESTAMP } from '../../types/data-type.ts';
import { anyNullable, nullableUnlessAnsi } from '../coerce.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { applyToDate, minus, plus, secondsIn } from './emit-time.ts';
import { oneOf, sessionZone } from './parameters.ts';
import { emitAddMonths, ifDate } from './shifts.ts';

/** Without ANSI mode, a string stands for a number of days only if it is a constant integer. */
function coerceDays([date, days]: readonly Expr[], binder: Binder): Expr[] {
  const cast = binder.cast(days, INT);
  if (days.type.kind !== 'string' || binder.settings.ansi) return [date, cast];
  const text = binder.constant(days);
  if (text === undefined) {
    throw datatypeMismatch.variant('UNEXPECTED_INPUT_TYPE', binder.calledAs, 'argument 2 must be int, but is string');
  }
  if (typeof text === 'string' && !/^\s*[+-]?\d+\s*$/.test(text)) throw daysNotInteger(binder.calledAs);
  return [date, cast];
}

function movingByDays(sign: 1 | -1): ScalarOverload {
  return overload({
    args: [DATE, oneOf<number>('int', 'smallint', 'tinyint', 'string', 'void')],
    coerce: coerceDays,
    returns: DATE,
    nullable: anyNullable,
    emit: ([date, days]) => ifDate((sign > 0 ? plus : minus)(date as Narrow, days as Narrow)),
    run: (date, days) => checkedDate(date + sign * days),
  });
}

export const dateAdd = defineScalar({
  name: 'date_add',
  aliases: ['dateadd'],
  parameters: ['start_date', 'num_days'],
  summary: 'The date that many days later.',
  examples: [{ sql: "SELECT date_add(DATE '2024-02-28', 2)", result: '2024-03-01' }],
  display: (args) => `date_add(${args.join(', ')})`,
  overloads: [movingByDays(1)],
});

export const dateSub = defineScalar({
  name: 'date_sub',
  parameters: ['start_date', 'num_days'],
  summary: 'The date that many days earlier.',
  examples: [{ sql: "SELECT date_sub(DATE '2024-03-01', 2)", result: '2024-02-28' }],
  overloads: [movingByDays(-1)],
});

export const datediff = defineScalar({
  name: 'datediff',
  aliases: ['date_diff'],
  parameters: ['endDate', 'startDate'],
  summary: 'The number of days from the second date to the first.',
  examples: [{ sql: "SELECT datediff(DATE '2024-03-01', DATE '2024-02-01')", result: '29' }],
  overloads: [
    overload({
      args: [DATE, DATE],
      returns: INT,
      emit(args) {
        const days = minus(args[0] as Narrow, args[1] as Narrow);
        return ifDate(days) ?? js`${days.code} | 0`;
      },
    }),
  ],
});

export const addMonths = defineScalar({
  name: 'add_months',
  parameters: ['start_date', 'num_months'],
  summary: 'The date that many months later. A day that the month lacks becomes its last.',
  examples: [{ sql: "SELECT add_months(DATE '2024-01-31', 1)", result: '2024-02-29' }],
  overloads: [
    overload({
      args: [DATE, INT],
      returns: DATE,
      nullable: anyNullable,
      emit: ([date, months]) => emitAddMonths(date as Narrow, months as Narrow),
      run: (date, months) => checkedDate(calendar.addMonths(date, months)),
    }),
  ],
});

export const lastDay = defineScalar({
  name: 'last_day',
  parameters: ['date'],
  summary: "The last day of the date's month.",
  examples: [{ sql: "SELECT last_day(DATE '2023-02-10')", result: '2023-02-28' }],
  overloads: [
    overload({
      args: [DATE],
      returns: DATE,
      nullable: anyNullable,
      emit: ([date]) => ifDate(applyToDate({ of: calendar.endOfMonth }, date as Narrow)),
      run: (date) => checkedDate(calendar.endOfMonth(date)),
    }),
  ],
});

const WEEKDAYS: ReadonlyMap<string, number> = new Map(
  calendar.WEEKDAY_NAMES.flatMap((name, i) =>
    [2, 3, 9].map((length) => [name.slice(0, length).toUpperCase(), i] as const),
  ),
);

export const nextDay = defineScalar({
  name: 'next_day',
  parameters: ['start_date', 'day_of_week'],
  summary: 'The first later date that falls on a day of the week, named in full or by its first two or three letters.',
  examples: [{ sql: "SELECT next_day(DATE '2024-02-29', 'Thu')", result: '2024-03-07' }],
  overloads: [
    overload({
      args: [DATE, STRING],
      returns: DATE,
      nullable: nullableUnlessAnsi,
      prepare: (call) => (date, name) => {
        const weekday = WEEKDAYS.get(name.toUpperCase());
        if (weekday !== undefined) return checkedDate(date + 7 - calendar.weekdayOf(date - weekday));
        if (call.settings.ansi) throw illegalDayOfWeek(name);
        return null;
      },
    }),
  ],
});

function monthsApart(end: number, start: number, round: boolean, zone: Zone): number {
  const endDate = dayOfSeconds(localSeconds(end, zone));
  const startDate = dayOfSeconds(localSeconds(start, zone));
  const months = calendar.monthNumberOf(endDate) - calendar.monthNumberOf(startDate);
  const days = calendar.dayOf(endDate) - calendar.dayOf(startDate);
  if (days === 0 || (calendar.dayOf(endDate + 1) === 1 && calendar.dayOf(startDate + 1) === 1)) return months;
  const endTime = end - instantSeconds(endDate * SECONDS_PER_DAY, zone);
  const startTime = start - instantSeconds(startDate * SECONDS_PER_DAY, zone);
  const exact = months + (days * SECONDS_PER_DAY + endTime - startTime) / (31 * SECONDS_PER_DAY);
  return round ? Math.round(exact * 1e8) / 1e8 : exact;
}

export const monthsBetween = defineScalar({
  name: 'months_between',
  parameters: ['timestamp1', 'timestamp2', 'roundOff'],
  summary:
    'The months from the second timestamp to the first: whole if both are on one day of the month or both on its last, ' +
    'and otherwise counting 31 days to a month. It is rounded to 8 places unless `roundOff` is false.',
  examples: [
    { sql: "SELECT months_between(DATE '2024-04-30', DATE '2024-02-29')", result: '2.0' },
    { sql: "SELECT months_between(DATE '2024-03-01', DATE '2024-01-15')", result: '1.5483871' },
  ],
  overloads: [
    overload({
      args: [TIMESTAMP, TIMESTAMP, BOOLEAN],
      defaults: [TRUE],
      returns: DOUBLE,
      emit([end, start, round], { call, block }) {
        const instants = js`${secondsIn(end, block).code}, ${secondsIn(start, block).code}`;
        return js`${monthsApart}(${instants}, ${datumOf(round)}, ${bind(sessionZone(call), 'zone')})`;
      },
    }),
  ],
});
