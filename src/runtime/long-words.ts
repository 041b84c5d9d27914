// `Number(bigint)` calls into V8's runtime. A store to a BigInt64Array is compiled to one instruction.
const long = new BigInt64Array(1);
const words = new Int32Array(long.buffer);

/** Signed word 0 or 1 of the lowest 64 bits. */
export function wordOfLong(value: bigint, index: number): number {
  long[0] = value;
  return words[index];
}

/** The nearest double to a value that fits in 64 bits. */
export function numberOfLong(value: bigint): number {
  long[0] = value;
  return words[1] * 2 ** 32 + (words[0] >>> 0);
}
