// A text file is cut into spans of bytes. Each is read through a small window, which grows only for a long record.

import { invalidOptions } from '../../errors/conditions/formats.ts';
import { limitExceeded } from '../../errors/conditions/general.ts';
import type { FormatOptions } from '../../runtime/format-options.ts';
import { type InputFile, readBytes, readInto } from '../files/input-file.ts';
import type { Part } from '../format.ts';
import type { TextFile } from './decode.ts';

/** The records that start from `start` up to `end`. Unless `aligned`, `start` may be in the middle of one. */
export type Span = Readonly<{ start: number; end: number; aligned: boolean }>;

/** Some hundred thousand rows of a typical table. */
export const SPAN_BYTES = 1 << 23;

const WINDOW_BYTES = 1 << 19;
const MAX_RECORD_BYTES = 1 << 28;

const [LF, CR] = [0x0a, 0x0d];

export function cutIntoSpans(start: number, end: number): Span[] {
  const count = Math.ceil((end - start) / SPAN_BYTES);
  const edge = (index: number): number => start + Math.floor((index * (end - start)) / count);
  return Array.from({ length: count }, (_, i) => ({ start: edge(i), end: edge(i + 1), aligned: i === 0 }));
}

/** Where the span's first line starts. With a `lineEnd` of -1, CR and LF each count as one. */
export function alignedStart(file: InputFile, { start, end, aligned }: Span, lineEnd: number): number {
  if (aligned) return start;
  for (let at = start - 1; at < end; at += 4096) {
    const found = readBytes(file, at, 4096).findIndex((byte) =>
      lineEnd < 0 ? byte === LF || byte === CR : byte === lineEnd,
    );
    if (found >= 0) return at + found + 1;
  }
  return end;
}

export class FileWindow {
  /** Has the room that `bufferSize` asks for, beyond the `length` bytes of the file. */
  bytes: Buffer = Buffer.alloc(0);
  length = 0;
  /** Where in the file `bytes` starts. */
  offset = -1;
  private readonly file: InputFile;
  private readonly bufferSize: (length: number) => number;

  constructor(file: InputFile, bufferSize = (length: number): number => length) {
    this.file = file;
    this.bufferSize = bufferSize;
  }

  get final(): boolean {
    return this.offset + this.length >= this.file.size;
  }

  /** Moving to where it is already means that a record did not fit, so the window grows. */
  moveTo(offset: number): void {
    const wanted = offset === this.offset ? 4 * this.length : WINDOW_BYTES;
    if (wanted > 2 * MAX_RECORD_BYTES) throw limitExceeded(`The length of a record in ${this.file.name}`, '512 MB');
    const length = Math.min(wanted, this.file.size - offset);
    if (this.bytes.length < this.bufferSize(length)) this.bytes = Buffer.allocUnsafeSlow(this.bufferSize(length));
    this.offset = offset;
    this.length = readInto(this.file, offset, this.bytes.subarray(0, length));
  }
}

/** A record's bytes, which are valid until the next one is asked for, and its place in the file. */
export type Slice = Readonly<{ bytes: Buffer; start: number; end: number; offset: number }>;

/** Lines that end at `separator`, or without one at LF, CR or both. A span with a separator must be aligned. */
export function* readLines(file: InputFile, span: Span, separator?: Buffer): Generator<Slice> {
  let position = alignedStart(file, span, -1);
  if (!span.aligned && readBytes(file, position - 1, 2).toString('latin1') === '\r\n') position++;
  for (const window = new FileWindow(file); position < span.end; ) {
    window.moveTo(position);
    const bytes = window.bytes.subarray(0, window.length);
    const hasReturns = !separator && bytes.includes(CR);
    for (let start = 0; start < bytes.length && position < span.end; start = position - window.offset) {
      let end = hasReturns ? firstBreak(bytes, start) : bytes.indexOf(separator ?? LF, start);
      if ((end < 0 || end === bytes.length - 1) && !window.final) break;
      if (end < 0) end = bytes.length;
      yield { bytes, start, end, offset: position };
      position = window.offset + end + (separator?.length ?? (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
    }
  }
}

function firstBreak(bytes: Buffer, start: number): number {
  for (let at = start; at < bytes.length; at++) if (bytes[at] === LF || bytes[at] === CR) return at;
  return -1;
}

export function lineSeparator(options: FormatOptions): Buffer | undefined {
  const separator = options.text('lineSep');
  if (separator === '') throw invalidOptions('lineSep may not be empty');
  return separator === undefined || separator === '\n' ? undefined : Buffer.from(separator);
}

/** A separator of the user's own may overlap itself, so such a file is read from its start. */
export function lineSpans({ file, start }: TextFile, inOnePiece: boolean): Span[] {
  return inOnePiece ? [{ start, end: file.size, aligned: true }] : cutIntoSpans(start, file.size);
}

/** A part for each span of each file, with its rows estimated from its size. */
export function partsOfSpans<Detail extends Span>(
  files: readonly TextFile[],
  spansByFile: readonly (readonly Detail[])[],
  bytesPerRow: number,
): Part<Detail>[] {
  return files.flatMap(({ file }, origin) =>
    spansByFile[origin].map((detail) => ({
      origin,
      file,
      detail,
      rows: Math.ceil((detail.end - detail.start) / bytesPerRow),
    })),
  );
}
