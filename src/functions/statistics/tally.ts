import { comparatorFor } from '../../runtime/ordering.ts';
import type { DataType } from '../../types/data-type.ts';
import type { Datum } from '../../types/datum.ts';
import { isHeldAsObject } from '../collections/members.ts';

export type Counted = [value: Datum, count: number];

/** Counts how often each value comes. */
export interface Tally {
  add(value: Datum): void;
  /** In no set order. */
  counts(): Iterable<Counted>;
}

export function tallyMaker(type: DataType): () => Tally {
  return isHeldAsObject(type) ? () => sortingTally(type) : hashingTally;
}

/** A Map takes NaN as equal to itself and -0 as 0, as SQL does. */
function hashingTally(): Tally {
  const counts = new Map<Datum, number>();
  return { add: (value) => counts.set(value, (counts.get(value) ?? 0) + 1), counts: () => counts };
}

const FIRST_COMPACTION = 1024;

/** A Map compares objects by identity, so these are sorted, and equal ones merged, each time that the list doubles. */
function sortingTally(type: DataType): Tally {
  const compare = comparatorFor(type);
  let entries: Counted[] = [];
  let limit = FIRST_COMPACTION;
  const compact = (): Counted[] => {
    const merged: Counted[] = [];
    for (const entry of entries.sort(([a], [b]) => compare(a, b))) {
      const last = merged.at(-1);
      if (last && compare(last[0], entry[0]) === 0) last[1] += entry[1];
      else merged.push(entry);
    }
    entries = merged;
    limit = Math.max(FIRST_COMPACTION, 2 * merged.length);
    return merged;
  };
  return {
    add(value) {
      if (entries.push([value, 1]) >= limit) compact();
    },
    counts: compact,
  };
}
