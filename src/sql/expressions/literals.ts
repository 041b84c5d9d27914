import { invalidTypedLiteral } from '../../errors/conditions/datetime.ts';
import { unsupportedTypedLiteral } from '../../errors/conditions/syntax.ts';
import type { Expression, Parameter } from '../../plan/unresolved/expression.ts';
import * as types from '../../types/data-type.ts';
import type { Cursor } from '../cursor.ts';
import { annotatedType, isPostgresTypeName } from '../data-types.ts';
import { isName } from '../names.ts';
import { literal, stringLiteral } from './nodes.ts';

const DATETIME_WORDS = new Set(['DATE', 'TIMESTAMP', 'TIMESTAMP_LTZ', 'TIMESTAMP_NTZ']);
const ZONE_AFTER_TIME = /:\d+(\.\d*)?\s*[^\d\s:.]/;
const MAX_PARAMETERS = 65_535;

/** Strings that stand side by side are one. A parameter may stand for a string that the grammar itself needs. */
export function stringValue(cursor: Cursor): string {
  const marker = optionalParameter(cursor);
  if (marker) return cursor.constantText(marker);
  if (cursor.peek().kind !== 'string') throw cursor.unexpected('a string');
  let text = '';
  do text += cursor.next().value;
  while (cursor.peek().kind === 'string' && (!cursor.postgres || startsLine(cursor)));
  return text;
}

/** In PostgreSQL, a string goes on in another only after a line break. */
function startsLine(cursor: Cursor): boolean {
  return /[\n\r]/.test(cursor.text.slice(cursor.peek(-1).end, cursor.position));
}

export function optionalParameter(cursor: Cursor): Parameter | undefined {
  const { kind, value, start: position } = cursor.peek();
  if (cursor.take('?')) return { kind: 'parameter', index: cursor.positionalParameters++, position };
  if (cursor.at(':') && isName(cursor.peek(1))) {
    cursor.next();
    return { kind: 'parameter', name: cursor.next().value, position };
  }
  if (kind !== 'parameter') return undefined;
  if (Number(value) < 1 || Number(value) > MAX_PARAMETERS) throw cursor.unexpected(`$1 to $${MAX_PARAMETERS}`);
  cursor.next();
  return { kind: 'parameter', index: Number(value) - 1, position };
}

export function atTypedLiteral(cursor: Cursor): boolean {
  return (
    cursor.peek(1).kind === 'string' ||
    cursor.at('DOUBLE', 'PRECISION') ||
    cursor.at('TIMESTAMP', 'WITH', 'TIME') ||
    cursor.at('TIMESTAMP', 'WITHOUT', 'TIME')
  );
}

/** A type's name and then a string: `DATE '2024-01-31'`, `X'1F'`. */
export function typedLiteral(cursor: Cursor): Expression {
  const { key, start: position } = cursor.peek();
  if (cursor.take('X')) {
    const digits = stringValue(cursor);
    if (!/^[\da-f]*$/i.test(digits)) throw invalidTypedLiteral(key, digits).at(position);
    return literal(types.BINARY, digits.length % 2 ? `0${digits}` : digits, position);
  }
  if (cursor.postgres && cursor.take('N')) return stringLiteral(stringValue(cursor), position);
  const isDatetime = DATETIME_WORDS.has(key);
  if (!isDatetime && !cursor.postgres && key !== 'DOUBLE' && !isPostgresTypeName(key.toLowerCase())) {
    throw unsupportedTypedLiteral(key).at(position);
  }
  const plainTimestamp = key === 'TIMESTAMP' && cursor.peek(1).kind === 'string';
  const target = annotatedType(cursor);
  const text = stringValue(cursor);
  if (!isDatetime || cursor.postgres)
    return { kind: 'cast', value: stringLiteral(text, position), ...target, position };
  const keepsZone = plainTimestamp && ZONE_AFTER_TIME.test(text);
  return literal(keepsZone ? types.TIMESTAMP : target.type, text, position);
}
