import { doubleToLong, LONG_MAX } from '../../runtime/numbers/mixed.ts';
import { BIGINT, DOUBLE } from '../../types/data-type.ts';
import { defineScalar, overload } from '../scalar.ts';
import { ANY_DAY_TIME, ANY_YEAR_MONTH } from '../type-classes.ts';

type Position = number | bigint;

function bucketOf(value: number, start: number, end: number, count: bigint): bigint | null {
  const validRange = start !== end && Number.isFinite(start) && Number.isFinite(end);
  if (!validRange || count <= 0n || count === LONG_MAX || Number.isNaN(value)) return null;
  if (start > end) return bucketOf(-value, -start, -end, count);
  if (value < start) return 0n;
  if (value >= end) return count + 1n;
  return BigInt.asIntN(64, BigInt(doubleToLong((Number(count) * (value - start)) / (end - start))) + 1n);
}

export const widthBucket = defineScalar({
  name: 'width_bucket',
  parameters: ['value', 'start', 'end', 'count'],
  summary:
    'Which of `count` equal parts of a range holds the value, from 1. Before `start` gives 0, and from `end` on, ' +
    '`count + 1`.',
  examples: [
    { sql: 'SELECT width_bucket(37, 0, 100, 10)', result: '4' },
    { sql: 'SELECT width_bucket(37, 100, 0, 10)', result: '7' },
  ],
  overloads: [DOUBLE, ANY_YEAR_MONTH, ANY_DAY_TIME].map((type) =>
    overload({
      args: [type, type, type, BIGINT],
      returns: BIGINT,
      run: (value: Position, start: Position, end: Position, count: bigint) =>
        bucketOf(Number(value), Number(start), Number(end), count),
    }),
  ),
});
