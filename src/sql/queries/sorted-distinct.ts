import type { SortOrder } from '../../plan/unresolved/expression.ts';
import { spellingOf } from '../../plan/unresolved/node.ts';
import type { Deduplicate, Sort } from '../../plan/unresolved/relation.ts';
import { INT } from '../../types/data-type.ts';
import { literal } from '../expressions/nodes.ts';

/** In PostgreSQL, ORDER BY chooses the rows of DISTINCT ON, and may repeat an expression of a SELECT DISTINCT. */
export function sortedDistinct(input: Deduplicate, order: readonly SortOrder[], position: number): Sort {
  if (input.on?.order.length === 0)
    return { kind: 'sort', input: { ...input, on: { ...input.on, order } }, order, position };
  const select = input.input.kind === 'having' ? input.input.input : input.input;
  const items =
    'expressions' in select && !select.expressions.some(({ kind }) => kind === 'star') ? select.expressions : [];
  const places = new Map(items.map((item, i) => [spellingOf(item.kind === 'alias' ? item.value : item), i + 1]));
  const aliases = new Set(items.flatMap((item) => (item.kind === 'alias' ? item.names : [])));
  const byPlace = order.map((key): SortOrder => {
    const { value } = key;
    const namesColumn = value.kind === 'literal' || (value.kind === 'attribute' && aliases.has(value.name.join('.')));
    const place = namesColumn ? undefined : places.get(spellingOf(value));
    return place ? { ...key, value: literal(INT, String(place), value.position) } : key;
  });
  return { kind: 'sort', input, order: byPlace, position };
}
