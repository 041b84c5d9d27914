import { limitExceeded } from '../../errors/conditions/general.ts';
import { expectOnHeap } from '../heap-guard.ts';
import { writeUtf8 } from '../utf8.ts';
import { newView, viewOf, WORTH_WORDS } from './views.ts';

/** The longest string or binary that a function makes. */
const MAX_VALUE_LENGTH = 2 ** 28;

/** Below this length a loop in JavaScript beats a call into Node. */
const SHORT_COPY = 256;

export function checkValueLength(length: number): void {
  if (length > MAX_VALUE_LENGTH) throw limitExceeded('The length of a string or binary', MAX_VALUE_LENGTH);
  expectOnHeap(2 * length);
}

/** A reusable place in which one value is put together. Each write takes a position, and returns where it ended. */
export class Utf8Builder {
  bytes: Buffer = Buffer.allocUnsafeSlow(64);
  view: DataView = newView(this.bytes);

  /** Makes room for `length` bytes in all, keeping what was written. */
  reserve(length: number): Buffer {
    if (length > this.bytes.length) this.grow(length);
    return this.bytes;
  }

  append(at: number, source: Uint8Array, start: number, end: number): number {
    const length = end - start;
    const bytes = this.reserve(at + length);
    if (length > SHORT_COPY) bytes.set(source.subarray(start, end), at);
    else if (length >= WORTH_WORDS) this.copyWords(at, viewOf(source), start, length);
    else for (let i = 0; i < length; i++) bytes[at + i] = source[start + i];
    return at + length;
  }

  appendRepeated(at: number, source: Uint8Array, start: number, end: number, times: number): number {
    const filled = at + (end - start) * Math.max(times, 0);
    const bytes = this.reserve(filled);
    if (filled - at > SHORT_COPY) bytes.fill(source.subarray(start, end), at, filled);
    else for (let next = at; next < filled; ) next = this.append(next, source, start, end);
    return filled;
  }

  appendText(at: number, text: string): number {
    return writeUtf8(text, this.reserve(at + text.length * 3), at);
  }

  /** The last word overlaps the one before it, so no single bytes are left over. */
  private copyWords(at: number, source: DataView, start: number, length: number): void {
    const { view } = this;
    const last = length - 4;
    for (let i = 0; i < last; i += 4) view.setInt32(at + i, source.getInt32(start + i, true), true);
    view.setInt32(at + last, source.getInt32(start + last, true), true);
  }

  private grow(length: number): void {
    checkValueLength(length);
    const larger = Buffer.allocUnsafeSlow(Math.min(length * 2, MAX_VALUE_LENGTH));
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = newView(larger);
  }
}
