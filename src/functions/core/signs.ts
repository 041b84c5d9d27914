import type { Block } from '../../emit/block.ts';
import { type Code, js } from '../../emit/code.ts';
import { datumOf } from '../../emit/value.ts';
import { isAnsiInterval, isFloating } from '../../types/data-type.ts';
import { typeOfFirst } from '../coerce.ts';
import { temporalAbs, temporalNegative } from '../datetime/operators.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import { NUMERIC, typeClass } from '../type-classes.ts';
import { integerOverflow } from './emit-arithmetic.ts';
import { assumeFits, type Exact, exactConstant, exactOf, fit, subtract } from './exact.ts';

const ANY_INTERVAL = typeClass('an interval', (type) => isAnsiInterval(type) || type.kind === 'calendarInterval');

function signChange(
  noun: string,
  floating: (value: Code) => Code,
  exact: (value: Exact, block: Block) => Exact,
): ScalarOverload {
  return overload({
    args: [NUMERIC],
    returns: typeOfFirst,
    emit([value], { call: { type, settings }, block }) {
      if (isFloating(type)) return floating(datumOf(value));
      const result = exact(exactOf(value), block);
      if (type.kind === 'decimal') return assumeFits(result, type, block);
      return fit(result, type, settings.ansi ? integerOverflow(noun, type) : 'wrap', block);
    },
  });
}

function negate(value: Exact, block: Block): Exact {
  return subtract(exactConstant(0n), value, block);
}

function absolute(value: Exact, block: Block): Exact {
  if (value.min >= 0) return value;
  const { form, code } = value;
  const magnitude = form === 'narrow' ? js`Math.abs(${code})` : js`${code} < 0 ? -${code} : ${code}`;
  return { form, code: block.constant('magnitude', magnitude), min: 0, max: Math.max(-value.min, value.max) };
}

export const signs = [
  defineScalar({
    name: 'negative',
    parameters: ['value'],
    summary: 'A number or an interval with the opposite sign. The same as `-value`.',
    examples: [{ sql: 'SELECT negative(2.50)', result: '-2.50' }],
    overloads: [signChange('negation', (value) => js`-${value}`, negate), ...temporalNegative],
  }),
  defineScalar({
    name: 'positive',
    parameters: ['value'],
    summary: 'A number or an interval as it is. The same as `+value`.',
    examples: [{ sql: 'SELECT positive(-4)', result: '-4' }],
    display: ([value]) => `(+ ${value})`,
    overloads: [NUMERIC, ANY_INTERVAL].map((type) => overload({ args: [type], rewrite: ([value]) => value })),
  }),
  defineScalar({
    name: 'abs',
    parameters: ['value'],
    summary: 'A number or an interval without its sign.',
    examples: [{ sql: 'SELECT abs(-0.75)', result: '0.75' }],
    overloads: [signChange('abs', (value) => js`Math.abs(${value})`, absolute), ...temporalAbs],
  }),
];
