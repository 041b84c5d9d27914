import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import type { Expr } from '../../plan/expr.ts';
import { type JsonMember, jsonChild, jsonKind, jsonMembers, unquotedJson } from '../../runtime/postgres/json.ts';
import { jsonPrinter } from '../../runtime/postgres/json-output.ts';
import { arrayType, type DataType, field, INT, STRING, structType } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { isJson, JSON_TEXT, JSONB } from '../../types/postgres-types.ts';
import { anyNullable, typeOfFirst } from '../coerce.ts';
import { overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY, exactly, INTEGRAL, typeClass } from '../type-classes.ts';
import { convert, defineStep, shown, typeArgument, typeIn } from './conversion.ts';
import { defineFunction, defineSetFunction, GIVES_TEXT, rewriting } from './define.ts';

/** Text is taken too, since tables hold JSON in string columns. It is checked as it is read. */
const JSON_VALUE = typeClass<string>('json', ({ kind }) => kind === 'string', STRING);
const PATH = arrayType(STRING);

function checked([json, ...others]: readonly Expr[], binder: Binder): Expr[] {
  return [isJson(json.type) ? json : convert(json, JSON_TEXT, binder), ...others];
}

function jsonOf(value: Expr, binder: Binder): Expr {
  return binder.call('pg_catalog.json_of', [value, typeArgument(value.type)]);
}

/** Text that is JSON already, as `jsonb` if the function was called by that name. */
function asCalled(json: Expr, binder: Binder): Expr {
  return binder.calledAs.includes('jsonb') ? convert(json, JSONB, binder) : json;
}

function followed(json: string, path: readonly Datum[]): string | null {
  return path.reduce<string | null>(
    (part, step) => (part === null || step === null ? null : jsonChild(part, step as string)),
    json,
  );
}

/** The operators and functions that take a part, as JSON or as text. */
function accessors(asText: boolean): ScalarFunction[] {
  const finish = asText ? unquotedJson : (json: string | null): string | null => json;
  const common = { coerce: checked, returns: asText ? STRING : typeOfFirst };
  const [suffix, form, result] = asText ? ['>', 'as text', 'x'] : ['', 'as JSON', '"x"'];
  const ending = asText ? '_text' : '';
  return [
    defineFunction(
      `->${suffix}(json, key)`,
      `The member of an object, or the element of an array counting from 0, ${form}.`,
      [`'{"a": "x"}'::json ->${suffix} 'a'`, result],
      overload({
        args: [JSON_VALUE, exactly<string>('string')],
        ...common,
        run: (json, key) => (jsonKind(json) === 'object' ? finish(jsonChild(json, key)) : null),
      }),
      overload({
        args: [JSON_VALUE, INTEGRAL],
        ...common,
        run: (json, index) => (jsonKind(json) === 'array' ? finish(jsonChild(json, String(index))) : null),
      }),
    ),
    defineFunction(
      `#>${suffix}(json, path)`,
      `The part at a path of keys and positions, ${form}.`,
      [`'{"a": ["x"]}'::json #>${suffix} '{a,0}'`, result],
      overload({ args: [JSON_VALUE, PATH], ...common, run: (json, path) => finish(followed(json, path)) }),
    ),
    defineFunction(
      `json_extract_path${ending} | jsonb_extract_path${ending}(json, key)`,
      `As \`#>${suffix}\`, with an argument for each step.`,
      [`json_extract_path${ending}('{"a": ["x"]}', 'a', '0')`, result],
      overload({ args: [JSON_VALUE], rest: STRING, ...common, run: (json, ...path) => finish(followed(json, path)) }),
    ),
  ];
}

function ofMembers(
  kind: 'array' | 'object',
  returns: (json: DataType) => DataType,
  read: (members: JsonMember[]) => Datum,
): ScalarOverload {
  return overload({
    args: [JSON_VALUE],
    coerce: checked,
    returns: ([json]) => returns(json.type),
    prepare:
      ({ name }) =>
      (json) => {
        if (jsonKind(json) !== kind) throw invalidParameterValue(name, `the JSON value is not an ${kind}`);
        return read(jsonMembers(json));
      },
  });
}

function objectOf(parts: readonly (string | null)[]): string {
  const members: string[] = [];
  for (let i = 0; i < parts.length; i += 2) {
    if (parts[i] === null) throw invalidParameterValue('json_build_object', 'a key is NULL');
    members.push(`${JSON.stringify(parts[i])} : ${parts[i + 1] ?? 'null'}`);
  }
  return `{${members.join(', ')}}`;
}

const BUILT = { args: [], rest: STRING, returns: JSON_TEXT, nulls: 'handle', nullable: false } as const;

export const json = [
  ...accessors(false),
  ...accessors(true),
  defineStep(
    'json_of',
    'A value of the type as JSON.',
    overload({
      args: [ANY, STRING],
      returns: JSON_TEXT,
      nullable: anyNullable,
      prepare: ({ args, settings }) => jsonPrinter(typeIn(args[1]), settings),
    }),
  ),
  defineStep(
    'json_object_of',
    'Keys and JSON values, in turn, as an object.',
    overload({ ...BUILT, run: (...parts) => objectOf(parts) }),
  ),
  defineStep(
    'json_array_of',
    'JSON values as an array.',
    overload({ ...BUILT, run: (...items) => `[${items.map((item) => item ?? 'null').join(', ')}]` }),
  ),
  defineFunction(
    'to_json | to_jsonb | row_to_json | array_to_json(value)',
    'Any value as JSON.',
    ["to_json(ARRAY['a', NULL])", '["a",null]'],
    rewriting([ANY], ([value], binder) => asCalled(jsonOf(value, binder), binder)),
  ),
  defineFunction(
    'json_build_object | jsonb_build_object(key, value)',
    'An object from keys and values in turn.',
    ["json_build_object('a', 1, 'b', true)", '{"a" : 1, "b" : true}'],
    overload({
      args: [],
      rest: ANY,
      rewrite(args, binder) {
        if (args.length % 2 === 1) throw invalidParameterValue(binder.calledAs, 'the last key has no value');
        const parts = args.map((arg, i) => (i % 2 === 0 ? shown(arg, binder) : jsonOf(arg, binder)));
        return asCalled(binder.call('pg_catalog.json_object_of', parts), binder);
      },
    }),
  ),
  defineFunction(
    'json_build_array | jsonb_build_array(value)',
    'An array from values of any types.',
    ["json_build_array(1, 'a')", '[1, "a"]'],
    overload({
      args: [],
      rest: ANY,
      rewrite: (args, binder) =>
        asCalled(
          binder.call(
            'pg_catalog.json_array_of',
            args.map((arg) => jsonOf(arg, binder)),
          ),
          binder,
        ),
    }),
  ),
  defineFunction(
    'json_typeof | jsonb_typeof(json)',
    '`object`, `array`, `string`, `number`, `boolean` or `null`.',
    ["json_typeof('[1]')", 'array'],
    overload({ args: [JSON_VALUE], coerce: checked, ...GIVES_TEXT, run: jsonKind }),
  ),
  defineFunction(
    'json_array_length | jsonb_array_length(json)',
    'How many elements an array has.',
    ["json_array_length('[1, [2, 3]]')", '2'],
    ofMembers(
      'array',
      () => INT,
      (members) => members.length,
    ),
  ),
  defineSetFunction(
    'json_array_elements | jsonb_array_elements(json)',
    'A row for each element of an array.',
    [`json_array_elements('[1, "a"]')`, '1\n"a"'],
    ofMembers('array', arrayType, (members) => members.map(([, value]) => value)),
  ),
  defineSetFunction(
    'json_array_elements_text | jsonb_array_elements_text(json)',
    'A row for each element of an array, as text.',
    [`json_array_elements_text('[1, "a"]')`, '1\na'],
    ofMembers(
      'array',
      () => PATH,
      (members) => members.map(([, value]) => unquotedJson(value)),
    ),
  ),
  defineSetFunction(
    'json_object_keys | jsonb_object_keys(json)',
    'A row for each key of an object.',
    [`json_object_keys('{"a": 1, "b": 2}')`, 'a\nb'],
    ofMembers(
      'object',
      () => PATH,
      (members) => members.map(([key]) => key),
    ),
  ),
  defineSetFunction(
    'json_each | jsonb_each(json)',
    'A row for each member of an object, with its `key` and `value`.',
    [`(json_each('{"a": [1]}')).value`, '[1]'],
    ofMembers(
      'object',
      (type) => arrayType(structType([field('key', STRING), field('value', type)])),
      (members) => members,
    ),
  ),
];
