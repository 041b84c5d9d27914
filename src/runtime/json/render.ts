import { formatDouble } from '../numbers/floating.ts';
import { type Json, JsonNumber, JsonObject } from './parse.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON escapes exactly these
const NEEDS_ESCAPE = /["\\\u0000-\u001f]/g;

export function quoteJson(text: string): string {
  if (text.search(NEEDS_ESCAPE) < 0) return `"${text}"`;
  const escaped = text.replace(NEEDS_ESCAPE, (character) =>
    JSON.stringify(character)
      .slice(1, -1)
      .replace(/(?<=u00.)[a-f]/, (digit) => digit.toUpperCase()),
  );
  return `"${escaped}"`;
}

/** Compact JSON. Spark's functions respell a fraction as a double; its file reader keeps it `asWritten`. */
export function renderJson(json: Json, asWritten = false): string {
  if (typeof json === 'string') return quoteJson(json);
  if (json instanceof JsonNumber) {
    if (asWritten) return json.text;
    if (json.integral) return json.text.replace(/^(-?)0+(?=\d)/, '$1');
    const value = Number(json.text);
    return Number.isFinite(value) ? formatDouble(value) : `"${value}"`;
  }
  if (json instanceof JsonObject) {
    return `{${json.keys.map((key, i) => `${quoteJson(key)}:${renderJson(json.values[i], asWritten)}`).join(',')}}`;
  }
  return Array.isArray(json) ? `[${json.map((item) => renderJson(item, asWritten)).join(',')}]` : String(json);
}

/** A string without its quotes, and anything else as JSON. */
export function jsonText(json: Json, asWritten = false): string {
  return typeof json === 'string' ? json : renderJson(json, asWritten);
}
