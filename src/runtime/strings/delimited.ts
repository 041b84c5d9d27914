import { invalidIndexOfZero } from '../../errors/conditions/collections.ts';
import type { Utf8Builder } from './builder.ts';
import { type Needle, NOT_FOUND } from './needle.ts';
import { countCharacters, skipCharacters } from './slices.ts';

/** The position in characters, from 1, of the needle's first occurrence at or after `from`; 0 if there is none. */
export function locate(needle: Needle, bytes: Buffer, start: number, end: number, from: number): number {
  if (from < 1) return 0;
  if (needle.length === 0) return 1;
  const found = needle.find(bytes, skipCharacters(bytes, start, end, from - 1), end);
  return found === NOT_FOUND ? 0 : countCharacters(bytes, start, found) + 1;
}

/** `locate` where a byte is a character. */
export function locateAscii(needle: Needle, bytes: Buffer, start: number, end: number, from: number): number {
  if (from < 1) return 0;
  if (needle.length === 0) return 1;
  const found = needle.find(bytes, Math.min(start + from - 1, end), end);
  return found === NOT_FOUND ? 0 : found - start + 1;
}

/** Where a part starts, or `end` if there is no such part. Parts count from 1, or from -1 at the end. */
export function partStart(delimiter: Needle, bytes: Buffer, start: number, end: number, part: number): number {
  if (part === 0) throw invalidIndexOfZero();
  if (delimiter.length === 0) return Math.abs(part) === 1 ? start : end;
  const before = part > 0 ? part - 1 : countOccurrences(delimiter, bytes, start, end) + 1 + part;
  if (before < 0) return end;
  let at = start;
  for (let i = 0; i < before; i++) {
    const found = delimiter.find(bytes, at, end);
    if (found === NOT_FOUND) return end;
    at = found + delimiter.length;
  }
  return at;
}

export function partEnd(delimiter: Needle, bytes: Buffer, start: number, end: number): number {
  const found = delimiter.length === 0 ? NOT_FOUND : delimiter.find(bytes, start, end);
  return found === NOT_FOUND ? end : found;
}

function countOccurrences(needle: Needle, bytes: Buffer, start: number, end: number): number {
  let count = 0;
  for (let at = needle.find(bytes, start, end); at !== NOT_FOUND; count++) {
    at = needle.find(bytes, at + needle.length, end);
  }
  return count;
}

/** Where the text before the `count`th delimiter ends. Occurrences may overlap. */
export function beforeOccurrence(delimiter: Needle, bytes: Buffer, start: number, end: number, count: number): number {
  if (delimiter.length === 0 || count === 0) return start;
  let found = start - 1;
  for (let i = 0; i < count; i++) {
    found = delimiter.find(bytes, found + 1, end);
    if (found === NOT_FOUND) return end;
  }
  return found;
}

/** Where the text after the `count`th delimiter from the end starts. Occurrences may overlap. */
export function afterOccurrence(delimiter: Needle, bytes: Buffer, start: number, end: number, count: number): number {
  if (delimiter.length === 0) return end;
  let after = end + 1;
  for (let i = 0; i < count; i++) {
    const found = delimiter.findLast(bytes, start, after - 1);
    if (found === NOT_FOUND) return start;
    after = found + delimiter.length;
  }
  return after;
}

/** Writes the slice, with each occurrence of the needle replaced, at the start of `target`. Returns its length. */
export function writeReplaced(
  target: Utf8Builder,
  needle: Needle,
  bytes: Buffer,
  start: number,
  end: number,
  replacement: Buffer,
  replacementStart: number,
  replacementEnd: number,
): number {
  let written = 0;
  for (let at = start; ; ) {
    const kept = partEnd(needle, bytes, at, end);
    written = target.append(written, bytes, at, kept);
    if (kept === end) return written;
    written = target.append(written, replacement, replacementStart, replacementEnd);
    at = kept + needle.length;
  }
}
