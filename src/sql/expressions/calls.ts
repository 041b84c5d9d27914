import { unsupportedFeature } from '../../errors/conditions/general.ts';
import type { Call, Expression } from '../../plan/unresolved/expression.ts';
import type { Name } from '../../plan/unresolved/node.ts';
import type { Cursor } from '../cursor.ts';
import { endsItem, identifier, isName } from '../names.ts';
import { expression } from './operators.ts';
import { optionalOrderBy, optionalOver } from './windows.ts';

/** From the parentheses after the name on, with FILTER, OVER and the like. */
export function functionCall(cursor: Cursor, name: Name, position: number): Expression {
  let call = bareCall(cursor, name, position);
  if (cursor.take('WITHIN', 'GROUP')) {
    const orderBy = cursor.parenthesized(optionalOrderBy);
    call = { ...call, orderBy };
  }
  if (cursor.take('FILTER', '(', 'WHERE')) {
    call = { ...call, filter: expression(cursor) };
    cursor.expect(')');
  }
  return optionalOver(cursor, withNullTreatment(cursor, call));
}

/** The parentheses after the name, and nothing more. */
export function bareCall(cursor: Cursor, name: Name, position: number): Call {
  cursor.expect('(');
  const quantifier = endsItem(cursor.peek(1)) ? undefined : cursor.takeOneOf('DISTINCT', 'ALL');
  let call: Call = { kind: 'call', name, args: cursor.at(')') ? [] : cursor.list(argument), position };
  if (quantifier === 'DISTINCT') call = { ...call, distinct: true };
  if (cursor.at('ORDER', 'BY')) call = { ...call, orderBy: optionalOrderBy(cursor) };
  call = withNullTreatment(cursor, call);
  cursor.expect(')');
  return call;
}

function withNullTreatment(cursor: Cursor, call: Call): Call {
  if (cursor.take('IGNORE', 'NULLS')) return { ...call, ignoreNulls: true };
  return cursor.take('RESPECT', 'NULLS') ? { ...call, ignoreNulls: false } : call;
}

function argument(cursor: Cursor): Expression {
  const position = cursor.position;
  if (cursor.key === 'TABLE' && (cursor.peek(1).key === '(' || isName(cursor.peek(1)))) {
    throw unsupportedFeature('A table as an argument').at(position);
  }
  if (cursor.peek(1).key !== '=>') return expression(cursor);
  const name = identifier(cursor);
  cursor.next();
  return { kind: 'namedArgument', name, value: expression(cursor), position };
}
