import { decodeUtf8 } from '../utf8.ts';
import type { Utf8Builder } from './builder.ts';

/** Writes a slice in another case at the start of `target`, and returns its length. */
export type CaseWriter = (target: Utf8Builder, bytes: Buffer, start: number, end: number) => number;

const CASE_BIT = 0x20;
const LETTERS = 26;
const FIRST_CAPITAL = 0x41;
const FIRST_SMALL = 0x61;
const SPACE = 0x20;

/** Flips the case of the 26 letters from `first`. Returns false, with nothing of use written, unless all is ASCII. */
function flipAscii(target: Uint8Array, bytes: Uint8Array, start: number, end: number, first: number): boolean {
  let seen = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    seen |= byte;
    // Both differences are negative only inside the range. A branch here would be mispredicted at every word.
    target[at - start] = byte ^ ((((first - 1 - byte) & (byte - first - LETTERS)) >> 31) & CASE_BIT);
  }
  return seen < 0x80;
}

export function writeUpperCase(target: Utf8Builder, bytes: Buffer, start: number, end: number): number {
  if (flipAscii(target.reserve(end - start), bytes, start, end, FIRST_SMALL)) return end - start;
  return target.appendText(0, decodeUtf8(bytes, start, end).toUpperCase());
}

export function writeLowerCase(target: Utf8Builder, bytes: Buffer, start: number, end: number): number {
  if (flipAscii(target.reserve(end - start), bytes, start, end, FIRST_CAPITAL)) return end - start;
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
  if (!flipAscii(lowered, bytes, start, end, FIRST_CAPITAL)) {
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
