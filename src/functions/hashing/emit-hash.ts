import type { Block } from '../../emit/block.ts';
import { bind, type Code, js } from '../../emit/code.ts';
import { datumOf, utf8Of, type Value } from '../../emit/value.ts';
import { murmurBytes, murmurInt, murmurLong } from '../../runtime/digests/murmur3.ts';
import { Word, xxhashBytes, xxhashInt, xxhashLong } from '../../runtime/digests/xxhash64.ts';
import { doubleWords, splitDouble } from '../../runtime/hash.ts';
import { isLongBacked } from '../../types/datum.ts';
import { wordsOf } from '../core/exact.ts';
import { spread } from '../strings/slices.ts';
import { type HashAlgorithm, hasherFor, isHashedAsLong } from './datum-hasher.ts';

const SPARK_SEED = 42;

export interface SeededHash<Hash> extends HashAlgorithm<Hash> {
  readonly seed: Code;
}

export const MURMUR: SeededHash<number> = {
  seed: js`${SPARK_SEED}`,
  int: murmurInt,
  long: murmurLong,
  bytes: murmurBytes,
};

export const XXHASH: SeededHash<Word> = {
  seed: bind(new Word().set(SPARK_SEED, 0), 'seed'),
  int: xxhashInt,
  long: xxhashLong,
  bytes: xxhashBytes,
};

/** The hash of a value that is not NULL. The common types make no BigInt or string on the way. */
export function emitHash<Hash>(algorithm: HashAlgorithm<Hash>, value: Value, seed: Code, block: Block): Code {
  const { type } = value;
  if (type.kind === 'string' || type.kind === 'binary')
    return js`${algorithm.bytes}(${spread(utf8Of(value, block))}, ${seed})`;
  if (value.form === 'narrow' && !isLongBacked(type)) return js`${algorithm.int}(${value.code}, ${seed})`;
  if (isHashedAsLong(type) && (value.form === 'narrow' || (value.form === 'general' && value.words))) {
    const { low, high } = wordsOf(value);
    return js`${algorithm.long}(${low}, ${high}, ${seed})`;
  }
  if (type.kind === 'double') {
    const words = bind(doubleWords, 'doubleWords');
    return js`(${splitDouble}(${datumOf(value)}), ${algorithm.long}(${words}[0], ${words}[1], ${seed}))`;
  }
  return js`${hasherFor(type, algorithm)}(${datumOf(value)}, ${seed})`;
}
