import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { SqlError } from '../../src/errors/sql-error.ts';
import * as calendar from '../../src/runtime/datetime/calendar.ts';
import { formatCalendarInterval, formatInterval } from '../../src/runtime/datetime/interval-format.ts';
import { intervalParser, parseCalendarInterval } from '../../src/runtime/datetime/interval-parse.ts';
import { INTERVAL_UNITS, typeSpanning, UNIT_LENGTH } from '../../src/runtime/datetime/interval-units.ts';
import { isoDateAt, isoTimestampAt } from '../../src/runtime/datetime/iso-bytes.ts';
import { patternFormatter } from '../../src/runtime/datetime/pattern-format.ts';
import { patternParser } from '../../src/runtime/datetime/pattern-parse.ts';
import { formatDate, formatTimestamp, parseDate, parseTimestamp } from '../../src/runtime/datetime/text.ts';
import { findZone, UTC, zoneOf } from '../../src/runtime/datetime/zone.ts';

const check = (property, numRuns = 1000) => fc.assert(property, { seed: 20240229, numRuns });

const anyDay = fc.integer();
const anyMicros = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const recentMicros = fc.bigInt({ min: -(2n ** 51n), max: 2n ** 52n });
const region = fc.constantFrom('America/Los_Angeles', 'Australia/Lord_Howe', 'Pacific/Apia', 'Africa/Casablanca');

describe('the calendar', () => {
  test("agrees with JavaScript's Date", () => {
    check(
      fc.property(fc.integer({ min: -1e8, max: 1e8 }), (days) => {
        const date = new Date(days * 86_400_000);
        assert.deepEqual(
          [calendar.yearOf(days), calendar.monthOf(days), calendar.dayOf(days), calendar.weekdayOf(days)],
          [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate(), (date.getUTCDay() + 6) % 7],
        );
      }),
    );
  });

  test('steps through every day of an era', () => {
    let [year, month, day] = [1999, 12, 31];
    for (let days = 10_957; days <= 10_957 + calendar.DAYS_PER_ERA; days++) {
      if (++day > calendar.daysInMonth(year, month)) [month, day] = [month + 1, 1];
      if (month > 12) [year, month] = [year + 1, 1];
      const matches =
        calendar.yearOf(days) === year && calendar.monthOf(days) === month && calendar.dayOf(days) === day;
      assert.ok(matches && calendar.daysFromCivil(year, month, day) === days, `day ${days}`);
    }
  });

  test('numbers ISO weeks across the turn of the year', () => {
    const week = (text) => `${calendar.isoYearOf(parseDate(text))}-${calendar.isoWeekOf(parseDate(text))}`;
    assert.deepEqual(['2021-01-03', '2021-01-04', '2024-12-30'].map(week), ['2020-53', '2021-1', '2025-1']);
  });
});

describe('time zones', () => {
  test('have the offsets that Intl shows, also centuries ahead', () => {
    check(
      fc.property(region, fc.integer({ min: -6e9, max: 4e10 }), (id, instant) => {
        const shown = new Date(instant * 1000).toLocaleString('sv-SE', { timeZone: id });
        assert.equal(formatTimestamp(BigInt(instant) * 1_000_000n, zoneOf(id)), shown);
      }),
      300,
    );
  });

  test('find the instant of any time on their clocks', () => {
    check(
      fc.property(region, fc.integer({ min: 1.3e9, max: 1.34e9 }), (id, instant) => {
        const offset = zoneOf(id).offsetAt(instant);
        assert.equal(zoneOf(id).offsetOfLocal(instant + offset, offset), offset);
      }),
    );
  });

  test('move a skipped time on, and take a repeated one as its first', () => {
    const inUtc = (text, id) => formatTimestamp(parseTimestamp(text, zoneOf(id)), UTC);
    assert.equal(inUtc('2021-03-14 02:30:00', 'America/New_York'), '2021-03-14 07:30:00');
    assert.equal(inUtc('2021-11-07 01:30:00', 'America/New_York'), '2021-11-07 05:30:00');
    assert.equal(inUtc('2011-12-30 12:00:00', 'Pacific/Apia'), '2011-12-30 22:00:00');
  });

  test("take Java's ids and no others", () => {
    const offsets = ['Z', 'GMT+8', '-3:30', '+0545', 'UTC-01:02:03', 'EST', 'IST'].map((id) => zoneOf(id).offsetAt(0));
    assert.deepEqual(offsets, [0, 28_800, -12_600, 20_700, -3723, -18_000, 19_800]);
    for (const id of ['', 'utc', 'Europe/PARIS', '+19', '+01:60', 'Mars/Olympus'])
      assert.equal(findZone(id), undefined);
  });
});

describe('text', () => {
  test('round-trips every date, timestamp and interval', () => {
    check(fc.property(anyDay, (days) => parseDate(formatDate(days)) === days));
    check(fc.property(anyMicros, (micros) => parseTimestamp(formatTimestamp(micros, UTC), UTC) === micros));
    const dayTimeUnit = fc.constantFrom(...INTERVAL_UNITS.slice(2));
    check(
      fc.property(anyMicros, dayTimeUnit, dayTimeUnit, (micros, a, b) => {
        const type = typeSpanning([a, b]);
        const value = type.end === 'second' ? micros : micros - (micros % UNIT_LENGTH[type.end]);
        assert.equal(intervalParser(type)(formatInterval(value, type)), value);
      }),
    );
    check(
      fc.property(fc.integer(), fc.integer(), anyMicros, (months, days, micros) => {
        assert.deepEqual(parseCalendarInterval(formatCalendarInterval({ months, days, micros })), {
          months,
          days,
          micros,
        });
      }),
    );
  });

  test('reads the same from bytes, or declines', () => {
    const zone = zoneOf('America/Los_Angeles');
    check(
      fc.property(
        recentMicros,
        fc.nat(30),
        fc.constantFrom(...'059:-. TZx'),
        fc.nat(30),
        (micros, at, typo, length) => {
          const clean = formatTimestamp(micros, UTC);
          assert.equal(isoTimestampAt(Buffer.from(clean), 0, clean.length, UTC), Number(micros));
          const text = (clean.slice(0, at) + typo + clean.slice(at + 1)).slice(0, 10 + length);
          const timestamp = isoTimestampAt(Buffer.from(text), 0, text.length, zone);
          if (!Number.isNaN(timestamp)) assert.equal(BigInt(timestamp), parseTimestamp(text, zone));
          const date = isoDateAt(Buffer.from(text), 0, 10);
          if (!Number.isNaN(date)) assert.equal(date, parseDate(text.slice(0, 10)));
        },
      ),
    );
  });
});

describe('date patterns', () => {
  test('read what they write', () => {
    const pattern = fc.constantFrom(
      "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXXXX",
      'yyyyMMddHHmmss.SSSSSS xxxx',
      "G y MMMM d, h 'o''clock' a m s SSSSSSSSS OOOO",
      'y DDD kk[:mm[:ss]] SSSSSS O',
    );
    check(
      fc.property(pattern, region, recentMicros, (written, id, micros) => {
        assert.equal(patternParser(written, 'timestamp')(patternFormatter(written)(micros, zoneOf(id)), UTC), micros);
      }),
    );
  });

  test('with fixed places agree with the general ones', () => {
    // An empty optional section changes nothing, but rules out the fast path.
    const pattern = fc.constantFrom('dd/MM/yyyy HH:mm:ss', 'yyyyMMdd', "ss'é'mm");
    const micros = fc.oneof(recentMicros, anyMicros);
    check(
      fc.property(pattern, micros, fc.nat(18), fc.constantFrom(...'0369/x-'), (written, time, at, typo) => {
        const text = patternFormatter(written)(time, UTC);
        assert.equal(text, patternFormatter(`${written}[]`)(time, UTC));
        for (const input of [text, text.slice(0, at) + typo + text.slice(at + 1)]) {
          assert.equal(
            patternParser(written, 'timestamp')(input, UTC),
            patternParser(`${written}[]`, 'timestamp')(input, UTC),
          );
        }
      }),
    );
  });

  test('refuse bad patterns and text without a crash', () => {
    const pattern = fc.string({ unit: fc.constantFrom(..."yyMMdDHhkKmsSaEGqVzOXxZY[]'# -é"), maxLength: 12 });
    check(
      fc.property(pattern, anyMicros, fc.string(), (written, micros, noise) => {
        try {
          const text = patternFormatter(written)(micros, UTC);
          for (const input of [text, noise, text + noise]) {
            const parsed = patternParser(written, 'timestamp')(input, UTC);
            assert.ok(parsed === null || typeof parsed === 'bigint');
          }
        } catch (error) {
          if (!(error instanceof SqlError)) throw error;
        }
      }),
      3000,
    );
  });
});
