import type { Block } from '../../emit/block.ts';
import { unlessNull } from '../../emit/branches.ts';
import { bind, type Code, js, NEVER } from '../../emit/code.ts';
import { datumOf, general, typed, type Value } from '../../emit/value.ts';
import { binaryArithmeticOverflow } from '../../errors/conditions/arithmetic.ts';
import { arithmeticOverflow, numericValueOutOfRange } from '../../errors/conditions/calls.ts';
import type { SqlError } from '../../errors/sql-error.ts';
import type { Call } from '../../plan/expr.ts';
import { formatDecimal, scaleOf } from '../../runtime/numbers/decimal.ts';
import { type CastMode, castModeOf } from '../../types/castability.ts';
import { type DataType, decimalType, isFloating, MAX_PRECISION, typeName } from '../../types/data-type.ts';
import type { EmitSite } from '../scalar.ts';
import { changeScale, type Exact, exactOf, fit, mayBeZero, type OnOverflow } from './exact.ts';
import { MULTIPLICATION, type Operation } from './operations.ts';

const WIDEST_WHOLE = decimalType(MAX_PRECISION, 0);

/** With `lenient`, an overflow or a zero divisor gives NULL whatever the ANSI mode. */
export function emitArithmetic(operation: Operation, lenient: boolean, args: readonly Value[], site: EmitSite): Value {
  const { call, block } = site;
  const mode = castModeOf(call.settings.ansi, lenient);
  const compute = (inner: Block): Value => emitResult(operation, args, call.type, mode, inner);
  const zero = operation.byZero ? isZero(args[1], call) : NEVER;
  if (!operation.byZero || zero === NEVER) return compute(block);
  if (mode !== 'ansi') return unlessNull(block, zero, call.type, compute);
  block.add(js`if (${zero}) throw ${bind(operation.byZero, 'zeroDivisor')}()`);
  return compute(block);
}

/** The code that makes the error for a decimal that has too many digits. */
export function decimalOverflow(value: Exact, type: DataType, variant = 'WITH_SUGGESTION'): Code {
  const outOfRange = (unscaled: number | bigint): SqlError =>
    numericValueOutOfRange.variant(variant, formatDecimal(unscaled, scaleOf(type)), typeName(type));
  return js`${outOfRange}(${value.code})`;
}

export function integerOverflow(noun: string, type: DataType, condition = arithmeticOverflow): Code {
  const overflow = (): SqlError => condition(`${typeName(type)} ${noun}`);
  return js`${overflow}()`;
}

function isZero(divisor: Value, call: Call): Code {
  const written = call.args[1];
  if (written.kind === 'literal' && Number(written.value) !== 0) return NEVER;
  if (isFloating(divisor.type)) return js`${datumOf(divisor)} === 0`;
  const exact = exactOf(divisor);
  if (!mayBeZero(exact)) return NEVER;
  return exact.form === 'narrow' ? js`${exact.code} === 0` : js`!${exact.code}`;
}

function emitResult(
  operation: Operation,
  [a, b]: readonly Value[],
  type: DataType,
  mode: CastMode,
  block: Block,
): Value {
  const plain = (code: Code): Value => typed(general(block.constant('result', code)), type);
  if (isFloating(type)) {
    const result = operation.floating(datumOf(a), datumOf(b));
    return plain(type.kind === 'float' ? js`Math.fround(${result})` : result);
  }
  const [x, y] = [a, b].map((side) => ({ value: exactOf(side), scale: scaleOf(side.type) }));
  if (operation === MULTIPLICATION && mode === 'legacy' && type.kind === 'int' && exceedsDoubles(x.value, y.value)) {
    return plain(js`Math.imul(${x.value.code}, ${y.value.code})`);
  }
  const exact = operation.exact(x, y, scaleOf(type), block);
  const result = changeScale(exact.value, exact.scale, scaleOf(type), 'halfUp', block);
  if (a.type.kind !== 'decimal' || type.kind === 'decimal')
    return fit(result, type, onOverflow(operation, result, type, mode), block);
  // A decimal `div` must fit the widest decimal, but then keeps its low bits even in ANSI mode.
  const { isNull } = fit(result, WIDEST_WHOLE, onOverflow(operation, result, WIDEST_WHOLE, mode), block);
  return { ...fit(result, type, 'wrap', block), isNull };
}

function exceedsDoubles(a: Exact, b: Exact): boolean {
  return Math.max(-a.min, a.max) * Math.max(-b.min, b.max) > Number.MAX_SAFE_INTEGER;
}

function onOverflow(operation: Operation, result: Exact, type: DataType, mode: CastMode): OnOverflow {
  if (type.kind === 'decimal') return mode === 'ansi' ? decimalOverflow(result, type) : 'null';
  if (mode === 'try') return 'null';
  if (mode === 'legacy') return 'wrap';
  const small = type.kind === 'tinyint' || type.kind === 'smallint';
  return integerOverflow(operation.noun, type, small ? binaryArithmeticOverflow : arithmeticOverflow);
}
