import { invalidLogarithm, invalidPower } from '../../errors/conditions/postgres.ts';
import { valueOutOfRange } from '../../errors/conditions/server.ts';
import { ifElse } from '../../plan/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { DATE, DOUBLE, decimalType, INT, STRING } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import { oneOf } from '../datetime/parameters.ts';
import { overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { NUMERIC } from '../type-classes.ts';
import { asInSpark, defineFunction, rewriting } from './define.ts';

const DECIMAL = oneOf<bigint>('decimal');
const GIVES_DOUBLE = { returns: DOUBLE, nullable: anyNullable };

function ofDouble(run: (value: number) => number): ScalarOverload {
  return overload({ args: [DOUBLE], ...GIVES_DOUBLE, run });
}

function positive(value: number): number {
  if (value <= 0) throw invalidLogarithm(value);
  return value;
}

function power(base: number, exponent: number): number {
  if ((base < 0 && exponent % 1) || (base === 0 && exponent < 0)) throw invalidPower(base, exponent);
  const result = base === 1 ? 1 : base ** exponent;
  if (Math.abs(result) === Infinity && Number.isFinite(base + exponent))
    throw valueOutOfRange(`${base} ^ ${exponent}`, 'double');
  return result;
}

function truncated(args: readonly Expr[], binder: Binder): Expr {
  const isNegative = binder.call('<', [args[0], literal(0, INT)]);
  return ifElse(isNegative, binder.call('ceil', args), binder.call('floor', args));
}

export const math = [
  defineFunction(
    'power | pow | ^(base, exponent)',
    'Raises to a power. A result that is not a real number is an error.',
    ['2 ^ 3', '8.0'],
    overload({ args: [DOUBLE, DOUBLE], ...GIVES_DOUBLE, run: power }),
  ),
  defineFunction(
    'sqrt(value)',
    'The square root. A negative value is an error.',
    ['sqrt(6.25)', '2.5'],
    ofDouble((value) => (value < 0 ? power(value, 0.5) : Math.sqrt(value))),
  ),
  defineFunction(
    'ln(value)',
    'The natural logarithm. A value that has none is an error.',
    ['ln(1)', '0.0'],
    ofDouble((value) => Math.log(positive(value))),
  ),
  defineFunction(
    'log | log10(base, value)',
    'The logarithm, to base 10 unless a base is given.',
    ['log(100)', '2.0'],
    ofDouble((value) => Math.log10(positive(value))),
    overload({
      args: [DOUBLE, DOUBLE],
      ...GIVES_DOUBLE,
      run: (base, value) => Math.log10(positive(value)) / Math.log10(positive(base === 1 ? 0 : base)),
    }),
  ),
  defineFunction(
    'round(value, places)',
    'Rounds. A half goes away from zero in a decimal, and to the even neighbour in a double.',
    ['round(2.5::float8)', '2.0'],
    asInSpark('round', DECIMAL),
    asInSpark('rint', DOUBLE),
    rewriting([NUMERIC, INT], ([value, places], binder) => {
      const { type } = value;
      const scale = Number(binder.constant(places) ?? 0);
      // PostgreSQL shows as many decimals as were asked for, even if the value has fewer.
      const has = type.kind === 'decimal' ? type.scale : type.kind === 'double' || type.kind === 'float' ? Infinity : 0;
      const padded = scale >= has && scale <= 38 ? binder.cast(value, decimalType(38, scale)) : value;
      return binder.call('round', [padded, places]);
    }),
  ),
  defineFunction(
    'trunc(value, places)',
    'Rounds toward zero.',
    ['trunc(-2.789, 2)', '-2.78'],
    rewriting([DECIMAL], truncated),
    ofDouble(Math.trunc),
    rewriting([NUMERIC, INT], truncated),
    asInSpark('trunc', DATE, STRING),
  ),
  defineFunction(
    'floor(value)',
    'Rounds down. Any number but a decimal gives a double.',
    ['floor(-2.5::float8)', '-3.0'],
    asInSpark('floor', DECIMAL),
    ofDouble(Math.floor),
  ),
  defineFunction(
    'ceil | ceiling(value)',
    'Rounds up. Any number but a decimal gives a double.',
    ['ceil(2.1::float8)', '3.0'],
    asInSpark('ceil', DECIMAL),
    ofDouble(Math.ceil),
  ),
  defineFunction(
    'sign(value)',
    '-1, 0 or 1. Any number but a decimal gives a double.',
    ['sign(-8.4)', '-1'],
    rewriting([DECIMAL], (args, binder) => binder.cast(binder.call('sign', args), decimalType(1, 0))),
    asInSpark('sign', DOUBLE),
  ),
];
