import assert from 'node:assert/strict';
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { DuckDBInstance } from '@duckdb/node-api';
import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { parseQuery } from '../../src/sql/parser.ts';
import { openSession, startSql } from '../support/sql.ts';
import { FLAT_ROWS, NESTED_ROWS, temporaryFolder } from './folder.ts';

const { root, put } = temporaryFolder();
const { engine, sql } = await startSql({ roots: [root] });
const duckdb = await (await DuckDBInstance.create()).connect();

const write = (path, format, query, options = '') =>
  sql.run(`INSERT OVERWRITE DIRECTORY '${path}' USING ${format} ${options && `OPTIONS (${options})`} ${query}`);
const partsOf = (path) =>
  readdirSync(join(root, path))
    .filter((name) => name.startsWith('part-'))
    .map((name) => join(root, path, name));
const duckLines = async (query) =>
  (await duckdb.runAndReadAll(query)).getRows().map((row) => row.map((cell) => cell ?? 'NULL').join('|'));

/** Deep comparison of many rows is slow. */
const comparable = ({ datums }) => (datums.length > 100 ? datums.join('\n') : datums);

describe('what is written reads back the same', () => {
  const CALENDAR = 'SELECT make_interval(1, 2, 0, 3, 4) AS i, NULL AS nothing UNION ALL SELECT NULL, NULL';
  const MANY =
    "SELECT id, IF(id % 7 = 0, NULL, concat('k', id % 5)) AS k, sequence(0, id % 3) AS l, hex(id) AS h FROM range(140000)";
  for (const [format, options, queries] of [
    ['csv', 'header true', [FLAT_ROWS, 'SELECT string(NULL) AS lone']],
    [
      'csv',
      "compression 'gzip', encoding 'UTF-16', sep '||', multiLine true",
      [FLAT_ROWS, "SELECT 'a\\nb' AS s, 1 AS n"],
    ],
    ['json', '', [FLAT_ROWS, NESTED_ROWS, CALENDAR]],
    ['parquet', '', [FLAT_ROWS, NESTED_ROWS, CALENDAR, MANY]],
    ['parquet', "compression 'zstd'", [FLAT_ROWS]],
    ['arrow', '', [FLAT_ROWS, NESTED_ROWS, CALENDAR, MANY]],
  ] as const) {
    test(`${format} ${options}`, async () => {
      for (const query of queries) {
        await write('trip', format, query, options);
        const columns = (await sql.schema(`SELECT * FROM (${query}) LIMIT 0`)).map((column) =>
          column.replace(':', ' '),
        );
        await sql.run(
          `CREATE OR REPLACE TEMP VIEW v (${columns}) USING ${format} OPTIONS (path 'trip'${options && `, ${options}`})`,
        );
        const [read, written] = [await sql.run('SELECT * FROM v'), await sql.run(query)];
        assert.deepEqual(comparable(read), comparable(written));
        assert.deepEqual(read.warnings, []);
      }
    });
  }

  test('Parquet and Arrow keep their types, even with no rows', async () => {
    for (const [format, query] of [
      ['parquet', NESTED_ROWS],
      ['parquet', FLAT_ROWS],
      ['arrow', FLAT_ROWS],
    ]) {
      await write('types', format, `SELECT * FROM (${query}) WHERE id < 0`);
      assert.deepEqual(await sql.schema("SELECT * FROM 'types'"), await sql.schema(query));
    }
  });
});

describe('saving', () => {
  test('partition folders, appends and overwrites', async () => {
    await sql.run(
      `CREATE TABLE parted USING json PARTITIONED BY (k) LOCATION '${root}/parted' AS SELECT * FROM VALUES (1, 'a/b'), (2, NULL) t(n, k)`,
    );
    assert.deepEqual(readdirSync(join(root, 'parted')), ['_SUCCESS', 'k=__HIVE_DEFAULT_PARTITION__', 'k=a%2Fb']);
    await sql.run("INSERT INTO parted VALUES (3, '..')");
    assert.deepEqual(await sql.lines('SELECT * FROM parted ORDER BY n'), ['1|a/b', '2|NULL', '3|..']);
    await sql.run("INSERT OVERWRITE parted SELECT n * 10, 'z' FROM parted WHERE n < 3");
    assert.deepEqual(await sql.lines('SELECT * FROM parted ORDER BY n'), ['10|z', '20|z']);
  });

  test('a dynamic overwrite replaces only the partitions that it writes', async () => {
    await sql.run(
      `CREATE TABLE days (n INT, d INT) USING csv OPTIONS (partitionOverwriteMode 'dynamic') PARTITIONED BY (d) LOCATION '${root}/days'`,
    );
    await sql.run('INSERT INTO days VALUES (1, 1), (2, 2); INSERT OVERWRITE days VALUES (20, 2), (30, 3)');
    assert.deepEqual(await sql.lines('SELECT * FROM days'), ['1|1', '20|2', '30|3']);
  });

  test("a DataFrame's overwrite is dynamic if the session says so, unless its own option does not", async () => {
    const { session } = openSession(engine, { settings: [['spark.sql.sources.partitionOverwriteMode', 'dynamic']] });
    const save = async (day, options: [string, string][] = []) => {
      const query = parseQuery(`SELECT 0 n, ${day} d`);
      const destination = { path: 'saved', format: 'parquet', partitionBy: ['d'], options };
      await session.execute({ statement: { kind: 'writeFiles', mode: 'overwrite', query, ...destination } });
      return sql.lines("SELECT d FROM 'saved'");
    };
    await save(1);
    assert.deepEqual(await save(2), ['1', '2']);
    assert.deepEqual(await save(3, [['PARTITIONOVERWRITEMODE', 'static']]), ['3']);
  });

  test('INSERT follows the partition folders that are there, and refuses what would not read back', async () => {
    put('found/d=1/old.csv', '1\n');
    await sql.run(`CREATE TABLE found USING csv LOCATION 'found'; INSERT INTO found VALUES ('2', 2);
      CREATE TEMP VIEW seen USING csv OPTIONS (path 'found'); INSERT INTO seen PARTITION (d = 3) VALUES ('3')`);
    assert.deepEqual(await sql.lines('TABLE found'), ['1|1', '2|2', '3|3']);
    for (const options of ["path 'found/d=1/*.csv'", "path 'found/d=1', detect true"]) {
      await sql.run(`CREATE OR REPLACE TEMP VIEW seen USING csv OPTIONS (${options})`);
      assert.equal(await sql.condition('INSERT INTO seen SELECT * FROM seen'), 'UNSUPPORTED_FEATURE');
    }
  });

  test('cached rows give way when the server writes their files, or is told to refresh them', async () => {
    const other = openSession(engine);
    await sql.run(
      `CREATE TABLE logs (a INT) USING csv LOCATION 'logs'; CREATE VIEW total AS SELECT sum(a) s FROM logs`,
    );
    const totalAfter = async (change) => {
      await sql.run('CACHE TABLE total');
      // A text that comes again gets a kept plan.
      for (let run = 0; run < 3; run++) await sql.run('TABLE total');
      await change();
      return sql.value('TABLE total');
    };
    const addThen = (name, statement) => () => put(`logs/${name}.csv`, '1\n') && other.run(statement);
    assert.equal(await totalAfter(() => other.run('INSERT INTO logs VALUES (1)')), '1');
    assert.equal(await totalAfter(() => write('logs', 'csv', 'SELECT 10')), '10');
    assert.equal(await totalAfter(addThen('a', "INSERT OVERWRITE DIRECTORY 'logs2' USING csv SELECT 1")), '10');
    assert.equal(await totalAfter(addThen('b', 'REFRESH TABLE logs')), '12');
    assert.equal(await totalAfter(addThen('c', "REFRESH 'logs'")), '13');
    await sql.run('CACHE TABLE logs');
    assert.equal(await totalAfter(addThen('d', 'REFRESH TABLE total')), '14');
    assert.match(await sql.value('EXPLAIN TABLE total'), /Scan default.total/);
    await sql.run('CACHE TABLE globbed AS SELECT * FROM csv.`logs/*.csv`');
    await write('logs', 'csv', 'SELECT 20');
    assert.equal(await sql.value('TABLE globbed'), '20');
  });

  test('a failed or killed write leaves the old data whole', async () => {
    await write('safe/t', 'parquet', 'SELECT id FROM range(3)');
    await assert.rejects(write('safe/t', 'parquet', "SELECT 1 / (id - 2) AS id FROM 'safe/t'"), {
      condition: 'DIVIDE_BY_ZERO',
    });
    assert.deepEqual(readdirSync(join(root, 'safe')), ['t']);
    // The state between the two renames of an overwrite.
    renameSync(join(root, 'safe/t'), join(root, 'safe/.t.firesteel-replaced'));
    await write('safe/t', 'parquet', "SELECT id + 1 AS id FROM 'safe/t'");
    assert.deepEqual(await sql.lines("SELECT * FROM 'safe/t'"), ['1', '2', '3']);
  });

  test('options and refusals', async () => {
    await write('cells', 'csv', "SELECT '=1+1' AS `@a`, -5 AS n", 'header true, escapeFormulas true');
    assert.equal(readFileSync(partsOf('cells')[0], 'utf8'), "'@a,n\n'=1+1,-5\n");
    await write('cells', 'text', 'SELECT string(id) FROM range(5)', 'maxRecordsPerFile 2');
    assert.deepEqual(
      partsOf('cells').map((path) => readFileSync(path, 'utf8')),
      ['0\n1\n', '2\n3\n', '4\n'],
    );
    await assert.rejects(write('cells', 'csv', 'SELECT array(1)'), {
      condition: 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
    });
    await assert.rejects(write('cells', 'csv', "SELECT 'ж'", "encoding 'latin1'"), /no letter ж/);
    await assert.rejects(write('cells', 'orc', 'SELECT 1'), { condition: 'DATA_SOURCE_NOT_FOUND' });
  });
});

describe('Parquet and DuckDB', () => {
  const SOURCE = `SELECT i AS id, i * 1000000007 * 1000 AS big, (i / 8)::DOUBLE AS d, (i / 100)::DECIMAL(12, 2) AS p, i::DECIMAL(30, 3) AS q,
    nullif('k' || i % 9, 'k3') AS k, printf('%06d', i) AS s, i % 3 = 0 AS b, DATE '2000-01-01' + (i % 900)::INT AS day,
    CASE WHEN i % 5 > 0 THEN range(i % 4) END AS l FROM range(9000) t(i)`;
  const TOTALS =
    'count(*), sum(id), max(big), CAST(sum(d * 8) AS BIGINT), sum(p), sum(q), count(k), min(k), max(s), count_if(b), max(day), count(l)';

  for (const options of [
    'COMPRESSION snappy',
    'COMPRESSION zstd, PARQUET_VERSION v2',
    'COMPRESSION gzip',
    'COMPRESSION lz4',
    'COMPRESSION brotli',
  ]) {
    test(`reads ${options}, with pruning`, async () => {
      const path = join(root, `${options.replace(/\W/g, '')}.parquet`);
      await duckdb.run(`COPY (${SOURCE}) TO '${path}' (ROW_GROUP_SIZE 2048, ${options})`);
      for (const where of [
        'true',
        'id BETWEEN 2047 AND 2048',
        'p >= 40.95',
        "s = '004096'",
        "s < '002049' AND k IS NULL",
        'd > 1023.9',
      ]) {
        const query = `SELECT ${TOTALS} FROM '${path}' WHERE ${where}`;
        assert.deepEqual(await sql.lines(query), await duckLines(query), where);
      }
    });
  }

  test("strings keep their values whether or not row groups' dictionaries can be joined", async () => {
    const copy = (name, text) =>
      duckdb.run(`COPY (SELECT i, ${text} AS s FROM range(20480) t(i)) TO '${root}/${name}' (ROW_GROUP_SIZE 4096)`);
    put('coded/_SUCCESS', '');
    const stages = [
      ['shifting', "CASE WHEN i % 7 > 0 THEN 'é' || (i // 3000 + i % 5) END"],
      ['many', "'m' || (i // 50)"],
      ['partly-null', "CASE WHEN i > 9000 THEN '' END"],
      ['unique', "CASE WHEN i < 4096 THEN 'é1' ELSE 'u' || i END"],
    ];
    for (const [name, text] of stages) {
      await copy(`coded/${name}.parquet`, text);
      const from = `FROM '${root}/coded/*.parquet'`;
      for (const query of [
        `SELECT s, count(*), sum(i) ${from} GROUP BY s ORDER BY 2 DESC, 3, s NULLS FIRST LIMIT 500`,
        `SELECT count(*), max(upper(s)) ${from} WHERE s LIKE '%1' AND i > 5000`,
        `SELECT count(*), count(b.s) ${from} a LEFT JOIN (SELECT DISTINCT s ${from} WHERE i < 99) b ON a.s = b.s`,
      ])
        assert.deepEqual(await sql.lines(query), await duckLines(query), `${name}: ${query}`);
    }
  });

  test('DuckDB reads nested types, decimals and timestamps', async () => {
    await write('duck', 'parquet', `SELECT * FROM (${FLAT_ROWS}) JOIN (${NESTED_ROWS}) USING (id) WHERE id = 1`);
    const columns = "price, huge, epoch_ms(moment), wall, items[3], lookup['a'][1], record.inner[1].y";
    assert.deepEqual(await duckLines(`SELECT ${columns} FROM '${partsOf('duck')[0]}'`), [
      '12.34|1.0000|1709209845123|2024-02-29 12:30:45.123|3|1.5|é',
    ]);
  });

  test('row groups and columns that a query does not need are not read', async () => {
    const path = join(root, 'groups.parquet');
    await duckdb.run(`COPY (SELECT i AS a, i AS b FROM range(4096) t(i)) TO '${path}' (ROW_GROUP_SIZE 2048)`);
    put('groups.parquet', readFileSync(path).fill(0xff, 4, 40));
    assert.equal(await sql.value(`SELECT max(b) FROM '${path}'`), '4095');
    assert.equal(await sql.value(`SELECT min(a) FROM '${path}' WHERE a > 3000`), '3001');
    assert.equal(await sql.condition(`SELECT min(a) FROM '${path}'`), 'FAILED_READ_FILE');
  });

  test("files' columns merge and widen", async () => {
    await write('merged/v=1', 'parquet', "SELECT 1 AS n, named_struct('a', 1) AS s");
    await write('merged/v=2', 'parquet', "SELECT 2.5D AS n, named_struct('b', 'x') AS s, true AS extra");
    assert.deepEqual(await sql.lines("SELECT * FROM 'merged'"), [
      '1.0|{"a":1,"b":null}|NULL|1',
      '2.5|{"a":null,"b":"x"}|true|2',
    ]);
    assert.match(
      (await sql.error('SELECT * FROM parquet.`merged`')).message,
      /n is double, which cannot be read as int/,
    );
  });
});

test('a damaged Parquet or Arrow file is read or refused, never a bug', async () => {
  let count = 0;
  for (const format of ['parquet', 'arrow']) {
    await write('whole', format, `SELECT * FROM (${FLAT_ROWS}) JOIN (${NESTED_ROWS}) USING (id)`, "compression 'none'");
    const whole = readFileSync(partsOf('whole')[0]);
    const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
    for (const changes of fc.sample(damage, { seed: 4, numRuns: Number(process.env.FIRESTEEL_FUZZ_RUNS ?? 60) })) {
      const bytes = Buffer.from(whole);
      for (const [at, byte] of changes) bytes[at] = byte;
      const error = await sql.run(`SELECT * FROM ${format}.\`${put(`damaged${count++}`, bytes)}\``).then(
        () => undefined,
        (thrown) => thrown,
      );
      assert.ok(
        !error || (error.condition && error.condition !== 'INTERNAL_ERROR'),
        `${format} ${JSON.stringify(changes)}: ${error?.stack}`,
      );
    }
  }
});

test("DuckDB's delta pages of large unsigned integers", async () => {
  await duckdb.run(`COPY (SELECT (4000000000 + i)::UINTEGER u, [u] us FROM range(300) t(i))
    TO '${root}/delta.parquet' (PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 1)`);
  assert.deepEqual(await sql.lines("SELECT min(us[0]), max(us[0]) FROM 'delta.parquet'"), ['4000000000|4000000299']);
  assert.equal(await sql.value("SELECT max(u) FROM 'delta.parquet'"), '4000000299');
});

test("Arrow's UUID extension is read as text", async () => {
  const type = new arrow.FixedSizeBinary(16);
  const schema = new arrow.Schema([
    new arrow.Field('u', type, true, new Map([['ARROW:extension:name', 'arrow.uuid']])),
  ]);
  const { data } = arrow.vectorFromArray([null, Uint8Array.from({ length: 16 }, (_, i) => i)], type);
  const rows = arrow.makeData({ type: new arrow.Struct(schema.fields), length: 2, children: [...data] });
  put('uuid.arrow', arrow.tableToIPC(new arrow.Table(new arrow.RecordBatch(schema, rows))));
  assert.deepEqual(await sql.lines("SELECT * FROM 'uuid.arrow'"), ['NULL', '00010203-0405-0607-0809-0a0b0c0d0e0f']);
});

test('an Arrow stream may lack its end marker, but may not be cut inside a message or joined to another', async () => {
  const whole = Buffer.from(arrow.tableToIPC(arrow.tableFromArrays({ n: Int32Array.of(1, 2) }), 'stream'));
  const query = (name, bytes) => `SELECT * FROM '${put(`${name}.arrows`, bytes)}'`;
  assert.deepEqual(await sql.lines(query('open', whole.subarray(0, -8))), ['1', '2']);
  assert.match((await sql.error(query('cut', whole.subarray(0, -4)))).message, /cut short/);
  assert.match((await sql.error(query('joined', Buffer.concat([whole, whole])))).message, /several streams/);
});

test('a table refuses a write that its own filter would hide', async () => {
  for (const [i, option] of [
    "pathGlobFilter 'day-*.csv'",
    "pathGlobFilter 'part-00000*'",
    "modifiedBefore '2020-01-01T00:00:00'",
  ].entries()) {
    await sql.run(`CREATE TABLE hiding${i} (n INT) USING csv OPTIONS (${option}) LOCATION 'hiding${i}'`);
    assert.match((await sql.error(`INSERT INTO hiding${i} VALUES (1)`)).message, /would leave out new files/);
  }
  await sql.run(`CREATE TABLE showing (n INT) USING csv OPTIONS (pathGlobFilter '*.csv') LOCATION 'showing';
    INSERT INTO showing VALUES (1)`);
  assert.equal(await sql.value('TABLE showing'), '1');
});

test('an overwrite of a named partition replaces its folder and no other', async () => {
  const after = (insert) => sql.lines(`INSERT OVERWRITE named ${insert}; SELECT * FROM named ORDER BY n`);
  await sql.run("CREATE TABLE named (n INT, x INT, y STRING) USING csv PARTITIONED BY (x, y) LOCATION 'named'");
  assert.deepEqual(await after("PARTITION (x = 1, y = 'a') VALUES (1)"), ['1|1|a']);
  assert.deepEqual(await after("PARTITION (x = 1, y = 'a') SELECT 1 WHERE false"), []);
  await sql.run("INSERT INTO named VALUES (1, 1, 'a'), (2, 1, 'b/c'), (3, 2, NULL)");
  assert.deepEqual(await after("PARTITION (y = 'b/c', x = '1') VALUES (4)"), ['1|1|a', '3|2|NULL', '4|1|b/c']);
  assert.deepEqual(await after("PARTITION (x = 1, y) VALUES (5, 'd')"), ['3|2|NULL', '5|1|d']);
  assert.deepEqual(await after('PARTITION (x = 2, y = NULL) SELECT 1 WHERE false'), ['5|1|d']);
  assert.equal(
    await sql.condition("INSERT OVERWRITE named PARTITION (x, y = 'd') VALUES (6, 1)"),
    'UNSUPPORTED_FEATURE',
  );
  put('named/x=07/y=a/old.csv', '7\n');
  assert.match((await sql.error("INSERT OVERWRITE named PARTITION (x = 7, y = 'a') VALUES (8)")).message, /x=07/);
});

test('Parquet files joined end to end are refused', async () => {
  await write('whole', 'parquet', 'SELECT 1 AS n');
  await write('void', 'parquet', 'SELECT 1 AS n WHERE false');
  await duckdb.run(`COPY (SELECT i % 5 AS n FROM range(999) t(i)) TO '${join(root, 'duck.parquet')}'`);
  const files = [...partsOf('whole'), ...partsOf('void'), join(root, 'duck.parquet')].map((path) => readFileSync(path));
  for (const [i, first] of files.entries()) {
    for (const [j, second] of files.entries()) {
      const name = put(`joined-${i}-${j}.parquet`, Buffer.concat([first, second]));
      assert.match((await sql.error(`SELECT * FROM '${name}'`)).message, /joined end to end/);
    }
  }
});
