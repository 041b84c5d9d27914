// The decoding kernels as functions of arrays. Nothing here may detach an ArrayBuffer, as growing an unshared
// WebAssembly memory does: from then on V8 tests for it in every typed-array loop of the thread.
import { limitExceeded } from '../../errors/conditions/general.ts';
import {
  type DecodingKernels,
  decodingKernelsFor,
  RUN_SLACK,
  SNAPPY_SLACK,
} from '../../runtime/wasm/decoding/kernels.ts';
import {
  type Allocator,
  type ArrayType,
  arrayTypeOf,
  type NumberArray,
  type TypedArray,
} from '../../storage/allocator.ts';
import type { Arena } from '../../storage/arena.ts';
import { MAX_VECTOR_BYTES } from '../../storage/builders.ts';
import { narrowestArray } from '../../storage/make-vector.ts';
import type { NumberVector, Strings } from '../../storage/vector.ts';
import { type Bounds, isSafe } from '../../types/datum.ts';

type Call<Result> = (kernels: DecodingKernels, ...addresses: number[]) => Result;

/** No tag of Snappy gives more than this many bytes for each of its own. */
const SNAPPY_MAX_RATIO = 22;

/** Less than this, and scratch memory would be private. */
const MIN_STAGING_BYTES = 8192;

function bytesOf({ buffer, byteOffset, byteLength }: TypedArray): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Runs the kernels on arrays, wherever those lie. What it makes is in `scratch`, unless it is given an allocator. */
export class ArrayDecoder {
  readonly scratch: Allocator;
  readonly #arena: Arena;
  /** The whole arrays behind those that were made with slack. */
  readonly #padded = new WeakMap<TypedArray, TypedArray>();

  /** `scratch` must allocate all but small arrays in the arena. */
  constructor(arena: Arena, scratch: Allocator) {
    this.#arena = arena;
    this.scratch = scratch;
  }

  /** An array with room after it, as `unpackRuns` and `sequence` need of their output. */
  integers(length: number): Int32Array {
    return this.scratch.allocate(Int32Array, length + RUN_SLACK).subarray(0, length);
  }

  /** Frees the result of `snappy` early, and ignores any other array. */
  release(bytes: Uint8Array): void {
    const padded = this.#padded.get(bytes);
    if (padded) this.scratch.free(padded);
  }

  snappy(input: Uint8Array, length: number): Uint8Array {
    if (length < 0 || length > SNAPPY_MAX_RATIO * input.length) throw new Error('a Snappy block is damaged');
    const padded = this.scratch.allocate(Uint8Array, length + SNAPPY_SLACK);
    if (!this.#call([input], [padded], (run, from, to) => run.snappy(from, from + input.length, to, to + length)))
      throw new Error('a Snappy block is damaged');
    const output = padded.subarray(0, length);
    this.#padded.set(output, padded);
    return output;
  }

  /** Fills `output` from Parquet's runs, which are repeated or bit-packed. No value may be above `max`. */
  unpackRuns(input: Uint8Array, width: number, max: number, output: Int32Array): void {
    const count = output.length;
    const sound =
      width < 32 &&
      this.#call([input], [withSlack(output)], (run, from, to) =>
        run.unpackRuns(from, from + input.length, width, to, count),
      );
    if (!sound) throw new Error('a page is cut short');
    if (count > 0 && this.#bounds(output).max > max)
      throw new Error('a page holds a level or a dictionary index that is out of range');
  }

  sequence(first: number, step: number, output: Int32Array): void {
    this.#call([], [withSlack(output)], (run, to) => run.sequence(to, to + output.byteLength, first, step));
  }

  /** How many levels are `least` or more. */
  countFrom(least: number, levels: Int32Array): number {
    return this.#call([levels], [], (run, at) => run.countFrom(at, at + levels.byteLength, least));
  }

  /** Gives a row to each level from `exists` on: the next of `indices` from `present` on, and otherwise a NULL. */
  spread(
    levels: Int32Array,
    { exists, present }: Readonly<{ exists: number; present: number }>,
    indices: Int32Array,
    allocator: Allocator,
  ): { rows: Int32Array; nulls: Uint8Array } {
    const length = exists === 0 ? levels.length : this.countFrom(exists, levels);
    const [rows, nulls] = [this.scratch.allocate(Int32Array, length), allocator.allocate(Uint8Array, length)];
    this.#call([levels, indices], [rows, nulls], (run, at, ...others) =>
      run.spread(at, at + levels.byteLength, exists, present, ...others),
    );
    return { rows, nulls };
  }

  /** Much faster than `set`, which goes through unaligned shared memory a byte at a time. */
  copy(source: Uint8Array, target: Uint8Array, at: number): void {
    const place = target.subarray(at, at + source.length);
    this.#call([source], [place], (run, from, to) => run.copy(to, from, place.length));
  }

  /** The vector may keep `values` as its own. */
  floatingVector(values: Float32Array | Float64Array): NumberVector {
    return numberVector(values, this.#bounds(values));
  }

  /** The vector may keep `values` as its own. */
  integerVector(values: Int32Array): NumberVector {
    const bounds = this.#bounds(values);
    const type = arrayTypeOf(narrowestArray(bounds));
    if (type.BYTES_PER_ELEMENT === 4) return numberVector(values, bounds);
    const narrow = this.scratch.allocate(type, values.length);
    this.#call([values], [narrow], (run, from, to) =>
      run[`narrow${type.BYTES_PER_ELEMENT}`](from, from + values.byteLength, to),
    );
    return numberVector(narrow, bounds);
  }

  /** Undefined if a value is not a safe integer. */
  safeLongVector(values: BigInt64Array): NumberVector | undefined {
    const integers = this.scratch.allocate(Int32Array, values.length);
    if (this.#call([values], [integers], (run, from, to) => run.longsToIntegers(from, from + values.byteLength, to)))
      return this.integerVector(integers);
    this.scratch.free(integers);
    const doubles = this.scratch.allocate(Float64Array, values.length);
    this.#call([values], [doubles], (run, from, to) => run.longsToDoubles(from, from + values.byteLength, to));
    const vector = this.floatingVector(doubles);
    if (isSafe(vector)) return vector;
    this.scratch.free(doubles);
    return undefined;
  }

  /** Appends strings that each have their length before them. `offsets` starts with where the first goes. */
  dropPrefixes(input: Uint8Array, offsets: Int32Array, bytes: Uint8Array): void {
    const start = offsets[0];
    const place = bytes.subarray(start, start + input.length);
    const sound =
      place.length === input.length &&
      this.#call([input], [offsets, place], (run, from, first, to) =>
        run.dropPrefixes(
          from,
          from + input.length,
          first,
          first + offsets.byteLength - 4,
          to - start,
          to + place.length,
        ),
      );
    if (!sound) throw new Error('a page is cut short');
  }

  /** The `rows` must be in range. */
  gather<Values extends TypedArray>(entries: Values, rows: Int32Array, allocator: Allocator): Values {
    const values = allocator.allocate(entries.constructor as unknown as ArrayType<Values>, rows.length);
    this.#call([entries, rows], [values], (run, from, at, to) =>
      run[`gather${entries.BYTES_PER_ELEMENT}`](from, at, at + rows.byteLength, to),
    );
    return values;
  }

  /** The `rows` must be in range. */
  gatherStrings(entries: Strings, rows: Int32Array, nulls: Uint8Array | null, allocator: Allocator): Strings {
    const offsets = allocator.allocate(Int32Array, rows.length + 1);
    const total = this.#call([entries.offsets, rows, nulls ?? rows], [offsets], (run, from, at, flags, to) =>
      run.gatherOffsets(from, at, at + rows.byteLength, nulls ? flags : 0, to),
    );
    if (total > MAX_VECTOR_BYTES) throw limitExceeded('The size of one chunk of a column', '2 GB');
    const bytes = allocator.allocate(Uint8Array, total);
    this.#call([entries.offsets, entries.bytes, rows, offsets], [bytes], (run, starts, from, at, ends, to) =>
      run.gatherBytes(starts, from, at, at + rows.byteLength, ends, to, to + total),
    );
    return { offsets, bytes, ascii: entries.ascii };
  }

  #bounds(values: Int32Array | Float32Array | Float64Array): Bounds {
    if (values.length === 0) return { min: 0, max: 0 };
    const lane = values instanceof Int32Array ? 'i32' : values instanceof Float32Array ? 'f32' : 'f64';
    const [min, max] = this.#call([values], [], (run, at) => run[`bounds_${lane}`](at, at + values.byteLength));
    return { min, max };
  }

  /** A kernel sees one slab. Arrays from anywhere else are copied there, and outputs back again. */
  #call<Result>(inputs: readonly TypedArray[], outputs: readonly TypedArray[], call: Call<Result>): Result {
    const arrays = [...inputs, ...outputs];
    const slabs = arrays.map((array) => this.#arena.slabOf(array));
    const home = slabs.find(Boolean);
    if (home && slabs.every((slab) => slab === home))
      return call(decodingKernelsFor(home), ...arrays.map(({ byteOffset }) => byteOffset));

    let staged = arrays.filter((_, i) => !home || slabs[i] !== home);
    let staging = this.#stagingFor(staged);
    if (home && this.#arena.slabOf(staging) !== home) {
      this.scratch.free(staging);
      [staged, staging] = [arrays, this.#stagingFor(arrays)];
    }
    const copies = new Map<TypedArray, Uint8Array>();
    let used = 0;
    for (const array of staged) {
      staging.set(bytesOf(array), used);
      copies.set(array, staging.subarray(used, used + array.byteLength));
      used += paddedSize(array);
    }
    const kernels = decodingKernelsFor(this.#arena.slabOf(staging) as WebAssembly.Memory);
    const result = call(kernels, ...arrays.map((array) => (copies.get(array) ?? array).byteOffset));
    for (const [array, copy] of copies) if (outputs.includes(array)) bytesOf(array).set(copy);
    this.scratch.free(staging);
    return result;
  }

  #stagingFor(arrays: readonly TypedArray[]): Uint8Array {
    const size = arrays.reduce((total, array) => total + paddedSize(array), 0);
    return this.scratch.allocate(Uint8Array, Math.max(size, MIN_STAGING_BYTES));
  }
}

function paddedSize({ byteLength }: TypedArray): number {
  return Math.ceil(byteLength / 8) * 8;
}

function withSlack({ buffer, byteOffset, length }: Int32Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length + RUN_SLACK);
}

function numberVector(values: NumberArray, bounds: Bounds): NumberVector {
  return { encoding: 'numbers', length: values.length, nulls: null, nullCount: 0, ...bounds, values };
}
