import { js } from '../../emit/code.ts';
import { type Narrow, narrow } from '../../emit/value.ts';
import { datetimeFieldOutOfBounds, invalidFractionOfSecond } from '../../errors/conditions/datetime.ts';
import { type Call, literal } from '../../plan/expr.ts';
import { daysFromCivil, isValidDate } from '../../runtime/datetime/calendar.ts';
import {
  checkedDate,
  checkedTimestamp,
  instantSeconds,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  microsOf,
  SECONDS_PER_DAY,
} from '../../runtime/datetime/timestamp.ts';
import { type Zone, zoneOf } from '../../runtime/datetime/zone.ts';
import { DATE, decimalType, INT, STRING, TIMESTAMP, TIMESTAMP_NTZ, type TimestampType } from '../../types/data-type.ts';
import { nullableUnlessAnsi } from '../coerce.ts';
import { labelled } from '../labels.ts';
import { defineScalar, overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';
import { oneOf, zoneFor } from './parameters.ts';

function outOfBounds(problem: string): Error {
  return datetimeFieldOutOfBounds.variant('WITH_SUGGESTION', problem);
}

function dateOf(year: number, month: number, day: number, strict: boolean): number | null {
  if (isValidDate(year, month, day)) return checkedDate(daysFromCivil(year, month, day));
  if (strict) throw outOfBounds(`year ${year}, month ${month}, day ${day}`);
  return null;
}

export const makeDate = defineScalar({
  name: 'make_date',
  parameters: ['year', 'month', 'day'],
  summary: 'The date with these fields. One that does not exist is an error in ANSI mode, and otherwise NULL.',
  examples: [{ sql: 'SELECT make_date(2024, 2, 29)', result: '2024-02-29' }],
  overloads: [
    overload({
      args: [INT, INT, INT],
      returns: DATE,
      nullable: nullableUnlessAnsi,
      emit(args, { call }) {
        const [year, month, day] = args as readonly Narrow[];
        if (!call.settings.ansi || Math.max(-year.min, year.max) > 9999) return undefined;
        const bounds = { min: daysFromCivil(year.min, 1, 1), max: daysFromCivil(year.max, 12, 31) };
        return narrow(js`${dateOf}(${year.code}, ${month.code}, ${day.code}, true)`, bounds);
      },
      prepare: (call) => (year, month, day) => dateOf(year, month, day, call.settings.ansi),
    }),
  ],
});

const FIELDS = [INT, INT, INT, INT, INT, decimalType(16, 6)] as const;
const A_DATE = oneOf('date', 'void');
/** Spark takes a TIME here, a type that Firesteel lacks. */
const NO_TIME = oneOf('void');

type Fields = [year: number, month: number, day: number, hour: number, minute: number, micros: bigint];

function timestampOf([year, month, day, hour, minute, micros]: Fields, zone: Zone, strict: boolean): bigint | null {
  if (strict && micros > MICROS_PER_MINUTE && micros < MICROS_PER_MINUTE + MICROS_PER_SECOND)
    throw invalidFractionOfSecond();
  const days = dateOf(year, month, day, strict);
  if (days === null) return null;
  if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || micros < 0n || micros > MICROS_PER_MINUTE) {
    if (strict) throw outOfBounds(`hour ${hour}, minute ${minute}, second ${Number(micros) / 1e6}`);
    return null;
  }
  const local = days * SECONDS_PER_DAY + hour * 3600 + minute * 60 + Math.floor(Number(micros) / 1e6);
  return checkedTimestamp(microsOf(instantSeconds(local, zone), Number(micros) % 1e6));
}

function timestampMaker(name: string, type: TimestampType, summary: string): ScalarFunction {
  const lenient = name.startsWith('try_');
  const isStrict = (call: Call): boolean => call.settings.ansi && !lenient;
  const result = { returns: type, nullable: lenient || nullableUnlessAnsi };
  const withNoTime = (overloaded: ScalarOverload): ScalarOverload =>
    name.endsWith('_ltz') ? labelled(overloaded, (args) => `make_timestamp(${args.join(', ')})`) : overloaded;
  const overloads = [
    overload({
      args: FIELDS,
      ...result,
      prepare:
        (call) =>
        (...fields) =>
          timestampOf(fields as Fields, zoneFor(type, call), isStrict(call)),
    }),
    withNoTime(overload({ args: [A_DATE, NO_TIME], rewrite: () => literal(null, type) })),
  ];
  if (type.kind === 'timestamp') {
    const inZone = overload({
      args: [...FIELDS, STRING],
      ...result,
      prepare:
        (call) =>
        (...args) =>
          timestampOf(args.slice(0, 6) as Fields, zoneOf(args[6]), isStrict(call)),
    });
    overloads.push(
      name === 'try_make_timestamp' ? labelled(inZone, (args) => `${name}(${args.slice(0, 6).join(', ')})`) : inZone,
      withNoTime(overload({ args: [A_DATE, NO_TIME, STRING], rewrite: () => literal(null, type) })),
    );
  }
  if (name.endsWith('timestamp'))
    overloads.push(overload({ args: [A_DATE], rewrite: ([date], binder) => binder.cast(date, type) }));
  return defineScalar({
    name,
    parameters: ['year', 'month', 'day', 'hour', 'min', 'sec', ...(type.kind === 'timestamp' ? ['timezone'] : [])],
    summary,
    examples: [
      lenient
        ? { sql: `SELECT ${name}(2023, 2, 29, 17, 45, 30.25)`, result: 'NULL' }
        : { sql: `SELECT ${name}(2024, 2, 29, 17, 45, 30.25)`, result: '2024-02-29 17:45:30.25' },
    ],
    overloads,
  });
}

export const timestampMakers = (
  [
    ['make_timestamp', TIMESTAMP, "The timestamp with these fields, in the given time zone or the session's."],
    ['make_timestamp_ltz', TIMESTAMP, 'The same as `make_timestamp`.'],
    ['make_timestamp_ntz', TIMESTAMP_NTZ, 'The TIMESTAMP_NTZ with these fields.'],
  ] as const
).flatMap(([name, type, summary]) => [
  timestampMaker(name, type, summary),
  timestampMaker(`try_${name}`, type, `As \`${name}\`, but gives NULL where there is no such time.`),
]);
