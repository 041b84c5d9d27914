import { generatedTables } from '../data.ts';
import type { Suite } from '../workload.ts';

const ROWS_AT_SCALE_1 = 10_000_000;
const DENSITY = 'Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI)';

/** DuckDB's and Spark's functions of these names are in their peers' processes. */
const FUNCTIONS = [
  `CREATE TEMPORARY FUNCTION density(x DOUBLE) RETURNS DOUBLE LANGUAGE JAVASCRIPT AS $$ return ${DENSITY} $$`,
  `CREATE TEMPORARY FUNCTION densities(xs DOUBLE) RETURNS DOUBLE LANGUAGE JAVASCRIPT VECTORIZED
   AS $$ for (let i = 0; i < xs.length; i++) { const x = xs[i]; xs[i] = ${DENSITY}; } return xs $$`,
];

export const udf: Suite = {
  name: 'udf',
  summary: 'The normal density of 10M doubles, built in and as a UDF',
  async prepare(scale) {
    const rows = `SELECT hash(i) % 1000000007 / 1000000007 AS x FROM range(${Math.round(scale * ROWS_AT_SCALE_1)}) AS t(i)`;
    return {
      tables: await generatedTables(`udf-${scale}`, 'draws', rows),
      inMemory: true,
      functions: FUNCTIONS,
      queries: [
        { name: 'built-in', sql: 'SELECT sum(exp(-x * x / 2) / sqrt(2 * pi())) FROM draws' },
        { name: 'row', sql: 'SELECT sum(density(x)) FROM draws' },
        { name: 'vectorized', sql: 'SELECT sum(densities(x)) FROM draws' },
      ],
    };
  },
};
