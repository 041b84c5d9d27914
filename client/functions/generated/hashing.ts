// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input } from '../bind.ts';

/** The CRC-32 checksum. */
export const crc32 = bind<[bytes: Input]>('crc32', { parameters: ['bytes'] });

/** The 32-bit Murmur3 hash of the arguments, equal to Spark's. */
export const hash = bind<[...values: Input[]]>('hash', { parameters: ['values'], variadic: true });

/** The MD5 digest, in hexadecimal. */
export const md5 = bind<[bytes: Input]>('md5', { parameters: ['bytes'] });

/** The SHA-1 digest, in hexadecimal. */
export const sha = bind<[bytes: Input]>('sha', { parameters: ['bytes'] });

/** The SHA-1 digest, in hexadecimal. */
export const sha1 = bind<[bytes: Input]>('sha1', { parameters: ['bytes'] });

/** The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal. 0 means 256, and other lengths give NULL. */
export const sha2 = bind<[bytes: Input, bits: Input]>('sha2', { parameters: ['bytes', 'bits'] });

/** The 64-bit xxHash of the arguments, equal to Spark's. */
export const xxhash64 = bind<[...values: Input[]]>('xxhash64', { parameters: ['values'], variadic: true });
