import { type DataType, type Field, typeName } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { fieldParser } from '../csv/field-parser.ts';
import { fitsLong, MICROS_PER_SECOND } from '../datetime/timestamp.ts';
import { datetimePattern } from '../datetime-options.ts';
import type { FormatOptions } from '../format-options.ts';
import { parseFloat32 } from '../numbers/float32.ts';
import { type Json, JsonNumber, JsonObject } from './parse.ts';
import { jsonText, renderJson } from './render.ts';

/** Gives undefined for a value that does not fit the type. */
export type JsonConversion = (json: Json) => Datum | undefined;

const NON_NUMERIC = /^(NaN|[+-]?Infinity|[+-]INF)$/;
const BASE64 = /^[A-Za-z\d+/\s]*={0,2}\s*$/;

/** Turns parsed JSON into datums. A struct keeps the fields that fit, and has NULL for the others. */
export class JsonConverter {
  /** The first misfit since this was last cleared. */
  problem: string | undefined;
  private readonly options: FormatOptions;
  private readonly numbersAsWritten: boolean;

  constructor(options: FormatOptions, numbersAsWritten: boolean) {
    this.options = options;
    this.numbersAsWritten = numbersAsWritten;
  }

  conversion(type: DataType): JsonConversion {
    const convert = this.present(type);
    return (json) => {
      const datum = json === null ? null : convert(json);
      if (datum === undefined)
        this.problem ??= `${renderJson(json, true).slice(0, 60)} is not a valid ${typeName(type)}`;
      return datum;
    };
  }

  record(fields: readonly Field[]): (object: JsonObject) => Datum[] {
    const positions = new Map(fields.map(({ name }, position) => [name, position]));
    const conversions = fields.map(({ type }) => this.conversion(type));
    return ({ keys, values }) => {
      const row = new Array<Datum>(fields.length).fill(null);
      for (let i = 0; i < keys.length; i++) {
        const position = positions.get(keys[i]);
        if (position !== undefined) row[position] = conversions[position](values[i]) ?? null;
      }
      return row;
    };
  }

  private present(type: DataType): JsonConversion {
    switch (type.kind) {
      case 'struct': {
        const record = this.record(type.fields);
        return (json) => (json instanceof JsonObject ? record(json) : undefined);
      }
      case 'array': {
        const element = this.conversion(type.element);
        return (json) => (Array.isArray(json) ? convertAll(json, element) : undefined);
      }
      case 'map': {
        const value = this.conversion(type.value);
        return (json) => {
          if (!(json instanceof JsonObject)) return undefined;
          const values = convertAll(json.values, value);
          return values && { keys: json.keys, values };
        };
      }
      case 'string':
        return (json) => jsonText(json, this.numbersAsWritten);
      case 'binary':
        return (json) => (typeof json === 'string' && BASE64.test(json) ? Buffer.from(json, 'base64') : undefined);
      case 'boolean':
        return (json) => (typeof json === 'boolean' ? json : undefined);
      case 'void':
        return () => null;
      default: {
        const [fromNumber, fromString] = [this.fromNumber(type), this.fromString(type)];
        return (json) => {
          if (json instanceof JsonNumber) return fromNumber(json);
          return typeof json === 'string' && json !== '' ? fromString(json) : undefined;
        };
      }
    }
  }

  private fromNumber(type: DataType): (number: JsonNumber) => Datum | undefined {
    const parse = fieldParser(type, this.options);
    switch (type.kind) {
      case 'double':
        return ({ text }) => Number(text);
      case 'float':
        return ({ text }) => parseFloat32(text);
      case 'tinyint':
        // Spark's parser also takes a byte without a sign.
        return ({ text, integral }) => (integral && +text > 127 && +text < 256 ? +text - 256 : parse(text));
      case 'smallint':
      case 'int':
      case 'bigint':
      case 'decimal':
        return ({ text }) => parse(text);
      case 'timestamp':
        return ({ text, integral }) => {
          const micros = integral && text.length < 20 ? BigInt(text) * MICROS_PER_SECOND : undefined;
          return micros !== undefined && fitsLong(micros) ? micros : undefined;
        };
      default:
        return () => undefined;
    }
  }

  private fromString(type: DataType): (text: string) => Datum | undefined {
    const parse = fieldParser(type, this.options);
    switch (type.kind) {
      case 'double':
      case 'float': {
        const allowed = this.options.flag('allowNonNumericNumbers') ?? true;
        return (text) => (allowed && NON_NUMERIC.test(text) ? Number(text.replace('INF', 'Infinity')) : undefined);
      }
      case 'tinyint':
      case 'smallint':
      case 'int':
      case 'bigint':
        return () => undefined;
      case 'date': {
        const takesDays = datetimePattern('date', this.options) === undefined;
        return (text) => parse(text) ?? (takesDays && /^-?\d{1,9}$/.test(text) ? Number(text) | 0 : undefined);
      }
      default:
        return parse;
    }
  }
}

function convertAll(items: readonly Json[], convert: JsonConversion): Datum[] | undefined {
  const datums = items.map((item) => convert(item));
  return datums.includes(undefined) ? undefined : (datums as Datum[]);
}
