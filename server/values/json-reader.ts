// The reverse of json-writer.ts.
import { invalidRequest, invalidTextValue } from '../../src/errors/conditions/server.ts';
import type { Zone } from '../../src/runtime/datetime/zone.ts';
import { type DataType, type Field, isFloating, isNested, typeName } from '../../src/types/data-type.ts';
import type { Datum } from '../../src/types/datum.ts';
import { type Parser, scalarParser } from './scalar-parser.ts';

export type JsonReader = (json: unknown) => Datum;

/** Node would drop a last letter that is too short to hold a byte. */
function isBase64(json: unknown): json is string {
  const letters = typeof json === 'string' ? /^([\w+/-]*)={0,2}$/.exec(json)?.[1] : undefined;
  return letters !== undefined && letters.length % 4 !== 1;
}

export function isJsonObject(json: unknown): json is Readonly<Record<string, unknown>> {
  return typeof json === 'object' && json !== null && !Array.isArray(json);
}

/** Turns parsed JSON into a datum of `type`. A scalar may always be given as a string. */
export function jsonReader(type: DataType, zone: Zone): JsonReader {
  const read = presentReader(type, zone);
  return (json) => {
    if (json === null || json === undefined) return null;
    const value = read(json);
    if (value === undefined) throw invalidTextValue(JSON.stringify(json), typeName(type));
    return value;
  };
}

export function jsonTextParser(type: DataType, zone: Zone): Parser {
  const read = jsonReader(type, zone);
  return (text) => {
    try {
      return read(JSON.parse(text));
    } catch (error) {
      throw error instanceof SyntaxError ? invalidTextValue(text, `JSON ${typeName(type)}`) : error;
    }
  };
}

/** Gives undefined for JSON of the wrong shape. */
type PresentReader = (json: unknown) => Datum | undefined;

function presentReader(type: DataType, zone: Zone): PresentReader {
  switch (type.kind) {
    case 'binary':
      return (json) => (isBase64(json) ? Buffer.from(json, 'base64') : undefined);
    case 'array': {
      const element = jsonReader(type.element, zone);
      return (json) => (Array.isArray(json) ? json.map(element) : undefined);
    }
    case 'map': {
      const key = isNested(type.key) ? jsonTextParser(type.key, zone) : jsonReader(type.key, zone);
      const value = jsonReader(type.value, zone);
      return (json) =>
        isJsonObject(json) ? { keys: Object.keys(json).map(key), values: Object.values(json).map(value) } : undefined;
    }
    case 'struct':
      return structReader(type.fields, zone);
    default: {
      const parse = scalarParser(type, zone);
      return (json) => (typeof json === 'object' ? undefined : parse(spell(json, type)));
    }
  }
}

function spell(json: unknown, type: DataType): string {
  if (isFloating(type)) return Object.is(json, -0) ? '-0' : String(json);
  if (Number.isInteger(json) && !Number.isSafeInteger(json)) {
    throw invalidRequest(`a JSON number as large as ${json} loses digits, so send it as a string`);
  }
  return String(json);
}

/** Takes an object by name or an array by position. */
function structReader(fields: readonly Field[], zone: Zone): PresentReader {
  const positions = new Map(fields.map(({ name }, i) => [name, i]));
  const readers = fields.map(({ type }) => jsonReader(type, zone));
  const readMembers = (json: unknown): Datum[] | undefined => {
    if (Array.isArray(json)) return json.length === fields.length ? json.map((cell, i) => readers[i](cell)) : undefined;
    if (!isJsonObject(json)) return undefined;
    const members = new Array<Datum>(fields.length).fill(null);
    for (const [name, member] of Object.entries(json)) {
      const position = positions.get(name);
      if (position === undefined) throw invalidRequest(`the schema has no field ${JSON.stringify(name)}`);
      members[position] = readers[position](member);
    }
    return members;
  };
  return (json) => {
    const members = readMembers(json);
    const missing = members && fields.find(({ nullable }, i) => !nullable && members[i] === null);
    if (missing) throw invalidRequest(`the field ${JSON.stringify(missing.name)} cannot be null`);
    return members;
  };
}
