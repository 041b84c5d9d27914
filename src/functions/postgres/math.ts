import { invalidLogarithm, invalidPower } from '../../errors/conditions/postgres.ts';
import { valueOutOfRange } from '../../errors/conditions/server.ts';
import { ifElse } from '../../plan/calls.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { DATE, DOUBLE, decimalType, INT, STRING } from '../../types/data-type.ts';
import { anyNullable } from '../coerce.ts';
import { oneOf } from '../datetime/parameters.ts';
import { overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { NUMERIC } from '../type-classes.ts';
import { asInSpark, defineFunction, inSpark, rewriting } from './define.ts';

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

/** Where Spark gives NULL, NaN or an infinity, PostgreSQL fails. */
function failingIf(condition: string, problem: string, sql: string): string {
  return `CASE WHEN ${condition} THEN raise_error('${problem}') ELSE ${sql} END`;
}

function logarithm(name: string, value: string): string {
  return failingIf(`${value} <= 0`, 'Only a positive number has a logarithm.', `${name}(${value})`);
}

function powerInSpark([base, exponent]: readonly string[]): string {
  const result = `power(${base}, ${exponent})`;
  const finite = (value: string): string => `abs(${value}) < double('Infinity')`;
  const failed = `${finite(base)} AND ${finite(exponent)} AND NOT ${finite(result)}`;
  return failingIf(
    failed,
    'A power is not a finite real number.',
    `if(${base} = 1 AND ${exponent} IS NOT NULL, 1D, ${result})`,
  );
}

/** Spark's `floor` and `ceil` give a BIGINT, which not every double fits. Multiplying by the sign keeps a -0. */
function wholeInSpark(toWhole: (value: string) => string): ScalarFunction['sparkSql'] {
  return ([value]) =>
    `if(abs(${value}) < 4.5E15 AND ${value} != 0, abs(double(${toWhole(value)})) * sign(${value}), ${value})`;
}

export const math = [
  inSpark(
    powerInSpark,
    defineFunction(
      'power | pow | ^(base, exponent)',
      'Raises to a power. A result that is not a real number is an error.',
      ['2 ^ 3', '8.0'],
      overload({ args: [DOUBLE, DOUBLE], ...GIVES_DOUBLE, run: power }),
    ),
  ),
  inSpark(
    ([value]) => failingIf(`${value} < 0`, 'A negative number has no square root.', `sqrt(${value})`),
    defineFunction(
      'sqrt(value)',
      'The square root. A negative value is an error.',
      ['sqrt(6.25)', '2.5'],
      ofDouble((value) => (value < 0 ? power(value, 0.5) : Math.sqrt(value))),
    ),
  ),
  inSpark(
    ([value]) => logarithm('ln', value),
    defineFunction(
      'ln(value)',
      'The natural logarithm. A value that has none is an error.',
      ['ln(1)', '0.0'],
      ofDouble((value) => Math.log(positive(value))),
    ),
  ),
  inSpark(
    (args) =>
      args
        .map((value) => logarithm('log10', value))
        .reverse()
        .join(' / '),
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
  inSpark(
    wholeInSpark((value) => `bigint(${value})`),
    defineFunction(
      'trunc(value, places)',
      'Rounds toward zero.',
      ['trunc(-2.789, 2)', '-2.78'],
      rewriting([DECIMAL], truncated),
      ofDouble(Math.trunc),
      rewriting([NUMERIC, INT], truncated),
      asInSpark('trunc', DATE, STRING),
    ),
  ),
  inSpark(
    wholeInSpark((value) => `floor(${value})`),
    defineFunction(
      'floor(value)',
      'Rounds down. Any number but a decimal gives a double.',
      ['floor(-2.5::float8)', '-3.0'],
      asInSpark('floor', DECIMAL),
      ofDouble(Math.floor),
    ),
  ),
  inSpark(
    wholeInSpark((value) => `ceil(${value})`),
    defineFunction(
      'ceil | ceiling(value)',
      'Rounds up. Any number but a decimal gives a double.',
      ['ceil(2.1::float8)', '3.0'],
      asInSpark('ceil', DECIMAL),
      ofDouble(Math.ceil),
    ),
  ),
  defineFunction(
    'sign(value)',
    '-1, 0 or 1. Any number but a decimal gives a double.',
    ['sign(-8.4)', '-1'],
    rewriting([DECIMAL], (args, binder) => binder.cast(binder.call('sign', args), decimalType(1, 0))),
    asInSpark('sign', DOUBLE),
  ),
];
