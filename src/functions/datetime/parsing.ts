import { bind, js } from '../../emit/code.ts';
import { datumOf, fromDatumOrNull, general, typed, utf8Of } from '../../emit/value.ts';
import { cannotParseTimestamp } from '../../errors/conditions/datetime.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import type { DatetimeKind } from '../../runtime/datetime/literals.ts';
import { PatternReader, patternParser } from '../../runtime/datetime/pattern-parse.ts';
import { MICROS_PER_SECOND } from '../../runtime/datetime/timestamp.ts';
import { memoize } from '../../runtime/strings/memoize.ts';
import { isDatetime } from '../../types/castability.ts';
import { BIGINT, isNumeric, STRING, TIMESTAMP } from '../../types/data-type.ts';
import { anyNullable, nullableUnlessAnsi } from '../coerce.ts';
import { literalText } from '../constants.ts';
import { labelled } from '../labels.ts';
import { defineScalar, overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';
import type { Binder, Documented } from '../signature.ts';
import { typeClass } from '../type-classes.ts';
import { truncDivided } from './emit-time.ts';
import { oneOf, sessionZone } from './parameters.ts';

const DATETIME = typeClass('a date or timestamp', isDatetime);
const METHODS = { date: js`date`, timestamp: js`timestamp`, timestamp_ntz: js`timestamp_ntz` };

function refuse(text: string, pattern: string): never {
  throw cannotParseTimestamp(text, pattern);
}

function byPattern(kind: DatetimeKind): ScalarOverload {
  return overload({
    args: [STRING, STRING],
    returns: { kind },
    nullable: nullableUnlessAnsi,
    emit([text], { call, block }) {
      const pattern = literalText(call.args[1]);
      if (pattern === undefined) return undefined;
      const reader = bind(new PatternReader(pattern), 'reader');
      const { bytes, start, end } = utf8Of(text, block);
      const parsed = js`${reader}.${METHODS[kind]}(${bytes}, ${start}, ${end}, ${bind(sessionZone(call), 'zone')})`;
      if (!call.settings.ansi) return fromDatumOrNull(parsed, call.type, block);
      return typed(
        general(block.constant('parsed', js`${parsed} ?? ${refuse}(${datumOf(text)}, ${bind(pattern)})`)),
        call.type,
      );
    },
    prepare(call) {
      const parserFor = memoize((pattern) => patternParser(pattern, kind));
      const zone = sessionZone(call);
      return (text, pattern) => parserFor(pattern)(text, zone) ?? (call.settings.ansi ? refuse(text, pattern) : null);
    },
  });
}

function converter(kind: DatetimeKind, about: Omit<Documented, 'parameters'>): ScalarFunction {
  const cast = ([value]: readonly Expr[], binder: Binder): Expr => binder.cast(value, { kind });
  const castable =
    kind === 'timestamp'
      ? typeClass('a number, date or timestamp', (type) => isDatetime(type) || isNumeric(type))
      : DATETIME;
  return defineScalar({
    ...about,
    parameters: ['value', 'fmt'],
    // This is also what a call of the `try_` form has become.
    sparkSql: (args, { settings }, spark) =>
      settings.ansi || kind === 'timestamp_ntz' ? undefined : spark.inAnyMode(`try_${about.name}(${args.join(', ')})`),
    overloads: [
      overload({ args: [STRING], rewrite: cast }),
      overload({ args: [castable], rewrite: cast }),
      overload({ args: [DATETIME, STRING], rewrite: cast }),
      byPattern(kind),
    ],
  });
}

export const toDate = converter('date', {
  name: 'to_date',
  summary: 'Reads a date by a date pattern, or as a cast does if none is given.',
  examples: [{ sql: "SELECT to_date('29/02/2024', 'dd/MM/yyyy')", result: '2024-02-29' }],
});

export const toTimestamp = converter('timestamp', {
  name: 'to_timestamp',
  aliases: ['to_timestamp_ltz'],
  summary: 'Reads a timestamp by a date pattern, or as a cast does if none is given.',
  examples: [
    { sql: "SELECT to_timestamp('20240229 1745 +02:00', 'yyyyMMdd HHmm XXX')", result: '2024-02-29 15:45:00' },
  ],
});

export const toTimestampNtz = converter('timestamp_ntz', {
  name: 'to_timestamp_ntz',
  summary: 'Reads a TIMESTAMP_NTZ by a date pattern, or as a cast does if none is given.',
  examples: [
    { sql: "SELECT to_timestamp_ntz('5:45 pm, Feb 29 24', 'h:mm a, MMM d yy')", result: '2024-02-29 17:45:00' },
  ],
});

function lenient({ name, parameters, overloads }: ScalarFunction): ScalarFunction {
  return defineScalar({
    name: `try_${name}`,
    parameters,
    summary: `As \`${name}\`, but gives NULL for text that it cannot read.`,
    examples: [{ sql: `SELECT try_${name}('30/02/2024', 'dd/MM/yyyy')`, result: 'NULL' }],
    overloads: overloads.map(({ args }) =>
      overload({ args, rewrite: (given, binder) => binder.call(name, given, { ansi: false }) }),
    ),
  });
}

export const tryToDate = lenient(toDate);
export const tryToTimestamp = lenient(toTimestamp);

const DEFAULT_PATTERN = 'yyyy-MM-dd HH:mm:ss';

const unixSecondsOverloads = [
  overload({
    args: [oneOf<bigint>('timestamp', 'timestamp_ntz'), STRING],
    defaults: [literal(DEFAULT_PATTERN, STRING)],
    coerce: ([timestamp]) => [timestamp, literal(DEFAULT_PATTERN, STRING)],
    returns: BIGINT,
    nullable: anyNullable,
    emit: ([timestamp]) => (timestamp.form === 'narrow' ? truncDivided(timestamp, 1e6) : undefined),
    run: (micros) => micros / MICROS_PER_SECOND,
  }),
  overload({
    args: [oneOf('string', 'date', 'void'), STRING],
    defaults: [literal(DEFAULT_PATTERN, STRING)],
    rewrite: (args, binder) => binder.call('to_unix_timestamp', [binder.call('to_timestamp', args)]),
  }),
];

export const toUnixTimestamp = defineScalar({
  name: 'to_unix_timestamp',
  parameters: ['timeExp', 'fmt'],
  summary: 'The seconds from 1970-01-01 00:00 UTC to a date, a timestamp, or text that is read by a date pattern.',
  examples: [{ sql: "SELECT to_unix_timestamp('02.01.1970', 'dd.MM.yyyy')", result: '86400' }],
  overloads: unixSecondsOverloads,
});

export const unixTimestamp = defineScalar({
  name: 'unix_timestamp',
  parameters: ['timeExp', 'fmt'],
  summary: 'As `to_unix_timestamp`; with no arguments, the second at which the statement started.',
  examples: [{ sql: "SELECT unix_timestamp('1970-01-01 01:00:00')", result: '3600' }],
  overloads: [
    ...unixSecondsOverloads,
    labelled(
      overload({
        args: [],
        rewrite: (_, binder) => binder.call('to_unix_timestamp', [literal(binder.session.startedAt, TIMESTAMP)]),
      }),
      () => `unix_timestamp(current_timestamp(), ${DEFAULT_PATTERN})`,
    ),
  ],
});
