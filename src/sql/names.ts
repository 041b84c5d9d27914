import { invalidIdentifier, invalidSyntax, syntaxError } from '../errors/conditions/syntax.ts';
import { SqlError } from '../errors/sql-error.ts';
import type { Attribute } from '../plan/unresolved/expression.ts';
import type { Name } from '../plan/unresolved/node.ts';
import { Cursor } from './cursor.ts';
import { expression } from './expressions/operators.ts';
import type { Token } from './lexer.ts';

/** Spark reserves no keyword, but these cannot be a table's alias. */
const JOIN_WORDS = new Set(
  'ANTI CROSS EXCEPT FULL INNER INTERSECT JOIN LATERAL LEFT MINUS NATURAL ON RIGHT SEMI UNION USING'.split(' '),
);
const ITEM_ENDS = new Set([',', ')', ';', '|>']);

export function isName({ kind }: Token): boolean {
  return kind === 'word' || kind === 'quoted';
}

export function endsItem({ kind, key }: Token): boolean {
  return kind === 'end' || ITEM_ENDS.has(key);
}

/** One part of a name. The `postgres` dialect folds it to lower case unless it is quoted. */
export function identifier(cursor: Cursor): string {
  const position = cursor.position;
  const [first = '', ...others] = nameParts(cursor);
  if (others.length > 0) throw invalidSyntax('A name of one part is needed here').at(position);
  return first;
}

/** An identifier, or the parts that `IDENTIFIER('a.b')` stands for. */
export function nameParts(cursor: Cursor): string[] {
  const token = cursor.peek();
  if (!isName(token)) throw cursor.unexpected('a name');
  cursor.next();
  if (token.key === 'IDENTIFIER' && cursor.at('(')) {
    return nameFromText(cursor.constantText(cursor.parenthesized(expression)), token.start);
  }
  return [cursor.postgres && token.kind === 'word' ? token.value.toLowerCase() : token.value];
}

function nameFromText(text: string, position: number): string[] {
  try {
    const inner = new Cursor(text, {});
    const name = qualifiedName(inner);
    if (inner.peek().kind !== 'end') throw syntaxError(`in '${text}'`, 'it is not a name');
    return [...name];
  } catch (error) {
    if (error instanceof SqlError) error.position = position;
    throw error;
  }
}

/** A dotted name, where a minus sign cannot follow. */
export function qualifiedName(cursor: Cursor): Name {
  const start = cursor.position;
  const parts = nameParts(cursor);
  while (cursor.take('.')) parts.push(...nameParts(cursor));
  rejectHyphen(cursor, start);
  return parts;
}

/** A column, where no other expression may stand. */
export function columnReference(cursor: Cursor): Attribute {
  return { kind: 'attribute', position: cursor.position, name: qualifiedName(cursor) };
}

/** The name that something is given, where a minus sign cannot follow. */
export function newName(cursor: Cursor): string {
  const start = cursor.position;
  const name = identifier(cursor);
  rejectHyphen(cursor, start);
  return name;
}

function rejectHyphen(cursor: Cursor, start: number): void {
  if (!cursor.at('-') || !isName(cursor.peek(1))) return;
  throw invalidIdentifier(cursor.text.slice(start, cursor.peek(1).end)).at(start);
}

export function nameList(cursor: Cursor): string[] {
  return cursor.parenthesizedList(newName);
}

/** Whether the next word starts a clause. Where it cannot, it is an alias, as `order` is in `SELECT 1 order`. */
export function startsClause(cursor: Cursor): boolean {
  const following = cursor.peek(1);
  switch (cursor.key) {
    // Spark takes these as aliases at the end of the text too, which hides that a statement was cut short.
    case 'FROM':
      return following.key !== ',';
    case 'WHERE':
    case 'HAVING':
      return following.key !== ',' && following.key !== 'FROM';
    case 'GROUP':
    case 'ORDER':
    case 'SORT':
    case 'CLUSTER':
    case 'DISTRIBUTE':
      return following.key === 'BY';
    case 'WINDOW':
      return cursor.peek(2).key === 'AS';
    case 'LATERAL':
      return following.key === 'VIEW';
    case 'PIVOT':
    case 'UNPIVOT':
    case 'TABLESAMPLE':
      return ['(', 'INCLUDE', 'EXCLUDE'].includes(following.key);
    case 'INSERT':
      return following.key === 'INTO' || following.key === 'OVERWRITE';
    case 'FETCH':
      return following.key === 'FIRST' || following.key === 'NEXT';
    case 'UNION':
    case 'EXCEPT':
    case 'INTERSECT':
    case 'MINUS':
      return !endsItem(following);
    case 'LIMIT':
    case 'OFFSET':
    case 'SELECT':
    case 'FOR':
    case 'INTO':
      return !endsItem(following) && following.key !== 'FROM';
    default:
      return false;
  }
}

/** `AS name`, or a name alone. */
export function optionalAlias(cursor: Cursor): string | undefined {
  return cursor.take('AS') || (isName(cursor.peek()) && !startsClause(cursor)) ? newName(cursor) : undefined;
}

export function optionalTableAlias(cursor: Cursor): string | undefined {
  return JOIN_WORDS.has(cursor.key) ? undefined : optionalAlias(cursor);
}
