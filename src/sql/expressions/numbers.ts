import { decimalTooPrecise, numericLiteralOutOfRange } from '../../errors/conditions/syntax.ts';
import type { Literal } from '../../plan/unresolved/expression.ts';
import * as types from '../../types/data-type.ts';
import type { Cursor } from '../cursor.ts';
import { literal } from './nodes.ts';

const NUMBER_PARTS = /^(\d*)(\.\d*)?(?:e([+-]?\d+))?(\D*)$/;
const INTEGER_SUFFIXES = new Map<string, readonly [types.IntegralType, number]>([
  ['y', [types.TINYINT, 8]],
  ['s', [types.SMALLINT, 16]],
  ['l', [types.BIGINT, 64]],
]);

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
