import { failedReadFile } from '../../errors/conditions/files.ts';
import { type CsvDialect, CsvTokenizer, csvBufferSize } from '../../runtime/csv/tokenizer.ts';
import { type InputFile, lineAt } from '../files/input-file.ts';
import { alignedStart, FileWindow, type Span } from '../text/spans.ts';

/** The records of one span, a batch at a time. */
export class CsvBatches {
  readonly tokens: CsvTokenizer;
  /** The batch's records that are rows. */
  readonly rows: Int32Array;
  rowCount = 0;
  /** Records of nothing but separators that were left out. */
  emptyRecords = 0;
  /** Where the span's first record starts. */
  readonly start: number;
  private readonly file: InputFile;
  private readonly window: FileWindow;
  private readonly end: number;
  private readonly detect: boolean;

  constructor(file: InputFile, span: Span, dialect: CsvDialect, detect: boolean) {
    this.file = file;
    this.detect = detect;
    this.tokens = new CsvTokenizer(dialect);
    this.rows = new Int32Array(this.tokens.recordStarts.length);
    this.window = new FileWindow(file, csvBufferSize);
    this.start = alignedStart(file, span, dialect.lineEnd);
    this.end = span.end;
  }

  /** Where the next record starts. */
  get position(): number {
    return this.window.offset < 0 ? this.start : this.window.offset + this.tokens.position;
  }

  offsetOf(record: number): number {
    return this.window.offset + this.tokens.recordStarts[record];
  }

  next(): boolean {
    const { tokens, window } = this;
    while (!tokens.next(this.end - window.offset)) {
      if (this.position >= this.end) return false;
      window.moveTo(this.position);
      tokens.reset(window.bytes, 0, window.length, window.final);
    }
    if (this.detect && tokens.unclosedQuote >= 0) {
      const line = lineAt(this.file, window.offset + tokens.unclosedQuote);
      throw failedReadFile(
        this.file.name,
        `the quote that opens on line ${line} is never closed. If quotes are only text here, set the option quote to ''`,
      );
    }
    this.rowCount = 0;
    for (let record = 0; record < tokens.count; record++) {
      if (this.detect && this.isEmptyFrom(record, 0)) this.emptyRecords++;
      else this.rows[this.rowCount++] = record;
    }
    return true;
  }

  /** Whether the record has nothing but spaces from this column on. A lone `""` is how writers mark one NULL. */
  isEmptyFrom(record: number, column: number): boolean {
    const { bytes, firstFields, starts, ends, quoted } = this.tokens;
    const first = firstFields[record];
    const end = firstFields[record + 1];
    for (let field = first + column; field < end; field++) {
      for (let at = starts[field]; at < ends[field]; at++) if (bytes[at] > 0x20) return false;
    }
    return end > first + 1 || quoted[first] === 0;
  }
}
