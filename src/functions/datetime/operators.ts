// The date, timestamp and interval overloads of the arithmetic operators. They take arguments only as they are, so
// they can stand before the numeric ones.

import { DOUBLE, STRING, TIMESTAMP } from '../../types/data-type.ts';
import type { CalendarInterval } from '../../types/datum.ts';
import { anyNullable, typeOfFirst } from '../coerce.ts';
import { labelled } from '../labels.ts';
import { overload, type ScalarOverload } from '../scalar.ts';
import { differences, moves } from './datetime-operations.ts';
import { times } from './emit-time.ts';
import { checkedCalendar, checkedLength, ifLength, quotients, scalings, sums } from './interval-operations.ts';
import { mirrored, plain, tried } from './operation.ts';
import { oneOf } from './parameters.ts';

/** Text that is moved by an interval is read as a timestamp, and written as text again. */
function movingText(operator: '+' | '-', textFirst: boolean): ScalarOverload {
  const args = [oneOf('string'), oneOf('dayTimeInterval', 'calendarInterval')];
  const inOrder = <Item>(items: readonly Item[]): readonly Item[] => (textFirst ? items : items.toReversed());
  const rewriting = overload({
    args: inOrder(args),
    rewrite(given, binder) {
      const [text, interval] = inOrder(given);
      return binder.cast(binder.call(binder.calledAs, [binder.cast(text, TIMESTAMP), interval]), STRING);
    },
  });
  return labelled(rewriting, (labels, calledAs) =>
    calledAs === operator ? inOrder(labels).join(` ${operator} `) : `${calledAs}(${labels.join(', ')})`,
  );
}

const additions = [...moves(1), ...moves(1).map(mirrored), ...sums(1)];
const subtractions = [...moves(-1), ...differences, ...sums(-1)];
const multiplications = [...scalings('*'), ...scalings('*').map(mirrored)];
const textAdditions = [movingText('+', true), movingText('+', false)];

export const temporalAdd = [...additions.map(plain), ...textAdditions];
export const temporalSubtract = [...subtractions.map(plain), movingText('-', true)];
export const temporalMultiply = multiplications.map(plain);
export const temporalDivide = scalings('/').map(plain);
export const temporalIntegralDivide = quotients.map(plain);

export const temporalTryAdd = [...additions.map(tried), ...textAdditions];
export const temporalTrySubtract = [...subtractions.map(tried), movingText('-', true)];
export const temporalTryMultiply = multiplications.map(tried);
export const temporalTryDivide = scalings('/').map(tried);

const LENGTH = oneOf<number | bigint>('yearMonthInterval', 'dayTimeInterval');
const sameInterval = { returns: typeOfFirst, nullable: anyNullable };

export const temporalNegative = [
  overload({
    args: [LENGTH],
    ...sameInterval,
    emit: ([length]) => (length.form === 'narrow' ? ifLength(times(length, -1), length.type) : undefined),
    prepare: (call) => (length) => checkedLength(-BigInt(length), call.type),
  }),
  overload({
    args: [oneOf<CalendarInterval>('calendarInterval')],
    ...sameInterval,
    prepare:
      (call) =>
      ({ months, days, micros }) =>
        checkedCalendar(-months, -days, -micros, call),
  }),
];

export const temporalAbs = [
  overload({
    args: [LENGTH],
    ...sameInterval,
    prepare: (call) => (length) => (length < 0 ? checkedLength(-BigInt(length), call.type) : length),
  }),
];

export const temporalSign = [
  overload({ args: [LENGTH], returns: DOUBLE, nullable: anyNullable, run: (length) => Math.sign(Number(length)) }),
];
