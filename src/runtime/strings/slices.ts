// Work on strings that are held as `bytes[start..end)`. A byte that cannot start a character counts as one.

function characterWidth(lead: number): number {
  if (lead < 0xc2) return 1;
  if (lead < 0xe0) return 2;
  if (lead < 0xf0) return 3;
  return lead < 0xf5 ? 4 : 1;
}

export function countCharacters(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at + 4 <= end && (bytes[at] | bytes[at + 1] | bytes[at + 2] | bytes[at + 3]) < 0x80) at += 4;
  let count = at - start;
  for (; at < end; count++) at += characterWidth(bytes[at]);
  return count;
}

/** Where the slice goes on after `count` characters: at `start` if that is negative, and at `end` at the latest. */
export function skipCharacters(bytes: Uint8Array, start: number, end: number, count: number): number {
  if (count >= end - start) return end;
  let at = start;
  for (let left = count; left > 0 && at < end; left--) at += characterWidth(bytes[at]);
  return Math.min(at, end);
}

/** A flag for each byte value. */
export type ByteFlags = Uint8Array;

export function byteFlags(members: Uint8Array): ByteFlags {
  const set = new Uint8Array(256);
  for (const member of members) set[member] = 1;
  return set;
}

export function skipLeading(bytes: Uint8Array, start: number, end: number, set: ByteFlags): number {
  let at = start;
  while (at < end && set[bytes[at]] === 1) at++;
  return at;
}

export function skipTrailing(bytes: Uint8Array, start: number, end: number, set: ByteFlags): number {
  let at = end;
  while (at > start && set[bytes[at - 1]] === 1) at--;
  return at;
}
