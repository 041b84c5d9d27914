import { js } from '../../emit/code.ts';
import { datumOf, general, narrow, typed } from '../../emit/value.ts';
import { BIGINT, BOOLEAN } from '../../types/data-type.ts';
import { type AggregateFunction, aggregateOverload, defineAggregate } from '../aggregate.ts';
import { nullAsInt, typeOfFirst } from '../coerce.ts';
import { wordsOf } from '../core/exact.ts';
import { INTEGRAL_OR_NULL } from '../type-classes.ts';
import { numberSlots } from './folds.ts';

export const countIf = defineAggregate({
  name: 'count_if',
  parameters: ['expr'],
  summary: 'The number of rows for which the condition is true.',
  examples: [{ sql: 'SELECT count_if(x > 1) FROM VALUES (1), (2), (NULL), (3) AS t(x)', result: '2' }],
  overloads: [
    aggregateOverload({
      args: [BOOLEAN],
      returns: BIGINT,
      nullable: false,
      fold(layout) {
        const count = layout.number();
        const bounds = { min: 0, max: Math.min(layout.maxRows, Number.MAX_SAFE_INTEGER) };
        return {
          update: (state, [holds], block) => block.add(js`${state.number(count)} += +${datumOf(holds)}`),
          merge: (state, other, block) => block.add(js`${state.number(count)} += ${other.number(count)}`),
          result: (state, block) => typed(narrow(block.constant('count', state.number(count)), bounds), BIGINT),
        };
      },
    }),
  ],
});

export const boolAnd = defineAggregate({
  name: 'bool_and',
  aliases: ['every'],
  parameters: ['expr'],
  summary: 'Whether every value that is not NULL is true.',
  examples: [{ sql: 'SELECT bool_and(x) FROM VALUES (true), (NULL), (false) AS t(x)', result: 'false' }],
  overloads: [aggregateOverload({ args: [BOOLEAN], rewrite: (args, binder) => binder.call('min', args) })],
});

export const boolOr = defineAggregate({
  name: 'bool_or',
  aliases: ['any', 'some'],
  parameters: ['expr'],
  summary: 'Whether any value is true.',
  examples: [{ sql: 'SELECT bool_or(x) FROM VALUES (true), (NULL), (false) AS t(x)', result: 'true' }],
  overloads: [aggregateOverload({ args: [BOOLEAN], rewrite: (args, binder) => binder.call('max', args) })],
});

/** The state starts at 0, so AND is kept as the OR of the complements. */
function bitwise(operator: 'and' | 'or' | 'xor', result: string): AggregateFunction {
  const combine = operator === 'xor' ? js`^=` : js`|=`;
  const flip = operator === 'and' ? js`~` : js``;
  return defineAggregate({
    name: `bit_${operator}`,
    parameters: ['expr'],
    summary: `The bitwise ${operator.toUpperCase()} of the values that are not NULL.`,
    examples: [{ sql: `SELECT bit_${operator}(x) FROM VALUES (12), (10), (NULL) AS t(x)`, result }],
    overloads: [
      aggregateOverload({
        args: [INTEGRAL_OR_NULL],
        coerce: nullAsInt,
        returns: typeOfFirst,
        fold(layout, _, { type }) {
          const isLong = type.kind === 'bigint';
          const halves = isLong ? (['low', 'high'] as const) : (['low'] as const);
          const bits = numberSlots(layout, ['seen', ...halves]);
          return {
            update(state, [value], block) {
              block.add(js`${bits(state).seen} = 1`);
              for (const half of halves)
                block.add(js`${bits(state)[half]} ${combine} ${flip}(${wordsOf(value)[half]})`);
            },
            merge(state, other, block) {
              block.add(js`${bits(state).seen} |= ${bits(other).seen}`);
              for (const half of halves) block.add(js`${bits(state)[half]} ${combine} ${bits(other)[half]}`);
            },
            result(state, block) {
              const { seen, low, high } = bits(state);
              const value = isLong
                ? js`(BigInt(${flip}${high}) << 32n) | BigInt(${flip}${low} >>> 0)`
                : js`${flip}${low} | 0`;
              return typed(general(block.constant('bits', value)), type, block.constant('isNull', js`${seen} === 0`));
            },
          };
        },
      }),
    ],
  });
}

export const bitwiseAggregates = [bitwise('and', '8'), bitwise('or', '14'), bitwise('xor', '6')];
