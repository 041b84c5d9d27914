import { isUtf8 } from 'node:buffer';

// Spark's strings may hold any bytes. One that is not valid UTF-8 becomes this surrogate plus the byte, and back.
const ESCAPE_BASE = 0xdc00;

/** Below this length a loop in JavaScript beats a call into Node. */
const SHORT = 12;

export function decodeUtf8(bytes: Buffer, start: number, end: number): string {
  if (end - start <= SHORT) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  const text = bytes.toString('utf8', start, end);
  return text.includes('\ufffd') ? decodeEscaping(bytes, start, end) : text;
}

function decodeEscaping(bytes: Buffer, start: number, end: number): string {
  let text = '';
  for (let at = start; at < end; ) {
    const lead = bytes[at];
    const next = at + (lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);
    const valid = next <= end && isUtf8(bytes.subarray(at, next));
    text += valid ? bytes.toString('utf8', at, next) : String.fromCharCode(ESCAPE_BASE + lead);
    at = valid ? next : at + 1;
  }
  return text;
}

/** Writes `text` at `start`, where three bytes for each UTF-16 unit must be free. Returns where it ends. */
export function writeUtf8(text: string, bytes: Buffer, start: number): number {
  if (text.length > 64 && text.isWellFormed()) return start + bytes.write(text, start);
  let at = start;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) {
      bytes[at++] = unit;
    } else if (unit < 0x800) {
      bytes[at++] = 0xc0 | (unit >> 6);
      bytes[at++] = 0x80 | (unit & 0x3f);
    } else if (unit < 0xd800 || unit > 0xdfff) {
      bytes[at++] = 0xe0 | (unit >> 12);
      bytes[at++] = 0x80 | ((unit >> 6) & 0x3f);
      bytes[at++] = 0x80 | (unit & 0x3f);
    } else if ((text.codePointAt(i) ?? 0) > 0xffff) {
      at += bytes.write(text.slice(i, ++i + 1), at);
    } else {
      const escaped = unit - ESCAPE_BASE;
      bytes[at++] = escaped >= 0x80 && escaped <= 0xff ? escaped : 0x3f;
    }
  }
  return at;
}

export function stringToBytes(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const bytes = Buffer.alloc(text.length * 3);
  return bytes.subarray(0, writeUtf8(text, bytes, 0));
}

export function bytesToString(bytes: Uint8Array): string {
  return decodeUtf8(asBuffer(bytes), 0, bytes.length);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A reusable place for the bytes of one string or binary datum. */
export class Utf8Scratch {
  bytes: Buffer = Buffer.allocUnsafeSlow(64);

  /** Puts the datum at the start of `bytes` and returns its length. */
  hold(datum: string | Uint8Array): number {
    const room = typeof datum === 'string' ? datum.length * 3 : datum.length;
    if (room > this.bytes.length) this.bytes = Buffer.allocUnsafeSlow(room * 2);
    if (typeof datum === 'string') return writeUtf8(datum, this.bytes, 0);
    this.bytes.set(datum);
    return datum.length;
  }
}

/** Orders two slices by their bytes: negative, zero or positive. */
export function compareBytes(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): number {
  const shared = Math.min(aEnd - aStart, bEnd - bStart);
  for (let i = 0; i < shared; i++) {
    const difference = a[aStart + i] - b[bStart + i];
    if (difference !== 0) return difference;
  }
  return aEnd - aStart - (bEnd - bStart);
}

export function equalBytes(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): boolean {
  const length = aEnd - aStart;
  if (length !== bEnd - bStart) return false;
  for (let i = 0; i < length; i++) if (a[aStart + i] !== b[bStart + i]) return false;
  return true;
}
