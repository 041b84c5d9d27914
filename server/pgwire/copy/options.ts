import { unsupportedFeature } from '../../../src/errors/conditions/general.ts';
import { invalidCopyOption } from '../../../src/errors/conditions/server.ts';
import type { Options } from '../../../src/plan/unresolved/node.ts';
import type { Field } from '../../../src/types/data-type.ts';
import type { Delimiting } from '../../results/row-format.ts';

/** How binary COPY data starts: a signature, then flags and the length of an extension, both 0 here. */
export const BINARY_SIGNATURE = Buffer.from('PGCOPY\n\xff\r\n\0', 'latin1');
export const BINARY_HEADER = Buffer.concat([BINARY_SIGNATURE, Buffer.alloc(8)]);

export interface CopyOptions {
  /** Undefined for the binary format. */
  readonly delimiting: Delimiting | undefined;
  readonly header: boolean | 'match';
  /** Column names. */
  readonly forceQuote: readonly string[];
  readonly forceNull: readonly string[];
  readonly forceNotNull: readonly string[];
}

const OPTIONS_BY_FORMAT = new Map([
  ['binary', []],
  ['text', ['delimiter', 'null', 'header']],
  ['csv', ['delimiter', 'null', 'header', 'quote', 'escape', 'force_quote', 'force_null', 'force_not_null']],
]);

const ONLY_FOR = { in: ['force_null', 'force_not_null'], out: ['force_quote'] };

export function readCopyOptions(direction: 'in' | 'out', written: Options, fields: readonly Field[]): CopyOptions {
  const options = new Map<string, string>();
  for (const [name, value] of written) {
    if (options.has(name)) throw invalidCopyOption(name, 'is given twice');
    options.set(name, value);
  }
  const misplaced = ONLY_FOR[direction === 'in' ? 'out' : 'in'].find((name) => options.has(name));
  if (misplaced) throw invalidCopyOption(misplaced, `does not apply to COPY ${direction === 'in' ? 'FROM' : 'TO'}`);
  const format = options.get('format')?.toLowerCase() ?? 'text';
  const allowed = OPTIONS_BY_FORMAT.get(format);
  if (!allowed) throw invalidCopyOption('format', 'must be text, csv or binary');
  for (const name of options.keys()) {
    if (![...allowed, 'format', 'encoding', 'freeze'].includes(name)) {
      throw invalidCopyOption(name, `does not apply to the ${format} format`);
    }
  }
  if (!/^(utf-?8|unicode)$/i.test(options.get('encoding') ?? 'utf8'))
    throw unsupportedFeature('COPY in an encoding other than UTF8');
  return {
    delimiting: format === 'binary' ? undefined : readDelimiting(options, format === 'csv'),
    header: readHeader(options.get('header') ?? 'false'),
    forceQuote: readColumns(options, 'force_quote', fields),
    forceNull: readColumns(options, 'force_null', fields),
    forceNotNull: readColumns(options, 'force_not_null', fields),
  };
}

function readDelimiting(options: ReadonlyMap<string, string>, isCsv: boolean): Delimiting {
  const character = (name: string, otherwise: string): string => {
    const value = options.get(name) ?? otherwise;
    if (Buffer.byteLength(value) !== 1 || /[\r\n]/.test(value))
      throw invalidCopyOption(name, 'must be one ASCII character');
    return value;
  };
  const delimiter = character('delimiter', isCsv ? ',' : '\t');
  const nullText = options.get('null') ?? (isCsv ? '' : '\\N');
  const quote = character('quote', '"');
  if (isCsv ? delimiter === quote : /[\\.a-z\d]/.test(delimiter))
    throw invalidCopyOption('delimiter', `cannot be ${delimiter}`);
  if (nullText.includes(delimiter) || /[\r\n]/.test(nullText)) {
    throw invalidCopyOption('null', 'cannot hold the delimiter or a line break');
  }
  if (isCsv && nullText.includes(quote)) throw invalidCopyOption('null', 'cannot hold the quote');
  return { delimiter, nullText, csv: isCsv ? { quote, escape: character('escape', quote) } : undefined };
}

function readHeader(value: string): boolean | 'match' {
  if (/^(true|on|1)$/i.test(value)) return true;
  if (/^(false|off|0)$/i.test(value)) return false;
  if (/^match$/i.test(value)) return 'match';
  throw invalidCopyOption('header', 'must be true, false or match');
}

function readColumns(options: ReadonlyMap<string, string>, option: string, fields: readonly Field[]): string[] {
  const list = options.get(option);
  if (list === '*') return fields.map(({ name }) => name);
  const names = new Map(fields.map(({ name }) => [name.toLowerCase(), name]));
  return (list?.split(',') ?? []).map((written) => {
    const name = names.get(written.trim().toLowerCase());
    if (name === undefined) throw invalidCopyOption(option, `names ${written}, which is not one of the columns`);
    return name;
  });
}
