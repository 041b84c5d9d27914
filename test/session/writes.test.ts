import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { openSession, startSql } from '../support/sql.ts';

const root = mkdtempSync(join(tmpdir(), 'firesteel-writes-'));
after(() => rmSync(root, { recursive: true, force: true }));
const { engine, sql } = await startSql({ roots: [root] });

const count = async (statement: string) => (await sql.run(statement)).rowCount;
const sorted = (table: string) => sql.lines(`SELECT * FROM ${table} ORDER BY ALL`);

test('INSERT fills in defaults, by position, list or name', async () => {
  await sql.run(`CREATE TABLE d (a INT, b STRING DEFAULT 'x' || 'y', c DATE DEFAULT DATE '2024-01-02')`);
  assert.equal(await count(`INSERT INTO d VALUES (1.9, DEFAULT, NULL), (2, 'z', DEFAULT)`), 2);
  await sql.run(
    `INSERT INTO d (b, a) VALUES (7, 3); INSERT INTO d BY NAME SELECT 'n' B, 4 a; INSERT INTO d DEFAULT VALUES`,
  );
  assert.deepEqual(await sorted('d'), [
    'NULL|xy|2024-01-02',
    '1|xy|NULL',
    '2|z|2024-01-02',
    '3|7|2024-01-02',
    '4|n|2024-01-02',
  ]);
});

test('INSERT refuses what does not fit, and writes nothing', async () => {
  await sql.run('CREATE TABLE c (n TINYINT NOT NULL, v VARCHAR(2), c CHAR(3), s STRUCT<x: VARCHAR(1)>)');
  const refusals = {
    "(n) VALUES ('1')": 'INCOMPATIBLE_DATA_FOR_TABLE',
    '(n) VALUES (1), (300)': 'CAST_OVERFLOW_IN_TABLE_INSERT',
    "(v) VALUES ('a')": 'NOT_NULL_ASSERT_VIOLATION',
    "(n, v) VALUES (1, 'abc')": 'EXCEED_LIMIT_LENGTH',
    "(n, s) VALUES (1, struct('ab'))": 'EXCEED_LIMIT_LENGTH',
    'VALUES (1)': 'INSERT_COLUMN_ARITY_MISMATCH',
    '(n, N) VALUES (1, 1)': 'COLUMN_ALREADY_EXISTS',
    '(z) VALUES (1)': 'UNRESOLVED_COLUMN',
  };
  for (const [rest, condition] of Object.entries(refusals))
    assert.equal(await sql.condition(`INSERT INTO c ${rest}`), condition, rest);
  assert.deepEqual(await sql.lines(`INSERT INTO c (n, v, c) VALUES (1, '😀b  ', 'a'); SELECT v, c FROM c`), [
    '😀b|a  ',
  ]);
  assert.equal(await sql.condition('CREATE TABLE bad (a INT DEFAULT b)'), 'INVALID_DEFAULT_VALUE');
});

test('parameters and PostgreSQL strings take the type of their column', async () => {
  const pg = openSession(engine, { dialect: 'postgres', wire: true });
  await pg.run(`CREATE TABLE pg (a int4, b date, c text DEFAULT 'a\\b'); INSERT INTO pg VALUES ('1', '2024-01-02')`);
  const [insert] = pg.session.parse('INSERT INTO pg (b, a) VALUES ($1, $2)');
  assert.deepEqual(await pg.session.describe(insert), {
    parameterTypes: [{ kind: 'date' }, { kind: 'int' }],
    fields: null,
  });
  await pg.run('UPDATE pg SET a = $1 WHERE b = $2', [{ text: '5' }, { text: '2024-01-02' }]);
  assert.deepEqual(await sorted('pg'), ['5|2024-01-02|a\\b']);
});

test('partitions are listed, dropped and repaired', async () => {
  await sql.run(`CREATE TABLE days (v INT, y INT, d STRING) PARTITIONED BY (y, d);
    INSERT INTO days VALUES (1, 2023, 'a'), (2, 2024, 'a'), (3, 2024, 'b'), (4, 2025, 'a')`);
  assert.deepEqual(await sql.lines('SHOW PARTITIONS days PARTITION (y = 2024)'), ['y=2024/d=a', 'y=2024/d=b']);
  for (const text of ['TRUNCATE TABLE days PARTITION (y)', 'ALTER TABLE days DROP PARTITION (y)']) {
    assert.equal((await sql.error(text)).condition, 'INVALID_SQL_SYNTAX.EMPTY_PARTITION_VALUE');
  }
  await sql.run(`ALTER TABLE days DROP IF EXISTS PARTITION (y = 2023), PARTITION (y = '2024', d = 'b');
    ALTER TABLE days ADD IF NOT EXISTS PARTITION (y = 2026, d = 'a'); MSCK REPAIR TABLE days;
    ALTER TABLE days RECOVER PARTITIONS; ALTER TABLE days CHANGE COLUMN v amount BIGINT COMMENT 'in cents'`);
  assert.deepEqual(await sql.lines('SELECT amount FROM days ORDER BY 1'), ['2', '4']);
  assert.equal((await sql.lines('DESCRIBE days'))[0], 'amount|bigint|in cents');
  assert.equal(await sql.condition('MSCK REPAIR TABLE nowhere'), 'TABLE_OR_VIEW_NOT_FOUND');
  assert.equal(await sql.condition('FROM days INSERT INTO days SELECT *'), 'UNSUPPORTED_FEATURE');
});

test('overwriting replaces the table, a partition or the partitions that get rows', async () => {
  await sql.run(
    `CREATE TABLE p (k INT, v STRING) PARTITIONED BY (k); INSERT INTO p VALUES ('a', 1), ('b', 2), ('c', 3)`,
  );
  await sql.run(`INSERT OVERWRITE p PARTITION (k = 1) VALUES ('A'); TRUNCATE TABLE p PARTITION (k = 3)`);
  assert.deepEqual(await sorted('p'), ['A|1', 'b|2']);
  await sql.run(`SET spark.sql.sources.partitionOverwriteMode = dynamic; INSERT OVERWRITE p VALUES ('B', 2); RESET`);
  assert.deepEqual(await sorted('p'), ['A|1', 'B|2']);
  await sql.run(`INSERT INTO p REPLACE WHERE v = 'A' VALUES ('n', NULL)`);
  assert.deepEqual(await sql.lines('SHOW PARTITIONS p'), ['k=2', 'k=__HIVE_DEFAULT_PARTITION__']);
  await sql.run('INSERT OVERWRITE p SELECT v, k + 1 FROM p WHERE k = 2');
  assert.deepEqual(await sorted('p'), ['B|3']);
});

test("an overwrite follows the table's own mode, and otherwise the session's", async () => {
  let tables = 0;
  for (const inFiles of [false, true]) {
    for (const [option, setting, expected] of [
      ['dynamic', 'static', ['1|1', '20|2']],
      ['static', 'dynamic', ['20|2']],
      ['', 'dynamic', ['1|1', '20|2']],
    ]) {
      const name = `mode${tables++}`;
      const client = openSession(engine, { settings: [['spark.sql.sources.partitionOverwriteMode', setting]] });
      await client.run(`CREATE TABLE ${name} (n INT, k INT) USING csv PARTITIONED BY (k)
        ${option && `OPTIONS (partitionOverwriteMode '${option}')`} ${inFiles ? `LOCATION '${name}'` : ''};
        INSERT INTO ${name} VALUES (1, 1), (2, 2); INSERT OVERWRITE ${name} VALUES (20, 2)`);
      assert.deepEqual(await sorted(name), expected, name);
    }
  }
});

test('UPDATE and DELETE see the table as it was, across commits', async () => {
  await sql.run('CREATE TABLE u AS SELECT id a, id * 10 b FROM range(3); INSERT INTO u VALUES (3, NULL), (4, 40)');
  assert.equal(await count('UPDATE u AS x SET x.a = b / a, b = a WHERE a > 0 AND b < (SELECT max(b) FROM u)'), 2);
  assert.deepEqual(await sql.lines('TABLE u'), ['0|0', '10|1', '10|2', '3|NULL', '4|40']);
  assert.equal(await count('DELETE FROM u WHERE b > 1'), 2);
  assert.deepEqual(await sorted('u'), ['0|0', '3|NULL', '10|1']);
  assert.equal(await sql.condition('UPDATE u SET a = 1, A = 2'), 'DUPLICATE_ASSIGNMENTS');
  assert.equal((await sql.run('CREATE INDEX i ON u (a)')).warnings.length, 1);
  await sql.error('UPDATE u SET a = row_number() OVER (ORDER BY b)');
  assert.equal(await count('DELETE FROM u'), 3);

  await sql.run(
    `CREATE TABLE nested AS SELECT named_struct('x', 1, 'y', 2, 'z', 3) s; UPDATE nested SET s.x = s.y, s.y = s.x`,
  );
  assert.equal(await sql.value('TABLE nested'), '{"x":2,"y":1,"z":3}');
});

test('rows of different commits draw their own random numbers, and a random choice is counted as it was made', async () => {
  await sql.run('CREATE TABLE lots (x DOUBLE); DELETE FROM lots WHERE rand() < 0.5');
  for (let commit = 0; commit < 3; commit++) await sql.run('INSERT INTO lots SELECT 0 FROM range(500)');
  assert.equal(await sql.value('UPDATE lots SET x = rand(); SELECT count(DISTINCT x) FROM lots'), '1500');
  const updated = await count('UPDATE lots SET x = -1 WHERE rand() < 0.5');
  assert.equal(await sql.value('SELECT count_if(x = -1) FROM lots'), String(updated));
  const deleted = await count('DELETE FROM lots WHERE rand() < 0.5');
  assert.equal(await sql.value('SELECT 1500 - count(*) FROM lots'), String(deleted));
});

test('MERGE takes the first clause that applies to each row', async () => {
  await sql.run(
    `CREATE TABLE m (k INT, v STRING DEFAULT 'new'); INSERT INTO m VALUES (1, 'a'), (2, 'b'), (3, 'c'), (4, 'd')`,
  );
  const changed = await count(`
    MERGE INTO m t USING (VALUES (1, 'A'), (2, NULL), (5, 'E'), (6, NULL), (7, 'no') AS s(k, v)) s ON t.k = s.k
    WHEN MATCHED AND s.v IS NULL THEN DELETE
    WHEN MATCHED THEN UPDATE SET v = t.v || s.v
    WHEN NOT MATCHED AND v IS NULL THEN INSERT (k) VALUES (k)
    WHEN NOT MATCHED AND k < 7 THEN INSERT *
    WHEN NOT MATCHED BY SOURCE AND t.k = 3 THEN UPDATE SET v = 'old'`);
  assert.equal(changed, 5);
  assert.deepEqual(await sorted('m'), ['1|aA', '3|old', '4|d', '5|E', '6|new']);

  const twice = 'MERGE INTO m USING VALUES (1), (1) AS s(k) ON m.k = s.k WHEN MATCHED THEN';
  assert.equal(await sql.condition(`${twice} UPDATE SET v = 'x'`), 'MERGE_CARDINALITY_VIOLATION');
  assert.equal(await count(`${twice} DELETE`), 1);
});

test('ALTER TABLE changes columns, and views keep theirs', async () => {
  await sql.run(`CREATE TABLE al AS SELECT 1 a, 'x' b; CREATE VIEW av AS SELECT * FROM al;
    ALTER TABLE al ADD COLUMNS (c INT DEFAULT 5 FIRST, d DATE)`);
  assert.deepEqual(await sql.lines('TABLE av'), ['1|x']);
  await sql.run(
    'ALTER TABLE al DROP COLUMN b; ALTER TABLE al RENAME COLUMN a TO z; ALTER TABLE al ALTER z TYPE DOUBLE',
  );
  assert.deepEqual(await sql.schema('TABLE al'), ['c:int', 'z:double', 'd:date']);
  assert.deepEqual(await sql.lines('ALTER TABLE al RENAME TO al2; TABLE al2'), ['5|1.0|NULL']);
  assert.equal(await sql.condition('ALTER TABLE al2 ALTER COLUMN d SET NOT NULL'), 'NOT_NULL_ASSERT_VIOLATION');
});

test('files are read and written through views, tables and paths', async () => {
  writeFileSync(join(root, 'in.csv'), 'a,b\n1,x\n2,y\n');
  await sql.run(`CREATE TEMP VIEW f USING csv OPTIONS (path 'in.csv', header true, inferSchema true);
    INSERT OVERWRITE DIRECTORY 'out' USING parquet SELECT * FROM f;
    CREATE TABLE e USING json PARTITIONED BY (a) LOCATION 'e' AS SELECT * FROM parquet.\`out\`;
    INSERT INTO e VALUES ('z', 3)`);
  assert.deepEqual(await sorted("'in.csv'"), ['1|x', '2|y']);
  assert.deepEqual(await sorted('e'), ['x|1', 'y|2', 'z|3']);
  await sql.run('DROP TABLE e');
  assert.deepEqual(
    readdirSync(join(root, 'e')).filter((name) => name.includes('=')),
    ['a=1', 'a=2', 'a=3'],
  );

  await sql.run(`CREATE TABLE fresh (a INT) USING csv LOCATION 'fresh'`);
  assert.deepEqual(await sql.lines('TABLE fresh'), []);
  assert.equal((await engine.loadTable(join(root, 'in.csv'))).name, 'in');
});

test('a new column comes before the partition columns', async () => {
  for (const [name, place] of [
    ['kept', ''],
    ['filed', "LOCATION 'filed'"],
  ]) {
    await sql.run(`CREATE TABLE ${name} (a INT, k STRING) USING json PARTITIONED BY (k) ${place};
      INSERT INTO ${name} VALUES (1, 'x/y'); ALTER TABLE ${name} ADD COLUMNS (b INT, c INT);
      INSERT INTO ${name} VALUES (2, 3, 4, 'z')`);
    assert.deepEqual(await sorted(name), ['1|NULL|NULL|x/y', '2|3|4|z']);
    assert.deepEqual(await sql.lines(`SHOW PARTITIONS ${name}`), ['k=x%2Fy', 'k=z']);
  }
  for (const column of ['d INT DEFAULT 5', 'd INT FIRST', 'd INT AFTER a'])
    assert.equal(await sql.condition(`ALTER TABLE filed ADD COLUMN ${column}`), 'UNSUPPORTED_FEATURE');
});

test('CHAR values are padded as they are read from files', async () => {
  await sql.run(`CREATE TABLE codes (c CHAR(3)) USING csv LOCATION 'codes'; INSERT INTO codes VALUES ('a')`);
  writeFileSync(join(root, 'codes', 'more.csv'), 'abcd\n');
  assert.deepEqual(await sql.lines("SELECT c, c = 'a', input_file_name() > '' FROM codes ORDER BY c"), [
    'a  |true|true',
    'abcd|false|true',
  ]);
  assert.equal(await sql.value("CACHE TABLE codes; SELECT c FROM codes WHERE c = 'a'"), 'a  ');
});

test('CREATE TABLE AS takes an empty folder, and no other', async () => {
  const folder = mkdtempSync(join(root, 'made-'));
  assert.equal(await sql.value(`CREATE TABLE once LOCATION '${folder}' AS SELECT 1 a; TABLE once`), '1');
  assert.equal(await sql.condition(`CREATE TABLE twice LOCATION '${folder}' AS SELECT 2 a`), 'PATH_ALREADY_EXISTS');
});

test('roles limit shared writes and server files', async () => {
  const [reader, writer] = [openSession(engine, { role: 'reader' }), openSession(engine, { role: 'writer' })];
  await sql.run(`CREATE VIEW granted AS SELECT * FROM 'in.csv'`);
  assert.equal(await reader.value('CREATE TEMP TABLE mine AS TABLE granted; SELECT count(*) FROM mine'), '2');
  for (const statement of [
    'DELETE FROM m',
    'DROP VIEW granted',
    'CREATE GLOBAL TEMP VIEW g AS SELECT 1',
    'CREATE DATABASE x',
  ]) {
    assert.equal((await reader.error(statement)).sqlState, '42501', statement);
  }
  for (const statement of [
    "FROM 'in.csv'",
    'CREATE VIEW w AS FROM csv.`in.csv`',
    "INSERT OVERWRITE DIRECTORY 'o' USING csv SELECT 1",
  ]) {
    assert.equal((await writer.error(statement)).sqlState, '42501', statement);
  }
});
