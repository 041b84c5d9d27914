import { castPrinter } from '../../runtime/text/datum-text.ts';
import { stringToBytes } from '../../runtime/utf8.ts';
import { BINARY, type DataType, isAnsiInterval, STRING } from '../../types/data-type.ts';
import type { CalendarInterval, Datum, MapDatum } from '../../types/datum.ts';
import type { Message } from '../connect/protocol.ts';
import { castSql } from './types.ts';

const LONE_SURROGATE = /\p{Surrogate}/u;

/** The values of one statement. Its text holds only their markers. */
export class Parameters {
  /** In the form of `Sql.named_arguments`. */
  readonly named: Message[] = [];

  /** SQL for a value of exactly this type. */
  write(value: Datum, type: DataType): string {
    if (value === null) return type.kind === 'void' ? 'NULL' : castSql('NULL', type);
    switch (type.kind) {
      case 'boolean':
        return value ? 'TRUE' : 'FALSE';
      case 'array':
        return castSql(`array(${(value as Datum[]).map((item) => this.write(item, type.element)).join(', ')})`, type);
      case 'map': {
        const { keys, values } = value as MapDatum;
        const entries = keys.map((key, i) => `${this.write(key, type.key)}, ${this.write(values[i], type.value)}`);
        // The options of a function such as `from_json` must be a bare call of `map`.
        return entries.length > 0 ? `map(${entries.join(', ')})` : castSql('map()', type);
      }
      case 'struct':
        return castSql(
          `struct(${type.fields.map((member, i) => this.write((value as Datum[])[i], member.type)).join(', ')})`,
          type,
        );
    }
    // The protocol's strings must be valid UTF-8, and Spark's need not be.
    if (typeof value === 'string' && LONE_SURROGATE.test(value))
      return castSql(this.write(stringToBytes(value), BINARY), STRING);
    const key = `p${this.named.length}`;
    this.named.push({ key, value: { literal: literalOf(value, type) } });
    return type.kind === 'decimal' || isAnsiInterval(type) ? castSql(`(:${key})`, type) : `(:${key})`;
  }
}

export function plainText(value: Datum, type: DataType): string {
  return castPrinter(type, { ansi: true, timeZone: 'UTC' })(value);
}

const LITERAL_FIELDS = new Map(
  Object.entries({ tinyint: 'byte', smallint: 'short', int: 'integer', bigint: 'long', timestamp_ntz: 'timestampNtz' }),
);

function literalOf(value: Datum, type: DataType): Message {
  if (type.kind === 'decimal') {
    return { decimal: { value: plainText(value, type), precision: type.precision, scale: type.scale } };
  }
  if (type.kind === 'calendarInterval') {
    const { months, days, micros } = value as CalendarInterval;
    return { calendarInterval: { months, days, microseconds: String(micros) } };
  }
  return { [LITERAL_FIELDS.get(type.kind) ?? type.kind]: typeof value === 'bigint' ? String(value) : value };
}
