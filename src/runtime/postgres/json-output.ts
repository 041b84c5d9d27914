import type { CallSettings } from '../../plan/expr.ts';
import { type DataType, isNumeric, isTimestamp } from '../../types/data-type.ts';
import type { Datum, MapDatum } from '../../types/datum.ts';
import { isJson } from '../../types/postgres-types.ts';
import { type TextPrinter, textPrinter } from './output.ts';

/** Writes any value, NULL included, as `to_json` does. */
export function jsonPrinter(type: DataType, settings: CallSettings): TextPrinter {
  const print = presentPrinter(type, settings);
  return (value) => (value === null ? 'null' : print(value));
}

function presentPrinter(type: DataType, settings: CallSettings): TextPrinter {
  if (type.kind === 'boolean' || isJson(type)) return String;
  if (type.kind === 'array') {
    const element = jsonPrinter(type.element, settings);
    return (items) => `[${(items as Datum[]).map(element)}]`;
  }
  if (type.kind === 'struct') {
    const keys = type.fields.map(({ name }) => JSON.stringify(name));
    const members = type.fields.map((member) => jsonPrinter(member.type, settings));
    return (row) => `{${(row as Datum[]).map((item, i) => `${keys[i]}:${members[i](item)}`)}}`;
  }
  if (type.kind === 'map') {
    const [key, value] = [textPrinter(type.key, settings), jsonPrinter(type.value, settings)];
    return (map) => {
      const { keys, values } = map as MapDatum;
      return `{${keys.map((item, i) => `${JSON.stringify(key(item))}:${value(values[i])}`)}}`;
    };
  }
  const text = textPrinter(type, settings);
  if (isTimestamp(type))
    return (value) =>
      `"${text(value)
        .replace(' ', 'T')
        .replace(/(?<=[+-]\d\d)(?=$| BC)/, ':00')}"`;
  return (value) => (isNumeric(type) && Number.isFinite(Number(value)) ? text(value) : JSON.stringify(text(value)));
}
