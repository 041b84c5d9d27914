// Keys of joins and groups as 32-bit words and byte slices: equal values give equal words, whatever their form.

import type { Block } from '../emit/block.ts';
import { bind, type Code, js, NEVER, not } from '../emit/code.ts';
import { datumOf, type Utf8, utf8Of, type Value } from '../emit/value.ts';
import { KeyCodec } from '../kernels/key-codec.ts';
import { WordView } from '../runtime/byte-words.ts';
import { doubleWords, finishHash, HASH_SEED, mixBytes, mixWord, splitDouble } from '../runtime/hash.ts';
import { wordOfLong } from '../runtime/long-words.ts';
import { type DataType, isFloating } from '../types/data-type.ts';
import { isLongBacked, typeBounds } from '../types/datum.ts';

/** How many words hold any value of the type; 0 for a type that is held as bytes. */
export function wordCountOf(type: DataType): number {
  if (isFloating(type)) return 2;
  if (isLongBacked(type)) return type.kind === 'decimal' && type.precision > 18 ? 4 : 2;
  return typeBounds(type) || type.kind === 'boolean' ? 1 : 0;
}

/** The lowest `count` words of a value that is not NULL, low word first. Each may be used once. */
export function wordsOfValue(value: Value, count: number, block: Block): Code[] {
  const indexes = Array.from({ length: count }, (_, i) => i);
  if (value.type.kind === 'boolean') return [js`+${datumOf(value)}`];
  if (isFloating(value.type)) {
    block.add(js`${splitDouble}(${datumOf(value)})`);
    return indexes.map((i) => block.constant('word', js`${bind(doubleWords, 'doubleWords')}[${i}]`));
  }
  if (value.form === 'narrow') {
    const words = [js`(${value.code} | 0)`, js`(Math.floor(${value.code} / 2 ** 32) | 0)`];
    return indexes.map((i) => words[i] ?? js`(${value.code} < 0 ? -1 : 0)`);
  }
  if (value.form === 'general' && value.words) {
    const { low, high } = value.words;
    return indexes.map((i) => [low, high][i] ?? js`(${high} >> 31)`);
  }
  if (value.form === 'mixed') return indexes.map((i) => js`${wordOfMixed}(${value.code}, ${i})`);
  const long = block.constant('long', datumOf(value));
  return indexes.map((i) => js`${wordOfLong}(${i < 2 ? long : js`${long} >> 64n`}, ${i % 2})`);
}

function wordOfMixed(value: number | bigint, index: number): number {
  if (typeof value === 'bigint') return wordOfLong(index < 2 ? value : value >> 64n, index % 2);
  return (index === 0 ? value : index === 1 ? Math.floor(value / 2 ** 32) : value < 0 ? -1 : 0) | 0;
}

/** A string, binary or nested value that is not NULL, as bytes. */
export function bytesOfValue(value: Value, purpose: 'key' | 'value', block: Block): Utf8 {
  if (value.type.kind === 'string' || value.type.kind === 'binary') return utf8Of(value, block);
  const codec = bind(new KeyCodec(value.type, purpose), 'codec');
  const end = block.constant('end', js`${codec}.encode(${datumOf(value)})`);
  return { form: 'utf8', bytes: block.constant('bytes', js`${codec}.bytes`), start: js`0`, end, ascii: false };
}

/** The reverse of `bytesOfValue` for a nested value. */
export function decodeNested(type: DataType, bytes: Code, start: Code): Code {
  return js`${bind(new KeyCodec(type, 'value'), 'codec')}.decode(${bytes}, ${start})`;
}

export function wordView(bytes: Code): Code {
  return js`${bind(new WordView(), 'view')}.of(${bytes})`;
}

export function mixAll(seed: Code, words: readonly Code[], slices: readonly Utf8[]): Code {
  const mixed = words.reduce((hash, word) => js`${mixWord}(${hash}, ${word})`, seed);
  return slices.reduce(
    (hash, { bytes, start, end }) => js`${mixBytes}(${hash}, ${wordView(bytes)}, ${start}, ${end})`,
    mixed,
  );
}

export function finished(hash: Code): Code {
  return js`${finishHash}(${hash})`;
}

/** The hash by which a join finds rows and a spill divides them. A NULL adds nothing to it. */
export function emitKeyHash(keys: readonly Readonly<{ value: Value; words: number }>[], block: Block): Code {
  const hash = block.variable('hash', js`${HASH_SEED}`);
  for (const { value, words } of keys) {
    const present = value.isNull === NEVER ? block : block.when(not(value.isNull));
    const mixed =
      wordCountOf(value.type) === 0
        ? mixAll(hash, [], [bytesOfValue(value, 'key', present)])
        : mixAll(hash, wordsOfValue(value, words, present), []);
    present.add(js`${hash} = ${mixed}`);
  }
  return finished(hash);
}
