import { writeConflict } from '../errors/conditions/session.ts';
import { databaseKey, displayName, GLOBAL_DATABASE } from './definitions.ts';
import type { Changes, Entry, Snapshot } from './snapshot.ts';

/** Changes that were made to `base`, as changes to `latest`. Fails if they cannot be combined with what came between. */
export function rebase(changes: Changes, base: Snapshot, latest: Snapshot): Changes {
  if (base === latest) return changes;
  const rebased = new Map(
    [...changes].map(([key, mine]) => [key, combine(base.entries.get(key), mine, latest.entries.get(key))]),
  );
  const exists = (key: string): boolean => (rebased.has(key) ? rebased : latest.entries).get(key) !== undefined;
  for (const [key, entry] of [...latest.entries, ...rebased]) {
    const database = entry?.definition.database ?? GLOBAL_DATABASE;
    const isOrphan = database !== GLOBAL_DATABASE && exists(key) && !exists(databaseKey(database));
    if (isOrphan) throw writeConflict(`the database ${database}`);
  }
  return rebased;
}

function combine(base: Entry | undefined, mine: Entry | undefined, theirs: Entry | undefined): Entry | undefined {
  if (theirs === base || (!mine && !theirs)) return mine;
  const { definition } = (base ?? theirs) as Entry;
  if (definition.kind === 'cache') return mine;
  const conflict = (): Error => writeConflict(displayName(definition));
  // A drop conflicts even with an append, since it may be one half of a rename or a copy.
  if (!base || !mine || mine.definition !== definition || theirs?.definition !== definition) throw conflict();

  const [inBase, inMine, inTheirs] = [base, mine, theirs].map(({ segments }) => new Set(segments));
  const removed = base.segments.filter((segment) => !inMine.has(segment));
  if (removed.some((segment) => !inTheirs.has(segment))) throw conflict();
  const [first, second] = removed.length > 0 ? [mine, theirs] : [theirs, mine];
  const kept = first.segments.filter(
    (segment) => !inBase.has(segment) || (inMine.has(segment) && inTheirs.has(segment)),
  );
  return { definition, segments: [...kept, ...second.segments.filter((segment) => !inBase.has(segment))] };
}
