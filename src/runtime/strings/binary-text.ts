// Bytes written as text. Each reader gives null for text that is not valid.

import { asBuffer } from '../utf8.ts';

const MIME_LINE = /.{76}(?!$)/g;

export function toBase64(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('base64').replace(MIME_LINE, '$&\r\n');
}

/** The padding may be left out, and white space may stand anywhere before it. */
export function fromBase64(text: string): Uint8Array | null {
  const match = /^([A-Za-z0-9+/\s]*)(={0,2})$/.exec(text);
  if (!match) return null;
  const [digits, padding] = [match[1].replace(/\s/g, ''), match[2].length];
  const isWhole = padding === 0 ? digits.length % 4 !== 1 : (digits.length + padding) % 4 === 0;
  return isWhole ? Buffer.from(digits, 'base64') : null;
}

/** As MIME asks, skips every character that is not part of the encoding. */
export function fromMimeBase64(text: string): Uint8Array | null {
  return fromBase64(text.replace(/[^A-Za-z0-9+/=]|(?<===)=/g, ''));
}

export function fromHex(text: string): Uint8Array | null {
  return /^[0-9a-f]*$/i.test(text) ? Buffer.from(text.length % 2 === 0 ? text : `0${text}`, 'hex') : null;
}
