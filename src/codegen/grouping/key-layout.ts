import type { Block } from '../../emit/block.ts';
import { unlessNull } from '../../emit/branches.ts';
import { bind, type Code, js, NEVER, not } from '../../emit/code.ts';
import { datumOf, type Form, general, narrow, typed, type Utf8, type Value } from '../../emit/value.ts';
import { joinDouble } from '../../runtime/hash.ts';
import { isFloating } from '../../types/data-type.ts';
import { fitsInt32 } from '../../types/datum.ts';
import { settle } from '../calls.ts';
import { bytesOfValue, decodeNested, wordCountOf, wordsOfValue } from '../key-words.ts';
import { emittable } from '../load-column.ts';
import type { ValueShape } from './value-shape.ts';

const MAX_PACKED = 2 ** 31 - 1;
const NO_BYTES = Buffer.alloc(0);

/** A group's keys: words to compare, and byte strings that the table keeps in its heap. */
export type EncodedKey = Readonly<{ words: readonly Code[]; slices: readonly Utf8[] }>;

/** A number below `size`, packed with others as one digit of a word. */
type Digit = Readonly<{ word: number; weight: number; size: number }>;

/** A key with few values is all in its digit, NULL being 0. For another key the digit only says whether it is NULL. */
type KeyField = Readonly<{ shape: ValueShape; digit?: Digit }> &
  (
    | Readonly<{ held: 'digit'; digit: Digit }>
    | Readonly<{ held: 'words'; first: number; count: number }>
    | Readonly<{ held: 'slice'; index: number }>
  );

/** Packs a group's keys into as few words as their bounds allow. */
export class KeyLayout {
  wordCount = 0;
  sliceCount = 0;
  readonly #fields: readonly KeyField[];
  /** How many values each word of digits can have. */
  readonly #packedSizes = new Map<number, number>();

  constructor(shapes: readonly ValueShape[]) {
    this.#fields = shapes.map((shape) => this.#place(shape));
  }

  /** How many keys there can be, if they are the numbers from 0 up in a single word. */
  get domain(): number {
    if (this.wordCount > 1 || this.sliceCount > 0) return Infinity;
    return this.wordCount === 0 ? 1 : (this.#packedSizes.get(0) ?? Infinity);
  }

  encode(values: readonly Value[], block: Block): EncodedKey {
    const words: Code[] = [];
    const slices: Utf8[] = [];
    this.#fields.forEach((field, i) => {
      const value = values[i];
      if (field.digit) {
        const { word, weight } = field.digit;
        const digit = field.held === 'digit' ? digitOf(value, field.shape) : js`+${not(value.isNull)}`;
        words[word] = words[word] ? js`${words[word]} + Math.imul(${digit}, ${bind(weight, 'weight')})` : digit;
      }
      if (field.held === 'slice') slices[field.index] = sliceOrEmpty(value, block);
      if (field.held !== 'words') return;
      wordsOrZeros(value, field.count, block).forEach((word, offset) => {
        words[field.first + offset] = word;
      });
    });
    return { words: words.map((word) => block.constant('key', js`(${word}) | 0`)), slices };
  }

  decode({ words, slices }: EncodedKey, block: Block): Value[] {
    return this.#fields.map((field) => {
      const { shape } = field;
      const digit = field.digit && block.constant('digit', readDigit(field.digit, words));
      const isNull = digit && shape.nullable ? block.constant('isNull', js`${digit} === 0`) : NEVER;
      if (field.held === 'slice' && shape.type.kind !== 'string' && shape.type.kind !== 'binary') {
        const { bytes, start } = slices[field.index];
        return unlessNull(block, isNull, shape.type, (present) =>
          settle(decodeNested(shape.type, bytes, start), shape.type, present),
        );
      }
      let form: Form;
      if (field.held === 'slice') form = slices[field.index];
      else if (field.held === 'words') form = formOfWords(words.slice(field.first, field.first + field.count), shape);
      else form = formOfDigit(digit ?? NEVER, shape);
      return settle(typed(form, shape.type, isNull), shape.type, block);
    });
  }

  #place(shape: ValueShape): KeyField {
    const size = valueCountOf(shape) + Number(shape.nullable);
    if (size <= MAX_PACKED) return { shape, held: 'digit', digit: this.#placeDigit(size) };
    const digit = shape.nullable ? this.#placeDigit(2) : undefined;
    const count = shape.bounds ? (fitsInt32(shape.bounds) ? 1 : 2) : wordCountOf(shape.type);
    if (count === 0) return { shape, digit, held: 'slice', index: this.sliceCount++ };
    this.wordCount += count;
    return { shape, digit, held: 'words', first: this.wordCount - count, count };
  }

  #placeDigit(size: number): Digit {
    const fitting = [...this.#packedSizes].find(([, used]) => used * size <= MAX_PACKED);
    const [word, weight] = fitting ?? [this.wordCount++, 1];
    this.#packedSizes.set(word, weight * size);
    return { word, weight, size };
  }
}

function valueCountOf({ type, bounds, dictionary }: ValueShape): number {
  if (bounds) return bounds.max - bounds.min + 1;
  return dictionary?.size ?? (type.kind === 'boolean' ? 2 : Infinity);
}

/** What is subtracted from a value to give its digit. */
function originOf({ bounds, nullable }: ValueShape): Code {
  return bind((bounds?.min ?? 0) - Number(nullable), 'origin');
}

function digitOf(value: Value, shape: ValueShape): Code {
  const number = value.form === 'narrow' || value.form === 'coded' ? value.code : js`+${datumOf(value)}`;
  const digit = js`(${number} - ${originOf(shape)})`;
  return value.isNull === NEVER ? digit : js`(${value.isNull} ? 0 : ${digit})`;
}

function readDigit({ word, weight, size }: Digit, words: readonly Code[]): Code {
  return js`((${words[word]} / ${bind(weight, 'weight')}) | 0) % ${bind(size, 'size')}`;
}

function formOfDigit(digit: Code, shape: ValueShape): Form {
  const number = js`${digit} + ${originOf(shape)}`;
  if (shape.bounds) return narrow(number, shape.bounds);
  if (!shape.dictionary) return general(js`${number} === 1`);
  return { form: 'coded', code: js`Math.max(0, ${number})`, dictionary: emittable(shape.dictionary) };
}

function formOfWords(words: readonly Code[], { type, bounds }: ValueShape): Form {
  const [low, high] = words;
  if (isFloating(type)) return general(js`${joinDouble}(${low}, ${high})`);
  if (bounds) return narrow(high ? js`${high} * 2 ** 32 + (${low} >>> 0)` : low, bounds);
  const code = words
    .slice(0, -1)
    .reduceRight(
      (upper, word) => js`((${upper} << 32n) | BigInt(${word} >>> 0))`,
      js`BigInt(${words[words.length - 1]})`,
    );
  return { form: 'general', code, words: words.length === 2 ? { low, high } : undefined };
}

function wordsOrZeros(value: Value, count: number, block: Block): Code[] {
  if (value.isNull === NEVER) return wordsOfValue(value, count, block);
  const words = Array.from({ length: count }, () => block.variable('word', js`0`));
  const present = block.when(not(value.isNull));
  for (const [i, word] of wordsOfValue(value, count, present).entries()) present.add(js`${words[i]} = ${word}`);
  return words;
}

function sliceOrEmpty(value: Value, block: Block): Utf8 {
  if (value.isNull === NEVER) return bytesOfValue(value, 'key', block);
  const bytes = block.variable('bytes', bind(NO_BYTES, 'noBytes'));
  const [start, end] = [block.variable('start', js`0`), block.variable('end', js`0`)];
  const present = block.when(not(value.isNull));
  const slice = bytesOfValue(value, 'key', present);
  present.add(js`${bytes} = ${slice.bytes}; ${start} = ${slice.start}; ${end} = ${slice.end}`);
  return { form: 'utf8', bytes, start, end, ascii: false };
}
