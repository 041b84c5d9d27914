import { unsupportedFeature } from '../../src/errors/conditions/general.ts';
import { invalidTextValue } from '../../src/errors/conditions/server.ts';
import type { Zone } from '../../src/runtime/datetime/zone.ts';
import { type DataType, isNested } from '../../src/types/data-type.ts';
import { jsonTextParser } from './json-reader.ts';
import { type Parser, scalarParser } from './scalar-parser.ts';

/** The reverse of `pgTextWriter`, and as lenient as drivers need. */
export function pgTextReader(type: DataType, zone: Zone): Parser {
  if (type.kind === 'binary') return parseBytea;
  if (type.kind === 'array' && !isNested(type.element)) {
    const parse = pgTextReader(type.element, zone);
    return (text) => splitArray(text).map((element) => (element === null ? null : parse(element)));
  }
  return isNested(type) ? jsonTextParser(type, zone) : scalarParser(type, zone);
}

function parseBytea(text: string): Buffer {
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
function splitArray(written: string): (string | null)[] {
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
