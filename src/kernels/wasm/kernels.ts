import { readFileSync } from 'node:fs';
import type { NumberArrayName } from '../../storage/allocator.ts';

/** Every address is a byte offset in the slab. See `source.ts`. */
export type RangeFilter = (values: number, mask: number, maskEnd: number, min: number, max: number) => number;
export type BitmapFilter = (
  values: number,
  mask: number,
  maskEnd: number,
  min: number,
  limit: number,
  bits: number,
) => number;

export type Kernels = Record<`range${NumberArrayName}`, RangeFilter> &
  Record<`bitmap${NumberArrayName}`, BitmapFilter> & {
    fillMask(mask: number, rows: number): void;
    listRows(mask: number, maskEnd: number, first: number, rows: number): void;
  };

export const KERNELS_FILE = new URL('kernels.wasm', import.meta.url);

let module: WebAssembly.Module | undefined;
const instances = new WeakMap<WebAssembly.Memory, Kernels>();

export function kernelsFor(slab: WebAssembly.Memory): Kernels {
  module ??= new WebAssembly.Module(readFileSync(KERNELS_FILE));
  const kernels = instances.get(slab) ?? (new WebAssembly.Instance(module, { arena: { slab } }).exports as Kernels);
  instances.set(slab, kernels);
  return kernels;
}
