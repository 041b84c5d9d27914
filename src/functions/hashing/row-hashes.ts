import { ALWAYS, type Code, js, not } from '../../emit/code.ts';
import { datumOf, type Value } from '../../emit/value.ts';
import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import { BIGINT, containsType, type DataType, INT } from '../../types/data-type.ts';
import { isLongBacked } from '../../types/datum.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { sliceOf, spread } from '../strings/slices.ts';
import { ANY } from '../type-classes.ts';
import { type HashAlgorithm, hasherFor, isHashedAsLong } from './datum-hasher.ts';
import { murmurBytes, murmurInt, murmurLong, murmurSafeLong } from './murmur3.ts';
import { xxhashBytes, xxhashInt, xxhashLong } from './xxhash64.ts';

interface RowHash<Hash> extends HashAlgorithm<Hash> {
  readonly type: DataType;
  readonly seed: Code;
  safeLong(value: number, seed: Hash): Hash;
}

function refuseMaps(args: readonly Expr[], { calledAs }: Binder): readonly Expr[] {
  if (!args.some(({ type }) => containsType(type, ({ kind }) => kind === 'map'))) return args;
  throw datatypeMismatch.variant('HASH_MAP_TYPE', calledAs, 'equal maps may differ in order, so they have no hash');
}

function hashOfValue<Hash>(value: Value, seed: Code, algorithm: RowHash<Hash>): Code {
  if (value.form === 'narrow' && !isLongBacked(value.type)) return js`${algorithm.int}(${value.code}, ${seed})`;
  if (value.form === 'narrow' && isHashedAsLong(value.type)) return js`${algorithm.safeLong}(${value.code}, ${seed})`;
  return js`${hasherFor(value.type, algorithm)}(${datumOf(value)}, ${seed})`;
}

/** The hash of each argument is the seed of the next. */
function hashing<Hash>(algorithm: RowHash<Hash>): ScalarOverload {
  return overload({
    args: [ANY],
    rest: ANY,
    coerce: refuseMaps,
    returns: algorithm.type,
    nulls: 'handle',
    nullable: false,
    emit(args, site) {
      const hash = site.block.variable('hash', algorithm.seed);
      args.forEach((value, i) => {
        if (value.isNull === ALWAYS) return;
        const block = site.block.when(not(value.isNull));
        const slice =
          value.type.kind === 'string' || value.type.kind === 'binary' ? sliceOf(args, { ...site, block }, i) : null;
        const next = slice ? js`${algorithm.bytes}(${spread(slice)}, ${hash})` : hashOfValue(value, hash, algorithm);
        block.add(js`${hash} = ${next}`);
      });
      return hash;
    },
  });
}

export const hash = defineScalar({
  name: 'hash',
  parameters: ['values'],
  summary: "The 32-bit Murmur3 hash of the arguments, equal to Spark's.",
  examples: [{ sql: "SELECT hash('tea', 3)", result: '-287021493' }],
  overloads: [
    hashing({
      type: INT,
      seed: js`42`,
      int: murmurInt,
      long: murmurLong,
      safeLong: murmurSafeLong,
      bytes: murmurBytes,
    }),
  ],
});

export const xxhash64 = defineScalar({
  name: 'xxhash64',
  parameters: ['values'],
  summary: "The 64-bit xxHash of the arguments, equal to Spark's.",
  examples: [{ sql: "SELECT xxhash64('tea', 3)", result: '4705164782784219619' }],
  overloads: [
    hashing({
      type: BIGINT,
      seed: js`42n`,
      int: xxhashInt,
      long: xxhashLong,
      safeLong: (value, seed) => xxhashLong(BigInt(value), seed),
      bytes: xxhashBytes,
    }),
  ],
});
