import { randomInt } from 'node:crypto';
import type { Relation } from '../../src/plan/unresolved/relation.ts';

/** Views carry their plans to other clients' sessions, so ids start where those of another process will not be. */
let lastPlanId = randomInt(2 ** 47);

export function newPlanId(): number {
  return ++lastPlanId;
}

/** A plan's JSON, in which DataFrames and the parameters of lambdas are numbered as they first appear. */
export function canonicalText(plan: Relation): string {
  const numbers = new Map<unknown, number>();
  const numberOf = (id: unknown): number => numbers.get(id) ?? numbers.set(id, numbers.size).size - 1;
  return JSON.stringify(plan, (key, value) => {
    if (value?.kind === 'lambda') value.parameters.forEach(numberOf);
    const isParameter = (key === 'name' || key === 'parameters') && Array.isArray(value) && numbers.has(value[0]);
    if (isParameter) return value.map((name) => numbers.get(name) ?? name);
    return key === 'planId' && value !== undefined ? numberOf(value) : value;
  });
}
