import assert from 'node:assert/strict';
import { closeSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { concatVectors } from '../../src/kernels/concat.ts';
import { KeyCodec } from '../../src/kernels/key-codec.ts';
import { bitmapWords, RowSelector } from '../../src/kernels/selection.ts';
import { sortChunks } from '../../src/kernels/sort/sort-chunks.ts';
import { comparatorFor, directedComparator } from '../../src/runtime/ordering.ts';
import { privateMemory } from '../../src/storage/allocator.ts';
import { Arena } from '../../src/storage/arena.ts';
import { chunkFromRows } from '../../src/storage/builders.ts';
import { readFlat, writeFlat } from '../../src/storage/flat-data.ts';
import { dictionaryVector, stringDictionary } from '../../src/storage/make-vector.ts';
import { datumReader, rowsOfChunk } from '../../src/storage/readers.ts';
import { openTemporaryFile } from '../../src/storage/temporary-file.ts';
import { sliceChunk } from '../../src/storage/vector.ts';
import {
  arrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  DOUBLE,
  decimalType,
  field,
  INT,
  STRING,
  structType,
} from '../../src/types/data-type.ts';

const settings = { seed: 20, numRuns: 150 };
const orNull = (values) => fc.option(values, { freq: 6 });
const text = fc.string({ unit: fc.constantFrom('a', 'b', '\0', 'é', '\uffff', '😀'), maxLength: 9 });
const doubles = fc.oneof(fc.double(), fc.constantFrom(0, -0, Number.NaN, Infinity, 1.5));

const typedValues = fc.constantFrom(
  [BOOLEAN, fc.boolean()],
  [INT, fc.oneof(fc.integer(), fc.nat(5))],
  [BIGINT, fc.bigInt(-(2n ** 45n), 2n ** 45n)],
  [BIGINT, fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-2n, 2n))],
  [decimalType(38, 2), fc.oneof(fc.bigInt(1n - 10n ** 38n, 10n ** 38n - 1n), fc.bigInt(-2n, 2n))],
  [DOUBLE, doubles],
  [DOUBLE, fc.double({ min: -3, max: 1e6, noNaN: true })],
  [STRING, text],
  [STRING, text.map((tail) => `one long shared start ${tail}`)],
  [BINARY, fc.uint8Array({ maxLength: 5 }).map((bytes) => Buffer.from(bytes))],
  [arrayType(STRING), fc.array(orNull(text), { maxLength: 3 })],
  [
    structType([field('a', DOUBLE), field('b', arrayType(INT))]),
    fc.tuple(orNull(doubles), fc.array(fc.nat(2), { maxLength: 2 })),
  ],
);

const columns = typedValues.chain(([type, values]) =>
  fc.tuple(fc.constant(type), fc.array(orNull(values), { minLength: 2, maxLength: 200, size: 'max' })),
);

const vectorOf = (type, datums, allocator = privateMemory) =>
  chunkFromRows(
    [type],
    datums.map((datum) => [datum]),
    allocator,
  ).columns[0];

test('vectors give back what they were built from, also once joined', () => {
  fc.assert(
    fc.property(columns, fc.nat(200), ([type, datums], cut) => {
      const parts = [datums.slice(0, cut), datums.slice(cut)].map((part) => vectorOf(type, part));
      const read = datumReader(concatVectors(parts, type, privateMemory), type);
      assert.deepEqual(
        datums.map((_, row) => read(row)),
        datums,
      );
    }),
    settings,
  );
});

test('a chunk comes back from a file as it went in', (t) => {
  const file = openTemporaryFile('test');
  t.after(() => closeSync(file));
  const entries = stringDictionary(Int32Array.of(0, 1, 3), Buffer.from('aé'), privateMemory);
  const ids = fc.oneof(fc.constant(entries.id), fc.constant('\udc80'), text);
  fc.assert(
    fc.property(columns, fc.nat(200), ids, fc.jsonValue(), ([type, datums], cut, id, json) => {
      const codes = Uint8Array.from(datums, (_, row) => row % 2);
      const vectors = [vectorOf(type, datums), dictionaryVector(codes, { ...entries, id }, null, privateMemory)];
      const chunk = sliceChunk({ length: datums.length, columns: vectors }, cut % datums.length, datums.length);
      const flat = { chunk, note: JSON.parse(JSON.stringify(json)) };
      assert.deepEqual(
        readFlat(
          file,
          writeFlat(file, flat, () => cut),
          privateMemory,
        ),
        flat,
      );
    }),
    settings,
  );
});

test('the radix sort is stable and agrees with the comparator', () => {
  fc.assert(
    fc.property(columns, fc.boolean(), fc.boolean(), ([type, datums], descending, nullsFirst) => {
      const rows = datums.map((datum, row) => [datum, row]);
      const key = { position: 0, descending, nullsFirst };
      const sorted = sortChunks(
        [chunkFromRows([type, INT], rows, privateMemory)],
        [type, INT],
        [key],
        Infinity,
        privateMemory,
      );
      const compare = directedComparator(type, key);
      assert.deepEqual(
        rowsOfChunk(sorted, [type, INT]),
        rows.toSorted((a, b) => compare(a[0], b[0])),
      );
    }),
    settings,
  );
});

test('encoded keys compare as their values do, and encoded values decode whole', () => {
  fc.assert(
    fc.property(columns, ([type, [a, b]]) => {
      const encode = (datum, purpose) => {
        const codec = new KeyCodec(type, purpose);
        const length = codec.encode(datum);
        return codec.bytes.subarray(0, length);
      };
      assert.equal(Buffer.compare(encode(a, 'key'), encode(b, 'key')), Math.sign(comparatorFor(type)(a, b)) + 0);
      assert.deepEqual(new KeyCodec(type, 'value').decode(encode(a, 'value'), 0), a);
    }),
    { ...settings, numRuns: 600 },
  );
});

test('the SIMD filters keep exactly the rows that pass, for every width of array', () => {
  const arena = Arena.reserve(2 ** 22);
  const offsets = fc.array(orNull(fc.integer({ min: -60, max: 60 })), { minLength: 1, maxLength: 300, size: 'max' });
  const centres = fc.constantFrom(0, 67, -32700, 2 ** 31 - 61, -(2 ** 40));
  const members = fc.option(fc.uniqueArray(fc.nat(50), { size: 'max', maxLength: 40 }));
  const layouts = fc.constantFrom(
    { stride: 1, sorted: false },
    { stride: 9, sorted: false },
    { stride: 9, sorted: true },
  );
  fc.assert(
    fc.property(
      offsets,
      centres,
      members,
      fc.boolean(),
      fc.nat(40),
      layouts,
      (spread, centre, chosen, shared, skipped, { stride, sorted }) => {
        const set = chosen?.map((member) => member * stride) ?? null;
        if (sorted) spread.sort((a, b) => a - b);
        const region = arena.newRegion();
        const values = spread.map((offset) => (offset === null ? null : centre + offset * stride));
        const vector = vectorOf(BIGINT, values, shared ? region.allocator : privateMemory);
        const bounds = { min: centre - 20 * stride, max: centre + 30 * stride };
        const bits = set && new Int32Array(bitmapWords(bounds));
        for (const member of set ?? []) bits[member >> 5] |= 1 << member;
        const filters = [null, bits].map((bitmap) => ({ ...bounds, position: 0, bits: bitmap, optional: false }));
        const selector = new RowSelector(filters, arena, region.allocator);
        const start = Math.min(skipped, values.length - 1);
        const count = selector.use([vector]) ? selector.select(start, values.length) : 0;
        const passes = (value) =>
          value !== null && value >= bounds.min && value <= bounds.max && (set?.includes(value - bounds.min) ?? true);
        assert.deepEqual(
          [...selector.kept.subarray(0, count)],
          [...values.keys()].filter((row) => row >= start && passes(values[row])),
        );
        region.release();
      },
    ),
    { ...settings, numRuns: 400 },
  );
  assert.equal(arena.usedBytes, 0);
});

test('allocations never overlap, and freed pages join up again', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(2), fc.nat(40000), fc.boolean()), { maxLength: 60, size: 'max' }), (steps) => {
      const arena = Arena.reserve(2 ** 22);
      const regions = [0, 1, 2].map(() => arena.newRegion());
      const live = [];
      steps.forEach(([region, length, freeOldest], mark) => {
        const { allocator } = regions[region];
        live.push({ allocator, mark, array: allocator.allocate(Uint8Array, length).fill(mark) });
        if (freeOldest) live[0].allocator.free(live.shift().array);
      });
      for (const { array, mark } of live) assert.ok(array.every((byte) => byte === mark));
      for (const region of regions) region.release();
      assert.equal(arena.newRegion().allocator.allocate(Uint8Array, 2 ** 22 * 0.9).byteOffset, 4096);
    }),
    { ...settings, numRuns: 25 },
  );
});
