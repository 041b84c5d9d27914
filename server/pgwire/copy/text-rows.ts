import { malformedCopyData } from '../../../src/errors/conditions/server.ts';
import type { Zone } from '../../../src/runtime/datetime/zone.ts';
import type { Field } from '../../../src/types/data-type.ts';
import type { Datum } from '../../../src/types/datum.ts';
import { CONTROL_LETTERS, FIRST_CONTROL } from '../../results/delimited.ts';
import type { Delimiting } from '../../results/row-format.ts';
import { strictText } from '../../values/byte-reader.ts';
import { pgTextReader } from '../../values/pg-text-reader.ts';
import type { Parser } from '../../values/scalar-parser.ts';
import type { CopyOptions } from './options.ts';
import { type RowDecoder, rowTooLarge } from './row-decoder.ts';

const [LINE_FEED, RETURN, BACKSLASH] = Buffer.from('\n\r\\');

/** Decodes COPY's text and CSV formats. */
export class TextRows implements RowDecoder {
  line = 1;
  readonly #delimiting: Delimiting;
  readonly #fields: readonly Field[];
  readonly #parsers: readonly Parser[];
  readonly #forceNull: readonly boolean[];
  readonly #forceNotNull: readonly boolean[];
  readonly #maxLineBytes: number;
  #header: CopyOptions['header'];
  #unfinished: Buffer[] = [];
  #unfinishedBytes = 0;
  #quoted = false;
  #escaped = false;
  #ended = false;

  constructor(fields: readonly Field[], options: CopyOptions, zone: Zone, maxLineBytes: number) {
    this.#delimiting = options.delimiting as Delimiting;
    this.#fields = fields;
    this.#parsers = fields.map(({ type }) => pgTextReader(type, zone));
    const [forceNull, forceNotNull] = [new Set(options.forceNull), new Set(options.forceNotNull)];
    this.#forceNull = fields.map(({ name }) => forceNull.has(name));
    this.#forceNotNull = fields.map(({ name }) => forceNotNull.has(name));
    this.#header = options.header;
    this.#maxLineBytes = maxLineBytes;
  }

  push(bytes: Buffer, rows: Datum[][]): void {
    let start = 0;
    for (let end = this.#lineEnd(bytes, 0); end >= 0; end = this.#lineEnd(bytes, start)) {
      this.#takeLine(bytes.subarray(start, end), rows);
      start = end + 1;
    }
    if (start === bytes.length) return;
    this.#unfinished.push(bytes.subarray(start));
    this.#unfinishedBytes += bytes.length - start;
    if (this.#unfinishedBytes > this.#maxLineBytes) throw rowTooLarge(this.#maxLineBytes);
  }

  end(rows: Datum[][]): void {
    if (this.#quoted && !this.#ended) throw malformedCopyData('a quoted field has no end');
    if (this.#unfinishedBytes > 0) this.#takeLine(Buffer.alloc(0), rows);
  }

  /** Finds the next line feed that is neither quoted nor escaped. Its state carries over to the next message. */
  #lineEnd(bytes: Buffer, start: number): number {
    const { csv } = this.#delimiting;
    const quote = csv ? csv.quote.charCodeAt(0) : -1;
    const escapeByte = csv ? csv.escape.charCodeAt(0) : BACKSLASH;
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at];
      if (this.#escaped) this.#escaped = false;
      else if (byte === quote) this.#quoted = !this.#quoted;
      else if (byte === escapeByte) this.#escaped = this.#quoted || !csv;
      else if (byte === LINE_FEED && !this.#quoted) return at;
    }
    return -1;
  }

  #takeLine(last: Buffer, rows: Datum[][]): void {
    if (this.#unfinishedBytes + last.length > this.#maxLineBytes) throw rowTooLarge(this.#maxLineBytes);
    const whole = this.#unfinishedBytes > 0 ? Buffer.concat([...this.#unfinished, last]) : last;
    [this.#unfinished, this.#unfinishedBytes] = [[], 0];
    if (this.#ended) return;
    const line = strictText(whole.at(-1) === RETURN ? whole.subarray(0, -1) : whole);
    this.#ended = line === '\\.';
    if (this.#ended) return;
    if (this.#header === 'match') this.#checkHeader(this.#split(line));
    if (!this.#header) rows.push(this.#split(line).map((text, i) => (text === null ? null : this.#parsers[i](text))));
    this.#header = false;
    this.line++;
  }

  #checkHeader(names: readonly (string | null)[]): void {
    const wrong = this.#fields.find(({ name }, i) => name.toLowerCase() !== names[i]?.toLowerCase());
    if (wrong) throw malformedCopyData(`the header does not have the column ${wrong.name} in its place`);
  }

  #split(line: string): (string | null)[] {
    const { csv } = this.#delimiting;
    const texts = csv ? this.#splitCsv(line, csv) : this.#splitText(line);
    if (texts.length !== this.#fields.length) {
      throw malformedCopyData(`there are ${texts.length} fields for ${this.#fields.length} columns`);
    }
    return texts;
  }

  #splitText(line: string): (string | null)[] {
    const { delimiter, nullText } = this.#delimiting;
    const texts: (string | null)[] = [];
    for (let at = 0, start = 0; at <= line.length; at++) {
      if (line[at] === '\\' && at + 1 < line.length) {
        at++;
      } else if (at === line.length || line[at] === delimiter) {
        const text = line.slice(start, at);
        texts.push(text === nullText ? null : text.includes('\\') ? withoutEscapes(text) : text);
        start = at + 1;
      }
    }
    return texts;
  }

  #splitCsv(line: string, csv: NonNullable<Delimiting['csv']>): (string | null)[] {
    const { delimiter, nullText } = this.#delimiting;
    const texts: (string | null)[] = [];
    let [text, start, quoted, wasQuoted] = ['', 0, false, false];
    for (let at = 0; at <= line.length; at++) {
      const character = line[at];
      if (quoted && character === csv.escape && (line[at + 1] === csv.quote || line[at + 1] === csv.escape)) {
        text += line.slice(start, at);
        start = ++at;
      } else if (character === csv.quote) {
        text += line.slice(start, at);
        [start, quoted, wasQuoted] = [at + 1, !quoted, true];
      } else if (at === line.length || (character === delimiter && !quoted)) {
        text += line.slice(start, at);
        const mayBeNull = wasQuoted ? this.#forceNull[texts.length] : !this.#forceNotNull[texts.length];
        texts.push(mayBeNull && text === nullText ? null : text);
        [text, start, wasQuoted] = ['', at + 1, false];
      }
    }
    return texts;
  }
}

/** An escape by number stands for a byte, not a character. */
function withoutEscapes(text: string): string {
  const bytes = Buffer.from(text)
    .toString('latin1')
    .replace(/\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|(.))/gs, (_, octal?: string, hex?: string, other = '') => {
      if (octal || hex) return String.fromCharCode(Number.parseInt(octal ?? hex ?? '', octal ? 8 : 16) & 0xff);
      const control = CONTROL_LETTERS.indexOf(other);
      return control < 0 ? other : String.fromCharCode(FIRST_CONTROL + control);
    });
  return strictText(Buffer.from(bytes, 'latin1'));
}
