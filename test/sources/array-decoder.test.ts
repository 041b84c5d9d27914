import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { ArrayDecoder } from '../../src/sources/columnar/array-decoder.ts';
import { type Allocator, privateMemory } from '../../src/storage/allocator.ts';
import { Arena } from '../../src/storage/arena.ts';

const arena = Arena.reserve(256 << 20);
const GUARD = 0xa5;

/** Checks a property with arrays in the arena, and that no kernel wrote just outside one. */
function check<Value>(arbitrary: fc.Arbitrary<Value>, body: (value: Value, arrays: ArrayDecoder) => void): void {
  const property = fc.property(arbitrary, (value) => {
    const region = arena.newRegion();
    const guards: Uint8Array[] = [];
    const guarded: Allocator = {
      allocate(type, length) {
        const size = length * type.BYTES_PER_ELEMENT;
        const whole = region.allocator.allocate(Uint8Array, size + 256).fill(GUARD);
        guards.push(whole.subarray(0, 128), whole.subarray(128 + size));
        return new type(whole.buffer, whole.byteOffset + 128, length);
      },
      free() {},
    };
    body(value, new ArrayDecoder(arena, guarded));
    assert.ok(guards.every((guard) => guard.every((byte) => byte === GUARD)));
    region.release();
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
}

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)];
}

function littleEndian(value: number, bytes: number): number[] {
  return Array.from({ length: bytes }, (_, i) => (value >>> (8 * i)) & 255);
}

const run = fc.record({
  packed: fc.boolean(),
  seeds: fc.array(fc.nat(), { minLength: 1, maxLength: 40, size: 'max' }),
});

test('repeated and bit-packed runs of any width decode', () => {
  check(fc.tuple(fc.nat(31), fc.array(run, { minLength: 1 }), fc.nat(7)), ([width, runs, unread], arrays) => {
    const [bytes, values]: number[][] = [[], []];
    for (const { packed, seeds } of runs) {
      const length = packed ? 8 * Math.ceil(seeds.length / 8) : seeds.length;
      const items = Array.from({ length }, (_, i) => seeds[packed ? i % seeds.length : 0] % 2 ** width);
      const bits = items.reduce((all, value, i) => all | (BigInt(value) << BigInt(i * width)), 0n);
      const packedBytes = Array.from({ length: (length / 8) * width }, (_, i) =>
        Number((bits >> BigInt(8 * i)) & 255n),
      );
      bytes.push(
        ...(packed ? [length / 4 + 1, ...packedBytes] : [2 * length, ...littleEndian(items[0], Math.ceil(width / 8))]),
      );
      values.push(...items);
    }
    const wanted = values.slice(0, Math.max(1, values.length - unread));
    const output = arrays.integers(wanted.length);
    const max = Math.max(...wanted);
    arrays.unpackRuns(Uint8Array.from(bytes), width, max, output);
    assert.deepEqual([...output], wanted);
    assert.throws(() => arrays.unpackRuns(Uint8Array.from(bytes), width, max - 1, output), /out of range/);
    assert.throws(
      () => arrays.unpackRuns(Uint8Array.from(bytes), width, 2 ** 31, arrays.integers(values.length + 1)),
      /cut short/,
    );
  });
});

const tag = fc.record({
  literal: fc.uint8Array({ minLength: 1, maxLength: 300, size: 'max' }),
  kind: fc.nat(3),
  back: fc.oneof(fc.nat(20), fc.nat(2000)),
  length: fc.nat(63),
});

function snappyBlock(tags: readonly { literal: Uint8Array; kind: number; back: number; length: number }[]) {
  const [block, text]: number[][] = [[], []];
  for (const { literal: all, kind, back, length: seed } of tags) {
    if (kind === 0 || text.length === 0) {
      const literal = back % 2 ? all : all.subarray(0, seed + 1);
      const extra = literal.length <= 60 ? 0 : 2 + (back % 3);
      block.push(
        (extra ? 59 + extra : literal.length - 1) << 2,
        ...littleEndian(literal.length - 1, extra),
        ...literal,
      );
      text.push(...literal);
      continue;
    }
    const [offset, length] = [1 + (back % text.length), kind === 1 ? 4 + (seed % 8) : seed + 1];
    if (kind === 1) block.push(1 | ((length - 4) << 2) | ((offset >> 8) << 5), offset & 255);
    else block.push(kind | ((length - 1) << 2), ...littleEndian(offset, kind === 2 ? 2 : 4));
    for (let i = 0; i < length; i++) text.push(text[text.length - offset]);
  }
  return { block: Uint8Array.from([...varint(text.length), ...block]), text };
}

test('every kind of Snappy tag decodes, and a wrong length is refused', () => {
  check(fc.array(tag, { minLength: 1, maxLength: 30 }).map(snappyBlock), ({ block, text }, arrays) => {
    assert.deepEqual([...arrays.snappy(block, text.length)], text);
    for (const length of [text.length - 1, text.length + 1])
      assert.throws(() => arrays.snappy(block, length), /damaged/);
    assert.throws(() => arrays.snappy(block.subarray(0, -1), text.length), /damaged/);
  });
});

test('damaged input never makes a kernel write outside its output', () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1 });
  check(
    fc.tuple(fc.array(tag, { minLength: 1 }).map(snappyBlock), damage, fc.nat(40)),
    ([{ block, text }, changes, width], arrays) => {
      const { scratch } = arrays;
      const input = scratch.allocate(Uint8Array, block.length);
      input.set(block);
      for (const [at, byte] of changes) input[at % input.length] = byte;
      const attempts = [
        () => arrays.snappy(input, text.length),
        () => arrays.unpackRuns(input, width, 2 ** 31, arrays.integers(text.length)),
        () =>
          arrays.dropPrefixes(
            input,
            scratch.allocate(Int32Array, width + 1).fill(0),
            scratch.allocate(Uint8Array, input.length),
          ),
      ];
      for (const attempt of attempts) {
        try {
          attempt();
        } catch (thrown) {
          assert.match((thrown as Error).message, /damaged|cut short/);
        }
      }
    },
  );
});

test('longs keep their values and get exact bounds, or are left alone past 2^53', () => {
  const longs = fc
    .constantFrom(7n, 15n, 31n, 32n, 52n, 63n)
    .chain((bits) =>
      fc.bigInt64Array({ min: -(1n << bits), max: (1n << bits) - 1n, minLength: 1, maxLength: 40, size: 'max' }),
    );
  check(longs, (values, arrays) => {
    const numbers = Array.from(values, Number);
    const vector = arrays.safeLongVector(values);
    assert.equal(vector !== undefined, numbers.every(Number.isSafeInteger));
    if (vector)
      assert.deepEqual(
        [[...vector.values], vector.min, vector.max],
        [numbers, Math.min(...numbers), Math.max(...numbers)],
      );
  });
});

test('the bounds of floating numbers count NaN as infinity', () => {
  const values = fc.array(fc.oneof(fc.float(), fc.constant(Number.NaN), fc.integer({ min: -9, max: 9 })), {
    minLength: 1,
  });
  check(fc.tuple(values, fc.boolean()), ([numbers, single], arrays) => {
    const { min, max } = arrays.floatingVector(single ? Float32Array.from(numbers) : Float64Array.from(numbers));
    const ordered = numbers.map((value) => (Number.isNaN(value) ? Infinity : value));
    assert.ok(min === Math.min(...ordered) && max === Math.max(...ordered));
  });
});

test('prefixed strings are gathered by their rows, with no room for NULLs', () => {
  const strings = fc.array(fc.oneof(fc.string(), fc.string({ minLength: 250, maxLength: 270 })), { minLength: 1 });
  check(
    fc.tuple(strings, fc.array(fc.tuple(fc.nat(), fc.boolean())), fc.boolean()),
    ([entries, picks, isPrivate], arrays) => {
      const input = Uint8Array.from(entries.flatMap((text) => [...littleEndian(text.length, 4), ...Buffer.from(text)]));
      const offsets = arrays.scratch.allocate(Int32Array, entries.length + 1).fill(0);
      const bytes = arrays.scratch.allocate(Uint8Array, input.length);
      arrays.dropPrefixes(input, offsets, bytes);
      const rows = Int32Array.from(picks, ([row]) => row % entries.length);
      const nulls = Uint8Array.from(picks, ([, isNull]) => Number(isNull));
      const taken = arrays.gatherStrings(
        { offsets, bytes, ascii: true },
        rows,
        nulls,
        isPrivate ? privateMemory : arrays.scratch,
      );
      assert.deepEqual(
        picks.map((_, i) => Buffer.from(taken.bytes.subarray(taken.offsets[i], taken.offsets[i + 1])).toString()),
        picks.map(([, isNull], i) => (isNull ? '' : entries[rows[i]])),
      );
    },
  );
});
