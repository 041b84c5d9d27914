import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { ifElse, lambdaOver, predicate } from '../../plan/calls.ts';
import { type Call, type Expr, literal } from '../../plan/expr.ts';
import { comparatorFor } from '../../runtime/ordering.ts';
import { type ArrayType, arrayType, BOOLEAN, type DataType, INT, STRING } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { withNullableParts } from '../../types/nullable.ts';
import { isJson, isVector, withoutAnnotation } from '../../types/postgres-types.ts';
import { anyNullable, coerce } from '../coerce.ts';
import type { List } from '../collections/typing.ts';
import { overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY, ANY_ARRAY } from '../type-classes.ts';
import { defineStep, relabel, shown } from './conversion.ts';
import { defineFunction, inSpark, rewriting } from './define.ts';

const NO_TEXT = literal(null, STRING);

export function elementOf({ type }: Expr): DataType {
  return (type as ArrayType).element;
}

/** The subscript of the first element. */
export function lowerBoundOf({ type }: Expr): Expr {
  return literal(isVector(type) ? 0 : 1, INT);
}

/** A fact about one dimension of an array, which is NULL if the array has no such dimension. */
function ofDimension(fact: (length: Expr, lower: Expr, binder: Binder) => Expr): ScalarOverload {
  return rewriting([ANY_ARRAY, INT], ([array, dimension], binder) =>
    fact(binder.call('pg_catalog.dimension_length', [array, dimension]), lowerBoundOf(array), binder),
  );
}

function concatenated(arrays: readonly Expr[], binder: Binder): Expr {
  return binder.call('pg_catalog.array_cat', arrays);
}

type Membership = (list: List, item: Datum) => number;

/** Finds the index of an element, or -1. */
function finder({ args }: Call): Membership {
  const compare = comparatorFor(elementOf(args[0]));
  return (list, item) => list.findIndex((other) => compare(other, item) === 0);
}

function comparingSets(test: (has: (item: Datum) => boolean, right: List) => boolean): ScalarOverload {
  return overload({
    args: [ANY_ARRAY, ANY_ARRAY],
    coerce,
    returns: BOOLEAN,
    nullable: anyNullable,
    prepare(call) {
      const find = finder(call);
      return (left, right) => test((item) => item !== null && find(left, item) >= 0, right);
    },
  });
}

const jsonContainment = rewriting([{ ...ANY, name: 'json', accepts: isJson }, ANY], () => {
  throw unsupportedFeature('Containment of JSON values');
});

/** Spark splits at a pattern, in which a backslash makes any sign stand for itself. */
function splitInSpark([text, separator, nullText]: readonly string[]): string {
  const pattern = String.raw`coalesce(regexp_replace(${separator}, r'\p{Punct}', r'\\$0'), '')`;
  const parts = `CASE WHEN ${text} = '' THEN array() WHEN ${separator} = '' AND ${text} IS NOT NULL THEN array(${text}) ELSE split(${text}, ${pattern}) END`;
  return `transform(${parts}, part -> if(part = ${nullText}, NULL, part))`;
}

export const arrays = [
  defineStep(
    'array_element',
    '`array[index]`, which is NULL outside the array.',
    rewriting([ANY_ARRAY, INT], ([array, index], binder) =>
      relabel(binder.call('get', [array, binder.call('-', [index, lowerBoundOf(array)])]), elementOf(array)),
    ),
  ),
  defineStep(
    'array_slice',
    '`array[from:to]`.',
    rewriting([ANY_ARRAY, INT, INT], ([array, ...bounds], binder) =>
      binder.call('pg_catalog.slice_from', [array, lowerBoundOf(array), ...bounds]),
    ),
  ),
  defineStep(
    'slice_from',
    'The elements between two subscripts, given that of the first.',
    overload({
      args: [ANY_ARRAY, INT, INT, INT],
      returns: ([array]) => withoutAnnotation(array.type),
      nullable: anyNullable,
      run: (list, lower, from, to) => list.slice(Math.max(0, from - lower), Math.max(0, to - lower + 1)),
    }),
  ),
  defineStep(
    'dimension_length',
    'The length of an array, or of the first array at some depth in it. NULL if that is empty.',
    overload({
      args: [ANY_ARRAY, INT],
      returns: INT,
      prepare:
        ({ args }) =>
        (list, dimension) => {
          let [inner, type]: [Datum | undefined, DataType] = [list, args[0].type];
          for (let depth = 1; depth < dimension && type.kind === 'array'; depth++)
            [inner, type] = [(inner as List | null)?.[0], type.element];
          return (dimension >= 1 && type.kind === 'array' && (inner as List | null)?.length) || null;
        },
    }),
  ),
  defineFunction(
    'array_length(array, dimension)',
    'The length of a dimension, or NULL for an empty array.',
    ['array_length(ARRAY[5, 6, 7], 1)', '3'],
    ofDimension((length) => length),
  ),
  defineFunction(
    'array_lower(array, dimension)',
    'The first subscript of a dimension, or NULL for an empty array.',
    ['array_lower(ARRAY[5, 6, 7], 1)', '1'],
    ofDimension((length, lower) => ifElse(predicate('isnull', length), literal(null, INT), lower)),
  ),
  defineFunction(
    'array_upper(array, dimension)',
    'The last subscript of a dimension, or NULL for an empty array.',
    ["array_upper('5 6 7'::int2vector, 1)", '2'],
    ofDimension((length, lower, binder) => binder.call('+', [length, binder.call('-', [lower, literal(1, INT)])])),
  ),
  defineFunction(
    'array_position(array, element)',
    'The subscript of the first such element, which may be NULL, or NULL if there is none.',
    ["array_position(ARRAY['a', 'b'], 'b')", '2'],
    rewriting([ANY_ARRAY, ANY], ([array, element], binder) =>
      binder.call('+', [
        binder.call('pg_catalog.index_of', [array, binder.call('array', [element])]),
        lowerBoundOf(array),
      ]),
    ),
  ),
  defineStep(
    'index_of',
    "The index of the second array's one element in the first.",
    overload({
      args: [ANY_ARRAY, ANY_ARRAY],
      coerce,
      returns: INT,
      prepare(call) {
        const find = finder(call);
        return (list, [item]) => {
          const index = find(list, item);
          return index < 0 ? null : index;
        };
      },
    }),
  ),
  defineFunction(
    'array_cat(left, right)',
    'Joins two arrays. A NULL one counts as empty.',
    ['array_cat(ARRAY[1, 2], ARRAY[3])', '[1,2,3]'],
    overload({
      args: [ANY_ARRAY, ANY_ARRAY],
      coerce,
      returns: ([array]) => withNullableParts(array.type),
      nulls: 'handle',
      run: (left, right) => (left && right ? left.concat(right) : (left ?? right)),
    }),
  ),
  defineFunction(
    'array_append(array, element)',
    'Adds an element at the end. A NULL array counts as empty.',
    ['array_append(ARRAY[1, 2], 3)', '[1,2,3]'],
    rewriting([ANY_ARRAY, ANY], ([array, element], binder) =>
      concatenated([array, binder.call('array', [element])], binder),
    ),
  ),
  defineFunction(
    'array_prepend(element, array)',
    'Adds an element at the start. A NULL array counts as empty.',
    ['array_prepend(0, ARRAY[1, 2])', '[0,1,2]'],
    rewriting([ANY, ANY_ARRAY], ([element, array], binder) =>
      concatenated([binder.call('array', [element]), array], binder),
    ),
  ),
  defineFunction(
    'array_remove(array, element)',
    'Leaves out each such element, which may be NULL.',
    ['array_remove(ARRAY[1, NULL, 2], NULL)', '[1,2]'],
    rewriting([ANY_ARRAY, ANY], ([array, removed], binder) =>
      binder.call('filter', [
        array,
        lambdaOver(elementOf(array), (element) => predicate('not', binder.call('<=>', [element, removed]))),
      ]),
    ),
  ),
  defineFunction(
    '@>(left, right)',
    'Whether the left array has each element of the right.',
    ['ARRAY[1, 2, 3] @> ARRAY[3, 1]', 'true'],
    comparingSets((has, right) => right.every(has)),
    jsonContainment,
  ),
  defineFunction(
    '<@(left, right)',
    'Whether the right array has each element of the left.',
    ['ARRAY[1, 4] <@ ARRAY[1, 2]', 'false'],
    rewriting([ANY, ANY], ([left, right], binder) => binder.call('pg_catalog.@>', [right, left])),
  ),
  defineFunction(
    '&&(left, right)',
    'Whether two arrays share an element.',
    ['ARRAY[1, 4] && ARRAY[4, 2]', 'true'],
    comparingSets((has, right) => right.some(has)),
  ),
  defineFunction(
    'array_to_string(array, separator, null_text)',
    'Joins the elements as text. NULLs are skipped unless a text is given for them.',
    ["array_to_string(ARRAY[1, NULL, 3], '-', '?')", '1-?-3'],
    overload({
      args: [ANY_ARRAY, STRING, STRING],
      defaults: [NO_TEXT],
      rewrite([array, separator, nullText], binder) {
        const text = lambdaOver(elementOf(array), (element) =>
          binder.call('coalesce', [shown(element, binder), nullText]),
        );
        return binder.call('array_join', [binder.call('transform', [array, text]), separator]);
      },
    }),
  ),
  inSpark(
    splitInSpark,
    defineFunction(
      'string_to_array(text, separator, null_text)',
      'Splits at a separator, or into characters if it is NULL. A part equal to `null_text` becomes NULL.',
      ["string_to_array('a,b,,c', ',', '')", '["a","b",null,"c"]'],
      overload({
        args: [STRING, STRING, STRING],
        defaults: [NO_TEXT],
        returns: arrayType(STRING),
        nulls: 'handle',
        run(text, separator, nullText) {
          if (!text) return text === null ? null : [];
          const parts = separator === null ? [...text] : separator === '' ? [text] : text.split(separator);
          return parts.map((part) => (part === nullText ? null : part));
        },
      }),
    ),
  ),
];
