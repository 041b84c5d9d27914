import { isAscii, isUtf8 } from 'node:buffer';
import { stringToBytes } from '../utf8.ts';

/** Each direction gives null for what the character set cannot hold. */
export interface Charset {
  encode(text: string): Uint8Array | null;
  decode(bytes: Buffer): string | null;
}

const BYTE_ORDER_MARK = '\ufeff';

function wellFormed(text: string): string | null {
  return text.isWellFormed() ? text : null;
}

function utf16(bigEndian: boolean): Charset {
  const ordered = (bytes: Buffer): Buffer => (bigEndian ? Buffer.from(bytes).swap16() : bytes);
  return {
    encode: (text) => ordered(Buffer.from(text.toWellFormed(), 'utf16le')),
    decode: (bytes) => (bytes.length % 2 === 0 ? wellFormed(ordered(bytes).toString('utf16le')) : null),
  };
}

function withoutMark(text: string | null): string | null {
  return text?.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
}

function startsLittleEndian(bytes: Buffer): boolean {
  return bytes[0] === 0xff && bytes[1] === 0xfe;
}

function encodeUtf32(text: string): Uint8Array {
  const codePoints = Uint32Array.from(text.toWellFormed(), (character) => character.codePointAt(0) ?? 0);
  return Buffer.from(codePoints.buffer).swap32();
}

function decodeUtf32(bytes: Buffer): string | null {
  if (bytes.length % 4 !== 0) return null;
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) {
    const codePoint = startsLittleEndian(bytes) ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    if (codePoint > 0x10ffff) return null;
    text += String.fromCodePoint(codePoint);
  }
  return withoutMark(wellFormed(text));
}

const [UTF_16BE, UTF_16LE] = [utf16(true), utf16(false)];

/** By name, in lower case. */
export const CHARSETS: ReadonlyMap<string, Charset> = new Map<string, Charset>([
  [
    'utf-8',
    { encode: (text) => Buffer.from(repairUtf8(text)), decode: (bytes) => (isUtf8(bytes) ? bytes.toString() : null) },
  ],
  [
    'us-ascii',
    {
      encode: (text) => (/\P{ASCII}/u.test(text) ? null : Buffer.from(text, 'latin1')),
      decode: (bytes) => (isAscii(bytes) ? bytes.toString('latin1') : null),
    },
  ],
  [
    'iso-8859-1',
    {
      encode: (text) => (/[\u0100-\uffff]/.test(text) ? null : Buffer.from(text, 'latin1')),
      decode: (bytes) => bytes.toString('latin1'),
    },
  ],
  ['utf-16be', UTF_16BE],
  ['utf-16le', UTF_16LE],
  [
    'utf-16',
    {
      encode: (text) => UTF_16BE.encode(text && BYTE_ORDER_MARK + text),
      decode: (bytes) => withoutMark((startsLittleEndian(bytes) ? UTF_16LE : UTF_16BE).decode(bytes)),
    },
  ],
  ['utf-32', { encode: encodeUtf32, decode: decodeUtf32 }],
]);

/** Puts U+FFFD in the place of each sequence of bytes that is not valid. */
export function repairUtf8(text: string): string {
  return text.isWellFormed() ? text : stringToBytes(text).toString();
}
