import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { csvDialect } from '../../src/runtime/csv/dialect.ts';
import { readRecords } from '../../src/runtime/csv/records.ts';
import { CsvTokenizer } from '../../src/runtime/csv/tokenizer.ts';
import { csvRowWriter } from '../../src/runtime/csv/write.ts';
import { FormatOptions } from '../../src/runtime/format-options.ts';
import { JsonFault, JsonParser } from '../../src/runtime/json/parse.ts';
import { renderJson } from '../../src/runtime/json/render.ts';
import { nameMatcher } from '../../src/sources/files/glob.ts';
import { readLines } from '../../src/sources/text/spans.ts';
import { STRING } from '../../src/types/data-type.ts';
import { startSql } from '../support/sql.ts';
import { temporaryFolder } from './folder.ts';

const { root, put } = temporaryFolder();
const { sql } = await startSql({ roots: [root] });

const runs = (usual) => ({ seed: 7, numRuns: Number(process.env.FIRESTEEL_FUZZ_RUNS ?? usual) });
const textOf = (pieces, maxLength = 12) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));
const CSV_PIECES = [',', ';', '"', '\\', '\n', '\r', '\t', ' ', '|', 'a', 'é', '1', '.', '🙂'];

test('CSV fields survive writing and tokenizing, wherever the input is cut', () => {
  const rows = fc.array(fc.array(textOf(CSV_PIECES), { minLength: 2, maxLength: 2 }), { minLength: 1, maxLength: 5 });
  const dialects = fc.record({ sep: fc.constantFrom(',', '\t', '||', 'é'), escape: fc.constantFrom('"', '\\') });
  const property = fc.property(rows, dialects, fc.nat(), (written, dialect, cut) => {
    const options = new FormatOptions({
      ...dialect,
      multiLine: 'true',
      ignoreLeadingWhiteSpace: 'false',
      ignoreTrailingWhiteSpace: 'false',
    });
    const write = csvRowWriter([STRING, STRING], options);
    const bytes = Buffer.from(written.map((row) => `${write(row)}\r\n`).join(''));
    const read = (input, final) =>
      readRecords(new CsvTokenizer(csvDialect(options)), input, final, 9).map(({ fields }) => fields);
    assert.deepEqual(read(bytes, true), written);
    const some = read(bytes.subarray(0, cut % bytes.length), false);
    assert.deepEqual(some, written.slice(0, some.length));
  });
  fc.assert(property, runs(500));
});

test('the JSON parser takes what JSON.parse takes, with the same meaning', () => {
  const pieces = [
    '{',
    '}',
    '[',
    ']',
    ',',
    ':',
    '"a"',
    '"',
    '\\',
    'u00e9',
    '-',
    '0',
    '12',
    '.',
    'e',
    'true',
    'null',
    ' ',
    '\n',
  ];
  const parser = new JsonParser({});
  const property = fc.property(fc.oneof(fc.json(), textOf(pieces, 7)), (text) => {
    const json = parser.parse(text);
    if (json === undefined || json instanceof JsonFault || parser.hasRest()) assert.throws(() => JSON.parse(text));
    else assert.deepEqual(JSON.parse(renderJson(json, true)), JSON.parse(text));
  });
  fc.assert(property, runs(3000));
});

test('each line belongs to exactly one of two spans', () => {
  const property = fc.property(textOf(['a', 'b', '\n', '\r', '\r\n']), fc.nat(), (text, place) => {
    const location = join(root, put('lines', `x${text}`));
    const { size, mtimeMs } = statSync(location);
    const cut = 1 + (place % size);
    const spans = [
      { start: 0, end: cut, aligned: true },
      { start: cut, end: size, aligned: false },
    ];
    const lines = spans.flatMap((span) =>
      Array.from(readLines({ name: 'lines', location, size, modified: mtimeMs }, span), ({ bytes, start, end }) =>
        bytes.toString('utf8', start, end),
      ),
    );
    assert.deepEqual(lines, `x${text}`.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/));
  });
  fc.assert(property, runs(200));
});

test('a glob matches as its plain regular expression does', () => {
  const property = fc.property(textOf(['a', 'b', '*', '?', '[ab]'], 6), textOf(['a', 'b', 'c'], 6), (glob, name) => {
    assert.equal(
      nameMatcher(glob)(name),
      new RegExp(`^${glob.replaceAll('*', '.*').replaceAll('?', '.')}$`).test(name),
    );
  });
  fc.assert(property, runs(1000));
});

test('any text is read or refused, never a bug', async () => {
  const pieces = [
    ...CSV_PIECES,
    '\n',
    ',',
    '007',
    '1,5',
    '2024-01-31',
    '3/4/24',
    '{',
    '}',
    '[',
    ']',
    '"k":',
    '\0',
    '\ufeff',
  ];
  const doors = fc.constantFrom(
    (path) => `'${path}'`,
    (path) => `csv.\`${path}\``,
    (path) => `json.\`${path}\``,
  );
  let count = 0;
  const property = fc.asyncProperty(fc.array(textOf(pieces), { maxLength: 5 }), doors, async (lines, door) => {
    const error = await sql.run(`SELECT * FROM ${door(put(`any${count++ % 500}`, lines.join('\n')))}`).then(
      () => undefined,
      (thrown) => thrown,
    );
    assert.ok(!error || (error.condition && error.condition !== 'INTERNAL_ERROR'), error?.stack);
  });
  await fc.assert(property, runs(200));
});

test("the JSON and CSV functions give Spark's answers", async () => {
  const DOCUMENT = `'{"a":[{"b":1.0e2,"c":[1,2]},{"b":"x","c":[3]}],"n":null}'`;
  for (const [expression, expected] of [
    [
      `from_json('{"a":1,"c":[1,"y"],"d":{"p":"x","q":2},"e":[1e2]}', 'a int, c array<int>, d struct<p:int,q:int>, e string')`,
      '{"a":1,"c":null,"d":{"p":null,"q":2},"e":"[100.0]"}',
    ],
    ["from_json('x', 'a int, _corrupt_record string')", '{"a":null,"_corrupt_record":"x"}'],
    [`from_json('{"d":"1,000.5","t":200}', 'd decimal(8,1), t tinyint')`, '{"d":1000.5,"t":-56}'],
    ["from_json(' ', 'a int')", 'NULL'],
    [
      "to_json(named_struct('x', 1e10, 'nan', double('nan'), 'z', null, 'b', x'0102'))",
      '{"x":1.0E10,"nan":"NaN","b":"AQI="}',
    ],
    [
      "to_json(named_struct('a', array(1, 2), 's', named_struct('x', 1)), map('pretty', 'true'))",
      '{\n  "a" : [ 1, 2 ],\n  "s" : {\n    "x" : 1\n  }\n}',
    ],
    [
      `schema_of_json('{"c":{},"d":[],"e":123456789012345678901,"a b":[1,"a"]}')`,
      'STRUCT<`a b`: ARRAY<STRING>, d: ARRAY<STRING>, e: DECIMAL(21,0)>',
    ],
    [`get_json_object(${DOCUMENT}, '$.a[*].b')`, '[100.0,"x"]'],
    [`get_json_object(${DOCUMENT}, '$.a[*].c[*]')`, '[[1,2],[3]]'],
    [`get_json_object(${DOCUMENT}, '$.a[1].c[*]')`, '3'],
    [`get_json_object(${DOCUMENT}, '$.n')`, 'NULL'],
    [
      `from_csv('"","a""b", 1,TRUE', 'a string, b string, c int, d boolean')`,
      '{"a":null,"b":""a""b"","c":null,"d":true}',
    ],
    [
      `to_csv(named_struct('z', null, 'e', '', 's', ' a"b ', 'l', array(1, null), 'm', map('a', 1)))`,
      ',"","a\\"b","[1,]",{a -> 1}',
    ],
    ["to_csv(named_struct('a', '  ', 'b', 1), map('ignoreTrailingWhiteSpace', 'false'))", '"",1'],
    ["to_csv(named_struct('a', string(null), 'b', 1), map('quoteAll', 'true', 'quote', '|'))", '||,|1|'],
    [
      "schema_of_csv('2147483648, 1,007,2020-01,')",
      'STRUCT<_c0: BIGINT, _c1: DOUBLE, _c2: INT, _c3: TIMESTAMP, _c4: STRING>',
    ],
  ]) {
    assert.equal(await sql.value(`SELECT ${expression}`), expected, expression);
  }
  assert.equal(
    await sql.condition("SELECT from_csv('x', 'a int', map('mode', 'FAILFAST'))"),
    'MALFORMED_RECORD_IN_PARSING',
  );
});
