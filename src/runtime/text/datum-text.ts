import type { CallSettings } from '../../plan/expr.ts';
import type { DataType } from '../../types/data-type.ts';
import type { CalendarInterval, Datum, MapDatum } from '../../types/datum.ts';
import { formatCalendarInterval, formatInterval, formatIntervalForShell } from '../datetime/interval-format.ts';
import { UNIT_LENGTH } from '../datetime/interval-units.ts';
import { formatDate, formatTimestamp } from '../datetime/text.ts';
import { UTC, zoneOf } from '../datetime/zone.ts';
import { formatDecimal, formatDecimalScientific } from '../numbers/decimal.ts';
import { formatDouble, formatFloat } from '../numbers/floating.ts';
import { asBuffer, bytesToString } from '../utf8.ts';

/** Gives the text of a datum that is not NULL. */
export type Printer = (datum: Datum) => string;

/** What sets one text form apart from the others. */
interface Style {
  /** The printer of a type that the form has its own way with. */
  special(type: DataType, nested: boolean): Printer | undefined;
  readonly nestedNull: string;
  readonly separator: string;
  entries(pairs: readonly (readonly [string, string])[]): string[];
  field(name: string, value: string): string;
}

const CAST: Style = {
  special: () => undefined,
  nestedNull: 'null',
  separator: ', ',
  entries: (pairs) => pairs.map(([key, value]) => `${key} -> ${value}`),
  field: (_, value) => value,
};

const LEGACY_CAST: Style = {
  ...CAST,
  special: (type) =>
    type.kind === 'decimal' ? (datum) => formatDecimalScientific(datum as bigint, type.scale) : undefined,
};

const SHOW: Style = {
  ...CAST,
  special: ({ kind }) =>
    kind === 'binary' ? (datum) => `[${formatHex(datum as Uint8Array).replace(/..(?!$)/g, '$& ')}]` : undefined,
  nestedNull: 'NULL',
};

const SHELL: Style = {
  special(type: DataType, nested: boolean): Printer | undefined {
    if (type.kind === 'string' && nested) return (datum) => `"${datum}"`;
    if (type.kind !== 'yearMonthInterval' && type.kind !== 'dayTimeInterval') return undefined;
    // A cast from a decimal can leave a part of the last unit, which the shell does not show.
    const unit = type.end === 'second' ? 1n : UNIT_LENGTH[type.end];
    return (datum) => formatIntervalForShell((BigInt(datum as number | bigint) / unit) * unit, type);
  },
  nestedNull: 'null',
  separator: ',',
  entries: (pairs) => pairs.map(([key, value]) => `${key}:${value}`).sort(),
  field: (name, value) => `"${name}":${value}`,
};

/** The escapes of the control characters 7 to 13. */
const ESCAPES = 'abtnvfr';

/** As CAST AS STRING. */
export function castPrinter(type: DataType, { ansi, timeZone }: CallSettings): Printer {
  return printer(type, timeZone, ansi ? CAST : LEGACY_CAST, false);
}

/** As a cell of `df.show(truncate=false)`. */
export function showPrinter(type: DataType, timeZone: string): Printer {
  const print = printer(type, timeZone, SHOW, false);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to escape
  return (datum) => print(datum).replace(/[\x07-\x0d]/g, (control) => `\\${ESCAPES[control.charCodeAt(0) - 7]}`);
}

/** As the spark-sql shell prints a cell. */
export function shellPrinter(type: DataType, timeZone: string): Printer {
  return printer(type, timeZone, SHELL, false);
}

/** Two upper-case digits for each byte. */
export function formatHex(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('hex').toUpperCase();
}

function printer(type: DataType, timeZone: string, style: Style, nested: boolean): Printer {
  const member = (memberType: DataType): Printer => {
    const print = printer(memberType, timeZone, style, true);
    return (datum) => (datum === null ? style.nestedNull : print(datum));
  };
  switch (type.kind) {
    case 'array': {
      const element = member(type.element);
      return (datum) => `[${(datum as Datum[]).map(element).join(style.separator)}]`;
    }
    case 'map': {
      const [key, value] = [member(type.key), member(type.value)];
      return (datum) => {
        const { keys, values } = datum as MapDatum;
        return `{${style.entries(keys.map((item, i) => [key(item), value(values[i])])).join(style.separator)}}`;
      };
    }
    case 'struct': {
      const printers = type.fields.map((field) => member(field.type));
      const print = (value: Datum, i: number): string => style.field(type.fields[i].name, printers[i](value));
      return (datum) => `{${(datum as Datum[]).map(print).join(style.separator)}}`;
    }
    default:
      return style.special(type, nested) ?? leafPrinter(type, timeZone);
  }
}

function leafPrinter(type: DataType, timeZone: string): Printer {
  switch (type.kind) {
    case 'float':
      return formatFloat as Printer;
    case 'double':
      return formatDouble as Printer;
    case 'decimal':
      return (datum) => formatDecimal(datum as bigint, type.scale);
    case 'binary':
      return bytesToString as Printer;
    case 'date':
      return formatDate as Printer;
    case 'timestamp':
    case 'timestamp_ntz': {
      const zone = type.kind === 'timestamp' ? zoneOf(timeZone) : UTC;
      return (datum) => formatTimestamp(datum as bigint, zone);
    }
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return (datum) => formatInterval(datum as number | bigint, type);
    case 'calendarInterval':
      return (datum) => formatCalendarInterval(datum as CalendarInterval);
    default:
      return String;
  }
}
