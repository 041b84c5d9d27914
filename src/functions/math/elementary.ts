import { type Code, js } from '../../emit/code.ts';
import { datumOf, general, typed, type Value } from '../../emit/value.ts';
import { literal } from '../../plan/expr.ts';
import { rint } from '../../runtime/numbers/rounding.ts';
import { BIGINT, DOUBLE, INT } from '../../types/data-type.ts';
import { temporalSign } from '../datetime/operators.ts';
import { capitalized } from '../labels.ts';
import { defineScalar, overload, type ScalarFunction, type ScalarOverload } from '../scalar.ts';

/** The arguments of an example, and what they give. */
type Sample = readonly [args: string, result: string];

const LARGEST_FACTORIAL = 20;

function ofOne(formula: (x: Code) => Code): ScalarOverload {
  return overload({ args: [DOUBLE], returns: DOUBLE, emit: ([x]) => formula(datumOf(x)) });
}

function ofTwo(formula: (x: Code, y: Code) => Code): ScalarOverload {
  return overload({ args: [DOUBLE, DOUBLE], returns: DOUBLE, emit: ([x, y]) => formula(datumOf(x), datumOf(y)) });
}

/** NULL where the argument is not above `limit`. */
function logarithm(formula: (x: Code) => Code, limit = 0): ScalarOverload {
  return overload({
    args: [DOUBLE],
    returns: DOUBLE,
    nullable: true,
    emit: ([x]) => typed(general(formula(datumOf(x))), DOUBLE, js`${datumOf(x)} <= ${limit}`),
  });
}

function emitLogToBase(args: readonly Value[]): Value {
  const [base, x] = args.map(datumOf);
  return typed(general(js`Math.log(${x}) / Math.log(${base})`), DOUBLE, js`${base} <= 0 || ${x} <= 0`);
}

function constant(value: number): ScalarOverload {
  return overload({ args: [], rewrite: () => literal(value, DOUBLE) });
}

function define(
  name: string,
  summary: string,
  [args, result]: Sample,
  only: ScalarOverload,
  changes: Partial<ScalarFunction> = {},
): ScalarFunction {
  return defineScalar({
    name,
    parameters: ['x', 'y'].slice(0, only.args.length),
    summary,
    examples: [{ sql: `SELECT ${name}(${args})`, result }],
    display: capitalized(name),
    overloads: [only],
    ...changes,
  });
}

const naturalLogarithm = logarithm((x) => js`Math.log(${x})`);
const signum = ofOne((x) => js`Math.sign(${x})`);
const lowerCase = { display: undefined };

function factorial(n: number): bigint | null {
  if (n < 0 || n > LARGEST_FACTORIAL) return null;
  return n === 0 ? 1n : BigInt(n) * (factorial(n - 1) ?? 0n);
}

// biome-ignore format: one function a line reads as a table
export const elementary = [
  define('pi', 'The ratio of a circle to its diameter.', ['', '3.141592653589793'], constant(Math.PI)),
  define('e', 'The base of the natural logarithm.', ['', '2.718281828459045'], constant(Math.E)),
  define('sqrt', 'The square root; NaN below zero.', ['6.25', '2.5'], ofOne((x) => js`Math.sqrt(${x})`)),
  define('cbrt', 'The cube root.', ['-8', '-2.0'], ofOne((x) => js`Math.cbrt(${x})`)),
  define('power', '`x` raised to the power `y`.', ['2, -2', '0.25'], ofTwo((x, y) => js`Math.pow(${x}, ${y})`),
    { aliases: ['pow'] }),
  define('hypot', 'The distance of the point (x, y) from the origin.', ['5, 12', '13.0'],
    ofTwo((x, y) => js`Math.hypot(${x}, ${y})`)),
  define('exp', 'e raised to the power `x`.', ['2', '7.38905609893065'], ofOne((x) => js`Math.exp(${x})`)),
  define('expm1', '`exp(x) - 1`, accurate near zero.', ['1e-20', '1.0E-20'], ofOne((x) => js`Math.expm1(${x})`)),
  define('ln', 'The natural logarithm; NULL unless `x` is above zero.', ['0', 'NULL'], naturalLogarithm, lowerCase),
  define('log2', 'The logarithm to base 2; NULL unless `x` is above zero.', ['1024', '10.0'],
    logarithm((x) => js`Math.log(${x}) / Math.LN2`)),
  define('log10', 'The logarithm to base 10; NULL unless `x` is above zero.', ['1000', '3.0'],
    logarithm((x) => js`Math.log10(${x})`)),
  define('log1p', '`ln(1 + x)`, accurate near zero.', ['1e-20', '1.0E-20'], logarithm((x) => js`Math.log1p(${x})`, -1)),
  define('log', 'The logarithm of `x` to `base`. With one argument, the natural logarithm.', ['4, 64', '3.0'],
    naturalLogarithm, {
      parameters: ['base', 'x'],
      display: (args) => `LOG(${args.length === 1 ? 'E(), ' : ''}${args.join(', ')})`,
      overloads: [
        naturalLogarithm,
        overload({ args: [DOUBLE, DOUBLE], returns: DOUBLE, nullable: true, emit: emitLogToBase }),
      ],
    }),
  define('sin', 'The sine of an angle in radians.', ['pi() / 2', '1.0'], ofOne((x) => js`Math.sin(${x})`)),
  define('cos', 'The cosine of an angle in radians.', ['pi()', '-1.0'], ofOne((x) => js`Math.cos(${x})`)),
  define('tan', 'The tangent of an angle in radians.', ['1', '1.5574077246549023'], ofOne((x) => js`Math.tan(${x})`)),
  define('csc', 'The cosecant, `1 / sin(x)`.', ['pi() / 2', '1.0'], ofOne((x) => js`1 / Math.sin(${x})`)),
  define('sec', 'The secant, `1 / cos(x)`.', ['pi()', '-1.0'], ofOne((x) => js`1 / Math.cos(${x})`)),
  define('cot', 'The cotangent, `1 / tan(x)`.', ['0', 'Infinity'], ofOne((x) => js`1 / Math.tan(${x})`)),
  define('asin', 'The angle in radians whose sine is `x`.', ['1', '1.5707963267948966'],
    ofOne((x) => js`Math.asin(${x})`)),
  define('acos', 'The angle in radians whose cosine is `x`.', ['-1', '3.141592653589793'],
    ofOne((x) => js`Math.acos(${x})`)),
  define('atan', 'The angle in radians whose tangent is `x`.', ['1', '0.7853981633974483'],
    ofOne((x) => js`Math.atan(${x})`)),
  define('atan2', 'The angle in radians from the x axis to the point (x, y).', ['0, -1', '3.141592653589793'],
    ofTwo((y, x) => js`Math.atan2(${y} + 0, ${x} + 0)`), { parameters: ['y', 'x'] }),
  define('sinh', 'The hyperbolic sine.', ['1', '1.1752011936438014'], ofOne((x) => js`Math.sinh(${x})`)),
  define('cosh', 'The hyperbolic cosine.', ['2', '3.7621956910836314'], ofOne((x) => js`Math.cosh(${x})`)),
  define('tanh', 'The hyperbolic tangent.', ['50', '1.0'], ofOne((x) => js`Math.tanh(${x})`)),
  define('asinh', 'The inverse of `sinh`.', ['0.75', '0.6931471805599453'], ofOne((x) => js`Math.asinh(${x} + 0)`)),
  define('acosh', 'The inverse of `cosh`.', ['1.25', '0.6931471805599453'], ofOne((x) => js`Math.acosh(${x})`)),
  define('atanh', 'The inverse of `tanh`.', ['1', 'Infinity'],
    ofOne((x) => js`(Math.log1p(${x}) - Math.log1p(-${x})) / 2`)),
  define('degrees', 'An angle in radians, in degrees.', ['pi() / 2', '90.0'], ofOne((x) => js`${x} * (180 / Math.PI)`)),
  define('radians', 'An angle in degrees, in radians.', ['90', '1.5707963267948966'],
    ofOne((x) => js`${x} * (Math.PI / 180)`)),
  define('rint', 'The nearest whole number as a DOUBLE; a half goes to the even one.', ['4.5', '4.0'],
    ofOne((x) => js`${rint}(${x})`), lowerCase),
  define('signum', '-1.0, 0.0 or 1.0, by the sign of a number or an interval.', ['-12', '-1.0'], signum,
    { aliases: ['sign'], overloads: [signum, ...temporalSign] }),
  define('factorial', 'The product of the integers from 1 to `x`; NULL unless `x` is from 0 to 20.', ['6', '720'],
    overload({ args: [INT], returns: BIGINT, run: factorial }), lowerCase),
];
