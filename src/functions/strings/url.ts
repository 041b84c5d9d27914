import { cannotDecodeUrl, invalidUrl } from '../../errors/conditions/strings.ts';
import type { Call } from '../../plan/expr.ts';
import { firstMatch, regexCompiler } from '../../runtime/regex/matching.ts';
import { decodeForm, encodeForm, parseUri } from '../../runtime/strings/uri.ts';
import { STRING } from '../../types/data-type.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';

function parsing(lenient: boolean): ScalarOverload[] {
  const prepare = ({ name, settings }: Call): ((url: string, part: string, key?: string) => string | null) => {
    const compile = regexCompiler(name);
    return (url, part, key) => {
      if (key !== undefined && part !== 'QUERY') return null;
      const parts = parseUri(url);
      if (!parts && settings.ansi && !lenient) throw invalidUrl(url);
      const text = parts?.get(part) ?? null;
      if (key === undefined || text === null) return text;
      // As in Spark, the key is a regular expression.
      return firstMatch(compile(`(?:&|^)${key}=([^&]*)`), text)?.[1] ?? null;
    };
  };
  return [
    overload({ args: [STRING, STRING], returns: STRING, prepare }),
    overload({ args: [STRING, STRING, STRING], returns: STRING, prepare }),
  ];
}

export const parseUrl = defineScalar({
  name: 'parse_url',
  parameters: ['url', 'part', 'key'],
  summary:
    'One part of a URL: PROTOCOL, AUTHORITY, USERINFO, HOST, PATH, QUERY, FILE or REF. With QUERY, `key` picks one ' +
    'parameter. In ANSI mode a faulty URL is an error.',
  examples: [
    { sql: "SELECT parse_url('https://shop.example/cart?item=tea', 'HOST')", result: 'shop.example' },
    { sql: "SELECT parse_url('https://shop.example/cart?item=tea&n=2', 'QUERY', 'n')", result: '2' },
  ],
  overloads: parsing(false),
});

export const tryParseUrl = defineScalar({
  name: 'try_parse_url',
  parameters: ['url', 'part', 'key'],
  summary: 'As `parse_url`, but a faulty URL always gives NULL.',
  examples: [{ sql: "SELECT try_parse_url('https://shop example/', 'HOST')", result: 'NULL' }],
  overloads: parsing(true),
});

export const urlEncode = defineScalar({
  name: 'url_encode',
  parameters: ['text'],
  summary: 'Encodes text as a web form does: `+` for a space, and `%` with two digits for other special bytes.',
  examples: [{ sql: "SELECT url_encode('thé & jam')", result: 'th%C3%A9+%26+jam' }],
  overloads: [overload({ args: [STRING], returns: STRING, run: encodeForm })],
});

export const urlDecode = defineScalar({
  name: 'url_decode',
  parameters: ['text'],
  summary: 'Undoes `url_encode`.',
  examples: [{ sql: "SELECT url_decode('th%C3%A9+%26+jam')", result: 'thé & jam' }],
  overloads: [
    overload({
      args: [STRING],
      returns: STRING,
      run(text) {
        const decoded = decodeForm(text);
        if (decoded === null) throw cannotDecodeUrl(text);
        return decoded;
      },
    }),
  ],
});

export const tryUrlDecode = defineScalar({
  name: 'try_url_decode',
  parameters: ['text'],
  summary: 'As `url_decode`, but a faulty `%` gives NULL.',
  examples: [{ sql: "SELECT try_url_decode('100%')", result: 'NULL' }],
  overloads: [overload({ args: [STRING], returns: STRING, run: decodeForm })],
});
