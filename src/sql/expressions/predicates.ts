import { unsupportedFeature } from '../../errors/conditions/general.ts';
import { invalidEscape, invalidSyntax, syntaxDiscontinued } from '../../errors/conditions/syntax.ts';
import type { Expression } from '../../plan/unresolved/expression.ts';
import { BOOLEAN } from '../../types/data-type.ts';
import type { Cursor } from '../cursor.ts';
import { endsItem } from '../names.ts';
import { query, startsQuery } from '../queries/query.ts';
import { stringValue } from './literals.ts';
import { literal, negatedIf, operator, rowMembers, stringLiteral } from './nodes.ts';
import { expression, valueExpression } from './operators.ts';

const NEGATABLE = new Set(['BETWEEN', 'IN', 'LIKE', 'ILIKE', 'RLIKE', 'REGEXP', 'SIMILAR']);

/** IS, BETWEEN, IN or LIKE after `value`. */
export function optionalPredicate(cursor: Cursor, value: Expression): Expression | undefined {
  const { kind, key, start: position } = cursor.peek();
  if (kind !== 'word' && key !== '!') return undefined;
  if (key === 'IS' && !endsItem(cursor.peek(1))) return isPredicate(cursor, value);
  if (cursor.postgres && (key === 'ISNULL' || key === 'NOTNULL')) {
    return operator(cursor.next().key === 'ISNULL' ? 'isnull' : 'isnotnull', [value], position);
  }
  const negated = key === 'NOT' || key === '!';
  const word = cursor.peek(Number(negated)).key;
  const following = cursor.peek(Number(negated) + 1);
  if (!NEGATABLE.has(word) || endsItem(following) || following.key === 'FROM') return undefined;
  if (word === 'SIMILAR' && following.key !== 'TO') return undefined;
  if (key === '!') throw syntaxDiscontinued.variant('BANG_EQUALS_NOT').at(position);
  cursor.index += Number(negated) + 1;
  switch (word) {
    case 'BETWEEN': {
      const low = valueExpression(cursor);
      cursor.expect('AND');
      return negatedIf(negated, operator('between', [value, low, valueExpression(cursor)], position));
    }
    case 'IN':
      return negatedIf(negated, inPredicate(cursor, value, position));
    case 'LIKE':
    case 'ILIKE':
      return likePredicate(cursor, word.toLowerCase(), value, negated, position);
    case 'SIMILAR': {
      if (!cursor.postgres) throw unsupportedFeature('SIMILAR TO').at(position);
      cursor.expect('TO');
      const args = [valueExpression(cursor), ...(cursor.take('ESCAPE') ? [valueExpression(cursor)] : [])];
      return negatedIf(negated, operator('~', [value, operator('similar_to_escape', args, position)], position));
    }
    default:
      return negatedIf(negated, operator('rlike', [value, valueExpression(cursor)], position));
  }
}

function isPredicate(cursor: Cursor, value: Expression): Expression {
  const position = cursor.next().start;
  if (cursor.at('!')) throw syntaxDiscontinued.variant('BANG_EQUALS_NOT').at(cursor.position);
  const negated = cursor.take('NOT');
  const word = cursor.expectOneOf('NULL', 'UNKNOWN', 'TRUE', 'FALSE', 'DISTINCT');
  if (word === 'NULL' || word === 'UNKNOWN') return operator(negated ? 'isnotnull' : 'isnull', [value], position);
  if (word !== 'DISTINCT') {
    return negatedIf(negated, operator('<=>', [value, literal(BOOLEAN, word.toLowerCase())], position));
  }
  cursor.expect('FROM');
  return negatedIf(!negated, operator('<=>', [value, valueExpression(cursor)], position));
}

function inSubquery(cursor: Cursor, value: Expression, position: number): Expression {
  return { kind: 'subquery', test: 'in', query: cursor.parenthesized(query), values: rowMembers(value), position };
}

function inPredicate(cursor: Cursor, value: Expression, position: number): Expression {
  if (cursor.at('(', ')')) throw invalidSyntax.variant('EMPTY_IN_PREDICATE', 'IN needs a value').at(position);
  // To Spark, `IN ((SELECT …))` is a list of one scalar subquery.
  const listOfOne = !cursor.postgres && cursor.at('(', '(') && cursor.peek(cursor.pastParentheses(1)).key === ')';
  if (startsQuery(cursor, 1) && !listOfOne) return inSubquery(cursor, value, position);
  return operator('in', [value].concat(cursor.parenthesizedList(expression)), position);
}

function likePredicate(cursor: Cursor, name: string, value: Expression, negated: boolean, at: number): Expression {
  const overArray = cursor.postgres ? optionalQuantified(cursor, value, name, negated) : undefined;
  if (overArray) return overArray;
  const matches = (...args: Expression[]): Expression => negatedIf(negated, operator(name, [value, ...args], at));
  const quantifier = cursor.peek(1).key === '(' ? cursor.takeOneOf('ANY', 'SOME', 'ALL') : undefined;
  if (quantifier) {
    const tests = cursor.parenthesizedList(expression).map((pattern) => matches(pattern));
    return tests.length > 1 ? operator(quantifier === 'ALL' ? 'and' : 'or', tests, at) : (tests[0] as Expression);
  }
  const pattern = valueExpression(cursor);
  if (cursor.key !== 'ESCAPE' || cursor.peek(1).kind !== 'string') return matches(pattern);
  const position = cursor.next().start;
  const escapeCharacter = stringValue(cursor);
  if (escapeCharacter.length !== 1) throw invalidEscape(escapeCharacter).at(position);
  return matches(pattern, stringLiteral(escapeCharacter, position));
}

/** PostgreSQL's `ANY (…)` or `ALL (…)` after an operator. In Spark, `any(x)` and `some(x)` are aggregates. */
export function optionalQuantified(
  cursor: Cursor,
  value: Expression,
  name: string,
  negated: boolean,
): Expression | undefined {
  const { key, start: position } = cursor.peek();
  if ((key !== 'ANY' && key !== 'SOME' && key !== 'ALL') || cursor.peek(1).key !== '(') return undefined;
  const ofQuery = startsQuery(cursor, 2);
  if (key !== 'ALL' && !ofQuery && !cursor.postgres && !cursor.options.wire) return undefined;
  cursor.next();
  // `a <> ALL (x)` is `NOT (a = ANY (x))`.
  const quantifier = (key === 'ALL') !== negated ? 'all' : 'any';
  if (ofQuery && name === '=' && quantifier === 'any') return negatedIf(negated, inSubquery(cursor, value, position));
  const array: Expression = ofQuery
    ? { kind: 'subquery', test: 'array', query: cursor.parenthesized(query), position }
    : cursor.parenthesized(expression);
  return negatedIf(negated, { kind: 'quantified', operator: name, quantifier, value, array, position });
}
