import type { Utf8Builder } from './builder.ts';
import { skipCharacters } from './slices.ts';
import { viewOf, WORTH_WORDS } from './views.ts';

// Each writes at the start of `target`, and returns the length.

export function writeBytesReversed(target: Utf8Builder, bytes: Uint8Array, start: number, end: number): number {
  const reversed = target.reserve(end - start);
  let at = start;
  if (end - start >= WORTH_WORDS) {
    const source = viewOf(bytes);
    for (; at + 4 <= end; at += 4) target.view.setInt32(end - 4 - at, source.getInt32(at, true), false);
  }
  for (; at < end; at++) reversed[end - 1 - at] = bytes[at];
  return end - start;
}

export function writeCharactersReversed(target: Utf8Builder, bytes: Uint8Array, start: number, end: number): number {
  const reversed = target.reserve(end - start);
  for (let at = start; at < end; ) {
    const next = bytes[at] < 0x80 ? at + 1 : skipCharacters(bytes, at, end, 1);
    for (let to = end - next; at < next; at++) reversed[to++] = bytes[at];
  }
  return end - start;
}
