// `window` and `session_window` change the rows of their query, so the analyzer expands them (analyzer/time-windows.ts)
// into the internal functions here.

import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { cannotParseInterval } from '../../errors/conditions/datetime.ts';
import { limitExceeded, unsupportedFeature } from '../../errors/conditions/general.ts';
import { type Expr, type Invocation, literal } from '../../plan/expr.ts';
import { dayTimeOf } from '../../runtime/datetime/interval.ts';
import { parseCalendarInterval } from '../../runtime/datetime/interval-parse.ts';
import { checkedTimestamp } from '../../runtime/datetime/timestamp.ts';
import {
  arrayType,
  BIGINT,
  CALENDAR_INTERVAL,
  type DataType,
  field,
  isTimestamp,
  STRING,
  type StructType,
  structType,
} from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import { constantOf } from '../constants.ts';
import { defineScalar, overload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY, ANY_TIMESTAMP, typeClass } from '../type-classes.ts';

const MAX_OVERLAP = 100_000;
const PARAMETERS = ['time_column', 'window_duration', 'slide_duration', 'start_time'];

function windowType([time]: readonly Expr[]): DataType {
  return structType([field('start', time.type), field('end', time.type)]);
}

/** Text such as '5 minutes', or a number of microseconds. */
function durationOf(arg: Expr, binder: Binder): bigint {
  const value = binder.constant(arg);
  if (typeof value === 'bigint') return value;
  if (typeof value === 'number' && Number.isInteger(value)) return BigInt(value);
  if (typeof value !== 'string')
    throw datatypeMismatch.variant('NON_FOLDABLE_INPUT', 'window', 'a duration must be constant text');
  const interval = parseCalendarInterval(value);
  if (interval?.months !== 0) throw cannotParseInterval(value);
  return dayTimeOf(interval);
}

/** Gives the time, then the length, slide and offset in microseconds. */
function coerceDurations([time, ...given]: readonly Expr[], binder: Binder): Expr[] {
  const [length, slide = length, offset = 0n] = given.map((arg) => durationOf(arg, binder));
  if (slide <= 0n || length <= 0n)
    throw datatypeMismatch.variant('VALUE_OUT_OF_RANGE', 'window', 'a duration must be above zero');
  if (slide > length || offset >= slide || -offset >= slide) {
    const problem = 'the slide must be at most the duration, and the start time less than the slide';
    throw datatypeMismatch.variant('PARAMETER_CONSTRAINT_VIOLATION', 'window', problem);
  }
  if (length / slide > MAX_OVERLAP) throw limitExceeded('The number of overlapping windows', MAX_OVERLAP);
  return [time, ...[length, slide, offset].map((micros) => literal(micros, BIGINT))];
}

/** The windows that hold a time, latest first. */
function windowsAround(time: bigint, length: bigint, slide: bigint, offset: bigint): bigint[][] {
  const windows: bigint[][] = [];
  for (let start = time - ((((time - offset) % slide) + slide) % slide); start + length > time; start -= slide) {
    windows.push([checkedTimestamp(start), checkedTimestamp(start + length)]);
  }
  return windows;
}

/** `windowsAround` in Spark SQL. Spark's own `window` cannot stand inside an expression. */
function windowsInSpark([time, length, slide, offset]: readonly string[], { args }: Invocation): string {
  const zoned = args[0].type.kind === 'timestamp';
  const epoch = "TIMESTAMP_NTZ '1970-01-01 00:00:00'";
  const micros = zoned
    ? `unix_micros(${time})`
    : `CAST(CAST(${time} - ${epoch} AS DECIMAL(20, 6)) * 1000000 AS BIGINT)`;
  const timeAt = (at: string): string =>
    zoned ? `timestamp_micros(${at})` : `${epoch} + INTERVAL '0.000001' SECOND * (${at})`;
  const latest = `(${micros} - pmod(${micros} - ${offset}, ${slide}))`;
  const starts = `filter(sequence(${latest}, ${latest} - ${length}, -${slide}), t -> t + ${length} > ${micros})`;
  return `transform(${starts}, t -> named_struct('start', ${timeAt('t')}, 'end', ${timeAt(`t + ${length}`)}))`;
}

const SIGNATURES = [1, 2, 3].map((count) => ({
  args: [ANY_TIMESTAMP, ...new Array<typeof ANY>(count).fill(ANY)],
  coerce: coerceDurations,
  nullable: anyNullable,
}));

export const timeWindows = defineScalar({
  name: 'time_windows',
  internal: true,
  parameters: PARAMETERS,
  summary: 'The windows that hold a time.',
  examples: [],
  sparkSql: windowsInSpark,
  overloads: SIGNATURES.map((signature) => ({
    ...signature,
    returns: (args) => arrayType(windowType(args), false),
    run: windowsAround,
  })),
});

export const window = defineScalar({
  name: 'window',
  parameters: PARAMETERS,
  summary:
    'In a select list or GROUP BY, gives a row for each window of time that holds the timestamp, as a column named ' +
    '`window`. One starts every `slide_duration`, counting from `start_time` after 1970-01-01 00:00 UTC.',
  examples: [
    {
      sql: "SELECT window(TIMESTAMP '2024-02-29 17:45:30', '1 hour')",
      result: '{"start":2024-02-29 17:00:00,"end":2024-02-29 18:00:00}',
    },
  ],
  display: () => 'window',
  sparkSql: (args, call) => `${windowsInSpark(args, call)}[0]`,
  overloads: SIGNATURES.map((signature) => ({
    ...signature,
    returns(args) {
      if (constantOf(args[1]) === constantOf(args[2])) return windowType(args);
      throw unsupportedFeature('A sliding window outside a select list or GROUP BY');
    },
    run: (time: bigint, length: bigint, slide: bigint, offset: bigint) => windowsAround(time, length, slide, offset)[0],
  })),
});

export const sessionExtent = defineScalar({
  name: 'session_extent',
  internal: true,
  parameters: ['time', 'gap'],
  summary: 'The session that one event would make alone.',
  examples: [],
  overloads: [
    overload({
      args: [ANY_TIMESTAMP, ANY],
      rewrite([time, gap], binder) {
        const end = binder.call('+', [time, gap.type.kind === 'string' ? binder.cast(gap, CALENDAR_INTERVAL) : gap]);
        return binder.call('named_struct', [literal('start', STRING), time, literal('end', STRING), end]);
      },
    }),
  ],
});

export const sessionWindow = defineScalar({
  name: 'session_window',
  parameters: ['time_column', 'gap_duration'],
  summary: 'In GROUP BY, groups events that follow each other within the gap, under a column named `session_window`.',
  examples: [
    {
      sql: "SELECT session_window.end FROM VALUES ('2024-02-29 10:00'), ('2024-02-29 10:04') AS t(x) GROUP BY session_window(x, '5 minutes')",
      result: '2024-02-29 10:09:00',
    },
  ],
  overloads: [
    overload({
      args: [ANY, ANY],
      rewrite() {
        throw unsupportedFeature('session_window outside GROUP BY');
      },
    }),
  ],
});

const A_WINDOW = typeClass<readonly (bigint | null)[]>(
  'a window',
  (type) =>
    type.kind === 'struct' &&
    type.fields.length === 2 &&
    type.fields[1].name === 'end' &&
    isTimestamp(type.fields[1].type),
);

export const windowTime = defineScalar({
  name: 'window_time',
  parameters: ['window_column'],
  summary: 'The last microsecond of a window.',
  examples: [
    {
      sql: "SELECT window_time(window(TIMESTAMP '2024-02-29 17:45:30', '1 day'))",
      result: '2024-02-29 23:59:59.999999',
    },
  ],
  sparkSql: ([window]) => `${window}.end - INTERVAL '0.000001' SECOND`,
  overloads: [
    overload({
      args: [A_WINDOW],
      returns: ([{ type }]) => (type as StructType).fields[1].type,
      run: ([, end]) => (end === null ? null : checkedTimestamp(end - 1n)),
    }),
  ],
});
