import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { duplicatedCteNames, invalidSyntax } from '../../errors/conditions/syntax.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import type { CommonTable, Relation, SetOperation } from '../../plan/unresolved/relation.ts';
import { INT } from '../../types/data-type.ts';
import type { Cursor } from '../cursor.ts';
import { literal } from '../expressions/nodes.ts';
import { integer } from '../expressions/numbers.ts';
import { expression } from '../expressions/operators.ts';
import { applyWindows, optionalOrderBy, optionalWindowClause, sortOrder } from '../expressions/windows.ts';
import { endsItem, isName, nameList, newName, qualifiedName } from '../names.ts';
import { fromClause, inlineTable } from './from.ts';
import { pipeOperator } from './pipe.ts';
import { select, windowsOf } from './select.ts';
import { sortedDistinct } from './sorted-distinct.ts';
import { readsSystemCatalog } from './system-queries.ts';

const SET_OPERATORS = new Map<string, SetOperation['operator']>([
  ['UNION', 'union'],
  ['EXCEPT', 'except'],
  ['MINUS', 'except'],
  ['INTERSECT', 'intersect'],
]);
const QUERY_CONTINUATIONS = new Set([
  ...SET_OPERATORS.keys(),
  ...') |> ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET FETCH'.split(' '),
]);
const AFTER_COLUMN_NAME = new Set('= == < > <= >= <> != <=> . [ :: / % || IS IN AS AND OR LIKE BETWEEN'.split(' '));

/** Whether a query, and not an expression or a join, starts `ahead` and fills the parentheses that it is in. */
export function startsQuery(cursor: Cursor, ahead: number): boolean {
  const following = cursor.peek(ahead + 1);
  switch (cursor.peek(ahead).key) {
    case '(':
      return QUERY_CONTINUATIONS.has(cursor.peek(cursor.pastParentheses(ahead)).key) && startsQuery(cursor, ahead + 1);
    case 'WITH':
    case 'TABLE':
      return isName(following) && !AFTER_COLUMN_NAME.has(following.key);
    case 'SELECT':
    case 'FROM':
    case 'VALUES':
      return !endsItem(following) && !AFTER_COLUMN_NAME.has(following.key);
    default:
      return false;
  }
}

export function query(cursor: Cursor): Relation {
  const { postgres, inQuery } = cursor;
  const switches = !postgres && !inQuery && readsSystemCatalog(cursor);
  Object.assign(cursor, { postgres: postgres || switches, inQuery: true });
  const relation = optionalWith(cursor)(queryBody(cursor));
  Object.assign(cursor, { postgres, inQuery });
  return switches ? { ...relation, postgres: true } : relation;
}

/** Reads a WITH clause if there is one, and gives the function that puts a query under it. */
export function optionalWith(cursor: Cursor): (input: Relation) => Relation {
  const position = cursor.position;
  if (!cursor.take('WITH')) return (input) => input;
  const recursive = cursor.peek(1).key !== 'AS' && cursor.take('RECURSIVE');
  const tables = cursor.list(commonTable);
  const names = new Set<string>();
  for (const { name, position } of tables) {
    if (names.has(name.toLowerCase())) throw duplicatedCteNames(name).at(position);
    names.add(name.toLowerCase());
  }
  return (input) => ({ kind: 'with', input, tables, recursive, position });
}

function commonTable(cursor: Cursor): CommonTable {
  const position = cursor.position;
  const name = newName(cursor);
  const columns = cursor.at('(') && !startsQuery(cursor, 1) ? nameList(cursor) : undefined;
  const maxRecursionLevel = cursor.take('MAX', 'RECURSION', 'LEVEL') ? integer(cursor) : undefined;
  cursor.take('AS');
  if (!cursor.take('NOT', 'MATERIALIZED')) cursor.take('MATERIALIZED');
  return { name, query: cursor.parenthesized(query), columns, maxRecursionLevel, position };
}

function queryBody(cursor: Cursor): Relation {
  const firstWindow = cursor.windowReferences.length;
  let relation = organized(cursor, setOperations(cursor), firstWindow);
  if (!cursor.at('|>')) return relation;
  while (cursor.take('|>')) relation = pipeOperator(cursor, relation);
  return organized(cursor, relation, cursor.windowReferences.length);
}

/** INTERSECT binds more tightly than UNION and EXCEPT. */
function setOperations(cursor: Cursor): Relation {
  let left = intersections(cursor);
  while (atSetOperator(cursor)) left = setOperation(cursor, left, intersections);
  return left;
}

function intersections(cursor: Cursor): Relation {
  let left = queryPrimary(cursor);
  while (cursor.at('INTERSECT')) left = setOperation(cursor, left, queryPrimary);
  return left;
}

export function atSetOperator(cursor: Cursor): boolean {
  return SET_OPERATORS.has(cursor.key);
}

export function setOperation(cursor: Cursor, left: Relation, operand: (cursor: Cursor) => Relation): Relation {
  const { key, start: position } = cursor.next();
  const all = cursor.takeOneOf('ALL', 'DISTINCT') === 'ALL';
  const operator = SET_OPERATORS.get(key) ?? 'union';
  return { kind: 'setOperation', operator, left, right: operand(cursor), all, position };
}

export function queryPrimary(cursor: Cursor): Relation {
  switch (cursor.key) {
    case 'SELECT':
      return select(cursor);
    case 'FROM': {
      const source = fromClause(cursor);
      if (cursor.at('INSERT')) throw unsupportedFeature('INSERT after FROM').at(cursor.position);
      return cursor.at('SELECT') ? select(cursor, source) : source;
    }
    case 'TABLE':
      cursor.next();
      return { kind: 'table', position: cursor.position, name: qualifiedName(cursor) };
    case 'VALUES':
      return inlineTable(cursor);
    case '(':
      return cursor.parenthesized(query);
    default:
      throw cursor.unexpected('a query');
  }
}

/** ORDER BY and its kin, then LIMIT and OFFSET. */
function organized(cursor: Cursor, input: Relation, firstWindow: number): Relation {
  const ordered = ordering(cursor, input);
  applyWindows(cursor, firstWindow, optionalWindowClause(cursor) ?? windowsOf(input));
  const limited = limits(cursor, ordered);
  if (cursor.take('FOR', 'READ')) cursor.expect('ONLY');
  return limited;
}

export function ordering(cursor: Cursor, input: Relation): Relation {
  const position = cursor.position;
  const order = optionalOrderBy(cursor);
  const clusterBy = cursor.take('CLUSTER', 'BY') ? cursor.list(expression) : [];
  const distributeBy = cursor.take('DISTRIBUTE', 'BY') ? cursor.list(expression) : [];
  const sortBy = cursor.take('SORT', 'BY') ? cursor.list(sortOrder) : [];
  if ([order, clusterBy, sortBy.length > 0 ? sortBy : distributeBy].filter(({ length }) => length > 0).length > 1) {
    throw invalidSyntax('ORDER BY and CLUSTER BY cannot be combined with another ordering clause').at(position);
  }
  if (order.length > 0 && cursor.postgres && input.kind === 'deduplicate')
    return sortedDistinct(input, order, position);
  if (order.length > 0) return { kind: 'sort', input, order, position };
  const by = clusterBy.concat(distributeBy);
  const spread: Relation = by.length > 0 ? { kind: 'repartition', input, by, shuffle: true, position } : input;
  const within = sortBy.concat(clusterBy.map((value) => ({ value })));
  return within.length > 0 ? { kind: 'sort', input: spread, order: within, withinPartitions: true, position } : spread;
}

/** Rows are skipped before they are counted, whichever clause comes first. */
export function limits(cursor: Cursor, input: Relation): Relation {
  const position = cursor.position;
  let limit = optionalLimit(cursor);
  const offset = cursor.take('OFFSET') ? expression(cursor) : undefined;
  if (offset) cursor.takeOneOf('ROW', 'ROWS');
  // Spark has no LIMIT after OFFSET, but PostgreSQL does.
  if (cursor.postgres || cursor.at('FETCH')) limit ??= optionalLimit(cursor);
  const skipped: Relation = offset ? { kind: 'offset', input, count: offset, position } : input;
  return limit ? { kind: 'limit', input: skipped, ...limit, position } : skipped;
}

function optionalLimit(cursor: Cursor): Readonly<{ count?: Expression }> | undefined {
  if (cursor.take('LIMIT')) return cursor.take('ALL') ? {} : { count: expression(cursor) };
  if (!cursor.take('FETCH')) return undefined;
  cursor.expectOneOf('FIRST', 'NEXT');
  const count = cursor.at('ROW') || cursor.at('ROWS') ? literal(INT, '1') : expression(cursor);
  cursor.expectOneOf('ROW', 'ROWS');
  cursor.expect('ONLY');
  return { count };
}
