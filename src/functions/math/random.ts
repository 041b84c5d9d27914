import { js } from '../../emit/code.ts';
import { seedIsUnfoldable } from '../../errors/conditions/arithmetic.ts';
import { type Expr, literal } from '../../plan/expr.ts';
import { randomSeed, XorShiftRandom } from '../../runtime/numbers/random.ts';
import { widerType } from '../../types/coercion.ts';
import { BIGINT, type DataType, DOUBLE, isFloating } from '../../types/data-type.ts';
import { constantOf } from '../constants.ts';
import { defineScalar, overload, type ScalarOverload } from '../scalar.ts';
import type { Binder } from '../signature.ts';
import { NUMERIC_OR_NULL, typeClass } from '../type-classes.ts';

/** Gives the number for the row at a position. Any order of positions is right; rising ones are fast. */
type Sequence = (position: number) => number;

/** A normal value takes a varying number of draws, so each run of rows starts at a fixed draw of its own. */
const RUN_ROWS = 1024;
const RUN_DRAWS = 4 * RUN_ROWS;

const SEED = typeClass('int or bigint', ({ kind }) => kind === 'int' || kind === 'bigint' || kind === 'void');

function uniformSequence(generator: XorShiftRandom): Sequence {
  return function rand(position: number): number {
    generator.seek(2 * position);
    return generator.nextDouble();
  };
}

function normalSequence(generator: XorShiftRandom): Sequence {
  let next = 0;
  return function randn(position: number): number {
    const run = Math.floor(position / RUN_ROWS);
    if (position < next || next <= run * RUN_ROWS) {
      generator.seek(run * RUN_DRAWS);
      next = run * RUN_ROWS;
    }
    for (; next < position; next++) generator.nextGaussian();
    next++;
    return generator.nextGaussian();
  };
}

function withSeed([seed]: readonly (Expr | undefined)[], binder: Binder): readonly Expr[] {
  const value = seed ? binder.constant(seed) : randomSeed();
  if (value === undefined) throw seedIsUnfoldable(binder.calledAs);
  return [literal(BigInt((value as number | bigint | null) ?? 0), BIGINT)];
}

function seeded(sequenceOf: (generator: XorShiftRandom) => Sequence): ScalarOverload[] {
  return [[], [SEED]].map((args) =>
    overload({
      args,
      coerce: withSeed,
      returns: DOUBLE,
      emit(_, { call, rowPosition }) {
        const sequence = sequenceOf(new XorShiftRandom(constantOf(call.args[0]) as bigint));
        return js`${sequence}(${rowPosition()})`;
      },
    }),
  );
}

function uniformType(types: readonly DataType[]): DataType {
  if (types.some(({ kind }) => kind === 'void' || kind === 'double')) return DOUBLE;
  const decimals = types.filter(({ kind }) => kind === 'decimal');
  const [a, b = a] = decimals.length > 0 ? decimals : types;
  return types.find(isFloating) ?? widerType(a, b, true) ?? DOUBLE;
}

function rewriteUniform([min, max, ...seed]: readonly Expr[], binder: Binder): Expr {
  const [start, end] = [binder.cast(min, DOUBLE), binder.cast(max, DOUBLE)];
  const offset = binder.call('*', [binder.call('-', [end, start]), binder.call('rand', seed)]);
  return binder.cast(binder.call('+', [start, offset]), uniformType([min.type, max.type]));
}

export const random = [
  defineScalar({
    name: 'rand',
    aliases: ['random'],
    volatile: true,
    parameters: ['seed'],
    summary: 'A random DOUBLE from 0 up to 1. With a seed, each row gets the same number in every run.',
    examples: [
      { sql: 'SELECT rand() < 1', result: 'true' },
      { sql: 'SELECT rand(1)', result: '0.6363787615254752' },
    ],
    display: (args) => `rand(${args.join()})`,
    overloads: seeded(uniformSequence),
  }),
  defineScalar({
    name: 'randn',
    volatile: true,
    parameters: ['seed'],
    summary: 'A random DOUBLE from the standard normal distribution.',
    examples: [{ sql: 'SELECT randn(1)', result: '1.6845611254444919' }],
    overloads: seeded(normalSequence),
  }),
  defineScalar({
    name: 'uniform',
    volatile: true,
    parameters: ['min', 'max', 'seed'],
    summary: 'A random number from the constant `min` up to the constant `max`, of their type.',
    examples: [{ sql: 'SELECT uniform(0, 100, 1)', result: '63' }],
    overloads: [
      overload({ args: [NUMERIC_OR_NULL, NUMERIC_OR_NULL], constants: [0, 1], rewrite: rewriteUniform }),
      overload({ args: [NUMERIC_OR_NULL, NUMERIC_OR_NULL, SEED], constants: [0, 1, 2], rewrite: rewriteUniform }),
    ],
  }),
];
