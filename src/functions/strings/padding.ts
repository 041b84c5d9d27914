import { isAscii } from 'node:buffer';
import { bind, js } from '../../emit/code.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { checkValueLength } from '../../runtime/strings/builder.ts';
import { countCodePoints, takeCodePoints } from '../../runtime/strings/code-points.ts';
import { byteSet, skipLeading, skipTrailing } from '../../runtime/strings/slices.ts';
import { BINARY, INT, STRING } from '../../types/data-type.ts';
import { defineScalar, overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';
import type { Binder, Example } from '../signature.ts';
import { exactly } from '../type-classes.ts';
import { constantBytes, endingAt, sliceOf, spread, startingAt } from './slices.ts';

const SPACE = literal(' ', STRING);

type Side = 'BOTH' | 'LEADING' | 'TRAILING';

function trimCodePoints(side: Side, characters: string, text: string): string {
  const unwanted = new Set(characters);
  const codePoints = [...text];
  const isKept = (codePoint: string): boolean => !unwanted.has(codePoint);
  if (!codePoints.some(isKept)) return '';
  const start = side === 'TRAILING' ? 0 : codePoints.findIndex(isKept);
  const end = side === 'LEADING' ? codePoints.length : codePoints.findLastIndex(isKept) + 1;
  return codePoints.slice(start, end).join('');
}

/** As in Spark, the characters come first when they are given. */
function defineTrim(name: string, side: Side, where: string, examples: readonly Example[]): ScalarFunction {
  return defineScalar({
    name,
    parameters: ['characters', 'text'],
    summary: `Removes spaces from ${where} of its one argument, or any of \`characters\` from ${where} of \`text\`.`,
    examples,
    display: ([first, text]) => (text === undefined ? `${name}(${first})` : `TRIM(${side} ${first} FROM ${text})`),
    overloads: [
      overload({ args: [STRING], rewrite: ([text], binder) => binder.call(name, [SPACE, text]) }),
      overload({
        args: [STRING, STRING],
        returns: STRING,
        nullable: (args) => args.some((arg) => arg.nullable),
        emit(args, site) {
          const characters = constantBytes(site, 0);
          if (!characters || !isAscii(characters)) return undefined;
          const set = bind(byteSet(characters), 'unwanted');
          let text = sliceOf(args, site, 1);
          if (side !== 'TRAILING') text = startingAt(text, js`${skipLeading}(${spread(text)}, ${set})`, site.block);
          return side === 'LEADING' ? text : endingAt(text, js`${skipTrailing}(${spread(text)}, ${set})`, site.block);
        },
        run: (characters, text) => trimCodePoints(side, characters, text),
      }),
    ],
  });
}

export const trim = defineTrim('trim', 'BOTH', 'both ends', [
  { sql: "SELECT trim('  tea ')", result: 'tea' },
  { sql: "SELECT trim(BOTH '<>' FROM '<<tea>')", result: 'tea' },
]);
export const ltrim = defineTrim('ltrim', 'LEADING', 'the start', [{ sql: "SELECT ltrim('0', '0070')", result: '70' }]);
export const rtrim = defineTrim('rtrim', 'TRAILING', 'the end', [{ sql: "SELECT rtrim('0', '0070')", result: '007' }]);

function trimReversed(args: readonly Expr[], binder: Binder): Expr {
  return binder.call('trim', args.toReversed());
}

export const btrim = defineScalar({
  name: 'btrim',
  parameters: ['text', 'characters'],
  summary: 'Removes spaces, or any of `characters`, from both ends.',
  examples: [{ sql: "SELECT btrim('«tea»', '«»')", result: 'tea' }],
  overloads: [
    overload({ args: [STRING], rewrite: trimReversed }),
    overload({ args: [STRING, STRING], rewrite: trimReversed }),
  ],
});

function padText(text: string, length: number, pad: string, atStart: boolean): string {
  const missing = length - countCodePoints(text);
  if (missing <= 0 || pad === '') return takeCodePoints(text, length);
  checkValueLength(length);
  const filling = takeCodePoints(pad.repeat(Math.ceil(missing / countCodePoints(pad))), missing);
  return atStart ? filling + text : text + filling;
}

function padBytes(bytes: Uint8Array, length: number, pad: Uint8Array, atStart: boolean): Uint8Array {
  if (length <= bytes.length || pad.length === 0) return bytes.subarray(0, Math.max(length, 0));
  checkValueLength(length);
  const filling = Buffer.alloc(length - bytes.length, pad);
  return Buffer.concat(atStart ? [filling, bytes] : [bytes, filling]);
}

function padding(atStart: boolean): ScalarOverload[] {
  const bytesOnly = exactly<Uint8Array>('binary');
  return [
    overload({
      args: [bytesOnly, INT, bytesOnly],
      defaults: [literal(Uint8Array.of(0), BINARY)],
      returns: BINARY,
      run: (bytes, length, pad) => padBytes(bytes, length, pad, atStart),
    }),
    overload({
      args: [STRING, INT, STRING],
      defaults: [SPACE],
      returns: STRING,
      run: (text, length, pad) => padText(text, length, pad, atStart),
    }),
  ];
}

export const lpad = defineScalar({
  name: 'lpad',
  parameters: ['text', 'length', 'pad'],
  summary: 'Cuts a string or binary to `length`, or fills it up at the start, by default with spaces or zero bytes.',
  examples: [{ sql: "SELECT lpad('7', 3, '0')", result: '007' }],
  overloads: padding(true),
});

export const rpad = defineScalar({
  name: 'rpad',
  parameters: ['text', 'length', 'pad'],
  summary: 'Cuts a string or binary to `length`, or fills it up at the end, by default with spaces or zero bytes.',
  examples: [{ sql: "SELECT rpad('tea', 6, '.-')", result: 'tea.-.' }],
  overloads: padding(false),
});
