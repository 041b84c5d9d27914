import { ByteWriter } from '../../src/runtime/text/byte-writer.ts';
import { containsAny, escaping, plainString, type ValueWriter } from '../values/value-writer.ts';
import type { Delimiting } from './row-format.ts';

export const STANDARD_CSV: Delimiting = { delimiter: ',', nullText: '', csv: { quote: '"', escape: '"' } };

/** The control characters that COPY's text format spells with a letter, from backspace on. */
export const CONTROL_LETTERS = 'btnvfr';
export const FIRST_CONTROL = 8;

/** Quotes or escapes what `writer` gives, so that it stays one field and is not taken for NULL. */
export function delimitedWriter(writer: ValueWriter, delimiting: Delimiting, alwaysQuote = false): ValueWriter {
  const { delimiter, nullText, csv } = delimiting;
  if (!csv) {
    const special = `\\${delimiter}\b\t\n\v\f\r`;
    const letter = (character: string): string => CONTROL_LETTERS[character.charCodeAt(0) - FIRST_CONTROL] ?? character;
    const pattern = anyOf(special);
    return escaping(writer, containsAny(special), (text) => text.replace(pattern, (found) => `\\${letter(found)}`));
  }
  const hasSyntax = containsAny(`${delimiter}${csv.quote}\r\n`);
  const [nullBytes, endMarker] = [Buffer.from(nullText), Buffer.from('\\.')];
  const spells = (word: Buffer, bytes: Buffer, start: number, end: number): boolean =>
    end - start === word.length && word.every((byte, i) => byte === bytes[start + i]);
  const pattern = anyOf(csv.quote + csv.escape);
  return escaping(
    writer,
    (bytes, start, end) =>
      alwaysQuote ||
      hasSyntax(bytes, start, end) ||
      spells(nullBytes, bytes, start, end) ||
      spells(endMarker, bytes, start, end),
    (text) => csv.quote + text.replace(pattern, (found) => csv.escape + found) + csv.quote,
  );
}

function anyOf(characters: string): RegExp {
  return new RegExp(`[${Buffer.from(characters).toString('hex').replace(/../g, '\\x$&')}]`, 'g');
}

const startsFormula = containsAny('=+-@\t\r');

/** Puts an apostrophe before text that a spreadsheet would run. */
export function withoutFormulas(writer: ValueWriter): ValueWriter {
  return escaping(
    writer,
    (bytes, start, end) => start < end && startsFormula(bytes, start, start + 1),
    (text) => `'${text}`,
  );
}

export function headerLine(names: readonly string[], delimiting: Delimiting, escapeFormulas = false): Buffer {
  const out = new ByteWriter();
  const writer = delimitedWriter(escapeFormulas ? withoutFormulas(plainString) : plainString, delimiting);
  names.forEach((name, i) => {
    if (i > 0) out.text(delimiting.delimiter);
    writer.write(out, name);
  });
  out.ascii('\n');
  return out.written();
}
