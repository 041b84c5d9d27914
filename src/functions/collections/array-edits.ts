import { invalidParameterValue } from '../../errors/conditions/calls.ts';
import { invalidIndexOfZero } from '../../errors/conditions/collections.ts';
import type { Expr } from '../../plan/expr.ts';
import { arrayType, type DataType, INT } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { anyNullable, typeOfFirst } from '../coerce.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import { ANY, ANY_ARRAY } from '../type-classes.ts';
import { checkArrayLength, concatenate } from './members.ts';
import { arrayOf, coerceToElement, elementOfFirst, type List, SMALL_INTEGER, TYPED_ARRAY } from './typing.ts';

function withNullElements(args: readonly Expr[]): DataType {
  return arrayType(elementOfFirst(args));
}

function addingElement(add: (array: List, element: Datum) => List): ScalarOverload {
  return overload({
    args: [TYPED_ARRAY, ANY],
    coerce: coerceToElement,
    returns: withNullElements,
    nulls: 'handle',
    nullable: ([array]) => array.nullable,
    run: (array, element) => array && add(array, element),
  });
}

export const arrayAppend = defineScalar({
  name: 'array_append',
  parameters: ['array', 'element'],
  summary: 'The array with `element`, which may be NULL, added at the end.',
  examples: [{ sql: 'SELECT array_append(array(5, 6), 7)', result: '[5,6,7]' }],
  overloads: [addingElement((array, element) => [...array, element])],
});

export const arrayPrepend = defineScalar({
  name: 'array_prepend',
  parameters: ['array', 'element'],
  summary: 'The array with `element`, which may be NULL, added at the start.',
  examples: [{ sql: 'SELECT array_prepend(array(5, 6), 4)', result: '[4,5,6]' }],
  overloads: [addingElement((array, element) => [element, ...array])],
});

function insert(array: List, position: number, element: Datum): List {
  if (position === 0) throw invalidIndexOfZero();
  checkArrayLength('array_insert', Math.abs(position));
  const gap = new Array<Datum>(Math.max(Math.abs(position) - array.length - 1, 0)).fill(null);
  if (position > 0) return [...array, ...gap].toSpliced(position - 1, 0, element);
  return [...gap, ...array].toSpliced(gap.length + array.length + position + 1, 0, element);
}

export const arrayInsert = defineScalar({
  name: 'array_insert',
  parameters: ['array', 'position', 'element'],
  summary:
    'Inserts `element` so that it stands at `position`, counted from 1, or from -1 at the end. ' +
    'A position outside the array lengthens it with NULLs.',
  examples: [
    { sql: 'SELECT array_insert(array(5, 7), 2, 6)', result: '[5,6,7]' },
    { sql: 'SELECT array_insert(array(7), -3, 5)', result: '[5,null,7]' },
  ],
  overloads: [
    overload({
      args: [TYPED_ARRAY, SMALL_INTEGER, ANY],
      coerce: coerceToElement,
      returns: withNullElements,
      nulls: 'handle',
      run: (array, position, element) =>
        array === null || position === null ? null : insert(array, position, element),
    }),
  ],
});

export const arrayCompact = defineScalar({
  name: 'array_compact',
  parameters: ['array'],
  summary: 'The array without its NULLs.',
  examples: [{ sql: 'SELECT array_compact(array(5, NULL, 7))', result: '[5,7]' }],
  overloads: [
    overload({
      args: [ANY_ARRAY],
      returns: (args) => arrayType(elementOfFirst(args), false),
      nullable: anyNullable,
      run: (array) => array.filter((element) => element !== null),
    }),
  ],
});

export const slice = defineScalar({
  name: 'slice',
  parameters: ['array', 'start', 'length'],
  summary: 'Up to `length` elements from the position `start`, counted from 1, or from -1 at the end.',
  examples: [{ sql: 'SELECT slice(array(5, 6, 7, 8), -3, 2)', result: '[6,7]' }],
  overloads: [
    overload({
      args: [ANY_ARRAY, INT, INT],
      returns: typeOfFirst,
      nullable: anyNullable,
      run(array, start, length) {
        if (start === 0) throw invalidParameterValue.variant('START', 'slice', 'the start cannot be 0');
        if (length < 0) throw invalidParameterValue.variant('LENGTH', 'slice', `the length ${length} is negative`);
        const from = start > 0 ? start - 1 : array.length + start;
        return from < 0 ? [] : array.slice(from, from + length);
      },
    }),
  ],
});

export const flatten = defineScalar({
  name: 'flatten',
  parameters: ['arrays'],
  summary: 'Joins an array of arrays into one. NULL if one of them is.',
  examples: [{ sql: 'SELECT flatten(array(array(5), array(6, 7)))', result: '[5,6,7]' }],
  overloads: [
    overload({
      args: [arrayOf<List>('arrays', ({ kind }) => kind === 'array')],
      returns: elementOfFirst,
      run: (arrays) => (arrays.every((array) => array !== null) ? concatenate('flatten', arrays) : null),
    }),
  ],
});
