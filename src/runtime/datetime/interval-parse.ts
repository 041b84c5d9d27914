import { invalidIntervalFormat } from '../../errors/conditions/datetime.ts';
import type { CalendarInterval } from '../../types/datum.ts';
import {
  type AnsiIntervalType,
  type IntervalUnit,
  qualifierOf,
  UNIT_LENGTH,
  UNIT_SEPARATOR,
  unitsOf,
} from './interval-units.ts';
import { parseFraction, trimBlanks } from './text.ts';
import { fitsLong } from './timestamp.ts';

const QUOTED = /^INTERVAL\s+([+-]?)'([^']*)'\s+([A-Z]+(?:\s+TO\s+[A-Z]+)?)$/i;

/**
 * Makes the parser of a cast from string, which takes `1 02:03` and `INTERVAL '1 02:03' DAY TO MINUTE`.
 * It gives months or microseconds, and throws INVALID_INTERVAL_FORMAT whatever the ANSI mode, as Spark's does.
 */
export function intervalParser(type: AnsiIntervalType): (text: string) => number | bigint {
  const units = unitsOf(type);
  const qualifier = qualifierOf(type);
  const laterDigits = type.kind === 'yearMonthInterval' ? '(\\d{1,20})' : '(\\d\\d?)';
  const later = units.slice(1).map((unit) => UNIT_SEPARATOR[unit] + laterDigits);
  const fraction = type.end === 'second' ? '(?:\\.(\\d{1,9}))?' : '';
  const shape = new RegExp(`^([+-]?)(\\d{1,20})${later.join('')}${fraction}$`);
  const rangeFault = type.kind === 'yearMonthInterval' ? 'INTERVAL_PARSING' : 'DAY_TIME_PARSING';

  return (text) => {
    const trimmed = trimBlanks(text);
    const quoted = QUOTED.exec(trimmed);
    const match = shape.exec(quoted?.[3].toUpperCase().replace(/\s+/g, ' ') === qualifier ? quoted[2] : trimmed);
    if (!match) throw invalidIntervalFormat.variant('UNMATCHED_FORMAT_STRING', text, `it is not ${qualifier}`);
    let total = BigInt(parseFraction(match[units.length + 2]));
    units.forEach((unit, i) => {
      const length = BigInt(match[i + 2]) * UNIT_LENGTH[unit];
      if (i > 0 && length >= UNIT_LENGTH[units[i - 1]]) {
        throw invalidIntervalFormat.variant(rangeFault, text, `the ${unit} is out of range`);
      }
      total += length;
    });
    if ((match[1] === '-') !== (quoted?.[1] === '-')) total = -total;
    if (BigInt.asIntN(type.kind === 'yearMonthInterval' ? 32 : 64, total) !== total) {
      throw invalidIntervalFormat.variant(rangeFault, text, 'it is too long');
    }
    return type.kind === 'yearMonthInterval' ? Number(total) : total;
  };
}

type UnitWord = Readonly<{ part: keyof CalendarInterval; length: bigint; unit: IntervalUnit }>;

const UNIT_WORDS: ReadonlyMap<string, UnitWord> = new Map<string, UnitWord>([
  ['year', { part: 'months', length: 12n, unit: 'year' }],
  ['month', { part: 'months', length: 1n, unit: 'month' }],
  ['week', { part: 'days', length: 7n, unit: 'day' }],
  ['day', { part: 'days', length: 1n, unit: 'day' }],
  ['hour', { part: 'micros', length: UNIT_LENGTH.hour, unit: 'hour' }],
  ['minute', { part: 'micros', length: UNIT_LENGTH.minute, unit: 'minute' }],
  ['second', { part: 'micros', length: UNIT_LENGTH.second, unit: 'second' }],
  ['millisecond', { part: 'micros', length: 1000n, unit: 'second' }],
  ['microsecond', { part: 'micros', length: 1n, unit: 'second' }],
]);

const AMOUNT = /([+-]?)\s*(?=\.?\d)(\d*)(?:\.(\d*))?\s+(\S+)\s*/y;

export type SpelledInterval = Readonly<{ interval: CalendarInterval; units: readonly IntervalUnit[] }>;
export type IntervalFault = Readonly<{ subCondition: string; problem: string }>;

/** Reads `[interval] 1 year -2 days 3.5 seconds`. */
export function readSpelledInterval(text: string): SpelledInterval | IntervalFault {
  const words = trimBlanks(text)
    .toLowerCase()
    .replace(/^interval\s+/, '');
  if (words === '') return { subCondition: 'INPUT_IS_EMPTY', problem: 'it is empty' };
  const totals = { months: 0n, days: 0n, micros: 0n };
  const units: IntervalUnit[] = [];
  for (AMOUNT.lastIndex = 0; AMOUNT.lastIndex < words.length; ) {
    const match = AMOUNT.exec(words);
    if (!match) return { subCondition: 'INVALID_VALUE', problem: 'a number and a unit were expected' };
    const [, sign, whole, fraction, written] = match;
    const name = written.replace(/s$/, '');
    const word = UNIT_WORDS.get(name);
    if (!word) return { subCondition: 'INVALID_UNIT', problem: `'${written}' is not a unit` };
    if (fraction?.length > 9) return { subCondition: 'INVALID_PRECISION', problem: 'a fraction has at most 9 digits' };
    if (fraction !== undefined && name !== 'second') {
      return { subCondition: 'INVALID_FRACTION', problem: 'only seconds can have a fraction' };
    }
    const length = BigInt(whole) * word.length + BigInt(parseFraction(fraction));
    totals[word.part] += sign === '-' ? -length : length;
    const total = totals[word.part];
    if (word.part === 'micros' ? !fitsLong(total) : BigInt.asIntN(32, total) !== total) {
      return { subCondition: 'ARITHMETIC_EXCEPTION', problem: 'it is too long' };
    }
    units.push(word.unit);
  }
  return { interval: { months: Number(totals.months), days: Number(totals.days), micros: totals.micros }, units };
}

/** A cast from string, which gives NULL for bad text whatever the ANSI mode. */
export function parseCalendarInterval(text: string): CalendarInterval | null {
  const read = readSpelledInterval(text);
  return 'interval' in read ? read.interval : null;
}
