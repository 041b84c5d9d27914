import type { Block } from '../../emit/block.ts';
import { type Code, js } from '../../emit/code.ts';
import { datumOf } from '../../emit/value.ts';
import { DOUBLE } from '../../types/data-type.ts';
import { aggregateOverload, defineAggregate, type StateRow } from '../aggregate.ts';
import { numberSlots, statisticValue } from './folds.ts';

/** As in Spark, only DataFrames have it. */
export const product = defineAggregate({
  name: 'product',
  internal: true,
  parameters: ['expr'],
  summary: 'The product of the values that are not NULL.',
  examples: [],
  overloads: [
    aggregateOverload({
      args: [DOUBLE],
      returns: DOUBLE,
      fold(layout) {
        const slots = numberSlots(layout, ['value', 'hasValue']);
        const multiply = (state: StateRow, factor: Code, block: Block): void => {
          const { value, hasValue } = slots(state);
          block.add(js`${value} = ${hasValue} ? ${value} * ${factor} : ${factor}`);
          block.add(js`${hasValue} = 1`);
        };
        return {
          update: (state, [factor], block) => multiply(state, datumOf(factor), block),
          merge: (state, other, block) => multiply(state, slots(other).value, block.when(slots(other).hasValue)),
          result: (state, block) => statisticValue([slots(state).value, js`${slots(state).hasValue} === 0`], block),
        };
      },
    }),
  ],
});
