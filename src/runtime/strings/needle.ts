import { Utf8Builder } from './builder.ts';

export const NOT_FOUND = -1;

/** One bit of a `Uint16Array` entry stands for each place that a pair of bytes can have. */
const MAX_STRIDE = 16;

/** From this length a slice repays a call into Node, whose search also stays fast on repetitive text. */
const LONG_SLICE = 1024;

/** Probing pairs takes such strides with a longer needle that the native search gains nothing. */
const MAX_LOOK_AHEAD_LENGTH = 8;
const LOOK_AHEAD_AFTER = 2048;
const LOOK_AHEAD_FACTOR = 8;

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
  private looksAhead = false;
  /** The bytes searched in vain since the last find or look ahead. */
  private fruitless = 0;
  /** A range that is known to hold no occurrence. */
  private clearBytes: Buffer | null = null;
  private clearStart = 0;
  private clearEnd = 0;

  /** A needle that serves many searches, and so is worth an index. */
  static indexed(bytes: Uint8Array): Needle {
    const needle = new Needle().set(bytes, 0, bytes.length);
    needle.looksAhead = bytes.length > 0 && bytes.length <= MAX_LOOK_AHEAD_LENGTH;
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
    if (bytes === this.clearBytes && start >= this.clearStart && end <= this.clearEnd) {
      this.fruitless += end - start;
      return NOT_FOUND;
    }
    if (end - start >= LONG_SLICE) return this.findNatively(bytes, start, end);
    const found = this.findByPairs(bytes, start, end);
    this.fruitless = found === NOT_FOUND ? this.fruitless + end - start : 0;
    if (this.fruitless >= LOOK_AHEAD_AFTER) this.lookAhead(bytes, end);
    return found;
  }

  /**
   * A column's slices come in order, so where the needle is rare one native search rules out many of them. It reads
   * only a multiple of what has been asked for since the last one, so slices in any other order stay linear too.
   */
  private lookAhead(bytes: Buffer, from: number): void {
    const limit = Math.min(from + LOOK_AHEAD_FACTOR * this.fruitless, bytes.length);
    this.fruitless = 0;
    // Only shared bytes are never rewritten.
    if (!this.looksAhead || !(bytes.buffer instanceof SharedArrayBuffer)) return;
    const found = this.findNatively(bytes, from, limit);
    this.clearBytes = bytes;
    this.clearStart = from;
    this.clearEnd = found === NOT_FOUND ? limit : found;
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
