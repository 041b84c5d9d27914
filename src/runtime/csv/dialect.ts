import { invalidOptions } from '../../errors/conditions/formats.ts';
import type { FormatOptions } from '../format-options.ts';
import type { CsvDialect } from './tokenizer.ts';

export const SPARK_DIALECT: CsvDialect = {
  delimiter: ',',
  quote: 0x22,
  escape: 0x5c,
  comment: -1,
  lineEnd: -1,
  multiLine: false,
  trimLeading: false,
  trimTrailing: false,
};

const ESCAPED = new Map(Object.entries({ t: '\t', b: '\b', f: '\f', '"': '"', "'": "'", '\\': '\\' }));

export function delimiterOption(options: FormatOptions): string | undefined {
  const written = options.text('sep', 'delimiter');
  const delimiter = written?.replace(/\\u([\da-f]{4})|\\(.)/gi, (all, code?: string, letter = '') =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPED.get(letter) ?? all),
  );
  if (delimiter === '' || /[\r\n]/.test(delimiter ?? ''))
    throw invalidOptions('sep may not be empty or hold a line break');
  return delimiter;
}

export function csvDialect(options: FormatOptions, defaults: CsvDialect = SPARK_DIALECT): CsvDialect {
  const usualLineEnd = /^(\r\n?|\n)$/.test(options.text('lineSep') ?? '\n');
  const dialect = {
    delimiter: delimiterOption(options) ?? defaults.delimiter,
    quote: options.byte('quote') ?? defaults.quote,
    escape: options.byte('escape') ?? defaults.escape,
    comment: options.byte('comment') ?? defaults.comment,
    lineEnd: usualLineEnd ? -1 : (options.byte('lineSep') ?? -1),
    multiLine: options.flag('multiLine') ?? defaults.multiLine,
    trimLeading: options.flag('ignoreLeadingWhiteSpace') ?? defaults.trimLeading,
    trimTrailing: options.flag('ignoreTrailingWhiteSpace') ?? defaults.trimTrailing,
  };
  const lineEnds = dialect.lineEnd < 0 ? [0x0a, 0x0d] : [dialect.lineEnd];
  if ([dialect.quote, dialect.escape, ...Buffer.from(dialect.delimiter)].some((byte) => lineEnds.includes(byte))) {
    throw invalidOptions('sep, quote and escape must differ from the line end');
  }
  return dialect;
}
