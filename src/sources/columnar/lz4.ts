// LZ4 in the three wrappings that Parquet and Arrow use. The JavaScript packages cannot follow a frame's linked blocks.
import { asBuffer } from '../../runtime/utf8.ts';

/** Decodes one block into `output` from `start` on, and returns where it ends. */
function decodeBlock(input: Uint8Array, output: Uint8Array, start: number): number {
  let at = 0;
  let end = start;
  const extended = (nibble: number): number => {
    let length = nibble;
    if (nibble === 15)
      do length += input[at] ?? 0;
      while (input[at++] === 255);
    return length;
  };
  while (at < input.length) {
    const token = input[at++];
    const literals = extended(token >> 4);
    if (at + literals > input.length || end + literals > output.length) throw new Error('an LZ4 block is damaged');
    for (let i = 0; i < literals; i++) output[end++] = input[at++];
    if (at === input.length) break;
    const distance = input[at++] | (input[at++] << 8);
    const length = extended(token & 15) + 4;
    if (distance === 0 || distance > end || end + length > output.length) throw new Error('an LZ4 block is damaged');
    for (let i = 0; i < length; i++, end++) output[end] = output[end - distance];
  }
  return end;
}

export function decodeLz4Raw(input: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  return output.subarray(0, decodeBlock(input, output, 0));
}

/** Hadoop puts two sizes before each block. Some writers gave a raw block the same codec name. */
export function decodeLz4Hadoop(input: Uint8Array, length: number): Uint8Array {
  const bytes = asBuffer(input);
  const blocks: Uint8Array[] = [];
  let [at, total] = [0, 0];
  for (; at + 8 <= bytes.length; at += 8 + bytes.readUInt32BE(at + 4)) {
    total += bytes.readUInt32BE(at);
    blocks.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at + 4)));
  }
  if (at !== bytes.length || total !== length) return decodeLz4Raw(input, length);
  const output = new Uint8Array(length);
  return output.subarray(
    0,
    blocks.reduce((end, block) => decodeBlock(block, output, end), 0),
  );
}

const [HAS_BLOCK_CHECKSUMS, HAS_CONTENT_SIZE] = [0x10, 0x08];

export function decodeLz4Frame(input: Uint8Array): Uint8Array {
  const bytes = asBuffer(input);
  const flags = bytes[4];
  const maxBlock = 1 << (8 + 2 * ((bytes[5] >> 4) & 7));
  let output = new Uint8Array(0);
  let end = 0;
  for (let at = flags & HAS_CONTENT_SIZE ? 15 : 7; bytes.readInt32LE(at) !== 0; ) {
    const header = bytes.readInt32LE(at);
    const block = bytes.subarray(at + 4, at + 4 + (header & 0x7fffffff));
    if (end + maxBlock > output.length) {
      const larger = new Uint8Array(2 * end + maxBlock);
      larger.set(output);
      output = larger;
    }
    const isStored = header < 0;
    if (isStored) output.set(block, end);
    end = isStored ? end + block.length : decodeBlock(block, output, end);
    at += 4 + block.length + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0);
  }
  return output.subarray(0, end);
}
