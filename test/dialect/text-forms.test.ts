import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { SqlError } from '../../src/errors/sql-error.ts';
import { UTC } from '../../src/runtime/datetime/zone.ts';
import { parseMoment } from '../../src/runtime/postgres/date-parsing.ts';
import { formatMoment, momentOf, splitPattern } from '../../src/runtime/postgres/date-patterns.ts';
import { textReader } from '../../src/runtime/postgres/input.ts';
import { jsonMembers, normalizedJson } from '../../src/runtime/postgres/json.ts';
import { textPrinter } from '../../src/runtime/postgres/output.ts';
import * as types from '../../src/types/data-type.ts';

const SETTINGS = { ansi: true, timeZone: 'Asia/Kolkata' };
const check = (...property) => fc.assert(fc.property(...property), { seed: 15, numRuns: 300 });
/** From the year 1000 to the year 9999. */
const micros = fc.bigInt({ min: -30_600_000_000_000_000n, max: 253_400_000_000_000_000n });
const textFrom = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((parts) => parts.join(''));

test('a value is read back from its text', () => {
  const interval = fc.record({ months: fc.integer(), days: fc.integer(), micros }).map((parts) => ({ ...parts }));
  const values = [
    [types.arrayType(types.STRING), fc.array(fc.option(textFrom([...'a {},"\\\n', 'NULL'])))],
    [types.CALENDAR_INTERVAL, interval],
    [types.TIMESTAMP, micros],
    [types.DOUBLE, fc.double()],
  ];
  for (const [type, arbitrary] of values) {
    check(arbitrary, (value) =>
      assert.deepEqual(textReader(type, SETTINGS)(textPrinter(type, SETTINGS)(value)), value),
    );
  }
});

test('a pattern reads what it wrote', () => {
  const patterns = [
    'YYYYMMDDHH24MISSUS',
    'FMDay, FMDDth Month YYYY HH:MI:SS.US am',
    'IYYY-IW-ID SSSS.FF6',
    'YYYY DDD HH24:MI:SS.US TZH:TZM',
  ];
  check(micros, fc.constantFrom(...patterns.map(splitPattern)), (instant, pattern) => {
    const { seconds, fraction } = parseMoment(formatMoment(momentOf(instant, UTC), pattern), pattern);
    assert.equal(BigInt(seconds) * 1_000_000n + BigInt(fraction), instant);
  });
});

test('any pattern and text give an answer or an error that names the cause', () => {
  const pieces = textFrom([
    'YYYY',
    'Mon',
    'DD',
    'DDD',
    'HH',
    'TZH',
    'FM',
    'th',
    'RM',
    '"',
    '\\',
    '-',
    ' ',
    '9',
    '999999999',
    'Jan',
  ]);
  check(pieces, pieces, (text, pattern) => {
    try {
      assert.equal(typeof formatMoment(momentOf(0n, UTC), splitPattern(pattern)), 'string');
      assert.ok(Number.isFinite(parseMoment(text, splitPattern(pattern))?.seconds ?? 0));
    } catch (error) {
      assert.ok(error instanceof SqlError, error);
    }
  });
});

test('JSON is cut into the parts that JSON.parse finds', () => {
  check(fc.array(fc.jsonValue()), fc.nat(2), (items, indent) => {
    const text = JSON.stringify(items, null, indent);
    assert.deepEqual(
      jsonMembers(text).map(([, part]) => JSON.parse(part)),
      JSON.parse(text),
    );
    assert.deepEqual(JSON.parse(normalizedJson(text)), JSON.parse(text));
  });
});
