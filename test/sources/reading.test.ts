import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { startSql } from '../support/sql.ts';
import { temporaryFolder } from './folder.ts';

const { root, put } = temporaryFolder();
const outside = temporaryFolder();
const { sql } = await startSql({ roots: [root], dataDir: join(root, 'own/data') });

let files = 0;
const saved = (content, extension = 'csv') => put(`file${files++}.${extension}`, content);
const detected = (content, extension = 'csv') => `SELECT * FROM '${saved(content, extension)}'`;
const viewOf = (format, path, options = '', columns = '') =>
  `CREATE OR REPLACE TEMP VIEW v ${columns} USING ${format} OPTIONS (path '${path}'${options && `, ${options}`}); SELECT * FROM v`;
const warningsOf = async (query) => (await sql.run(query)).warnings.join('\n');

describe('a CSV file as people save it', () => {
  const CLEAN = 'id,name,zip,price,born\n1,Zoë,01234,1234.5,1990-03-25\n2,"Ann, Jr",99501,0.75,2001-12-01\n';
  const dated = (first, second) => CLEAN.replace('1990-03-25', first).replace('2001-12-01', second);
  const FORMS = {
    clean: CLEAN,
    'byte-order mark': `\ufeff${CLEAN}`,
    'UTF-16': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
    'UTF-16 without a mark': iconv.encode(CLEAN, 'utf-16be'),
    'Windows code page': iconv.encode(CLEAN, 'windows-1252'),
    'gzip of UTF-16': gzipSync(iconv.encode(CLEAN, 'utf-16le', { addBOM: true })),
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    'CR and no last line end': CLEAN.trim().replaceAll('\n', '\r'),
    tabs: CLEAN.replace(/,(?! )/g, '\t'),
    tildes: CLEAN.replace(/,(?! )/g, '~').replace('"Ann, Jr"', 'Ann, Jr'),
    'a space after each comma': CLEAN.replace(/,(?! )/g, ', '),
    'decimal commas': 'id;name;zip;price;born\n1;Zoë;01234;1.234,5;25.03.1990\n2;Ann, Jr;99501;0,75;01.12.2001\n',
    'thousands separators': CLEAN.replace('1234.5', '"1,234.5"'),
    'a title': `Sales report\n\n${CLEAN}`,
    'a title padded with separators': `Sales report,,,,\nExported,2024-01-31,,,\n,,,,\n${CLEAN}`,
    "Excel's separator line": `sep=|\n${CLEAN.replace(/,(?! )/g, '|')}`,
    'empty rows': `${CLEAN.replace('\n2', '\n\n,,,,\n  \n2')}\n\n`,
    'padded headers': CLEAN.replace('id,name,zip', ' id ,name ,zip  '),
    'a separator after each row': CLEAN.replaceAll('\n', ',\n'),
    'day first': dated('25/03/1990', '01/12/2001'),
    'month first': dated('3/25/1990', '12/1/2001'),
    'month names': dated('25-Mar-1990', '"December 1, 2001"'),
  };
  for (const [form, content] of Object.entries(FORMS)) {
    test(form, async () => {
      const query = detected(content);
      assert.deepEqual(await sql.schema(query), ['id:int', 'name:string', 'zip:string', 'price:double', 'born:date']);
      assert.deepEqual(await sql.lines(query), ['1|Zoë|01234|1234.5|1990-03-25', '2|Ann, Jr|99501|0.75|2001-12-01']);
    });
  }

  test('headers may be repeated, empty, years or missing', async () => {
    assert.deepEqual(await sql.schema(detected('a,A,,b\n1,2,3,4')), ['a0:int', 'A1:int', '_c2:int', 'b:int']);
    assert.deepEqual(await sql.schema(detected('land,2023,2024\nFR,1,2\nDE,3,4')), [
      'land:string',
      '2023:int',
      '2024:int',
    ]);
    assert.deepEqual(await sql.lines(detected('1,x\n2,y')), ['1|x', '2|y']);
    assert.deepEqual(await sql.lines(detected('a,b\n,x\n1,\n2,y')), ['NULL|x', '1|NULL', '2|y']);
    assert.deepEqual(await sql.lines(detected('a,b,c,d,e\n1,,,,\n,,,,x\n2,3,4,5,y')), [
      '1|NULL|NULL|NULL|NULL',
      'NULL|NULL|NULL|NULL|x',
      '2|3|4|5|y',
    ]);
  });

  test('a first row with few values is kept, and a header that is one name short raises a warning', async () => {
    assert.deepEqual(await sql.lines(detected('1,,,,\n2,1,2,3,4\n3,1,2,3,4')), [
      '1|NULL|NULL|NULL|NULL',
      '2|1|2|3|4',
      '3|1|2|3|4',
    ]);
    assert.match(await warningsOf(detected('"x","y"\n"r1",1,2\n"r2",3,4')), /one name fewer/);
    assert.equal(await warningsOf(detected('x,y\n1,2,\n3,4,')), '');
  });

  test('a padded title above rows without a header is not taken for one', async () => {
    const query = detected('Sales report,,\n,,\n1,2,3\n4,5,6');
    assert.deepEqual(await sql.schema(query), ['_c0:int', '_c1:int', '_c2:int']);
    assert.match(await warningsOf(query), /taken for a title/);
  });

  test('one column is not split at its commas, colons or spaces', async () => {
    assert.deepEqual(await sql.lines(detected('price\n1,5\n2,25')), ['1.5', '2.25']);
    assert.deepEqual(await sql.lines(detected('full name\nAnn Lee\nBob Ray')), ['Ann Lee', 'Bob Ray']);
    assert.deepEqual(await sql.lines(detected('seen at\n1/31/2024 1:05 PM')), ['2024-01-31 13:05:00']);
  });

  test('what is ambiguous stays text, and the warning names the option', async () => {
    const dates = saved('day,n\n03/04/2024,1\n05/06/2024,2');
    assert.deepEqual(await sql.schema(`SELECT day FROM '${dates}'`), ['day:string']);
    assert.match(await warningsOf(`SELECT * FROM '${dates}'`), /day .*dateOrder/);
    assert.deepEqual(await sql.lines(viewOf('csv', dates, "detect true, dateOrder 'DMY'")), [
      '2024-04-03|1',
      '2024-06-05|2',
    ]);
    const numbers = saved('n;m\n1,234;a\n5,678;b');
    assert.match(await warningsOf(`SELECT * FROM '${numbers}'`), /n .*decimalSeparator/);
    assert.deepEqual(await sql.lines(viewOf('csv', numbers, "detect true, decimalSeparator ','")), [
      '1.234|a',
      '5.678|b',
    ]);
  });

  test('late values widen columns, and quoted line breaks cross the parts of a large file', async () => {
    const note = `"${'7,8,9,x\n'.repeat(40)}"`;
    const path = saved(`a,b,c,note\n${`1,2,3,${note}\n`.repeat(60_000)}3000000000,2.5,n/a,end\n`);
    assert.deepEqual(await sql.schema(`SELECT * FROM '${path}' LIMIT 0`), [
      'a:bigint',
      'b:double',
      'c:string',
      'note:string',
    ]);
    assert.deepEqual(await sql.lines(`SELECT count(*), sum(a), sum(b), count(DISTINCT note) FROM '${path}'`), [
      '60001|3000060000|120002.5|2',
    ]);
  });

  test('a file that cannot be read whole is refused with the cause', async () => {
    const refusal = async (content, extension?) => (await sql.error(detected(content, extension))).message;
    assert.match(await refusal('a,b\n1,2\n3,4\n5,6,7\n'), /Line 4 .* 3 fields, not 2/);
    assert.match(await refusal('a,b\n1,2\n3,"open\n'), /line 3 is never closed/);
    assert.match(await refusal(''), /is empty/);
    assert.match(await refusal('\0\0\0\x04\0\0\0\x06\x04\x0c1,2\n', 'csv.snappy'), /compressed \(snappy\)/);
    assert.match(await refusal('PK\x03\x04rest', 'xlsx'), /Excel/);
    assert.match(await refusal(gzipSync('a,b\n1,2\n'.repeat(99)).subarray(0, 30)), /unexpected end/);
    assert.match(await refusal('a,b\n1,2\n', 'parquet'), /another format or was cut short/);
    assert.match(await refusal('[{"a": 1},\n', 'json'), /malformed/);
    assert.match(await refusal('{"a": 1}\n{"a": }\n', 'json'), /Line 2/);
  });
});

describe('JSON', () => {
  for (const [form, content] of Object.entries({
    'a record a line': '{"z": 1, "a": [1.5]}\r\n\r\n{"z": 2}',
    'an array': '\ufeff[{"z": 1, "a": [1.5]}, {"z": 2}]',
    'indented, with a comment and a last comma': '// it\'s\n[\n  {"z": 1, /* } */\n   "a": [1.5,]},\n  {"z": 2},\n]\n',
    'objects one after another': '{\n"z": 1, "a": [1.5]\n}{"z": 2}',
  })) {
    test(form, async () => {
      assert.deepEqual(await sql.schema(detected(content, 'dat')), ['z:bigint', 'a:array<double>']);
      assert.deepEqual(await sql.lines(detected(content, 'json')), ['1|[1.5]', '2|NULL']);
    });
  }

  test('an array of values on each line is a row, and the objects of arrays are rows', async () => {
    assert.deepEqual(await sql.lines(detected('[1, 2]\r\n[3]\r\n', 'json')), ['[1,2]', '[3]']);
    assert.deepEqual(await sql.lines(detected('[1, 2]\n', 'json')), ['1', '2']);
    assert.deepEqual(await sql.lines(detected('[{"a": 1}, {"a": 2}]\n[{"a": 3}]', 'json')), ['1', '2', '3']);
  });

  test('a large array is read in parts, in order', async () => {
    const items = Array.from({ length: 90_000 }, (_, n) => `{"n": ${n}, "s": "${'],[{'.repeat(50)}"}`);
    const path = saved(`[${items.join(',')}]`, 'json');
    assert.deepEqual((await sql.run(`SELECT n FROM '${path}'`)).datums.flat().map(Number), [...items.keys()]);
  });
});

describe("Spark's readers", () => {
  test('CSV has no header and only strings unless asked', async () => {
    const path = saved('a;b\n#note\n1;NA\n007;2024-01-31');
    assert.deepEqual(await sql.schema(`SELECT * FROM csv.\`${path}\``), ['_c0:string']);
    const query = viewOf('csv', path, "header true, inferSchema true, sep ';', comment '#', nullValue 'NA'");
    assert.deepEqual(await sql.schema(query), ['a:int', 'b:date']);
    assert.deepEqual(await sql.lines(query), ['1|NULL', '7|2024-01-31']);
    assert.equal(await sql.condition(viewOf('csv', path, "header 'maybe'")), 'INVALID_OPTIONS');
  });

  for (const [format, content] of [
    ['csv', '1,0.10\nx,2.5\n3,4\n4,y'],
    ['json', '{"a":1,"b":0.10}\n{"a":"x","b":2.5}\n{"a":3,"b":4}\n{"a":4,"b":"y"}'],
  ]) {
    test(`${format} has Spark's modes, and counts malformed rows`, async () => {
      const read = (mode, more = '') =>
        viewOf(format, saved(content), `mode '${mode}'`, `(a INT, b DECIMAL(5,2)${more})`);
      assert.deepEqual(await sql.lines(read('PERMISSIVE')), ['1|0.10', 'NULL|2.50', '3|4.00', '4|NULL']);
      assert.match(await warningsOf(read('PERMISSIVE')), /2 malformed rows were kept.* line 2 /);
      assert.deepEqual(await sql.lines(read('DROPMALFORMED')), ['1|0.10', '3|4.00']);
      assert.match(await warningsOf('SELECT count(*) FROM v'), /2 malformed rows were dropped/);
      assert.match((await sql.error(read('FAILFAST'))).message, /Line 2 /);
      const corrupt = (await sql.rows(read('PERMISSIVE', ', _corrupt_record STRING'))).map((row) => row[2]);
      assert.deepEqual(
        corrupt,
        content.split('\n').map((line, i) => (i % 2 ? line : 'NULL')),
      );
    });
  }

  test('JSON sorts its columns, and keeps bad lines in one more', async () => {
    const query = `SELECT * FROM json.\`${saved('{"b": 1, "a": {"x": 1}}\nbad\n[{"b": 2.5}, {"a": null}]')}\``;
    assert.deepEqual(await sql.schema(query), ['_corrupt_record:string', 'a:struct<x:bigint>', 'b:double']);
    assert.deepEqual(await sql.lines(query), ['NULL|{"x":1}|1.0', 'bad|NULL|NULL', 'NULL|NULL|2.5', 'NULL|NULL|NULL']);
  });

  test('a file that is not UTF-8 raises a warning until its encoding is given', async () => {
    const path = saved(Buffer.from('café\n', 'latin1'));
    for (const format of ['text', 'csv'])
      assert.match((await sql.run(`SELECT * FROM ${format}.\`${path}\``)).warnings.join(), /Set the option encoding/);
    const { datums, warnings } = await sql.run(viewOf('text', path, "encoding 'latin1'"));
    assert.deepEqual([datums, warnings], [[['café']], []]);
  });

  test('a header that holds another separator raises a warning', async () => {
    const path = saved('a;b\n1;2\n');
    assert.match(await warningsOf(viewOf('csv', path, 'header true')), /one column.*option sep/);
    assert.equal(await warningsOf(viewOf('csv', path, "header true, sep ','")), '');
  });

  test('text is read by line, by separator or whole', async () => {
    const path = saved('one\r\n\ntwo;three');
    assert.deepEqual(await sql.lines(viewOf('text', path)), ['one', '', 'two;three']);
    assert.deepEqual(await sql.lines(viewOf('text', path, "lineSep ';'")), ['one\r\n\ntwo', 'three']);
    assert.deepEqual(await sql.lines(viewOf('text', path, 'wholetext true')), ['one\r\n\ntwo;three']);
  });
});

describe('folders', () => {
  put('tree/year=2023/city=A%2FB/part.csv.gz', gzipSync('1\n2\n'));
  put('tree/year=2024/city=__HIVE_DEFAULT_PARTITION__/part.csv', '3\n');
  put('tree/year=2025/city=C/part.csv', 'not a number\n');
  put('tree/_SUCCESS', 'marker');

  test('partition folders give columns, and filters keep files from being read', async () => {
    await sql.run(`CREATE TEMP VIEW tree (n INT) USING csv OPTIONS (path 'tree', mode 'FAILFAST')`);
    assert.deepEqual(await sql.lines('SELECT * FROM tree WHERE year + 1 < 2026'), [
      '1|2023|A/B',
      '2|2023|A/B',
      '3|2024|NULL',
    ]);
    assert.equal(await sql.value("SELECT sum(n) FROM tree WHERE city LIKE 'A%' OR city IS NULL"), '6');
    assert.equal(await sql.condition('SELECT sum(n) FROM tree'), 'MALFORMED_RECORD_IN_PARSING');
  });

  test('input_file_name follows rows through filters, grouping, joins and unions', async () => {
    put('named/k=1/a b.csv', 'n\n1\n2\n');
    put('named/k=2/c.csv', 'n\n3\n');
    const [first, second] = ['k=1/a%20b.csv', 'k=2/c.csv'].map((name) => `file://${root}/named/${name}`);
    await sql.run(
      `CREATE TABLE named (k INT, n INT) USING csv OPTIONS (header true) PARTITIONED BY (k) LOCATION '${root}/named'`,
    );
    for (const table of ["'named'", 'named']) {
      const answers = {
        [`SELECT input_file_name(), count(*) FROM ${table} GROUP BY input_file_name() ORDER BY 1`]: [
          `${first}|2`,
          `${second}|1`,
        ],
        [`SELECT n FROM ${table} WHERE input_file_name() LIKE '%c.csv'`]: ['3'],
        [`SELECT input_file_name() FROM (SELECT n FROM ${table}) JOIN range(2) ON id = n`]: [first],
        [`SELECT input_file_name(), n FROM (SELECT n FROM ${table} WHERE k = 2 UNION ALL SELECT 4)`]: [
          `${second}|3`,
          '|4',
        ],
        [`SELECT input_file_name(), count(*) FROM ${table}`]: ['|3'],
      };
      for (const [query, lines] of Object.entries(answers)) assert.deepEqual(await sql.lines(query), lines, query);
    }
    await assert.rejects(sql.run('SELECT input_file_name() FROM named a, named b'), {
      condition: 'MULTI_SOURCES_UNSUPPORTED_FOR_EXPRESSION',
    });
    await assert.rejects(sql.run('SELECT input_file_block_start() FROM named'), { condition: 'UNSUPPORTED_FEATURE' });
  });

  test('detection reads the escaped UTF-8 in the names of folders', async () => {
    put('escaped/city=%E6%97%A5%E6%9C%AC%20%C3%A9/part.csv', 'n\n1\n');
    put('escaped/city=%E9%25/part.csv', 'n\n2\n');
    assert.deepEqual(await sql.lines("SELECT * FROM 'escaped'"), ['1|日本 é', '2|é%']);
  });

  test("a table format's folder is refused, or read with a warning by Spark's readers", async () => {
    const logs = {
      Delta: '_delta_log/0.json',
      Hudi: '.hoodie/hoodie.properties',
      Iceberg: 'metadata/v1.metadata.json',
    };
    for (const [format, log] of Object.entries(logs)) {
      put(`lake/${format}/${log}`, '{}');
      put(`lake/${format}/part.csv`, '1\n');
      assert.match((await sql.error(`SELECT * FROM 'lake/${format}'`)).message, new RegExp(`table of ${format}`));
      assert.match(await warningsOf(`SELECT * FROM csv.\`lake/${format}\``), /outdated rows/);
    }
  });

  test('globs', async () => {
    assert.deepEqual(await sql.lines('SELECT * FROM csv.`tree/year=202[34]/*/*.{csv,gz}`'), ['1', '2', '3']);
    assert.deepEqual(await sql.lines("SELECT * FROM 'tree/**/*.gz'"), ['1|2023|A/B', '2|2023|A/B']);
    assert.equal(await sql.condition("SELECT * FROM 'tree/*.nothing'"), 'PATH_NOT_FOUND');
  });

  test('files are matched by header, and a changed folder is seen', async () => {
    put('months/1.csv', 'a,b\n1,x\n');
    assert.deepEqual(await sql.lines("SELECT * FROM 'months'"), ['1|x']);
    put('months/2.csv', 'c;a\ny;2.5\n');
    assert.deepEqual(await sql.lines("SELECT * FROM 'months'"), ['1.0|x|NULL', '2.5|NULL|y']);
  });

  test('a title or a missing header in a smaller file raises a warning', async () => {
    put('uneven/1.csv', `a,b,c,d\n${'1,2,3,4\n'.repeat(9)}`);
    put('uneven/2.csv', 'Report\na,b,c,d\n5,6,7,8\n');
    assert.match(await warningsOf("SELECT * FROM 'uneven'"), /2.csv were taken for a title/);
    put('uneven/2.csv', '5,6,7,8\n5,6,7,8\n');
    assert.match(await warningsOf("SELECT * FROM 'uneven'"), /2.csv was taken for a header/);
  });

  test('paths stay under the root and out of the data folder', async () => {
    outside.put('secret.csv', 'a\n1\n');
    put('linked/own.csv', 'a\n1\n');
    symlinkSync(outside.root, join(root, 'linked/away'));
    symlinkSync(join(outside.root, 'absent'), join(root, 'dangling'));
    for (const path of [
      `${outside.root}/secret.csv`,
      `${outside.root}/absent`,
      `${outside.root}/*`,
      '../x',
      'linked/away/secret.csv',
      'linked',
      'linked/*/*.csv',
      'own/data',
      'dangling',
    ]) {
      assert.equal(await sql.condition(`SELECT * FROM '${path}'`), 'PATH_NOT_ALLOWED', path);
    }
    for (const path of ['.', 'own', 'own/data/x', 'linked/away/out', 'dangling']) {
      assert.equal(
        await sql.condition(`INSERT OVERWRITE DIRECTORY '${path}' USING csv SELECT 1`),
        'PATH_NOT_ALLOWED',
        path,
      );
    }
  });
});
