import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { ArrayDecoder } from './array-decoder.ts';
import { decodeLz4Hadoop, decodeLz4Raw } from './lz4.ts';

/** `length` is the size of the result. */
export type Decompress = (input: Uint8Array, length: number, arrays: ArrayDecoder) => Uint8Array;

/** By Parquet's names. */
const LOADERS = new Map<string, () => Promise<Decompress>>([
  ['UNCOMPRESSED', async () => (input) => input],
  ['SNAPPY', async () => (input, length, arrays) => arrays.snappy(input, length)],
  ['GZIP', async () => (input, length) => gunzipSync(input, { maxOutputLength: length })],
  ['BROTLI', async () => (input, length) => brotliDecompressSync(input, { maxOutputLength: length })],
  ['LZ4', async () => decodeLz4Hadoop],
  ['LZ4_RAW', async () => decodeLz4Raw],
  ['ZSTD', loadZstd],
]);

/** A `length` of 0 lets the frame tell. */
export async function loadZstd(): Promise<(input: Uint8Array, length: number) => Uint8Array> {
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await withoutFetch(() => decoder.init());
  return (input, length) => decoder.decode(input, length);
}

/** Where there is a `fetch`, the library loads its code through it, and the streams behind that detach buffers. */
function withoutFetch<Result>(action: () => Result): Result {
  const original = Object.getOwnPropertyDescriptor(globalThis, 'fetch');
  Reflect.deleteProperty(globalThis, 'fetch');
  try {
    return action();
  } finally {
    if (original) Object.defineProperty(globalThis, 'fetch', original);
  }
}

const loaded = new Map<string, Promise<Decompress>>();

/** An unknown codec fails only when it is used. */
export function loadCodec(name: string): Promise<Decompress> {
  const unsupported = async (): Promise<Decompress> => () => {
    throw new Error(`the compression ${name} is not supported`);
  };
  const codec = loaded.get(name) ?? (LOADERS.get(name) ?? unsupported)();
  loaded.set(name, codec);
  return codec;
}
