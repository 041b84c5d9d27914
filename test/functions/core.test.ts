import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openSession, startSql } from '../support/sql.ts';

const { engine, sql } = await startSql();
const lenient = openSession(engine, { settings: [['spark.sql.ansi.enabled', 'false']] });

const list = (count, item, separator = ', ') => Array.from({ length: count }, (_, i) => item(i)).join(separator);

test('a fault is an error in ANSI mode, and a lenient result otherwise', async () => {
  const cases = [
    ['2147483647 + 1', 'ARITHMETIC_OVERFLOW', '-2147483648'],
    ['127Y + 1Y', 'BINARY_ARITHMETIC_OVERFLOW', '-128'],
    ['-9223372036854775808L div -1', 'ARITHMETIC_OVERFLOW', '-9223372036854775808'],
    [`${'9'.repeat(38)} + 1`, 'NUMERIC_VALUE_OUT_OF_RANGE', 'NULL'],
    ['1D / 0', 'DIVIDE_BY_ZERO', 'NULL'],
    ['pmod(1.5, 0)', 'REMAINDER_BY_ZERO', 'NULL'],
    ["int('1.9')", 'CAST_INVALID_INPUT', '1'],
    ['tinyint(1e10)', 'CAST_OVERFLOW', '-1'],
    ["'1' + '2'", 'DATATYPE_MISMATCH', '3.0'],
    ['1 = true', 'DATATYPE_MISMATCH', 'true'],
  ];
  for (const [expression, condition, result] of cases) {
    assert.equal(await sql.condition(`SELECT ${expression}`), condition, expression);
    assert.equal(await lenient.value(`SELECT ${expression}`), result, expression);
  }
});

test('types meet as in Spark', async () => {
  const types = "typeof(1F + 1), typeof('1' + 1Y), typeof(coalesce(1, '1')), typeof(1.5 * 100), typeof(1.5 * int(100))";
  assert.deepEqual(await sql.lines(`SELECT ${types}`), ['double|bigint|bigint|decimal(6,1)|decimal(13,1)']);
  assert.deepEqual(await lenient.lines(`SELECT ${types}`), ['float|double|string|decimal(6,1)|decimal(13,1)']);
});

test('a bad call names its fault', async () => {
  const cases = {
    'round()': 'WRONG_NUM_ARGS',
    'round(true)': 'DATATYPE_MISMATCH',
    'round(1.5, id)': 'DATATYPE_MISMATCH',
    'round(scale => 1)': 'REQUIRED_PARAMETER_NOT_FOUND',
    'round(1, digits => 1)': 'UNRECOGNIZED_PARAMETER_NAME',
    'round(1, value => 1)': 'DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT',
    'round(value => 1, 1)': 'UNEXPECTED_POSITIONAL_ARGUMENT',
    'round(DISTINCT 1)': 'INVALID_SQL_SYNTAX',
    'round(x -> x)': 'INVALID_LAMBDA_FUNCTION_CALL',
    'exists(array(1), (x, y) -> true)': 'INVALID_LAMBDA_FUNCTION_CALL',
    'percentile_cont(0.5)': 'INVALID_WITHIN_GROUP_EXPRESSION',
    'percentile_cont() WITHIN GROUP (ORDER BY id)': 'WRONG_NUM_ARGS',
    'mode(id) WITHIN GROUP (ORDER BY id, id)': 'INVALID_WITHIN_GROUP_EXPRESSION',
  };
  for (const [call, condition] of Object.entries(cases)) {
    assert.equal(await sql.condition(`SELECT ${call} FROM range(1)`), condition, call);
  }
});

test('column names show defaults, and named arguments in their places', async () => {
  assert.deepEqual(await sql.schema('SELECT round(1.25D), round(scale => 1, value => 1.25D), log(2), -(1 + 2)'), [
    'round(1.25, 0):double',
    'round(1.25, 1):double',
    'LOG(E(), 2):double',
    '(- (1 + 2)):int',
  ]);
});

test('a branch that is not taken cannot fail', async () => {
  const guarded = 'if(id = 0, 0, 6 div id), id = 0 OR 6 / id > 1, id != 0 AND 6 % id = 0, coalesce(id, 1 div id)';
  assert.deepEqual(await sql.lines(`SELECT ${guarded} FROM range(2)`), ['0|true|false|0', '6|true|true|1']);
});

test('BETWEEN and nullif evaluate a random value once', async () => {
  const share = Number(await sql.value('SELECT count(*) / 20000 FROM range(20000) WHERE rand(3) BETWEEN 0.4 AND 0.6'));
  assert.ok(Math.abs(share - 0.2) < 0.02, `${share}`);
  assert.equal(await sql.value('SELECT min(x) FROM (SELECT nullif(int(rand(3) * 3), 0) AS x FROM range(1000))'), '1');
});

test('seeded random numbers do not depend on the thread count', async () => {
  const query = 'SELECT sum(x) FROM (SELECT hash(id, rand(5), randn(5)) AS x FROM range(140000))';
  const single = openSession(engine, { settings: [['firesteel.threads', '1']] });
  assert.equal(await sql.value(query), await single.value(query));
});

test('long lists of items, terms and branches give the right rows', async () => {
  const count = (condition) => sql.value(`SELECT count(*) FROM range(3000) WHERE ${condition}`);
  assert.equal(await count(`id IN (${list(100_000, (i) => i * 100)})`), '30');
  assert.equal(await count(`string(id) IN (${list(1000, (i) => `'${i * 10}'`)})`), '300');
  assert.equal(await count(`array(id) IN (${list(50, (i) => `array(${i * 100}L)`)})`), '30');
  assert.equal(await count(`id NOT IN (${list(10, String)}, NULL)`), '0');
  assert.equal(await count(list(1000, (i) => `id * ${i + 1} = ${(i + 1) ** 2}`, ' OR ')), '1000');
  assert.equal(await count(`CASE ${list(1000, (i) => `WHEN id = ${i} THEN ${i % 2}`, ' ')} END = 1`), '500');
});

test('a number next to the middle of two floats goes to the nearer', async () => {
  const cases = [
    ['9007199791611905L', '9.0072003E15'],
    ['16777217.0000000001', '1.6777218E7'],
    ['-16777217.0000000001', '-1.6777218E7'],
    ['16777217.0', '1.6777216E7'],
    ["'1.00000017881393432617187499'", '1.0000001'],
  ];
  for (const [value, nearest] of cases) {
    assert.deepEqual(await sql.lines(`SELECT float(${value}), float(x) FROM VALUES (${value}), (NULL) AS t(x)`), [
      `${nearest}|${nearest}`,
      `${nearest}|NULL`,
    ]);
  }
});

test('a FLOAT literal is rounded once', async () => {
  assert.equal(await sql.value('SELECT 1.00000005960464477539062500001F'), '1.0000001');
});

test('an ordered string_agg is named listagg', async () => {
  assert.deepEqual(
    await sql.schema("SELECT string_agg(a) WITHIN GROUP (ORDER BY a), string_agg(a) FROM VALUES ('a') t(a)"),
    ['listagg(a, NULL) WITHIN GROUP (ORDER BY a ASC NULLS FIRST):string', 'string_agg(a, NULL):string'],
  );
});
