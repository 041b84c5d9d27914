import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { INTEGER_BITS } from '../../runtime/numbers/integers.ts';
import { INT, type IntegralType, TINYINT } from '../../types/data-type.ts';
import { anyNullable, nullAsInt } from '../coerce.ts';
import { defineScalar, overload } from '../scalar.ts';
import { exactly, INTEGRAL_OR_NULL } from '../type-classes.ts';

function countBits(value: number | bigint): number {
  if (typeof value === 'number') return countWord(value) + (value < 0 ? 32 : 0);
  return countWord(Number(BigInt.asIntN(32, value))) + countWord(Number(value >> 32n));
}

function countWord(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

function bitAt(value: number | bigint, position: number, width: number): number {
  if (position < 0 || position >= width) {
    const problem = `the position must be from 0 to ${width - 1}, but is ${position}`;
    throw invalidParameterValue.variant('BIT_POSITION_RANGE', 'bit_get', problem);
  }
  return typeof value === 'number' ? (value >> position) & 1 : Number((value >> BigInt(position)) & 1n);
}

export const bits = [
  defineScalar({
    name: 'bit_count',
    parameters: ['value'],
    summary: 'How many bits of an integer or a boolean are set, once it is widened to 64 bits.',
    examples: [{ sql: 'SELECT bit_count(22)', result: '3' }],
    overloads: [
      overload({ args: [INTEGRAL_OR_NULL], coerce: nullAsInt, returns: INT, nullable: anyNullable, run: countBits }),
      overload({ args: [exactly('boolean')], rewrite: ([value], binder) => binder.cast(value, INT) }),
    ],
  }),
  defineScalar({
    name: 'bit_get',
    aliases: ['getbit'],
    parameters: ['value', 'position'],
    summary: 'The bit at a position, counted from 0 at the low end.',
    examples: [{ sql: 'SELECT bit_get(22, 4)', result: '1' }],
    overloads: [
      overload({
        args: [INTEGRAL_OR_NULL, INT],
        coerce: nullAsInt,
        returns: TINYINT,
        nullable: anyNullable,
        prepare({ args }) {
          const width = INTEGER_BITS[(args[0].type as IntegralType).kind];
          return (value, position) => bitAt(value, position, width);
        },
      }),
    ],
  }),
];
