// Statistics of one variable, from its central moments. These are updated a row at a time with the formulas that
// Spark uses: Welford's, and Pébay's for the higher ones.
import type { Block } from '../../emit/block.ts';
import { type Code, js } from '../../emit/code.ts';
import { datumOf } from '../../emit/value.ts';
import { DOUBLE } from '../../types/data-type.ts';
import {
  type AggregateFunction,
  aggregateOverload,
  defineAggregate,
  type Fold,
  type StateLayout,
} from '../aggregate.ts';
import { numberSlots, type Statistic, statisticValue } from './folds.ts';

const FAR_FROM_ZERO = 2 ** 20;

const SLOTS = ['n', 'origin', 'mean', 'm2', 'm3', 'm4'] as const;

/**
 * `mean` counts from `origin`, the first value if that is far from zero, so that such values lose no digits to its
 * rounding. Otherwise it is 0, and the result has Spark's last digit too.
 * `mK` is the sum of the K-th powers of the deviations from the mean. Those above a fold's order are not kept.
 */
type Moments = Record<(typeof SLOTS)[number], Code>;
type Order = 2 | 3 | 4;

function addValue({ n, origin, mean, m2, m3, m4 }: Moments, value: Code, order: Order, block: Block): void {
  block.when(js`${n} === 0`).add(js`${origin} = Math.abs(${value}) < ${FAR_FROM_ZERO} ? 0 : ${value}`);
  const delta = block.constant('delta', js`${value} - ${origin} - ${mean}`);
  const step = block.constant('step', js`${delta} / (${n} += 1)`);
  block.add(js`${mean} += ${step}`);
  block.add(js`${m2} += ${delta} * (${delta} - ${step})`);
  if (order === 2) return;
  const delta2 = block.constant('deltaSquared', js`${delta} * ${delta}`);
  const step2 = block.constant('stepSquared', js`${step} * ${step}`);
  block.add(js`${m3} = ${m3} - 3 * ${step} * ${m2} + ${delta} * (${delta2} - ${step2})`);
  if (order === 3) return;
  const own = js`${delta} * (${delta} * ${delta2} - ${step} * ${step2})`;
  block.add(js`${m4} = ${m4} - 4 * ${step} * ${m3} - 6 * ${step2} * ${m2} + ${own}`);
}

/** The higher moments go first, since they need the lower ones as they were. */
function addMoments(a: Moments, b: Moments, order: Order, block: Block): void {
  block.when(js`${a.n} === 0`).add(js`${a.origin} = ${b.origin}`);
  const delta = block.constant('delta', js`${b.origin} - ${a.origin} + (${b.mean} - ${a.mean})`);
  const step = block.constant('step', js`${delta} / (${a.n} + ${b.n})`);
  const spread = block.constant('spread', js`${delta} * ${step} * ${a.n} * ${b.n}`);
  if (order === 4) {
    const own = js`${spread} * ${step} ** 2 * (${a.n} ** 2 - ${a.n} * ${b.n} + ${b.n} ** 2)`;
    const fromM2 = js`6 * ${step} ** 2 * (${a.n} ** 2 * ${b.m2} + ${b.n} ** 2 * ${a.m2})`;
    block.add(js`${a.m4} += ${b.m4} + ${own} + ${fromM2} + 4 * ${step} * (${a.n} * ${b.m3} - ${b.n} * ${a.m3})`);
  }
  if (order >= 3) {
    const fromM2 = js`3 * ${step} * (${a.n} * ${b.m2} - ${b.n} * ${a.m2})`;
    block.add(js`${a.m3} += ${b.m3} + ${spread} * ${step} * (${a.n} - ${b.n}) + ${fromM2}`);
  }
  block.add(js`${a.m2} = ${a.m2} + ${b.m2} + ${spread}`);
  block.add(js`${a.mean} += ${step} * ${b.n}`);
  block.add(js`${a.n} += ${b.n}`);
}

function momentsFold(layout: StateLayout, order: Order, statistic: (moments: Moments) => Statistic): Fold {
  const moments = numberSlots(layout, SLOTS.slice(0, order + 2));
  return {
    update: (state, [value], block) => addValue(moments(state), datumOf(value), order, block),
    merge: (state, other, block) =>
      addMoments(moments(state), moments(other), order, block.when(js`${moments(other).n} > 0`)),
    result: (state, block) => statisticValue(statistic(moments(state)), block),
  };
}

type About = Readonly<{ name: string; aliases?: readonly string[]; summary: string; result: string }>;

function fromMoments(
  { result, ...about }: About,
  order: Order,
  statistic: (moments: Moments) => Statistic,
): AggregateFunction {
  return defineAggregate({
    ...about,
    parameters: ['expr'],
    examples: [{ sql: `SELECT round(${about.name}(x), 4) FROM VALUES (1), (2), (3), (10) AS t(x)`, result }],
    overloads: [
      aggregateOverload({ args: [DOUBLE], returns: DOUBLE, fold: (layout) => momentsFold(layout, order, statistic) }),
    ],
  });
}

export const varPop = fromMoments(
  { name: 'var_pop', summary: 'The variance of a population.', result: '12.5' },
  2,
  ({ n, m2 }) => [js`${m2} / ${n}`, js`${n} === 0`],
);

export const varSamp = fromMoments(
  {
    name: 'var_samp',
    aliases: ['variance'],
    summary: 'The variance of a sample; NULL for one value.',
    result: '16.6667',
  },
  2,
  ({ n, m2 }) => [js`${m2} / (${n} - 1)`, js`${n} < 2`],
);

export const stddevPop = fromMoments(
  { name: 'stddev_pop', summary: 'The standard deviation of a population.', result: '3.5355' },
  2,
  ({ n, m2 }) => [js`Math.sqrt(${m2} / ${n})`, js`${n} === 0`],
);

export const stddevSamp = fromMoments(
  {
    name: 'stddev_samp',
    aliases: ['stddev', 'std'],
    summary: 'The standard deviation of a sample; NULL for one value.',
    result: '4.0825',
  },
  2,
  ({ n, m2 }) => [js`Math.sqrt(${m2} / (${n} - 1))`, js`${n} < 2`],
);

export const skewness = fromMoments(
  { name: 'skewness', summary: 'The skewness of a population; NULL if all its values are equal.', result: '1.0182' },
  3,
  ({ n, m2, m3 }) => [js`Math.sqrt(${n}) * ${m3} / Math.sqrt(${m2} * ${m2} * ${m2})`, js`${m2} === 0`],
);

export const kurtosis = fromMoments(
  {
    name: 'kurtosis',
    summary: 'The excess kurtosis of a population; NULL if all its values are equal.',
    result: '-0.7696',
  },
  4,
  ({ n, m2, m4 }) => [js`${n} * ${m4} / (${m2} * ${m2}) - 3`, js`${m2} === 0`],
);
