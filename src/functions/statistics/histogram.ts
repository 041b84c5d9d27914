import { arrayType, DOUBLE, field, INT, structType } from '../../types/data-type.ts';
import { aggregateOverload, defineAggregate } from '../aggregate.ts';
import { constantOf, requireWithin } from '../constants.ts';
import { fromDouble, MEASURE, toDouble } from './doubles.ts';

type Bin = { centre: number; count: number };

/** Ben-Haim and Tom-Tov's streaming histogram: each value is a bin, and the two closest merge when there are too many. */
function addToBins(bins: Bin[], value: number, limit: number): void {
  let [low, high] = [0, bins.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (bins[middle].centre < value) low = middle + 1;
    else high = middle;
  }
  if (bins[low]?.centre === value) bins[low].count++;
  else bins.splice(low, 0, { centre: value, count: 1 });
  if (bins.length > limit) mergeClosest(bins);
}

function mergeClosest(bins: Bin[]): void {
  const gapAfter = (i: number): number => bins[i + 1].centre - bins[i].centre;
  let closest = 0;
  for (let i = 1; i < bins.length - 1; i++) if (gapAfter(i) < gapAfter(closest)) closest = i;
  const [a, b] = [bins[closest], bins[closest + 1]];
  const count = a.count + b.count;
  bins.splice(closest, 2, { centre: a.centre * (a.count / count) + (b.centre / count) * b.count, count });
}

export const histogramNumeric = defineAggregate({
  name: 'histogram_numeric',
  parameters: ['expr', 'nb'],
  summary: 'An approximate histogram of at most `nb` uneven bins, each with its centre `x` and its height `y`.',
  examples: [
    {
      sql: 'SELECT histogram_numeric(x, 2) FROM VALUES (1), (3), (50) AS t(x)',
      result: '[{"x":2,"y":2.0},{"x":50,"y":1.0}]',
    },
  ],
  overloads: [
    aggregateOverload({
      args: [MEASURE, INT],
      constants: [1],
      coerce(args, binder) {
        requireWithin(args[1], 'number of bins', 2, 2 ** 31 - 1, binder);
        return args;
      },
      returns: ([value]) => arrayType(structType([field('x', value.type), field('y', DOUBLE)])),
      accumulate({ args: [{ type }, limit] }) {
        const [convert, restore] = [toDouble(type), fromDouble(type)];
        return () => {
          const bins: Bin[] = [];
          return {
            add: (value) => addToBins(bins, convert(value), constantOf(limit) as number),
            result: () => (bins.length > 0 ? bins.map(({ centre, count }) => [restore(centre), count]) : null),
          };
        };
      },
    }),
  ],
});
