import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { openSession, startSql } from '../support/sql.ts';
import { QueryMaker, TABLES } from './random-query.ts';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const runs = Number(process.env.FUZZ_RUNS ?? 40);

const two = await startSql({ threads: 2 });
const one = await startSql({ threads: 1 });
const duckdb = await DuckDBInstance.create(':memory:', { default_null_order: 'nulls_first_on_asc_last_on_desc' });
const oracle = await duckdb.connect();
after(() => duckdb.closeSync());

for (const [name, query] of Object.entries(TABLES)) {
  const create = `CREATE TABLE ${name} AS ${query}`;
  await Promise.all([two.sql.run(create), one.sql.run(create), oracle.run(create)]);
}

const variants = {
  'the optimizer off': openSession(two.engine, { settings: [['firesteel.optimizer.enabled', 'false']] }),
  'one thread and general numbers': openSession(one.engine, {
    settings: [['firesteel.narrowNumbers.enabled', 'false']],
  }),
};

/** Undefined for the few correlations that DuckDB cannot run. */
async function askDuckdb(query: string) {
  try {
    const rows = (await oracle.runAndReadAll(query)).getRows();
    return rows.map((row) => row.map((value) => String(value ?? 'NULL')).join('|')).sort();
  } catch {
    return undefined;
  }
}

async function compareRandomQueries(overBigTable: boolean, numRuns: number) {
  let confirmed = 0;
  const property = fc.asyncProperty(fc.gen(), fc.context(), async (draw, context) => {
    const query = new QueryMaker((limit) => draw((max) => fc.noBias(fc.nat(max)), limit - 1)).query(overBigTable);
    context.log(query);
    const [lines, expected] = await Promise.all([two.sql.lines(query), askDuckdb(query)]);
    lines.sort();
    for (const [name, session] of Object.entries(variants)) {
      assert.deepEqual((await session.lines(query)).sort(), lines, `differs with ${name}`);
    }
    if (!expected) return;
    assert.deepEqual(lines, expected, 'differs from DuckDB');
    confirmed++;
  });
  await fc.assert(property, { seed, numRuns });
  assert.ok(confirmed > numRuns / 2, `DuckDB ran only ${confirmed} of ${numRuns} queries`);
}

test('deeply nested queries give the same rows however they are run', () => compareRandomQueries(false, runs));

test('queries over several chunks give the same rows however they are run', () => compareRandomQueries(true, runs / 2));
