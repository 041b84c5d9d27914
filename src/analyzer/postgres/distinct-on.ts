import { assign } from '../../plan/build.ts';
import type { AnalyticCall, WindowCall } from '../../plan/expr.ts';
import { literal } from '../../plan/expr.ts';
import type { Deduplicate } from '../../plan/unresolved/relation.ts';
import { INT } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import { exprsOf } from '../expressions/scope.ts';
import { resolveSortKeys } from '../relations/filter-and-sort.ts';
import { Reach } from '../relations/reach.ts';
import type { Resolved } from '../resolved.ts';

/** `SELECT DISTINCT ON (keys)` keeps the first row of each key, in the order of the query's ORDER BY. */
export function distinctOn(
  { keys, order }: NonNullable<Deduplicate['on']>,
  input: Resolved,
  env: Environment,
): Resolved {
  const reach = new Reach(input, env, true);
  const partitionBy = exprsOf(
    resolveSortKeys(
      keys.map((value) => ({ value })),
      reach,
    ),
  );
  const orderBy = resolveSortKeys(order, reach);
  const rowNumber = env.binder.call('row_number', []) as AnalyticCall;
  const frame = { start: { kind: 'unbounded' }, end: { kind: 'rows', offset: 0 } } as const;
  const place = assign<WindowCall>('place', {
    kind: 'window',
    function: rowNumber,
    partitionBy,
    orderBy,
    frame,
    type: INT,
    nullable: false,
  });
  const rows = reach.planFor([...partitionBy, ...exprsOf(orderBy)]);
  const condition = env.binder.call('=', [place.column, literal(1, INT)]);
  return { ...input, plan: { kind: 'filter', input: { kind: 'window', input: rows, functions: [place] }, condition } };
}
