// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input, type Lambda, type Value } from '../bind.ts';

/** Folds the elements into a state, from `start` and in its type. `finish` turns the last state into the result. */
export const aggregate = bind<
  | [array: Input, start: Input, merge: Lambda, finish?: Lambda]
  | [array: Input, start: Input, merge: Lambda, named: { finish?: Lambda }]
>('aggregate', {
  parameters: ['array', 'start', 'merge', 'finish'],
  required: 3,
});

/** Makes an array of the arguments, in their common type. */
export const array = bind<[...elements: Input[]]>('array', { parameters: ['elements'], variadic: true });

/** The array with `element`, which may be NULL, added at the end. */
export const array_append = bind<
  [array: Input, element: Value]
>('array_append', {
  parameters: ['array', 'element'],
  text: [1],
});

/** The array without its NULLs. */
export const array_compact = bind<[array: Input]>('array_compact', { parameters: ['array'] });

/** Whether an element equals `value`. NULL if none does and an element is NULL. */
export const array_contains = bind<
  [array: Input, value: Value]
>('array_contains', {
  parameters: ['array', 'value'],
  text: [1],
});

/** The first of each group of equal elements, in order. */
export const array_distinct = bind<[array: Input]>('array_distinct', { parameters: ['array'] });

/** The distinct elements of `left` that are not in `right`. */
export const array_except = bind<[left: Input, right: Input]>('array_except', { parameters: ['left', 'right'] });

/**
 * Inserts `element` so that it stands at `position`, counted from 1, or from -1 at the end. A position outside the
 * array lengthens it with NULLs.
 */
export const array_insert = bind<
  [array: Input, position: Input, element: Value]
>('array_insert', {
  parameters: ['array', 'position', 'element'],
  text: [2],
});

/** The distinct elements that are in both arrays. */
export const array_intersect = bind<[left: Input, right: Input]>('array_intersect', { parameters: ['left', 'right'] });

/** The greatest element that is not NULL. */
export const array_max = bind<[array: Input]>('array_max', { parameters: ['array'] });

/** The least element that is not NULL. */
export const array_min = bind<[array: Input]>('array_min', { parameters: ['array'] });

/** The position of the first element that equals `value`, counting from 1, or 0 if none does. */
export const array_position = bind<
  [array: Input, value: Value]
>('array_position', {
  parameters: ['array', 'value'],
  text: [1],
});

/** The array with `element`, which may be NULL, added at the start. */
export const array_prepend = bind<
  [array: Input, element: Value]
>('array_prepend', {
  parameters: ['array', 'element'],
  text: [1],
});

/** The array without the elements that equal `value`. */
export const array_remove = bind<
  [array: Input, value: Value]
>('array_remove', {
  parameters: ['array', 'value'],
  text: [1],
});

/** Makes an array that holds `element` `count` times. */
export const array_repeat = bind<[element: Input, count: Input]>('array_repeat', { parameters: ['element', 'count'] });

/** The number of elements. */
export const array_size = bind<[array: Input]>('array_size', { parameters: ['array'] });

/**
 * Sorts the elements, with NULLs last. A comparator gives a negative INT, zero or a positive one as its first parameter
 * comes before, with or after its second.
 */
export const array_sort = bind<
  | [array: Input, comparator?: Lambda]
  | [array: Input, named: { comparator?: Lambda }]
>('array_sort', {
  parameters: ['array', 'comparator'],
  required: 1,
});

/** The distinct elements that are in either array. */
export const array_union = bind<[left: Input, right: Input]>('array_union', { parameters: ['left', 'right'] });

/** Whether the arrays share an element. NULL if they do not, neither is empty and one holds a NULL. */
export const arrays_overlap = bind<[left: Input, right: Input]>('arrays_overlap', { parameters: ['left', 'right'] });

/** Makes one struct for each position of the arrays. Shorter arrays are filled with NULL. */
export const arrays_zip = bind<[...arrays: Input[]]>('arrays_zip', { parameters: ['arrays'], variadic: true });

/** The number of elements or entries. Outside ANSI mode the size of NULL is -1. */
export const cardinality = bind<[collection: Input]>('cardinality', { parameters: ['collection'] });

/**
 * The element at a position counted from 1, or from -1 at the end; or the value of a key in a map. In ANSI mode a
 * position outside the array is an error.
 */
export const element_at = bind<
  [collection: Input, key: Value]
>('element_at', {
  parameters: ['collection', 'key'],
  text: [1],
});

/** Whether a lambda is true for some element. NULL if it is not, but gives NULL for one. */
export const exists = bind<[array: Input, predicate: Lambda]>('exists', { parameters: ['array', 'predicate'] });

/** The elements for which a lambda is true. A second parameter receives the index, counting from 0. */
export const filter = bind<[array: Input, predicate: Lambda]>('filter', { parameters: ['array', 'predicate'] });

/** Joins an array of arrays into one. NULL if one of them is. */
export const flatten = bind<[arrays: Input]>('flatten', { parameters: ['arrays'] });

/** Whether a lambda is true for every element. NULL if it is never false, but gives NULL for one. */
export const forall = bind<[array: Input, predicate: Lambda]>('forall', { parameters: ['array', 'predicate'] });

/** The element at `index`, counting from 0, or NULL if there is none. */
export const get = bind<[array: Input, index: Input]>('get', { parameters: ['array', 'index'] });

/** Makes a map of keys and values given in turn. A NULL key is an error, and by default so is a repeated one. */
export const map = bind<[...keysAndValues: Input[]]>('map', { parameters: ['keysAndValues'], variadic: true });

/** The entries of all the maps. By default a key that occurs twice is an error. */
export const map_concat = bind<[...maps: Input[]]>('map_concat', { parameters: ['maps'], variadic: true });

/** Whether the map has the key. */
export const map_contains_key = bind<
  [map: Input, key: Value]
>('map_contains_key', {
  parameters: ['map', 'key'],
  text: [1],
});

/** The entries, as an array of structs with the fields `key` and `value`. */
export const map_entries = bind<[map: Input]>('map_entries', { parameters: ['map'] });

/** The entries for whose key and value a lambda is true. */
export const map_filter = bind<[map: Input, predicate: Lambda]>('map_filter', { parameters: ['map', 'predicate'] });

/** Makes a map from an array of keys and an equally long array of values. */
export const map_from_arrays = bind<
  [keys: Input, values: Input]
>('map_from_arrays', {
  parameters: ['keys', 'values'],
});

/** Makes a map from an array of structs that each hold a key and a value. NULL if one of them is. */
export const map_from_entries = bind<[entries: Input]>('map_from_entries', { parameters: ['entries'] });

/** The keys, as an array. */
export const map_keys = bind<[map: Input]>('map_keys', { parameters: ['map'] });

/** The values, as an array in the order of `map_keys`. */
export const map_values = bind<[map: Input]>('map_values', { parameters: ['map'] });

/** Merges two maps: a lambda receives each key of either and its two values, NULL where one is missing. */
export const map_zip_with = bind<
  [left: Input, right: Input, function_: Lambda]
>('map_zip_with', {
  parameters: ['left', 'right', 'function'],
});

/** Makes a struct of constant field names and values given in turn. */
export const named_struct = bind<
  [...namesAndValues: Input[]]
>('named_struct', {
  parameters: ['namesAndValues'],
  variadic: true,
});

/** Folds the elements into a state, from `start` and in its type. `finish` turns the last state into the result. */
export const reduce = bind<
  | [array: Input, start: Input, merge: Lambda, finish?: Lambda]
  | [array: Input, start: Input, merge: Lambda, named: { finish?: Lambda }]
>('reduce', {
  parameters: ['array', 'start', 'merge', 'finish'],
  required: 3,
});

/**
 * The integers, dates or timestamps from `start` up to and including `stop`. The step is 1, or one day, in the
 * direction of `stop` unless it is given.
 */
export const sequence = bind<
  | [start: Input, stop: Input, step?: Input]
  | [start: Input, stop: Input, named: { step?: Input }]
>('sequence', {
  parameters: ['start', 'stop', 'step'],
  required: 2,
});

/** The number of elements or entries. Outside ANSI mode the size of NULL is -1. */
export const size = bind<[collection: Input]>('size', { parameters: ['collection'] });

/** Up to `length` elements from the position `start`, counted from 1, or from -1 at the end. */
export const slice = bind<
  [array: Input, start: Input, length: Input]
>('slice', {
  parameters: ['array', 'start', 'length'],
});

/** Sorts the elements. NULL counts as the least. */
export const sort_array = bind<
  | [array: Input, ascending?: Input]
  | [array: Input, named: { ascending?: Input; asc?: Input }]
>('sort_array', {
  parameters: ['array', 'ascending'],
  required: 1,
});

/** Splits text into entries, and each entry into its key and value. Both delimiters are regular expressions. */
export const str_to_map = bind<
  | [text: Input, pairDelim?: Input, keyValueDelim?: Input]
  | [text: Input, named: { pairDelim?: Input; keyValueDelim?: Input }]
>('str_to_map', {
  parameters: ['text', 'pairDelim', 'keyValueDelim'],
  required: 1,
});

/** Makes a struct. A field takes the name of its column or alias, or else `col1`, `col2` and so on. */
export const struct = bind<[...values: Input[]]>('struct', { parameters: ['values'], variadic: true });

/** Applies a lambda to each element. A second parameter receives the index, counting from 0. */
export const transform = bind<[array: Input, function_: Lambda]>('transform', { parameters: ['array', 'function'] });

/** Replaces each key with what a lambda gives for the key and its value. */
export const transform_keys = bind<
  [map: Input, function_: Lambda]
>('transform_keys', {
  parameters: ['map', 'function'],
});

/** Replaces each value with what a lambda gives for its key and the value. */
export const transform_values = bind<
  [map: Input, function_: Lambda]
>('transform_values', {
  parameters: ['map', 'function'],
});

/** As `element_at`, but a position outside the array always gives NULL. */
export const try_element_at = bind<
  [collection: Input, key: Input]
>('try_element_at', {
  parameters: ['collection', 'key'],
});

/** Applies a lambda to the two elements at each position. The shorter array is filled with NULL. */
export const zip_with = bind<
  [left: Input, right: Input, function_: Lambda]
>('zip_with', {
  parameters: ['left', 'right', 'function'],
});
