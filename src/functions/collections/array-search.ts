import { js, NEVER, newName } from '../../emit/code.ts';
import { elementsOf, general, typed, type Value } from '../../emit/value.ts';
import type { Expr } from '../../plan/expr.ts';
import { comparatorFor } from '../../runtime/ordering.ts';
import { BIGINT, BOOLEAN } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { anyNullable, requireOrderable, typeOfFirst } from '../coerce.ts';
import { operandOf, presentAndEqual } from '../core/compare.ts';
import { defineScalar, type EmitSite, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { ANY, ANY_ARRAY } from '../type-classes.ts';
import { equalityFor, finderFor } from './members.ts';
import { coerceToElement, elementOfFirst, ORDERABLE_ARRAY, refuseUntypedNull, TYPED_ARRAY } from './typing.ts';

function coerceSearch(args: readonly Expr[], binder: Binder, widensDecimals = false): readonly Expr[] {
  const coerced = coerceToElement(args, binder, widensDecimals);
  requireOrderable(coerced[1].type, binder);
  return coerced;
}

function emitContains([array, value]: readonly Value[], { call, block }: EmitSite): Value | undefined {
  const stored = elementsOf(array);
  if (!stored) return undefined;
  const [found, sawNull] = [block.variable('found', NEVER), block.variable('sawNull', NEVER)];
  const [item, end] = [newName('item'), block.constant('end', stored.end)];
  const loop = block.open(js`for (let ${item} = ${stored.start}; ${item} < ${end} && !${found}; ${item}++)`);
  const element = stored.at(item, loop);
  loop.add(js`${found} = ${presentAndEqual(element, operandOf(value, call.args[1]), loop)}`);
  if (element.isNull === NEVER) return typed(general(found), BOOLEAN);
  loop.add(js`${sawNull} ||= ${element.isNull}`);
  return typed(general(found), BOOLEAN, js`${sawNull} && !${found}`);
}

export const arrayContains = defineScalar({
  name: 'array_contains',
  parameters: ['array', 'value'],
  summary: 'Whether an element equals `value`. NULL if none does and an element is NULL.',
  examples: [
    { sql: 'SELECT array_contains(array(5, 6), 6)', result: 'true' },
    { sql: 'SELECT array_contains(array(5, NULL), 6)', result: 'NULL' },
  ],
  overloads: [
    overload({
      args: [TYPED_ARRAY, ANY],
      coerce(args, binder) {
        refuseUntypedNull(args, binder);
        return coerceSearch(args, binder, true);
      },
      returns: BOOLEAN,
      prepare({ args }) {
        const find = finderFor(elementOfFirst(args));
        return (array, value) => find(array, value) >= 0 || (array.includes(null) ? null : false);
      },
      emit: emitContains,
    }),
  ],
});

export const arrayPosition = defineScalar({
  name: 'array_position',
  parameters: ['array', 'value'],
  summary: 'The position of the first element that equals `value`, counting from 1, or 0 if none does.',
  examples: [{ sql: "SELECT array_position(array('a', 'b', 'b'), 'b')", result: '2' }],
  overloads: [
    overload({
      args: [TYPED_ARRAY, ANY],
      coerce: coerceSearch,
      returns: BIGINT,
      nullable: anyNullable,
      prepare({ args }) {
        const find = finderFor(elementOfFirst(args));
        return (array, value) => BigInt(find(array, value) + 1);
      },
    }),
  ],
});

export const arrayRemove = defineScalar({
  name: 'array_remove',
  parameters: ['array', 'value'],
  summary: 'The array without the elements that equal `value`.',
  examples: [{ sql: 'SELECT array_remove(array(5, 6, NULL, 5), 5)', result: '[6,null]' }],
  overloads: [
    overload({
      args: [ANY_ARRAY, ANY],
      coerce: coerceSearch,
      returns: typeOfFirst,
      nullable: anyNullable,
      prepare({ args }) {
        const equal = equalityFor(elementOfFirst(args));
        return (array, value) => array.filter((element) => !equal(element, value));
      },
    }),
  ],
});

function extreme(direction: 1 | -1): ScalarOverload {
  return overload({
    args: [ORDERABLE_ARRAY],
    returns: elementOfFirst,
    prepare({ type }) {
      const compare = comparatorFor(type);
      return (array) => {
        let best: Datum = null;
        for (const element of array) {
          if (element !== null && (best === null || compare(element, best) * direction > 0)) best = element;
        }
        return best;
      };
    },
  });
}

export const arrayMax = defineScalar({
  name: 'array_max',
  parameters: ['array'],
  summary: 'The greatest element that is not NULL.',
  examples: [{ sql: 'SELECT array_max(array(5, NULL, 7, 6))', result: '7' }],
  overloads: [extreme(1)],
});

export const arrayMin = defineScalar({
  name: 'array_min',
  parameters: ['array'],
  summary: 'The least element that is not NULL.',
  examples: [{ sql: 'SELECT array_min(array(6, NULL, 5, 7))', result: '5' }],
  overloads: [extreme(-1)],
});
