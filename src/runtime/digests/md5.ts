// MD5 by RFC 1321. For values as short as a row's, a call into OpenSSL costs several times the hashing itself.

import type { Utf8Builder } from '../strings/builder.ts';

const BLOCK = 64;
const DIGEST_LENGTH = 16;
const HEX_DIGITS = Buffer.from('0123456789abcdef');

const SINES = Int32Array.from({ length: 64 }, (_, i) => Math.floor(Math.abs(Math.sin(i + 1)) * 2 ** 32));

const words = new Int32Array(16);
const state = new Int32Array(4);
const digest = new Uint8Array(state.buffer);

function step(sum: number, by: number, previous: number): number {
  return (((sum << by) | (sum >>> (32 - by))) + previous) | 0;
}

function mixBlock(view: DataView, start: number): void {
  for (let i = 0; i < words.length; i++) words[i] = view.getInt32(start + 4 * i, true);
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  for (let i = 0; i < 16; i += 4) {
    a = step(a + ((b & c) | (~b & d)) + SINES[i] + words[i], 7, b);
    d = step(d + ((a & b) | (~a & c)) + SINES[i + 1] + words[i + 1], 12, a);
    c = step(c + ((d & a) | (~d & b)) + SINES[i + 2] + words[i + 2], 17, d);
    b = step(b + ((c & d) | (~c & a)) + SINES[i + 3] + words[i + 3], 22, c);
  }
  for (let i = 16; i < 32; i += 4) {
    a = step(a + ((b & d) | (c & ~d)) + SINES[i] + words[(5 * i + 1) & 15], 5, b);
    d = step(d + ((a & c) | (b & ~c)) + SINES[i + 1] + words[(5 * i + 6) & 15], 9, a);
    c = step(c + ((d & b) | (a & ~b)) + SINES[i + 2] + words[(5 * i + 11) & 15], 14, d);
    b = step(b + ((c & a) | (d & ~a)) + SINES[i + 3] + words[(5 * i) & 15], 20, c);
  }
  for (let i = 32; i < 48; i += 4) {
    a = step(a + (b ^ c ^ d) + SINES[i] + words[(3 * i + 5) & 15], 4, b);
    d = step(d + (a ^ b ^ c) + SINES[i + 1] + words[(3 * i + 8) & 15], 11, a);
    c = step(c + (d ^ a ^ b) + SINES[i + 2] + words[(3 * i + 11) & 15], 16, d);
    b = step(b + (c ^ d ^ a) + SINES[i + 3] + words[(3 * i + 14) & 15], 23, c);
  }
  for (let i = 48; i < 64; i += 4) {
    a = step(a + (c ^ (b | ~d)) + SINES[i] + words[(7 * i) & 15], 6, b);
    d = step(d + (b ^ (a | ~c)) + SINES[i + 1] + words[(7 * i + 7) & 15], 10, a);
    c = step(c + (a ^ (d | ~b)) + SINES[i + 2] + words[(7 * i + 14) & 15], 15, d);
    b = step(b + (d ^ (c | ~a)) + SINES[i + 3] + words[(7 * i + 5) & 15], 21, c);
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
}

/** Writes the slice's digest in hexadecimal at the start of `target`, and returns its length. */
export function writeMd5(target: Utf8Builder, bytes: Uint8Array, start: number, end: number): number {
  const length = target.append(0, bytes, start, end);
  // The message is followed by a set bit, zeros, and its length in bits at the end of a block.
  const padded = ((length + 8) | (BLOCK - 1)) + 1;
  const message = target.reserve(padded);
  message[length] = 0x80;
  for (let at = length + 1; at < padded; at++) message[at] = 0;
  target.view.setUint32(padded - 8, length * 8, true);
  state[0] = 0x67452301;
  state[1] = 0xefcdab89;
  state[2] = 0x98badcfe;
  state[3] = 0x10325476;
  for (let at = 0; at < padded; at += BLOCK) mixBlock(target.view, at);
  for (let i = 0; i < DIGEST_LENGTH; i++) {
    message[2 * i] = HEX_DIGITS[digest[i] >> 4];
    message[2 * i + 1] = HEX_DIGITS[digest[i] & 0xf];
  }
  return 2 * DIGEST_LENGTH;
}
