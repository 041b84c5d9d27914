import { decodeUtf8 } from '../utf8.ts';
import type { Utf8Builder } from './builder.ts';
import { viewOf, WORTH_WORDS } from './views.ts';

/** Writes a slice in another case at the start of `target`, and returns its length. */
export type CaseWriter = (target: Utf8Builder, bytes: Buffer, start: number, end: number) => number;

const CASE_BIT = 0x20;
const LETTERS = 26;
const FIRST_CAPITAL = 0x41;
const FIRST_SMALL = 0x61;
const SPACE = 0x20;

const EACH_BYTE = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;

/** Flips the case of the 26 letters from `first`. Returns false, with nothing of use written, unless all is ASCII. */
function flipAscii(target: Utf8Builder, bytes: Uint8Array, start: number, end: number, first: number): boolean {
  const length = end - start;
  const flipped = target.reserve(length);
  const toFirst = Math.imul(0x80 - first, EACH_BYTE);
  const pastLast = Math.imul(0x80 - first - LETTERS, EACH_BYTE);
  let seen = 0;
  if (length < WORTH_WORDS) {
    for (let i = 0; i < length; i++) {
      seen |= bytes[start + i];
      flipped[i] = flipWord(bytes[start + i], toFirst, pastLast);
    }
  } else {
    const source = viewOf(bytes);
    const { view } = target;
    for (let next = 0; next < length; next += 4) {
      const i = next + 4 > length ? length - 4 : next;
      const word = source.getInt32(start + i, true);
      seen |= word;
      view.setInt32(i, flipWord(word, toFirst, pastLast), true);
    }
  }
  return (seen & HIGH_BITS) === 0;
}

/** Works on four ASCII bytes at once: each sum sets a byte's high bit if the byte has reached that bound. */
function flipWord(word: number, toFirst: number, pastLast: number): number {
  return word ^ ((((word + toFirst) & ~(word + pastLast)) >> 2) & 0x20202020);
}

export function writeUpperCase(target: Utf8Builder, bytes: Buffer, start: number, end: number): number {
  if (flipAscii(target, bytes, start, end, FIRST_SMALL)) return end - start;
  return target.appendText(0, decodeUtf8(bytes, start, end).toUpperCase());
}

export function writeLowerCase(target: Utf8Builder, bytes: Buffer, start: number, end: number): number {
  if (flipAscii(target, bytes, start, end, FIRST_CAPITAL)) return end - start;
  return target.appendText(0, decodeUtf8(bytes, start, end).toLowerCase());
}

/** The letters that stand for two, and so have a title case of their own. */
const DIGRAPHS = ['ǅ', 'ǈ', 'ǋ', 'ǲ'];

function titleCase(letter: string): string {
  const upper = letter.toUpperCase();
  if (letter < '\x80') return upper;
  const [first, ...rest] = upper;
  return DIGRAPHS.find((digraph) => digraph.toLowerCase() === letter) ?? first + rest.join('').toLowerCase();
}

/** Only a space ends a word. */
export function writeCapitalized(target: Utf8Builder, bytes: Buffer, start: number, end: number): number {
  const lowered = target.reserve(end - start);
  if (!flipAscii(target, bytes, start, end, FIRST_CAPITAL)) {
    const text = decodeUtf8(bytes, start, end).toLowerCase();
    return target.appendText(0, text.replace(/(?<![^ ])[^ ]/gu, titleCase));
  }
  for (let at = 0, previous = SPACE; at < end - start; at++) {
    const byte = lowered[at];
    if (previous === SPACE && byte >= FIRST_SMALL && byte < FIRST_SMALL + LETTERS) lowered[at] = byte ^ CASE_BIT;
    previous = byte;
  }
  return end - start;
}
