// Files that go between Firesteel, a real Spark and pyarrow. FIRESTEEL_PARQUET_FILES names a folder of more to compare.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { projectRoot, pythonTools, run } from '../../scripts/python-tools.ts';
import { FLAT_ROWS, NESTED_ROWS, temporaryFolder } from '../sources/folder.ts';
import { startSql } from '../support/sql.ts';

const { root, put } = temporaryFolder();
const corpus = process.env.FIRESTEEL_PARQUET_FILES;
const { sql } = await startSql({ roots: corpus ? [root, corpus] : [root] });
const { python } = pythonTools(['pyspark', 'pyarrow']);

const ALL_ROWS = `SELECT * FROM (${FLAT_ROWS}) JOIN (${NESTED_ROWS}) USING (id) ORDER BY id`;
const writing = (path, format, query, options = '') =>
  `INSERT OVERWRITE DIRECTORY '${root}/${path}' USING ${format} ${options} ${query}`;
const partOf = (path) =>
  join(
    root,
    path,
    readdirSync(join(root, path)).find((name) => name.startsWith('part-')),
  );

/** Not through the cache of Spark's answers, since these statements touch files. */
function askSpark(statements) {
  const settings = { 'spark.sql.session.timeZone': 'UTC' };
  put('asked.json', JSON.stringify(statements.map((statement) => ({ sql: statement, settings }))));
  run(python, [
    join(projectRoot, 'test/interop/spark-answers.py'),
    join(root, 'asked.json'),
    join(root, 'answered.json'),
  ]);
  return JSON.parse(readFileSync(join(root, 'answered.json'), 'utf8'));
}

async function answer(statement) {
  if (!statement.startsWith('SELECT')) return sql.run(statement).then(() => ({ schema: 'struct<>', text: '' }));
  const text = (await sql.rows(statement))
    .map((row) => row.join('\t'))
    .join('\n')
    .toWellFormed();
  return { schema: `struct<${await sql.schema(statement)}>`, text };
}

const READINGS = [
  ['csv', 'a,b,a,\n1,2.5,x,\n\n007,1e3,"q ""r"" s",\n', 'header true, inferSchema true'],
  [
    'csv',
    '1,2024-01-31,2024-01-31,true,1\n99999999999999999999,2024-02-01,2024-02-01T10:00:00Z,FALSE,x\n',
    'inferSchema true',
  ],
  [
    'csv',
    'a;b\n"x\ny";"say ""hi"""\n NA ;NA\n"";\n',
    `header true, sep ';', multiLine true, escape '"', nullValue 'NA'`,
  ],
  [
    'csv',
    '# note\n 1 , "a,b" \n2\n3,c,d\n',
    "comment '#', ignoreLeadingWhiteSpace true, ignoreTrailingWhiteSpace true",
  ],
  ['csv', 'a,b\n"open,1\n2,3\n', 'header true'],
  ['csv', '31/01/2024,Inf\n01/02/2024,-1.5\n', "inferSchema true, dateFormat 'dd/MM/yyyy'"],
  [
    'json',
    '{"b":1,"a":{"y":[1,2.5]}}\n{"b":"x","a":{"x":null},"c":[]}\nbad\n[{"b":1.50},{"b":{"k":1}}]\n\n7\n',
    "mode 'PERMISSIVE'",
  ],
  [
    'json',
    '[{"a":1.50,"t":"2024-01-31T10:00:00Z"},\n {"a":200,"n":null}]',
    'multiLine true, prefersDecimal true, inferTimestamp true, dropFieldIfAllNull true',
  ],
  [
    'json',
    "{a:01,'b':NaN} // c\n",
    'allowUnquotedFieldNames true, allowNumericLeadingZeros true, allowComments true, primitivesAsString true',
  ],
  ['text', 'one\r\n\ntwo', 'wholetext false'],
];

test('Spark reads what Firesteel writes, and the reverse, and both read text files alike', async () => {
  const partitioned = (path) =>
    `CREATE TABLE ${path} USING parquet PARTITIONED BY (label, day) LOCATION '${root}/${path}' AS SELECT id, label, day FROM (${FLAT_ROWS})`;
  const writes = (by) => [
    writing(`${by}_parquet`, 'parquet', ALL_ROWS),
    writing(`${by}_zstd`, 'parquet', ALL_ROWS, "OPTIONS (compression 'zstd')"),
    writing(`${by}_json`, 'json', ALL_ROWS),
    writing(`${by}_csv`, 'csv', FLAT_ROWS, 'OPTIONS (header true)'),
    partitioned(`${by}_folders`),
  ];
  const reads = (by) =>
    ['parquet', 'zstd', 'folders'].map((path) => `SELECT * FROM parquet.\`${root}/${by}_${path}\` ORDER BY id`);
  const readings = READINGS.flatMap(([format, content, options], i) => [
    `CREATE TEMP VIEW v${i} USING ${format} OPTIONS (path '${join(root, put(`reading${i}`, content))}', ${options})`,
    `SELECT * FROM v${i}`,
  ]);
  for (const statement of writes('ours')) await sql.run(statement);
  const compared = [...reads('ours'), ...reads('spark'), ...readings];
  const answers = askSpark([...writes('spark'), ...compared]).slice(-compared.length);

  const ours = [];
  for (const statement of compared) ours.push(await answer(statement));
  assert.deepEqual(ours, answers);
  for (const i of [0, 1, 3, 4]) assert.deepEqual(answers[i], await answer(ALL_ROWS));
  for (const format of ['csv', 'json']) {
    assert.equal(readFileSync(partOf(`ours_${format}`), 'utf8'), readFileSync(partOf(`spark_${format}`), 'utf8'));
  }
});

test('pyarrow reads what Firesteel writes, and the reverse', async () => {
  const written = ALL_ROWS.replace('*', '* EXCEPT (months, span)');
  for (const format of ['arrow', 'parquet']) await sql.run(writing(`for_${format}`, format, written));
  const others = corpus ? readdirSync(corpus).filter((name) => name.endsWith('.parquet')) : [];
  const paths = [partOf('for_arrow'), partOf('for_parquet'), ...others.map((name) => join(corpus, name))];
  run(python, [join(projectRoot, 'test/interop/files-pyarrow.py'), root, ...paths]);

  const datumsOf = async (path) => (await sql.run(`SELECT * FROM '${path}'`)).datums;
  for (const copy of ['copy0', 'copy1'])
    assert.deepEqual(await datumsOf(`${copy}.arrows`), (await sql.run(written)).datums);
  for (const [i, path] of paths.entries()) {
    if (isDeepStrictEqual(await datumsOf(path), await datumsOf(`copy${i}.arrows`))) continue;
    // pyarrow overflows on INT96 timestamps of distant years, so Spark has the last word.
    const query = `SELECT * FROM parquet.\`${path}\``;
    assert.deepEqual([await answer(query)], askSpark([query]), path);
  }

  const values = [
    '255|4294967295|18446744073709551615|é|longer than twelve bytes|ab|coded|-1234567890123456789012.50|1969-12-31',
    '1969-12-31 23:59:59.123|1969-12-31 23:59:59.123|0 23:59:59.123000000|[1,null]|[0.5,1.5]|{"k":{"n":4611686018427387904}}',
  ].join('|');
  for (const name of readdirSync(root).filter((file) => file.startsWith('types'))) {
    const lines = await sql.lines(`SELECT * FROM '${name}'`);
    assert.deepEqual([lines.length, ...new Set(lines)], [40_000, values, Array(15).fill('NULL').join('|')], name);
  }
});
