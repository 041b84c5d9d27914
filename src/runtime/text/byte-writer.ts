import { writeUtf8 } from '../utf8.ts';

const ZERO = 0x30;

/** Below this length a loop in JavaScript beats a call into Node. */
const SHORT = 48;

/** A growing buffer. Numbers are big-endian, as on the PostgreSQL wire. */
export class ByteWriter {
  buffer: Buffer;
  length = 0;

  constructor(capacity = 1024) {
    this.buffer = Buffer.allocUnsafe(capacity);
  }

  /** Makes room for `count` more bytes. It may replace `buffer`. */
  reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(Math.max(this.buffer.length * 2, this.length + count));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }

  written(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  byte(value: number): void {
    this.reserve(1);
    this.buffer[this.length++] = value;
  }

  int16(value: number): void {
    this.reserve(2);
    this.buffer[this.length++] = value >> 8;
    this.buffer[this.length++] = value;
  }

  int32(value: number): void {
    this.reserve(4);
    this.setInt32(this.length, value);
    this.length += 4;
  }

  /** A number must be a safe integer. */
  int64(value: number | bigint): void {
    if (typeof value === 'number') {
      this.int32(Math.floor(value / 2 ** 32));
      this.int32(value | 0);
    } else {
      this.reserve(8);
      this.length = this.buffer.writeBigInt64BE(value, this.length);
    }
  }

  float32(value: number): void {
    this.reserve(4);
    this.length = this.buffer.writeFloatBE(value, this.length);
  }

  float64(value: number): void {
    this.reserve(8);
    this.length = this.buffer.writeDoubleBE(value, this.length);
  }

  setInt32(at: number, value: number): void {
    const { buffer } = this;
    buffer[at] = value >> 24;
    buffer[at + 1] = value >> 16;
    buffer[at + 2] = value >> 8;
    buffer[at + 3] = value;
  }

  /** Leaves four bytes for a length that is not yet known, and returns where they are. */
  skipInt32(): number {
    this.reserve(4);
    this.length += 4;
    return this.length - 4;
  }

  bytes(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    const { buffer } = this;
    let at = this.length;
    this.length += end - start;
    if (end - start > SHORT) buffer.set(source.subarray(start, end), at);
    else for (let i = start; i < end; i++) buffer[at++] = source[i];
  }

  ascii(text: string): void {
    this.reserve(text.length);
    const { buffer } = this;
    let at = this.length;
    if (text.length > SHORT) at += buffer.write(text, at, 'latin1');
    else for (let i = 0; i < text.length; i++) buffer[at++] = text.charCodeAt(i);
    this.length = at;
  }

  /** Always valid UTF-8, since clients decode it: a byte that is not becomes U+FFFD. */
  text(text: string): void {
    this.reserve(text.length * 3);
    this.length = writeUtf8(text.toWellFormed(), this.buffer, this.length);
  }

  /** The decimal digits of a safe integer that is not negative, with zeros before them up to `width`. */
  digits(value: number, width = 1): void {
    if (value > 0x7fffffff) {
      const high = Math.floor(value / 1e9);
      this.digits(high, width - 9);
      this.digits(value - high * 1e9, 9);
      return;
    }
    let count = 1;
    for (let bound = 10; value >= bound; bound *= 10) count++;
    if (count < width) count = width;
    this.reserve(count);
    const { buffer, length: start } = this;
    let rest = value | 0;
    for (let at = start + count - 1; at >= start; at--) {
      const next = (rest / 10) | 0;
      buffer[at] = ZERO + rest - next * 10;
      rest = next;
    }
    this.length += count;
  }

  /** Removes what was written from `start` on, and returns it as text. */
  takeText(start: number): string {
    const text = this.buffer.toString('utf8', start, this.length);
    this.length = start;
    return text;
  }
}
