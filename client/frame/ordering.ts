// The arguments of the methods that sort.
import type { SortOrder } from '../../src/plan/unresolved/expression.ts';
import { flatten, type Many, type OneOrMore, withOptions } from '../arguments.ts';
import { illegalArgument } from '../errors.ts';
import { type ColumnOrName, literal, toSortOrder } from '../expressions.ts';

/** `ascending` is one direction for all the columns, or one for each. */
type SortOptions = Readonly<{ ascending?: OneOrMore<boolean | 0 | 1> }>;

/** A number is a column's position from 1, and a negative one sorts it downward. */
export type SortArguments = Many<ColumnOrName | number> | [...Many<ColumnOrName | number>, SortOptions];

export function sortOrders(args: SortArguments): SortOrder[] {
  const [columns, { ascending = true }] = withOptions<OneOrMore<ColumnOrName | number>, SortOptions>(args);
  const byPosition = (position: number): SortOrder => ({
    value: literal(Math.abs(position)),
    descending: position < 0,
    nullsFirst: position > 0,
  });
  const orders = flatten(columns).map((column) =>
    typeof column === 'number' ? byPosition(column) : toSortOrder(column),
  );
  const directions = Array.isArray(ascending) ? ascending : orders.map(() => ascending);
  if (orders.length === 0) throw illegalArgument('Give at least one column to sort by.', 'CANNOT_BE_EMPTY');
  if (directions.length !== orders.length) throw illegalArgument('`ascending` must have a direction for each column.');
  return orders.map((order, i) => (directions[i] ? order : { ...order, descending: true, nullsFirst: false }));
}
