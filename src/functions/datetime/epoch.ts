// Dates and timestamps as counts since 1970.

import { type Narrow, narrow } from '../../emit/value.ts';
import { inexactTimestamp } from '../../errors/conditions/datetime.ts';
import { checkedTimestamp, fractionOf } from '../../runtime/datetime/timestamp.ts';
import { rescale } from '../../runtime/numbers/decimal.ts';
import { doubleToLong } from '../../runtime/numbers/mixed.ts';
import { BIGINT, DATE, type DecimalType, DOUBLE, INT, TIMESTAMP } from '../../types/data-type.ts';
import { anyNullable, castingTo } from '../coerce.ts';
import { defineScalar, overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';
import { floorDivided, ifSafe, times } from './emit-time.ts';
import { oneOf } from './parameters.ts';

export const unixDate = defineScalar({
  name: 'unix_date',
  parameters: ['date'],
  summary: 'The days from 1970-01-01 to a date.',
  examples: [{ sql: "SELECT unix_date(DATE '1970-02-01')", result: '31' }],
  overloads: [
    overload({
      args: [oneOf('date', 'void')],
      coerce: castingTo(DATE),
      returns: INT,
      emit: ([date]) => narrow((date as Narrow).code, date as Narrow),
    }),
  ],
});

export const dateFromUnixDate = defineScalar({
  name: 'date_from_unix_date',
  parameters: ['days'],
  summary: 'The date that many days after 1970-01-01.',
  examples: [{ sql: 'SELECT date_from_unix_date(-1)', result: '1969-12-31' }],
  overloads: [
    overload({ args: [INT], returns: DATE, emit: ([days]) => narrow((days as Narrow).code, days as Narrow) }),
  ],
});

function countSinceEpoch(name: string, unit: string, length: number, result: string): ScalarFunction {
  return defineScalar({
    name,
    parameters: ['timestamp'],
    summary: `The whole ${unit} from 1970-01-01 00:00 UTC to a timestamp.`,
    examples: [{ sql: `SELECT ${name}(TIMESTAMP '1970-01-01 00:01:00.25')`, result }],
    overloads: [
      overload({
        args: [oneOf<bigint>('timestamp', 'void')],
        coerce: castingTo(TIMESTAMP),
        returns: BIGINT,
        nullable: anyNullable,
        emit: ([timestamp]) => (timestamp.form === 'narrow' ? floorDivided(timestamp, length) : undefined),
        run: (micros) => (micros - BigInt(fractionOf(micros) % length)) / BigInt(length),
      }),
    ],
  });
}

export const countsSinceEpoch = [
  countSinceEpoch('unix_seconds', 'seconds', 1e6, '60'),
  countSinceEpoch('unix_millis', 'milliseconds', 1000, '60250'),
  countSinceEpoch('unix_micros', 'microseconds', 1, '60250000'),
];

function fromCount(
  name: string,
  unit: string,
  length: number,
  result: string,
  ...more: ScalarOverload[]
): ScalarFunction {
  return defineScalar({
    name,
    parameters: [unit],
    summary: `The timestamp that many ${unit} after 1970-01-01 00:00 UTC.`,
    examples: [{ sql: `SELECT ${name}(90000)`, result }],
    overloads: [
      overload({
        args: [oneOf<bigint>('bigint', 'int', 'smallint', 'tinyint', 'void')],
        coerce: castingTo(BIGINT),
        returns: TIMESTAMP,
        nullable: anyNullable,
        emit: ([count]) => (count.form === 'narrow' ? ifSafe(times(count, length)) : undefined),
        run: (count) => checkedTimestamp(count * BigInt(length)),
      }),
      ...more,
    ],
  });
}

const fromDecimalSeconds = overload({
  args: [oneOf<bigint>('decimal')],
  returns: TIMESTAMP,
  nullable: anyNullable,
  prepare({ args }) {
    const { scale } = args[0].type as DecimalType;
    return (seconds) => {
      const micros = rescale(seconds, scale, 6);
      if (rescale(micros, 6, scale) !== seconds) throw inexactTimestamp();
      return checkedTimestamp(micros);
    };
  },
});

const fromFloatingSeconds = overload({
  args: [oneOf<number>('double', 'float')],
  coerce: castingTo(DOUBLE),
  returns: TIMESTAMP,
  run: (seconds) => (Number.isFinite(seconds) ? BigInt(doubleToLong(seconds * 1e6)) : null),
});

export const timestampsFromCounts = [
  fromCount('timestamp_seconds', 'seconds', 1e6, '1970-01-02 01:00:00', fromDecimalSeconds, fromFloatingSeconds),
  fromCount('timestamp_millis', 'milliseconds', 1000, '1970-01-01 00:01:30'),
  fromCount('timestamp_micros', 'microseconds', 1, '1970-01-01 00:00:00.09'),
];
