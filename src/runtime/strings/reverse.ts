import type { Utf8Builder } from './builder.ts';
import { skipCharacters } from './slices.ts';

// Each writes at the start of `target`, and returns the length.

export function writeBytesReversed(target: Utf8Builder, bytes: Uint8Array, start: number, end: number): number {
  const reversed = target.reserve(end - start);
  for (let at = start; at < end; at++) reversed[end - 1 - at] = bytes[at];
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
