import { ALWAYS, type Code, js, not } from '../../emit/code.ts';
import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import { BIGINT, containsType, type DataType, INT } from '../../types/data-type.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY } from '../type-classes.ts';
import { emitHash, MURMUR, type SeededHash, XXHASH } from './emit-hash.ts';

function refuseMaps(args: readonly Expr[], { calledAs }: Binder): readonly Expr[] {
  if (!args.some(({ type }) => containsType(type, ({ kind }) => kind === 'map'))) return args;
  throw datatypeMismatch.variant('HASH_MAP_TYPE', calledAs, 'equal maps may differ in order, so they have no hash');
}

/** The hash of each argument is the seed of the next. */
function hashing<Hash>(
  algorithm: SeededHash<Hash>,
  returns: DataType,
  datumOfHash: (hash: Code) => Code,
): ScalarOverload {
  return overload({
    args: [ANY],
    rest: ANY,
    coerce: refuseMaps,
    returns,
    nulls: 'handle',
    nullable: false,
    emit(args, site) {
      const hash = site.block.variable('hash', algorithm.seed);
      for (const value of args) {
        if (value.isNull === ALWAYS) continue;
        const present = site.block.when(not(value.isNull));
        present.add(js`${hash} = ${emitHash(algorithm, value, hash, present)}`);
      }
      return datumOfHash(hash);
    },
  });
}

export const hash = defineScalar({
  name: 'hash',
  parameters: ['values'],
  summary: "The 32-bit Murmur3 hash of the arguments, equal to Spark's.",
  examples: [{ sql: "SELECT hash('tea', 3)", result: '-287021493' }],
  overloads: [hashing(MURMUR, INT, (hash) => hash)],
});

export const xxhash64 = defineScalar({
  name: 'xxhash64',
  parameters: ['values'],
  summary: "The 64-bit xxHash of the arguments, equal to Spark's.",
  examples: [{ sql: "SELECT xxhash64('tea', 3)", result: '4705164782784219619' }],
  overloads: [hashing(XXHASH, BIGINT, (hash) => js`${hash}.toBigInt()`)],
});
