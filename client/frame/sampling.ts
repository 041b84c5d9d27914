import type { Relation } from '../../src/plan/unresolved/relation.ts';
import { randomSeed, withOptions } from '../arguments.ts';
import { illegalArgument } from '../errors.ts';

export type Seed = number | Readonly<{ seed?: number }>;

type SampleOptions = Readonly<{ fraction?: number; withReplacement?: boolean; seed?: number }>;
export type SampleArguments =
  | [fraction: number, seed?: number | SampleOptions]
  | [withReplacement: boolean, fraction: number, seed?: number | SampleOptions]
  | [options: SampleOptions];

export function seedOf(given: Seed = {}): number {
  return typeof given === 'number' ? given : (given.seed ?? randomSeed());
}

export function sampleOf(input: Relation, args: SampleArguments): Relation {
  const [listed, options] = withOptions<boolean | number | undefined, SampleOptions>(args);
  const given = (typeof listed[0] === 'boolean' ? listed : [false, ...listed]) as [boolean, number?, number?];
  const { withReplacement = given[0], fraction = given[1] ?? Number.NaN, seed = given[2] ?? randomSeed() } = options;
  if (!(fraction >= 0 && (withReplacement || fraction <= 1))) {
    throw illegalArgument(
      `The fraction of a sample must be from 0 to 1, or more with replacement, but is ${fraction}.`,
    );
  }
  return { kind: 'sample', input, lowerBound: 0, upperBound: fraction, withReplacement, seed };
}

/** All the splits draw the same number for a row, and each keeps its own part of the range from 0 to 1. */
export function splitsOf(input: Relation, weights: readonly number[], seed: number): Relation[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (!(total > 0) || weights.some((weight) => weight < 0))
    throw illegalArgument('Weights cannot be negative, or all 0.');
  let upperBound = 0;
  return weights.map((weight, i) => {
    const lowerBound = upperBound;
    upperBound = i === weights.length - 1 ? 1 : Math.min(1, lowerBound + weight / total);
    return { kind: 'sample', input, lowerBound, upperBound, seed, deterministicOrder: true };
  });
}
