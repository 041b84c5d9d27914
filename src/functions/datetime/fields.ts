import { bind, js } from '../../emit/code.ts';
import type { Narrow } from '../../emit/value.ts';
import { narrow } from '../../emit/value.ts';
import * as calendar from '../../runtime/datetime/calendar.ts';
import { DATE, decimalType, INT, STRING } from '../../types/data-type.ts';
import { defineScalar, overload, type ScalarFunction } from '../scalar.ts';
import type { Documented } from '../signature.ts';
import { ANY_TIMESTAMP } from '../type-classes.ts';
import {
  applyToDate,
  type DateFunction,
  floorRemainder,
  fractionIn,
  localSecondsIn,
  plus,
  times,
} from './emit-time.ts';
import { zoneFor } from './parameters.ts';

type About = Pick<Documented, 'name' | 'aliases' | 'summary' | 'internal' | 'sparkSql'> &
  Readonly<{ example?: string }>;

function documented({ example, ...about }: About, parameter: string, sample: string): Documented {
  const examples = example === undefined ? [] : [{ sql: `SELECT ${about.name}(${sample})`, result: example }];
  return { ...about, parameters: [parameter], examples };
}

function dateField(about: About, of: DateFunction['of'], min?: number, max?: number): ScalarFunction {
  const range = min === undefined || max === undefined ? undefined : { min, max };
  return defineScalar({
    ...documented(about, 'date', "DATE '2024-02-29'"),
    overloads: [overload({ args: [DATE], returns: INT, emit: ([date]) => applyToDate({ of, range }, date as Narrow) })],
  });
}

export const dateFields = [
  dateField({ name: 'year', summary: 'The year of a date.', example: '2024' }, calendar.yearOf),
  dateField(
    { name: 'quarter', summary: 'The quarter of a date, from 1 to 4.', example: '1' },
    calendar.quarterOf,
    1,
    4,
  ),
  dateField({ name: 'month', summary: 'The month of a date, from 1 to 12.', example: '2' }, calendar.monthOf, 1, 12),
  dateField(
    { name: 'day', aliases: ['dayofmonth'], summary: 'The day of the month.', example: '29' },
    calendar.dayOf,
    1,
    31,
  ),
  dateField({ name: 'dayofyear', summary: 'The day of the year, from 1.', example: '60' }, calendar.dayOfYear, 1, 366),
  dateField(
    { name: 'weekday', summary: 'The day of the week, from 0 for Monday.', example: '3' },
    calendar.weekdayOf,
    0,
    6,
  ),
  dateField(
    { name: 'dayofweek', summary: 'The day of the week, from 1 for Sunday.', example: '5' },
    (days) => calendar.weekdayOf(days + 1) + 1,
    1,
    7,
  ),
  dateField(
    { name: 'weekofyear', summary: "The ISO 8601 week: week 1 holds the year's first Thursday.", example: '9' },
    calendar.isoWeekOf,
    1,
    53,
  ),
  dateField(
    {
      name: 'iso_year',
      summary: 'The year of the ISO 8601 week.',
      internal: true,
      sparkSql: ([date]) => `extract(YEAROFWEEK FROM ${date})`,
    },
    calendar.isoYearOf,
  ),
  dateField(
    {
      name: 'iso_weekday',
      summary: 'The day of the week, from 1 for Monday.',
      internal: true,
      sparkSql: ([date]) => `extract(DOW_ISO FROM ${date})`,
    },
    (days) => calendar.weekdayOf(days) + 1,
    1,
    7,
  ),
];

/** `indexOf` gives the place in `names`. */
function dateName(about: About, names: readonly string[], indexOf: DateFunction['of']): ScalarFunction {
  const bytes = Buffer.from(names.map((name) => name.slice(0, 3)).join(''));
  return defineScalar({
    ...documented(about, 'date', "DATE '2024-02-29'"),
    overloads: [
      overload({
        args: [DATE],
        returns: STRING,
        emit([date], { block }) {
          const index = applyToDate({ of: indexOf, range: { min: 0, max: names.length - 1 } }, date as Narrow);
          const start = block.constant('start', js`3 * ${index.code}`);
          const end = block.constant('end', js`${start} + 3`);
          return { form: 'utf8', bytes: bind(bytes, 'names'), start, end, ascii: true };
        },
      }),
    ],
  });
}

export const dateNames = [
  dateName(
    { name: 'dayname', summary: 'The three-letter English name of the day of the week.', example: 'Thu' },
    calendar.WEEKDAY_NAMES,
    calendar.weekdayOf,
  ),
  dateName(
    { name: 'monthname', summary: 'The three-letter English name of the month.', example: 'Feb' },
    calendar.MONTH_NAMES,
    (days) => calendar.monthOf(days) - 1,
  ),
];

/** A field that is `length` seconds long, and of which `count` make the next larger one. */
function timeField(about: About, length: number, count: number): ScalarFunction {
  return defineScalar({
    ...documented(about, 'timestamp', "TIMESTAMP '2024-02-29 17:45:30.25'"),
    overloads: [
      overload({
        args: [ANY_TIMESTAMP],
        returns: INT,
        emit([timestamp], { call, block }) {
          const local = localSecondsIn(timestamp, zoneFor(timestamp.type, call), block);
          const within = floorRemainder(local, length * count, block);
          return narrow(js`(${within.code} / ${length}) | 0`, { min: 0, max: count - 1 });
        },
      }),
    ],
  });
}

export const timeFields = [
  timeField({ name: 'hour', summary: 'The hour of a timestamp, from 0 to 23.', example: '17' }, 3600, 24),
  timeField({ name: 'minute', summary: 'The minute of a timestamp, from 0 to 59.', example: '45' }, 60, 60),
  timeField({ name: 'second', summary: 'The whole second of a timestamp, from 0 to 59.', example: '30' }, 1, 60),
];

export const exactSecond = defineScalar({
  name: 'exact_second',
  internal: true,
  parameters: ['timestamp'],
  summary: 'The second of a timestamp, with its fraction.',
  examples: [],
  sparkSql: ([timestamp]) => `extract(SECOND FROM ${timestamp})`,
  overloads: [
    overload({
      args: [ANY_TIMESTAMP],
      returns: decimalType(8, 6),
      emit([timestamp], { call, block }) {
        const local = localSecondsIn(timestamp, zoneFor(timestamp.type, call), block);
        return plus(times(floorRemainder(local, 60, block), 1e6), fractionIn(timestamp, block));
      },
    }),
  ],
});
