import { type Code, js } from '../../emit/code.ts';
import { datumOf, narrow, type Value } from '../../emit/value.ts';
import { BIGINT, INT } from '../../types/data-type.ts';
import { isSafe } from '../../types/datum.ts';
import { infixOrCall } from '../labels.ts';
import { defineScalar, type Emitted, overload, type ScalarFunction } from '../scalar.ts';
import type { Example } from '../signature.ts';
import { exactly } from '../type-classes.ts';

interface Shift {
  readonly name: string;
  readonly sign: '<<' | '>>' | '>>>';
  readonly summary: string;
  readonly examples: readonly Example[];
  word(value: Code, count: Code): Code;
  long(value: Code, count: Code): Code;
}

/** A shift of a narrow BIGINT by a constant is a multiplication or a division. */
function emitLong({ sign, long }: Shift, [value, count]: readonly Value[]): Emitted {
  if (value.form === 'narrow' && count.form === 'narrow' && count.min === count.max) {
    const factor = 2 ** ((sign === '<<' ? 1 : -1) * (count.min & 63));
    const bounds = { min: Math.floor(value.min * factor), max: Math.floor(value.max * factor) };
    if (isSafe(bounds) && (sign !== '>>>' || value.min >= 0))
      return narrow(js`Math.floor(${value.code} * ${factor})`, bounds);
  }
  return long(datumOf(value), js`BigInt(${datumOf(count)} & 63)`);
}

function defineShift(shift: Shift): ScalarFunction {
  const { name, sign, summary, examples } = shift;
  return defineScalar({
    name,
    aliases: [sign],
    parameters: ['value', 'count'],
    summary: `${summary} The count wraps at the width of the type, INT or BIGINT.`,
    examples,
    display: infixOrCall(sign),
    overloads: [
      overload({ args: [exactly('bigint'), INT], returns: BIGINT, emit: (args) => emitLong(shift, args) }),
      overload({
        args: [INT, INT],
        returns: INT,
        emit: ([value, count]) => shift.word(datumOf(value), datumOf(count)),
      }),
    ],
  });
}

export const shifts = [
  defineShift({
    name: 'shiftleft',
    sign: '<<',
    summary: 'Moves the bits up.',
    examples: [
      { sql: 'SELECT shiftleft(3, 4)', result: '48' },
      { sql: 'SELECT 1L << 63', result: '-9223372036854775808' },
    ],
    word: (value, count) => js`${value} << ${count}`,
    long: (value, count) => js`BigInt.asIntN(64, ${value} << ${count})`,
  }),
  defineShift({
    name: 'shiftright',
    sign: '>>',
    summary: 'Moves the bits down, keeping the sign.',
    examples: [{ sql: 'SELECT shiftright(-49L, 4)', result: '-4' }],
    word: (value, count) => js`${value} >> ${count}`,
    long: (value, count) => js`${value} >> ${count}`,
  }),
  defineShift({
    name: 'shiftrightunsigned',
    sign: '>>>',
    summary: 'Moves the bits down, filling with zeros.',
    examples: [{ sql: 'SELECT shiftrightunsigned(-1, 28)', result: '15' }],
    word: (value, count) => js`${value} >>> ${count} | 0`,
    long: (value, count) => js`BigInt.asIntN(64, BigInt.asUintN(64, ${value}) >> ${count})`,
  }),
];
