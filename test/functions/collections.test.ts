import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openSession, startSql } from '../support/sql.ts';
import { fails, testAnswers } from './answers.ts';

const { engine, sql } = await startSql();
const lenient = openSession(engine, { settings: [['spark.sql.ansi.enabled', 'false']] });

// Each answer is the one that Spark 4.1 gives.
const CASES = {
  'reading elements': [
    ['array(1, 2)[2]', fails('INVALID_ARRAY_INDEX')],
    ['element_at(array(1, 2), 3)', fails('INVALID_ARRAY_INDEX_IN_ELEMENT_AT')],
    ['try_element_at(array(1, 2), 0)', fails('INVALID_INDEX_OF_ZERO')],
    ["map(array(1), 'a')[array(1)]", 'a'],
    ['element_at(map(1L, 2), 1)', '2'],
    ["element_at(map(1, 2), '1')", fails('DATATYPE_MISMATCH')],
    ['size(NULL)', 'NULL'],
  ],
  'equality follows SQL': [
    ["array_distinct(array(-0.0D, 0.0D, double('NaN'), double('NaN')))", '[0.0,NaN]'],
    ['array_distinct(array(array(1, NULL), array(1, NULL), NULL, NULL))', '[[1,null],null]'],
    [
      "array_distinct(array(array('a,b'), array('a', 'b'), array('null'), array(NULL)))",
      '[["a,b"],["a","b"],["null"],[null]]',
    ],
    ["array_position(array(X'41', X'42'), X'42')", '2'],
    ["array_contains(array(struct(1, 'a')), struct(1, 'a'))", 'true'],
    ['array_contains(array(1), 1.0)', 'true'],
    ["array_contains(array(1), '1')", fails('DATATYPE_MISMATCH')],
    ['array_intersect(array(1, NULL), array(NULL, 1L))', '[1,null]'],
    ['arrays_overlap(array(), array(NULL))', 'false'],
    ["array_max(array(double('NaN'), 1))", 'NaN'],
    ["sort_array(array('😀', 'é', 'z'))", '["z","é","😀"]'],
    ['map(0.0D, 1, -0.0D, 2)', fails('DUPLICATED_MAP_KEY')],
    ['map(NULL, 1)', fails('NULL_MAP_KEY')],
    ['map(map(1, 2), 1)', fails('DATATYPE_MISMATCH')],
    ['map_concat(map(1, 2), map(1, 3))', fails('DUPLICATED_MAP_KEY')],
  ],
  'editing arrays': [
    ['array_insert(array(1, 2), -5, 3)', '[3,null,null,1,2]'],
    ['array_insert(array(1), 4, 2L)', '[1,null,null,2]'],
    ['array_append(array(), NULL)', '[null]'],
    ['slice(array(1, 2), -3, 2)', '[]'],
    ['slice(array(1), 0, 1)', fails('INVALID_PARAMETER_VALUE')],
    ['flatten(array(array(1), NULL))', 'NULL'],
    ['concat(array(), array(1), array(2.5))', '[1.0,2.5]'],
    ['array_repeat(1, 2147483647)', fails('COLLECTION_SIZE_LIMIT_EXCEEDED')],
  ],
  sequences: [
    ['sequence(1Y, 127Y, 100Y)', '[1,101]'],
    ['sequence(9223372036854775806L, 9223372036854775807L)', '[9223372036854775806,9223372036854775807]'],
    ['sequence(1, 1, 0)', '[1]'],
    ["sequence(DATE '2020-03-31', DATE '2020-01-01', INTERVAL -1 MONTH)", '[2020-03-31,2020-02-29,2020-01-31]'],
    ["sequence(DATE '2020-01-01', DATE '2020-01-05', INTERVAL 36 HOUR)", '[2020-01-01,2020-01-02,2020-01-04]'],
    ['sequence(1.0, 3)', fails('DATATYPE_MISMATCH')],
    ['sequence(1, 9000000000)', fails('COLLECTION_SIZE_LIMIT_EXCEEDED')],
  ],
  lambdas: [
    ["transform(array('a', 'b'), x -> upper(x) || x)", '["Aa","Bb"]'],
    ["transform(array(X'41', X'42'), x -> concat(x, x))", '[AA,BB]'],
    ['transform(array(1, 2), x -> transform(array(10, 20), y -> x + y))', '[[11,21],[12,22]]'],
    ['transform(array(1, 2), 7)', '[7,7]'],
    ['transform(array(1), (a, b, c) -> a)', fails('INVALID_LAMBDA_FUNCTION_CALL')],
    ['filter(array(1, NULL), x -> x > 0)', '[1]'],
    ['forall(array(1, NULL), x -> x > 0)', 'NULL'],
    ['exists(array(1), x -> x)', fails('DATATYPE_MISMATCH')],
    ['aggregate(array(1, 2), CAST(array() AS ARRAY<INT>), (a, x) -> array_prepend(a, x))', '[2,1]'],
    ['aggregate(array(1L), 0, (a, x) -> a + x)', fails('DATATYPE_MISMATCH')],
    ['map_zip_with(map(1, 2), map(2L, 3), (k, a, b) -> coalesce(a, b))', '{1:2,2:3}'],
    ['transform_keys(map(1, 2, 2, 3), (k, v) -> 1)', fails('DUPLICATED_MAP_KEY')],
  ],
};

testAnswers(sql, CASES);

test('outside ANSI mode a missing element is NULL, and the size of NULL is -1', async () => {
  assert.deepEqual(await lenient.lines('SELECT array(1)[1], element_at(array(1), 2), size(NULL)'), ['NULL|NULL|-1']);
});

test('a sequence of days keeps the time on the clock across a change of offset', async () => {
  const pacific = openSession(engine, { settings: [['TimeZone', 'America/Los_Angeles']] });
  assert.equal(
    await pacific.value("SELECT sequence(TIMESTAMP '2020-03-07 12:00:00', TIMESTAMP '2020-03-08 12:00:00')"),
    '[2020-03-07 12:00:00,2020-03-08 12:00:00]',
  );
});

test('structs take their field names from columns and fields', async () => {
  const query = `SELECT struct(a, s.b, 1) AS x, arrays_zip(a, s.b) AS y
    FROM VALUES (array(1), named_struct('b', array('c'))) AS t(a, s)`;
  assert.deepEqual(await sql.schema(query), [
    'x:struct<a:array<int>,b:array<string>,col3:int>',
    'y:array<struct<a:int,b:string>>',
  ]);
});

test('generators keep or drop rows that have no elements', async () => {
  const input = 'FROM VALUES (1, array(5, NULL)), (2, array()), (3, NULL) AS t(id, a)';
  assert.deepEqual(await sql.lines(`SELECT id, explode(a) ${input}`), ['1|5', '1|NULL']);
  assert.deepEqual(await sql.lines(`SELECT id, posexplode_outer(a) ${input}`), [
    '1|0|5',
    '1|1|NULL',
    '2|NULL|NULL',
    '3|NULL|NULL',
  ]);
  assert.deepEqual(await sql.lines("SELECT inline(array(struct(1, 'a'), NULL))"), ['1|a', 'NULL|NULL']);
  assert.deepEqual(await sql.lines('SELECT stack(2, NULL, 1, 2)'), ['NULL|1', '2|NULL']);
  assert.equal(await sql.condition("SELECT stack(2, 1, 'a')"), 'DATATYPE_MISMATCH');
});

test('lambdas read the row across chunks and threads', async () => {
  const query = `SELECT sum(x) FROM range(100000)
    LATERAL VIEW explode(filter(transform(sequence(1, 3), n -> n * id), v -> v != id)) AS x`;
  assert.equal(await sql.value(query), String((5 * 99_999 * 100_000) / 2));
});

test('under LAST_WIN a repeated key keeps its first place and its last value', async () => {
  const lastWins = openSession(engine, { settings: [['spark.sql.mapKeyDedupPolicy', 'last_win']] });
  for (const [expression, expected] of [
    ["map(1, 'a', 2, 'b', 1, 'c')", '{1 -> c, 2 -> b}'],
    ['map_concat(map(1, 2, 3, 4), map(1, NULL))', '{1 -> null, 3 -> 4}'],
    ["str_to_map('a:1,b:2,a:3')", '{a -> 3, b -> 2}'],
    ['transform_keys(map(1, 2, 3, 4), (k, v) -> id)', '{0 -> 4}'],
    ['map_from_entries(array((1, 2), (1, 3)))', '{1 -> 3}'],
    ['map_from_arrays(array(0D, -0D), array(1, 2))', '{0.0 -> 2}'],
  ]) {
    const query = `SELECT string(${expression}) FROM range(1)`;
    assert.equal(await lastWins.value(query), expected);
    assert.equal(await sql.condition(query), 'DUPLICATED_MAP_KEY');
  }
  assert.equal(await lastWins.condition('SELECT map(1, 1, 1, 2, NULL, 3)'), 'NULL_MAP_KEY');
});

test('sql_keywords is a table of keywords', async () => {
  assert.deepEqual(await sql.schema('SELECT * FROM sql_keywords()'), ['keyword:string', 'reserved:boolean']);
  const summary = 'SELECT count(DISTINCT keyword), min(keyword), max(keyword), any(reserved) FROM sql_keywords()';
  assert.deepEqual(await sql.lines(summary), ['395|ADD|ZONE|false']);
});
