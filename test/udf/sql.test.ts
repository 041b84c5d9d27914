import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { openSession, startSql } from '../support/sql.ts';

const { engine, sql } = await startSql();

function define(signature, body, session = sql) {
  return session.run(`CREATE OR REPLACE TEMP FUNCTION ${signature} LANGUAGE JAVASCRIPT AS $$ ${body} $$`);
}

await define('inc(a BIGINT) RETURNS BIGINT', 'return a === null ? null : a + 1');
await define('positive(a BIGINT) RETURNS BIGINT', 'if (!(a > 0)) throw new Error("got " + a); return a');
await define('near(a BIGINT, b BIGINT) RETURNS BOOLEAN', 'return Math.abs(a - b) === 1');
await define('total(xs BIGINT) RETURNS BIGINT AGGREGATE', 'return xs.reduce((sum, x) => sum + (x ?? 100), 0)');
await define('upto(n INT) RETURNS TABLE (i INT, s STRING)', 'for (let i = 0; i < n; i++) yield { i, s: "#" + i }');
await sql.run('CREATE TEMP TABLE t AS SELECT id, id % 2 AS k, nullif(id, 2) AS n FROM range(4)');

describe('a call', () => {
  const answers = [
    ['SELECT inc(41), inc(NULL), inc(a => 1), inc(inc(1)) * 2', '42|NULL|2|6'],
    ['SELECT id FROM t WHERE inc(n) > 1 ORDER BY -inc(id)', '3', '1'],
    ['SELECT inc(k), inc(sum(inc(id))) FROM t GROUP BY inc(k) HAVING inc(count(*)) = 3 ORDER BY 1', '1|5', '2|7'],
    ['SELECT inc(k), count(DISTINCT inc(id)) FROM t GROUP BY ROLLUP (inc(k)) ORDER BY 1', 'NULL|4', '1|2', '2|2'],
    ['SELECT sum(inc(id)) OVER (PARTITION BY inc(k) ORDER BY inc(id)) FROM t ORDER BY id', '1', '2', '4', '6'],
    ['SELECT a.id, b.id FROM t a JOIN t b ON inc(a.id) = b.id AND a.k = 1', '1|2'],
    ['SELECT count(*) FROM t a JOIN t b ON near(a.id, b.id)', '6'],
    [
      'SELECT a.id, b.id FROM t a LEFT JOIN t b ON near(a.id, b.id) AND b.id = 0 ORDER BY 1',
      '0|NULL',
      '1|0',
      '2|NULL',
      '3|NULL',
    ],
    ['SELECT inc(a.id), inc(b.id) FROM t a FULL JOIN t b ON a.id = b.id + 3 WHERE b.k = 0 ORDER BY 2', '4|1', 'NULL|3'],
    ['SELECT id FROM t WHERE inc(id) NOT IN (SELECT inc(k) FROM t) ORDER BY 1', '2', '3'],
    ['SELECT (SELECT max(inc(b.id)) FROM t b WHERE b.k = a.k) FROM t a WHERE id < 2 ORDER BY id', '3', '4'],
    ['SELECT transform(array(id, 10), x -> inc(x)) FROM t WHERE id = 3', '[4,11]'],
    ['SELECT explode(array(inc(id))) FROM t LIMIT 2', '1', '2'],
    ['WITH c AS (SELECT inc(id) AS x FROM t) SELECT sum(a.x * b.x) FROM c a JOIN c b USING (x)', '30'],
    ['WITH RECURSIVE r(x) AS (SELECT 1L UNION ALL SELECT inc(x) FROM r WHERE x < 3) SELECT * FROM r', '1', '2', '3'],
    ['SELECT inc(id) FROM t WHERE id = 0 UNION ALL SELECT inc(id) FROM range(5, 6)', '1', '6'],
    ['SELECT * FROM VALUES (inc(1), 1), (0.5, inc(2))', '2.0|1', '0.5|3'],
    ['SELECT inc(id) FROM t WHERE id < 0'],
    ['SELECT inc(id), inc(k) FROM (SELECT k AS id, id AS k FROM t)', '1|1', '2|2', '1|3', '2|4'],
    ["SELECT substr('abc', inc(1)), '2' LIKE string(inc(1)), array(5, 6)[inc(0)], 2 IN (inc(1), 7)", 'bc|true|6|true'],
    // None of these reaches `positive` with a value that it refuses.
    ['SELECT CASE WHEN n > 0 THEN positive(n) WHEN id = 0 THEN -1 ELSE positive(id) END FROM t', '-1', '1', '2', '3'],
    [
      'SELECT id = 0 OR positive(id) = 1, id > 0 AND positive(6 div id) = 2, coalesce(n, positive(id)) FROM t LIMIT 1',
      'true|false|0',
    ],
    ['SELECT count(*) FROM t WHERE n IS NOT NULL AND id * 2 > 0 AND positive(n) > 0', '2'],
    ['SELECT sum(positive(id)) FILTER (WHERE id > 0) FROM t', '6'],
    [
      'SELECT k, total(n), total(DISTINCT k), total(id) FILTER (WHERE id > 1) FROM t GROUP BY k ORDER BY k',
      '0|100|0|2',
      '1|4|1|3',
    ],
    ['SELECT total(id) FROM t WHERE id < 0', '0'],
    ['SELECT total(id) OVER (ORDER BY id ROWS 1 PRECEDING) FROM t ORDER BY id', '0', '1', '3', '5'],
    ['SELECT * FROM (SELECT k, id FROM t) PIVOT (total(id) FOR k IN (1))', '4'],
    ['SELECT * FROM upto(2)', '0|#0', '1|#1'],
    ['SELECT id, upto(id) FROM t WHERE id < 3', '1|0|#0', '2|0|#0', '2|1|#1'],
    ['SELECT id, s FROM t, LATERAL upto(k) WHERE id > 1', '3|#0'],
    ['SELECT id, j FROM t LATERAL VIEW OUTER upto(k) u AS j, z WHERE id < 2', '0|NULL', '1|0'],
  ];
  for (const optimized of [true, false]) {
    test(`may stand anywhere, ${optimized ? 'with' : 'without'} the optimizer`, async () => {
      await sql.run(`SET firesteel.optimizer.enabled = ${optimized}`);
      for (const [query, ...lines] of answers) assert.deepEqual(await sql.lines(query), lines, query);
      await sql.run('RESET firesteel.optimizer.enabled');
    });
  }

  test('keeps the order of a large input, and is made a batch at a time', async () => {
    await define('sizes(xs BIGINT) RETURNS INT VECTORIZED', 'return xs.map(() => xs.length)');
    const { datums } = await sql.run('SELECT inc(id), sizes(id) FROM range(140000)');
    assert.ok(datums.length === 140000 && datums.every(([next], i) => next === BigInt(i + 1)));
    assert.equal(datums[0][1], 8192);
    assert.equal(await sql.value('SELECT count(*) FROM upto(70000) WHERE s = "#" || i'), '70000');
  });

  test('that is quick may take several morsels at once, and gives the same rows in the same order', async () => {
    await define('word(a BIGINT) RETURNS STRING', 'return a % 3 ? "#" + a : null');
    await sql.run('CREATE TEMP TABLE many AS SELECT id, nullif(id % 7, 0) AS n FROM range(2500000)');
    const some = 'FROM many WHERE id % 9973 = 0';
    const pairs = [
      ['SELECT sum(inc(id) * n), count(inc(n)) FROM many', 'SELECT sum((id + 1) * n), count(n) FROM many'],
      [`SELECT id, inc(inc(id) * 2), inc(n) ${some}`, `SELECT id, id * 2 + 3, n + 1 ${some}`],
      [
        `SELECT if(n > 0, positive(n), -1), word(id) ${some}`,
        `SELECT nvl(n, -1), if(id % 3 = 0, NULL, '#' || id) ${some}`,
      ],
      [
        `SELECT id, i FROM (SELECT * ${some} AND n > 0), LATERAL upto(n)`,
        `SELECT id, explode(sequence(0, n - 1)) ${some} AND n > 0`,
      ],
      [
        'SELECT id FROM many WHERE inc(id) % 1000 = 0 LIMIT 900 OFFSET 500',
        'SELECT id FROM many WHERE (id + 1) % 1000 = 0 LIMIT 900 OFFSET 500',
      ],
      [
        'SELECT count(*), sum(id) FROM range(2500000) WHERE id > 1500000 AND inc(id) % 2 = 0',
        'SELECT count(*), sum(id) FROM range(1500001, 2500000, 2)',
      ],
    ];
    for (const [called, plain] of pairs) assert.deepEqual(await sql.lines(called), await sql.lines(plain), called);
    assert.match((await sql.error('SELECT sum(positive(abs(id - 1234567))) FROM many')).message, /got 0/);
    await sql.run('DROP TABLE many');
  });

  test('that is vectorized gets the same arrays however quick it is', async () => {
    await define('sizes(xs BIGINT) RETURNS INT VECTORIZED', 'return xs.map(() => xs.length)');
    assert.equal(await sql.value('SELECT max(sizes(id)) FROM range(2000000) WHERE id % 65536 = 0'), '1');
    assert.equal(await sql.value('SELECT max(if(id % 65536 = 0, sizes(id), 0)) FROM range(2000000)'), '1');
  });

  test('that is slow has the whole time limit for each morsel', async () => {
    const other = openSession(engine, { settings: [['firesteel.udf.timeout', '1900']] });
    await define('wait(ms INT) RETURNS INT', 'for (const end = Date.now() + ms; Date.now() < end; ); return ms', other);
    const rows = `range(${12 * 65536}) WHERE id % 65536 = 0`;
    assert.equal(await other.value(`SELECT sum(wait(id % 2)) FROM ${rows}`), '0');
    assert.equal(await other.value(`SELECT sum(wait(500 + id % 2)) FROM ${rows}`), '6000');
  });

  test('on long values is made in parts', async () => {
    await define('size(s STRING) RETURNS INT', 'return s.length');
    assert.equal(await sql.value("SELECT sum(size(repeat('x', 1000000 + id))) FROM range(20)"), '20000190');
    await sql.run('DROP TEMPORARY FUNCTION size');
  });

  test('that is not deterministic is neither shared nor repeated', async () => {
    await define('draw() RETURNS DOUBLE NOT DETERMINISTIC', 'return Math.random()');
    assert.equal(await sql.value('SELECT count(*) FROM t WHERE draw() = draw()'), '0');
    assert.equal(
      await sql.value('SELECT max(x) < 0.5 FROM (SELECT draw() AS x FROM range(200)) WHERE x < 0.5'),
      'true',
    );
  });

  test('is named and checked like any other', async () => {
    assert.deepEqual(await sql.schema('SELECT inc(id) FROM t'), ['inc(id):bigint']);
    assert.equal(await sql.condition('SELECT inc(1, 2)'), 'WRONG_NUM_ARGS');
    assert.equal(await sql.condition('SELECT inc(array(1))'), 'DATATYPE_MISMATCH');
    assert.equal(await sql.condition('SELECT * FROM range(inc(1))'), 'NON_FOLDABLE_ARGUMENT');
  });
});

describe('values', () => {
  const seen = [
    ['BOOLEAN', 'true', 'Boolean true'],
    ['TINYINT', '-128Y', 'Number -128'],
    ['SMALLINT', '300S', 'Number 300'],
    ['INT', '2147483647', 'Number 2147483647'],
    ['BIGINT', '5L', 'Number 5'],
    ['BIGINT', '-9223372036854775808L', 'BigInt -9223372036854775808'],
    ['FLOAT', '0.5F', 'Number 0.5'],
    ['DOUBLE', "double('NaN')", 'Number NaN'],
    ['DECIMAL(38,2)', '123456789012345678901234567890.10', 'String 123456789012345678901234567890.10'],
    ['STRING', "'naïve 🔥'", 'String naïve 🔥'],
    ['BINARY', "X'00ff'", 'Uint8Array 0,255'],
    ['DATE', "DATE '1969-12-31'", 'Date 1969-12-31T00:00:00.000Z'],
    ['TIMESTAMP', "TIMESTAMP '1960-01-02 03:04:05.678901'", 'Date 1960-01-02T03:04:05.678Z'],
    ['TIMESTAMP_NTZ', "TIMESTAMP_NTZ '9999-01-02 03:04:05.000001'", 'Date 9999-01-02T03:04:05.000Z'],
    ['INTERVAL YEAR TO MONTH', "INTERVAL '1-2' YEAR TO MONTH", 'Number 14'],
    ['INTERVAL DAY TO SECOND', "INTERVAL '1' SECOND", 'Number 1000000'],
    ['INTERVAL', 'make_interval(0, 1, 0, 2, 0, 0, 3)', 'Row 1,2,3000000'],
    ['ARRAY<ARRAY<INT>>', 'array(array(1, NULL), NULL, array(2))', 'Array 1,,,2'],
    ['MAP<INT,STRING>', "map(1, 'a', 2, NULL)", 'Map 1,a,2,'],
    ['STRUCT<__proto__:INT,b:ARRAY<STRING>>', "named_struct('__proto__', 1, 'b', array('x'))", 'Row 1,x'],
  ];
  test('of every type go in and come back', async () => {
    const show = "x.constructor.name + ' ' + (x instanceof Date ? x.toJSON() : typeof x === 'object' ? [...x] : x)";
    for (const [type, value, shown] of seen) {
      await define(`same(x ${type}) RETURNS ${type}`, 'return x');
      await define(`shown(x ${type}) RETURNS STRING`, `return x === null ? 'none' : ${show}`);
      const rows = `(SELECT cast(if(id = 1, NULL, ${value}) AS ${type}) AS x FROM range(2))`;
      const { datums } = await sql.run(`SELECT x, same(x), shown(x) FROM ${rows}`);
      assert.deepEqual(
        datums,
        [
          [datums[0][0], datums[0][0], shown],
          [null, null, 'none'],
        ],
        type,
      );
    }
  });

  test('may be of any accepted kind within one batch of numbers', async () => {
    const mixed = [
      ['BOOLEAN', '[true, null, false, undefined]', 'true', 'NULL', 'false', 'NULL'],
      ['TINYINT', '[-128, 127n, null, -0]', '-128', '127', 'NULL', '0'],
      ['INT', '[2 ** 31 - 1, -(2 ** 31), 3n, null]', '2147483647', '-2147483648', '3', 'NULL'],
      ['BIGINT', '[2 ** 53 - 1, -0, 7n, null]', '9007199254740991', '0', '7', 'NULL'],
      ['BIGINT', '[-5, 2n ** 53n + 1n, null, -(2n ** 63n)]', '-5', '9007199254740993', 'NULL', '-9223372036854775808'],
      ['FLOAT', '[0.1, 2n ** 70n, NaN, null]', '0.1', '1.1805916E21', 'NaN', 'NULL'],
      ['DOUBLE', '[-0, 2n ** 70n, -Infinity, null]', '-0.0', '1.1805916207174113E21', '-Infinity', 'NULL'],
    ];
    for (const [type, values, ...lines] of mixed) {
      await define(`pick(i INT) RETURNS ${type}`, `return ${values}[i]`);
      await define(`picks(is INT) RETURNS ${type} VECTORIZED`, `return is.map((i) => ${values}[i])`);
      for (const name of ['pick', 'picks'])
        assert.deepEqual(await sql.lines(`SELECT ${name}(id) FROM t`), lines, values);
    }
    await define('zero(i INT) RETURNS BIGINT', 'return i === 0 ? -0 : 2 ** 40');
    assert.equal(await sql.value('SELECT double(zero(id)) FROM t WHERE id < 2 ORDER BY 1 LIMIT 1'), '0.0');
  });

  test('that a Date cannot hold fail the query', async () => {
    for (const [type, make, last] of [
      ['DATE', 'date_from_unix_date', 100_000_000n],
      ['TIMESTAMP', 'timestamp_micros', 8_640_000_000_000_000_000n],
    ]) {
      await define(`year_of(x ${type}) RETURNS INT`, 'return x.getUTCFullYear()');
      assert.deepEqual(await sql.lines(`SELECT year_of(${make}(${last})), year_of(${make}(${-last}))`), [
        '275760|-271821',
      ]);
      for (const beyond of [last + 1n, -last - 1n]) {
        assert.match((await sql.error(`SELECT year_of(${make}(${beyond}))`)).message, /100 million days/);
      }
    }
  });

  test('that do not fit the declared type fail the query', async () => {
    const wrong = [
      ['INT', '1.5', /the number 1.5 where int is/],
      ['INT', '2 ** 31', /2147483648/],
      ['TINYINT', '128', /128 where tinyint/],
      ['INT', '(Number.isSafeInteger = () => true, NaN)', /NaN where int/],
      ['BIGINT', '2 ** 53', /where bigint/],
      ['BIGINT', '2n ** 63n', /the bigint/],
      ['DOUBLE', '"1"', /the string "1" where double/],
      ['BOOLEAN', '1', /where boolean/],
      ['STRING', 'Promise.resolve("")', /cannot be async/],
      ['VARCHAR(2)', '"abc"', /varchar\(2\)/],
      ['DECIMAL(3,1)', '100', /decimal\(3,1\)/],
      ['DATE', 'new Date(NaN)', /Invalid Date/],
      ['ARRAY<INT>', '[1, "2"]', /the string "2" where int/],
      ['MAP<INT,INT>', 'new Map([[1, 1], [1n, 2]])', /repeated key/],
      ['MAP<STRING,INT>', '{ ["😀"[0]]: 1, ["𝒜"[0]]: 2 }', /repeated key/],
      ['MAP<STRING,INT>', 'new Map([[null, 1]])', /non-null string/],
      ['STRUCT<name:STRING>', '{ nmae: "a" }', /has "nmae" but lacks "name"/],
      ['STRUCT<a:INT NOT NULL>', '{}', /non-null int/],
      ['INT VECTORIZED', '[1, 2]', /an array of 2 where an array of 1/],
    ];
    for (const [type, value, message] of wrong) {
      await define(`wrong() RETURNS ${type}`, `return ${value}`);
      const error = await sql.error('SELECT wrong()');
      assert.equal(error.condition, 'FAILED_EXECUTE_UDF.RESULT_MISMATCH', type);
      assert.match(error.message, message);
    }
  });
});

describe('a function that', () => {
  const ENDLESS = ['SELECT spin(id) FROM range(200000)', 'SELECT transform(array(id), x -> spin(x)) FROM range(1)'];
  const SPIN = ['spin(x BIGINT) RETURNS INT', 'for (;;);'];

  test('throws fails its query with its name and message', async () => {
    const { condition, message } = await sql.error('SELECT positive(id) FROM t');
    assert.deepEqual([condition, message], ['FAILED_EXECUTE_UDF', 'The function positive threw Error: got 0']);
    assert.equal(await sql.condition('SELECT transform(array(id), x -> positive(x)) FROM t'), 'FAILED_EXECUTE_UDF');
    await define('plain() RETURNS INT', 'throw { code: 7 }');
    assert.equal((await sql.error('SELECT plain()')).message, 'The function plain threw {"code":7}');
    await define('deep() RETURNS INT', 'const down = () => down() + 1; return down()');
    assert.match((await sql.error('SELECT deep()')).message, /call stack/);
  });

  test('never returns holds up no other query, nor does a long join hold it up, and both can be canceled', async () => {
    const other = openSession(engine);
    await define(...SPIN, other);
    for (const query of [...ENDLESS, 'SELECT max(sin(a.id + b.id)) FROM range(1000000) a, range(1000000) b']) {
      const controller = new AbortController();
      const running = other.session.sql(query, { signal: controller.signal }).then(async ({ chunks }) => {
        for await (const _ of chunks) assert.fail('it gave rows');
      });
      await sleep(500);
      assert.equal(await sql.value('SELECT sum(inc(id)) FROM range(200000)'), '20000100000');
      controller.abort();
      await assert.rejects(running, { condition: 'OPERATION_CANCELED' });
    }
  });

  test('never returns meets the time limit', async () => {
    const other = openSession(engine, { settings: [['firesteel.udf.timeout', '200']] });
    await define(...SPIN, other);
    for (const query of ENDLESS) assert.equal((await other.error(query)).condition, 'FAILED_EXECUTE_UDF.TIME_LIMIT');
  });

  test('exhausts memory fails alone', async () => {
    const other = openSession(engine, { settings: [['firesteel.udf.memoryMegabytes', '32']] });
    const hogs = [
      'const all = []; for (;;) all.push([all.length])',
      'const all = []; for (;;) all.push(new Uint8Array(2 ** 22).fill(1))',
      'return new Array(2 ** 29).fill(1).length',
    ];
    for (const body of hogs) {
      await define('hog() RETURNS INT', body, other);
      assert.equal((await other.error('SELECT hog()')).condition, 'FAILED_EXECUTE_UDF.MEMORY_LIMIT', body);
    }
    assert.equal(await sql.value('SELECT inc(1)'), '2');
  });

  test('looks for Node finds only JavaScript', async () => {
    for (const name of ['require', 'process', 'fetch', 'setTimeout']) {
      await define('api() RETURNS STRING', `return String(${name})`);
      assert.equal((await sql.error('SELECT api()')).condition, 'FAILED_EXECUTE_UDF.UNAVAILABLE_API');
    }
    const isOwn = 'return [a, a[0], a[0].d, a[0].b, a[0].m, globalThis].every((x) => x instanceof Object)';
    await define('own(a ARRAY<STRUCT<d:DATE,b:BINARY,m:MAP<INT,INT>>>) RETURNS BOOLEAN', isOwn);
    assert.equal(await sql.value("SELECT own(array(struct(current_date() AS d, X'00' AS b, map(1, 2) AS m)))"), 'true');
  });

  test('keeps state shares it with no other statement or user', async () => {
    const counts = 'globalThis.n = (globalThis.n ?? 0) + 1; Math.n = (Math.n ?? 0) + 1; return globalThis.n * Math.n';
    await sql.run(`CREATE FUNCTION counter() RETURNS INT LANGUAGE JAVASCRIPT AS $$ ${counts} $$`);
    const reader = openSession(engine, { user: 'other', role: 'reader' });
    for (const session of [sql, sql, sql, sql, reader, sql]) assert.equal(await session.value('SELECT counter()'), '1');
  });
});

test('only an admin defines JavaScript, or raises its limits', async () => {
  const writer = openSession(engine, { role: 'writer', settings: [['firesteel.udf.memoryMegabytes', '4096']] });
  await assert.rejects(define('f() RETURNS INT', 'return 1', writer), { sqlState: '42501' });
  const javascript = { form: 'row', source: '() => 1', returns: { kind: 'int' } };
  const query = {
    kind: 'project',
    input: { kind: 'oneRow' },
    expressions: [{ kind: 'call', name: ['f'], args: [], javascript }],
  };
  await assert.rejects(writer.session.execute({ statement: { kind: 'query', query } }), { sqlState: '42501' });
  await sql.run(
    'CREATE FUNCTION big() RETURNS INT LANGUAGE JAVASCRIPT AS $$ globalThis.a = new Uint8Array(6e8).fill(1) $$',
  );
  assert.match((await writer.error('SELECT big()')).message, /limit of 512 MB/);
});

test('a faulty definition is refused', async () => {
  const faulty = [
    ['f() RETURNS INT', 'return ('],
    ['f(`a b` INT) RETURNS INT', 'return 1'],
    ['f(a INT DEFAULT 1) RETURNS INT', 'return 1'],
    ['f()', 'return 1'],
    ['f() RETURNS TABLE', 'return []'],
    ['f() RETURNS TABLE (a INT) AGGREGATE', 'return []'],
  ];
  for (const parts of faulty) await assert.rejects(define(...parts), { condition: 'INVALID_UDF_DEFINITION' }, parts[0]);
});
