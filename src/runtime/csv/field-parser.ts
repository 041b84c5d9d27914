import type { DataType } from '../../types/data-type.ts';
import { type Datum, typeBounds } from '../../types/datum.ts';
import { intervalParser, parseCalendarInterval } from '../datetime/interval-parse.ts';
import { fitsLong } from '../datetime/timestamp.ts';
import { datetimeParser } from '../datetime-options.ts';
import type { FormatOptions } from '../format-options.ts';
import { parseDecimal } from '../numbers/decimal.ts';
import { parseFloat32 } from '../numbers/float32.ts';
import { parseDouble } from '../numbers/floating.ts';
import { orElse } from '../or-else.ts';
import { stringToBytes } from '../utf8.ts';

/** Gives undefined for text that is not a value of the type. */
export type FieldParser = (text: string) => Datum | undefined;

const WHOLE = /^[+-]?\d{1,100}$/;

/** Reads a field as Spark's CSV reader does, which is stricter than a cast. */
export function fieldParser(type: DataType, options: FormatOptions): FieldParser {
  switch (type.kind) {
    case 'string':
      return (text) => text;
    case 'binary':
      return stringToBytes;
    case 'boolean':
      return (text) => (/^(true|false)$/i.test(text) ? text.length === 4 : undefined);
    case 'tinyint':
    case 'smallint':
    case 'int': {
      const max = typeBounds(type)?.max ?? 0;
      return (text) => (WHOLE.test(text) && +text <= max && +text >= -max - 1 ? +text | 0 : undefined);
    }
    case 'bigint':
      return (text) => {
        const value = WHOLE.test(text) ? BigInt(text) : undefined;
        return value !== undefined && fitsLong(value) ? value : undefined;
      };
    case 'float':
    case 'double':
      return floatingParser(type.kind === 'float' ? parseFloat32 : parseDouble, options);
    case 'decimal':
      return (text) => parseDecimal(text.replaceAll(',', ''), type) ?? undefined;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz': {
      const parse = datetimeParser(type.kind, options);
      return (text) => parse(text) ?? undefined;
    }
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return orElse(intervalParser(type), undefined);
    case 'calendarInterval':
      return (text) => parseCalendarInterval(text) ?? undefined;
    default:
      return () => null;
  }
}

function floatingParser(parse: (text: string) => number | null, options: FormatOptions): FieldParser {
  const named = new Map([
    [options.text('nanValue') ?? 'NaN', Number.NaN],
    [options.text('positiveInf') ?? 'Inf', Infinity],
    [options.text('negativeInf') ?? '-Inf', -Infinity],
  ]);
  return (text) => {
    // A cast takes `inf` and `nan` in any case; this reader takes only Java's spellings.
    return named.get(text) ?? (/\d|NaN|Infinity/.test(text) ? parse(text) : null) ?? undefined;
  };
}
