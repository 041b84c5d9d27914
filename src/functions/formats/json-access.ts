import { bind, js } from '../../emit/code.ts';
import { typed, utf8Of, type Value } from '../../emit/value.ts';
import { datatypeMismatch, wrongNumArgs } from '../../errors/conditions/calls.ts';
import { JsonObject, parseLeniently } from '../../runtime/json/parse.ts';
import { extractJson, parseJsonPath } from '../../runtime/json/path.ts';
import { PathReader } from '../../runtime/json/path-reader.ts';
import { jsonText } from '../../runtime/json/render.ts';
import { arrayType, field, INT, STRING } from '../../types/data-type.ts';
import { isSlice } from '../core/compare.ts';
import { defineGenerator, generatorOverload } from '../generator.ts';
import { defineScalar, type EmitSite, overload } from '../scalar.ts';
import { spread } from '../strings/slices.ts';
import { ANY, STRING_OR_NULL } from '../type-classes.ts';

function prepareExtraction(): (text: string, path: string) => string | null {
  let [lastPath, steps] = ['', parseJsonPath('')];
  return (text, path) => {
    if (path !== lastPath) [lastPath, steps] = [path, parseJsonPath(path)];
    const json = parseLeniently(text);
    return json === undefined || !steps ? null : extractJson(json, steps);
  };
}

function emitExtraction([text]: readonly Value[], { call, block }: EmitSite): Value | undefined {
  const path = call.args[1];
  const steps = path.kind === 'literal' && isSlice(text) ? parseJsonPath(path.value as string) : null;
  if (!steps?.every((step) => typeof step !== 'symbol')) return undefined;
  const reader = bind(new PathReader(steps), 'reader');
  const isNull = block.constant('isNull', js`!${reader}.read(${spread(utf8Of(text, block))})`);
  const [bytes, start, end] = [js`${reader}.bytes`, js`${reader}.start`, js`${reader}.end`];
  return typed({ form: 'utf8', bytes, start, end, ascii: false }, STRING, isNull);
}

export const getJsonObject = defineScalar({
  name: 'get_json_object',
  parameters: ['json_txt', 'path'],
  summary:
    "The part of a JSON text that `path` leads to, or NULL. A path is `$` followed by steps: `.name`, `['name']`, `[0]` or `[*]`.",
  examples: [
    { sql: `SELECT get_json_object('{"pets": [{"name": "Rex"}]}', '$.pets[0].name')`, result: 'Rex' },
    { sql: `SELECT get_json_object('[{"n": 1}, {"n": 2}]', '$[*].n')`, result: '[1,2]' },
  ],
  overloads: [overload({ args: [STRING, STRING], returns: STRING, prepare: prepareExtraction, emit: emitExtraction })],
});

export const jsonArrayLength = defineScalar({
  name: 'json_array_length',
  parameters: ['jsonArray'],
  summary: 'The number of items in a JSON array. NULL if the text is not one.',
  examples: [{ sql: "SELECT json_array_length('[1, [2, 3], null]')", result: '3' }],
  overloads: [
    overload({
      args: [STRING_OR_NULL],
      returns: INT,
      run(text) {
        const json = parseLeniently(text);
        return Array.isArray(json) ? json.length : null;
      },
    }),
  ],
});

export const jsonObjectKeys = defineScalar({
  name: 'json_object_keys',
  parameters: ['json_object'],
  summary: 'The outermost keys of a JSON object, in order. NULL if the text is not one.',
  examples: [{ sql: `SELECT json_object_keys('{"z": 1, "a": {"b": 2}}')`, result: '["z","a"]' }],
  overloads: [
    overload({
      args: [STRING_OR_NULL],
      returns: arrayType(STRING),
      run(text) {
        const json = parseLeniently(text);
        return json instanceof JsonObject ? json.keys : null;
      },
    }),
  ],
});

export const jsonTuple = defineGenerator({
  name: 'json_tuple',
  parameters: ['jsonStr', 'key'],
  summary: 'One row with the value of each key of a JSON object, as text. A missing key gives NULL.',
  examples: [{ sql: `SELECT json_tuple('{"id": 7, "name": "Rex"}', 'name')`, result: 'Rex' }],
  overloads: [
    generatorOverload({
      args: [ANY],
      rest: ANY,
      columns(args, { calledAs }) {
        if (args.length < 2) throw wrongNumArgs.variant('WITHOUT_SUGGESTION', calledAs, '2 or more', args.length);
        if (args.some(({ type }) => type.kind !== 'string')) {
          throw datatypeMismatch.variant('NON_STRING_TYPE', calledAs, 'every argument must be a string');
        }
        return args.slice(1).map((_, position) => field(`c${position}`, STRING));
      },
      prepare:
        () =>
        (text, ...keys) => {
          const json = text === null ? undefined : parseLeniently(text as string);
          const object = json instanceof JsonObject ? json : new JsonObject();
          return keys.map((key) => {
            const value = object.values.findLast((member, i) => member !== null && object.keys[i] === key);
            return [value === undefined ? null : jsonText(value)];
          });
        },
    }),
  ],
});
