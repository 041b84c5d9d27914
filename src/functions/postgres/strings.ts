import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { negativeSubstringLength } from '../../errors/conditions/postgres.ts';
import { invalidTextValue } from '../../errors/conditions/server.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { parseBytea } from '../../runtime/postgres/input.ts';
import { countCodePoints, takeCodePoints } from '../../runtime/strings/code-points.ts';
import { asBuffer } from '../../runtime/utf8.ts';
import { BINARY, INT, STRING } from '../../types/data-type.ts';
import { JSONB } from '../../types/postgres-types.ts';
import { anyNullable } from '../coerce.ts';
import { oneOf } from '../datetime/parameters.ts';
import { overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY, INTEGRAL } from '../type-classes.ts';
import { defineStep, shown, toText } from './conversion.ts';
import { asInSpark, defineFunction, GIVES_TEXT, inSpark, rewriting } from './define.ts';

const ARRAY = oneOf('array');
const BYTES = oneOf('binary');
const EMPTY = literal('', STRING);

/** Positions count from 1, and those before the text take up length all the same. */
function substring(text: string, start: number, length: number): string {
  if (length < 0) throw negativeSubstringLength(length);
  const rest = text.slice(takeCodePoints(text, Math.max(0, start - 1)).length);
  return takeCodePoints(rest, Math.max(0, Math.min(rest.length, length + Math.min(0, start - 1))));
}

function textSliceInSpark([text, start, length]: readonly string[]): string {
  const rest = `substr(${text}, if(${start} < 1, 1, ${start}))`;
  if (length === undefined) return rest;
  const count = `${length} + if(${start} < 1, ${start} - 1, 0)`;
  return `left(${rest}, if(${length} < 0, raise_error('The length of a substring is negative.'), ${count}))`;
}

function endInSpark(side: 'left' | 'right'): (args: readonly string[]) => string {
  return ([text, count]) => `${side}(${text}, if(${count} < 0, length(${text}) + ${count}, ${count}))`;
}

/** With constants that are not negative, Spark's function means the same and makes no strings. */
function substringFrom(least: readonly number[]): ScalarOverload {
  return rewriting([STRING, ...least.map(() => INT)], (args, binder) => {
    const agrees = least.every((bound, i) => Number(binder.constant(args[i + 1]) ?? -1) >= bound);
    return binder.call(agrees ? 'substr' : 'pg_catalog.text_slice', args);
  });
}

export const SUBSTRINGS = [
  substringFrom([1]),
  substringFrom([1, 0]),
  asInSpark('substr', BYTES, INT),
  asInSpark('substr', BYTES, INT, INT),
];

/** PostgreSQL changes a letter only into one other, so `ß` stays. */
function capitalOf(letter: string): string {
  const capital = letter.toUpperCase();
  return capital.length === letter.length ? capital : letter;
}

function trimming(name: string): ScalarOverload[] {
  return [
    asInSpark(name, STRING),
    rewriting([STRING, STRING], ([text, characters], binder) => binder.call(name, [characters, text])),
  ];
}

function joined(separator: Expr, values: readonly Expr[], binder: Binder): Expr {
  return binder.call('concat_ws', [separator, ...values.map((value) => shown(value, binder))]);
}

function encoded(bytes: Uint8Array, format: string): string {
  const buffer = asBuffer(bytes);
  if (format === 'hex') return buffer.toString(format);
  if (format === 'base64') return buffer.toString(format).replace(/.{76}/g, '$&\n');
  const octal = (char: string): string =>
    char === '\\' ? '\\\\' : `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return buffer.toString('latin1').replace(/[\\\0\x80-\xff]/g, octal);
}

function decoded(text: string, format: string): Uint8Array {
  if (format !== 'base64') return parseBytea(format === 'hex' ? `\\x${text}` : text);
  const symbols = text.replace(/[ \t\r\n]/g, '');
  if (symbols.length % 4 !== 0 || !/^[A-Za-z\d+/]*={0,2}$/.test(symbols)) throw invalidTextValue(text, 'base64 text');
  return Buffer.from(symbols, format);
}

function formatName(written: string): string {
  const name = written.toLowerCase();
  if (name === 'hex' || name === 'base64' || name === 'escape') return name;
  throw invalidParameterValue('encode or decode', `'${written}' is not hex, base64 or escape`);
}

const CHARSETS = new Map([
  ['UTF8', 'UTF-8'],
  ['UNICODE', 'UTF-8'],
  ['LATIN1', 'ISO-8859-1'],
  ['SQLASCII', 'UTF-8'],
]);

function recoding(name: 'encode' | 'decode'): ScalarOverload {
  return rewriting([name === 'encode' ? STRING : BINARY, STRING], ([value, encoding], binder) =>
    binder.call(name, [value, binder.call('pg_catalog.charset_name', [encoding])]),
  );
}

export const strings = [
  defineFunction(
    '||(left, right)',
    'Joins texts, binaries or arrays, or adds an element to an array. A NULL text gives NULL.',
    ["'item ' || 42", 'item 42'],
    rewriting([ARRAY, ARRAY], (args, binder) => binder.call('pg_catalog.array_cat', args)),
    rewriting([ARRAY, ANY], (args, binder) => binder.call('pg_catalog.array_append', args)),
    rewriting([ANY, ARRAY], (args, binder) => binder.call('pg_catalog.array_prepend', args)),
    asInSpark('concat', BYTES, BYTES),
    rewriting([ANY, ANY], (args, binder) => {
      if (args.every(({ type }) => type.postgres === JSONB.postgres)) throw unsupportedFeature('Merging jsonb with ||');
      return binder.call(
        'concat',
        args.map((arg) => toText(arg, binder)),
      );
    }),
  ),
  defineFunction(
    'concat(value)',
    'Joins the values as text, and skips NULLs.',
    ["concat('a', NULL, 2)", 'a2'],
    overload({ args: [ANY], rest: ANY, rewrite: (args, binder) => joined(EMPTY, args, binder) }),
  ),
  defineFunction(
    'concat_ws(separator, value)',
    'As `concat`, with a separator between the values.',
    ["concat_ws('-', 'a', NULL, true)", 'a-t'],
    overload({
      args: [STRING, ANY],
      rest: ANY,
      rewrite: ([separator, ...values], binder) => joined(separator, values, binder),
    }),
  ),
  defineFunction(
    'ltrim(text, characters)',
    'Removes spaces, or the given characters, from the start.',
    ["ltrim('xxaxx', 'x')", 'axx'],
    ...trimming('ltrim'),
  ),
  defineFunction(
    'rtrim(text, characters)',
    'Removes spaces, or the given characters, from the end.',
    ["rtrim('xxaxx', 'x')", 'xxa'],
    ...trimming('rtrim'),
  ),
  defineFunction(
    'trim(text, characters)',
    'Removes spaces, or the given characters, from both ends.',
    ["trim('xxaxx', 'x')", 'a'],
    ...trimming('trim'),
  ),
  defineFunction(
    'substr(text, start, length)',
    'Part of a text. A start below 1 lies before the text, and takes up some of the length.',
    ["substr('abcdef', -1, 4)", 'ab'],
    ...SUBSTRINGS,
  ),
  inSpark(
    textSliceInSpark,
    defineStep(
      'text_slice',
      '`substr` for positions that are not known to be positive.',
      overload({ args: [STRING, INT], ...GIVES_TEXT, run: (text, start) => substring(text, start, Infinity) }),
      overload({ args: [STRING, INT, INT], ...GIVES_TEXT, run: substring }),
    ),
  ),
  inSpark(
    endInSpark('left'),
    defineFunction(
      'left(text, count)',
      'The first characters. A negative count leaves out that many at the end.',
      ["left('abcde', -2)", 'abc'],
      overload({
        args: [STRING, INT],
        ...GIVES_TEXT,
        run: (text, count) => substring(text, 1, count < 0 ? Math.max(0, countCodePoints(text) + count) : count),
      }),
    ),
  ),
  inSpark(
    endInSpark('right'),
    defineFunction(
      'right(text, count)',
      'The last characters. A negative count leaves out that many at the start.',
      ["right('abcde', -2)", 'cde'],
      overload({
        args: [STRING, INT],
        ...GIVES_TEXT,
        run: (text, count) => substring(text, (count < 0 ? 0 : countCodePoints(text)) - count + 1, Infinity),
      }),
    ),
  ),
  defineFunction(
    'strpos(text, part)',
    'Where a part first occurs, from 1, or 0.',
    ["strpos('harbour', 'r')", '3'],
    asInSpark('instr', STRING, STRING),
  ),
  defineFunction(
    'starts_with(text, prefix)',
    'Whether the text starts so.',
    ["starts_with('harbour', 'ha')", 'true'],
    asInSpark('startswith', STRING, STRING),
  ),
  defineFunction(
    'initcap(text)',
    'Capitalizes each run of letters and digits.',
    ["initcap('north-EAST side')", 'North-East Side'],
    overload({
      args: [STRING],
      ...GIVES_TEXT,
      run: (text) => text.toLowerCase().replace(/(?<![\p{L}\p{N}])\p{L}/gu, capitalOf),
    }),
  ),
  defineFunction(
    'chr(code)',
    'The character with a Unicode number.',
    ['chr(8364)', '€'],
    overload({
      args: [INT],
      ...GIVES_TEXT,
      run(code) {
        const exists = code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
        if (!exists) throw invalidParameterValue('chr', `${code} is not the number of a character`);
        return String.fromCodePoint(code);
      },
    }),
  ),
  defineFunction(
    'to_hex(value)',
    'An integer in hexadecimal digits.',
    ['to_hex(-1)', 'ffffffff'],
    overload({
      args: [INTEGRAL],
      ...GIVES_TEXT,
      prepare:
        ({ args }) =>
        (value) =>
          BigInt.asUintN(args[0].type.kind === 'bigint' ? 64 : 32, BigInt(value)).toString(16),
    }),
  ),
  defineFunction(
    'encode(bytes, format)',
    'Writes bytes as `hex`, `base64` or `escape`.',
    ["encode('abc'::bytea, 'hex')", '616263'],
    overload({ args: [BINARY, STRING], ...GIVES_TEXT, run: (bytes, format) => encoded(bytes, formatName(format)) }),
  ),
  defineFunction(
    'decode(text, format)',
    'The reverse of `encode`.',
    ["decode('YWJj', 'base64')", 'abc'],
    overload({
      args: [STRING, STRING],
      returns: BINARY,
      nullable: anyNullable,
      run: (text, format) => decoded(text, formatName(format)),
    }),
  ),
  defineStep(
    'charset_name',
    "An encoding's name as Spark knows it.",
    overload({
      args: [STRING],
      ...GIVES_TEXT,
      run: (name) => CHARSETS.get(name.replace(/[-_]/g, '').toUpperCase()) ?? name,
    }),
  ),
  defineFunction(
    'convert_from(bytes, encoding)',
    'Reads bytes as text in an encoding.',
    ["convert_from('\\xe9'::bytea, 'LATIN1')", 'é'],
    recoding('decode'),
  ),
  defineFunction(
    'convert_to(text, encoding)',
    "A text's bytes in an encoding.",
    ["convert_to('abc', 'UTF8')", 'abc'],
    recoding('encode'),
  ),
];
