// These read the grouping sets of their query, so the analyzer resolves them (analyzer/expressions/grouping-functions.ts).
// The definitions give them their place in the reference and in SHOW FUNCTIONS.
import { groupingWithoutSets } from '../../errors/conditions/queries.ts';
import { defineScalar, overload } from '../scalar.ts';
import { ANY } from '../type-classes.ts';

function rewrite(): never {
  throw groupingWithoutSets();
}

export const grouping = defineScalar({
  name: 'grouping',
  parameters: ['key'],
  summary: 'With ROLLUP, CUBE or GROUPING SETS, 1 in a row that is not grouped by the key, and otherwise 0.',
  examples: [{ sql: 'SELECT grouping(x) FROM VALUES (7) AS t(x) GROUP BY ROLLUP (x) ORDER BY 1', result: '0\n1' }],
  overloads: [overload({ args: [ANY], rewrite })],
});

export const groupingId = defineScalar({
  name: 'grouping_id',
  parameters: ['keys'],
  summary: 'The results of `grouping` for all the keys as the bits of a number, with the last key lowest.',
  examples: [
    { sql: 'SELECT grouping_id() FROM VALUES (7, 8) AS t(x, y) GROUP BY ROLLUP (x, y) ORDER BY 1', result: '0\n1\n3' },
  ],
  overloads: [overload({ args: [], rest: ANY, rewrite })],
});
