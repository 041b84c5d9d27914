import { limitExceeded } from '../../errors/conditions/general.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { GroupingSets } from '../../plan/unresolved/relation.ts';
import type { Cursor } from '../cursor.ts';
import { expression } from '../expressions/operators.ts';
import { startsQuery } from './query.ts';

type Sets = readonly (readonly Expression[])[];

const MAX_NESTED_CUBE = 12;

/** What follows GROUP BY. */
export function groupBy(cursor: Cursor): (Expression | GroupingSets)[] {
  const items = cursor.at('WITH', 'ROLLUP') || cursor.at('WITH', 'CUBE') ? [] : cursor.list(groupingItem);
  const position = cursor.position;
  const plain = items.filter((item) => item.kind !== 'groupingSets');
  if (items.length === 0) throw cursor.unexpected('an expression');
  if (plain.length < items.length) return items;
  const sets = plain.map((key) => [key]);
  if (cursor.take('WITH', 'ROLLUP')) return [{ kind: 'groupingSets', form: 'rollup', sets, position }];
  if (cursor.take('WITH', 'CUBE')) return [{ kind: 'groupingSets', form: 'cube', sets, position }];
  const declaredSets = cursor.at('GROUPING', 'SETS') ? optionalGroupingSets(cursor) : undefined;
  return declaredSets ? [{ ...declaredSets, declared: plain }] : items;
}

function groupingItem(cursor: Cursor): Expression | GroupingSets {
  const position = cursor.position;
  if (cursor.take('(', ')')) return { kind: 'groupingSets', form: 'sets', sets: [[]], position };
  return optionalGroupingSets(cursor) ?? expression(cursor);
}

export function optionalGroupingSets(cursor: Cursor): GroupingSets | undefined {
  const position = cursor.position;
  if (cursor.take('GROUPING', 'SETS')) {
    return { kind: 'groupingSets', form: 'sets', sets: cursor.parenthesizedList(spelledOut).flat(), position };
  }
  const word = cursor.peek(1).key === '(' ? cursor.takeOneOf('ROLLUP', 'CUBE') : undefined;
  if (!word) return undefined;
  const sets = cursor.parenthesizedList(groupingSet);
  return { kind: 'groupingSets', form: word === 'CUBE' ? 'cube' : 'rollup', sets, position };
}

/** `(a, b)`, `()` or one expression, which may itself start with a parenthesis. */
function groupingSet(cursor: Cursor): Expression[] {
  const isList = cursor.at('(') && [',', ')'].includes(cursor.peek(cursor.pastParentheses()).key);
  return isList && !startsQuery(cursor, 1) ? cursor.arguments(expression) : [expression(cursor)];
}

function spelledOut(cursor: Cursor): Sets {
  const nested = optionalGroupingSets(cursor);
  if (!nested) return [groupingSet(cursor)];
  const { form, sets, position } = nested;
  if (form === 'sets') return sets;
  if (form === 'rollup') return [...sets.map((_, dropped) => sets.slice(0, sets.length - dropped).flat()), []];
  if (sets.length > MAX_NESTED_CUBE) throw limitExceeded('The size of a CUBE', MAX_NESTED_CUBE).at(position);
  return sets.reduceRight<Sets>(
    (tails, head) => tails.map((tail): readonly Expression[] => head.concat(tail)).concat(tails),
    [[]],
  );
}
