import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { textDoesNotFitPattern } from '../../errors/conditions/postgres.ts';
import { valueOutOfRange } from '../../errors/conditions/server.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import {
  checkedDate,
  checkedTimestamp,
  instantSeconds,
  MICROS_PER_DAY,
  microsOf,
  SECONDS_PER_DAY,
} from '../../runtime/datetime/timestamp.ts';
import { formatOffset } from '../../runtime/datetime/zone.ts';
import { type ParsedMoment, parseMoment } from '../../runtime/postgres/date-parsing.ts';
import { formatMoment, momentOf, momentOfInterval, splitPattern } from '../../runtime/postgres/date-patterns.ts';
import { ageOf, checkedInterval, justified, spanOf } from '../../runtime/postgres/intervals.ts';
import { numberFormat } from '../../runtime/postgres/number-patterns.ts';
import { fromPosixZone } from '../../runtime/postgres/zones.ts';
import { memoize } from '../../runtime/strings/memoize.ts';
import * as types from '../../types/data-type.ts';
import { BARE_NUMERIC, TIME } from '../../types/postgres-types.ts';
import { castTo } from '../binding/casts.ts';
import { anyNullable, coerce } from '../coerce.ts';
import { oneOf, sessionZone } from '../datetime/parameters.ts';
import { overload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY, ANY_TIMESTAMP, typeClass } from '../type-classes.ts';
import { INTERVAL } from './arithmetic.ts';
import { convert, defineStep } from './conversion.ts';
import { asInSpark, defineFunction, GIVES_TEXT, rewriting } from './define.ts';

const { CALENDAR_INTERVAL, DATE, DOUBLE, INT, STRING, TIMESTAMP, TIMESTAMP_NTZ } = types;
const patternOf = memoize(splitPattern);
const numberFormatOf = memoize(numberFormat);
const UTC_NAME = literal('UTC', STRING);
const ZERO = literal(0, INT);
const GIVES_INTERVAL = { returns: CALENDAR_INTERVAL, nullable: anyNullable };

function parsed(text: string, pattern: string): ParsedMoment {
  const moment = parseMoment(text, patternOf(pattern));
  if (!moment) throw textDoesNotFitPattern(text, pattern);
  return moment;
}

function microsIn(seconds: number): bigint {
  if (!Number.isFinite(seconds)) throw valueOutOfRange(String(seconds), 'a number of seconds');
  return microsOf(Math.floor(seconds), Math.round((seconds - Math.floor(seconds)) * 1e6));
}

function zoneName(written: string): string {
  return fromPosixZone(written.length <= 3 ? written.toUpperCase() : written);
}

function atTimeZone([zone, moment]: readonly Expr[], binder: Binder): Expr {
  const name = binder.call('pg_catalog.zone_name', [zone]);
  const inUtc = { ...binder.settings, timeZone: 'UTC' };
  if (moment.type.kind === 'timestamp') return binder.call('convert_timezone', [UTC_NAME, name, moment], inUtc);
  return castTo(binder.call('convert_timezone', [name, UTC_NAME, moment]), TIMESTAMP, inUtc);
}

export const datetime = [
  defineFunction(
    'to_char(value, pattern)',
    "Writes a timestamp, an interval or a number by one of PostgreSQL's patterns.",
    ["to_char(TIMESTAMP '2024-03-09 17:05:00', 'FMDDth Mon YYYY, HH24:MI')", '9th Mar 2024, 17:05'],
    overload({
      args: [ANY_TIMESTAMP, STRING],
      ...GIVES_TEXT,
      prepare(call) {
        const zone = call.args[0].type.kind === 'timestamp' ? sessionZone(call) : undefined;
        return (micros, pattern) => formatMoment(momentOf(micros, zone), patternOf(pattern));
      },
    }),
    overload({
      args: [oneOf<never>('calendarInterval', 'dayTimeInterval', 'yearMonthInterval'), STRING],
      coerce: ([interval, pattern], binder) => [convert(interval, CALENDAR_INTERVAL, binder), pattern],
      ...GIVES_TEXT,
      run: (interval, pattern) => formatMoment(momentOfInterval(interval), patternOf(pattern)),
    }),
    overload({
      args: [typeClass<bigint>('numeric', types.isNumeric), STRING],
      coerce: ([number, pattern], binder) => [convert(number, BARE_NUMERIC, binder), pattern],
      ...GIVES_TEXT,
      prepare({ args }) {
        const { scale } = args[0].type as types.DecimalType;
        return (unscaled, pattern) => numberFormatOf(pattern)({ unscaled, scale });
      },
    }),
  ),
  defineFunction(
    'to_date(text, pattern)',
    "Reads a date by one of PostgreSQL's patterns.",
    ["to_date('05 Dec 2023', 'DD Mon YYYY')", '2023-12-05'],
    overload({
      args: [STRING, STRING],
      returns: DATE,
      nullable: anyNullable,
      run: (text, pattern) => checkedDate(Math.floor(parsed(text, pattern).seconds / SECONDS_PER_DAY)),
    }),
  ),
  defineFunction(
    'to_timestamp(text, pattern)',
    "Reads a timestamp with a zone by one of PostgreSQL's patterns, or from seconds since 1970.",
    ["to_timestamp('2024-03-09 05:30 PM', 'YYYY-MM-DD HH:MI AM')", '2024-03-09 17:30:00'],
    overload({
      args: [STRING, STRING],
      returns: TIMESTAMP,
      nullable: anyNullable,
      prepare(call) {
        const zone = sessionZone(call);
        return (text, pattern) => {
          const { seconds, fraction, offset } = parsed(text, pattern);
          return checkedTimestamp(
            microsOf(offset === undefined ? instantSeconds(seconds, zone) : seconds - offset, fraction),
          );
        };
      },
    }),
    overload({
      args: [DOUBLE],
      returns: TIMESTAMP,
      nullable: anyNullable,
      run: (seconds) => checkedTimestamp(microsIn(seconds)),
    }),
  ),
  defineFunction(
    'timezone(zone, timestamp)',
    "`timestamp AT TIME ZONE zone`: the zone's wall clock at an instant, or the instant of a time on that clock.",
    ["timezone('Asia/Tokyo', TIMESTAMPTZ '2024-01-01 00:00:00+00')", '2024-01-01 09:00:00'],
    rewriting([STRING, ANY_TIMESTAMP], atTimeZone),
    rewriting([INTERVAL, ANY_TIMESTAMP], atTimeZone),
  ),
  defineStep(
    'zone_name',
    "A zone in the engine's spelling.",
    overload({ args: [STRING], ...GIVES_TEXT, run: zoneName }),
    overload({ args: [INTERVAL], ...GIVES_TEXT, run: ({ micros }) => formatOffset(Number(micros / 1_000_000n)) }),
  ),
  defineFunction(
    'age(end, start)',
    'The time between two timestamps in years, months, days and hours. With one, the time from it to midnight today.',
    ["age(TIMESTAMP '2024-03-10', TIMESTAMP '2023-01-31')::text", '1 year 1 mon 10 days'],
    overload({ args: [TIMESTAMP_NTZ, TIMESTAMP_NTZ], ...GIVES_INTERVAL, run: ageOf }),
    rewriting([TIMESTAMP_NTZ], ([start], binder) =>
      binder.call('pg_catalog.age', [binder.call('current_date', []), start]),
    ),
  ),
  defineFunction(
    'date_bin(stride, source, origin)',
    'The start of the bin that a timestamp lies in, where bins of one length are counted from `origin`.',
    ["date_bin(INTERVAL '15 minutes', TIMESTAMP '2024-01-01 10:44:00', TIMESTAMP '2000-01-01')", '2024-01-01 10:30:00'],
    overload({
      args: [CALENDAR_INTERVAL, ANY_TIMESTAMP, ANY_TIMESTAMP],
      coerce: ([stride, ...moments], binder) => [stride, ...coerce(moments, binder)],
      returns: ([, source]) => source.type,
      nullable: anyNullable,
      run(stride, source, origin) {
        const length = spanOf(stride);
        if (stride.months !== 0 || length <= 0n)
          throw invalidParameterValue('date_bin', 'the stride must be positive and have no months');
        return checkedTimestamp(source - ((((source - origin) % length) + length) % length));
      },
    }),
  ),
  defineFunction(
    'justify_interval(interval)',
    'Turns each 24 hours into a day, and each 30 days into a month.',
    ["justify_interval(INTERVAL '35 days -1 hour')::text", '1 mon 4 days 23:00:00'],
    overload({ args: [CALENDAR_INTERVAL], ...GIVES_INTERVAL, run: justified }),
  ),
  defineFunction(
    'make_interval(years, months, weeks, days, hours, mins, secs)',
    'An interval from its parts, each 0 unless it is given.',
    ['make_interval(0, 1, 1, 1)::text', '1 mon 8 days'],
    overload({
      args: [INT, INT, INT, INT, INT, INT, DOUBLE],
      defaults: [ZERO, ZERO, ZERO, ZERO, ZERO, ZERO, literal(0, DOUBLE)],
      ...GIVES_INTERVAL,
      run: (years, months, weeks, days, hours, minutes, seconds) =>
        checkedInterval(
          years * 12 + months,
          weeks * 7 + days,
          microsOf(hours * 3600 + minutes * 60) + microsIn(seconds),
        ),
    }),
  ),
  defineFunction(
    'make_time(hour, min, sec)',
    'A time of day from its parts.',
    ['make_time(8, 15, 23.5)::text', '08:15:23.5'],
    overload({
      args: [INT, INT, DOUBLE],
      returns: TIME,
      nullable: anyNullable,
      run(hour, minute, second) {
        const micros = microsOf(hour * 3600 + minute * 60) + microsIn(second);
        const fits = Math.min(hour, minute, second) >= 0 && minute < 60 && second <= 60 && micros <= MICROS_PER_DAY;
        if (!fits) throw valueOutOfRange(`${hour}:${minute}:${second}`, 'time');
        return micros;
      },
    }),
  ),
  defineFunction(
    'make_timestamp(year, month, day, hour, min, sec)',
    'A timestamp without a zone from its parts.',
    ['make_timestamp(2024, 2, 29, 8, 15, 23.5)', '2024-02-29 08:15:23.5'],
    asInSpark('make_timestamp_ntz', INT, INT, INT, INT, INT, ANY),
  ),
  defineFunction(
    'make_timestamptz(year, month, day, hour, min, sec)',
    "A timestamp from its parts, in the session's zone.",
    ['make_timestamptz(2024, 2, 29, 8, 15, 0)', '2024-02-29 08:15:00'],
    asInSpark('make_timestamp_ltz', INT, INT, INT, INT, INT, ANY),
  ),
  defineFunction(
    'statement_timestamp | transaction_timestamp | clock_timestamp()',
    'When the statement started.',
    ['statement_timestamp() = now()', 'true'],
    asInSpark('now'),
  ),
  defineFunction(
    'current_timestamp(precision)',
    'When the statement started, rounded to that many decimals of a second.',
    ['current_timestamp(6) = now()', 'true'],
    asInSpark('now'),
    overload({
      args: [INT],
      constants: [0],
      rewrite([precision], binder) {
        const unit = 10n ** BigInt(6 - Math.min(6, Math.max(0, Number(binder.constant(precision)))));
        return literal(((binder.session.startedAt + unit / 2n) / unit) * unit, TIMESTAMP);
      },
    }),
  ),
];
