import type { FormatOptions } from '../../runtime/format-options.ts';
import { type Json, JsonFault, JsonObject, JsonParser, jsonSyntax, SPARK_SYNTAX } from '../../runtime/json/parse.ts';

const LENIENT = { ...SPARK_SYNTAX, allowComments: true, allowTrailingCommas: true, allowUnquotedControlChars: true };

export function recordParser(options: FormatOptions, detect: boolean): JsonParser {
  return new JsonParser(jsonSyntax(options, detect ? LENIENT : SPARK_SYNTAX));
}

/**
 * Gives the rows that a record holds. For Spark's reader those are an object, or the objects of an array. Where the
 * format is worked out, any other value is a row too, with the one column `value`.
 */
export function rowsParser(
  options: FormatOptions,
  detect: boolean,
): (text: string) => readonly JsonObject[] | JsonFault {
  const parser = recordParser(options, detect);
  return (text) => {
    const json = parser.parse(text);
    if (json === undefined) return [];
    if (json instanceof JsonFault) return json;
    if (detect && parser.hasRest())
      return new JsonFault('more text follows the record; if that is meant, set multiLine');
    if (json instanceof JsonObject) return [json];
    if (detect) return [rowOf(json)];
    const isObjects = Array.isArray(json) && json.every((item) => item instanceof JsonObject);
    return isObjects ? json : new JsonFault('it is not an object');
  };
}

function rowOf(json: Json): JsonObject {
  const row = new JsonObject();
  if (json === null) return row;
  row.keys.push('value');
  row.values.push(json);
  return row;
}
