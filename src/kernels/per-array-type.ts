import type { TypedArray } from '../storage/allocator.ts';

/**
 * Gives a separate copy of `kernel` for each type of array. V8 compiles a loop that has met one type several times
 * faster than one that has met them all. The kernel must use nothing but its parameters and globals.
 */
export function perArrayType<Kernel extends (...args: never[]) => unknown>(
  kernel: Kernel,
): (array: TypedArray) => Kernel {
  const copies = new Map<unknown, Kernel>();
  return ({ constructor: type }) => {
    let copy = copies.get(type);
    if (!copy) {
      copy = new Function(`return ${kernel}; // ${type.name}`)() as Kernel;
      copies.set(type, copy);
    }
    return copy;
  };
}
