import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openSession, startSql } from '../support/sql.ts';
import { fails, testAnswers } from './answers.ts';

const { engine, sql } = await startSql();
const lenient = openSession(engine, { settings: [['spark.sql.ansi.enabled', 'false']] });

// Each answer is the one that Spark 4.1 gives.
const CASES = {
  'positions count code points': [
    ["substring('aé😀bc', -7, 4)", 'aé'],
    ["substring('aé😀bc', 3, 2147483647)", '😀bc'],
    ["right('aé😀bc', 3)", '😀bc'],
    ["lpad('é', 4, '😀y')", '😀y😀é'],
    ["hex(rpad(X'AA', 4, X'0102'))", 'AA010201'],
    ["locate('b', 'aé😀bcb', 5)", '6'],
    ["locate('a', 'abc', NULL)", '0'],
    ["regexp_instr('😀a', 'a')", '2'],
    ["regexp_replace('😀ab', '.', '-', 3)", '😀a-'],
    ["split('a😀bc', '', 3)", '["a","😀","bc"]'],
    ["translate('a😀', '😀a', 'é')", 'é'],
    ["translate('abc', 'ab', '\\u0000x')", 'xc'],
    ["translate('abc', 'ab', '\\u0000é')", 'éc'],
    ["levenshtein('😀a', 'a')", '1'],
    ["split_part('a', 'b', 0)", fails('INVALID_INDEX_OF_ZERO')],
  ],
  LIKE: [
    ["'😀' LIKE '_'", 'true'],
    ["'aba' LIKE 'ab%ba'", 'false'],
    [String.raw`'a\nb' LIKE 'a%b'`, 'true'],
    ["'5%' LIKE '_!%' ESCAPE '!'", 'true'],
    ["'ÉCLAIR' ILIKE 'é%r'", 'true'],
    [String.raw`'a' LIKE r'a\'`, fails('INVALID_FORMAT')],
    [String.raw`'a' LIKE r'\a'`, fails('INVALID_FORMAT')],
    ["like('a', 'a', '##')", fails('INVALID_ESCAPE_CHAR')],
  ],
  "regular expressions have Java's meaning": [
    ["regexp_extract_all('abc aBc ABC', 'a(?i)b(?-i)c', 0)", '["abc","aBc"]'],
    ["regexp_extract_all('é É', '(?i)É', 0)", '["É"]'],
    ["regexp_extract_all('é É', '(?iu)É', 0)", '["é","É"]'],
    ["regexp_extract_all('abcd', '[a-z&&[^bc]]', 0)", '["a","d"]'],
    ["rlike('aaa', 'a++a')", 'false'],
    ["rlike('abc', '(?>a|ab)c')", 'false'],
    ["regexp_extract('abc', '(a)(?>(b))(c)', 3)", 'c'],
    [String.raw`regexp_extract('abbc', r'(?<twin>.)\k<twin>', 0)`, 'bb'],
    [String.raw`regexp_extract('a.b axb', r'\Qa.\E.', 0)`, 'a.b'],
    [String.raw`regexp_count('ab\r\nc\n', '(?m)^.')`, '2'],
    [String.raw`rlike('abc\n', 'c$')`, 'true'],
    [String.raw`rlike('abc\n', r'c\z')`, 'false'],
    [String.raw`rlike('\u00a0', r'\s')`, 'false'],
    [String.raw`regexp_extract_all('thé, jam', r'\b\p{L}', 0)`, '["t","j"]'],
    [String.raw`regexp_extract('a-b.c]', r'[]\w-.]+', 0)`, 'a-b.c]'],
    ["regexp_extract('ab', '(?x) a b # both', 0)", 'ab'],
    [String.raw`regexp_replace('abc', '(a)(b)', r'$21\$$0')`, 'b1$abc'],
    ["regexp_replace('abc', 'x*', '-')", '-a-b-c-'],
    ["split(',a,,', ',')", '["","a","",""]'],
    ["split('abc', '(?=b)')", '["a","bc"]'],
    ["regexp_replace('a', 'a', '$2')", fails('INVALID_REGEXP_REPLACE')],
    ["regexp_extract('a', 'a', 1)", fails('INVALID_PARAMETER_VALUE')],
    ["rlike('a', 'a{')", fails('INVALID_PARAMETER_VALUE')],
  ],
  'number formats': [
    ["to_char(0.5, '999.99')", '  0.50'],
    ["to_char(-12, 'S9,999')", '   -12'],
    ["to_char(-1, '999PR')", '  <1>'],
    ["to_char(12, '0,000')", '0,012'],
    ["to_char(1.234, '9.99')", '#.##'],
    ["to_number('<1,234.5>', '9,999.99PR')", '-1234.50'],
    ["try_to_number('12', '000')", 'NULL'],
    ["try_to_number('1,23', '9,999')", '123'],
    ["to_number('1', '9,,9')", fails('INVALID_FORMAT')],
    ["to_number('x', '9')", fails('INVALID_FORMAT')],
    ['format_number(0.125D, 2)', '0.12'],
    ['format_number(2.675D, 2)', '2.67'],
    ['format_number(-0.001, 2)', '-0.00'],
    ['format_number(9223372036854775807L, 1)', '9,223,372,036,854,775,807.0'],
    ['format_number(1, -1)', 'NULL'],
    ["format_number(-12345.6, '$#,##0.00;(#)')", '(12,345.60)'],
    ["format_number(0.5, '#.00')", '.50'],
    ["format_number(12345, '##0.0E0')", '12.34E3'],
    ["format_string('%2$s %1$05d %<x', 255, 'a')", 'a 00255 ff'],
    ["format_string('%(,.2f %e %g', -1234.565D, 12345.678D, 0.00001234D)", '(1,234.57) 1.234568e+04 1.23400e-05'],
    ["format_string('%s %b %S', NULL, NULL, 'é')", 'null false É'],
    ["format_string('%s|%s', 'a\\nb\\tc', 0.00000001)", 'a\nb\tc|1E-8'],
    ["format_string('%0$s', 1)", fails('INVALID_PARAMETER_VALUE')],
  ],
  'encodings and URLs': [
    ["hex(encode('a😀', 'UTF-16'))", 'FEFF0061D83DDE00'],
    ["hex(encode('a', 'utf-32'))", '00000061'],
    ["decode(X'FFFE6100', 'utf-16')", 'a'],
    ["encode('é', 'US-ASCII')", fails('MALFORMED_CHARACTER_CODING')],
    ["decode(X'80', 'utf-8')", fails('MALFORMED_CHARACTER_CODING')],
    ["encode('a', 'ebcdic')", fails('INVALID_PARAMETER_VALUE')],
    ["decode(NULL, 1, 'one', NULL, 'none')", 'none'],
    ["length(base64(repeat('a', 58)))", '82'],
    ["unbase64('!YW Jj?')", 'abc'],
    ["try_to_binary('YQ=', 'base64')", 'NULL'],
    ["to_binary('xy')", fails('CONVERSION_INVALID_INPUT')],
    ["hex(make_valid_utf8(X'F09F41C0'))", 'EFBFBD41EFBFBD'],
    ["validate_utf8(X'80')", fails('INVALID_UTF8_STRING')],
    ["parse_url('http://me:pw@shop.example:80/a?x=1#top', 'USERINFO')", 'me:pw'],
    ["parse_url('http://[::1]/a%20b?x=1', 'FILE')", '/a%20b?x=1'],
    ["parse_url('http://under_score/', 'HOST')", 'NULL'],
    ["parse_url('mailto:me@shop.example', 'PATH')", 'NULL'],
    ["parse_url('http://shop.example/a b', 'HOST')", fails('INVALID_URL')],
    ["url_encode('a b*~é')", 'a+b*%7E%C3%A9'],
    ["url_decode('%zz')", fails('CANNOT_DECODE_URL')],
  ],
  "hashes equal Spark's": [
    ['hash(1Y, -1S, 5, -4294967297L, 9223372036854775807L, true, NULL)', '-423037342'],
    ["hash(1.5F, -0.0D, double('NaN'), 1.50, -123456789012345678901.5)", '-765527623'],
    [
      "hash('', 'é😀a', X'FF80', array(1, NULL), struct(DATE '2020-01-01', INTERVAL 3 HOUR, INTERVAL 3 MONTH))",
      '-1490020332',
    ],
    ['xxhash64(1Y, -1S, 5, -4294967297L, 9223372036854775807L, true, NULL)', '-5838020075344658142'],
    ["xxhash64(1.5F, -0.0D, double('NaN'), 1.50, -123456789012345678901.5)", '-6368347795910202828'],
    [
      "xxhash64('', repeat('abcdefg', 11), X'FF80', array(1, NULL), make_interval(1, 2, 3, 4, 5))",
      '-9059421551156787814',
    ],
    ['hash(map(1, 2))', fails('DATATYPE_MISMATCH')],
    ["sha2('a', 1)", 'NULL'],
  ],
  'encryption and assertions': [
    [
      "base64(aes_encrypt('abc', 'sixteen byte key', 'GCM', 'NONE', unhex(repeat('00', 12)), 'x'))",
      'AAAAAAAAAAAAAAAAp5N4ri04VKFlsq2JSdJGEEtQ+A==',
    ],
    ["aes_decrypt(aes_encrypt('abc', 'sixteen byte key', 'CBC'), 'sixteen byte key', 'cbc')", 'abc'],
    ["aes_decrypt(aes_encrypt('abc', 'sixteen byte key'), 'another such key')", fails('INVALID_PARAMETER_VALUE')],
    ["aes_encrypt('a', 'short')", fails('INVALID_PARAMETER_VALUE')],
    ["aes_encrypt('a', 'sixteen byte key', 'CTR')", fails('UNSUPPORTED_FEATURE')],
    ['assert_true(NULL)', fails('USER_RAISED_EXCEPTION')],
    ["raise_error('no')", fails('USER_RAISED_EXCEPTION')],
  ],
};

testAnswers(sql, CASES);

test('what cannot be done is refused by name', async () => {
  assert.equal(await sql.condition(String.raw`SELECT rlike('a', r'\Ga')`), 'UNSUPPORTED_FEATURE');
  assert.equal(await sql.condition("SELECT format_string('%tY', 0L)"), 'UNSUPPORTED_FEATURE');
  assert.equal(await sql.condition("SELECT repeat('tea', 2000000000)"), 'LIMIT_EXCEEDED');
});

test('unlike in Spark, an empty match never cuts a character in two', async () => {
  assert.deepEqual(await sql.lines("SELECT regexp_replace('a😀', 'x*', '-'), regexp_count('a😀', '')"), ['-a-😀-|3']);
});

test('outside ANSI mode faulty input gives NULL', async () => {
  assert.deepEqual(await lenient.lines("SELECT elt(3, 'a'), parse_url('a b', 'HOST')"), ['NULL|NULL']);
});

test('functions work on stored columns across chunks and threads', async () => {
  const note = (id) =>
    id % 11 === 0 ? null : `${id % 7 === 0 ? 'thé' : 'tea'} no. ${id}${id % 997 === 0 ? ' jam' : ''}`;
  const notes = Array.from({ length: 150_000 }, (_, id) => note(id)).filter((text) => text !== null);
  await sql.run(`CACHE TABLE notes AS SELECT id, if(id % 11 = 0, NULL,
    concat(if(id % 7 = 0, 'thé', 'tea'), ' no. ', id, if(id % 997 = 0, ' jam', ''))) AS note FROM range(150000)`);
  const conditions = {
    "note LIKE '%jam%'": (text) => text.includes('jam'),
    "note NOT LIKE 't%no%77%m'": (text) => !/^t.*no.*77.*m$/.test(text),
    "note ILIKE 'THÉ%1_'": (text) => /^thé.*1.$/.test(text),
    "contains(reverse(note), 'maj')": (text) => text.includes('jam'),
    "note RLIKE '[0-9]{3}0 '": (text) => /\d{3}0 /.test(text),
    "substring(note, 3, 1) = 'é' AND length(note) > 13": (text) => text[2] === 'é' && text.length > 13,
    "split_part(note, ' ', 3) = string(id)": () => true,
    "upper(left(note, 3)) || right(note, 1) = 'THÉ4'": (text) => /^thé.*4$/.test(text),
  };
  for (const [condition, holds] of Object.entries(conditions)) {
    const count = await sql.value(`SELECT count(*) FROM notes WHERE ${condition}`);
    assert.equal(Number(count), notes.filter(holds).length, condition);
  }
});

test('patterns may differ from row to row', async () => {
  const query = `SELECT 'abc' LIKE p, regexp_replace('abc', p, r) FROM VALUES
    ('a%', '-'), ('(b)', '$1$1'), ('(b)', '<$1>'), ('_bc', '-'), (NULL, '-') AS t(p, r)`;
  assert.deepEqual(await sql.lines(query), ['true|abc', 'false|abbc', 'false|a<b>c', 'true|abc', 'NULL|NULL']);
});

test('random values differ between rows, and repeat under a seed', async () => {
  for (const call of ['uuid()', 'uuid(1)', 'randstr(12)', 'monotonically_increasing_id()']) {
    assert.equal(await sql.value(`SELECT count(DISTINCT v) FROM (SELECT ${call} AS v FROM range(70000))`), '70000');
  }
  const seeded = 'SELECT uuid(7), shuffle(sequence(1, 9), 7) FROM range(3)';
  assert.deepEqual(await sql.lines(seeded), await sql.lines(seeded));
  assert.deepEqual(await sql.lines('SELECT randstr(10, 0) FROM range(2)'), ['ceV0PXaR2I', 'lBhHi56d0u']);
});

test("PostgreSQL's initcap keeps a letter whose capital is two, as it does in a UTF-8 locale", async () => {
  const postgres = openSession(engine, { settings: [['dialect', 'postgres']] });
  assert.equal(await postgres.value("SELECT initcap('élan ßa')"), 'Élan ßa');
});
