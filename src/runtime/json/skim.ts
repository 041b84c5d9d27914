// Finds one value in the bytes of a JSON text without building anything. It knows only strict JSON, and gives up on
// whatever else the parser might take or refuse.
import { equalBytes } from '../utf8.ts';

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = Buffer.from('"\\,:{}[]');
const [MINUS, PLUS, POINT, ZERO, LOWER_E, LOWER_U] = Buffer.from('-+.0eu');
const WORDS = ['true', 'false', 'null'].map((word) => Buffer.from(word));
const [SHORT_ESCAPES, HEX_DIGITS] = [Buffer.from('"\\/bfnrt'), Buffer.from('0123456789abcdefABCDEF')];
const [LOWER_N] = WORDS[2];

const MAX_DEPTH = 64;
const GIVEN_UP = -1;
const OFF_PATH = -1;

/** Each private method takes the place where something starts, and returns where it ends, or `GIVEN_UP`. */
export class JsonSkimmer {
  /** The value's JSON text. `start` is -1 if the path leads nowhere. */
  start = -1;
  end = 0;
  /** Whether it is spelled as it would be written back: it has no escape, fraction, exponent or members. */
  isPlain = false;
  readonly #path: readonly (Uint8Array | number)[];
  #bytes: Uint8Array = Buffer.alloc(0);
  #limit = 0;
  #lastWasPlain = false;

  /** A step is a member's name or an item's index. The first match counts, but never a member that is null. */
  constructor(path: readonly (Uint8Array | number)[]) {
    this.#path = path;
  }

  /** False if only the parser can tell. */
  skim(bytes: Uint8Array, start: number, end: number): boolean {
    this.#bytes = bytes;
    this.#limit = end;
    this.start = -1;
    const first = this.#blanks(start);
    const opener = this.#byteAt(first);
    return (opener === OPEN_OBJECT || opener === OPEN_ARRAY) && this.#value(first, 0, 0) !== GIVEN_UP;
  }

  #byteAt(at: number): number {
    return at < this.#limit ? this.#bytes[at] : 0;
  }

  #blanks(from: number): number {
    for (let at = from; ; at++) {
      const byte = this.#byteAt(at);
      if (byte > 0x20 || (byte !== 0x20 && byte !== 0x0a && byte !== 0x0d && byte !== 0x09)) return at;
    }
  }

  /** `step` counts the steps of the path that lead to this value. */
  #value(start: number, step: number, depth: number): number {
    const first = this.#byteAt(start);
    const isNested = first === OPEN_OBJECT || first === OPEN_ARRAY;
    let end: number;
    if (isNested) end = this.#members(start, step === this.#path.length ? OFF_PATH : step, depth);
    else if (first === QUOTE) end = this.#string(start);
    else end = first > ZERO + 9 ? this.#word(start) : this.#number(start);
    if (step === this.#path.length && this.start < 0) {
      this.start = start;
      this.end = end;
      this.isPlain = !isNested && this.#lastWasPlain;
    }
    return end;
  }

  #members(start: number, step: number, depth: number): number {
    const isObject = this.#byteAt(start) === OPEN_OBJECT;
    const closer = isObject ? CLOSE_OBJECT : CLOSE_ARRAY;
    const wanted = step === OFF_PATH ? undefined : this.#path[step];
    let at = this.#blanks(start + 1);
    if (this.#byteAt(at) === closer) return at + 1;
    for (let index = 0; depth < MAX_DEPTH; index++) {
      let isOnPath = index === wanted;
      if (isObject) {
        const name = at;
        const nameEnd = this.#byteAt(name) === QUOTE ? this.#string(name) : GIVEN_UP;
        if (nameEnd === GIVEN_UP || !this.#lastWasPlain) break;
        const colon = this.#blanks(nameEnd);
        if (this.#byteAt(colon) !== COLON) break;
        at = this.#blanks(colon + 1);
        isOnPath =
          typeof wanted === 'object' &&
          this.#byteAt(at) !== LOWER_N &&
          equalBytes(this.#bytes, name + 1, nameEnd - 1, wanted, 0, wanted.length);
      }
      const end = this.#value(at, isOnPath ? step + 1 : OFF_PATH, depth + 1);
      if (end === GIVEN_UP) break;
      at = this.#blanks(end);
      if (this.#byteAt(at) === closer) return at + 1;
      if (this.#byteAt(at) !== COMMA) break;
      at = this.#blanks(at + 1);
    }
    return GIVEN_UP;
  }

  #string(start: number): number {
    const bytes = this.#bytes;
    const limit = this.#limit;
    this.#lastWasPlain = true;
    for (let at = start + 1; at < limit; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) return at + 1;
      if (byte !== BACKSLASH) continue;
      this.#lastWasPlain = false;
      if (!this.#isEscape(++at)) break;
    }
    return GIVEN_UP;
  }

  #isEscape(letter: number): boolean {
    if (this.#byteAt(letter) !== LOWER_U) return SHORT_ESCAPES.includes(this.#byteAt(letter));
    return [1, 2, 3, 4].every((digit) => HEX_DIGITS.includes(this.#byteAt(letter + digit)));
  }

  #word(start: number): number {
    this.#lastWasPlain = true;
    for (const word of WORDS) {
      const end = Math.min(start + word.length, this.#limit);
      if (equalBytes(this.#bytes, start, end, word, 0, word.length)) return end;
    }
    return GIVEN_UP;
  }

  #number(start: number): number {
    const first = this.#byteAt(start) === MINUS ? start + 1 : start;
    const wholeEnd = this.#byteAt(first) === ZERO ? first + 1 : this.#digits(first);
    let at = wholeEnd;
    if (at !== GIVEN_UP && this.#byteAt(at) === POINT) at = this.#digits(at + 1);
    if (at !== GIVEN_UP && (this.#byteAt(at) | 0x20) === LOWER_E) {
      const sign = this.#byteAt(at + 1);
      at = this.#digits(sign === PLUS || sign === MINUS ? at + 2 : at + 1);
    }
    this.#lastWasPlain = at === wholeEnd;
    return at;
  }

  #digits(start: number): number {
    let at = start;
    while ((this.#byteAt(at) - ZERO) >>> 0 <= 9) at++;
    return at > start ? at : GIVEN_UP;
  }
}
