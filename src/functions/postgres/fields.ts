// `extract`, `date_part` and `date_trunc`.

import { invalidParameterValue, nonFoldableArgument } from '../../errors/conditions/calls.ts';
import { invalidExtractField } from '../../errors/conditions/datetime.ts';
import { ifElse, predicate } from '../../plan/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE } from '../../runtime/datetime/timestamp.ts';
import { isDatetime } from '../../types/castability.ts';
import * as types from '../../types/data-type.ts';
import type { CalendarInterval } from '../../types/datum.ts';
import { castTo } from '../binding/casts.ts';
import { anyNullable } from '../coerce.ts';
import { overload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY, ANY_TIMESTAMP } from '../type-classes.ts';
import { INTERVAL } from './arithmetic.ts';
import { convert, defineStep } from './conversion.ts';
import { defineFunction, GIVES_TEXT, rewriting } from './define.ts';

const { BIGINT, DOUBLE, decimalType, INT, STRING, TIMESTAMP, TIMESTAMP_NTZ } = types;

/** Each unit's first spelling is its name. */
const UNITS = new Map(
  [
    'microsecond microseconds us usec usecs',
    'millisecond milliseconds ms msec msecs',
    'second seconds s sec secs',
    'minute minutes m min mins',
    'hour hours h hr hrs',
    'day days d',
    'week weeks w',
    'month months mon mons',
    'quarter qtr',
    'year years y yr yrs',
    'decade decades',
    'century centuries',
    'millennium millennia',
  ].flatMap((line) => line.split(' ').map((word, _, [name]) => [word, name] as const)),
);

/** How many years a long unit has, and the year in which one of them starts. */
type Era = Readonly<{ years: number; first: number }>;

const ERAS = new Map<string, Era>([
  ['decade', { years: 10, first: 0 }],
  ['century', { years: 100, first: 1 }],
  ['millennium', { years: 1000, first: 1 }],
]);

const SPARK_FIELDS = new Map([
  ...['year', 'quarter', 'month', 'day', 'hour', 'minute'].map((name) => [name, name] as const),
  ['week', 'weekofyear'],
  ['isoyear', 'iso_year'],
  ['isodow', 'iso_weekday'],
  ['doy', 'dayofyear'],
  ['second', 'exact_second'],
]);

const int = (value: number): Expr => literal(value, INT);

/** An integer that counts tenths, hundredths and so on, as a decimal. */
function shifted(count: Expr, scale: number, binder: Binder): Expr {
  return binder.call('*', [count, literal(1n, decimalType(scale, scale))]);
}

/** A time on the wall clock counts as that time in UTC. */
function asInstant(moment: Expr, { settings }: Binder): Expr {
  return castTo(moment, TIMESTAMP, { ...settings, timeZone: 'UTC' });
}

/** The field as an integer or a decimal, or undefined if there is no such field. */
function momentField(field: string, source: Expr, binder: Binder): Expr | undefined {
  const { call } = binder;
  const era = ERAS.get(field);
  if (era) return call('div', [call('+', [call('year', [source]), int(era.first * (era.years - 1))]), int(era.years)]);
  const micros = (): Expr => binder.cast(call('*', [call('exact_second', [source]), int(1_000_000)]), BIGINT);
  switch (field) {
    case 'dow':
      return call('-', [call('dayofweek', [source]), int(1)]);
    case 'microsecond':
      return micros();
    case 'millisecond':
      return shifted(micros(), 3, binder);
    case 'epoch':
      if (source.type.kind === 'date') return call('*', [call('unix_date', [source]), literal(86_400n, BIGINT)]);
      return shifted(call('unix_micros', [asInstant(source, binder)]), 6, binder);
    case 'timezone':
    case 'timezone_hour':
    case 'timezone_minute': {
      if (source.type.kind !== 'timestamp') return undefined;
      const local = call('unix_seconds', [asInstant(binder.cast(source, TIMESTAMP_NTZ), binder)]);
      const offset = call('-', [local, call('unix_seconds', [source])]);
      if (field === 'timezone') return offset;
      return field === 'timezone_hour'
        ? call('div', [offset, int(3600)])
        : call('%', [call('div', [offset, int(60)]), int(60)]);
    }
    default: {
      const name = SPARK_FIELDS.get(field);
      return name ? call(name, [source]) : undefined;
    }
  }
}

type IntervalField = readonly [scale: number, unscaled: (interval: CalendarInterval) => number | bigint];

const withinMinute = ({ micros }: CalendarInterval): bigint => micros % MICROS_PER_MINUTE;

const INTERVAL_FIELDS = new Map<string, IntervalField>([
  ['microsecond', [0, withinMinute]],
  ['millisecond', [3, withinMinute]],
  ['second', [6, withinMinute]],
  ['minute', [0, ({ micros }) => (micros % MICROS_PER_HOUR) / MICROS_PER_MINUTE]],
  ['hour', [0, ({ micros }) => micros / MICROS_PER_HOUR]],
  ['day', [0, ({ days }) => days]],
  ['month', [0, ({ months }) => months % 12]],
  ['quarter', [0, ({ months }) => Math.trunc((months % 12) / 3) + 1]],
  ['year', [0, ({ months }) => Math.trunc(months / 12)]],
  ...[...ERAS].map(([name, { years }]): [string, IntervalField] => [
    name,
    [0, ({ months }) => Math.trunc(months / 12 / years)],
  ]),
  ['epoch', [6, epochOf]],
]);

/** Here a year has 365.25 days, and a month 30. */
function epochOf({ months, days, micros }: CalendarInterval): bigint {
  const quarterDays = Math.trunc(months / 12) * 1461 + ((months % 12) * 30 + days) * 4;
  return (BigInt(quarterDays) * MICROS_PER_DAY) / 4n + micros;
}

function extracted([unit, source]: readonly Expr[], binder: Binder): Expr {
  const written = binder.constant(unit) as string | null | undefined;
  if (written === undefined) throw nonFoldableArgument(binder.calledAs, 'field');
  if (written === null || source.type.kind === 'void') return literal(null, INT);
  const field = UNITS.get(written.toLowerCase()) ?? written.toLowerCase();
  const isLength = types.isAnsiInterval(source.type) || source.type.kind === 'calendarInterval';
  if (isLength && INTERVAL_FIELDS.has(field)) {
    return binder.call('pg_catalog.interval_part', [
      literal(field, STRING),
      convert(source, types.CALENDAR_INTERVAL, binder),
    ]);
  }
  const value = isDatetime(source.type) ? momentField(field, source, binder) : undefined;
  if (!value) throw invalidExtractField(written, types.typeName(source.type));
  return value;
}

function unitName(written: string): string {
  const unit = UNITS.get(written.toLowerCase());
  if (!unit) throw invalidParameterValue('date_trunc', `'${written}' is not a unit of time`);
  return unit;
}

function truncated(unit: Expr, moment: Expr, timeZone: string, binder: Binder): Expr {
  const settings = { ...binder.settings, timeZone };
  const name = binder.call('pg_catalog.time_unit', [unit]);
  const known = binder.constant(name) as string | null | undefined;
  const bySpark = (to: Expr): Expr => castTo(binder.call('date_trunc', [to, moment], settings), moment.type, settings);
  const toEra = ({ first, years }: Era): Expr => {
    const year = binder.call('year', [moment], settings);
    const past = binder.call('pmod', [binder.call('-', [year, int(first)]), int(years)]);
    return castTo(binder.call('make_date', [binder.call('-', [year, past]), int(1), int(1)]), moment.type, settings);
  };
  if (known !== undefined) {
    const era = ERAS.get(known ?? '');
    return era ? toEra(era) : bySpark(literal(known, STRING));
  }
  const orEra = (otherwise: Expr, [word, era]: [string, Era]): Expr =>
    ifElse(predicate('=', name, literal(word, STRING)), toEra(era), otherwise);
  return [...ERAS].reduce(orEra, bySpark(name));
}

export const fields = [
  defineFunction(
    'extract(field, source)',
    'One field of a date, timestamp, time or interval, as a decimal. DOW counts from Sunday as 0, and EPOCH is in seconds.',
    ["extract(dow FROM DATE '2024-06-02')", '0'],
    rewriting([STRING, ANY], (args, binder) => {
      const value = extracted(args, binder);
      return value.type.kind === 'decimal' ? value : binder.cast(value, decimalType(19, 0));
    }),
  ),
  defineFunction(
    'date_part(field, source)',
    'As `extract`, but gives a double.',
    ["date_part('epoch', TIMESTAMP '1970-01-02 00:00:00.5')", '86400.5'],
    rewriting([STRING, ANY], (args, binder) => binder.cast(extracted(args, binder), DOUBLE)),
  ),
  defineFunction(
    'date_trunc(unit, source, zone)',
    'The start of the unit that a timestamp lies in. An unknown unit is an error, and a date gives a timestamp with a zone.',
    ["date_trunc('decade', TIMESTAMP '2024-06-02 10:00:00')", '2020-01-01 00:00:00'],
    rewriting([STRING, ANY_TIMESTAMP], ([unit, moment], binder) =>
      truncated(unit, moment, moment.type.kind === 'timestamp' ? binder.settings.timeZone : 'UTC', binder),
    ),
    rewriting([STRING, TIMESTAMP, STRING], ([unit, moment, zone], binder) => {
      const name = binder.constant(binder.call('pg_catalog.zone_name', [zone]));
      if (name === undefined) throw nonFoldableArgument('date_trunc', 'zone');
      return name === null ? literal(null, TIMESTAMP) : truncated(unit, moment, name as string, binder);
    }),
  ),
  defineStep(
    'time_unit',
    'The name of the unit that a word spells.',
    overload({ args: [STRING], ...GIVES_TEXT, run: unitName }),
  ),
  defineStep(
    'interval_part',
    'One field of an interval.',
    overload({
      args: [STRING, INTERVAL],
      returns: ([field], binder) => decimalType(24, INTERVAL_FIELDS.get(binder.constant(field) as string)?.[0] ?? 0),
      nullable: anyNullable,
      run: (field, interval) => BigInt((INTERVAL_FIELDS.get(field) as IntervalField)[1](interval)),
    }),
  ),
];
