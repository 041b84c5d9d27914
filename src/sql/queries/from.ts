import { unsupportedFeature } from '../../errors/conditions/general.ts';
import {
  incompatibleJoinTypes,
  invalidLateralJoinType,
  invalidSyntax,
  notAllowedInFrom,
} from '../../errors/conditions/syntax.ts';
import { ANONYMOUS_SUBQUERY, type Join, type JoinType, type Relation } from '../../plan/unresolved/relation.ts';
import type { Cursor } from '../cursor.ts';
import { bareCall } from '../expressions/calls.ts';
import { stringValue } from '../expressions/literals.ts';
import { rowMembers } from '../expressions/nodes.ts';
import { expression } from '../expressions/operators.ts';
import { endsItem, identifier, isName, nameList, optionalTableAlias, qualifiedName, startsClause } from '../names.ts';
import { optionList } from '../statements/clauses.ts';
import { atReshaping, reshaping } from './pivot.ts';
import { query, startsQuery } from './query.ts';
import { sampled } from './sample.ts';

/** The words before JOIN, longest first. */
const JOIN_TYPES: readonly (readonly [readonly string[], JoinType])[] = [
  [['LEFT', 'OUTER'], 'left'],
  [['LEFT', 'SEMI'], 'semi'],
  [['LEFT', 'ANTI'], 'anti'],
  [['RIGHT', 'OUTER'], 'right'],
  [['FULL', 'OUTER'], 'full'],
  [['LEFT'], 'left'],
  [['RIGHT'], 'right'],
  [['FULL'], 'full'],
  [['SEMI'], 'semi'],
  [['ANTI'], 'anti'],
  [['CROSS'], 'cross'],
  [['INNER'], 'inner'],
];
const JOIN_STARTS = new Set(['JOIN', 'NATURAL', ...JOIN_TYPES.map(([words]) => words[0])]);

/** In Spark a comma binds as tightly as JOIN, so in `a, b JOIN c ON …` the condition sees `a`. */
export function fromClause(cursor: Cursor): Relation {
  cursor.expect('FROM');
  let left = joined(cursor, relationPrimary(cursor, takeLateral(cursor)));
  while (cursor.take(',')) {
    const position = cursor.position;
    const lateral = takeLateral(cursor);
    const first = relationPrimary(cursor, lateral);
    const right = cursor.postgres && !lateral ? joined(cursor, first) : first;
    left = joined(cursor, {
      kind: 'join',
      type: 'inner',
      left,
      right,
      lateral: isLateral(cursor, lateral, right),
      position,
    });
  }
  const withViews = lateralViews(cursor, left);
  if (withViews !== left && atReshaping(cursor)) {
    throw notAllowedInFrom.variant(`LATERAL_WITH_${cursor.key}`, 'LATERAL VIEW', cursor.key).at(cursor.position);
  }
  return withViews;
}

function takeLateral(cursor: Cursor): boolean {
  return !cursor.at('LATERAL', 'VIEW') && cursor.take('LATERAL');
}

/** In PostgreSQL a function in FROM sees the tables before it without being told to. */
function isLateral(cursor: Cursor, written: boolean, right: Relation): true | undefined {
  const inner = right.kind === 'subqueryAlias' ? right.input : right;
  return written || (cursor.postgres && inner.kind === 'tableFunction') || undefined;
}

function joined(cursor: Cursor, first: Relation): Relation {
  let relation = first;
  for (;;) {
    if (atJoin(cursor)) relation = join(cursor, relation);
    else if (atReshaping(cursor)) relation = aliased(cursor, reshaping(cursor, relation));
    else return relation;
  }
}

export function atJoin(cursor: Cursor): boolean {
  return JOIN_STARTS.has(cursor.key);
}

export function join(cursor: Cursor, left: Relation): Join {
  const position = cursor.position;
  const natural = cursor.take('NATURAL');
  const type = JOIN_TYPES.find(([words]) => cursor.take(...words))?.[1] ?? 'inner';
  cursor.expect('JOIN');
  const lateral = takeLateral(cursor);
  const right = relationPrimary(cursor, lateral);
  if (lateral && (natural || cursor.at('USING'))) {
    throw incompatibleJoinTypes('LATERAL', natural ? 'NATURAL' : 'USING').at(position);
  }
  if (natural && type === 'cross') throw incompatibleJoinTypes('NATURAL', 'CROSS').at(position);
  const allowsLateral = type === 'inner' || type === 'cross' || type === 'left';
  if (lateral && !allowsLateral) throw invalidLateralJoinType(type.toUpperCase()).at(position);

  const node = { kind: 'join', type, left, right, position } as const;
  if (natural) return { ...node, natural };
  if (cursor.take('USING')) return { ...node, using: nameList(cursor) };
  const condition = cursor.take('ON') ? expression(cursor) : undefined;
  return { ...node, condition, lateral: allowsLateral ? isLateral(cursor, lateral, right) : undefined };
}

export function relationPrimary(cursor: Cursor, lateral = false): Relation {
  const { kind, key, start: position } = cursor.peek();
  if (key === '(' && startsQuery(cursor, 1)) {
    const input = sampled(cursor, cursor.parenthesized(query));
    const named = aliased(cursor, input);
    return named === input ? { kind: 'subqueryAlias', input, alias: ANONYMOUS_SUBQUERY, position } : named;
  }
  const source = unaliasedSource(cursor);
  if (lateral && source.kind !== 'tableFunction') {
    const problem = 'LATERAL needs a subquery or a function';
    throw invalidSyntax.variant('LATERAL_WITHOUT_SUBQUERY_OR_TABLE_VALUED_FUNC', problem).at(position);
  }
  const before = sampled(cursor, source);
  const named = aliased(cursor, before);
  // PostgreSQL puts the sample after the alias.
  return kind === 'string' || named === before ? named : sampled(cursor, named);
}

function unaliasedSource(cursor: Cursor): Relation {
  const { kind, key, start: position } = cursor.peek();
  if (kind === 'string') return { kind: 'read', paths: [stringValue(cursor)], options: tableOptions(cursor), position };
  if (key === '(') return cursor.parenthesized(() => joined(cursor, relationPrimary(cursor)));
  if (key === 'VALUES' && !endsItem(cursor.peek(1))) return values(cursor);
  if (!isName(cursor.peek())) throw cursor.unexpected('a table');
  // No table here has children to leave out.
  if (cursor.postgres && isName(cursor.peek(1))) cursor.take('ONLY');
  const name = qualifiedName(cursor);
  if (cursor.at('(')) {
    const call = bareCall(cursor, name, position);
    return { kind: 'tableFunction', call, withOrdinality: cursor.take('WITH', 'ORDINALITY') || undefined, position };
  }
  if (['VERSION', 'TIMESTAMP'].some((word) => cursor.at(word, 'AS', 'OF') || cursor.at('FOR', word))) {
    throw unsupportedFeature.variant('TIME_TRAVEL', 'Reading an earlier version of a table').at(cursor.position);
  }
  return { kind: 'table', name, options: tableOptions(cursor), position };
}

function tableOptions(cursor: Cursor): ReturnType<typeof optionList> | undefined {
  return cursor.peek(1).key === '(' && cursor.take('WITH') ? optionList(cursor) : undefined;
}

function values(cursor: Cursor): Relation {
  const position = cursor.next().start;
  return { kind: 'values', rows: cursor.list(expression).map(rowMembers), position };
}

export function inlineTable(cursor: Cursor): Relation {
  return aliased(cursor, values(cursor));
}

export function aliased(cursor: Cursor, input: Relation): Relation {
  const position = cursor.position;
  const alias = optionalTableAlias(cursor);
  if (alias === undefined) return input;
  const columns = cursor.at('(') ? nameList(cursor) : undefined;
  if (input.kind !== 'values' || !columns) return { kind: 'subqueryAlias', input, alias, columns, position };
  return { kind: 'subqueryAlias', input: { ...input, names: columns }, alias, position };
}

export function lateralViews(cursor: Cursor, source: Relation): Relation {
  let input = source;
  while (cursor.take('LATERAL', 'VIEW')) {
    const position = cursor.position;
    const outer = cursor.take('OUTER');
    const generator = bareCall(cursor, qualifiedName(cursor), position);
    // The table's alias may be left out before AS.
    const alias = cursor.at('AS') ? ANONYMOUS_SUBQUERY : identifier(cursor);
    const hasColumns = cursor.take('AS') || (isName(cursor.peek()) && !startsClause(cursor));
    const columns = hasColumns ? cursor.list(identifier) : [];
    input = { kind: 'lateralView', input, generator, outer, alias, columns, position };
  }
  return input;
}
