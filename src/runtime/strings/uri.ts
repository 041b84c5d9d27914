// URIs by RFC 2396, as Java reads them. JavaScript's URL would normalize the parts and take faulty ones.

import { isIPv6 } from 'node:net';

/** By the names that `parse_url` takes. */
export type UriParts = ReadonlyMap<string, string | undefined>;

const GENERIC = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^#]*))?$/;
const ILLEGAL = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![0-9a-fA-F]{2})/u;
const SCHEME = /^[a-z][a-z0-9+.-]*$/i;
const SERVER = /^(?:([^@[\]]*)@)?(\[[^\]]*\]|[^:@[\]]+)(?::\d{0,9})?$/;
const LABEL = /^[a-z0-9](?:[a-z0-9-]*[a-z0-9])?$/i;
const BRACKET = /[[\]]/;

function isHost(host: string): boolean {
  if (host.startsWith('[')) return isIPv6(host.slice(1, -1));
  if (/^\d+(?:\.\d+){3}$/.test(host)) return host.split('.').every((byte) => Number(byte) < 256);
  const labels = host.replace(/\.$/, '').split('.');
  return labels.every((label) => LABEL.test(label)) && (labels.length === 1 || !/^\d/.test(labels[labels.length - 1]));
}

/** Null if the text is not a URI. */
export function parseUri(text: string): UriParts | null {
  const match = ILLEGAL.test(text) ? null : GENERIC.exec(text);
  if (!match) return null;
  const [, scheme, authority, path, query, fragment] = match;
  if (scheme !== undefined && !SCHEME.test(scheme)) return null;
  const parts = new Map<string, string | undefined>([
    ['PROTOCOL', scheme],
    ['REF', fragment],
  ]);
  const isOpaque = scheme !== undefined && authority === undefined && !path.startsWith('/');
  if (isOpaque) return path === '' && query === undefined ? null : parts;
  if (BRACKET.test(path) || (authority === '' && text.endsWith('//') && path === '')) return null;
  const server = SERVER.exec(authority ?? '');
  if (server && isHost(server[2])) parts.set('USERINFO', server[1]).set('HOST', server[2]);
  else if (BRACKET.test(authority ?? '')) return null;
  parts.set('FILE', query === undefined ? path : `${path}?${query}`);
  return parts
    .set('PATH', path)
    .set('QUERY', query)
    .set('AUTHORITY', authority || undefined);
}

export function encodeForm(text: string): string {
  const percent = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed())
    .replace(/[!'()~]/g, percent)
    .replaceAll('%20', '+');
}

/** Null if a `%` is not followed by two hexadecimal digits. */
export function decodeForm(text: string): string | null {
  if (/%(?![0-9a-f]{2})/i.test(text)) return null;
  const decodeRun = (run: string): string => Buffer.from(run.replaceAll('%', ''), 'hex').toString();
  return text.replaceAll('+', ' ').replace(/(?:%..)+/g, decodeRun);
}
