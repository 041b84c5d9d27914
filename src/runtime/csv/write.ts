import type { DataType } from '../../types/data-type.ts';
import type { Datum, MapDatum } from '../../types/datum.ts';
import { datetimePrinter } from '../datetime-options.ts';
import type { FormatOptions } from '../format-options.ts';
import { formatDecimalScientific } from '../numbers/decimal.ts';
import { trimControls } from '../numbers/floating.ts';
import { castPrinter, type Printer } from '../text/datum-text.ts';
import { csvDialect, SPARK_DIALECT } from './dialect.ts';

/** Spreadsheets run a cell that starts so, also after white space. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

/** One record without its line end, as `to_csv` and the file writer give it. */
export function csvRowWriter(types: readonly DataType[], options: FormatOptions): (row: readonly Datum[]) => string {
  const { delimiter, quote } = csvDialect(options);
  const nullValue = options.text('nullValue') ?? '';
  const nullCell = options.flag('quoteAll') ? characterOf(quote) + nullValue + characterOf(quote) : nullValue;
  const writers = types.map((type) => {
    const print = valuePrinter(type, options);
    const enclose = cellWriter(options, type.kind === 'string' || type.kind === 'binary');
    return (datum: Datum): string => (datum === null ? nullCell : enclose(print(datum)));
  });
  return (row) => writers.map((write, position) => write(row[position])).join(delimiter);
}

function characterOf(byte: number): string {
  return byte < 0 ? '' : String.fromCharCode(byte);
}

function cellWriter(options: FormatOptions, isText: boolean): (text: string) => string {
  const dialect = csvDialect(options, { ...SPARK_DIALECT, trimLeading: true, trimTrailing: true });
  const { delimiter, trimLeading, trimTrailing } = dialect;
  const [quote, escaper] = [dialect.quote, dialect.escape].map(characterOf);
  const lineEnd = options.text('lineSep') ?? '\n';
  const emptyValue = options.text('emptyValue') ?? '""';
  const quoteAll = options.flag('quoteAll');
  const quotesQuotes = quote !== '' && (options.flag('escapeQuotes') ?? true);
  const disarms = isText && options.flag('escapeFormulas');
  return (raw) => {
    const inner = trimControls(raw);
    const start = raw.indexOf(inner);
    let text = raw.slice(trimLeading ? start : 0, trimTrailing ? start + inner.length : raw.length);
    if (text === '' || (inner === '' && trimLeading)) return emptyValue;
    if (disarms && FORMULA.test(text)) text = `'${text}`;
    // A value's last characters can also combine with the separator after it.
    const special =
      (text + delimiter.slice(0, -1)).includes(delimiter) || text.includes(lineEnd) || /[\r\n]/.test(text);
    if (!quoteAll && !special && !(quotesQuotes && text.includes(quote))) return text;
    if (escaper !== quote && escaper !== '') text = text.split(escaper).join(escaper + escaper);
    return quote === '' ? text : quote + text.split(quote).join(escaper + quote) + quote;
  };
}

function valuePrinter(type: DataType, options: FormatOptions): Printer {
  const nullValue = options.text('nullValue') ?? '';
  /** A member with the space that goes before it. A NULL with no spelling has none. */
  const spaced = (memberType: DataType): Printer => {
    const print = valuePrinter(memberType, options);
    return (datum) => (datum !== null ? ` ${print(datum)}` : nullValue && ` ${nullValue}`);
  };
  const join = (members: readonly string[]): string => members.join(',').replace(/^ /, '');
  switch (type.kind) {
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return datetimePrinter(type.kind, options);
    case 'decimal':
      return (datum) => formatDecimalScientific(datum as bigint, type.scale);
    case 'array': {
      const print = spaced(type.element);
      return (datum) => `[${join((datum as readonly Datum[]).map((item) => print(item)))}]`;
    }
    case 'map': {
      const [printKey, printValue] = [spaced(type.key), spaced(type.value)];
      return (datum) => {
        const { keys, values } = datum as MapDatum;
        return `{${join(keys.map((key, i) => `${printKey(key)} ->${printValue(values[i])}`))}}`;
      };
    }
    case 'struct': {
      const printers = type.fields.map((member) => spaced(member.type));
      return (datum) => `{${join((datum as readonly Datum[]).map((member, i) => printers[i](member)))}}`;
    }
    default:
      return castPrinter(type, { ansi: true, timeZone: options.timeZone });
  }
}
