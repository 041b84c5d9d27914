import { randomUUID } from 'node:crypto';
import { js } from '../../emit/code.ts';
import { datumOf } from '../../emit/value.ts';
import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import { randomSeed, XorShiftRandom } from '../../runtime/numbers/random.ts';
import { checkValueLength } from '../../runtime/strings/builder.ts';
import { BIGINT, INT, STRING } from '../../types/data-type.ts';
import { typeOfFirst } from '../coerce.ts';
import type { List } from '../collections/typing.ts';
import { constantOf } from '../constants.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import type { Parameter } from '../signature.ts';
import { ANY_ARRAY } from '../type-classes.ts';

/** As in Spark, a NULL counts as 0. */
function integerOf(arg: Expr): bigint {
  return BigInt((constantOf(arg) as number | bigint | null) ?? 0);
}

function seedOf(arg: Expr | undefined): bigint {
  return arg ? integerOf(arg) : randomSeed();
}

function formatUuid(random: XorShiftRandom): string {
  const bytes = Buffer.alloc(16);
  for (let at = 0; at < bytes.length; at += 4) bytes.writeInt32BE(random.nextBits(32), at);
  // Version 4, variant 2.
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytes.toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const uuid = defineScalar({
  name: 'uuid',
  parameters: ['seed'],
  summary: 'A random UUID of version 4. A constant seed makes the values repeatable, though not the same as in Spark.',
  examples: [{ sql: 'SELECT length(uuid())', result: '36' }],
  volatile: true,
  display: () => 'uuid()',
  overloads: [
    overload({ args: [], returns: STRING, nullable: false, run: () => randomUUID() }),
    overload({
      args: [BIGINT],
      constants: [0],
      returns: STRING,
      nulls: 'handle',
      nullable: false,
      emit(_, site) {
        const random = new XorShiftRandom(seedOf(site.call.args[0]));
        const uuidAt = (row: number): string => {
          random.seek(row * 4);
          return formatUuid(random);
        };
        return js`${uuidAt}(${site.rowPosition()})`;
      },
    }),
  ],
});

const ALPHANUMERIC = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

function randomText(args: readonly Parameter[]): ScalarOverload {
  return overload({
    args,
    constants: [0, 1],
    returns: STRING,
    nulls: 'handle',
    nullable: false,
    emit(_, site) {
      const length = Number(integerOf(site.call.args[0]));
      if (length < 0) throw invalidParameterValue.variant('LENGTH', 'randstr', `the length ${length} is negative`);
      checkValueLength(length);
      const random = new XorShiftRandom(seedOf(site.call.args[1]));
      const bytes = Buffer.alloc(length);
      const textAt = (row: number): string => {
        random.seek(row * length);
        for (let i = 0; i < length; i++) {
          bytes[i] = ALPHANUMERIC.charCodeAt(Math.abs(random.nextBits(32) % ALPHANUMERIC.length));
        }
        return bytes.toString('latin1');
      };
      return js`${textAt}(${site.rowPosition()})`;
    },
  });
}

export const randstr = defineScalar({
  name: 'randstr',
  parameters: ['length', 'seed'],
  summary: 'A constant number of random letters and digits. A constant seed makes them repeatable.',
  examples: [{ sql: 'SELECT randstr(5, 1)', result: 'fYxVf' }],
  volatile: true,
  overloads: [randomText([INT]), randomText([INT, BIGINT])],
});

function shuffled(array: List, random: XorShiftRandom): List {
  const elements = [...array];
  for (let last = elements.length - 1; last > 0; last--) {
    const chosen = Math.floor(random.nextDouble() * (last + 1));
    [elements[last], elements[chosen]] = [elements[chosen], elements[last]];
  }
  return elements;
}

function shuffling(args: readonly Parameter[]): ScalarOverload {
  return overload({
    args,
    constants: [1],
    returns: typeOfFirst,
    emit([array], site) {
      // Arrays differ in length, so each row needs a generator of its own to be independent of the rows before it.
      const base = BigInt(new XorShiftRandom(seedOf(site.call.args[1])).nextBits(32)) << 32n;
      const shuffleAt = (elements: List, row: number): List =>
        shuffled(elements, new XorShiftRandom(base + BigInt(row)));
      return js`${shuffleAt}(${datumOf(array)}, ${site.rowPosition()})`;
    },
  });
}

export const shuffle = defineScalar({
  name: 'shuffle',
  parameters: ['array', 'seed'],
  summary: 'The elements in random order. A constant seed makes it repeatable, though not the same as in Spark.',
  examples: [{ sql: 'SELECT sort_array(shuffle(array(7, 5, 6)))', result: '[5,6,7]' }],
  volatile: true,
  display: ([array]) => `shuffle(${array})`,
  overloads: [shuffling([ANY_ARRAY]), shuffling([ANY_ARRAY, BIGINT])],
});
