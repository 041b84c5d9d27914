import { arithmeticOverflow } from '../../errors/conditions/calls.ts';
import { type Literal, literal } from '../../plan/expr.ts';
import { calendarInterval, checkedDayTime, checkedMonths } from '../../runtime/datetime/interval.ts';
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE } from '../../runtime/datetime/timestamp.ts';
import { CALENDAR_INTERVAL, DAY_TIME_INTERVAL, decimalType, INT, YEAR_MONTH_INTERVAL } from '../../types/data-type.ts';
import { anyNullable, nullableUnlessAnsi } from '../coerce.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';

const SECONDS = decimalType(18, 6);
const ZERO = literal(0, INT);
const NO_SECONDS = literal(0n, SECONDS);

function zeros(count: number): Literal[] {
  return new Array(count).fill(ZERO);
}

function timeOf(hours: number, minutes: number, micros: bigint): bigint {
  return BigInt(hours) * MICROS_PER_HOUR + BigInt(minutes) * MICROS_PER_MINUTE + micros;
}

function fromFields(lenient: boolean): ScalarOverload {
  return overload({
    args: [INT, INT, INT, INT, INT, INT, SECONDS],
    defaults: [...zeros(lenient ? 5 : 6), NO_SECONDS],
    returns: CALENDAR_INTERVAL,
    nullable: lenient || nullableUnlessAnsi,
    prepare: (call) => (years, months, weeks, days, hours, minutes, micros) => {
      const interval = calendarInterval(years * 12 + months, weeks * 7 + days, timeOf(hours, minutes, micros));
      if (!interval && call.settings.ansi && !lenient) throw arithmeticOverflow('make_interval');
      return interval;
    },
  });
}

const FIELD_NAMES = ['years', 'months', 'weeks', 'days', 'hours', 'mins', 'secs'];

export const makeInterval = defineScalar({
  name: 'make_interval',
  parameters: FIELD_NAMES,
  summary: 'A calendar interval, which keeps its months, days and time apart.',
  examples: [
    {
      sql: 'SELECT make_interval(1, 14, 1, 1, 0, 90, 0.5)',
      result: '2 years 2 months 8 days 1 hours 30 minutes 0.5 seconds',
    },
  ],
  overloads: [fromFields(false)],
});

export const tryMakeInterval = defineScalar({
  name: 'try_make_interval',
  parameters: FIELD_NAMES,
  summary: 'As `make_interval`, but gives NULL on overflow.',
  examples: [{ sql: 'SELECT try_make_interval(2000000000)', result: 'NULL' }],
  overloads: [fromFields(true)],
});

export const makeDtInterval = defineScalar({
  name: 'make_dt_interval',
  parameters: ['days', 'hours', 'mins', 'secs'],
  summary: 'An INTERVAL DAY TO SECOND with these fields.',
  examples: [{ sql: 'SELECT make_dt_interval(1, 25, 0, 1.5)', result: '2 01:00:01.500000000' }],
  overloads: [
    overload({
      args: [INT, INT, INT, SECONDS],
      defaults: [...zeros(3), NO_SECONDS],
      returns: DAY_TIME_INTERVAL,
      nullable: anyNullable,
      run: (days, hours, minutes, micros) =>
        checkedDayTime(BigInt(days) * MICROS_PER_DAY + timeOf(hours, minutes, micros)),
    }),
  ],
});

export const makeYmInterval = defineScalar({
  name: 'make_ym_interval',
  parameters: ['years', 'months'],
  summary: 'An INTERVAL YEAR TO MONTH with these fields.',
  examples: [{ sql: 'SELECT make_ym_interval(1, 14)', result: '2-2' }],
  overloads: [
    overload({
      args: [INT, INT],
      defaults: zeros(2),
      returns: YEAR_MONTH_INTERVAL,
      nullable: anyNullable,
      run: (years, months) => checkedMonths(years * 12 + months),
    }),
  ],
});
