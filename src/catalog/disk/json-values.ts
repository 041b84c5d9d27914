import type { DataType } from '../../types/data-type.ts';
import { type CalendarInterval, type Datum, isLongBacked, type MapDatum } from '../../types/datum.ts';

/** A datum as JSON that loses nothing. docs/storage.md describes the forms. */
export function toJsonValue(datum: Datum, type: DataType): unknown {
  if (datum === null) return null;
  switch (type.kind) {
    case 'float':
    case 'double':
      return Object.is(datum, -0) ? '-0' : String(datum);
    case 'binary':
      return Buffer.from(datum as Uint8Array).toString('base64');
    case 'calendarInterval': {
      const { months, days, micros } = datum as CalendarInterval;
      return [months, days, String(micros)];
    }
    case 'array':
      return (datum as Datum[]).map((item) => toJsonValue(item, type.element));
    case 'struct':
      return (datum as Datum[]).map((member, i) => toJsonValue(member, type.fields[i].type));
    case 'map': {
      const { keys, values } = datum as MapDatum;
      return keys.map((key, i) => [toJsonValue(key, type.key), toJsonValue(values[i], type.value)]);
    }
    default:
      return isLongBacked(type) ? String(datum) : datum;
  }
}

export function fromJsonValue(value: unknown, type: DataType): Datum {
  if (value === null) return null;
  switch (type.kind) {
    case 'float':
    case 'double':
      return Number(value);
    case 'binary':
      return new Uint8Array(Buffer.from(value as string, 'base64'));
    case 'calendarInterval': {
      const [months, days, micros] = value as [number, number, string];
      return { months, days, micros: BigInt(micros) };
    }
    case 'array':
      return (value as unknown[]).map((item) => fromJsonValue(item, type.element));
    case 'struct':
      return (value as unknown[]).map((member, i) => fromJsonValue(member, type.fields[i].type));
    case 'map': {
      const pairs = value as [unknown, unknown][];
      return {
        keys: pairs.map(([key]) => fromJsonValue(key, type.key)),
        values: pairs.map(([, item]) => fromJsonValue(item, type.value)),
      };
    }
    default:
      return isLongBacked(type) ? BigInt(value as string) : (value as Datum);
  }
}
