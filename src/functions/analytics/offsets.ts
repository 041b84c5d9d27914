import { literal } from '../../plan/expr.ts';
import { INT, VOID } from '../../types/data-type.ts';
import { type AnalyticFunction, defineAnalytic, NO_ROW, type WindowCursor } from '../analytic.ts';
import { typeOfFirst } from '../coerce.ts';
import { ANY } from '../type-classes.ts';
import { integerAt, requirePositive, windowExample } from './shared.ts';

type Picker = (cursor: WindowCursor) => number;

/** Finds the row number `count`, from 1, among those at or after a place that are not NULL. Cheap as the place moves on. */
class PresentRows {
  /** `#passed` rows that are not NULL lie from `#start` up to `#end`. */
  #start = 0;
  #end = 0;
  #passed = 0;

  find(cursor: WindowCursor, from: number, limit: number, count: number): number {
    if (from < this.#start || from >= this.#end) [this.#start, this.#end, this.#passed] = [from, from, 0];
    for (; this.#start < from; this.#start++) this.#passed -= Number(!cursor.isNull(this.#start));
    for (; this.#passed < count && this.#end < limit; this.#end++) this.#passed += Number(!cursor.isNull(this.#end));
    return this.#passed === count && this.#end <= limit ? this.#end - 1 : NO_ROW;
  }
}

function presentAhead(count: number): Picker {
  const rows = new PresentRows();
  return (cursor) => rows.find(cursor, cursor.row + 1, cursor.partitionEnd, count);
}

function presentBehind(count: number): Picker {
  let [seen, found] = [0, NO_ROW];
  return (cursor) => {
    const { row, partitionStart } = cursor;
    if (row === partitionStart) [seen, found] = [0, partitionStart - 1];
    else if (!cursor.isNull(row - 1) && ++seen >= count) {
      do found++;
      while (cursor.isNull(found));
    }
    return seen >= count ? found : NO_ROW;
  };
}

function offsetPicker(offset: number, ignoreNulls: boolean): Picker {
  if (ignoreNulls && offset !== 0) return offset > 0 ? presentAhead(offset) : presentBehind(-offset);
  return ({ row, partitionStart, partitionEnd }) =>
    row + offset >= partitionStart && row + offset < partitionEnd ? row + offset : NO_ROW;
}

function defineOffset(name: string, direction: 1 | -1, results: readonly [string, string]): AnalyticFunction {
  return defineAnalytic({
    name,
    parameters: ['value', 'offset', 'default'],
    summary: `The value \`offset\` rows ${direction > 0 ? 'after' : 'before'} this one, or the default if the partition has no such row.`,
    examples: [windowExample(`${name}(x)`, results[0]), windowExample(`${name}(x, 2, 0)`, results[1])],
    takesIgnoreNulls: true,
    overloads: [
      {
        args: [ANY, INT, ANY],
        defaults: [literal(1, INT), literal(null, VOID)],
        constants: [1],
        coerce: ([value, offset, fallback], binder) => [value, offset, binder.cast(fallback, value.type)],
        returns: typeOfFirst,
        pick: ({ args, ignoreNulls }) => offsetPicker(direction * integerAt(args, 1), ignoreNulls),
        fallback: 2,
      },
    ],
  });
}

export const lag = defineOffset('lag', -1, ['NULL 10 20 20', '0 0 10 20']);
export const lead = defineOffset('lead', 1, ['20 20 40 NULL', '20 40 0 0']);

export const nthValue = defineAnalytic({
  name: 'nth_value',
  parameters: ['value', 'n'],
  summary: "The value in the frame's row number `n`, counting from 1, or NULL if the frame is shorter.",
  examples: [windowExample('nth_value(x, 2)', 'NULL 20 20 20')],
  usesFrame: true,
  takesIgnoreNulls: true,
  overloads: [
    {
      args: [ANY, INT],
      constants: [1],
      coerce: requirePositive(1),
      returns: typeOfFirst,
      pick({ args, ignoreNulls }) {
        const [n, rows] = [integerAt(args, 1), new PresentRows()];
        if (ignoreNulls) return (cursor) => rows.find(cursor, cursor.frameStart, cursor.frameEnd, n);
        return ({ frameStart, frameEnd }) => (frameStart + n <= frameEnd ? frameStart + n - 1 : NO_ROW);
      },
    },
  ],
});
