// Reads values as PostgreSQL spells them.

import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { invalidTextValue } from '../../errors/conditions/server.ts';
import type { CallSettings } from '../../plan/expr.ts';
import { type DataType, STRING } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { isVector } from '../../types/postgres-types.ts';
import { caster } from '../casts/caster.ts';
import { MICROS_PER_DAY } from '../datetime/timestamp.ts';
import { zoneOf } from '../datetime/zone.ts';
import { takeCodePoints } from '../strings/code-points.ts';
import { datetimeReader } from './datetime-text.ts';
import { parseInterval } from './interval-text.ts';
import { checkedJson, normalizedJson } from './json.ts';

export type TextReader = (text: string) => Datum;

const ANNOTATED_READERS = new Map<string | undefined, TextReader>([
  ['json', checkedJson],
  ['jsonb', normalizedJson],
  ['char', (text) => takeCodePoints(text, 1)],
  ['uuid', parseUuid],
  ['time', parseTime],
]);

/** The reader of a type that Spark lacks, if its text needs more than that of the type that holds it. */
export function annotatedReader(type: DataType): TextReader | undefined {
  return ANNOTATED_READERS.get(type.postgres);
}

export function textReader(type: DataType, settings: CallSettings): TextReader {
  switch (type.kind) {
    case 'boolean':
      return parseBoolean;
    case 'binary':
      return parseBytea;
    case 'calendarInterval':
      return (text) => parseInterval(text) ?? refuse(text, 'interval');
    case 'array': {
      const element = textReader(type.element, settings);
      if (isVector(type)) return (text) => text.split(' ').filter(Boolean).map(element);
      return (text) => splitArray(text).map((item) => (item === null ? null : element(item)));
    }
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return datetimeReader(type, zoneOf(settings.timeZone));
    case 'map':
    case 'struct':
      throw unsupportedFeature(`Reading a ${type.kind} from text`);
    default:
      return annotatedReader(type) ?? caster(STRING, type, { ...settings, ansi: true });
  }
}

function refuse(text: string, type: string): never {
  throw invalidTextValue(text, type);
}

function parseBoolean(text: string): boolean {
  const word = text.trim().toLowerCase();
  if (/^(t|tr|tru|true|y|ye|yes|on|1)$/.test(word)) return true;
  return /^(f|fa|fal|fals|false|no?|off?|0)$/.test(word) ? false : refuse(text, 'boolean');
}

function parseUuid(text: string): string {
  const digits = text
    .replace(/^\{(.*)\}$/, '$1')
    .replaceAll('-', '')
    .toLowerCase();
  if (!/^[\da-f]{32}$/.test(digits)) refuse(text, 'uuid');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** A zone after the time is dropped. */
function parseTime(text: string): bigint {
  const [, clock] = /^(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?)(?:[+-][\d:]+|Z)?$/.exec(text.trim()) ?? [];
  const micros = clock ? parseInterval(clock)?.micros : undefined;
  return micros !== undefined && micros <= MICROS_PER_DAY ? micros : refuse(text, 'time');
}

export function parseBytea(text: string): Buffer {
  if (text.startsWith('\\x')) {
    const digits = text.slice(2).replace(/\s/g, '');
    if (digits.length % 2 === 1 || /[^\da-f]/i.test(digits)) throw invalidTextValue(text, 'bytea');
    return Buffer.from(digits, 'hex');
  }
  const bytes = Buffer.from(text)
    .toString('latin1')
    .replace(/\\([0-3][0-7]{2}|\\)?/g, (_, code: string | undefined) => {
      if (code === undefined) throw invalidTextValue(text, 'bytea');
      return code === '\\' ? code : String.fromCharCode(Number.parseInt(code, 8));
    });
  return Buffer.from(bytes, 'latin1');
}

// Only ASCII blanks are trimmed from an element. A no-break space is part of it.
const BLANK = String.raw`[ \t-\r]`;
const WORD = String.raw`[^ \t-\r"{},\\]+`;
const QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
const ELEMENT = new RegExp(`${BLANK}*(?:${QUOTED}|(${WORD}(?:${BLANK}+${WORD})*))${BLANK}*([,}])`, 'sy');

/** The elements of `{1,NULL,"a b"}`. */
export function splitArray(written: string): (string | null)[] {
  const text = written.trim().replace(/^\[-?\d+:-?\d+\]=/, '');
  if (/^\{[ \t-\r]*\}$/.test(text)) return [];
  if (/^\{\s*\{/.test(text)) throw unsupportedFeature('An array of several dimensions');
  const elements: (string | null)[] = [];
  ELEMENT.lastIndex = 1;
  for (let match = text.startsWith('{') ? ELEMENT.exec(text) : null; match; match = ELEMENT.exec(text)) {
    const [, quoted, bare, after] = match;
    if (quoted !== undefined) elements.push(quoted.replace(/\\(.)/gs, '$1'));
    else elements.push(/^null$/i.test(bare) ? null : bare);
    if (after !== '}') continue;
    if (ELEMENT.lastIndex === text.length) return elements;
    break;
  }
  throw invalidTextValue(written, 'array');
}
