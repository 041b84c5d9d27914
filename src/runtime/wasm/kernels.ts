import { readFileSync } from 'node:fs';
import type { ElementArray } from './source.ts';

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

export type Kernels = Record<`range${ElementArray}`, RangeFilter> &
  Record<`bitmap${ElementArray}`, BitmapFilter> & {
    findCandidate(at: number, end: number, length: number, probes: number): number;
    touch(base: number, shift: number, rows: number, rowsEnd: number): number;
    clear(at: number, length: number): void;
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

/** A slab starts with its number, since an array from another thread has a buffer object of its own. */
export function slabNumberOf(buffer: SharedArrayBuffer): number {
  return new Int32Array(buffer, 0, 1)[0];
}

let threadSlabs: readonly WebAssembly.Memory[] = [];

/** A worker serves one arena, so its functions can find the kernels for a column's bytes without being handed them. */
export function adoptSlabs(slabs: readonly WebAssembly.Memory[]): void {
  threadSlabs = slabs;
}

/** The kernels that can reach an array, if this is a worker and the array is in its arena. */
export function kernelsReaching({ buffer }: ArrayBufferView): Kernels | undefined {
  const slab = buffer instanceof SharedArrayBuffer ? threadSlabs[slabNumberOf(buffer)] : undefined;
  return slab && kernelsFor(slab);
}
