import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { openSession, startSql } from '../support/sql.ts';

const { engine } = await startSql();
const inZone = (zone, ansi = true) =>
  openSession(engine, {
    settings: [
      ['TimeZone', zone],
      ['spark.sql.ansi.enabled', String(ansi)],
    ],
  });
const sql = inZone('America/Los_Angeles');
const lenient = inZone('America/Los_Angeles', false);

function gives(title, cases, session = sql) {
  test(title, async () => {
    for (const [expression, expected] of cases)
      assert.equal(await session.value(`SELECT ${expression}`), expected, expression);
  });
}

gives('days follow the wall clock, and hours do not', [
  ["TIMESTAMP '2020-03-07 12:00:00' + INTERVAL 1 DAY", '2020-03-08 12:00:00'],
  ["TIMESTAMP '2020-03-07 13:00:00' + INTERVAL 23 HOURS", '2020-03-08 13:00:00'],
  ["TIMESTAMP '2020-02-08 02:30:00' + INTERVAL 1 MONTH", '2020-03-08 03:30:00'],
  ["timestampadd(HOUR, 24, TIMESTAMP '2020-03-08')", '2020-03-09 01:00:00'],
  ["TIMESTAMP '2020-03-09' - TIMESTAMP '2020-03-08'", '1 00:00:00.000000000'],
  ["unix_seconds(date_trunc('hour', TIMESTAMP '2020-11-01 09:30:00Z'))", '1604221200'],
  ["TIMESTAMP_NTZ '2020-03-08 01:30:00' + INTERVAL 1 HOUR", '2020-03-08 02:30:00'],
]);

gives('a date stays a date unless hours are added', [
  ["typeof(DATE '2020-01-01' + INTERVAL 1 DAY)", 'date'],
  ["DATE '2020-01-01' - INTERVAL 25 HOURS", '2019-12-30 23:00:00'],
  ["DATE '2020-01-31' + make_interval(0, 1, 0, 1)", '2020-03-01'],
  ["3 + DATE '2020-02-27'", '2020-03-01'],
  ["'2020-01-01' + INTERVAL 1 DAY", '2020-01-02 00:00:00'],
]);

gives('scaled intervals round half away from zero', [
  ['INTERVAL -1 MONTH * 0.5', '-0-1'],
  ['INTERVAL 3 MICROSECONDS / -2D', '-0 00:00:00.000002000'],
  ['make_interval(1, 1, 1, 1, 1) * 1.5', '1 years 7 months 12 days 1 hours 30 minutes'],
  ['INTERVAL 50 HOURS div INTERVAL 1 DAY', '2'],
  ['try_multiply(INTERVAL 2000000000 MONTHS, 2)', 'NULL'],
]);

gives('patterns', [
  ["date_format(TIMESTAMP '2020-07-01 00:00:00.123456', 'SS xxx z D k h')", '12 -07:00 PDT 183 24 12'],
  ["date_format(DATE '-0043-03-15', 'y G')", '44 BC'],
  ["to_timestamp('2020 Asia/Tokyo', 'y VV')", '2019-12-31 07:00:00'],
  ["to_timestamp('12 AM', 'hh a')", '1970-01-01 00:00:00'],
  ["to_date('2020 +14', 'y X')", '2019-12-31'],
  ["try_to_timestamp('13 am', 'HH a')", 'NULL'],
  ["try_to_date('2020-1-1', 'yyyy-MM-dd')", 'NULL'],
]);

test('bad values are errors in ANSI mode, and NULL without it', async () => {
  for (const [expression, condition] of [
    ['make_date(2023, 2, 29)', 'DATETIME_FIELD_OUT_OF_BOUNDS'],
    ['make_timestamp(2020, 1, 1, 1, 1, 60.5)', 'INVALID_FRACTION_OF_SECOND'],
    ["to_timestamp('2020-02-30', 'yyyy-MM-dd')", 'CANNOT_PARSE_TIMESTAMP'],
    ["next_day(DATE '2020-01-01', 'someday')", 'ILLEGAL_DAY_OF_WEEK'],
    ['make_interval(2000000000)', 'ARITHMETIC_OVERFLOW'],
  ]) {
    assert.equal(await sql.condition(`SELECT ${expression}`), condition);
    assert.equal(await lenient.value(`SELECT ${expression}`), 'NULL');
  }
});

test('other faults are errors in both modes', async () => {
  for (const [expression, condition] of [
    ['INTERVAL 1 YEAR / 0', 'INTERVAL_DIVIDED_BY_ZERO'],
    ['INTERVAL 106751991 DAYS + INTERVAL 1 DAY', 'INTERVAL_ARITHMETIC_OVERFLOW'],
    ["timestampadd(YEAR, 1000000, TIMESTAMP '2020-01-01')", 'DATETIME_OVERFLOW'],
    ["from_utc_timestamp(now(), 'Mars/Olympus')", 'INVALID_TIMEZONE'],
    ["date_format(now(), 'YYYY')", 'INCONSISTENT_BEHAVIOR_CROSS_VERSION'],
    ["date_format(now(), 'yyyy-MM-ddTHH')", 'INVALID_DATETIME_PATTERN'],
    ['extract(DAY FROM INTERVAL 30 HOURS)', 'INVALID_EXTRACT_FIELD'],
    ["CAST('1-12' AS INTERVAL YEAR TO MONTH)", 'INVALID_INTERVAL_FORMAT'],
    ["DATE '2020-01-01' + 1L", 'DATATYPE_MISMATCH'],
  ]) {
    for (const session of [sql, lenient]) assert.equal(await session.condition(`SELECT ${expression}`), condition);
  }
});

describe('time windows', () => {
  const events =
    "VALUES ('a', '2020-01-01 00:01'), ('a', '2020-01-01 00:06'), ('a', '2020-01-01 00:20'), ('b', NULL) AS e(k, t)";
  const minutes = (name) => `minute(${name}.start), minute(${name}.end), count(*)`;

  test('slide', async () => {
    const query = `SELECT ${minutes('window')} FROM ${events} GROUP BY window(t, '10 minutes', '5 minutes') ORDER BY 1`;
    assert.deepEqual(await sql.lines(query), ['0|10|2', '5|15|1', '15|25|1', '20|30|1', '55|5|1']);
  });

  test('join events that touch into a session', async () => {
    const query = `SELECT k, ${minutes('session_window')} FROM ${events} GROUP BY k, session_window(t, '5 minutes') ORDER BY 2`;
    assert.deepEqual(await sql.lines(query), ['a|1|11|2', 'a|20|25|1']);
  });
});

describe('inline code on plain numbers agrees with the general kernels', () => {
  const expressions = [
    ...['year', 'quarter', 'month', 'day', 'dayofweek', 'weekofyear', 'dayname', 'last_day'].map(
      (name) => `${name}(d)`,
    ),
    ...['hour', 'minute', 'second', 'date', 'unix_millis', 'unix_timestamp', 'to_timestamp_ntz'].map(
      (name) => `${name}(t)`,
    ),
    ...['year', 'week', 'day', 'hour', 'second'].map((unit) => `unix_micros(date_trunc('${unit}', t))`),
    ...['MONTH', 'DAY', 'MINUTE'].flatMap((unit) => [
      `unix_micros(timestampadd(${unit}, n, t))`,
      `timestampdiff(${unit}, t, d)`,
    ]),
    "trunc(d, 'quarter'), add_months(d, n), add_months(d, 1), d + n, datediff(d, t), d - date(t), unix_micros(timestamp(d))",
    "t - d, unix_micros(t - INTERVAL '1 02:30' DAY TO MINUTE), t + INTERVAL 1 YEAR, extract(SECOND FROM t)",
    "from_utc_timestamp(t, 'Europe/London'), to_utc_timestamp(t, 'Europe/London'), date_format(t, 'y-M-d H:m:s.SSSSSS X')",
  ].join(', ');
  // Every 37 minutes around two changes of the clocks, then years on both sides of 1970.
  const rows = `
    SELECT id, int(id % 61 - 30) AS n, date_from_unix_date(int(id * 7 - 5000)) AS d, timestamp_micros(CASE id % 3
      WHEN 0 THEN 1583500000000000 + id * 740000001 WHEN 1 THEN 1604100000000000 + id * 740000001
      ELSE (id - 900) * 987654321987 END) AS t
    FROM range(1800)`;

  for (const zone of ['UTC', '+05:45', 'America/Los_Angeles']) {
    test(zone, async () => {
      const session = inZone(zone);
      const query = `SELECT ${expressions} FROM times ORDER BY id`;
      const onNumbers = await session.lines(`CACHE TABLE times AS ${rows}; ${query}`);
      assert.deepEqual(onNumbers, await session.lines(`SET firesteel.narrowNumbers.enabled = false; ${query}`));
    });
  }
});
