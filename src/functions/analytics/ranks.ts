import { literal } from '../../plan/expr.ts';
import { type DataType, DOUBLE, INT } from '../../types/data-type.ts';
import { type AnalyticFunction, defineAnalytic, type WindowCursor } from '../analytic.ts';
import { ANY } from '../type-classes.ts';
import { integerAt, requirePositive, windowExample } from './shared.ts';

type Ranking = Readonly<{ summary: string; results: string; returns: DataType; compute(cursor: WindowCursor): number }>;

/** Spark writes some of these names in capitals in a column's name, and lets those take arguments that it ignores. */
function defineRanking(shownAs: string, { summary, results, returns, compute }: Ranking): AnalyticFunction {
  const name = shownAs.toLowerCase();
  return defineAnalytic({
    name,
    parameters: [],
    summary,
    examples: [windowExample(`${name}()`, results)],
    display: () => `${shownAs}()`,
    overloads: [{ args: [], rest: shownAs === name ? undefined : ANY, returns, compute: () => compute }],
  });
}

export const rankings = [
  defineRanking('row_number', {
    summary: "The row's place in its partition, from 1.",
    results: '1 2 3 4',
    returns: INT,
    compute: ({ row, partitionStart }) => row - partitionStart + 1,
  }),
  defineRanking('RANK', {
    summary: 'The place of the first row that ties with this one. Ties leave gaps.',
    results: '1 2 2 4',
    returns: INT,
    compute: ({ peersStart, partitionStart }) => peersStart - partitionStart + 1,
  }),
  defineRanking('DENSE_RANK', {
    summary: 'Like `rank`, but ties leave no gaps.',
    results: '1 2 2 3',
    returns: INT,
    compute: ({ peerGroup }) => peerGroup + 1,
  }),
  defineRanking('PERCENT_RANK', {
    summary: "The share of the partition's other rows that come strictly before this one.",
    results: '0.0 0.3333333333333333 0.3333333333333333 1.0',
    returns: DOUBLE,
    compute: ({ peersStart, partitionStart, partitionEnd }) =>
      (peersStart - partitionStart) / Math.max(1, partitionEnd - partitionStart - 1),
  }),
  defineRanking('cume_dist', {
    summary: "The share of the partition's rows that come before this one or tie with it.",
    results: '0.25 0.75 0.75 1.0',
    returns: DOUBLE,
    compute: ({ peersEnd, partitionStart, partitionEnd }) =>
      (peersEnd - partitionStart) / (partitionEnd - partitionStart),
  }),
];

function bucketOf({ row, partitionStart, partitionEnd }: WindowCursor, buckets: number): number {
  const rows = partitionEnd - partitionStart;
  const size = Math.floor(rows / buckets);
  const larger = rows % buckets;
  const place = row - partitionStart;
  return 1 + Math.floor(place < larger * (size + 1) ? place / (size + 1) : (place - larger) / size);
}

export const ntile = defineAnalytic({
  name: 'ntile',
  parameters: ['buckets'],
  summary: 'Cuts the partition into buckets of nearly equal size, the larger first, and numbers them from 1.',
  examples: [windowExample('ntile(3)', '1 1 2 3')],
  overloads: [
    {
      args: [INT],
      defaults: [literal(1, INT)],
      constants: [0],
      coerce: requirePositive(0),
      returns: INT,
      compute({ args }) {
        const buckets = integerAt(args, 0);
        return (cursor) => bucketOf(cursor, buckets);
      },
    },
  ],
});
