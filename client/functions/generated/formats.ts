// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input, type Value } from '../bind.ts';

/**
 * Parses one CSV record as the struct that `schema` describes. What does not fit is NULL, unless the option `mode` is
 * FAILFAST.
 */
export const from_csv = bind<
  [csvStr: Input, schema: Value, options?: Input]
>('from_csv', {
  parameters: ['csvStr', 'schema', 'options'],
  text: [1],
});

/**
 * Parses JSON as the struct, array or map that `schema` describes. What does not fit is NULL, unless the option `mode`
 * is FAILFAST.
 */
export const from_json = bind<
  [jsonStr: Input, schema: Value, options?: Input]
>('from_json', {
  parameters: ['jsonStr', 'schema', 'options'],
  text: [1],
});

/**
 * The part of a JSON text that `path` leads to, or NULL. A path is `$` followed by steps: `.name`, `['name']`, `[0]` or
 * `[*]`.
 */
export const get_json_object = bind<
  [json_txt: Input, path: Value]
>('get_json_object', {
  parameters: ['json_txt', 'path'],
  text: [1],
});

/** The number of items in a JSON array. NULL if the text is not one. */
export const json_array_length = bind<[jsonArray: Input]>('json_array_length', { parameters: ['jsonArray'] });

/** The outermost keys of a JSON object, in order. NULL if the text is not one. */
export const json_object_keys = bind<[json_object: Input]>('json_object_keys', { parameters: ['json_object'] });

/** One row with the value of each key of a JSON object, as text. A missing key gives NULL. */
export const json_tuple = bind<
  [jsonStr: Input, ...key: Value[]]
>('json_tuple', {
  parameters: ['jsonStr', 'key'],
  text: [1],
  variadic: true,
});

/** The struct that the CSV reader would infer for a constant record, in the form that `from_csv` takes. */
export const schema_of_csv = bind<
  [csv: Value, options?: Input]
>('schema_of_csv', {
  parameters: ['csv', 'options'],
  text: [0],
});

/** The type that the JSON reader would infer for a constant, in the form that `from_json` takes. */
export const schema_of_json = bind<
  [json: Value, options?: Input]
>('schema_of_json', {
  parameters: ['json', 'options'],
  text: [0],
});

/** Writes a struct as one CSV record. */
export const to_csv = bind<[expr: Input, options?: Input]>('to_csv', { parameters: ['expr', 'options'] });

/** Writes a struct, an array or a map as JSON. NULL fields are left out unless `ignoreNullFields` is false. */
export const to_json = bind<[expr: Input, options?: Input]>('to_json', { parameters: ['expr', 'options'] });
