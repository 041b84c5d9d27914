import { stringToBytes } from '../utf8.ts';
import { civilOf, daysFromCivil, isValidDate } from './calendar.ts';
import { clockSeconds, pairAt } from './iso-bytes.ts';
import type { PatternToken } from './pattern.ts';
import { dayOfSeconds, SECONDS_PER_DAY, secondOfDay } from './timestamp.ts';

const ZERO = 48;
const ABSENT = -1;
const [FIRST_SECOND, END_SECOND] = [0, 10_000].map((year) => daysFromCivil(year, 1, 1) * SECONDS_PER_DAY);

/** The fast path of patterns such as `dd/MM/yyyy HH:mm`, whose every field has its own fixed place. */
export class FixedLayout {
  /** The pattern's plain text in place, with zeros for the digits. */
  readonly bytes: Buffer;
  private readonly textPlaces: Int32Array;
  private readonly year: number;
  private readonly month: number;
  private readonly day: number;
  private readonly hour: number;
  private readonly minute: number;
  private readonly second: number;

  private constructor(bytes: readonly number[], textPlaces: readonly number[], places: ReadonlyMap<string, number>) {
    this.bytes = Buffer.from(bytes);
    this.textPlaces = Int32Array.from(textPlaces);
    [this.year, this.month, this.day, this.hour, this.minute, this.second] = [...'uMdHms'].map(
      (letter) => places.get(letter) ?? ABSENT,
    );
  }

  /** Undefined if the pattern has anything but plain text and each of `yyyy MM dd HH mm ss` at most once. */
  static of(tokens: readonly PatternToken[]): FixedLayout | undefined {
    const [bytes, textPlaces]: number[][] = [[], []];
    const places = new Map<string, number>();
    for (const token of tokens) {
      if (token.kind === 'text') {
        for (const byte of stringToBytes(token.text)) textPlaces.push(bytes.push(byte) - 1);
        continue;
      }
      if (token.kind !== 'field' || places.has(token.letter)) return undefined;
      if (token.letter === 'u' ? token.count !== 4 : token.count !== 2 || !'MdHms'.includes(token.letter))
        return undefined;
      places.set(token.letter, bytes.length);
      for (let i = 0; i < token.count; i++) bytes.push(ZERO);
    }
    return new FixedLayout(bytes, textPlaces, places);
  }

  /** Writes a time on the wall clock into `target`, unless its year does not have four digits. */
  write(local: number, target: Uint8Array): boolean {
    if (local < FIRST_SECOND || local >= END_SECOND) return false;
    const { bytes, textPlaces } = this;
    for (let i = 0; i < textPlaces.length; i++) target[textPlaces[i]] = bytes[textPlaces[i]];
    const civil = civilOf(dayOfSeconds(local));
    const second = secondOfDay(local);
    if (this.year !== ABSENT) {
      writePair(target, this.year, ((civil >> 9) / 100) | 0);
      writePair(target, this.year + 2, (civil >> 9) % 100);
    }
    writePair(target, this.month, (civil >> 5) & 15);
    writePair(target, this.day, civil & 31);
    writePair(target, this.hour, (second / 3600) | 0);
    writePair(target, this.minute, ((second / 60) | 0) % 60);
    writePair(target, this.second, second % 60);
    return true;
  }

  /** Seconds on the wall clock; NaN leaves the text to the general reader. */
  read(text: Uint8Array, start: number, end: number): number {
    const { bytes, textPlaces } = this;
    if (end - start !== bytes.length) return NaN;
    for (let i = 0; i < textPlaces.length; i++) if (text[start + textPlaces[i]] !== bytes[textPlaces[i]]) return NaN;
    const year =
      this.year === ABSENT ? 1970 : pairAt(text, start + this.year) * 100 + pairAt(text, start + this.year + 2);
    const month = readPair(text, start, this.month, 1);
    const day = readPair(text, start, this.day, 1);
    const hour = readPair(text, start, this.hour, 0);
    const minute = readPair(text, start, this.minute, 0);
    const second = readPair(text, start, this.second, 0);
    if (year < 0 || !isValidDate(year, month, day)) return NaN;
    return daysFromCivil(year, month, day) * SECONDS_PER_DAY + clockSeconds(hour, minute, second);
  }
}

function writePair(target: Uint8Array, place: number, value: number): void {
  if (place === ABSENT) return;
  const tens = (value / 10) | 0;
  target[place] = ZERO + tens;
  target[place + 1] = ZERO + value - tens * 10;
}

function readPair(text: Uint8Array, start: number, place: number, otherwise: number): number {
  return place === ABSENT ? otherwise : pairAt(text, start + place);
}
