// Arithmetic on intervals alone, and on an interval and a number.

import type { Narrow } from '../../emit/value.ts';
import { arithmeticOverflow, divideByZero } from '../../errors/conditions/calls.ts';
import { intervalDividedByZero, intervalOverflow } from '../../errors/conditions/datetime.ts';
import type { Call } from '../../plan/expr.ts';
import { calendarInterval, checkedDayTime, checkedMonths } from '../../runtime/datetime/interval.ts';
import { fitsLong } from '../../runtime/datetime/timestamp.ts';
import { divideHalfUp, powerOfTen, scaleOf } from '../../runtime/numbers/decimal.ts';
import { doubleToLong } from '../../runtime/numbers/mixed.ts';
import { roundHalfUp } from '../../runtime/numbers/rounding.ts';
import {
  BIGINT,
  CALENDAR_INTERVAL,
  DAY_TIME_INTERVAL,
  type DataType,
  DOUBLE,
  isFloating,
  isNumeric,
  YEAR_MONTH_INTERVAL,
} from '../../types/data-type.ts';
import { type CalendarInterval, fitsInt32, isSafe } from '../../types/datum.ts';
import { castingTo, coerce, typeOfFirst } from '../coerce.ts';
import { OPERAND } from '../core/operands.ts';
import type { Sign } from './datetime-operations.ts';
import { minus, plus } from './emit-time.ts';
import type { TemporalOperation } from './operation.ts';
import { oneOf } from './parameters.ts';
import { DAY_MICROS } from './shifts.ts';

type Length = number | bigint;

const ANSI_INTERVALS = [YEAR_MONTH_INTERVAL, DAY_TIME_INTERVAL] as const;
/** Two intervals of one kind, or one and a NULL. */
const OPERAND_PAIRS = ANSI_INTERVALS.flatMap(({ kind }): TemporalOperation['args'][] => [
  [oneOf(kind), oneOf(kind, 'void')],
  [oneOf('void'), oneOf(kind)],
]);

/** Months or microseconds as the datum of an interval of this type. */
export function checkedLength(length: bigint, { kind }: DataType): Length {
  return kind === 'yearMonthInterval' ? checkedMonths(Number(length)) : checkedDayTime(length);
}

export function ifLength(length: Narrow, { kind }: DataType): Narrow | undefined {
  return (kind === 'yearMonthInterval' ? fitsInt32(length) : isSafe(length)) ? length : undefined;
}

/** Without ANSI mode, a part that does not fit wraps around. */
export function checkedCalendar(months: number, days: number, micros: bigint, { settings }: Call): CalendarInterval {
  if (settings.ansi && !calendarInterval(months, days, micros)) throw arithmeticOverflow('interval arithmetic');
  return { months: months | 0, days: days | 0, micros: BigInt.asIntN(64, micros) };
}

export function sums(sign: Sign): TemporalOperation[] {
  const label: TemporalOperation['label'] = (left, right) => `(${left} ${sign > 0 ? '+' : '-'} ${right})`;
  const common = { coerce, returns: typeOfFirst, label };
  const ofLengths: Omit<TemporalOperation, 'args'> = {
    ...common,
    emit: ([a, b], { call }) =>
      a.form === 'narrow' && b.form === 'narrow' ? ifLength((sign > 0 ? plus : minus)(a, b), call.type) : undefined,
    prepare: (call) => (a: Length, b: Length) => checkedLength(BigInt(a) + BigInt(sign) * BigInt(b), call.type),
  };
  return [
    ...OPERAND_PAIRS.map((args) => ({ ...ofLengths, args })),
    {
      ...common,
      args: [oneOf('calendarInterval'), oneOf('calendarInterval', 'void')],
      prepare: (call) => (a: CalendarInterval, b: CalendarInterval) =>
        checkedCalendar(a.months + sign * b.months, a.days + sign * b.days, a.micros + BigInt(sign) * b.micros, call),
    },
  ];
}

function wholeLength(value: number): bigint {
  if (!Number.isFinite(value)) throw intervalOverflow.variant('WITHOUT_SUGGESTION');
  return BigInt(roundHalfUp(value));
}

/**
 * The fraction of a day goes to the time, and the fraction of a month is dropped. The time stops at its limit, and
 * without ANSI mode so do the others.
 */
function scaleCalendar(
  { months, days, micros }: CalendarInterval,
  scale: (part: number) => number,
  call: Call,
): CalendarInterval {
  const whole = (part: number): number => {
    const scaled = Math.trunc(scale(part)) || 0;
    return call.settings.ansi ? scaled : Math.min(Math.max(scaled, -(2 ** 31)), 2 ** 31 - 1);
  };
  const time = Math.round(scale(Number(micros)) + DAY_MICROS * (scale(days) - whole(days)));
  return checkedCalendar(whole(months), whole(days), BigInt(doubleToLong(time)), call);
}

/** An interval times or over a number, rounded half up. */
export function scalings(operator: '*' | '/'): TemporalOperation[] {
  const divides = operator === '/';
  const byDouble = (length: number, factor: number): number => (divides ? length / factor : length * factor);
  const ofLength = (type: DataType): TemporalOperation => ({
    args: [oneOf(type.kind), OPERAND],
    coerce: ([interval, factor], binder) => [interval, isNumeric(factor.type) ? factor : binder.cast(factor, DOUBLE)],
    returns: type,
    label: (interval, factor) => `(${interval} ${operator} ${factor})`,
    prepare({ args: [, { type: factorType }] }) {
      const one = powerOfTen(scaleOf(factorType));
      return (length: Length, factor: Length) => {
        if (divides && Number(factor) === 0) throw intervalDividedByZero();
        if (isFloating(factorType)) return checkedLength(wholeLength(byDouble(Number(length), Number(factor))), type);
        const [above, below] = divides ? [one, BigInt(factor)] : [BigInt(factor), one];
        return checkedLength(divideHalfUp(BigInt(length) * above, below), type);
      };
    },
  });
  const ofCalendar: TemporalOperation = {
    args: [oneOf('calendarInterval'), OPERAND],
    coerce: castingTo(undefined, DOUBLE),
    returns: CALENDAR_INTERVAL,
    lenientNulls: divides,
    label: (interval, factor) => `${divides ? 'divide' : 'multiply'}_interval(${interval}, ${factor})`,
    prepare: (call) => (interval: CalendarInterval, factor: number) => {
      if (!divides || factor !== 0) return scaleCalendar(interval, (part) => byDouble(part, factor), call);
      if (call.settings.ansi) throw intervalDividedByZero();
      return null;
    },
  };
  return [...ANSI_INTERVALS.map(ofLength), ofCalendar];
}

/** `div`: how many whole times one interval goes into another. */
export const quotients: readonly TemporalOperation[] = OPERAND_PAIRS.map((args) => ({
  args,
  coerce,
  returns: BIGINT,
  lenientNulls: true,
  label: (dividend, divisor) => `(${dividend} div ${divisor})`,
  prepare: (call) => (dividend: Length, divisor: Length) => {
    if (Number(divisor) === 0) {
      if (call.settings.ansi) throw divideByZero();
      return null;
    }
    const quotient = BigInt(dividend) / BigInt(divisor);
    if (!fitsLong(quotient)) throw arithmeticOverflow('div');
    return quotient;
  },
}));
