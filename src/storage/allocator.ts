import { perArrayType } from '../runtime/per-array-type.ts';
import { kernelsReaching } from '../runtime/wasm/kernels.ts';

export type NumberArray = Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Float32Array | Float64Array;
export type TypedArray = NumberArray | Uint32Array | BigInt64Array;

export interface ArrayType<Instance extends TypedArray> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Instance;
}

/** The name of an array's type, which can cross between threads where the constructor cannot. */
export type NumberArrayName = keyof typeof NUMBER_ARRAYS;

export const NUMBER_ARRAYS = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Float32Array,
  Float64Array,
} as const;

export function arrayNameOf(array: NumberArray): NumberArrayName {
  return array[Symbol.toStringTag];
}

export function arrayTypeOf(name: NumberArrayName): ArrayType<NumberArray> {
  return NUMBER_ARRAYS[name];
}

/** A source of arrays. Those from shared memory cross between threads without being copied. */
export interface Allocator {
  /** The contents are whatever was there before. */
  allocate<Instance extends TypedArray>(type: ArrayType<Instance>, length: number): Instance;
  /** Gives back, early, a whole array that `allocate` returned. */
  free(array: TypedArray): void;
}

/** Ordinary collected memory, for what is small and short-lived. */
export const privateMemory: Allocator = {
  allocate: (type, length) => new type(new ArrayBuffer(length * type.BYTES_PER_ELEMENT), 0, length),
  free: () => {},
};

export function allocateZeroed<Instance extends TypedArray>(
  allocator: Allocator,
  type: ArrayType<Instance>,
  length: number,
): Instance {
  const array = allocator.allocate(type, length);
  // V8 fills shared memory an element at a time.
  const kernels = kernelsReaching(array);
  if (kernels) kernels.clear(array.byteOffset, array.byteLength);
  else new Uint8Array(array.buffer, array.byteOffset, array.byteLength).fill(0);
  return array;
}

const convert = perArrayType((source: NumberArray, target: NumberArray, at: number): void => {
  for (let i = 0; i < source.length; i++) target[at + i] = source[i];
});

/** Like `set`, which is several times slower than a loop when it converts into shared memory. */
export function copyNumbers(source: NumberArray, target: NumberArray, at: number): void {
  if (source.length < 256 || arrayNameOf(source) === arrayNameOf(target)) target.set(source, at);
  else convert(source, target)(source, target, at);
}

/** Copies into a new array, converting the elements if the types differ. */
export function allocateCopy<Instance extends NumberArray>(
  allocator: Allocator,
  type: ArrayType<Instance>,
  source: NumberArray,
): Instance {
  const array = allocator.allocate(type, source.length);
  copyNumbers(source, array, 0);
  return array;
}

/** Arrays for one morsel's use, all given back together. */
export class ScratchAllocator implements Allocator {
  static readonly #PRIVATE_BYTES = 4096;
  readonly #parent: Allocator;
  readonly #arrays = new Set<TypedArray>();

  constructor(parent: Allocator) {
    this.#parent = parent;
  }

  allocate<Instance extends TypedArray>(type: ArrayType<Instance>, length: number): Instance {
    if (length * type.BYTES_PER_ELEMENT <= ScratchAllocator.#PRIVATE_BYTES) return privateMemory.allocate(type, length);
    const array = this.#parent.allocate(type, length);
    this.#arrays.add(array);
    return array;
  }

  free(array: TypedArray): void {
    if (this.#arrays.delete(array)) this.#parent.free(array);
  }

  freeAll(): void {
    for (const array of this.#arrays) this.free(array);
  }
}

/** The same memory as 32-bit words, low word first. */
export function wordsOf(longs: BigInt64Array | Float64Array): Int32Array {
  return new Int32Array(longs.buffer, longs.byteOffset, 2 * longs.length);
}
