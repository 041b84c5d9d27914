import { doubleWords, splitDouble } from '../../runtime/hash.ts';
import { perArrayType } from '../../runtime/per-array-type.ts';
import { type Allocator, type NumberArray, wordsOf } from '../../storage/allocator.ts';
import { BytesBuilder } from '../../storage/builders.ts';
import { datumReader } from '../../storage/readers.ts';
import type { BytesVector, Strings, Vector, WideVector } from '../../storage/vector.ts';
import type { DataType } from '../../types/data-type.ts';
import type { Bounds } from '../../types/datum.ts';
import { KeyCodec } from '../key-codec.ts';

const SIGN = -(2 ** 31);

/** The widest range of a first digit that leaves room for NULL. */
export const WIDEST: Bounds = { min: SIGN + 1, max: ~SIGN - 1 };

/** A sort key as a sequence of signed 32-bit digits for each row. Comparing the sequences compares the rows. */
export interface Digits {
  /** Sets `words[i]` to digit number `depth` of row `rows[i]`, from `start` up to `end`. */
  load(depth: number, rows: Int32Array, start: number, end: number, words: Int32Array): void;
  /** Whether rows that agree up to this digit have another. */
  continues(depth: number, word: number): boolean;
  /** Whether the rows' keys are certainly all equal, where that is quicker to tell than their next digits. */
  areEqual?(rows: Int32Array, start: number, end: number): boolean;
  /** The range of the first digit, if it is known and leaves a word free on either side. */
  readonly first?: Bounds;
  /** The vector that the digits are read from. */
  readonly vector?: Vector;
}

const loadIntegers = perArrayType(
  (values: NumberArray, rows: Int32Array, start: number, end: number, words: Int32Array): void => {
    for (let i = start; i < end; i++) words[i] = values[rows[i]];
  },
);

export function integerDigits(values: NumberArray, first?: Bounds): Digits {
  const load = loadIntegers(values);
  return {
    load: (_, rows, start, end, words) => load(values, rows, start, end, words),
    continues: () => false,
    first,
  };
}

const loadScaled = perArrayType(
  (
    values: NumberArray,
    rows: Int32Array,
    start: number,
    end: number,
    min: number,
    scale: number,
    words: Int32Array,
  ) => {
    for (let i = start; i < end; i++) words[i] = (values[rows[i]] - min) * scale;
  },
);

const allEqual = perArrayType((values: NumberArray, rows: Int32Array, start: number, end: number): boolean => {
  const first = values[rows[start]];
  for (let i = start + 1; i < end; i++) if (values[rows[i]] !== first) return false;
  return true;
});

/**
 * The first digit is a value's place between the bounds. That tells far more values apart than the high word of a
 * double, which is mostly exponent. The two words follow, for the ties.
 */
export function doubleDigits(values: Float32Array | Float64Array, { min, max }: Bounds): Digits {
  const scale = 2 ** 30 / (max - min);
  const scaled = scale > 0 && scale < Infinity ? 1 : 0;
  const [load, equal] = [loadScaled(values), allEqual(values)];
  return {
    load(depth, rows, start, end, words) {
      if (depth < scaled) {
        load(values, rows, start, end, min, scale, words);
        return;
      }
      for (let i = start; i < end; i++) {
        splitDouble(values[rows[i]]);
        const negative = doubleWords[1] >> 31;
        words[i] = depth === scaled ? doubleWords[1] ^ (negative >>> 1) : doubleWords[0] ^ negative ^ SIGN;
      }
    },
    continues: (depth) => depth <= scaled,
    areEqual: (rows, start, end) => equal(values, rows, start, end),
    first: scaled ? { min: 0, max: 2 ** 30 } : WIDEST,
  };
}

export function wideDigits({ values, limbs }: WideVector): Digits {
  const halves = wordsOf(values);
  const width = 2 * limbs;
  return {
    load(depth, rows, start, end, words) {
      const unsigned = depth === 0 ? 0 : SIGN;
      for (let i = start; i < end; i++) words[i] = halves[(rows[i] + 1) * width - 1 - depth] ^ unsigned;
    },
    continues: (depth) => depth + 1 < width,
  };
}

const MORE_BYTES = 4;

/** A digit is three bytes, then how many were left. Row `r` is entry `codes[r]`, or entry `r` without codes. */
export function stringDigits(strings: Strings, codes: NumberArray | null): Digits {
  const { offsets, bytes } = strings;
  // A few rows of a large dictionary are sorted sooner than its entries are compared.
  const shared = codes && codes.length < offsets.length / 4 ? 0 : sharedPrefixLength(strings);
  return {
    load(depth, rows, start, end, words) {
      if (codes) loadIntegers(codes)(codes, rows, start, end, words);
      const entries = codes ? words : rows;
      for (let i = start; i < end; i++) {
        const at = offsets[entries[i]] + shared + 3 * depth;
        const left = Math.min(offsets[entries[i] + 1] - at, MORE_BYTES);
        let word = left ^ SIGN;
        if (left > 0) word ^= bytes[at] << 24;
        if (left > 1) word ^= bytes[at + 1] << 16;
        if (left > 2) word ^= bytes[at + 2] << 8;
        words[i] = word;
      }
    },
    continues: (_, word) => (word & 0xff) === MORE_BYTES,
  };
}

function sharedPrefixLength({ offsets, bytes }: Strings): number {
  let shared = offsets.length > 1 ? offsets[1] - offsets[0] : 0;
  for (let entry = 1; entry + 1 < offsets.length && shared > 0; entry++) {
    const limit = Math.min(shared, offsets[entry + 1] - offsets[entry]);
    shared = 0;
    while (shared < limit && bytes[offsets[entry] + shared] === bytes[offsets[0] + shared]) shared++;
  }
  return shared;
}

export function nestedDigits(vector: Vector, type: DataType, allocator: Allocator): Digits {
  const [read, codec, encoded] = [datumReader(vector, type), new KeyCodec(type, 'key'), new BytesBuilder()];
  for (let row = 0; row < vector.length; row++) {
    const length = codec.encode(read(row));
    encoded.appendSlice(codec.bytes, 0, length);
  }
  return stringDigits(encoded.finish(allocator) as BytesVector, null);
}

export function descending(digits: Digits): Digits {
  return {
    load(depth, rows, start, end, words) {
      digits.load(depth, rows, start, end, words);
      for (let i = start; i < end; i++) words[i] = ~words[i];
    },
    continues: (depth, word) => digits.continues(depth, ~word),
    areEqual: digits.areEqual,
    first: digits.first && { min: ~digits.first.max, max: ~digits.first.min },
  };
}

/** Gives NULL a first digit beside the others. Where none is known to be free, a coarser copy of the first goes in front. */
export function withNulls(digits: Digits, nulls: Uint8Array, nullsFirst: boolean): Digits {
  const { min, max } = digits.first ?? WIDEST;
  const nullWord = nullsFirst ? min - 1 : max + 1;
  const added = digits.first ? 0 : 1;
  return {
    load(depth, rows, start, end, words) {
      digits.load(Math.max(0, depth - added), rows, start, end, words);
      if (depth === 0) for (let i = start; i < end; i++) words[i] = nulls[rows[i]] !== 0 ? nullWord : words[i] >> added;
    },
    areEqual: digits.areEqual,
    continues: (depth, word) =>
      (depth > 0 || word !== nullWord) && (depth < added || digits.continues(depth - added, word)),
  };
}
