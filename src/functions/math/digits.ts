import { arithmeticOverflow } from '../../errors/conditions/calls.ts';
import { fromHex } from '../../runtime/strings/binary-text.ts';
import { formatHex } from '../../runtime/text/datum-text.ts';
import { stringToBytes } from '../../runtime/utf8.ts';
import { BIGINT, BINARY, INT, STRING } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import { defineScalar, overload } from '../scalar.ts';
import { exactly } from '../type-classes.ts';

const UNSIGNED_MAX = 2n ** 64n - 1n;
const SIGN_BIT = 2n ** 63n;

function unsignedDigits(value: bigint, base: number): string {
  return BigInt.asUintN(64, value).toString(base).toUpperCase();
}

/** Reads digits up to the first character that is none. Null once they pass 64 bits. */
function readUnsigned(digits: string, base: number): bigint | null {
  let value = 0n;
  for (const character of digits) {
    const digit = Number.parseInt(character, base);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(base) + BigInt(digit);
    if (value > UNSIGNED_MAX) return null;
  }
  return value;
}

function convertBase(written: string, from: number, to: number, ansi: boolean): string | null {
  const text = written.replace(/^ +|(?<! ) +$/g, '');
  if (text === '' || [from, Math.abs(to)].some((base) => base < 2 || base > 36)) return null;
  const negative = text.startsWith('-');
  const read = readUnsigned(negative ? text.slice(1) : text, from);
  if (read === null && ansi) throw arithmeticOverflow('conv');
  const value = read ?? UNSIGNED_MAX;
  const wraps = value >= SIGN_BIT;
  if (to < 0) return (negative || wraps ? '-' : '') + unsignedDigits(wraps ? -value : value, -to);
  return unsignedDigits(!negative ? value : wraps ? -1n : -value, to);
}

const text = { returns: STRING, nullable: anyNullable };

export const digits = [
  defineScalar({
    name: 'bin',
    parameters: ['value'],
    summary: "A BIGINT in binary digits. A negative one shows all 64 bits of its two's complement.",
    examples: [{ sql: 'SELECT bin(37)', result: '100101' }],
    overloads: [overload({ args: [BIGINT], ...text, run: (value) => unsignedDigits(value, 2) })],
  }),
  defineScalar({
    name: 'hex',
    parameters: ['value'],
    summary: 'A BIGINT, or the bytes of a string or a binary, in hexadecimal digits.',
    examples: [
      { sql: 'SELECT hex(48879)', result: 'BEEF' },
      { sql: "SELECT hex('né')", result: '6EC3A9' },
    ],
    overloads: [
      overload({ args: [BIGINT], ...text, run: (value) => unsignedDigits(value, 16) }),
      overload({ args: [exactly<Uint8Array>('binary')], ...text, run: formatHex }),
      overload({ args: [STRING], ...text, run: (value) => formatHex(stringToBytes(value)) }),
    ],
  }),
  defineScalar({
    name: 'unhex',
    parameters: ['digits'],
    summary: 'The bytes that hexadecimal digits stand for; NULL if any character is not one.',
    examples: [{ sql: "SELECT unhex('6f6B')", result: 'ok' }],
    overloads: [overload({ args: [STRING], returns: BINARY, run: fromHex })],
  }),
  defineScalar({
    name: 'conv',
    parameters: ['digits', 'fromBase', 'toBase'],
    summary: 'Rewrites a 64-bit number in another base from 2 to 36. It is unsigned unless `toBase` is negative.',
    examples: [
      { sql: "SELECT conv('ff', 16, 8)", result: '377' },
      { sql: "SELECT conv('-35', 10, -36)", result: '-Z' },
    ],
    overloads: [
      overload({
        args: [STRING, INT, INT],
        returns: STRING,
        prepare: (call) => (written, from, to) => convertBase(written, from, to, call.settings.ansi),
      }),
    ],
  }),
];
