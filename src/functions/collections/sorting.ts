import { comparatorReturnsNull } from '../../errors/conditions/collections.ts';
import { TRUE } from '../../plan/calls.ts';
import { comparatorFor } from '../../runtime/ordering.ts';
import { BOOLEAN, INT } from '../../types/data-type.ts';
import { anyNullable, typeOfFirst } from '../coerce.ts';
import { lambdaLabel, VARIABLE_LABEL } from '../labels.ts';
import { defineScalar, overload } from '../scalar.ts';
import { exactlyOrNull, LAMBDA } from '../type-classes.ts';
import { elementOfFirst, lambdaGiving, ORDERABLE_ARRAY, TYPED_ARRAY } from './typing.ts';

export const sortArray = defineScalar({
  name: 'sort_array',
  parameters: ['array', 'ascending'],
  summary: 'Sorts the elements. NULL counts as the least.',
  examples: [
    { sql: 'SELECT sort_array(array(7, NULL, 5))', result: '[null,5,7]' },
    { sql: 'SELECT sort_array(array(5, NULL, 7), false)', result: '[7,5,null]' },
  ],
  overloads: [
    overload({
      args: [ORDERABLE_ARRAY, exactlyOrNull<boolean>('boolean')],
      defaults: [TRUE],
      coerce: ([array, ascending], binder) => [array, binder.cast(ascending, BOOLEAN)],
      returns: typeOfFirst,
      nullable: anyNullable,
      prepare({ args }) {
        const compare = comparatorFor(elementOfFirst(args));
        return (array, ascending) => array.toSorted(ascending ? compare : (a, b) => compare(b, a));
      },
    }),
  ],
});

/** Spark names the column after the comparator that it uses when none is given. */
function defaultComparatorLabel(): string {
  const isNull = `(${VARIABLE_LABEL} IS NULL)`;
  const compared = (operator: string): string => `(${VARIABLE_LABEL} ${operator} ${VARIABLE_LABEL})`;
  const tests = [`(${isNull} AND ${isNull}), 0`, `${isNull}, 1`, `${isNull}, -1`, `${compared('<')}, -1`];
  const body = tests.reduceRight((otherwise, test) => `(IF(${test}, ${otherwise}))`, `(IF(${compared('>')}, 1, 0))`);
  return lambdaLabel(body, 2);
}

export const arraySort = defineScalar({
  name: 'array_sort',
  parameters: ['array', 'comparator'],
  summary:
    'Sorts the elements, with NULLs last. A comparator gives a negative INT, zero or a positive one as its first ' +
    'parameter comes before, with or after its second.',
  examples: [
    { sql: 'SELECT array_sort(array(7, NULL, 5))', result: '[5,7,null]' },
    { sql: "SELECT array_sort(array('fig', 'a', 'to'), (a, b) -> length(a) - length(b))", result: '["a","to","fig"]' },
  ],
  display: ([array, comparator = defaultComparatorLabel()]) => `array_sort(${array}, ${comparator})`,
  overloads: [
    overload({
      args: [ORDERABLE_ARRAY],
      returns: typeOfFirst,
      nullable: anyNullable,
      prepare({ args }) {
        const compare = comparatorFor(elementOfFirst(args));
        return (array) => array.toSorted((a, b) => (a === null || b === null ? compare(b, a) : compare(a, b)));
      },
    }),
    overload({
      args: [TYPED_ARRAY, LAMBDA],
      lambdaParameters: (args) => [elementOfFirst(args), elementOfFirst(args)],
      coerce: ([array, comparator], binder) => [array, lambdaGiving(comparator, INT, binder)],
      returns: typeOfFirst,
      run: (array, comparator) =>
        array.toSorted((a, b) => {
          const order = comparator(a, b);
          if (order === null) throw comparatorReturnsNull();
          return order as number;
        }),
    }),
  ],
});
