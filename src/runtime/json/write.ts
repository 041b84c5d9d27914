import type { DataType } from '../../types/data-type.ts';
import type { Datum, MapDatum } from '../../types/datum.ts';
import { datetimePrinter } from '../datetime-options.ts';
import type { FormatOptions } from '../format-options.ts';
import { formatDecimalScientific } from '../numbers/decimal.ts';
import { castPrinter, type Printer } from '../text/datum-text.ts';
import { asBuffer } from '../utf8.ts';
import { quoteJson } from './render.ts';

/** JSON as `to_json` and the file writer give it. */
export function jsonWriter(type: DataType, options: FormatOptions, depth = 0): Printer {
  const write = presentWriter(type, options, depth);
  return (datum) => (datum === null ? 'null' : write(datum));
}

function presentWriter(type: DataType, options: FormatOptions, depth: number): Printer {
  switch (type.kind) {
    case 'struct': {
      const members = type.fields.map(({ name, type: memberType }, position) => ({
        name,
        position,
        label: quoteJson(name) + colon(options),
        write: jsonWriter(memberType, options, depth + 1),
      }));
      if (options.flag('sortKeys')) members.sort((a, b) => (a.name < b.name ? -1 : 1));
      const keepNulls = options.flag('ignoreNullFields') === false;
      const enclose = objectEncloser(options, depth);
      return (datum) => {
        const values = datum as readonly Datum[];
        const written: string[] = [];
        for (const { label, write, position } of members) {
          if (keepNulls || values[position] !== null) written.push(label + write(values[position]));
        }
        return enclose(written);
      };
    }
    case 'map': {
      const [writeKey, writeValue] = [keyPrinter(type.key, options), jsonWriter(type.value, options, depth + 1)];
      const [enclose, separator, sorted] = [objectEncloser(options, depth), colon(options), options.flag('sortKeys')];
      return (datum) => {
        const { keys, values } = datum as MapDatum;
        const members = keys.map((key, i) => [writeKey(key), writeValue(values[i])]);
        if (sorted) members.sort(([a], [b]) => (a < b ? -1 : 1));
        return enclose(members.map(([key, value]) => quoteJson(key) + separator + value));
      };
    }
    case 'array': {
      const write = jsonWriter(type.element, options, depth);
      const pretty = options.flag('pretty');
      return (datum) => {
        const items = (datum as readonly Datum[]).map((item) => write(item));
        return pretty ? `[${items.map((item) => ` ${item}`).join(',')} ]` : `[${items.join(',')}]`;
      };
    }
    default:
      return scalarWriter(type, options);
  }
}

function scalarWriter(type: DataType, options: FormatOptions): Printer {
  const print = castPrinter(type, { ansi: true, timeZone: options.timeZone });
  switch (type.kind) {
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return String;
    case 'float':
    case 'double':
      return (datum) => (Number.isFinite(datum) ? print(datum) : `"${datum}"`);
    case 'decimal':
      return (datum) => formatDecimalScientific(datum as bigint, type.scale);
    case 'binary':
      return (datum) => `"${asBuffer(datum as Uint8Array).toString('base64')}"`;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz': {
      const format = datetimePrinter(type.kind, options);
      return (datum) => quoteJson(format(datum));
    }
    default:
      return (datum) => quoteJson(print(datum));
  }
}

/** Spark spells a key by its internal value, so a date is its count of days. */
function keyPrinter(type: DataType, options: FormatOptions): Printer {
  const list = (items: readonly Datum[], printerAt: (position: number) => Printer): string =>
    `[${items.map((item, position) => (item === null ? 'null' : printerAt(position)(item))).join(',')}]`;
  switch (type.kind) {
    case 'struct': {
      const printers = type.fields.map((member) => keyPrinter(member.type, options));
      return (datum) => list(datum as readonly Datum[], (position) => printers[position]);
    }
    case 'array': {
      const print = keyPrinter(type.element, options);
      return (datum) => list(datum as readonly Datum[], () => print);
    }
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return String;
    default:
      return castPrinter(type, { ansi: true, timeZone: options.timeZone });
  }
}

function colon(options: FormatOptions): string {
  return options.flag('pretty') ? ' : ' : ':';
}

function objectEncloser(options: FormatOptions, depth: number): (members: readonly string[]) => string {
  if (!options.flag('pretty')) return (members) => `{${members.join(',')}}`;
  const margin = `\n${'  '.repeat(depth)}`;
  return (members) => (members.length === 0 ? '{ }' : `{${margin}  ${members.join(`,${margin}  `)}${margin}}`);
}
