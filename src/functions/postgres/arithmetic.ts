import { divideByZero } from '../../errors/conditions/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { checkedInterval, inDays, scaled, spanOf } from '../../runtime/postgres/intervals.ts';
import { isDatetime } from '../../types/castability.ts';
import { widerType } from '../../types/coercion.ts';
import * as types from '../../types/data-type.ts';
import type { CalendarInterval } from '../../types/datum.ts';
import { TIME, withoutAnnotation } from '../../types/postgres-types.ts';
import { anyNullable } from '../coerce.ts';
import { emitArithmetic } from '../core/emit-arithmetic.ts';
import { asDecimal } from '../core/operands.ts';
import { ADDITION, MULTIPLICATION, type Operation, SUBTRACTION } from '../core/operations.ts';
import { oneOf } from '../datetime/parameters.ts';
import { overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY, ANY_TIMESTAMP, INTEGRAL, typeClass } from '../type-classes.ts';
import { convert, defineStep, relabel } from './conversion.ts';
import { asInSpark, defineFunction, inSpark, rewriting } from './define.ts';
import { CHECKED_DIVISION, constantQuotientScale } from './quotients.ts';
import { decimalsInSpark } from './spark-decimals.ts';

const { CALENDAR_INTERVAL, DOUBLE, MAX_PRECISION, TIMESTAMP_NTZ } = types;

export const INTERVAL = oneOf<CalendarInterval>('calendarInterval');
const EXACT = typeClass<bigint>('an integer or decimal', (type) => types.isIntegral(type) || type.kind === 'decimal');
const INTEGER = typeClass<number | bigint>('integral', types.isIntegral);
const LENGTH = oneOf('calendarInterval', 'dayTimeInterval', 'yearMonthInterval');
const DECIMAL = oneOf<bigint>('decimal');
const NUMBER = typeClass<number>('numeric', types.isNumeric);
const DAY = oneOf<number>('date');
const MOMENT = typeClass<bigint>('a date or timestamp', isDatetime);
const CLOCK = typeClass<bigint>('time', ({ postgres }) => postgres === 'time');

/** A quotient of columns has this many decimals, and no result is cut below it. Spark goes down to six. */
const KEPT_SCALE = 16;

/** Decimal arithmetic. `scaleOf` gives the scale that would lose nothing. */
function decimals(operation: Operation, scaleOf: (a: number, b: number) => number): ScalarOverload[] {
  const returns = (args: readonly Expr[], binder: Binder): types.DataType => {
    const [a, b] = args.map(({ type }) => type as types.DecimalType);
    const [spark, wanted] = [operation.decimalType(a, b), scaleOf(a.scale, b.scale)];
    const exact = operation === CHECKED_DIVISION ? constantQuotientScale(args, binder) : undefined;
    const scale = exact ?? Math.min(wanted, Math.max(spark.scale, KEPT_SCALE));
    const whole = spark.precision === MAX_PRECISION ? MAX_PRECISION : spark.precision - spark.scale;
    const type = types.decimalType(Math.min(MAX_PRECISION, whole + scale), scale);
    return a.postgres || b.postgres ? { ...type, postgres: 'numeric' } : type;
  };

  return [
    [DECIMAL, EXACT],
    [EXACT, DECIMAL],
  ].map((args) =>
    overload({
      args,
      coerce: (given, binder) => given.map((arg) => asDecimal(arg, binder)),
      returns,
      nullable: anyNullable,
      emit: (values, site) => emitArithmetic(operation, false, values, site),
    }),
  );
}

/** An OID counts as a plain integer in arithmetic. */
function otherwiseSpark(name: string): ScalarOverload {
  const plain = (arg: Expr): Expr => relabel(arg, withoutAnnotation(arg.type));
  return overload({ args: [ANY], rest: ANY, rewrite: (args, binder) => binder.call(name, args.map(plain)) });
}

function movements(sign: '+' | '-'): ScalarOverload[] {
  const asMoment = (arg: Expr): types.DataType => (arg.type.kind === 'date' ? TIMESTAMP_NTZ : arg.type);

  return [
    rewriting([MOMENT, LENGTH], ([moment, by], binder) =>
      binder.call(sign, [binder.cast(moment, asMoment(moment)), by]),
    ),
    rewriting([CLOCK, INTERVAL], ([time, by], binder) =>
      convert(binder.call(sign, [convert(time, CALENDAR_INTERVAL, binder), by]), TIME, binder),
    ),
    rewriting([LENGTH, LENGTH], (args, binder) =>
      binder.call(
        sign,
        args.map((arg) => convert(arg, CALENDAR_INTERVAL, binder)),
      ),
    ),
  ];
}

function scaling(scale: (part: number, factor: number) => number): ScalarOverload {
  return overload({
    args: [INTERVAL, NUMBER],
    coerce: ([interval, factor], binder) => [interval, binder.cast(factor, DOUBLE)],
    returns: CALENDAR_INTERVAL,
    nullable: anyNullable,
    run: (interval, factor) => scaled(interval, (part) => scale(part, factor)),
  });
}

function quotient(dividend: number, divisor: number): number {
  if (divisor === 0) throw divideByZero();
  return dividend / divisor;
}

function swapped(name: string, ...args: Parameters<typeof rewriting>[0]): ScalarOverload {
  return rewriting(args, ([left, right], binder) => binder.call(`pg_catalog.${name}`, [right, left]));
}

function extreme(name: 'greatest' | 'least', result: string): ScalarFunction {
  const sign = name === 'greatest' ? 1n : -1n;
  const better = (best: CalendarInterval | null, next: CalendarInterval | null): CalendarInterval | null =>
    next && (!best || sign * spanOf(next) > sign * spanOf(best)) ? next : best;
  const operand = typeClass<CalendarInterval>(
    'an interval',
    ({ kind }) => kind === 'calendarInterval' || kind === 'void',
  );
  return defineFunction(
    `${name}(value)`,
    `As Spark's \`${name}\`, and also for intervals and for one argument.`,
    [`${name}(INTERVAL '1 day', INTERVAL '25 hours')::text`, result],
    rewriting([ANY], ([only]) => only),
    overload({ args: [oneOf('void')], rest: oneOf('void'), rewrite: ([nothing]) => nothing }),
    overload({
      args: [operand],
      rest: operand,
      returns: CALENDAR_INTERVAL,
      nulls: 'handle',
      run: (...intervals) => intervals.reduce(better),
    }),
    otherwiseSpark(name),
  );
}

export const arithmetic = [
  extreme('greatest', '25:00:00'),
  extreme('least', '1 day'),
  inSpark(
    decimalsInSpark('+'),
    defineFunction(
      '+(left, right)',
      'Adds numbers or intervals. A date and an interval give a timestamp.',
      ["DATE '2024-01-31' + INTERVAL '1 month 2 hours'", '2024-02-29 02:00:00'],
      ...decimals(ADDITION, Math.max),
      ...movements('+'),
      swapped('+', LENGTH, MOMENT),
      otherwiseSpark('+'),
    ),
  ),
  inSpark(
    decimalsInSpark('-'),
    defineFunction(
      '-(left, right)',
      'Subtracts. Two dates give a number of days, and two timestamps an interval of days and time.',
      ["DATE '2024-03-01' - DATE '2024-02-01'", '29'],
      ...decimals(SUBTRACTION, Math.max),
      ...movements('-'),
      asInSpark('datediff', DAY, DAY),
      rewriting([MOMENT, MOMENT], (args, binder) => {
        const type = args.some((arg) => arg.type.kind === 'timestamp') ? types.TIMESTAMP : TIMESTAMP_NTZ;
        return binder.call(
          'pg_catalog.elapsed',
          args.map((arg) => binder.cast(arg, type)),
        );
      }),
      otherwiseSpark('-'),
    ),
  ),
  inSpark(
    decimalsInSpark('*'),
    defineFunction(
      '*(left, right)',
      'Multiplies two numbers, or an interval by a number.',
      ["(1.5 * INTERVAL '1 month')::text", '1 mon 15 days'],
      ...decimals(MULTIPLICATION, (a, b) => a + b),
      scaling((part, factor) => part * factor),
      swapped('*', NUMBER, INTERVAL),
      otherwiseSpark('*'),
    ),
  ),
  inSpark(
    decimalsInSpark('/'),
    defineFunction(
      '/(left, right)',
      'Divides a number or an interval. Two integers give an integer, without the fraction.',
      ['7 / 2', '3'],
      rewriting([INTEGER, INTEGER], (args, binder) => {
        const type = widerType(args[0].type, args[1].type, true) as types.DataType;
        return binder.cast(binder.call('div', args), withoutAnnotation(type));
      }),
      ...decimals(CHECKED_DIVISION, (a, b) => Math.max(a, b, KEPT_SCALE)),
      scaling(quotient),
      otherwiseSpark('/'),
    ),
  ),
  defineFunction('#(left, right)', 'The exclusive OR of the bits.', ['5 # 3', '6'], asInSpark('^', INTEGRAL, INTEGRAL)),
  defineFunction(
    'div(dividend, divisor)',
    'The whole part of a quotient, as a decimal.',
    ['div(9.5, 2)', '4'],
    rewriting([EXACT, EXACT], (args, binder) => {
      const rest = binder.call('pg_catalog.-', [args[0], binder.call('%', args)]);
      const exact = binder.call('/', [binder.call('+', [rest, literal(0n, types.decimalType(1, 0))]), args[1]]);
      return binder.cast(exact, types.decimalType(MAX_PRECISION, 0));
    }),
  ),
  defineStep(
    'elapsed',
    'The time between two timestamps of one type.',
    overload({
      args: [ANY_TIMESTAMP, ANY_TIMESTAMP],
      returns: CALENDAR_INTERVAL,
      nullable: anyNullable,
      run(end, start) {
        const { days, micros } = inDays(end - start);
        return checkedInterval(0, days, micros);
      },
    }),
  ),
  defineStep(
    'interval_span',
    'The microseconds by which an interval is compared and sorted.',
    overload({ args: [INTERVAL], returns: types.decimalType(24, 0), nullable: anyNullable, run: spanOf }),
  ),
];
