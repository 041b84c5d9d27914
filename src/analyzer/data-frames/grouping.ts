// What `groupBy` leaves for the server to fill in.

import { tooManyPivotValues } from '../../errors/conditions/data-frames.ts';
import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { assign } from '../../plan/build.ts';
import { ascending, type Expr, type Literal, literal } from '../../plan/expr.ts';
import type { Plan } from '../../plan/logical.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Pivot } from '../../plan/unresolved/relation.ts';
import { isNumeric } from '../../types/data-type.ts';
import type { Environment } from '../environment.ts';
import type { Namespace } from '../resolved.ts';

const MAX_PIVOT_VALUES = 10_000;

/** A call of the aggregate function `name`, if there is one, on each numeric column. */
export function callsOnNumbers(name: string | undefined, input: Namespace): Expression[] {
  if (name === undefined) return [];
  return input.columns
    .filter(({ column }) => isNumeric(column.type))
    .map(({ column, qualifier }) => ({
      kind: 'call',
      name: [name],
      args: [{ kind: 'attribute', name: [...qualifier, column.name] }],
    }));
}

/** The values that `pivot` takes, in order. They name the result's columns, so they are found while it is analyzed. */
export function pivotValuesIn(input: Plan, pivot: Expr, node: Pivot, { context }: Environment): Literal[] {
  if (!context.rowsOf) throw unsupportedFeature('A pivot without its values');
  const most = Number(context.settings.get('spark.sql.pivotMaxValues')) || MAX_PIVOT_VALUES;
  const key = assign('value', pivot);
  const distinct: Plan = { kind: 'aggregate', input, keys: [key], aggregates: [] };
  const sorted: Plan = {
    kind: 'sort',
    input: distinct,
    keys: [ascending(key.column)],
  };
  const rows = context.rowsOf({ kind: 'limit', input: sorted, skip: 0, take: most + 1 }, node);
  if (rows.length > most) throw tooManyPivotValues(most);
  return rows.map(([value]) => literal(value, pivot.type));
}
