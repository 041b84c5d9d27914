// What a client sends and what it must get back. They are played against Firesteel and against PostgreSQL itself, so
// their SQL means the same in both. Errors are compared by SQLSTATE.
import assert from 'node:assert/strict';
import { serialize } from 'pg-protocol';
import { frame } from './wire.ts';

const { query, copyDone, copyFail } = serialize;
const [sync, flush] = [serialize.sync(), serialize.flush()];
const parse = (text, name = '', types = []) => serialize.parse({ text, name, types });
const bind = (values = [], options = {}) => serialize.bind({ values, ...options });
const execute = (portal = '', rows = 0) => serialize.execute({ portal, rows });
const describe = (type, name = '') => serialize.describe({ type, name });
const close = (type, name) => serialize.close({ type, name });
const data = (content) => serialize.copyData(Buffer.from(content));
const hex = (digits) => Buffer.from(digits, 'hex');

const THREE = 'SELECT n FROM (VALUES (1), (2), (3)) AS t(n) ORDER BY n';
const BINARY_HEADER = '5047434f50590aff0d0a000000000000000000';
const BINARY_ROW = '00020000000400000007000000026869';

/** A step is messages, or the text of a simple query, and then the replies with a comma and a space between them. */
export const TRANSCRIPTS = {
  'simple queries': [
    ['SELECT 1 AS a, NULL AS b', 'columns(a:23,b:25), row(1|NULL), SELECT 1, ready(I)'],
    ["SELECT 1 AS a; SELECT 'é' AS b", 'columns(a:23), row(1), SELECT 1, columns(b:25), row(é), SELECT 1, ready(I)'],
    ['SELECT 1 AS a WHERE false', 'columns(a:23), SELECT 0, ready(I)'],
    ['SELECT 1 AS a; SELECT * FROM absent; SELECT 2', 'columns(a:23), row(1), SELECT 1, error(42P01), ready(I)'],
    ['SELECT 1; SELEC 2', 'error(42601), ready(I)'],
  ],
  'an offset is shown in a form that reads back as the same zone': [
    ['SET TIME ZONE 2', 'SET, TimeZone=<+02>-02, ready(I)'],
    [
      "SELECT set_config('TimeZone', '-5.5', false) AS z",
      'columns(z:25), row(<-05:30>+05:30), SELECT 1, TimeZone=<-05:30>+05:30, ready(I)',
    ],
    [
      "SELECT set_config('TimeZone', '+02', false) AS z",
      'columns(z:25), row(<+02>-02), SELECT 1, TimeZone=<+02>-02, ready(I)',
    ],
    [
      "SELECT set_config('TimeZone', current_setting('TimeZone'), false) AS z",
      'columns(z:25), row(<+02>-02), SELECT 1, ready(I)',
    ],
    ['SHOW TimeZone', 'columns(TimeZone:25), row(<+02>-02), SHOW, ready(I)'],
    [
      "SELECT '2024-07-01 00:00:00Z'::timestamptz AS t",
      'columns(t:1184), row(2024-07-01 02:00:00+02), SELECT 1, ready(I)',
    ],
    ["SET TimeZone = '<-03>+03'", 'SET, TimeZone=<-03>+03, ready(I)'],
    [
      "SELECT '2024-07-01 00:00:00Z'::timestamptz AS t",
      'columns(t:1184), row(2024-06-30 21:00:00-03), SELECT 1, ready(I)',
    ],
  ],
  'a local return to the first value ends with its transaction': [
    ['SET statement_timeout = 99999', 'SET, ready(I)'],
    ...['SET LOCAL statement_timeout TO DEFAULT', "SELECT set_config('statement_timeout', NULL, true) AS v"].map(
      (text) => [
        `BEGIN; ${text}; SHOW statement_timeout; COMMIT; SELECT current_setting('statement_timeout') LIKE '99999%' AS kept`,
        `BEGIN, ${text.startsWith('SET') ? 'SET' : 'columns(v:25), row(0), SELECT 1'}, columns(statement_timeout:25), row(0), SHOW, COMMIT, columns(kept:16), row(t), SELECT 1, ready(I)`,
      ],
    ),
  ],
  "set_config changes a transaction's mode only for that transaction": [
    ["SELECT set_config('transaction_read_only', 'on', false) AS v", 'columns(v:25), row(on), SELECT 1, ready(I)'],
    ['SHOW transaction_read_only', 'columns(transaction_read_only:25), row(off), SHOW, ready(I)'],
  ],
  "SET ROLE takes the user's own role": [
    ['SHOW role', 'columns(role:25), row(none), SHOW, ready(I)'],
    ['SET ROLE Tester; SHOW role', 'SET, columns(role:25), row(tester), SHOW, ready(I)'],
    ['RESET ROLE; SHOW role', 'RESET, columns(role:25), row(none), SHOW, ready(I)'],
    [`SET SESSION ROLE "tester"; SET ROLE 'tester'; SET role TO tester; SET ROLE NONE`, 'SET, SET, SET, SET, ready(I)'],
    [
      'BEGIN; SET LOCAL ROLE tester; COMMIT; SHOW role',
      'BEGIN, SET, COMMIT, columns(role:25), row(none), SHOW, ready(I)',
    ],
  ],
  'bytes that a driver pastes as an escape string': [
    [
      String.raw`SELECT b = E'\\x00FF' AS equal, b IN (E'\\x01', E'\\x00ff') AS listed, E'\\x41' = 'A' AS texts
        FROM (SELECT E'\\x00ff'::bytea AS b) t`,
      'columns(equal:16,listed:16,texts:16), row(t|t|f), SELECT 1, ready(I)',
    ],
  ],
  'statement_timeout ends a sleep': [
    ['SET statement_timeout = 200', 'SET, ready(I)'],
    [[parse('SELECT pg_sleep(3600)'), bind(), execute(), sync], 'parseComplete, bindComplete, error(57014), ready(I)'],
  ],
  'blank and comment-only text': [
    ['', 'emptyQuery, ready(I)'],
    [' ; -- ping', 'emptyQuery, ready(I)'],
    [
      [parse('-- ping'), bind(), describe('P'), execute(), sync],
      'parseComplete, bindComplete, noData, emptyQuery, ready(I)',
    ],
  ],
  'an error drops messages up to Sync': [
    [
      [parse('SELECT * FROM absent'), bind(), execute(), parse('SELECT 1'), bind(), execute(), sync],
      'error(42P01), ready(I)',
    ],
    [[parse('SELECT 1; SELECT 2'), query('SELECT 1'), sync], 'error(42601), ready(I)'],
    [[bind([], { statement: 'absent' }), flush], 'error(26000)'],
    [[sync, execute('absent'), sync], 'ready(I), error(34000), ready(I)'],
    [[parse('SELECT 1 + $1'), bind(), sync], 'parseComplete, error(08P01), ready(I)'],
    [[bind(['one']), sync], 'error(22P02), ready(I)'],
    [[bind(['99999999999']), sync], 'error(22003), ready(I)'],
    [[frame('P', Buffer.from('no end')), sync], 'error(08P01), ready(I)'],
    [[frame('Q', hex('27ff2700'))], 'error(22021), ready(I)'],
  ],
  'parameter types are declared, inferred or text': [
    [[parse('SELECT 1 + $1 AS n'), describe('S'), flush], 'parseComplete, parameters(23), columns(n:23)'],
    [
      [bind(['41']), execute(), bind([null]), execute(), sync],
      'bindComplete, row(42), SELECT 1, bindComplete, row(NULL), SELECT 1, ready(I)',
    ],
    [
      [parse('SELECT 1 + $1 AS n', '', [20]), describe('S'), sync],
      'parseComplete, parameters(20), columns(n:20), ready(I)',
    ],
    [
      [parse('SELECT $1 AS s, CAST($2 AS DATE) AS d'), describe('S'), sync],
      'parseComplete, parameters(25,1082), columns(s:25,d:1082), ready(I)',
    ],
    [
      [parse('SELECT 1.00 < $1 AS b'), bind(['1.004']), execute(), sync],
      'parseComplete, bindComplete, row(t), SELECT 1, ready(I)',
    ],
  ],
  'each Bind has its own formats': [
    [[parse('SELECT $1 AS n', 's', [23]), parse('SELECT 2', 's'), sync], 'parseComplete, error(42P05), ready(I)'],
    [
      [
        bind([hex('000000c8')], { statement: 's' }),
        execute(),
        bind(['200'], { statement: 's', binary: true }),
        describe('P'),
        execute(),
        sync,
      ],
      'bindComplete, row(200), SELECT 1, bindComplete, columns(n:23b), row(#000000c8), SELECT 1, ready(I)',
    ],
    [
      [close('S', 's'), close('S', 's'), describe('S', 's'), sync],
      'closeComplete, closeComplete, error(26000), ready(I)',
    ],
  ],
  'a portal with a row limit outlives Sync only in a transaction': [
    [
      [parse(THREE, 's'), bind([], { statement: 's', portal: 'p' }), execute('p', 2), sync],
      'parseComplete, bindComplete, row(1), row(2), portalSuspended, ready(I)',
    ],
    [[execute('p'), sync], 'error(34000), ready(I)'],
    ['BEGIN', 'BEGIN, ready(T)'],
    [
      [bind([], { statement: 's', portal: 'p' }), execute('p', 2), sync],
      'bindComplete, row(1), row(2), portalSuspended, ready(T)',
    ],
    [[execute('p', 1), execute('p', 1), execute('p'), sync], 'row(3), portalSuspended, SELECT 0, SELECT 0, ready(T)'],
    [[bind([], { statement: 's', portal: 'p' }), sync], 'error(42P03), ready(E)'],
    ['SELECT 1', 'error(25P02), ready(E)'],
    ['COMMIT', 'ROLLBACK, ready(I)'],
  ],
  'a pipeline and a message of several statements are each one transaction': [
    ['CREATE TABLE piped (n INT)', 'CREATE TABLE, ready(I)'],
    [
      [parse('INSERT INTO piped VALUES ($1)'), bind(['1']), execute(), bind(['x']), execute(), sync],
      'parseComplete, bindComplete, INSERT 0 1, error(22P02), ready(I)',
    ],
    ['INSERT INTO piped VALUES (2); SELECT * FROM absent', 'INSERT 0 1, error(42P01), ready(I)'],
    [
      'INSERT INTO piped VALUES (3); BEGIN; INSERT INTO piped VALUES (4), (5)',
      'INSERT 0 1, BEGIN, INSERT 0 2, ready(T)',
    ],
    ['COMMIT; SELECT sum(n) AS s FROM piped', 'COMMIT, columns(s:20), row(12), SELECT 1, ready(I)'],
  ],
  'a statement whose columns change must be prepared again': [
    ['CREATE VIEW shifting AS SELECT 1 AS a', 'CREATE VIEW, ready(I)'],
    [[parse('SELECT * FROM shifting', 's'), sync], 'parseComplete, ready(I)'],
    ['DROP VIEW shifting; CREATE VIEW shifting AS SELECT true AS a', 'DROP VIEW, CREATE VIEW, ready(I)'],
    ['EXECUTE s', 'error(0A000), ready(I)'],
  ],
  'cursors share their names with portals': [
    [`DECLARE c CURSOR FOR ${THREE}`, 'error(25P01), ready(I)'],
    [`BEGIN; DECLARE c NO SCROLL CURSOR FOR ${THREE}`, 'BEGIN, DECLARE CURSOR, ready(T)'],
    [[describe('P', 'c'), execute('c', 1), sync], 'columns(n:23), row(1), portalSuspended, ready(T)'],
    ['MOVE 1 IN c; FETCH FORWARD 5 FROM c', 'MOVE 1, columns(n:23), row(3), FETCH 1, ready(T)'],
    [[parse(THREE), bind([], { portal: 'p' }), sync], 'parseComplete, bindComplete, ready(T)'],
    [
      [parse('FETCH 1 FROM p'), bind([], { binary: true }), describe('P'), execute(), sync],
      'parseComplete, bindComplete, columns(n:23b), row(#00000001), FETCH 1, ready(T)',
    ],
    [
      `DECLARE b BINARY CURSOR FOR ${THREE}; FETCH b`,
      'DECLARE CURSOR, columns(n:23b), row(#00000001), FETCH 1, ready(T)',
    ],
    ['CLOSE c; CLOSE ALL; FETCH p', 'CLOSE CURSOR, CLOSE CURSOR ALL, error(34000), ready(E)'],
    ['ROLLBACK', 'ROLLBACK, ready(I)'],
  ],
  'ROLLBACK TO closes the cursors and portals made since the savepoint': [
    [
      `BEGIN; SAVEPOINT s; DECLARE early CURSOR FOR ${THREE}; RELEASE s; SAVEPOINT s`,
      'BEGIN, SAVEPOINT, DECLARE CURSOR, RELEASE, SAVEPOINT, ready(T)',
    ],
    [[parse(THREE), bind([], { portal: 'p' }), sync], 'parseComplete, bindComplete, ready(T)'],
    [
      `SAVEPOINT t; DECLARE late CURSOR WITH HOLD FOR ${THREE}; RELEASE t; SAVEPOINT u; ROLLBACK TO u; MOVE late`,
      'SAVEPOINT, DECLARE CURSOR, RELEASE, SAVEPOINT, ROLLBACK, MOVE 1, ready(T)',
    ],
    ['MOVE early; ROLLBACK TO s; FETCH late', 'MOVE 1, ROLLBACK, error(34000), ready(E)'],
    [
      [parse('ROLLBACK TO s'), bind(), execute(), execute('p'), sync],
      'parseComplete, bindComplete, ROLLBACK, error(34000), ready(E)',
    ],
    ['ROLLBACK TO s; FETCH early; ROLLBACK', 'ROLLBACK, columns(n:23), row(2), FETCH 1, ROLLBACK, ready(I)'],
  ],
  'a held cursor outlives a commit and keeps its rows': [
    ['CREATE TABLE held (n INT); INSERT INTO held VALUES (1)', 'CREATE TABLE, INSERT 0 1, ready(I)'],
    [
      'BEGIN; DECLARE "SQL_CUR 1" CURSOR WITH HOLD FOR SELECT n FROM held; COMMIT',
      'BEGIN, DECLARE CURSOR, COMMIT, ready(I)',
    ],
    ['DROP TABLE held', 'DROP TABLE, ready(I)'],
    ['FETCH ALL IN "SQL_CUR 1"', 'columns(n:23), row(1), FETCH 1, ready(I)'],
    [
      `BEGIN; DECLARE lost CURSOR WITH HOLD FOR ${THREE}; ROLLBACK; FETCH lost`,
      'BEGIN, DECLARE CURSOR, ROLLBACK, error(34000), ready(I)',
    ],
  ],
  'PREPARE and DEALLOCATE share their names with Parse': [
    ['PREPARE p (BIGINT) AS SELECT $1 + 1 AS n; EXECUTE p(2)', 'PREPARE, columns(n:20), row(3), SELECT 1, ready(I)'],
    [
      [bind(['5'], { statement: 'p' }), execute(), parse('SELECT 1', 'q'), sync],
      'bindComplete, row(6), SELECT 1, parseComplete, ready(I)',
    ],
    ['EXECUTE p', 'error(42601), ready(I)'],
    ['DEALLOCATE q; DEALLOCATE ALL; DEALLOCATE p', 'DEALLOCATE, DEALLOCATE ALL, error(26000), ready(I)'],
  ],
  'settings are reported, and DISCARD ALL resets the session': [
    ["SET application_name = 'probe'", 'SET, application_name=probe, ready(I)'],
    [
      'SET extra_float_digits = 3; PREPARE p AS SELECT 1; CREATE TEMPORARY VIEW v AS SELECT 1 AS a',
      'SET, PREPARE, CREATE VIEW, ready(I)',
    ],
    ['BEGIN; DISCARD ALL', 'BEGIN, error(25001), ready(E)'],
    ['ROLLBACK; CLOSE ALL; UNLISTEN *', 'ROLLBACK, CLOSE CURSOR ALL, UNLISTEN, ready(I)'],
    [
      [parse('DISCARD ALL'), bind(), execute(), sync],
      'parseComplete, bindComplete, DISCARD ALL, application_name=, ready(I)',
    ],
    ['EXECUTE p', 'error(26000), ready(I)'],
    ['SELECT * FROM v', 'error(42P01), ready(I)'],
  ],
  'COPY in text and CSV': [
    ['CREATE TABLE copied (n INT, s VARCHAR(20))', 'CREATE TABLE, ready(I)'],
    ['COPY copied FROM STDIN', 'copyInResponse'],
    [[data('1\ta\\tb\\\\\n2'), data('\t\\N'), data('\n3\t\\303\\251\n\\.\n'), copyDone()], 'COPY 3, ready(I)'],
    ['COPY copied (s, n) FROM STDIN WITH (FORMAT csv, HEADER)', 'copyInResponse'],
    [[data('s,n\r\n"x,""y'), data('""\nz",4\r\n"",5'), copyDone()], 'COPY 2, ready(I)'],
    [
      'COPY copied TO STDOUT',
      'copyOutResponse, data(1\ta\\tb\\\\\n), data(2\t\\N\n), data(3\té\n), data(4\tx,"y"\\nz\n), data(5\t\n), copyDone, COPY 5, ready(I)',
    ],
    [
      'COPY (SELECT * FROM copied WHERE n IN (2, 4, 5)) TO STDOUT CSV HEADER',
      'copyOutResponse, data(n,s\n), data(2,\n), data(4,"x,""y""\nz"\n), data(5,""\n), copyDone, COPY 3, ready(I)',
    ],
    [
      "COPY (SELECT * FROM copied WHERE n < 3) TO STDOUT (FORMAT csv, DELIMITER ';', NULL 'none', FORCE_QUOTE (n))",
      'copyOutResponse, data("1";a\tb\\\n), data("2";none\n), copyDone, COPY 2, ready(I)',
    ],
  ],
  'COPY in binary': [
    ['CREATE TABLE packed (n INT, s VARCHAR(20))', 'CREATE TABLE, ready(I)'],
    [
      'COPY packed TO STDOUT (FORMAT "binary")',
      `copyOutResponse, data(#${BINARY_HEADER}ffff), copyDone, COPY 0, ready(I)`,
    ],
    [
      [parse('COPY packed FROM STDIN (FORMAT binary)'), bind(), execute(), sync],
      'parseComplete, bindComplete, copyInResponse',
    ],
    [
      [data(hex(BINARY_HEADER + BINARY_ROW.slice(0, 10))), data(hex(`${BINARY_ROW.slice(10)}ffff`)), copyDone(), sync],
      'COPY 1, ready(I)',
    ],
    [
      'COPY packed TO STDOUT (FORMAT binary)',
      `copyOutResponse, data(#${BINARY_HEADER}${BINARY_ROW}), data(#ffff), copyDone, COPY 1, ready(I)`,
    ],
  ],
  'a COPY that fails adds nothing': [
    ['CREATE TABLE spoiled (n INT)', 'CREATE TABLE, ready(I)'],
    ['COPY spoiled FROM STDIN', 'copyInResponse'],
    [[data('1\n2\t3\n'), data('4\n'), copyDone()], 'error(22P04), ready(I)'],
    ['COPY spoiled FROM STDIN', 'copyInResponse'],
    [[data('1\n'), copyFail('changed my mind')], 'error(57014), ready(I)'],
    ['COPY absent FROM STDIN', 'error(42P01), ready(I)'],
    ['SELECT count(*) AS n FROM spoiled', 'columns(n:20), row(0), SELECT 1, ready(I)'],
  ],
};

/** A type's OID, a value as PostgreSQL prints it in America/Los_Angeles, and its binary form. */
const VALUES = [
  [16, 't', '01'],
  [21, '-32768', '8000'],
  [20, '-9223372036854775808', '8000000000000000'],
  [20, '-4294967297', 'fffffffeffffffff'],
  [700, '0.1', '3dcccccd'],
  [700, '1e+06', '49742400'],
  [701, '-0', '8000000000000000'],
  [701, '1.5e-05', '3eef75104d551d69'],
  [701, '1e+15', '430c6bf526340000'],
  [701, '-Infinity', 'fff0000000000000'],
  [1700, '0.00', '0000000000000002'],
  [1700, '-12345.67800', '0003000140000005000109291a7c'],
  [1700, '0.00001', '0001fffe0000000503e8'],
  [1700, '100000000000000000000000000000000000', '000100080000000003e8'],
  [17, '\\x00ff', '00ff'],
  [1082, '2024-02-29', '00002279'],
  [1082, '0044-03-15 BC', 'fff49d7b'],
  [1114, '1969-12-31 23:59:59.999999', 'fffca2fec4c81fff'],
  [1184, '2000-06-30 17:00:00.5-07', '00000e4d3725e120'],
  [1186, '1 year 2 mons -3 days +04:05:06.7', '000000036c966ee0fffffffd0000000e'],
  [1186, '00:00:00', '00000000000000000000000000000000'],
  [1007, '{1,NULL}', '00000001000000010000001700000002000000010000000400000001ffffffff'],
  [1007, '{}', '000000000000000000000017'],
  [1009, '{"","null","a \\"b"}', '000000010000000000000019000000030000000100000000000000046e756c6c0000000461202262'],
];

TRANSCRIPTS['values in text and in binary, both ways'] = [
  ["SET TimeZone = 'America/Los_Angeles'", 'SET, TimeZone=America/Los_Angeles, ready(I)'],
  ...VALUES.map(([oid, text, binary]) => [
    [parse('SELECT $1', '', [oid]), bind([text], { binary: true }), execute(), bind([hex(binary)]), execute(), sync],
    `parseComplete, bindComplete, row(#${binary}), SELECT 1, bindComplete, row(${text}), SELECT 1, ready(I)`,
  ]),
];

export async function play(wire, steps) {
  try {
    for (const [sent, expected] of steps) {
      wire.send(...(typeof sent === 'string' ? [query(sent)] : sent));
      const replies = [];
      const count = (text) => text.match(/ready\(/g)?.length ?? 0;
      const wanted = expected.split(', ').length;
      const complete = () =>
        count(expected) > 0 ? count(replies.join()) === count(expected) : replies.length === wanted;
      while (!complete() && replies.at(-1) !== 'closed') replies.push(...(await wire.until(/./)));
      assert.equal(replies.join(', '), expected);
    }
  } finally {
    wire.close();
  }
}
