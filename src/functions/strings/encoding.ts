import { datatypeMismatch, invalidParameterValue } from '../../errors/conditions/calls.ts';
import {
  conversionInvalidInput,
  invalidUtf8String,
  malformedCharacterCoding,
} from '../../errors/conditions/strings.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { fromBase64, fromHex, fromMimeBase64, toBase64 } from '../../runtime/strings/binary-text.ts';
import { CHARSETS, type Charset, repairUtf8 } from '../../runtime/strings/charsets.ts';
import { asBuffer, stringToBytes } from '../../runtime/utf8.ts';
import { BINARY, BOOLEAN, STRING } from '../../types/data-type.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';

function recode<Result>(caller: string, name: string, convert: (charset: Charset) => Result | null): Result {
  const charset = CHARSETS.get(name.toLowerCase());
  if (!charset) {
    const problem = `the character set must be one of ${[...CHARSETS.keys()].join(', ')}, but is '${name}'`;
    throw invalidParameterValue.variant('CHARSET', caller, problem);
  }
  const result = convert(charset);
  if (result === null) throw malformedCharacterCoding(caller, name);
  return result;
}

export const encode = defineScalar({
  name: 'encode',
  parameters: ['text', 'charset'],
  summary: 'The bytes of the text in UTF-8, UTF-16, UTF-16BE, UTF-16LE, UTF-32, ISO-8859-1 or US-ASCII.',
  examples: [{ sql: "SELECT hex(encode('thé', 'ISO-8859-1'))", result: '7468E9' }],
  overloads: [
    overload({
      args: [STRING, STRING],
      returns: BINARY,
      run: (text, name) => recode('encode', name, (charset) => charset.encode(text)),
    }),
  ],
});

function chooseByValue([value, ...choices]: readonly Expr[], binder: Binder): Expr {
  const isSearch = (i: number): boolean => i % 2 === 0 && i + 1 < choices.length;
  const branches = choices.map((choice, i) => (isSearch(i) ? binder.call('<=>', [value, choice]) : choice));
  return binder.call('case', choices.length % 2 === 0 ? [...branches, literal(null, STRING)] : branches);
}

export const decode = defineScalar({
  name: 'decode',
  parameters: ['value', 'charsetOrSearch', 'results'],
  summary:
    'With two arguments, reads bytes in a character set that `encode` knows. With more, compares the first with each ' +
    'search value, NULL included, and gives the result that follows the equal one, or else the last argument left over.',
  examples: [
    { sql: "SELECT decode(X'7468E9', 'ISO-8859-1')", result: 'thé' },
    { sql: "SELECT decode(2, 1, 'one', 2, 'two', 'many')", result: 'two' },
  ],
  overloads: [
    overload({
      args: [BINARY, STRING],
      returns: STRING,
      run: (bytes, name) => recode('decode', name, (charset) => charset.decode(asBuffer(bytes))),
    }),
    overload({ args: [ANY, ANY, ANY], rest: ANY, rewrite: chooseByValue }),
  ],
});

export const base64 = defineScalar({
  name: 'base64',
  parameters: ['bytes'],
  summary: 'The bytes in Base64, in lines of 76 characters.',
  examples: [{ sql: "SELECT base64('steel')", result: 'c3RlZWw=' }],
  overloads: [overload({ args: [BINARY], returns: STRING, run: toBase64 })],
});

export const unbase64 = defineScalar({
  name: 'unbase64',
  parameters: ['text'],
  summary: 'Reads Base64, skipping characters that are not part of it.',
  examples: [{ sql: "SELECT unbase64('c3RlZWw=')", result: 'steel' }],
  overloads: [
    overload({
      args: [STRING],
      returns: BINARY,
      run(text) {
        const bytes = fromMimeBase64(text);
        if (bytes === null) throw conversionInvalidInput(text, 'base64');
        return bytes;
      },
    }),
  ],
});

const BINARY_READERS = new Map<string, (text: string) => Uint8Array | null>([
  ['hex', fromHex],
  ['base64', fromBase64],
  ['utf-8', stringToBytes],
  ['utf8', stringToBytes],
]);

function readingBinary(lenient: boolean): ScalarOverload {
  return overload({
    args: [STRING, STRING],
    constants: [1],
    coerce(args, binder) {
      const format = binder.constant(args[1]);
      if (lenient || typeof format !== 'string' || BINARY_READERS.has(format.toLowerCase())) return args;
      const problem = `the format must be hex, base64 or utf-8, but is '${format}'`;
      throw datatypeMismatch.variant('INVALID_ARG_VALUE', binder.calledAs, problem);
    },
    returns: BINARY,
    run(text, format) {
      const bytes = BINARY_READERS.get(format.toLowerCase())?.(text) ?? null;
      if (bytes === null && !lenient) throw conversionInvalidInput(text, format);
      return bytes;
    },
  });
}

function toBinaryOverloads(lenient: boolean): ScalarOverload[] {
  return [
    overload({
      args: [STRING],
      rewrite: ([text], binder) => binder.call(binder.calledAs, [text, literal('hex', STRING)]),
    }),
    readingBinary(lenient),
  ];
}

export const toBinary = defineScalar({
  name: 'to_binary',
  parameters: ['text', 'format'],
  summary: 'Reads bytes in a constant format: `hex`, the default, `base64` or `utf-8`.',
  examples: [{ sql: "SELECT to_binary('6A616D')", result: 'jam' }],
  overloads: toBinaryOverloads(false),
});

export const tryToBinary = defineScalar({
  name: 'try_to_binary',
  parameters: ['text', 'format'],
  summary: 'As `to_binary`, but faulty text or an unknown format gives NULL.',
  examples: [{ sql: "SELECT try_to_binary('jam')", result: 'NULL' }],
  overloads: toBinaryOverloads(true),
});

export const isValidUtf8 = defineScalar({
  name: 'is_valid_utf8',
  parameters: ['text'],
  summary: 'Whether the bytes of the string are valid UTF-8.',
  examples: [{ sql: "SELECT is_valid_utf8(X'7468E9')", result: 'false' }],
  overloads: [overload({ args: [STRING], returns: BOOLEAN, run: (text) => text.isWellFormed() })],
});

export const makeValidUtf8 = defineScalar({
  name: 'make_valid_utf8',
  parameters: ['text'],
  summary: 'Puts U+FFFD in the place of each sequence of bytes that is not valid UTF-8.',
  examples: [{ sql: "SELECT make_valid_utf8(X'7468E9')", result: 'th\ufffd' }],
  overloads: [overload({ args: [STRING], returns: STRING, run: repairUtf8 })],
});

export const validateUtf8 = defineScalar({
  name: 'validate_utf8',
  parameters: ['text'],
  summary: 'The string itself if it is valid UTF-8, and otherwise an error.',
  examples: [{ sql: "SELECT validate_utf8(X'7468C3A9')", result: 'thé' }],
  overloads: [
    overload({
      args: [STRING],
      returns: STRING,
      run(text) {
        if (!text.isWellFormed()) throw invalidUtf8String();
        return text;
      },
    }),
  ],
});

export const tryValidateUtf8 = defineScalar({
  name: 'try_validate_utf8',
  parameters: ['text'],
  summary: 'The string itself if it is valid UTF-8, and otherwise NULL.',
  examples: [{ sql: "SELECT try_validate_utf8(X'7468E9')", result: 'NULL' }],
  overloads: [overload({ args: [STRING], returns: STRING, run: (text) => (text.isWellFormed() ? text : null) })],
});
