import type { Expr } from '../../plan/expr.ts';
import { BOOLEAN } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { anyNullable, requireOrderable, typeOfFirst } from '../coerce.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { identityFor, withoutNegativeZero } from './members.ts';
import { elementOfFirst, type List, meetingType, ORDERABLE_ARRAY, TYPED_ARRAY } from './typing.ts';

type Identify = ReturnType<typeof identityFor>;

function distinct(array: List, identify: Identify): List {
  const seen = new Set<unknown>();
  const kept: Datum[] = [];
  for (const element of array) {
    if (seen.add(identify(element)).size > kept.length) kept.push(withoutNegativeZero(element));
  }
  return kept;
}

/** The elements of `array` that are, or are not, in `other`. */
function sift(array: List, other: List, identify: Identify, inOther: boolean): List {
  const members = new Set(other.map(identify));
  return array.filter((element) => members.has(identify(element)) === inOther);
}

function coerceBoth(args: readonly Expr[], binder: Binder): readonly Expr[] {
  const type = meetingType(args[0].type, args[1].type, binder);
  requireOrderable(type, binder);
  return args.map((arg) => binder.cast(arg, type));
}

function setOperation(combine: (left: List, right: List, identify: Identify) => List): ScalarOverload {
  return overload({
    args: [TYPED_ARRAY, TYPED_ARRAY],
    coerce: coerceBoth,
    returns: typeOfFirst,
    nullable: anyNullable,
    prepare({ args }) {
      const identify = identityFor(elementOfFirst(args));
      return (left, right) => distinct(combine(left, right, identify), identify);
    },
  });
}

export const arrayDistinct = defineScalar({
  name: 'array_distinct',
  parameters: ['array'],
  summary: 'The first of each group of equal elements, in order.',
  examples: [{ sql: 'SELECT array_distinct(array(6, NULL, 5, 6, NULL))', result: '[6,null,5]' }],
  overloads: [
    overload({
      args: [ORDERABLE_ARRAY],
      returns: typeOfFirst,
      nullable: anyNullable,
      prepare({ args }) {
        const identify = identityFor(elementOfFirst(args));
        return (array) => distinct(array, identify);
      },
    }),
  ],
});

export const arrayUnion = defineScalar({
  name: 'array_union',
  parameters: ['left', 'right'],
  summary: 'The distinct elements that are in either array.',
  examples: [{ sql: 'SELECT array_union(array(5, 6, 6), array(7, 5))', result: '[5,6,7]' }],
  overloads: [setOperation((left, right) => [...left, ...right])],
});

export const arrayIntersect = defineScalar({
  name: 'array_intersect',
  parameters: ['left', 'right'],
  summary: 'The distinct elements that are in both arrays.',
  examples: [{ sql: 'SELECT array_intersect(array(5, 6, 5), array(7, 5))', result: '[5]' }],
  overloads: [setOperation((left, right, identify) => sift(left, right, identify, true))],
});

export const arrayExcept = defineScalar({
  name: 'array_except',
  parameters: ['left', 'right'],
  summary: 'The distinct elements of `left` that are not in `right`.',
  examples: [{ sql: 'SELECT array_except(array(5, 6, 6), array(7, 5))', result: '[6]' }],
  overloads: [setOperation((left, right, identify) => sift(left, right, identify, false))],
});

export const arraysOverlap = defineScalar({
  name: 'arrays_overlap',
  parameters: ['left', 'right'],
  summary: 'Whether the arrays share an element. NULL if they do not, neither is empty and one holds a NULL.',
  examples: [
    { sql: 'SELECT arrays_overlap(array(5, 6), array(6, 7))', result: 'true' },
    { sql: 'SELECT arrays_overlap(array(5, NULL), array(6, 7))', result: 'NULL' },
  ],
  overloads: [
    overload({
      args: [TYPED_ARRAY, TYPED_ARRAY],
      coerce: coerceBoth,
      returns: BOOLEAN,
      prepare({ args }) {
        const identify = identityFor(elementOfFirst(args));
        return (left, right) => {
          if (left.length === 0 || right.length === 0) return false;
          if (sift(left, right, identify, true).some((element) => element !== null)) return true;
          return left.includes(null) || right.includes(null) ? null : false;
        };
      },
    }),
  ],
});
