import type { ObjectDefinition } from './definitions.ts';
import type { Segment } from './segment.ts';

/** One version of an object. Only tables and caches have segments. */
export type Entry<Definition extends ObjectDefinition = ObjectDefinition> = Readonly<{
  definition: Definition;
  segments: readonly Segment[];
}>;

/** New versions by key. Undefined removes the object. */
export type Changes = ReadonlyMap<string, Entry | undefined>;

const versions = new WeakMap<Entry, number>();
let versionCount = 0;

/** A number that no other entry has. */
export function versionOf(entry: Entry): number {
  if (!versions.has(entry)) versions.set(entry, ++versionCount);
  return versions.get(entry) as number;
}

/** A catalog at one moment. It starts with one holder, and keeps its segments alive until the last lets go. */
export class Snapshot {
  readonly entries: ReadonlyMap<string, Entry>;
  /** A number that no other snapshot has. */
  readonly version = ++versionCount;
  #holders = 1;

  constructor(entries: ReadonlyMap<string, Entry> = new Map()) {
    this.entries = entries;
    for (const { segments } of entries.values()) for (const segment of segments) segment.retain();
  }

  with(changes: Changes): Snapshot {
    const entries = new Map(this.entries);
    for (const [key, entry] of changes) {
      if (entry) entries.set(key, entry);
      else entries.delete(key);
    }
    return new Snapshot(entries);
  }

  changesSince(base: Snapshot): Changes {
    const changes = new Map<string, Entry | undefined>();
    if (base === this) return changes;
    for (const [key, entry] of this.entries) if (base.entries.get(key) !== entry) changes.set(key, entry);
    for (const key of base.entries.keys()) if (!this.entries.has(key)) changes.set(key, undefined);
    return changes;
  }

  retain(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders > 0) return;
    for (const { segments } of this.entries.values()) for (const segment of segments) segment.release();
  }
}
