// Finds the records of a JSON file: one to a line, or a document's top-level values and the items of its arrays.
import { type InputFile, readBlocks } from '../files/input-file.ts';
import { FileWindow, readLines, type Slice, SPAN_BYTES, type Span } from '../text/spans.ts';

/** For a document, `inArray` says whether the span starts among the items of a top-level array. */
export type JsonSpan = Span & Readonly<{ document: boolean; inArray: boolean }>;

const [QUOTE, APOSTROPHE, BACKSLASH, COMMA, SLASH, STAR, LF, BACKTICK] = Buffer.from('"\'\\,/*\n`');
const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = Buffer.from('{}[]');
const INCOMPLETE = -1;

export function readJsonRecords(file: InputFile, span: JsonSpan, separator: Buffer | undefined): Iterable<Slice> {
  return span.document ? readValues(file, span) : readLines(file, span, separator);
}

/** Cuts a document between records, which takes one pass over it. */
export function cutDocument(file: InputFile, start: number, checkpoint: () => void): JsonSpan[] {
  const spans: JsonSpan[] = [];
  let open: JsonSpan = { start, end: file.size, aligned: true, document: true, inArray: false };
  if (file.size - start < 2 * SPAN_BYTES) return [open];
  for (const { offset, inArray, start: at } of readValues(file, open)) {
    if (at === 0) checkpoint();
    if (offset - open.start < SPAN_BYTES) continue;
    spans.push({ ...open, end: offset });
    open = { ...open, start: offset, inArray };
  }
  return [...spans, open];
}

function* readValues(file: InputFile, span: JsonSpan): Generator<Slice & { inArray: boolean }> {
  let { start: position, inArray } = span;
  for (const window = new FileWindow(file); position < span.end; ) {
    window.moveTo(position);
    const bytes = window.bytes.subarray(0, window.length);
    for (let start = 0; start < bytes.length && position < span.end; start = position - window.offset) {
      const byte = bytes[start];
      const isBracket = byte === (inArray ? CLOSE_ARRAY : OPEN_ARRAY);
      if (isBracket) inArray = !inArray;
      if (isBracket || byte <= 0x20 || byte === COMMA) {
        position++;
        continue;
      }
      const isRemark = byte === BACKTICK || opensComment(bytes, start);
      let end = isRemark ? commentEnd(bytes, start) : valueEnd(bytes, start);
      if (end === INCOMPLETE && !window.final) break;
      if (end === INCOMPLETE) end = bytes.length;
      if (!isRemark) yield { bytes, start, end, offset: position, inArray };
      position = window.offset + end;
    }
  }
  // A file that was cut short between two items would otherwise pass for whole.
  if (inArray && span.end === file.size)
    yield { bytes: Buffer.from('['), start: 0, end: 1, offset: file.size, inArray };
}

function opensComment(bytes: Buffer, at: number): boolean {
  return bytes[at] === SLASH && (bytes[at + 1] === SLASH || bytes[at + 1] === STAR);
}

/** Also passes a Markdown fence, which ends with its line. */
function commentEnd(bytes: Buffer, start: number): number {
  const isBlock = bytes[start + 1] === STAR;
  const found = bytes.indexOf(isBlock ? '*/' : LF, start + 2);
  return found < 0 ? INCOMPLETE : found + (isBlock ? 2 : 1);
}

/** Only matches brackets and quotes. The parser finds any other fault. */
function valueEnd(bytes: Buffer, start: number): number {
  let depth = 0;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE || byte === APOSTROPHE) {
      for (at++; at < bytes.length && bytes[at] !== byte; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
      depth++;
    } else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) {
      if (--depth <= 0) return depth === 0 || at === start ? at + 1 : at;
    } else if (depth === 0 && (byte <= 0x20 || byte === COMMA)) {
      return at;
    } else if (opensComment(bytes, at)) {
      at = commentEnd(bytes, at) - 1;
      if (at < 0) break;
    }
  }
  return INCOMPLETE;
}

/** The first two lines that are not blank. None if the first is too long to look at; the second may be cut short. */
export function firstLines(file: InputFile, start: number): string[] {
  const [block = Buffer.alloc(0)] = readBlocks(file, start);
  const lines = block
    .toString('utf8')
    .trimStart()
    .split(/[\r\n]\s*/, 2);
  return lines.length > 1 || start + block.length >= file.size ? lines : [];
}
