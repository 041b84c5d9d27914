import type { Expression } from '../../plan/unresolved/expression.ts';
import type { Cursor } from '../cursor.ts';
import { endsItem, nameList, optionalAlias } from '../names.ts';
import { negatedIf, operator } from './nodes.ts';
import { optionalPredicate, optionalQuantified } from './predicates.ts';
import { postfix } from './primary.ts';

function byPrecedence(levels: readonly string[]): ReadonlyMap<string, number> {
  return new Map(levels.flatMap((keys, level) => keys.split(' ').map((key) => [key, level] as const)));
}

const COMPARISONS = '= == <=> <> != < <= > >= !< !>';
const POSTGRES_OPERATORS = '~ ~* !~ !~* ~~ ~~* !~~ !~~* -> ->> #> #>> @> <@ && # OPERATOR';

/** Loosest first. */
const SPARK_PRECEDENCE = byPrecedence([COMPARISONS, POSTGRES_OPERATORS, '|', '^', '&', '<< >>', '+ - ||', '* / % DIV']);
const POSTGRES_PRECEDENCE = byPrecedence([COMPARISONS, `${POSTGRES_OPERATORS} | & << >> ||`, '+ -', '* / % DIV', '^']);

/** Other spellings, as the operator that they mean and whether they negate it. */
const SPELLINGS = new Map<string, readonly [string, boolean]>([
  ['==', ['=', false]],
  ['<>', ['=', true]],
  ['!=', ['=', true]],
  ['!<', ['>=', false]],
  ['!>', ['<=', false]],
  ['DIV', ['div', false]],
  ['!~', ['~', true]],
  ['!~*', ['~*', true]],
  ['~~', ['like', false]],
  ['!~~', ['like', true]],
  ['~~*', ['ilike', false]],
  ['!~~*', ['ilike', true]],
]);

export function expression(cursor: Cursor): Expression {
  return connected(cursor, 'OR', conjunction);
}

/** An expression with an optional alias, or a list of aliases for a generator. */
export function namedExpression(cursor: Cursor): Expression {
  const value = expression(cursor);
  const { position } = value;
  if (cursor.at('AS', '(') || cursor.at('(')) {
    cursor.take('AS');
    return { kind: 'alias', value, names: nameList(cursor), position };
  }
  const name = optionalAlias(cursor);
  return name === undefined ? value : { kind: 'alias', value, names: [name], position };
}

function conjunction(cursor: Cursor): Expression {
  return connected(cursor, 'AND', negation);
}

function connected(cursor: Cursor, word: string, operand: (cursor: Cursor) => Expression): Expression {
  const first = operand(cursor);
  if (cursor.key !== word) return first;
  const position = cursor.position;
  const operands = [first];
  while (cursor.take(word)) operands.push(operand(cursor));
  return operator(word.toLowerCase(), operands, position);
}

function negation(cursor: Cursor): Expression {
  const { key, start } = cursor.peek();
  if ((key === 'NOT' || key === '!') && !endsItem(cursor.peek(1))) {
    cursor.next();
    return operator('not', [negation(cursor)], start);
  }
  let value = valueExpression(cursor);
  // Spark takes one predicate. PostgreSQL lets more predicates and comparisons follow it.
  for (let test = optionalPredicate(cursor, value); test; test = optionalPredicate(cursor, value)) {
    if (!cursor.postgres) return test;
    value = infix(cursor, test, 0);
  }
  return value;
}

/** An expression without AND, OR, NOT or a predicate such as IN at its top. */
export function valueExpression(cursor: Cursor): Expression {
  return infix(cursor, unary(cursor), 0);
}

function infix(cursor: Cursor, first: Expression, loosest: number): Expression {
  const precedence = cursor.postgres ? POSTGRES_PRECEDENCE : SPARK_PRECEDENCE;
  let left = first;
  for (;;) {
    const level = precedence.get(infixKey(cursor));
    if (level === undefined || level < loosest) return left;
    const position = cursor.position;
    const key = takeInfix(cursor);
    const [name, negated] = SPELLINGS.get(key) ?? [key, false];
    left =
      optionalQuantified(cursor, left, name, negated) ??
      negatedIf(negated, operator(name, [left, infix(cursor, unary(cursor), level + 1)], position));
  }
}

function touchesGreater(cursor: Cursor, ahead: number): boolean {
  const token = cursor.peek(ahead);
  return token.key === '>' && token.start === cursor.peek(ahead - 1).end;
}

function infixKey(cursor: Cursor): string {
  const { key } = cursor;
  if (key === '>' && touchesGreater(cursor, 1)) return '>>';
  if (key === 'OPERATOR' && cursor.peek(1).key !== '(') return '';
  if (key === 'DIV' && (endsItem(cursor.peek(1)) || cursor.peek(1).key === 'FROM')) return '';
  return key;
}

function takeInfix(cursor: Cursor): string {
  const key = infixKey(cursor);
  if (cursor.take('OPERATOR', '(')) {
    cursor.take('PG_CATALOG', '.');
    if (!SPARK_PRECEDENCE.has(infixKey(cursor))) throw cursor.unexpected('an operator');
    const named = takeInfix(cursor);
    cursor.expect(')');
    return named;
  }
  cursor.next();
  if (key !== '>>') return key;
  cursor.next();
  return touchesGreater(cursor, 0) && cursor.take('>') ? '>>>' : key;
}

function unary(cursor: Cursor): Expression {
  const { key, start } = cursor.peek();
  // In PostgreSQL a cast binds more tightly than a sign.
  const signsNumber =
    key === '-' && cursor.peek(1).kind === 'number' && !(cursor.postgres && cursor.peek(2).key === '::');
  if (signsNumber || (key !== '-' && key !== '+' && key !== '~' && key !== '~~')) return postfix(cursor);
  cursor.next();
  const value = operator(key.charAt(0), [unary(cursor)], start);
  return key === '~~' ? operator('~', [value], start) : value;
}
