// PostgreSQL's `json` is checked text that keeps its spelling, so its parts are taken as slices of that text.

import { invalidTextValue, valueOutOfRange } from '../../errors/conditions/server.ts';
import { expectOnHeap } from '../heap-guard.ts';
import { formatDecimal, parseExact } from '../numbers/decimal.ts';
import { compareStrings } from '../ordering.ts';

export type JsonMember = readonly [key: string, value: string];

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{},:]/g;
const KINDS = new Map(
  Object.entries({ '{': 'object', '[': 'array', '"': 'string', t: 'boolean', f: 'boolean', n: 'null' }),
);

export function checkedJson(text: string): string {
  try {
    JSON.parse(text);
  } catch {
    throw invalidTextValue(text, 'json');
  }
  return text;
}

export function jsonKind(json: string): string {
  return KINDS.get(json.trimStart().charAt(0)) ?? 'number';
}

/** The members of an object, or the elements of an array under their positions. Anything else has none. */
export function jsonMembers(json: string): JsonMember[] {
  const members: JsonMember[] = [];
  let [depth, start] = [0, 0];
  let key: string | undefined;
  for (const { 0: token, index } of json.matchAll(TOKEN)) {
    if (depth === 1 && ',:]}'.includes(token)) {
      const text = json.slice(start, index).trim();
      if (token === ':') key = JSON.parse(text);
      else if (text !== '') members.push([key ?? String(members.length), text]);
      start = index + 1;
    }
    if (token === ']' || token === '}') depth--;
    else if ((token === '[' || token === '{') && ++depth === 1) start = index + 1;
  }
  return members;
}

/** A negative position counts from the end of an array. Of two equal keys, the later counts. */
export function jsonChild(json: string, step: string): string | null {
  const members = jsonMembers(json);
  if (jsonKind(json) === 'object') return members.findLast(([key]) => key === step)?.[1] ?? null;
  return /^-?\d+$/.test(step) ? (members.at(Number(step))?.[1] ?? null) : null;
}

/** A string without its quotes, NULL for `null`, and anything else as it is. */
export function unquotedJson(json: string | null): string | null {
  if (json === null) return null;
  const kind = jsonKind(json);
  return kind === 'string' || kind === 'null' ? JSON.parse(json) : json;
}

/** The spelling of `jsonb`: each key once, shorter keys first, a space after each comma and colon, no exponents. */
export function normalizedJson(text: string): string {
  return normalize(checkedJson(text).trim());
}

function normalize(json: string): string {
  const kind = jsonKind(json);
  if (kind === 'string') return JSON.stringify(JSON.parse(json));
  if (kind === 'array')
    return `[${jsonMembers(json)
      .map(([, value]) => normalize(value))
      .join(', ')}]`;
  if (kind === 'number') return plainNumber(json);
  if (kind !== 'object') return json;
  const members = [...new Map(jsonMembers(json))].sort(
    ([a], [b]) => Buffer.byteLength(a) - Buffer.byteLength(b) || compareStrings(a, b),
  );
  return `{${members.map(([key, value]) => `${JSON.stringify(key)}: ${normalize(value)}`).join(', ')}}`;
}

/** The limits of PostgreSQL's `numeric`. */
const [MAX_WHOLE_DIGITS, MAX_SCALE] = [131_072, 16_383];

function plainNumber(json: string): string {
  const exact = parseExact(json);
  if (!exact || exact.scale > MAX_SCALE || exact.scale <= -MAX_WHOLE_DIGITS) throw valueOutOfRange(json, 'numeric');
  expectOnHeap(Math.abs(exact.scale));
  return formatDecimal(exact.unscaled, exact.scale);
}
