import { isAscii } from 'node:buffer';
import { bind, js } from '../../emit/code.ts';
import { narrow, type Utf8, type Value } from '../../emit/value.ts';
import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { literal } from '../../plan/expr.ts';
import type { Utf8Builder } from '../../runtime/strings/builder.ts';
import { memoize } from '../../runtime/strings/memoize.ts';
import { BIGINT, BOOLEAN, INT, STRING } from '../../types/data-type.ts';
import { defineScalar, type EmitSite, overload } from '../scalar.ts';
import { STRING_OR_NULL } from '../type-classes.ts';
import { built, constantBytes, sliceOf, spread } from './slices.ts';

function firstCodePoint(bytes: Buffer, start: number, end: number): number {
  if (start === end) return 0;
  if (bytes[start] < 0x80) return bytes[start];
  return bytes.toString('utf8', start, Math.min(start + 4, end)).codePointAt(0) ?? 0;
}

export const ascii = defineScalar({
  name: 'ascii',
  parameters: ['text'],
  summary: 'The code point of the first character, or 0 for an empty string.',
  examples: [{ sql: "SELECT ascii('éclair')", result: '233' }],
  overloads: [
    overload({
      args: [STRING],
      returns: INT,
      emit: (args, site) => narrow(js`${firstCodePoint}(${spread(sliceOf(args, site))})`, { min: 0, max: 0x10ffff }),
    }),
  ],
});

export const chr = defineScalar({
  name: 'chr',
  aliases: ['char'],
  parameters: ['code'],
  summary: 'The character whose code point is `code` modulo 256. Empty for a negative code.',
  examples: [{ sql: 'SELECT chr(233)', result: 'é' }],
  overloads: [
    overload({
      args: [BIGINT],
      returns: STRING,
      run: (code) => (code < 0n ? '' : String.fromCharCode(Number(code & 0xffn))),
    }),
  ],
});

/** Where a character is listed twice, the first counts. As in Spark, a NUL in `to` removes its character. */
function translation(from: string, to: string): Map<string, string> {
  const targets = Array.from(to, (target) => (target === '\0' ? '' : target));
  return new Map([...from].map((source, i): [string, string] => [source, targets[i] ?? '']).reverse());
}

const REMOVED = -1;

function writeTranslated(target: Utf8Builder, table: Int16Array, bytes: Buffer, start: number, end: number): number {
  const translated = target.reserve(end - start);
  let length = 0;
  for (let at = start; at < end; at++) {
    const byte = table[bytes[at]];
    if (byte !== REMOVED) translated[length++] = byte;
  }
  return length;
}

/** ASCII bytes are never part of a longer character, so constant lists of them translate a byte at a time. */
function emitTranslated(args: readonly Value[], site: EmitSite): Utf8 | undefined {
  const [from, to] = [constantBytes(site, 1), constantBytes(site, 2)];
  if (!from || !to || !isAscii(from) || !isAscii(to)) return undefined;
  const table = Int16Array.from({ length: 256 }, (_, byte) =>
    from.includes(byte) ? to[from.indexOf(byte)] || REMOVED : byte,
  );
  const text = sliceOf(args, site);
  return built(
    site.block,
    text.ascii,
    (builder) => js`${writeTranslated}(${builder}, ${bind(table)}, ${spread(text)})`,
  );
}

export const translate = defineScalar({
  name: 'translate',
  parameters: ['text', 'from', 'to'],
  summary: 'Replaces each character of `from` with the one at its place in `to`, or removes it if there is none.',
  examples: [{ sql: "SELECT translate('1.250,50 €', ',. €', '.')", result: '1250.50' }],
  overloads: [
    overload({
      args: [STRING, STRING, STRING],
      returns: STRING,
      emit: emitTranslated,
      prepare() {
        const tableOf = memoize((from) => memoize((to) => translation(from, to)));
        return (text, from, to) => {
          const table = tableOf(from)(to);
          let translated = '';
          for (const character of text) translated += table.get(character) ?? character;
          return translated;
        };
      },
    }),
  ],
});

const MASKED_KINDS = [/\p{Lu}/u, /\p{Ll}/u, /\p{Nd}/u, /./s];

/** As in Spark, each UTF-16 unit is masked by itself. */
function maskText(text: string, masks: readonly (string | null)[]): string {
  return text.replace(/./gs, (unit) => masks[MASKED_KINDS.findIndex((kind) => kind.test(unit))] ?? unit);
}

export const mask = defineScalar({
  name: 'mask',
  parameters: ['str', 'upperChar', 'lowerChar', 'digitChar', 'otherChar'],
  summary:
    'Hides capitals, small letters, digits and other characters behind one constant character for each kind, ' +
    'by default X, x and n. NULL keeps that kind as it is.',
  examples: [
    { sql: "SELECT mask('Flat 4b')", result: 'Xxxx nx' },
    { sql: "SELECT mask('Flat 4b', NULL, '*', '#', '_')", result: 'F***_#*' },
  ],
  overloads: [
    overload({
      args: [STRING_OR_NULL, STRING_OR_NULL, STRING_OR_NULL, STRING_OR_NULL, STRING_OR_NULL],
      defaults: ['X', 'x', 'n', null].map((character) => literal(character, STRING)),
      constants: [1, 2, 3, 4],
      coerce(args, binder) {
        const masks = args.slice(1).map((arg) => binder.constant(arg));
        if (masks.every((character) => typeof character !== 'string' || character.length === 1)) return args;
        throw datatypeMismatch.variant('INPUT_SIZE_NOT_ONE', 'mask', 'each mask must be one character');
      },
      returns: STRING,
      nulls: 'handle',
      run: (text, ...masks) => (text === null ? null : maskText(text, masks)),
    }),
  ],
});

export const quote = defineScalar({
  name: 'quote',
  parameters: ['text'],
  summary: 'Puts the text in single quotes, with a backslash before each single quote inside it.',
  examples: [{ sql: `SELECT quote("o'clock")`, result: String.raw`'o\'clock'` }],
  overloads: [overload({ args: [STRING], returns: STRING, run: (text) => `'${text.replaceAll("'", "\\'")}'` })],
});

function passesLuhn(digits: string): boolean {
  if (!/^\d+$/.test(digits)) return false;
  let sum = 0;
  for (let i = 0; i < digits.length; i++) {
    const weighted = Number(digits[digits.length - 1 - i]) * (1 + (i % 2));
    sum += weighted > 9 ? weighted - 9 : weighted;
  }
  return sum % 10 === 0;
}

export const luhnCheck = defineScalar({
  name: 'luhn_check',
  parameters: ['digits'],
  summary: "Whether the text is all digits and ends in the right check digit by Luhn's method, as card numbers do.",
  examples: [{ sql: "SELECT luhn_check('12344')", result: 'true' }],
  overloads: [overload({ args: [STRING], returns: BOOLEAN, run: passesLuhn })],
});
