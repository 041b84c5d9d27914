/** How records and fields are marked. A byte of -1 means that there is none. */
export interface CsvDialect {
  readonly delimiter: string;
  readonly quote: number;
  /** Comes before a quote inside quotes. It is the quote itself where quotes are doubled. */
  readonly escape: number;
  readonly comment: number;
  /** With none, a record ends at LF, CR or both. */
  readonly lineEnd: number;
  /** Whether a line break inside quotes is part of the field. */
  readonly multiLine: boolean;
  readonly trimLeading: boolean;
  readonly trimTrailing: boolean;
}

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;

/** A batch of about this many fields stays in the processor's cache while its columns are converted. */
const BATCH_FIELDS = 16_384;

/** The bytes that a buffer needs for `length` bytes of input: unescaped fields are written after it. */
export function csvBufferSize(length: number): number {
  return 2 * length + 8;
}

const EACH_BYTE = 0x01010101;
const TOP_BITS = 0x80808080 | 0;
const ABOVE_CR = (CR + 1) * EACH_BYTE;

/** The next byte that is `sought`, given four times over, or is no greater than CR. Tests four bytes at a time. */
function nextSpecial(view: DataView, start: number, sought: number): number {
  for (let at = start; ; at = (at + 4) | 0) {
    const word = view.getInt32(at, true);
    const difference = word ^ sought;
    const found = (((difference - EACH_BYTE) & ~difference) | ((word - ABOVE_CR) & ~word)) & TOP_BITS;
    if (found !== 0) return (at + ((31 - Math.clz32(found & -found)) >> 3)) | 0;
  }
}

/** Finds the fields of UTF-8 text, a batch of records at a time, without copying any but those with escapes. */
export class CsvTokenizer {
  bytes: Buffer = Buffer.alloc(0);
  /** The records in the batch. */
  count = 0;
  /** Record `r` has the fields from `firstFields[r]` up to `firstFields[r + 1]`. */
  readonly firstFields = new Int32Array(BATCH_FIELDS + 1);
  readonly recordStarts = new Int32Array(BATCH_FIELDS);
  readonly recordEnds = new Int32Array(BATCH_FIELDS);
  starts = new Int32Array(2 * BATCH_FIELDS);
  ends = new Int32Array(2 * BATCH_FIELDS);
  quoted = new Uint8Array(2 * BATCH_FIELDS);
  /** Where the next record starts. */
  position = 0;
  /** Where a quote opened that the input never closed, or -1. */
  unclosedQuote = -1;
  /** How many quoted fields had text after their closing quote. They are kept as written. */
  strayQuotes = 0;

  private readonly dialect: CsvDialect;
  private readonly delimiter: Buffer;
  private readonly endsLine = new Uint8Array(256);
  private readonly endsBare = new Uint8Array(256);
  private readonly endsQuoted = new Uint8Array(256);
  private view: DataView = new DataView(new ArrayBuffer(0));
  private end = 0;
  private final = true;
  private spare = 0;

  constructor(dialect: CsvDialect) {
    this.dialect = dialect;
    this.delimiter = Buffer.from(dialect.delimiter);
    for (const byte of dialect.lineEnd < 0 ? [LF, CR] : [dialect.lineEnd]) {
      this.endsLine[byte] = this.endsBare[byte] = this.endsQuoted[byte] = 1;
    }
    this.endsBare[this.delimiter[0]] = 1;
    for (const byte of [dialect.quote, dialect.escape]) if (byte >= 0) this.endsQuoted[byte] = 1;
  }

  /** `bytes` must be `csvBufferSize(end)` long. Unless `final`, a record that reaches `end` is left unread. */
  reset(bytes: Buffer, start: number, end: number, final: boolean): void {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.position = start;
    this.end = end;
    this.final = final;
    this.unclosedQuote = -1;
    // A line end after the input spares the inner loops a bounds check.
    bytes[end] = this.dialect.lineEnd < 0 ? LF : this.dialect.lineEnd;
  }

  /** Reads a batch of the records that start before `limit`, leaving out blank lines and comments. */
  next(limit: number): boolean {
    const { bytes, end, firstFields } = this;
    const stop = Math.min(limit, end);
    let count = 0;
    this.spare = end + 1;
    while (this.position < stop && firstFields[count] < BATCH_FIELDS) {
      const start = this.position;
      const skipped = bytes[start] <= SPACE || bytes[start] === this.dialect.comment ? this.skipLine(start) : -1;
      const lineEnd = skipped >= 0 ? skipped : this.record(start, count);
      if (lineEnd >= end && !this.final) break;
      this.position = Math.min(lineEnd + 1, end);
      if (skipped >= 0) continue;
      this.recordStarts[count] = start;
      this.recordEnds[count++] = lineEnd;
    }
    this.count = count;
    return count > 0;
  }

  /** The end of the line if it is blank or a comment, and otherwise -1. */
  private skipLine(start: number): number {
    const { bytes, endsLine } = this;
    const comment = bytes[start] === this.dialect.comment;
    let at = start;
    while (endsLine[bytes[at]] === 0 && (comment || this.isPadding(bytes[at]))) at++;
    return endsLine[bytes[at]] === 1 ? at : -1;
  }

  private isPadding(byte: number): boolean {
    return byte <= SPACE && this.endsBare[byte] === 0;
  }

  /** Finds the fields of one record, and returns where its line ends. */
  private record(start: number, index: number): number {
    const { bytes, view, endsBare, endsLine } = this;
    const { quote, trimLeading, trimTrailing } = this.dialect;
    const width = this.delimiter.length;
    const usual = width === 1 && this.dialect.lineEnd < 0;
    const delimiters = Math.imul(this.delimiter[0], EACH_BYTE);
    let { starts, ends, quoted } = this;
    let field = this.firstFields[index];
    let at = start;
    for (;;) {
      if (field === starts.length) {
        this.grow();
        ({ starts, ends, quoted } = this);
      }
      if (trimLeading) while (this.isPadding(bytes[at])) at++;
      if (bytes[at] === quote) {
        at = this.quotedField(at, field);
      } else {
        const from = at;
        if (usual) at = nextSpecial(view, at, delimiters);
        if (!usual || endsBare[bytes[at]] === 0) at = this.bareEnd(at);
        let to = at;
        if (trimTrailing) while (to > from && bytes[to - 1] <= SPACE) to--;
        starts[field] = from;
        ends[field] = to;
        quoted[field] = 0;
      }
      field++;
      if (endsLine[bytes[at]] === 1) break;
      at += width;
    }
    this.firstFields[index + 1] = field;
    return at;
  }

  private endsField(at: number): boolean {
    const { bytes, delimiter } = this;
    if (this.endsBare[bytes[at]] === 0) return false;
    if (this.endsLine[bytes[at]] === 1) return true;
    for (let i = 1; i < delimiter.length; i++) if (bytes[at + i] !== delimiter[i]) return false;
    return true;
  }

  private bareEnd(start: number): number {
    let at = start;
    while (!this.endsField(at)) at++;
    return at;
  }

  /** Reads the field whose opening quote is at `open`, and returns where it ends. */
  private quotedField(open: number, field: number): number {
    const { bytes, endsQuoted, end } = this;
    const { quote, escape: escapeByte, multiLine } = this.dialect;
    const usual = escapeByte === quote && this.dialect.lineEnd < 0;
    let escaped = false;
    let firstBreak = -1;
    let at = open + 1;
    for (; ; at++) {
      if (usual) at = nextSpecial(this.view, at, Math.imul(quote, EACH_BYTE));
      while (endsQuoted[bytes[at]] === 0) at++;
      const byte = bytes[at];
      if (byte === escapeByte && (bytes[at + 1] === quote || bytes[at + 1] === escapeByte)) {
        escaped = true;
        at++;
      } else if (byte === quote) {
        break;
      } else if (byte !== escapeByte) {
        if (at >= end && this.final) this.unclosedQuote = open;
        if (at >= end || !multiLine) return this.setField(field, open + 1, at, escaped, at);
        if (firstBreak < 0) firstBreak = at;
      }
    }
    let after = at + 1;
    while (this.isPadding(bytes[after])) after++;
    if (this.endsField(after)) return this.setField(field, open + 1, at, escaped, after);
    if (!this.final && after + this.delimiter.length > end) return this.setField(field, open + 1, at, false, end);
    // The quote was only text. It must not swallow the lines up to the next one.
    this.strayQuotes++;
    const fieldEnd = this.bareEnd(firstBreak < 0 ? after : open);
    return this.setField(field, open, fieldEnd, false, fieldEnd);
  }

  private setField(field: number, start: number, end: number, escaped: boolean, next: number): number {
    this.starts[field] = escaped ? this.spare : start;
    this.ends[field] = escaped ? this.unescape(start, end) : end;
    this.quoted[field] = 1;
    return next;
  }

  private unescape(start: number, end: number): number {
    const { bytes } = this;
    const { quote, escape: escapeByte } = this.dialect;
    for (let at = start; at < end; at++) {
      if (bytes[at] === escapeByte && at + 1 < end && (bytes[at + 1] === quote || bytes[at + 1] === escapeByte)) at++;
      bytes[this.spare++] = bytes[at];
    }
    return this.spare;
  }

  private grow(): void {
    const { starts, ends, quoted } = this;
    this.starts = new Int32Array(2 * starts.length);
    this.ends = new Int32Array(2 * starts.length);
    this.quoted = new Uint8Array(2 * starts.length);
    this.starts.set(starts);
    this.ends.set(ends);
    this.quoted.set(quoted);
  }
}
