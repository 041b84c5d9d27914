import type { Block } from '../../emit/block.ts';
import { bind, type Code, js, NEVER, or } from '../../emit/code.ts';
import { datumOf, type Form, narrow, typed, type Value } from '../../emit/value.ts';
import { numberOfLong, wordOfLong } from '../../runtime/long-words.ts';
import { divideRounding, powerOfTen, type Rounding } from '../../runtime/numbers/decimal.ts';
import { INTEGER_BITS } from '../../runtime/numbers/integers.ts';
import {
  addMixed,
  divideMixed,
  EXACT_DIVIDEND,
  LONG_MAX,
  LONG_MIN,
  multiplyMixed,
  remainderMixed,
  subtractMixed,
} from '../../runtime/numbers/mixed.ts';
import { ROUNDERS } from '../../runtime/numbers/rounding.ts';
import { type DataType, isIntegral } from '../../types/data-type.ts';
import { type Bounds, fitsInt32, isSafe, typeBounds } from '../../types/datum.ts';

/**
 * An integer of any size in generated code, on its way to a SQL type. The operations here never overflow: they stay on
 * plain numbers while bounds prove that exact, and otherwise decide row by row, or use `bigint` if an operand does.
 * Bounds past 2^53 are approximate.
 */
export type Exact = Readonly<{ form: 'narrow' | 'mixed' | 'general'; code: Code }> & Bounds;

/** What to do with a result that does not fit its type: keep its low bits, give NULL, or throw what the code makes. */
export type OnOverflow = 'wrap' | 'null' | Code;

/** More than the error that a few operations on doubles add to a bound. */
const SLACK = 1 + 2 ** -40;

const UNBOUNDED: Bounds = { min: -Infinity, max: Infinity };

/** Takes a value of a type that is held as an integer. */
export function exactOf(value: Value): Exact {
  if (value.form === 'narrow') return value;
  const { form, code } = value as Extract<Value, { form: 'mixed' | 'general' }>;
  return { form, code, ...(typeBounds(value.type) ?? UNBOUNDED) };
}

/** One of the engine's own constants. */
export function exactConstant(value: bigint): Exact {
  const bounds = { min: Number(value), max: Number(value) };
  return isSafe(bounds) ? narrow(js`${bounds.min}`, bounds) : { form: 'general', code: bind(value), ...bounds };
}

export function bigintOf({ form, code, min, max }: Exact): Code {
  if (form === 'general') return code;
  return form === 'narrow' && min === max ? bind(BigInt(min)) : js`BigInt(${code})`;
}

/** The two 32-bit halves of an integer. */
export function wordsOf(value: Value): Readonly<{ low: Code; high: Code }> {
  if (value.form === 'narrow')
    return { low: js`(${value.code} | 0)`, high: js`Math.floor(${value.code} / ${2 ** 32})` };
  if (value.form === 'general' && value.words) return value.words;
  return { low: js`${wordOfLong}(${datumOf(value)}, 0)`, high: js`${wordOfLong}(${datumOf(value)}, 1)` };
}

export function add(a: Exact, b: Exact, block: Block): Exact {
  const bounds = { min: a.min + b.min, max: a.max + b.max };
  return combine(a, b, bounds, block, 'sum', { operator: js`+`, mixed: addMixed });
}

export function subtract(a: Exact, b: Exact, block: Block): Exact {
  const bounds = { min: a.min - b.max, max: a.max - b.min };
  return combine(a, b, bounds, block, 'difference', { operator: js`-`, mixed: subtractMixed });
}

export function multiply(a: Exact, b: Exact, block: Block): Exact {
  const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
  const bounds = { min: Math.min(...corners) + 0, max: Math.max(...corners) + 0 };
  const mayBeMinusZero = (a.min < 0 && mayBeZero(b)) || (b.min < 0 && mayBeZero(a));
  const plain = fitsInt32(bounds)
    ? js`Math.imul(${a.code}, ${b.code})`
    : js`${a.code} * ${b.code}${mayBeMinusZero ? js` + 0` : js``}`;
  return combine(a, b, bounds, block, 'product', { operator: js`*`, mixed: multiplyMixed, plain });
}

/** The divisor must not be zero. The result has the dividend's sign. */
export function remainder(a: Exact, b: Exact, block: Block): Exact {
  const limit = magnitude(b) <= Number.MAX_SAFE_INTEGER ? Math.max(0, magnitude(b) - 1) : magnitude(b);
  const bounds = { min: Math.max(Math.min(a.min, 0), -limit) + 0, max: Math.min(Math.max(a.max, 0), limit) };
  // `%` on doubles is a slow library call, and can give -0.
  const plain =
    fitsInt32(a) && fitsInt32(b)
      ? js`${a.code} % ${b.code} | 0`
      : js`${a.code} - Math.trunc(${a.code} / ${b.code}) * ${b.code}`;
  return combine(a, b, bounds, block, 'remainder', { operator: js`%`, mixed: remainderMixed, plain });
}

/** The divisor must not be zero. */
export function divide(a: Exact, b: Exact, rounding: Rounding, block: Block): Exact {
  const bounds = quotientBounds(a, b);
  const result = (form: Exact['form'], code: Code): Exact => ({
    form,
    code: block.constant('quotient', code),
    ...bounds,
  });
  if (a.form === 'general' || b.form === 'general') {
    return result('general', js`${divideRounding}(${bigintOf(a)}, ${bigintOf(b)}, ${bind(rounding, 'rounding')})`);
  }
  if (a.form === 'narrow' && b.form === 'narrow' && (rounding === 'towardZero' || magnitude(a) < EXACT_DIVIDEND)) {
    return result('narrow', js`${ROUNDERS[rounding]}(${a.code} / ${b.code}) ${fitsInt32(bounds) ? js`| 0` : js`+ 0`}`);
  }
  return result('mixed', js`${divideMixed}(${a.code}, ${b.code}, ${bind(rounding, 'rounding')})`);
}

/** Takes an unscaled decimal from one scale to another. */
export function changeScale(value: Exact, from: number, to: number, rounding: Rounding, block: Block): Exact {
  if (from === to) return value;
  const factor = exactConstant(powerOfTen(Math.abs(to - from)));
  return to > from ? multiply(value, factor, block) : divide(value, factor, rounding, block);
}

export function mayBeZero({ min, max }: Bounds): boolean {
  return min <= 0 && max >= 0;
}

/** Makes a value of an integer or decimal type, checking its range unless the bounds prove that it fits. */
export function fit(value: Exact, type: DataType, onOverflow: OnOverflow, block: Block): Value {
  const outside = outsideRange(value, type);
  if (outside === NEVER) return assumeFits(value, type, block);
  if (onOverflow === 'wrap') return typed(wrap(value, type, block), type);
  if (onOverflow === 'null') return { ...assumeFits(value, type, block), isNull: block.constant('overflows', outside) };
  block.add(js`if (${outside}) throw ${onOverflow}`);
  return assumeFits(value, type, block);
}

export function assumeFits(value: Exact, type: DataType, block: Block): Value {
  const range = typeBounds(type) ?? UNBOUNDED;
  const clamp = (bound: number): number => Math.max(range.min, Math.min(range.max, bound));
  const bounds = { min: clamp(value.min), max: clamp(value.max) };
  if (value.form === 'narrow') return typed(narrow(value.code, bounds), type);
  const number = value.form === 'general' ? js`${numberOfLong}(${value.code})` : js`Number(${value.code})`;
  if (isSafe(bounds)) return typed(narrow(block.constant('number', number), bounds), type);
  return typed({ form: value.form, code: value.code }, type);
}

function outsideRange(value: Exact, type: DataType): Code {
  const range = typeBounds(type) ?? UNBOUNDED;
  if (isSafe(range)) {
    const below = value.min < range.min ? js`${value.code} < ${range.min}` : NEVER;
    return or(below, value.max > range.max ? js`${value.code} > ${range.max}` : NEVER);
  }
  if (value.form === 'narrow' || magnitude(value) * SLACK < range.max) return NEVER;
  const max = type.kind === 'decimal' ? powerOfTen(type.precision) - 1n : LONG_MAX;
  const min = type.kind === 'decimal' ? -max : LONG_MIN;
  const outside = js`${value.code} < ${bind(min, 'min')} || ${value.code} > ${bind(max, 'max')}`;
  return value.form === 'mixed' ? js`typeof ${value.code} === 'bigint' && (${outside})` : outside;
}

function wrap({ form, code }: Exact, type: DataType, block: Block): Form {
  const bits = isIntegral(type) ? INTEGER_BITS[type.kind] : 64;
  const wrapped = (lowBits: Code): Code => block.constant('wrapped', lowBits);
  if (bits === 64) {
    const lowBits = js`BigInt.asIntN(64, ${code})`;
    if (form === 'general') return { form, code: wrapped(lowBits) };
    return { form: 'mixed', code: wrapped(js`typeof ${code} === 'number' ? ${code} : ${lowBits}`) };
  }
  const word = form === 'narrow' ? code : js`${wordOfLong}(BigInt(${code}), 0)`;
  return {
    form: 'general',
    code: wrapped(bits === 32 ? js`${word} | 0` : js`${word} << ${32 - bits} >> ${32 - bits}`),
  };
}

interface Combination {
  readonly operator: Code;
  readonly mixed: typeof addMixed;
  /** The code for plain numbers, where the operator alone will not do. */
  readonly plain?: Code;
}

function combine(a: Exact, b: Exact, bounds: Bounds, block: Block, hint: string, operation: Combination): Exact {
  const result = (form: Exact['form'], code: Code): Exact => ({ form, code: block.constant(hint, code), ...bounds });
  const { operator, mixed, plain } = operation;
  if (a.form === 'general' || b.form === 'general') {
    return result('general', js`${bigintOf(a)} ${operator} ${bigintOf(b)}`);
  }
  if (a.form === 'narrow' && b.form === 'narrow' && isSafe(bounds)) {
    if (bounds.min === bounds.max) return narrow(bind(bounds.min), bounds);
    return result('narrow', plain ?? js`${a.code} ${operator} ${b.code}${fitsInt32(bounds) ? js` | 0` : js``}`);
  }
  return result('mixed', js`${mixed}(${a.code}, ${b.code})`);
}

function quotientBounds(a: Bounds, b: Bounds): Bounds {
  const leastDivisor = mayBeZero(b) ? 1 : Math.min(Math.abs(b.min), Math.abs(b.max));
  const margin = isSafe(a) && isSafe(b) ? 1 : SLACK;
  const reach = (bound: number): number => Math.ceil((Math.max(0, bound) / leastDivisor) * margin);
  const [down, up] = [reach(-a.min), reach(a.max)];
  return b.min >= 0 ? { min: 0 - down, max: up } : { min: 0 - Math.max(down, up), max: Math.max(down, up) };
}

function magnitude({ min, max }: Bounds): number {
  return Math.max(-min, max);
}
