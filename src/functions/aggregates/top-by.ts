import { datatypeMismatch } from '../../errors/conditions/calls.ts';
import { comparatorFor } from '../../runtime/ordering.ts';
import { arrayType, INT } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { type AggregateOverload, aggregateOverload } from '../aggregate.ts';
import { requireOrderable } from '../coerce.ts';
import { ANY } from '../type-classes.ts';

const MAX_KEPT = 100_000;

/** `min_by` and `max_by` with a count: the values of that many rows, the best key first. */
export function topByOverload(direction: 1 | -1): AggregateOverload {
  return aggregateOverload({
    args: [ANY, ANY, INT],
    constants: [2],
    nulls: 'handle',
    coerce(args, binder) {
      requireOrderable(args[1].type, binder);
      const count = Number(binder.constant(args[2]));
      if (count >= 1 && count <= MAX_KEPT) return args;
      throw datatypeMismatch.variant('VALUE_OUT_OF_RANGE', binder.calledAs, `the count must be from 1 to ${MAX_KEPT}`);
    },
    returns: ([value]) => arrayType(value.type),
    accumulate({ args }) {
      const compare = comparatorFor(args[1].type);
      return () => {
        let [rows, kept]: [[value: Datum, key: Datum][], number] = [[], 0];
        const trim = (): void => {
          rows = rows.sort((a, b) => direction * compare(a[1], b[1])).slice(0, kept);
        };
        return {
          add(value, key, count) {
            kept = count ?? 0;
            if (key !== null && rows.push([value, key]) > 2 * kept) trim();
          },
          result() {
            trim();
            return rows.length === 0 ? null : rows.map(([value]) => value);
          },
        };
      };
    },
  });
}
