import type { Expression, Star } from '../../plan/unresolved/expression.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import { BOOLEAN, INT, VOID } from '../../types/data-type.ts';
import type { Cursor } from '../cursor.ts';
import { annotatedType, collation } from '../data-types.ts';
import { endsItem, identifier, isName, nameParts, qualifiedName } from '../names.ts';
import { query, startsQuery } from '../queries/query.ts';
import { functionCall } from './calls.ts';
import { optionalInterval } from './intervals.ts';
import { optionalKeywordForm } from './keyword-forms.ts';
import { atTypedLiteral, optionalParameter, stringValue, typedLiteral } from './literals.ts';
import { literal, operator, stringLiteral } from './nodes.ts';
import { numberLiteral } from './numbers.ts';
import { expression, namedExpression } from './operators.ts';

/** A primary expression with its subscripts, fields and casts. */
export function postfix(cursor: Cursor): Expression {
  let base = primary(cursor);
  for (;;) {
    const { key, start: position } = cursor.peek();
    if (key === ',' || key === ')') return base;
    if (cursor.take('[')) {
      base = subscript(cursor, base, position);
      cursor.expect(']');
    } else if (cursor.take('.')) base = { kind: 'field', base, name: identifier(cursor), position };
    else if (cursor.take('::')) base = { kind: 'cast', value: base, ...annotatedType(cursor), position };
    else if (cursor.take('AT', 'TIME', 'ZONE')) base = operator('timezone', [primary(cursor), base], position);
    else if (key === 'COLLATE' && isName(cursor.peek(1)) && cursor.take(key)) collation(cursor);
    else return base;
  }
}

/** `base[index]`, or PostgreSQL's `base[from:to]`, in which either end may be left out. */
function subscript(cursor: Cursor, base: Expression, position: number): Expression {
  const index = cursor.postgres && cursor.at(':') ? literal(INT, '0') : expression(cursor);
  if (!cursor.postgres || !cursor.take(':')) return { kind: 'subscript', base, index, position };
  const end = cursor.at(']') ? literal(INT, String(2 ** 31 - 1)) : expression(cursor);
  return operator('array_slice', [base, index, end], position);
}

function primary(cursor: Cursor): Expression {
  const { kind, key, start: position } = cursor.peek();
  if (kind === 'number' || key === '-') return numberLiteral(cursor);
  if (kind === 'string') {
    const string = stringLiteral(stringValue(cursor), position);
    return /e/i.test(cursor.text[position]) ? { ...string, escapeString: true } : string;
  }
  if (kind === 'word') return wordForm(cursor) ?? named(cursor);
  if (kind === 'quoted') return named(cursor);
  if (key === '(') return parenthesized(cursor);
  if (key === '*') return star(cursor, undefined, position);
  const parameter = optionalParameter(cursor);
  if (!parameter) throw cursor.unexpected('an expression');
  return parameter;
}

/** What a keyword starts, or undefined where the word is only a name. */
function wordForm(cursor: Cursor): Expression | undefined {
  const { key, start: position } = cursor.peek();
  const following = cursor.peek(1);
  if (following.key === '.') return undefined;
  if (cursor.take('NULL')) return literal(VOID, null, position);
  if (cursor.takeOneOf('TRUE', 'FALSE')) return literal(BOOLEAN, key.toLowerCase(), position);
  if (key === 'CASE' && !endsItem(following) && following.key !== 'FROM') return caseExpression(cursor);
  if (key === 'INTERVAL') return optionalInterval(cursor);
  if (key === 'ARRAY' && following.key === '[' && cursor.take(key)) return bracketedArray(cursor);
  if (following.key === '(') return optionalKeywordForm(cursor);
  return atTypedLiteral(cursor) ? typedLiteral(cursor) : undefined;
}

/** A column, a star, a call or a lambda. */
function named(cursor: Cursor): Expression {
  const position = cursor.position;
  const name = nameParts(cursor);
  while (cursor.take('.')) {
    if (cursor.at('*')) return star(cursor, name, position);
    name.push(...nameParts(cursor));
  }
  if (cursor.at('(')) return functionCall(cursor, name, position);
  if (name.length === 1 && atLambdaArrow(cursor, 0)) return lambda(cursor, name, position);
  if (cursor.options.quotedColumnPatterns && cursor.peek(-1).kind === 'quoted' && !/^\w+$/.test(name.at(-1) ?? '')) {
    const target = name.length > 1 ? name.slice(0, -1) : undefined;
    return { kind: 'columnPattern', pattern: name.at(-1) ?? '', target, position };
  }
  return { kind: 'attribute', name, position };
}

/** In PostgreSQL, `x -> 'key'` reads JSON. */
function atLambdaArrow(cursor: Cursor, ahead: number): boolean {
  return cursor.peek(ahead).key === '->' && !(cursor.postgres && cursor.peek(ahead + 1).key === '');
}

function lambda(cursor: Cursor, parameters: readonly string[], position: number): Expression {
  cursor.expect('->');
  return { kind: 'lambda', parameters, body: expression(cursor), position };
}

function star(cursor: Cursor, target: Name | undefined, position: number): Star {
  cursor.expect('*');
  if (!cursor.at('EXCEPT', '(') || startsQuery(cursor, 2)) return { kind: 'star', target, position };
  cursor.next();
  return { kind: 'star', target, except: cursor.parenthesizedList(qualifiedName), position };
}

function parenthesized(cursor: Cursor): Expression {
  const position = cursor.position;
  if (startsQuery(cursor, 1)) return { kind: 'subquery', test: 'scalar', query: cursor.parenthesized(query), position };
  if (atLambdaArrow(cursor, cursor.pastParentheses())) {
    return lambda(cursor, cursor.parenthesizedList(identifier), position);
  }
  cursor.next();
  const members = cursor.list(namedExpression);
  const [only] = members;
  if (members.length === 1 && only?.kind === 'alias') throw cursor.unexpected("','");
  cursor.expect(')');
  return members.length === 1 && only ? only : operator('row', members, position);
}

function bracketedArray(cursor: Cursor): Expression {
  const position = cursor.next().start;
  const items = cursor.at(']') ? [] : cursor.list(() => (cursor.at('[') ? bracketedArray(cursor) : expression(cursor)));
  cursor.expect(']');
  return operator('array', items, position);
}

function caseExpression(cursor: Cursor): Expression {
  const position = cursor.next().start;
  const subject = cursor.at('WHEN') ? undefined : expression(cursor);
  const args: Expression[] = [];
  cursor.expect('WHEN');
  do {
    const test = expression(cursor);
    cursor.expect('THEN');
    args.push(subject ? operator('=', [subject, test], test.position) : test, expression(cursor));
  } while (cursor.take('WHEN'));
  if (cursor.take('ELSE')) args.push(expression(cursor));
  cursor.expect('END');
  return operator('when', args, position);
}
