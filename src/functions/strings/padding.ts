import { isAscii } from 'node:buffer';
import { bind, type Code, js } from '../../emit/code.ts';
import type { Utf8, Value } from '../../emit/value.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { byteFlags, skipLeading, skipTrailing } from '../../runtime/strings/slices.ts';
import { BINARY, INT, STRING } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import { defineScalar, type EmitSite, overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';
import type { Binder, Example } from '../signature.ts';
import { exactly } from '../type-classes.ts';
import {
  afterCharacters,
  built,
  characterCount,
  constantBytes,
  endingAt,
  intOf,
  sliceOf,
  spread,
  startingAt,
} from './slices.ts';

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
        nullable: anyNullable,
        emit(args, site) {
          const characters = constantBytes(site, 0);
          if (!characters || !isAscii(characters)) return undefined;
          const set = bind(byteFlags(characters), 'unwanted');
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

function emitPadded(args: readonly Value[], site: EmitSite, atStart: boolean): Utf8 {
  const { block } = site;
  const [text, length, pad] = [sliceOf(args, site), intOf(args[1], block), sliceOf(args, site, 2)];
  const kept = endingAt(text, afterCharacters(text, length), block);
  const missing = block.constant('missing', js`Math.max(${length} - ${characterCount(kept)}, 0)`);
  const period = block.constant('period', js`Math.max(${characterCount(pad)}, 1)`);
  const partial = endingAt(pad, afterCharacters(pad, js`${missing} % ${period}`), block);
  return built(block, text.ascii && pad.ascii, (builder) => {
    const append = (at: Code, part: Utf8): Code => js`${builder}.append(${at}, ${spread(part)})`;
    const fill = (at: Code): Code =>
      append(js`${builder}.appendRepeated(${at}, ${spread(pad)}, Math.floor(${missing} / ${period}))`, partial);
    return atStart ? append(fill(js`0`), kept) : fill(append(js`0`, kept));
  });
}

function padding(atStart: boolean): ScalarOverload[] {
  const bytesOnly = exactly<Uint8Array>('binary');
  const emit = (args: readonly Value[], site: EmitSite): Utf8 => emitPadded(args, site, atStart);
  return [
    overload({
      args: [bytesOnly, INT, bytesOnly],
      defaults: [literal(Uint8Array.of(0), BINARY)],
      returns: BINARY,
      emit,
    }),
    overload({ args: [STRING, INT, STRING], defaults: [SPACE], returns: STRING, emit }),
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
