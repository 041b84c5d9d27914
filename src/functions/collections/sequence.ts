import { datatypeMismatch, invalidParameterValue } from '../../errors/conditions/calls.ts';
import type { Call, Expr } from '../../plan/expr.ts';
import { addToTimestamp, dateToTimestamp, MICROS_PER_DAY, timestampToDate } from '../../runtime/datetime/timestamp.ts';
import { UTC, zoneOf } from '../../runtime/datetime/zone.ts';
import { isDatetime } from '../../types/castability.ts';
import { arrayType, isAnsiInterval, isIntegral, typeName } from '../../types/data-type.ts';
import type { CalendarInterval, Datum } from '../../types/datum.ts';
import { anyNullable, coerce } from '../coerce.ts';
import { defineScalar, overload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';
import { checkArrayLength } from './members.ts';
import type { List } from './typing.ts';

type Whole = number | bigint;
type Kernel = (start: Datum, stop: Datum, step?: Datum) => List;

/** The shortest month, so that a length worked out with it is never too small. */
const MICROS_PER_MONTH = 28n * MICROS_PER_DAY;

function coerceSequence(args: readonly Expr[], binder: Binder): readonly Expr[] {
  const [start, stop] = coerce(args.slice(0, 2), binder);
  const step = args.at(2);
  if (isDatetime(start.type)) {
    if (!step) return [start, stop];
    if (isAnsiInterval(step.type) || step.type.kind === 'calendarInterval') return [start, stop, step];
  } else {
    const coerced = coerce(args, binder);
    if (isIntegral(coerced[0].type)) return coerced;
  }
  const types = args.map(({ type }) => typeName(type)).join(', ');
  const problem = `it takes integers, or dates or timestamps with an interval as the step, but was given ${types}`;
  throw datatypeMismatch.variant('SEQUENCE_WRONG_INPUT_TYPES', binder.calledAs, problem);
}

function checkedLength(start: bigint, stop: bigint, step: bigint): number {
  if (start === stop) return 1;
  if (step === 0n || step > 0n !== stop > start) {
    throw invalidParameterValue('sequence', 'the step does not lead from the start to the stop');
  }
  const length = (stop - start) / step + 1n;
  checkArrayLength('sequence', length);
  return Number(length);
}

function integers(start: Whole, stop: Whole, step: Whole = start <= stop ? 1 : -1): List {
  const stride = BigInt(step);
  const elements = new Array<Whole>(checkedLength(BigInt(start), BigInt(stop), stride));
  let next = start;
  for (let i = 0; i < elements.length; i++) {
    elements[i] = next;
    next = typeof next === 'bigint' ? next + stride : next + (step as number);
  }
  return elements;
}

function asCalendarInterval(step: Datum): CalendarInterval {
  if (typeof step === 'number') return { months: step, days: 0, micros: 0n };
  if (typeof step !== 'bigint') return step as CalendarInterval;
  return { months: 0, days: Number(step / MICROS_PER_DAY), micros: step % MICROS_PER_DAY };
}

function prepareMoments({ args, settings }: Call): Kernel {
  const { kind } = args[0].type;
  const zone = kind === 'timestamp_ntz' ? UTC : zoneOf(settings.timeZone);
  const toMicros = (moment: Datum): bigint =>
    typeof moment === 'number' ? dateToTimestamp(moment, zone) : (moment as bigint);
  return (first, last, step) => {
    const [start, stop] = [toMicros(first), toMicros(last)];
    const { months, days, micros } = asCalendarInterval(step ?? (start <= stop ? MICROS_PER_DAY : -MICROS_PER_DAY));
    if (kind === 'date' && months === 0 && days === 0) {
      throw invalidParameterValue('sequence', 'the step between dates must be at least a day');
    }
    checkedLength(start, stop, BigInt(months) * MICROS_PER_MONTH + BigInt(days) * MICROS_PER_DAY + micros);
    if (start === stop) return [first];
    const moments: bigint[] = [];
    // Each element is counted from the start, so that the 31st of a month survives February.
    for (let next = start; start < stop ? next <= stop : next >= stop; ) {
      const count = moments.push(next);
      checkArrayLength('sequence', count);
      next = addToTimestamp(start, count * months, count * days, BigInt(count) * micros, zone);
    }
    return kind === 'date' ? moments.map((moment) => timestampToDate(moment, zone)) : moments;
  };
}

const implementation = {
  coerce: coerceSequence,
  returns: ([start]: readonly Expr[]) => arrayType(start.type, false),
  nullable: anyNullable,
  prepare: (call: Call): Kernel => (isIntegral(call.args[0].type) ? (integers as Kernel) : prepareMoments(call)),
};

export const sequence = defineScalar({
  name: 'sequence',
  parameters: ['start', 'stop', 'step'],
  summary:
    'The integers, dates or timestamps from `start` up to and including `stop`. ' +
    'The step is 1, or one day, in the direction of `stop` unless it is given.',
  examples: [
    { sql: 'SELECT sequence(10, 1, -4)', result: '[10,6,2]' },
    {
      sql: "SELECT sequence(DATE '2024-01-31', DATE '2024-04-01', INTERVAL 1 MONTH)",
      result: '[2024-01-31,2024-02-29,2024-03-31]',
    },
  ],
  overloads: [
    overload({ args: [ANY, ANY], ...implementation }),
    overload({ args: [ANY, ANY, ANY], ...implementation }),
  ],
});
