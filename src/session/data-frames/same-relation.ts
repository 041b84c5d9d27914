import type { Relation } from '../../plan/unresolved/relation.ts';

type Members = Readonly<Record<string, unknown>>;

/**
 * Compares two relations as they would be with their plan ids renumbered. If they are then equal, it gives the id in
 * `other` for each in `one`. It goes level by level, so a difference near the top is found at once.
 */
export function matchRelations(one: Relation, other: Relation): Map<number, number> | undefined {
  const planIds = new Map<number, number>();
  const pending: (readonly [unknown, unknown])[] = [[one, other]];
  for (const [a, b] of pending) {
    if (a === null || b === null || typeof a !== 'object' || typeof b !== 'object') {
      if (a !== b) return undefined;
      continue;
    }
    const keys = Object.keys(a);
    if (keys.length !== Object.keys(b).length) return undefined;
    for (const key of keys) {
      const [left, right] = [(a as Members)[key], (b as Members)[key]];
      if (key === 'planId' && typeof left === 'number' && typeof right === 'number') {
        if ((planIds.get(left) ?? right) !== right) return undefined;
        planIds.set(left, right);
      } else if (left !== right) {
        pending.push([left, right]);
      }
    }
  }
  return planIds;
}
