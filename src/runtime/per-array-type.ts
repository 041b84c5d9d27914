import { runInThisContext } from 'node:vm';

/**
 * Gives a separate copy of `kernel` for each type of array, or pair of types. V8 compiles a loop that has met one type
 * several times faster than one that has met them all. The kernel must use nothing but its parameters and globals.
 */
export function perArrayType<Kernel extends (...args: never[]) => unknown>(
  kernel: Kernel,
): (array: ArrayBufferView, other?: ArrayBufferView) => Kernel {
  const copies = new Map<unknown, Map<unknown, Kernel>>();
  return ({ constructor: type }, other) => {
    const known = copies.get(type)?.get(other?.constructor);
    if (known) return known;
    // A process that runs UDFs refuses `new Function`.
    const copy: Kernel = runInThisContext(`(${kernel}) // ${type.name} ${other?.constructor.name}`);
    copies.set(type, (copies.get(type) ?? new Map()).set(other?.constructor, copy));
    return copy;
  };
}
