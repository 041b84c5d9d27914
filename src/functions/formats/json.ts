import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { malformedRecord } from '../../errors/conditions/formats.ts';
import { JsonConverter } from '../../runtime/json/convert.ts';
import { JsonFault, JsonObject, JsonParser, jsonSyntax } from '../../runtime/json/parse.ts';
import { shapeObserver, typeOfShape } from '../../runtime/json/shape.ts';
import { jsonWriter } from '../../runtime/json/write.ts';
import { sqlTypeName } from '../../runtime/text/literal-text.ts';
import {
  arrayType,
  containsType,
  type DataType,
  isNested,
  STRING,
  structType,
  typeName,
  VOID,
} from '../../types/data-type.ts';
import { defineScalar, overload } from '../scalar.ts';
import { ANY } from '../type-classes.ts';
import {
  displayFirst,
  foldOptions,
  foldSample,
  malformedHandler,
  NO_OPTIONS,
  optionsOf,
  requestedType,
  withoutEmptyOptions,
} from './arguments.ts';

function requireNested(type: DataType, name: string): void {
  if (!isNested(type)) {
    throw datatypeMismatch.variant('INVALID_JSON_SCHEMA', name, `${typeName(type)} is not a struct, an array or a map`);
  }
}

export const fromJson = defineScalar({
  name: 'from_json',
  parameters: ['jsonStr', 'schema', 'options'],
  summary:
    'Parses JSON as the struct, array or map that `schema` describes. What does not fit is NULL, unless the option `mode` is FAILFAST.',
  examples: [
    {
      sql: `SELECT from_json('{"id": 7, "tags": ["x"]}', 'id INT, tags ARRAY<STRING>')`,
      result: '{"id":7,"tags":["x"]}',
    },
    { sql: `SELECT from_json('{"id": "seven", "n": 1}', 'id INT, n INT')`, result: '{"id":null,"n":1}' },
  ],
  display: displayFirst,
  sparkSql: withoutEmptyOptions,
  overloads: [
    overload({
      args: [STRING, ANY, ANY],
      defaults: [NO_OPTIONS],
      coerce: foldOptions,
      returns(args, binder) {
        const type = requestedType(args, binder);
        requireNested(type, binder.calledAs);
        if (containsType(type, (inner) => inner.kind === 'map' && inner.key.kind !== 'string')) {
          throw datatypeMismatch.variant(
            'INVALID_JSON_MAP_KEY_TYPE',
            binder.calledAs,
            'the keys of a map must be strings',
          );
        }
        return type;
      },
      prepare(call) {
        const { type } = call;
        const options = optionsOf(call);
        const parser = new JsonParser(jsonSyntax(options));
        const converter = new JsonConverter(options, false);
        const convert = converter.conversion(type);
        const malformed = malformedHandler(type, options);
        const wrapsObject = type.kind === 'array' && type.element.kind === 'struct';
        return (text) => {
          const json = parser.parse(text);
          if (json === undefined) return null;
          if (json instanceof JsonFault) return malformed(text, json.reason, undefined);
          if (json === null) return malformed(text, 'it is null', undefined);
          converter.problem = undefined;
          const datum = convert(wrapsObject && json instanceof JsonObject ? [json] : json);
          return converter.problem === undefined ? (datum ?? null) : malformed(text, converter.problem, datum);
        };
      },
    }),
  ],
});

export const toJson = defineScalar({
  name: 'to_json',
  parameters: ['expr', 'options'],
  summary: 'Writes a struct, an array or a map as JSON. NULL fields are left out unless `ignoreNullFields` is false.',
  examples: [
    { sql: "SELECT to_json(named_struct('id', 7, 'due', DATE '2024-02-29'))", result: '{"id":7,"due":"2024-02-29"}' },
  ],
  display: displayFirst,
  sparkSql: withoutEmptyOptions,
  overloads: [
    overload({
      args: [ANY, ANY],
      defaults: [NO_OPTIONS],
      coerce: foldOptions,
      returns([value], binder) {
        requireNested(value.type, binder.calledAs);
        return STRING;
      },
      prepare: (call) => jsonWriter(call.args[0].type, optionsOf(call)),
    }),
  ],
});

export const schemaOfJson = defineScalar({
  name: 'schema_of_json',
  parameters: ['json', 'options'],
  summary: 'The type that the JSON reader would infer for a constant, in the form that `from_json` takes.',
  examples: [
    { sql: `SELECT schema_of_json('{"w": [1, 2.5], "id": 7}')`, result: 'STRUCT<id: BIGINT, w: ARRAY<DOUBLE>>' },
  ],
  display: displayFirst,
  sparkSql: withoutEmptyOptions,
  overloads: [
    overload({
      args: [STRING, ANY],
      defaults: [NO_OPTIONS],
      coerce: foldSample,
      returns: STRING,
      nullable: false,
      prepare(call) {
        const options = optionsOf(call);
        return (text) => {
          const json = new JsonParser(jsonSyntax(options)).parse(text) ?? null;
          if (json instanceof JsonFault) throw malformedRecord('The sample', json.reason);
          const shape = shapeObserver(options)(VOID, json);
          const nothing =
            shape.kind === 'list' ? arrayType(structType([])) : shape.kind === 'object' ? structType([]) : STRING;
          return sqlTypeName(typeOfShape(shape, options.flag('dropFieldIfAllNull') ?? false) ?? nothing);
        };
      },
    }),
  ],
});
