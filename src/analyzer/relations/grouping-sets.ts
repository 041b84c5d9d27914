import { limitExceeded } from '../../errors/conditions/general.ts';
import { assign, copyOf, extended } from '../../plan/build.ts';
import { type AggregateCall, type Column, type Expr, literal, newColumn } from '../../plan/expr.ts';
import type { Aggregate, Plan } from '../../plan/logical.ts';
import { asNullable, outputIds, passThrough } from '../../plan/output.ts';
import { freeColumnsOf, replaceColumns } from '../../plan/plan-tree.ts';
import type { GroupingSets } from '../../plan/unresolved/relation.ts';
import { BIGINT, INT } from '../../types/data-type.ts';

/** Each key takes a bit of the grouping id. */
export const MAX_GROUPING_KEYS = 64;
const MAX_GROUPING_SETS = 4096;

type KeyIndexes = readonly number[];

/** The sets that a ROLLUP, a CUBE or GROUPING SETS stands for. */
export function spellOut(form: GroupingSets['form'], elements: readonly KeyIndexes[]): KeyIndexes[] {
  switch (form) {
    case 'sets':
      return [...elements];
    case 'rollup':
      return Array.from({ length: elements.length + 1 }, (_, i) => elements.slice(0, elements.length - i).flat());
    case 'cube':
      return combineSets(elements.map((element) => [element, []]));
  }
}

/** One set for each way to take one alternative from every item of GROUP BY. */
export function combineSets(items: readonly (readonly KeyIndexes[])[]): KeyIndexes[] {
  let sets: KeyIndexes[] = [[]];
  for (const alternatives of items) {
    if (sets.length * alternatives.length > MAX_GROUPING_SETS) {
      throw limitExceeded('The number of grouping sets', MAX_GROUPING_SETS);
    }
    sets = sets.flatMap((set) => alternatives.map((alternative) => [...set, ...alternative]));
  }
  return sets;
}

/** Aggregates a copy of each row for each set, in which the keys that the set leaves out are NULL. */
export function aggregateSets(
  { input, keys, aggregates }: Aggregate,
  sets: readonly ReadonlySet<number>[],
  id: Column,
): Plan {
  const values = keys.map(({ column, expr }) => assign(column.name, expr));
  const inputIds = outputIds(input);
  const read = freeColumnsOf(aggregates.map(({ expr }) => expr));
  const carried = [...read.values()].filter((column) => inputIds.has(column.id));
  const copies = new Map(carried.map((column) => [column.id, copyOf(asNullable(column))]));

  const ids = sets.map((set) =>
    BigInt.asIntN(
      64,
      keys.reduce((bits, _, i) => bits * 2n + (set.has(i) ? 0n : 1n), 0n),
    ),
  );
  // A set that is listed twice gives its groups twice.
  const position = new Set(ids).size < ids.length ? [newColumn('grouping_set', INT, false)] : [];
  const projections = sets.map((set, index): Expr[] => [
    ...values.map(({ column }, i) => (set.has(i) ? column : literal(null, column.type))),
    literal(ids[index], BIGINT),
    ...position.map(() => literal(index, INT)),
    ...carried,
  ]);
  const keyColumns = [...keys.map(({ column }) => column), id, ...position];
  return {
    kind: 'aggregate',
    input: {
      kind: 'expand',
      input: extended(input, values),
      projections,
      output: [...keyColumns, ...copies.values()],
    },
    keys: keyColumns.map(passThrough),
    aggregates: aggregates.map(({ column, expr }) => ({ column, expr: replaceColumns(expr, copies) as AggregateCall })),
  };
}
