import { createHash } from 'node:crypto';
import { js } from '../../emit/code.ts';
import { narrow } from '../../emit/value.ts';
import { writeMd5 } from '../../runtime/digests/md5.ts';
import { BIGINT, BINARY, INT, STRING } from '../../types/data-type.ts';
import { defineScalar, overload } from '../scalar.ts';
import { built, sliceOf, spread } from '../strings/slices.ts';

function hexDigest(algorithm: string, bytes: Uint8Array): string {
  return createHash(algorithm).update(bytes).digest('hex');
}

export const md5 = defineScalar({
  name: 'md5',
  parameters: ['bytes'],
  summary: 'The MD5 digest, in hexadecimal.',
  examples: [{ sql: "SELECT md5('tea')", result: '7239ea2b5dc943f61f3c0a0276c20974' }],
  overloads: [
    overload({
      args: [BINARY],
      returns: STRING,
      emit(args, site) {
        const bytes = sliceOf(args, site);
        return built(site.block, true, (builder) => js`${writeMd5}(${builder}, ${spread(bytes)})`);
      },
    }),
  ],
});

export const sha1 = defineScalar({
  name: 'sha1',
  aliases: ['sha'],
  parameters: ['bytes'],
  summary: 'The SHA-1 digest, in hexadecimal.',
  examples: [{ sql: "SELECT sha1('tea')", result: '75490f32c06a50051804339453d3fe2f0cd5564b' }],
  overloads: [overload({ args: [BINARY], returns: STRING, run: (bytes) => hexDigest('sha1', bytes) })],
});

const SHA2_LENGTHS = [224, 256, 384, 512];

export const sha2 = defineScalar({
  name: 'sha2',
  parameters: ['bytes', 'bits'],
  summary: 'The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal. 0 means 256, and other lengths give NULL.',
  examples: [{ sql: "SELECT sha2('tea', 224)", result: 'ab2f614346b6ca34caf73da3b89fdf3988f06f87e9e990f7d51180d7' }],
  overloads: [
    overload({
      args: [BINARY, INT],
      returns: STRING,
      run: (bytes, bits) => (SHA2_LENGTHS.includes(bits || 256) ? hexDigest(`sha${bits || 256}`, bytes) : null),
    }),
  ],
});

/** Node has `zlib.crc32` only from 20.15. */
function checksummer(): (bytes: Uint8Array, start: number, end: number) => number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  return (bytes, start, end) => {
    let crc = -1;
    for (let at = start; at < end; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 0xff];
    return ~crc >>> 0;
  };
}

export const crc32 = defineScalar({
  name: 'crc32',
  parameters: ['bytes'],
  summary: 'The CRC-32 checksum.',
  examples: [{ sql: "SELECT crc32('tea')", result: '2391201714' }],
  overloads: [
    overload({
      args: [BINARY],
      returns: BIGINT,
      emit: (args, site) => narrow(js`${checksummer()}(${spread(sliceOf(args, site))})`, { min: 0, max: 2 ** 32 - 1 }),
    }),
  ],
});
