// Statistics of two variables. A row counts only if neither is NULL.
import type { Block } from '../../emit/block.ts';
import { type Code, js } from '../../emit/code.ts';
import { datumOf } from '../../emit/value.ts';
import { divideByZero } from '../../errors/conditions/calls.ts';
import { ifElse, predicate } from '../../plan/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { DOUBLE } from '../../types/data-type.ts';
import { type AggregateFunction, type AggregateOverload, aggregateOverload, defineAggregate } from '../aggregate.ts';
import { NUMERIC } from '../type-classes.ts';
import { numberSlots, type Statistic, statisticValue } from './folds.ts';

const SLOTS = ['n', 'meanY', 'meanX', 'sxy', 'syy', 'sxx'] as const;

/** `sxy`, `syy` and `sxx` are sums of products of deviations from the means. */
type Sums = Record<(typeof SLOTS)[number], Code>;

function addPair({ n, meanY, meanX, sxy, syy, sxx }: Sums, y: Code, x: Code, block: Block): void {
  const dy = block.constant('dy', js`${y} - ${meanY}`);
  const dx = block.constant('dx', js`${x} - ${meanX}`);
  const count = block.constant('count', js`(${n} += 1)`);
  const restY = block.constant('restY', js`${y} - (${meanY} += ${dy} / ${count})`);
  const restX = block.constant('restX', js`${x} - (${meanX} += ${dx} / ${count})`);
  block.add(js`${sxy} += ${dy} * ${restX}`);
  block.add(js`${syy} += ${dy} * ${restY}`);
  block.add(js`${sxx} += ${dx} * ${restX}`);
}

function addSums(a: Sums, b: Sums, block: Block): void {
  const dy = block.constant('dy', js`${b.meanY} - ${a.meanY}`);
  const dx = block.constant('dx', js`${b.meanX} - ${a.meanX}`);
  const share = block.constant('share', js`${b.n} / (${a.n} + ${b.n})`);
  const weight = block.constant('weight', js`${a.n} * ${share}`);
  block.add(js`${a.sxy} += ${b.sxy} + ${weight} * ${dy} * ${dx}`);
  block.add(js`${a.syy} += ${b.syy} + ${weight} * ${dy} * ${dy}`);
  block.add(js`${a.sxx} += ${b.sxx} + ${weight} * ${dx} * ${dx}`);
  block.add(js`${a.meanY} += ${dy} * ${share}`);
  block.add(js`${a.meanX} += ${dx} * ${share}`);
  block.add(js`${a.n} += ${b.n}`);
}

function fromSums(statistic: (sums: Sums, ansi: boolean) => Statistic): AggregateOverload {
  return aggregateOverload({
    args: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    fold(layout, _, call) {
      const sums = numberSlots(layout, SLOTS);
      return {
        update: (state, [y, x], block) => addPair(sums(state), datumOf(y), datumOf(x), block),
        merge: (state, other, block) => addSums(sums(state), sums(other), block.when(js`${sums(other).n} > 0`)),
        result: (state, block) => statisticValue(statistic(sums(state), call.settings.ansi), block),
      };
    },
  });
}

/** Another aggregate of one argument, over the rows that have the other too. */
function overPairs(aggregate: string, position: 0 | 1): AggregateOverload {
  const paired = (value: Expr, other: Expr): Expr =>
    ifElse(predicate('isnotnull', other), value, literal(null, value.type));
  return aggregateOverload({
    args: [NUMERIC, NUMERIC],
    rewrite: (args, binder) => binder.call(aggregate, [paired(args[position], args[1 - position])]),
  });
}

function ofPairs(name: string, summary: string, result: string, implementation: AggregateOverload): AggregateFunction {
  return defineAggregate({
    name,
    parameters: ['y', 'x'],
    summary,
    examples: [{ sql: `SELECT ${name}(y, x) FROM VALUES (3, 1), (7, 3), (NULL, 8) AS t(y, x)`, result }],
    overloads: [implementation],
  });
}

function noVariance(): never {
  throw divideByZero();
}

function correlation({ n, sxy, syy, sxx }: Sums, ansi: boolean): Statistic {
  const value = js`${sxy} / Math.sqrt(${syy} * ${sxx})`;
  const isFlat = js`${syy} * ${sxx} === 0`;
  return ansi ? [js`${n} > 1 && ${isFlat} ? ${noVariance}() : ${value}`, js`${n} < 2`] : [value, isFlat];
}

export const regression = [
  ofPairs('corr', "Pearson's coefficient of correlation.", '1.0', fromSums(correlation)),
  ofPairs(
    'covar_pop',
    'The covariance of a population.',
    '2.0',
    fromSums(({ n, sxy }) => [js`${sxy} / ${n}`, js`${n} === 0`]),
  ),
  ofPairs(
    'covar_samp',
    'The covariance of a sample.',
    '4.0',
    fromSums(({ n, sxy }) => [js`${sxy} / (${n} - 1)`, js`${n} < 2`]),
  ),
  ofPairs('regr_count', 'The number of rows that have both values.', '2', overPairs('count', 0)),
  ofPairs('regr_avgy', 'The mean of `y` in the rows that have both values.', '5.0', overPairs('avg', 0)),
  ofPairs('regr_avgx', 'The mean of `x` in the rows that have both values.', '2.0', overPairs('avg', 1)),
  ofPairs(
    'regr_syy',
    'The sum of the squared deviations of `y`.',
    '8.0',
    fromSums(({ n, syy }) => [syy, js`${n} === 0`]),
  ),
  ofPairs(
    'regr_sxx',
    'The sum of the squared deviations of `x`.',
    '2.0',
    fromSums(({ n, sxx }) => [sxx, js`${n} === 0`]),
  ),
  ofPairs(
    'regr_sxy',
    'The sum of the products of the deviations.',
    '4.0',
    fromSums(({ n, sxy }) => [sxy, js`${n} === 0`]),
  ),
  ofPairs(
    'regr_slope',
    'The slope of the least-squares line.',
    '2.0',
    fromSums(({ sxy, sxx }) => [js`${sxy} / ${sxx}`, js`${sxx} === 0`]),
  ),
  ofPairs(
    'regr_intercept',
    'The `y` of the least-squares line where `x` is 0.',
    '1.0',
    fromSums(({ meanY, meanX, sxy, sxx }) => [js`${meanY} - ${sxy} / ${sxx} * ${meanX}`, js`${sxx} === 0`]),
  ),
  ofPairs(
    'regr_r2',
    'The share of the variance of `y` that the least-squares line explains.',
    '1.0',
    fromSums(({ sxy, syy, sxx }) => [
      js`${syy} === 0 ? 1 : (${sxy} / Math.sqrt(${syy} * ${sxx})) ** 2`,
      js`${sxx} === 0`,
    ]),
  ),
];
