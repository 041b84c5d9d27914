import { type Kernels, kernelsReaching } from '../wasm/kernels.ts';
import { Utf8Builder } from './builder.ts';

export const NOT_FOUND = -1;

/** One bit of a `Uint16Array` entry stands for each place that a pair of bytes can have. */
const MAX_STRIDE = 16;

/** From this length a slice repays a call into Node, whose search also stays fast on repetitive text. */
const LONG_SLICE = 1024;

/** A column's slices come in order, so one search runs on past a slice that follows closely on the last. */
const MAX_GAP = 512;
const LOOK_AHEAD = 8192;

function hashPair(first: number, second: number): number {
  return (first << 4) ^ second;
}

/** Bytes to look for in slices. */
export class Needle {
  length = 0;
  private readonly store = new Utf8Builder();
  /** For each pair of bytes, the offsets at which the needle may have it. */
  private pairOffsets: Uint16Array | null = null;
  private stride = 0;
  /** The first, middle and last byte, which the SIMD search looks for; -1 for a needle that does not use it. */
  private probes = -1;
  /** The bytes searched last, and the kernels that reach them. Bytes in the arena are never rewritten. */
  private searched: Buffer | null = null;
  private kernels: Kernels | undefined;
  /** No occurrence starts in this range of those bytes. */
  private clearStart = 0;
  private clearEnd = 0;

  /** A needle that serves many searches, and so is worth an index. */
  static indexed(bytes: Uint8Array): Needle {
    const needle = new Needle().set(bytes, 0, bytes.length);
    if (bytes.length > 0) needle.probes = bytes[0] | (bytes[bytes.length >> 1] << 8) | (bytes[bytes.length - 1] << 16);
    if (bytes.length < 2) return needle;
    needle.stride = Math.min(bytes.length - 1, MAX_STRIDE);
    needle.pairOffsets = new Uint16Array(1 << 12);
    for (let i = 0; i < needle.stride; i++) needle.pairOffsets[hashPair(bytes[i], bytes[i + 1])] |= 1 << i;
    return needle;
  }

  /** Reuses a needle that has no index. */
  set(bytes: Uint8Array, start: number, end: number): this {
    this.length = this.store.append(0, bytes, start, end);
    return this;
  }

  isPrefixOf(bytes: Uint8Array, start: number, end: number): boolean {
    return end - start >= this.length && this.isAt(bytes, start);
  }

  isSuffixOf(bytes: Uint8Array, start: number, end: number): boolean {
    return end - start >= this.length && this.isAt(bytes, end - this.length);
  }

  /** Where the first occurrence inside the slice starts. */
  find(bytes: Buffer, start: number, end: number): number {
    if (end - start >= LONG_SLICE) return this.findNatively(bytes, start, end);
    if (bytes !== this.searched) {
      this.searched = bytes;
      this.kernels = this.probes < 0 ? undefined : kernelsReaching(bytes);
      this.clearStart = this.clearEnd = 0;
    }
    if (this.kernels === undefined) return this.findByPairs(bytes, start, end);
    const lastStart = end - this.length;
    if (start >= this.clearStart && lastStart < this.clearEnd) return NOT_FOUND;
    return this.findWithSimd(this.kernels, bytes, start, lastStart);
  }

  private findWithSimd(kernels: Kernels, bytes: Buffer, start: number, lastStart: number): number {
    const follows = start >= this.clearStart && start <= this.clearEnd + MAX_GAP;
    const limit = Math.min(lastStart + 1 + (follows ? LOOK_AHEAD : 0), bytes.length - this.length + 1);
    const origin = bytes.byteOffset;
    let at = follows ? Math.max(start, this.clearEnd) : start;
    for (; at < limit; at++) {
      at = (kernels.findCandidate(origin + at, origin + limit, this.length, this.probes) - origin) | 0;
      if (at >= limit || this.isAt(bytes, at)) break;
    }
    this.clearStart = start;
    this.clearEnd = at;
    return at <= lastStart ? at : NOT_FOUND;
  }

  private findByPairs(bytes: Uint8Array, start: number, end: number): number {
    const { pairOffsets, stride } = this;
    const lastStart = end - this.length;
    if (pairOffsets === null) return this.findBytewise(bytes, start, lastStart);
    // Every occurrence covers one of the probed pairs, so most bytes are never read.
    for (let probe = start + stride - 1; probe < lastStart + stride; probe += stride) {
      let offsets = pairOffsets[hashPair(bytes[probe], bytes[probe + 1])];
      while (offsets !== 0) {
        const offset = 31 - Math.clz32(offsets);
        if (probe - offset <= lastStart && this.isAt(bytes, probe - offset)) return probe - offset;
        offsets ^= 1 << offset;
      }
    }
    return NOT_FOUND;
  }

  findLast(bytes: Uint8Array, start: number, end: number): number {
    for (let at = end - this.length; at >= start; at--) if (this.isAt(bytes, at)) return at;
    return NOT_FOUND;
  }

  private findBytewise(bytes: Uint8Array, start: number, lastStart: number): number {
    if (this.length === 0) return start;
    const first = this.store.bytes[0];
    for (let at = start; at <= lastStart; at++) if (bytes[at] === first && this.isAt(bytes, at)) return at;
    return NOT_FOUND;
  }

  private findNatively(bytes: Buffer, start: number, end: number): number {
    const index = bytes.subarray(start, end).indexOf(this.store.bytes.subarray(0, this.length));
    return index < 0 ? NOT_FOUND : start + index;
  }

  private isAt(bytes: Uint8Array, at: number): boolean {
    const own = this.store.bytes;
    for (let i = 0; i < this.length; i++) if (bytes[at + i] !== own[i]) return false;
    return true;
  }
}
