import { queryCanceled } from '../errors/conditions/general.ts';
import type { Pool } from '../executor/pool/pool.ts';
import { Work } from '../executor/work.ts';
import { compact, dueForCompaction } from './compaction.ts';
import { DEFAULT_DATABASE, databaseKey, fieldsOf } from './definitions.ts';
import type { DataFolder } from './disk/data-folder.ts';
import { rebase } from './rebase.ts';
import type { Segment } from './segment.ts';
import { type Changes, type Entry, Snapshot } from './snapshot.ts';
import { Locks } from './waiting.ts';

const COMMIT_LOCK = 'commit';

/** Compaction would make an open transaction's updates conflict, so it waits for them, but only up to this. */
const MAX_POSTPONED_SEGMENTS = 256;

/** The committed objects that all sessions share, or one session's temporary ones. */
export class Catalog {
  /** By an object's key. Single statements that rewrite one object queue here, instead of conflicting. */
  readonly locks = new Locks();
  /** How many transactions of several statements are open. */
  openBlocks = 0;
  readonly #pool: Pool;
  readonly #folder: DataFolder | undefined;
  readonly #compacting = new Set<string>();
  #current: Snapshot;
  #closed = false;

  private constructor(pool: Pool, current: Snapshot, folder?: DataFolder) {
    this.#pool = pool;
    this.#current = current;
    this.#folder = folder;
  }

  static temporary(pool: Pool): Catalog {
    return new Catalog(pool, new Snapshot());
  }

  static shared(pool: Pool, folder?: DataFolder): Catalog {
    const definition = { kind: 'database', database: null, name: DEFAULT_DATABASE } as const;
    const entries = new Map<string, Entry>([[databaseKey(DEFAULT_DATABASE), { definition, segments: [] }]]);
    const recovered = folder?.takeRecovered() ?? new Map<string, Entry>();
    const snapshot = new Snapshot(new Map([...entries, ...recovered]));
    for (const { segments } of recovered.values()) for (const segment of segments) segment.release();
    return new Catalog(pool, snapshot, folder);
  }

  /** Retain it to use it past the next `await`. */
  get current(): Snapshot {
    return this.#current;
  }

  /** The changes are on disk when this returns. `validate` may refuse them, given what was committed last. */
  async commit(base: Snapshot, changes: Changes, validate?: (latest: Snapshot) => void): Promise<void> {
    if (changes.size === 0) return;
    await this.#folder?.storeSegments(changes);
    await this.locks.holding(COMMIT_LOCK, async () => {
      validate?.(this.#current);
      await this.#apply(rebase(changes, base, this.#current));
    });
    // A failure here loses nothing: the commits stay as they are, and the next one tries again.
    const compactions = [...changes.keys()].map((key) => this.#compactIfDue(key));
    void Promise.allSettled([...compactions, this.locks.holding(COMMIT_LOCK, () => this.#checkpointIfDue())]);
  }

  /** Only for a temporary catalog. */
  clear(): void {
    this.#replace(new Snapshot());
  }

  close(): Promise<void> {
    return this.locks.holding(COMMIT_LOCK, async () => {
      if (this.#closed) return;
      this.#closed = true;
      await this.#folder?.close(this.#current);
      this.#replace(new Snapshot());
    });
  }

  async #apply(changes: Changes): Promise<void> {
    if (this.#closed) throw queryCanceled('the session or the engine has closed');
    await this.#folder?.record(changes, this.#current);
    this.#replace(this.#current.with(changes));
  }

  #replace(next: Snapshot): void {
    const previous = this.#current;
    this.#current = next;
    previous.release();
  }

  /** It queues for the table like a statement that rewrites it, so that neither makes the other conflict. */
  async #compactIfDue(key: string): Promise<void> {
    if (this.#compacting.has(key) || this.#dueSegments(key).length === 0) return;
    this.#compacting.add(key);
    await this.locks
      .holding(key, () => this.locks.holding(COMMIT_LOCK, () => this.#compact(key)))
      .finally(() => this.#compacting.delete(key));
  }

  #dueSegments(key: string): readonly Segment[] {
    const segments = this.#current.entries.get(key)?.segments ?? [];
    return this.openBlocks > 0 && segments.length < MAX_POSTPONED_SEGMENTS ? [] : dueForCompaction(segments);
  }

  async #compact(key: string): Promise<void> {
    const { definition, segments = [] } = this.#current.entries.get(key) ?? {};
    const due = this.#dueSegments(key);
    if (definition?.kind !== 'table' || due.length === 0) return;
    const work = new Work(this.#pool);
    try {
      const joined = await compact(due, fieldsOf(definition), work);
      const changes = new Map([[key, { definition, segments: [...segments.slice(0, -due.length), joined] }]]);
      await this.#folder?.storeSegments(changes);
      // A transaction may have begun in the meantime.
      if (this.#dueSegments(key).length > 0) await this.#apply(changes);
    } finally {
      await work.close();
    }
  }

  async #checkpointIfDue(): Promise<void> {
    if (!this.#closed && this.#folder?.needsCheckpoint) await this.#folder.checkpoint(this.#current);
  }
}
