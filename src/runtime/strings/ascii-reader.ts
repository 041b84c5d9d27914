const WINDOW = 8192;

/** Turns ASCII slices into strings. While they follow each other in a column, one call into Node serves many. */
export class AsciiReader {
  private bytes: Buffer | null = null;
  private window = '';
  private windowStart = 0;
  private previousEnd = -1;

  read(bytes: Buffer, start: number, end: number): string {
    const follows = start === this.previousEnd;
    this.previousEnd = end;
    if (bytes !== this.bytes || start < this.windowStart || end > this.windowStart + this.window.length) {
      // Only shared bytes are never rewritten.
      if (!follows || !(bytes.buffer instanceof SharedArrayBuffer)) return bytes.toString('latin1', start, end);
      this.bytes = bytes;
      this.window = bytes.toString('latin1', start, Math.max(start + WINDOW, end));
      this.windowStart = start;
    }
    return this.window.slice(start - this.windowStart, end - this.windowStart);
  }
}
