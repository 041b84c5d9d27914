import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Sample } from '../../src/functions/statistics/sample.ts';
import { startSql } from '../support/sql.ts';

const { sql } = await startSql();
const line = async (query) => (await sql.lines(query)).join('\n');

test('selection finds the ranks that sorting does, also between additions', () => {
  const value = fc.oneof(
    fc.integer({ min: 0, max: 5 }),
    fc.double().map((x) => x + 0),
  );
  fc.assert(
    fc.property(fc.array(value, { minLength: 1, maxLength: 900, size: 'max' }), fc.array(fc.nat()), (values, picks) => {
      const sample = new Sample();
      for (const end of [Math.ceil(values.length / 2), values.length]) {
        for (const item of values.slice(sample.size, end)) sample.add(item);
        const sorted = Float64Array.from(values.slice(0, end)).sort();
        for (const pick of picks) assert.equal(sample.at(pick % end), sorted[pick % end]);
      }
    }),
    { seed: 7, numRuns: 200 },
  );
});

test('partial states from many morsels merge to the statistics of the whole', async () => {
  const [row] = await sql.rows(`
    SELECT skewness(id * id), kurtosis(id * id), stddev(id), corr(id, id * id), regr_slope(id * id, id),
      regr_intercept(id * id, id), covar_samp(id, -id), median(id * id), count_if(id % 3 = 0), bit_xor(id + 1)
    FROM range(300000)`);
  const expected = [
    0.63887836182, -0.85714084828, 86602.684716, 0.96824563483, 299999, -14999850000.33, -7500025000, 22499850000.5,
    1e5, 3e5,
  ];
  for (const [i, cell] of row.entries())
    assert.ok(Math.abs(Number(cell) / expected[i] - 1) < 1e-10, `column ${i}: ${cell}`);
});

test('values far from zero keep their variance', async () => {
  assert.equal(await line('SELECT round(var_pop(1e12 + x), 12) FROM VALUES (3), (4), (6), (7) AS t(x)'), '2.5');
});

test('no rows give NULL, zero or an empty array', async () => {
  const calls =
    'var_pop(x), collect_list(x), median(x), mode(x), count_if(x > 1), bool_and(x > 1), bit_or(x), listagg(x), approx_count_distinct(x), regr_count(x, x)';
  assert.equal(
    await line(`SELECT ${calls} FROM VALUES (1) AS t(x) WHERE x > 1`),
    'NULL|[]|NULL|NULL|0|NULL|NULL|NULL|0|0',
  );
});

test('a variable that does not vary', async () => {
  const rows = 'FROM VALUES (1, 1), (1, 2) AS t(flat, x)';
  assert.equal(
    await line(`SELECT regr_r2(flat, x), regr_r2(x, flat), regr_slope(x, flat), skewness(flat) ${rows}`),
    '1.0|NULL|NULL|NULL',
  );
  assert.equal(await sql.condition(`SELECT corr(flat, x) ${rows}`), 'DIVIDE_BY_ZERO');
});

test('bitwise aggregates keep all 64 bits', async () => {
  assert.equal(
    await line('SELECT bit_and(x), bit_or(x), bit_xor(x) FROM VALUES (9223372036854775807L), (-4294967297L) AS t(x)'),
    '9223372032559808511|-1|-9223372032559808512',
  );
  assert.equal(
    await line('SELECT bit_and(x), bit_xor(x) FROM VALUES (-4294967297L), (-2L) AS t(x)'),
    '-4294967298|4294967297',
  );
});

test('percentiles take weights, directions, NaN and intervals', async () => {
  assert.equal(
    await line(
      'SELECT percentile(x, array(0, 0.5), n), percentile_disc(0.75) WITHIN GROUP (ORDER BY x DESC) FROM VALUES (0, 0), (1, 2), (2, 1), (5, 3) AS t(x, n)',
    ),
    '[1.0,3.5]|1.0',
  );
  assert.equal(
    await line("SELECT median(x), approx_percentile(x, 1) FROM VALUES (double('NaN')), (1D), (2D) AS t(x)"),
    '2.0|NaN',
  );
  assert.equal(
    await line('SELECT median(x) FROM VALUES (INTERVAL 1 DAY), (INTERVAL 2 DAYS) AS t(x)'),
    '1 12:00:00.000000000',
  );
  assert.equal(await sql.condition('SELECT percentile(1, 1.5)'), 'DATATYPE_MISMATCH');
  assert.equal(await sql.condition('SELECT percentile(1, 0.5, -1)'), 'NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION');
});

test('sets and modes compare nested values by content', async () => {
  assert.equal(
    await line('SELECT collect_set(array(id % 2)), mode(struct(least(id, 7) AS a)) FROM range(3000)'),
    '[[0],[1]]|{"a":7}',
  );
});

test('a running window sees each earlier state unchanged', async () => {
  assert.deepEqual(await sql.lines('SELECT collect_list(id) OVER (ORDER BY id) FROM range(3)'), [
    '[0]',
    '[0,1]',
    '[0,1,2]',
  ]);
});

test('distinct estimates are the ones that Spark makes for small and large counts', async () => {
  assert.equal(
    await line('SELECT approx_count_distinct(id % 1000), approx_count_distinct(id) FROM range(10000)'),
    '1026|9571',
  );
});

test('sketches of every size merge to the estimates that one pass over each group makes', async () => {
  const rows = '(SELECT id, floor(log2(id * 7919 % 140000 + 1)) AS g FROM range(140000))';
  const calls = ['id', "concat('é', id)", 'id / 3, 0.3', 'nullif(id % 5000, 7), 0.01'].map(
    (args) => `approx_count_distinct(${args})`,
  );
  const windows = calls.map((call) => `${call} OVER (PARTITION BY g)`);
  const merged = await sql.lines(`SELECT g, ${calls} FROM ${rows} GROUP BY g ORDER BY g`);
  assert.equal(merged.length, 18);
  assert.deepEqual(merged, await sql.lines(`SELECT DISTINCT g, ${windows} FROM ${rows} ORDER BY g`));
});
