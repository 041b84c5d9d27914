import { readFileSync } from 'node:fs';

/** Bytes past its output that `snappy` may write: a copy has up to 64, and is made before the end is tested. */
export const SNAPPY_SLACK = 80;

/** Integers past their output that `unpackRuns` and `sequence` may write. */
export const RUN_SLACK = 8;

type Action = (...addressesAndCounts: number[]) => void;
type Query<Result = number> = (...addressesAndCounts: number[]) => Result;

/** The files beside this one have each kernel's parameters. An address is a byte offset in the slab. */
export type DecodingKernels = Record<'copy' | 'sequence' | 'spread' | 'longsToDoubles' | 'gatherBytes', Action> &
  Record<`gather${number}` | `narrow${number}`, Action> &
  Record<'snappy' | 'unpackRuns' | 'countFrom' | 'longsToIntegers' | 'dropPrefixes' | 'gatherOffsets', Query> &
  Record<`bounds_${'i32' | 'f32' | 'f64'}`, Query<[min: number, max: number]>>;

export const DECODING_FILE = new URL('decoding.wasm', import.meta.url);

let module: WebAssembly.Module | undefined;
const instances = new WeakMap<WebAssembly.Memory, DecodingKernels>();

export function decodingKernelsFor(slab: WebAssembly.Memory): DecodingKernels {
  module ??= new WebAssembly.Module(readFileSync(DECODING_FILE));
  const kernels =
    instances.get(slab) ?? (new WebAssembly.Instance(module, { arena: { slab } }).exports as DecodingKernels);
  instances.set(slab, kernels);
  return kernels;
}
