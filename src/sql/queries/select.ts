import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { trailingComma } from '../../errors/conditions/syntax.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Hint, Relation } from '../../plan/unresolved/relation.ts';
import { INT } from '../../types/data-type.ts';
import type { Cursor } from '../cursor.ts';
import { literal } from '../expressions/nodes.ts';
import { expression, namedExpression } from '../expressions/operators.ts';
import { applyWindows, optionalWindowClause, type WindowDefinitions } from '../expressions/windows.ts';
import { endsItem, identifier, isName } from '../names.ts';
import { fromClause, lateralViews } from './from.ts';
import { groupBy } from './grouping.ts';

export type SelectList = Readonly<{
  hints: readonly Omit<Hint, 'input'>[];
  distinct: boolean;
  /** The keys of DISTINCT ON. */
  keys?: readonly Expression[];
  expressions: readonly Expression[];
  position: number;
}>;

const windowClauses = new WeakMap<Relation, WindowDefinitions>();

/** The named windows of a SELECT, which the ORDER BY after it may also use. */
export function windowsOf(relation: Relation): WindowDefinitions | undefined {
  return windowClauses.get(relation);
}

/** `source` is the FROM clause, if it came first. */
export function select(cursor: Cursor, source?: Relation): Relation {
  const firstWindow = cursor.windowReferences.length;
  const list = selectList(cursor);
  const { expressions, position } = list;
  let input = lateralViews(cursor, source ?? (cursor.at('FROM') ? fromClause(cursor) : { kind: 'oneRow' }));
  if (cursor.take('WHERE')) input = { kind: 'filter', input, position: cursor.position, condition: expression(cursor) };

  const keys = cursor.take('GROUP', 'BY') ? groupBy(cursor) : undefined;
  let relation: Relation =
    keys || cursor.at('HAVING')
      ? { kind: 'aggregate', input, groupBy: keys ?? [], expressions, position }
      : { kind: 'project', input, expressions, position };
  if (cursor.take('HAVING')) {
    relation = { kind: 'having', input: relation, position: cursor.position, condition: expression(cursor) };
  }
  return finishSelect(cursor, list, relation, firstWindow);
}

/** Reads the WINDOW clause, and applies DISTINCT and the hints. */
export function finishSelect(cursor: Cursor, list: SelectList, input: Relation, firstWindow: number): Relation {
  const on = list.keys && { keys: list.keys, order: [] };
  let relation: Relation = list.distinct
    ? { kind: 'deduplicate', input, ...(on && { on }), position: list.position }
    : input;
  for (const hint of list.hints.toReversed()) relation = { ...hint, input: relation };
  const windows = optionalWindowClause(cursor);
  applyWindows(cursor, firstWindow, windows);
  if (windows) windowClauses.set(relation, windows);
  return relation;
}

export function selectList(cursor: Cursor): SelectList {
  const position = cursor.next().start;
  const hints: Omit<Hint, 'input'>[] = [];
  while (cursor.take('/*+')) {
    do {
      hints.push(hint(cursor));
      cursor.take(',');
    } while (!cursor.take('*/'));
  }
  const quantifier =
    endsItem(cursor.peek(1)) || cursor.peek(1).key === 'FROM' ? undefined : cursor.takeOneOf('DISTINCT', 'ALL');
  const hasKeys = quantifier === 'DISTINCT' && cursor.at('ON', '(');
  if (hasKeys && !cursor.postgres) throw unsupportedFeature('DISTINCT ON').at(cursor.position);
  const keys = hasKeys && cursor.take('ON') ? cursor.parenthesizedList(expression) : undefined;
  return { hints, distinct: quantifier === 'DISTINCT', keys, expressions: selectItems(cursor), position };
}

/** PostgreSQL needs no item in `EXISTS (SELECT FROM …)`. */
function selectItems(cursor: Cursor): Expression[] {
  const isEmpty = cursor.postgres && cursor.at('FROM') && cursor.peek(-3).key === 'EXISTS';
  return isEmpty ? [literal(INT, '1')] : cursor.list(selectItem);
}

function hint(cursor: Cursor): Omit<Hint, 'input'> {
  const position = cursor.position;
  const name = identifier(cursor);
  return { kind: 'hint', name, parameters: cursor.at('(') ? cursor.arguments(expression) : [], position };
}

/** A column may be named `from`, but not where a table follows it. */
function selectItem(cursor: Cursor): Expression {
  const following = cursor.peek(1);
  const beforeTable =
    following.key === '(' || (isName(following) && following.key !== 'FROM' && following.key !== 'AS');
  if (cursor.key !== 'FROM' || !beforeTable) return namedExpression(cursor);
  throw cursor.peek(-1).key === ',' ? trailingComma().at(cursor.peek(-1).start) : cursor.unexpected('an expression');
}
