import { decodeUtf8, stringToBytes } from '../utf8.ts';
import { dayOf, dayOfYear, monthOf, quarterOf, weekdayOf, yearOf } from './calendar.ts';
import { FixedLayout } from './fixed-layout.ts';
import { isZoneField, type PatternField, readPattern, wordsOf } from './pattern.ts';
import { formatZoneField } from './pattern-zones.ts';
import { dayOfSeconds, fractionOf, secondOfDay, secondsOf } from './timestamp.ts';
import type { Zone } from './zone.ts';

const [PLUS, MINUS, ZERO] = Buffer.from('+-0');
const LONGEST_FIELD = 64;

/** A field, and the text that follows it. */
interface Step {
  readonly field: PatternField | undefined;
  readonly words: readonly Uint8Array[] | undefined;
  /** For a zone field, the text that each zone and offset has been given. */
  readonly zoneTexts: Map<Zone, Map<number, Uint8Array>> | undefined;
  suffix: Uint8Array;
}

function stepFor(field: PatternField | undefined): Step {
  const zoneTexts = field && isZoneField(field) ? new Map() : undefined;
  return { field, words: field && wordsOf(field)?.map(stringToBytes), zoneTexts, suffix: Buffer.alloc(0) };
}

/** Writes timestamps by one pattern, as UTF-8 in a buffer of its own. */
export class PatternWriter {
  readonly bytes: Buffer;
  private readonly steps: Step[] = [stepFor(undefined)];
  private readonly fixed: FixedLayout | undefined;

  constructor(pattern: string) {
    const tokens = readPattern(pattern, 'format');
    this.fixed = FixedLayout.of(tokens);
    const suffixes = [''];
    for (const token of tokens) {
      if (token.kind === 'text') suffixes[suffixes.length - 1] += token.text;
      else if (token.kind === 'field') suffixes[this.steps.push(stepFor(token)) - 1] = '';
    }
    for (const [i, step] of this.steps.entries()) step.suffix = stringToBytes(suffixes[i]);
    this.bytes = Buffer.alloc(this.steps.reduce((size, { suffix }) => size + LONGEST_FIELD + suffix.length, 0));
  }

  /** Returns where the text ends in `bytes`. */
  write(instant: number, fraction: number, zone: Zone): number {
    const offset = zone.offsetAt(instant);
    if (this.fixed?.write(instant + offset, this.bytes)) return this.fixed.bytes.length;
    return this.writeSteps(instant, offset, fraction, zone);
  }

  private writeSteps(instant: number, offset: number, fraction: number, zone: Zone): number {
    const days = dayOfSeconds(instant + offset);
    const second = secondOfDay(instant + offset);
    let at = 0;
    for (let i = 0; i < this.steps.length; i++) {
      const { field, words, zoneTexts, suffix } = this.steps[i];
      if (field === undefined) at = 0;
      else if (zoneTexts) at = this.copy(zoneText(zoneTexts, field, zone, offset), at);
      else if (words) at = this.copy(words[fieldValue(field.letter, days, second) - 1], at);
      else if (field.letter === 'S')
        at = this.digits(Math.floor((fraction * 1e3) / 10 ** (9 - field.count)), field.count, at);
      else at = this.number(fieldValue(field.letter, days, second), field, at);
      at = this.copy(suffix, at);
    }
    return at;
  }

  text(instant: number, fraction: number, zone: Zone): string {
    return decodeUtf8(this.bytes, 0, this.write(instant, fraction, zone));
  }

  private copy(source: Uint8Array, at: number): number {
    for (let i = 0; i < source.length; i++) this.bytes[at + i] = source[i];
    return at + source.length;
  }

  private number(value: number, { letter, count }: PatternField, start: number): number {
    const size = Math.abs(value);
    if (count === 2 && letter !== 'D') return this.digits(size, 2, start);
    let width = 1;
    for (let limit = 10; limit <= size; limit *= 10) width++;
    let at = start;
    if (value < 0) this.bytes[at++] = MINUS;
    else if (count >= 4 && width > count) this.bytes[at++] = PLUS;
    return this.digits(size, Math.max(width, count), at);
  }

  /** The last `width` digits. */
  private digits(value: number, width: number, at: number): number {
    for (let i = at + width - 1, rest = value | 0; i >= at; i--) {
      const tens = (rest / 10) | 0;
      this.bytes[i] = ZERO + rest - tens * 10;
      rest = tens;
    }
    return at + width;
  }
}

function zoneText(texts: NonNullable<Step['zoneTexts']>, field: PatternField, zone: Zone, offset: number): Uint8Array {
  const known = texts.get(zone)?.get(offset);
  if (known) return known;
  const text = stringToBytes(formatZoneField(field, zone, offset));
  texts.set(zone, (texts.get(zone) ?? new Map()).set(offset, text));
  return text;
}

/** Fields that can be words count from 1. */
function fieldValue(letter: string, days: number, second: number): number {
  const hour = (second / 3600) | 0;
  switch (letter) {
    case 'u':
      return yearOf(days);
    case 'M':
    case 'L':
      return monthOf(days);
    case 'd':
      return dayOf(days);
    case 'H':
      return hour;
    case 'm':
      return ((second / 60) | 0) % 60;
    case 's':
      return second % 60;
    case 'h':
      return hour % 12 || 12;
    case 'k':
      return hour || 24;
    case 'K':
      return hour % 12;
    case 'a':
      return hour < 12 ? 1 : 2;
    case 'E':
      return weekdayOf(days) + 1;
    case 'D':
      return dayOfYear(days);
    case 'F':
      return ((dayOf(days) - 1) % 7) + 1;
    case 'G':
      return yearOf(days) > 0 ? 2 : 1;
    case 'y':
      return Math.max(yearOf(days), 1 - yearOf(days));
    default:
      return quarterOf(days);
  }
}

/** Throws if the pattern is not valid. Pass `UTC` for a TIMESTAMP_NTZ. */
export function patternFormatter(pattern: string): (micros: bigint, zone: Zone) => string {
  const writer = new PatternWriter(pattern);
  return (micros, zone) => writer.text(secondsOf(micros), fractionOf(micros), zone);
}
