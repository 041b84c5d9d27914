import type { Expr } from '../../plan/expr.ts';
import { arrayType, BOOLEAN, type DataType, INT, mapType, structType } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { typeOfFirst } from '../coerce.ts';
import { lambdaLabel, VARIABLE_LABEL } from '../labels.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder, LambdaKernel } from '../signature.ts';
import { ANY, LAMBDA } from '../type-classes.ts';
import { asArray, coercePredicate, elementOfFirst, type List, lambdaGiving, TYPED_ARRAY } from './typing.ts';

function elementAndIndex(args: readonly Expr[], _position: number, count: number): DataType[] {
  return count === 2 ? [elementOfFirst(args), INT] : [elementOfFirst(args)];
}

function arrayOfResults(args: readonly Expr[]): DataType {
  const lambda = args[args.length - 1];
  return arrayType(lambda.type, lambda.nullable);
}

export const transform = defineScalar({
  name: 'transform',
  parameters: ['array', 'function'],
  summary: 'Applies a lambda to each element. A second parameter receives the index, counting from 0.',
  examples: [{ sql: 'SELECT transform(array(5, 6, 7), (x, i) -> x * i)', result: '[0,6,14]' }],
  overloads: [
    overload({
      args: [TYPED_ARRAY, LAMBDA],
      lambdaParameters: elementAndIndex,
      returns: arrayOfResults,
      nullable: ([array]) => array.nullable,
      run: (array, apply) => array.map((element, i) => apply(element, i)),
    }),
  ],
});

export const filter = defineScalar({
  name: 'filter',
  parameters: ['array', 'predicate'],
  summary: 'The elements for which a lambda is true. A second parameter receives the index, counting from 0.',
  examples: [{ sql: 'SELECT filter(array(5, 6, 7), x -> x != 6)', result: '[5,7]' }],
  overloads: [
    overload({
      args: [TYPED_ARRAY, LAMBDA],
      lambdaParameters: elementAndIndex,
      coerce: coercePredicate,
      returns: typeOfFirst,
      nullable: ([array]) => array.nullable,
      run: (array, holds) => array.filter((element, i) => holds(element, i) === true),
    }),
  ],
});

/** A three-valued test that ends at the first element for which the lambda gives `decisive`. */
function quantifier(decisive: boolean): ScalarOverload {
  return overload({
    args: [TYPED_ARRAY, LAMBDA],
    lambdaParameters: (args) => [elementOfFirst(args)],
    coerce: coercePredicate,
    returns: BOOLEAN,
    run(array, holds) {
      let verdict: boolean | null = !decisive;
      for (const element of array) {
        const outcome = holds(element);
        if (outcome === decisive) return decisive;
        if (outcome === null) verdict = null;
      }
      return verdict;
    },
  });
}

export const exists = defineScalar({
  name: 'exists',
  parameters: ['array', 'predicate'],
  summary: 'Whether a lambda is true for some element. NULL if it is not, but gives NULL for one.',
  examples: [{ sql: 'SELECT exists(array(5, 6, 7), x -> x > 6)', result: 'true' }],
  overloads: [quantifier(true)],
});

export const forall = defineScalar({
  name: 'forall',
  parameters: ['array', 'predicate'],
  summary: 'Whether a lambda is true for every element. NULL if it is never false, but gives NULL for one.',
  examples: [{ sql: 'SELECT forall(array(5, 6, 7), x -> x > 5)', result: 'false' }],
  overloads: [quantifier(false)],
});

/** A merge may put NULLs anywhere in the state, whatever the first state holds. */
function allowingNulls(type: DataType): DataType {
  if (type.kind === 'array') return arrayType(allowingNulls(type.element));
  if (type.kind === 'map') return mapType(allowingNulls(type.key), allowingNulls(type.value));
  if (type.kind !== 'struct') return type;
  return structType(type.fields.map((member) => ({ ...member, type: allowingNulls(member.type), nullable: true })));
}

const folding = {
  lambdaParameters(args: readonly Expr[], position: number): DataType[] {
    const state = allowingNulls(args[1].type);
    return position === 2 ? [state, elementOfFirst(args)] : [state];
  },
  coerce: (args: readonly Expr[], binder: Binder): Expr[] => args.with(2, lambdaGiving(args[2], args[1].type, binder)),
};

function fold(array: List, start: Datum, merge: LambdaKernel | null): Datum {
  let state = start;
  for (const element of array) state = merge?.(state, element) ?? null;
  return state;
}

export const aggregate = defineScalar({
  name: 'aggregate',
  aliases: ['reduce'],
  parameters: ['array', 'start', 'merge', 'finish'],
  summary:
    'Folds the elements into a state, from `start` and in its type. `finish` turns the last state into the result.',
  examples: [
    { sql: 'SELECT aggregate(array(5, 6, 7), 1, (product, x) -> product * x)', result: '210' },
    { sql: 'SELECT aggregate(array(5, 6, 7), 0, (total, x) -> total + x, total -> total / 3)', result: '6.0' },
  ],
  display: ([array, start, merge, finish = lambdaLabel(VARIABLE_LABEL, 1)], name) =>
    `${name}(${array}, ${start}, ${merge}, ${finish})`,
  overloads: [
    overload({
      args: [TYPED_ARRAY, ANY, LAMBDA],
      ...folding,
      returns: ([, start]) => allowingNulls(start.type),
      nulls: 'handle',
      run: (array, start, merge) => array && fold(array, start, merge),
    }),
    overload({
      args: [TYPED_ARRAY, ANY, LAMBDA, LAMBDA],
      ...folding,
      returns: ([, , , finish]) => finish.type,
      nulls: 'handle',
      run: (array, start, merge, finish) => array && (finish?.(fold(array, start, merge)) ?? null),
    }),
  ],
});

export const zipWith = defineScalar({
  name: 'zip_with',
  parameters: ['left', 'right', 'function'],
  summary: 'Applies a lambda to the two elements at each position. The shorter array is filled with NULL.',
  examples: [{ sql: 'SELECT zip_with(array(5, 6), array(10), (a, b) -> a * b)', result: '[50,null]' }],
  overloads: [
    overload({
      args: [TYPED_ARRAY, TYPED_ARRAY, LAMBDA],
      lambdaParameters: ([left, right]) => [asArray(left).element, asArray(right).element],
      returns: arrayOfResults,
      run: (left, right, apply) =>
        (left.length > right.length ? left : right).map((_, i) => apply(left[i] ?? null, right[i] ?? null)),
    }),
  ],
});
