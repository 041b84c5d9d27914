import { stringToBytes, Utf8Scratch } from '../utf8.ts';
import { isDate } from './calendar.ts';
import { FixedLayout } from './fixed-layout.ts';
import type { DatetimeKind } from './literals.ts';
import { isYearSlot, ParsedFields, slotOf } from './parsed-fields.ts';
import { isZoneField, type PatternField, type PatternToken, readPattern, wordsOf } from './pattern.ts';
import { readZoneField } from './pattern-zones.ts';
import { fitsLong, instantSeconds, localSeconds, microsOf, SECONDS_PER_DAY } from './timestamp.ts';
import type { Zone } from './zone.ts';

const [PLUS, MINUS, ZERO] = Buffer.from('+-0');
const FAILED = -1;
const LONGEST_NUMBER = 19;
const LONGEST_ZONE = 64;

/** One shape for every kind of step keeps the loop that runs them fast. */
interface Step {
  readonly kind: 'words' | 'number' | 'fraction' | 'zone' | 'open' | 'close';
  /** Unset for plain text, which is a choice of one word. */
  readonly field: PatternField | undefined;
  readonly slot: number;
  readonly words: readonly Uint8Array[];
  readonly minWidth: number;
  readonly maxWidth: number;
  /** Digits to leave for the fixed-width numbers that follow without a separator, as in `yyyyMMdd`. */
  reserved: number;
}

function stepFor(token: PatternToken): Step {
  const step = (kind: Step['kind'], words: readonly string[] = [], minWidth = 0, maxWidth = 0): Step => {
    const field = token.kind === 'field' ? token : undefined;
    const slot = field ? slotOf(field.letter) : -1;
    return { kind, field, slot, words: words.map(stringToBytes), minWidth, maxWidth, reserved: 0 };
  };
  if (token.kind === 'text') return step('words', [token.text]);
  if (token.kind !== 'field') return step(token.kind);
  const { letter, count } = token;
  const words = wordsOf(token);
  if (words) return step('words', words);
  if (isZoneField(token)) return step('zone');
  if (letter === 'S') return step('fraction', [], 1, count);
  if (letter === 'D' && count > 1) return step('number', [], count, 3);
  return step('number', [], count, count === 2 ? 2 : LONGEST_NUMBER);
}

function reserveAdjacentDigits(steps: readonly Step[]): void {
  let following = 0;
  for (const step of steps.toReversed()) {
    const fixed = step.minWidth > 0 && step.minWidth === step.maxWidth;
    if (!fixed) step.reserved = following;
    following = fixed ? following + step.minWidth : 0;
  }
}

function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 <= 9;
}

function lowerCase(byte: number): number {
  return byte >= 65 && byte <= 90 ? byte + 32 : byte;
}

/** Reads UTF-8 by one pattern, strictly, but whatever the case of its letters. */
export class PatternReader {
  private readonly steps: readonly Step[];
  private readonly fixed: FixedLayout | undefined;
  private readonly fields = new ParsedFields();

  constructor(pattern: string) {
    const tokens = readPattern(pattern, 'parse');
    this.fixed = FixedLayout.of(tokens);
    this.steps = tokens.map(stepFor);
    reserveAdjacentDigits(this.steps);
  }

  /** `zone` applies unless the text names one. */
  timestamp(bytes: Buffer, start: number, end: number, zone: Zone): bigint | null {
    const local = this.read(bytes, start, end);
    return Number.isNaN(local) ? null : this.micros(instantSeconds(local, this.fields.zone ?? zone));
  }

  /** A zone in the text is ignored. */
  timestamp_ntz(bytes: Buffer, start: number, end: number): bigint | null {
    const local = this.read(bytes, start, end);
    return Number.isNaN(local) ? null : this.micros(local);
  }

  /** If the text names a zone, this is the date that `zone` has at that instant. */
  date(bytes: Buffer, start: number, end: number, zone: Zone): number | null {
    const local = this.read(bytes, start, end);
    if (Number.isNaN(local)) return null;
    const named = this.fields.zone;
    const days = Math.floor((named ? localSeconds(instantSeconds(local, named), zone) : local) / SECONDS_PER_DAY);
    return isDate(days) ? days | 0 : null;
  }

  /** Seconds on the wall clock, or NaN if the text does not fit. */
  private read(bytes: Buffer, start: number, end: number): number {
    this.fields.clear();
    const plain = this.fixed ? this.fixed.read(bytes, start, end) : NaN;
    if (!Number.isNaN(plain)) return plain;
    return this.run(0, bytes, start, end) === end ? this.fields.localSeconds() : NaN;
  }

  private micros(seconds: number): bigint | null {
    const micros = microsOf(seconds, this.fields.fraction());
    return Math.abs(seconds) < 9e12 || fitsLong(micros) ? micros : null;
  }

  /** Runs the steps from `first` to the end of their section, and returns where they stopped in the text. */
  private run(first: number, bytes: Buffer, start: number, end: number): number {
    let at = start;
    for (let i = first; i < this.steps.length && at !== FAILED; i++) {
      const step = this.steps[i];
      if (step.kind === 'number') at = this.number(step, bytes, at, end);
      else if (step.kind === 'words') at = this.word(step, bytes, at, end);
      else if (step.kind === 'fraction') at = this.fractionDigits(step, bytes, at, end);
      else if (step.kind === 'zone') at = this.zoneField(step.field as PatternField, bytes, at, end);
      else if (step.kind === 'close') break;
      else {
        at = this.optional(i + 1, bytes, at, end);
        i = this.closeOf(i);
      }
    }
    return at;
  }

  private optional(first: number, bytes: Buffer, at: number, end: number): number {
    const restore = this.fields.checkpoint();
    const reached = this.run(first, bytes, at, end);
    if (reached !== FAILED) return reached;
    restore();
    return at;
  }

  private closeOf(open: number): number {
    let i = open;
    for (let depth = 1; depth > 0 && ++i < this.steps.length; ) {
      depth += this.steps[i].kind === 'open' ? 1 : this.steps[i].kind === 'close' ? -1 : 0;
    }
    return i;
  }

  private word({ words, slot }: Step, bytes: Buffer, at: number, end: number): number {
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      let i = 0;
      while (i < word.length && at + i < end && lowerCase(bytes[at + i]) === lowerCase(word[i])) i++;
      if (i === word.length) return slot < 0 || this.fields.set(slot, index + 1) ? at + i : FAILED;
    }
    return FAILED;
  }

  private number(step: Step, bytes: Buffer, start: number, end: number): number {
    const { minWidth, maxWidth, reserved, slot } = step;
    const sign = start < end && maxWidth === LONGEST_NUMBER ? bytes[start] : 0;
    const first = sign === PLUS || sign === MINUS ? start + 1 : start;
    let stop = first;
    while (stop < end && stop - first < maxWidth + reserved && isDigit(bytes[stop])) stop++;
    if (stop - first < minWidth) return FAILED;
    stop = Math.max(first + minWidth, stop - reserved);
    let value = 0;
    for (let at = first; at < stop; at++) value = value * 10 + bytes[at] - ZERO;
    // A year that is longer than its four or more letters must say so with a sign.
    const needsPlus = minWidth >= 4 && stop - first > minWidth;
    if (sign === MINUS ? value === 0 : (sign === PLUS) !== needsPlus) return FAILED;
    if (maxWidth === 2 && isYearSlot(slot)) value += 2000;
    return this.fields.set(slot, sign === MINUS ? -value : value) ? stop : FAILED;
  }

  private fractionDigits({ maxWidth, slot }: Step, bytes: Buffer, start: number, end: number): number {
    let at = start;
    let nanos = 0;
    for (let place = 1e8; at < end && at - start < maxWidth && isDigit(bytes[at]); place /= 10) {
      nanos += (bytes[at++] - ZERO) * place;
    }
    return at > start && this.fields.set(slot, nanos) ? at : FAILED;
  }

  private zoneField(field: PatternField, bytes: Buffer, at: number, end: number): number {
    const match = readZoneField(field, bytes.toString('latin1', at, Math.min(end, at + LONGEST_ZONE)));
    if (!match) return FAILED;
    this.fields.zone = match.zone;
    return at + match.length;
  }
}

/** Throws if the pattern is not valid. The parser gives days or microseconds, or null for text that does not fit. */
export function patternParser(
  pattern: string,
  kind: DatetimeKind,
): (text: string, zone: Zone) => number | bigint | null {
  const reader = new PatternReader(pattern);
  const scratch = new Utf8Scratch();
  return (text, zone) => {
    const end = scratch.hold(text);
    return reader[kind](scratch.bytes, 0, end, zone);
  };
}
