// A call may read a stored value in place, or keep its result as codes or bytes. The answer must be the general one.
import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import fc from 'fast-check';
import { arrayType, decimalType, STRING } from '../../src/types/data-type.ts';
import { openSession, startSql } from '../support/sql.ts';

const { engine, sql } = await startSql();
const lenient = openSession(engine, { settings: [['spark.sql.ansi.enabled', 'false']] });

const ROWS = 40_000;

const COLUMNS = `id,
  if(id % 7 = 0, NULL, slice(array(id % 5, nullif(id % 3, 1), xxhash64(id % 4)), 1, int(id % 4))) AS longs,
  slice(array(concat('é', id % 3), NULL, ''), 1, int(id % 4)) AS texts,
  array(double(elt(1 + id % 3, 'NaN', '-0.0', '1.5'))) AS doubles,
  if(id % 5 = 0, NULL, named_struct('n', nullif(id % 4, 2), 'inner',
    if(id % 3 = 0, NULL, named_struct('text', concat('t', id), 'list', array(array(id), NULL))))) AS record,
  array(named_struct('price', id * 0.25), NULL) AS records`;

// The view computes its values row by row, so calls on it get datums.
before(async () => {
  await sql.run(`CREATE VIEW computed AS SELECT ${COLUMNS} FROM range(${ROWS})`);
  await sql.run('CREATE TABLE stored AS SELECT * FROM computed');
});

const READS = `size(longs), longs[1], get(texts, id % 5 - 1), element_at(longs, -1), try_element_at(texts, 3),
  array_contains(longs, 2), array_contains(longs, xxhash64(3L)), array_contains(longs, nullif(id % 6, 4)),
  array_contains(texts, 'é1'), array_contains(texts, ''), array_contains(doubles, 0D), array_contains(doubles, double('NaN')),
  record.n, record.inner, record.inner.text, record.inner.list[0][0], size(record.inner.list), record IS NULL,
  records[id % 3].price, array_contains(record.inner.list, array(6L)), transform(longs, x -> x % 2 + size(texts) + record.n)`;

for (const [where, query] of Object.entries({
  'a scan': `SELECT ${READS} FROM $`,
  'the build side of an outer join': `SELECT ${READS} FROM (SELECT id AS k FROM range(${2 * ROWS}))
    LEFT JOIN (SELECT * FROM $ WHERE id < 900) ON id = k WHERE k < 1000 ORDER BY k`,
  'a generator': 'SELECT id, posexplode(record.inner.list) FROM $',
})) {
  test(`parts of arrays and structs are the same when read in place by ${where}`, async () => {
    assert.deepEqual(
      await lenient.lines(query.replace('$', 'stored')),
      await lenient.lines(query.replace('$', 'computed')),
    );
  });
}

test('an index outside a stored array fails as it does for any other', async () => {
  for (const read of ['longs[2]', 'element_at(longs, -3)', 'try_element_at(longs, 0)']) {
    // The message has the array's size, and which row fails first depends on the threads.
    for (const size of [0, 1, 2]) {
      const [stored, computed] = [
        await sql.error(`SELECT ${read} FROM stored WHERE size(longs) = ${size}`),
        await sql.error(`SELECT ${read} FROM computed WHERE size(longs) = ${size}`),
      ];
      assert.deepEqual([stored.condition, stored.message], [computed.condition, computed.message]);
    }
  }
});

test('a choice among constant strings groups, sorts, joins and is stored by their text', async () => {
  const labelled = (first, second) =>
    `SELECT CASE id % 4 WHEN 0 THEN '${first}' WHEN 1 THEN '${second}' WHEN 2 THEN '${first}' END AS label FROM stored`;
  const counts = (rows) => sql.lines(`SELECT label, count(*) / ${ROWS} FROM (${rows}) GROUP BY label ORDER BY label`);
  assert.deepEqual(await counts(labelled('é', '')), ['NULL|0.25', '|0.25', 'é|0.5']);
  const both = `${labelled('z', 'a')} UNION ALL ${labelled('a', 'z')}`;
  assert.deepEqual(await counts(both), ['NULL|0.5', 'a|0.75', 'z|0.75']);
  await sql.run(`CREATE TABLE labels AS ${both}`);
  assert.deepEqual(await counts('TABLE labels'), ['NULL|0.5', 'a|0.75', 'z|0.75']);
  assert.deepEqual(await sql.lines(`SELECT min(label), max(label) FROM (${labelled('z', 'a')})`), ['a|z']);
  assert.deepEqual(await sql.lines(`${labelled('z', 'a')} INTERSECT ${labelled('a', 'b')} ORDER BY 1`), ['NULL', 'a']);
  const agree = "SELECT count_if(if(id % 2 = 0, 'ab', 'c') = if(id % 2 = 0, 'a', 'bc')) FROM stored";
  assert.equal(await sql.value(agree), '0');
});

test('numbers, dates and timestamps have the same text alone as in an array', async () => {
  const zoned = openSession(engine, { settings: [['TimeZone', 'America/St_Johns']] });
  for (const value of [
    'xxhash64(id)',
    'int(id - 500)',
    'CAST((id - 500) / 1000 AS DECIMAL(9, 4))',
    'CAST(xxhash64(id) AS DECIMAL(38, 6)) * 1000',
    "date_add(DATE '0001-01-01', int(xxhash64(id) % 5000000))",
    'timestamp_micros(xxhash64(id) DIV 2)',
    'timestamp_millis(xxhash64(id) % 4000000000000)',
    'CAST(timestamp_seconds(id * 86399) AS TIMESTAMP_NTZ)',
  ]) {
    const differing = `SELECT v FROM (SELECT ${value} AS v FROM range(3000)) WHERE concat('[', string(v), ']') <> string(array(v))`;
    assert.deepEqual(await zoned.lines(differing), [], value);
  }
});

test('a BIGINT becomes the double that is nearest to its digits', async () => {
  const longs =
    'SELECT shiftright(xxhash64(id), int(id % 12)) AS v FROM range(5000) UNION ALL VALUES (9007199254740993), (-9223372036854775808)';
  const differs = 'double(v) <> double(string(v)) OR double(CAST(v AS DECIMAL(30))) <> double(string(v))';
  assert.deepEqual(await sql.lines(`SELECT v FROM (${longs}) WHERE ${differs}`), []);
});

test('a constant JSON path finds in any text what a computed one finds', async () => {
  const scalar = fc.constantFrom(
    ...String.raw`null true false 0 -0 12 007 1.50 -1e3 1E+400 1. - nul truely NaN "" "é" 'x' "a\"b" "\u00e9" "\u0" "\q"`.split(
      ' ',
    ),
  );
  const name = fc.constantFrom('"a"', '"a"', ' "b" ', '"é"', String.raw`"\u0061"`, "'a'");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, scalar, tie('array'), tie('object'), tie('object')),
    array: fc.array(tie('value'), { maxLength: 3 }).map((items) => `[${items.join(' ,\n')}]`),
    object: fc
      .array(fc.tuple(name, tie('value')), { maxLength: 3 })
      .map((members) => `{${members.map((member) => member.join(': '))}}`),
  }));
  const cut = fc
    .tuple(value, fc.nat(30), fc.constantFrom('', ',', '}', '"'))
    .map(([text, at, put]) => text.slice(0, at) + put + text.slice(at + 1));
  const texts = fc.sample(fc.oneof(value, value, cut), { seed: 7, numRuns: 6000 });
  await sql.run('CREATE TABLE documents AS SELECT explode(?) AS text', [{ type: arrayType(STRING), value: texts }]);
  for (const path of ['$', '$.a', '$.é', '$.a.b', '$[0]', '$[1].a', '$.a[1]', '$.b.a[0]']) {
    const read = (steps) => sql.rows(`SELECT array(get_json_object(text, ${steps})) FROM documents`);
    const found = await read(`'${path}'`);
    assert.ok(
      found.some(([cell]) => cell !== '[null]'),
      path,
    );
    assert.deepEqual(found, await read(`if(rand() < 2, '${path}', '')`), path);
  }
});

test('a sum of wide decimals of either sign is exact', async () => {
  const values = Array.from({ length: 9000 }, (_, id) => BigInt(id * 7919 - 30_000_000) * 3n ** BigInt(id % 53));
  const parameters = [{ type: arrayType(decimalType(38, 0)), value: values }];
  const total = values.reduce((sum, value) => sum + value);
  assert.equal(await sql.value('SELECT sum(v) FROM explode(?) AS t(v)', parameters), String(total));
});
