// biome-ignore-all format: `npm run docs` writes this file from the definitions in src/functions.
import { bind, type Input, type Value } from '../bind.ts';

/** The angle in radians whose cosine is `x`. */
export const acos = bind<[x: Input]>('acos', { parameters: ['x'] });

/** The inverse of `cosh`. */
export const acosh = bind<[x: Input]>('acosh', { parameters: ['x'] });

/** The angle in radians whose sine is `x`. */
export const asin = bind<[x: Input]>('asin', { parameters: ['x'] });

/** The inverse of `sinh`. */
export const asinh = bind<[x: Input]>('asinh', { parameters: ['x'] });

/** The angle in radians whose tangent is `x`. */
export const atan = bind<[x: Input]>('atan', { parameters: ['x'] });

/** The angle in radians from the x axis to the point (x, y). */
export const atan2 = bind<[y: Input, x: Input]>('atan2', { parameters: ['y', 'x'] });

/** The inverse of `tanh`. */
export const atanh = bind<[x: Input]>('atanh', { parameters: ['x'] });

/** A BIGINT in binary digits. A negative one shows all 64 bits of its two's complement. */
export const bin = bind<[value: Input]>('bin', { parameters: ['value'] });

/** As `round`, but a half goes to the even digit. */
export const bround = bind<
  | [value: Input, scale?: Value]
  | [value: Input, named: { scale?: Value }]
>('bround', {
  parameters: ['value', 'scale'],
  text: [1],
  required: 1,
});

/** The cube root. */
export const cbrt = bind<[x: Input]>('cbrt', { parameters: ['x'] });

/** Rounds up, to a whole number or to `scale` digits after the point. */
export const ceil = bind<
  | [value: Input, scale?: Input]
  | [value: Input, named: { scale?: Input }]
>('ceil', {
  parameters: ['value', 'scale'],
  required: 1,
});

/** Rounds up, to a whole number or to `scale` digits after the point. */
export const ceiling = bind<
  | [value: Input, scale?: Input]
  | [value: Input, named: { scale?: Input }]
>('ceiling', {
  parameters: ['value', 'scale'],
  required: 1,
});

/** Rewrites a 64-bit number in another base from 2 to 36. It is unsigned unless `toBase` is negative. */
export const conv = bind<
  [digits: Input, fromBase: Input, toBase: Input]
>('conv', {
  parameters: ['digits', 'fromBase', 'toBase'],
});

/** The cosine of an angle in radians. */
export const cos = bind<[x: Input]>('cos', { parameters: ['x'] });

/** The hyperbolic cosine. */
export const cosh = bind<[x: Input]>('cosh', { parameters: ['x'] });

/** The cotangent, `1 / tan(x)`. */
export const cot = bind<[x: Input]>('cot', { parameters: ['x'] });

/** The cosecant, `1 / sin(x)`. */
export const csc = bind<[x: Input]>('csc', { parameters: ['x'] });

/** An angle in radians, in degrees. */
export const degrees = bind<[x: Input]>('degrees', { parameters: ['x'] });

/** The base of the natural logarithm. */
export const e = bind<[]>('e', { parameters: [] });

/** e raised to the power `x`. */
export const exp = bind<[x: Input]>('exp', { parameters: ['x'] });

/** `exp(x) - 1`, accurate near zero. */
export const expm1 = bind<[x: Input]>('expm1', { parameters: ['x'] });

/** The product of the integers from 1 to `x`; NULL unless `x` is from 0 to 20. */
export const factorial = bind<[x: Input]>('factorial', { parameters: ['x'] });

/** Rounds down, to a whole number or to `scale` digits after the point. */
export const floor = bind<
  | [value: Input, scale?: Input]
  | [value: Input, named: { scale?: Input }]
>('floor', {
  parameters: ['value', 'scale'],
  required: 1,
});

/** A BIGINT, or the bytes of a string or a binary, in hexadecimal digits. */
export const hex = bind<[value: Input]>('hex', { parameters: ['value'] });

/** The distance of the point (x, y) from the origin. */
export const hypot = bind<[x: Input, y: Input]>('hypot', { parameters: ['x', 'y'] });

/** The natural logarithm; NULL unless `x` is above zero. */
export const ln = bind<[x: Input]>('ln', { parameters: ['x'] });

/** The logarithm to base 10; NULL unless `x` is above zero. */
export const log10 = bind<[x: Input]>('log10', { parameters: ['x'] });

/** `ln(1 + x)`, accurate near zero. */
export const log1p = bind<[x: Input]>('log1p', { parameters: ['x'] });

/** The logarithm to base 2; NULL unless `x` is above zero. */
export const log2 = bind<[x: Input]>('log2', { parameters: ['x'] });

/** The ratio of a circle to its diameter. */
export const pi = bind<[]>('pi', { parameters: [] });

/** `x` raised to the power `y`. */
export const power = bind<[x: Input, y: Input]>('power', { parameters: ['x', 'y'] });

/** An angle in degrees, in radians. */
export const radians = bind<[x: Input]>('radians', { parameters: ['x'] });

/** A random DOUBLE from 0 up to 1. With a seed, each row gets the same number in every run. */
export const rand = bind<[seed?: Input] | [named: { seed?: Input }]>('rand', { parameters: ['seed'], required: 0 });

/** A random DOUBLE from the standard normal distribution. */
export const randn = bind<[seed?: Input] | [named: { seed?: Input }]>('randn', { parameters: ['seed'], required: 0 });

/** A random DOUBLE from 0 up to 1. With a seed, each row gets the same number in every run. */
export const random = bind<[seed?: Input] | [named: { seed?: Input }]>('random', { parameters: ['seed'], required: 0 });

/** The nearest whole number as a DOUBLE; a half goes to the even one. */
export const rint = bind<[x: Input]>('rint', { parameters: ['x'] });

/** Rounds to `scale` digits after the point, or before it if negative. A half goes away from zero. */
export const round = bind<
  | [value: Input, scale?: Value]
  | [value: Input, named: { scale?: Value }]
>('round', {
  parameters: ['value', 'scale'],
  text: [1],
  required: 1,
});

/** The secant, `1 / cos(x)`. */
export const sec = bind<[x: Input]>('sec', { parameters: ['x'] });

/** -1.0, 0.0 or 1.0, by the sign of a number or an interval. */
export const sign = bind<[x: Input]>('sign', { parameters: ['x'] });

/** -1.0, 0.0 or 1.0, by the sign of a number or an interval. */
export const signum = bind<[x: Input]>('signum', { parameters: ['x'] });

/** The sine of an angle in radians. */
export const sin = bind<[x: Input]>('sin', { parameters: ['x'] });

/** The hyperbolic sine. */
export const sinh = bind<[x: Input]>('sinh', { parameters: ['x'] });

/** The square root; NaN below zero. */
export const sqrt = bind<[x: Input]>('sqrt', { parameters: ['x'] });

/** The tangent of an angle in radians. */
export const tan = bind<[x: Input]>('tan', { parameters: ['x'] });

/** The hyperbolic tangent. */
export const tanh = bind<[x: Input]>('tanh', { parameters: ['x'] });

/** The bytes that hexadecimal digits stand for; NULL if any character is not one. */
export const unhex = bind<[digits: Input]>('unhex', { parameters: ['digits'] });

/** A random number from the constant `min` up to the constant `max`, of their type. */
export const uniform = bind<
  | [min: Value, max: Value, seed?: Value]
  | [min: Value, max: Value, named: { seed?: Value }]
>('uniform', {
  parameters: ['min', 'max', 'seed'],
  text: [0, 1, 2],
  required: 2,
});

/**
 * Which of `count` equal parts of a range holds the value, from 1. Before `start` gives 0, and from `end` on, `count +
 * 1`.
 */
export const width_bucket = bind<
  [value: Input, start: Input, end: Input, count: Input]
>('width_bucket', {
  parameters: ['value', 'start', 'end', 'count'],
});
