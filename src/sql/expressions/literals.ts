import { invalidTypedLiteral } from '../../errors/conditions/datetime.ts';
import {
  decimalTooPrecise,
  numericLiteralOutOfRange,
  unsupportedTypedLiteral,
} from '../../errors/conditions/syntax.ts';
import type { Expression, Literal, Parameter } from '../../plan/unresolved/expression.ts';
import * as types from '../../types/data-type.ts';
import type { Cursor } from '../cursor.ts';
import { annotatedType, isPostgresTypeName } from '../data-types.ts';
import { isName } from '../names.ts';
import { literal, stringLiteral } from './nodes.ts';

const NUMBER_PARTS = /^(\d*)(\.\d*)?(?:e([+-]?\d+))?(\D*)$/;
const INTEGER_SUFFIXES = new Map<string, readonly [types.IntegralType, number]>([
  ['y', [types.TINYINT, 8]],
  ['s', [types.SMALLINT, 16]],
  ['l', [types.BIGINT, 64]],
]);
const DATETIME_WORDS = new Set(['DATE', 'TIMESTAMP', 'TIMESTAMP_LTZ', 'TIMESTAMP_NTZ']);
const ZONE_AFTER_TIME = /:\d+(\.\d*)?\s*[^\d\s:.]/;
const MAX_PARAMETERS = 65_535;

/** A number with its sign, typed as Spark types it. */
export function numberLiteral(cursor: Cursor): Literal {
  const position = cursor.position;
  const sign = cursor.take('-') ? '-' : '';
  if (cursor.peek().kind !== 'number') throw cursor.unexpected('a number');
  const written = cursor.peek().value.toLowerCase();
  const [, whole = '', fraction, exponent, suffix = ''] = NUMBER_PARTS.exec(written) ?? [];
  const text = sign + written.slice(0, written.length - suffix.length);
  const integral = fraction === undefined && exponent === undefined;
  const [suffixType, bits = 0] = INTEGER_SUFFIXES.get(suffix) ?? [];
  if (suffixType && !integral) throw cursor.unexpected();
  cursor.next();

  if (suffixType) {
    if (!fits(text, bits)) throw numericLiteralOutOfRange(text, types.typeName(suffixType)).at(position);
    return literal(suffixType, String(BigInt(text)), position);
  }
  if (integral && !suffix) {
    if (whole.length < 10 || fits(text, 32)) return literal(types.INT, String(Number(text)), position);
    if (fits(text, 64)) return literal(types.BIGINT, String(BigInt(text)), position);
  }
  // PostgreSQL's 1e3 is exact. One that no decimal here can hold is taken as Spark takes it.
  const decimals = fraction?.slice(1) ?? '';
  const [digits, scale] = [(whole + decimals).replace(/^0+(?=\d)/, ''), decimals.length - Number(exponent ?? 0)];
  const isExact = cursor.postgres && precisionOf(digits, scale) <= types.MAX_PRECISION;
  if (suffix === 'f' || suffix === 'd' || (exponent !== undefined && !suffix && !isExact)) {
    const [type, value] = suffix === 'f' ? [types.FLOAT, Math.fround(Number(text))] : [types.DOUBLE, Number(text)];
    if (!Number.isFinite(value)) throw numericLiteralOutOfRange(text, type.kind).at(position);
    return literal(type, text, position);
  }
  return decimalLiteral(sign, digits, scale, position);
}

function fits(text: string, bits: number): boolean {
  if (Math.abs(Number(text)) > 2 ** bits) return false;
  return BigInt.asIntN(bits, BigInt(text)) === BigInt(text);
}

function precisionOf(digits: string, scale: number): number {
  return Math.max(digits.length - Math.min(scale, 0), scale);
}

/** `digits` has no zeros before it. */
function decimalLiteral(sign: string, digits: string, scale: number, position: number): Literal {
  const precision = precisionOf(digits, scale);
  if (precision > types.MAX_PRECISION) throw decimalTooPrecise(precision).at(position);
  if (scale <= 0) return literal(types.decimalType(precision, 0), sign + digits + '0'.repeat(-scale), position);
  const padded = digits.padStart(scale + 1, '0');
  const text = `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
  return literal(types.decimalType(precision, scale), text, position);
}

/** A whole number that the grammar itself needs, such as a length. */
export function integer(cursor: Cursor): number {
  const { kind, value } = cursor.peek();
  if (kind !== 'number' || !/^\d{1,15}$/.test(value)) throw cursor.unexpected('a whole number');
  cursor.next();
  return Number(value);
}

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
