import { limitExceeded, queryCanceled } from '../errors/conditions/general.ts';
import { writeConflict } from '../errors/conditions/session.ts';
import type { Work } from '../executor/work.ts';
import type { Catalog } from './catalog.ts';
import { displayName, isTemporaryKey, keyOf } from './definitions.ts';
import type { Segment } from './segment.ts';
import type { Entry, Snapshot } from './snapshot.ts';
import { type Turn, unlessCanceled } from './waiting.ts';

const MAX_TEMPORARY_OBJECTS = 10_000;
const MAX_SHARED_OBJECTS = 100_000;

/** A transaction's own version of one catalog. */
class Draft {
  readonly catalog: Catalog;
  readonly base: Snapshot;
  head: Snapshot;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
    this.base = catalog.current.retain();
    this.head = this.base.retain();
  }

  /** Takes over one hold on `next`. */
  moveTo(next: Snapshot): void {
    const previous = this.head;
    this.head = next;
    previous.release();
  }
}

/** The state at a savepoint. It lasts until it is released or its transaction ends. */
export type Mark = Readonly<{ heads: readonly Snapshot[] }>;

/** Reads the shared and the temporary catalog as they were at its first use of them, with its own changes on top. */
export class Transaction {
  /** Fails the commit of any change if something that was read has changed since. */
  serializable = false;
  readonly #catalogs: readonly [shared: Catalog, temporary: Catalog];
  readonly #marks = new Set<Mark>();
  readonly #keysRead = new Set<string>();
  #drafts: readonly [shared: Draft, temporary: Draft] | undefined;
  #turn: Turn | undefined;
  #isBlock = false;
  #ended = false;

  constructor(shared: Catalog, temporary: Catalog) {
    this.#catalogs = [shared, temporary];
  }

  /** They stay the same for as long as all that the transaction can read does. */
  get versions(): number[] {
    return this.#open().map(({ head }) => head.version);
  }

  /** Marks it as begun by the client, which may keep it open for long. */
  becomeBlock(): void {
    if (this.#isBlock) return;
    this.#isBlock = true;
    for (const catalog of this.#catalogs) catalog.openBlocks++;
  }

  /** Waits for others that rewrite this object. It helps only before the snapshot is taken, so never deadlocks. */
  async queueFor(key: string, work: Work): Promise<void> {
    if (this.#drafts || this.#isBlock || this.#turn) return;
    this.#turn = this.#catalogs[Number(isTemporaryKey(key))].locks.request(key);
    await unlessCanceled(this.#turn.granted, work);
  }

  /** Whether the session has this temporary object, asked without taking the snapshot. */
  hasTemporary(key: string): boolean {
    return (this.#drafts?.[1].head ?? this.#catalogs[1].current).entries.has(key);
  }

  /** Gives up the snapshot and any lock, if nothing has been changed, so that the next statement starts afresh. */
  restartIfUnchanged(): void {
    if (this.#isBlock || this.#drafts?.some(({ base, head }) => base !== head)) return;
    this.#release();
    this.#drafts = undefined;
    this.#turn = undefined;
    this.#keysRead.clear();
  }

  get(key: string): Entry | undefined {
    this.#keysRead.add(key);
    return this.#draftFor(key).head.entries.get(key);
  }

  entries(): Entry[] {
    return this.#open().flatMap(({ head }) => [...head.entries.values()]);
  }

  /** Whether others can see the segment, as opposed to this transaction having written it. */
  isCommitted(key: string, segment: Segment): boolean {
    return this.#draftFor(key).base.entries.get(key)?.segments.includes(segment) ?? false;
  }

  put(entry: Entry): void {
    const key = keyOf(entry.definition);
    const { entries } = this.#draftFor(key).head;
    const [objects, limit] = isTemporaryKey(key)
      ? ['temporary objects of this session', MAX_TEMPORARY_OBJECTS]
      : ['shared objects', MAX_SHARED_OBJECTS];
    if (entries.size >= limit && !entries.has(key)) throw limitExceeded(`The number of ${objects}`, limit);
    this.#change(key, entry);
  }

  remove(key: string): void {
    this.#change(key, undefined);
  }

  mark(): Mark {
    const mark = { heads: this.#open().map(({ head }) => head.retain()) };
    this.#marks.add(mark);
    return mark;
  }

  rollBackTo({ heads }: Mark): void {
    for (const [i, draft] of this.#open().entries()) draft.moveTo(heads[i].retain());
  }

  releaseMark(mark: Mark): void {
    if (this.#marks.delete(mark)) for (const head of mark.heads) head.release();
  }

  /** Ends the transaction, whether or not the commit succeeds. */
  async commit(): Promise<void> {
    if (this.#ended) throw queryCanceled('its transaction has ended');
    this.#ended = true;
    try {
      for (const { catalog, base, head } of this.#drafts ?? []) {
        if (head !== base)
          await catalog.commit(base, head.changesSince(base), (latest) => this.#checkReads(base, latest));
      }
    } finally {
      this.#release();
    }
  }

  rollBack(): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#release();
  }

  #checkReads(base: Snapshot, latest: Snapshot): void {
    for (const key of this.serializable ? this.#keysRead : []) {
      const [then, now] = [base.entries.get(key), latest.entries.get(key)];
      if (then !== now) throw writeConflict(displayName(((then ?? now) as Entry).definition));
    }
  }

  #release(): void {
    for (const mark of this.#marks) this.releaseMark(mark);
    for (const { base, head } of this.#drafts ?? []) {
      base.release();
      head.release();
    }
    this.#turn?.release();
    if (this.#isBlock) for (const catalog of this.#catalogs) catalog.openBlocks--;
  }

  #change(key: string, entry: Entry | undefined): void {
    const draft = this.#draftFor(key);
    if (draft.head.entries.get(key) !== entry) draft.moveTo(draft.head.with(new Map([[key, entry]])));
  }

  #draftFor(key: string): Draft {
    return this.#open()[Number(isTemporaryKey(key))];
  }

  #open(): readonly [Draft, Draft] {
    if (this.#ended) throw queryCanceled('its transaction has ended');
    this.#drafts ??= [new Draft(this.#catalogs[0]), new Draft(this.#catalogs[1])];
    return this.#drafts;
  }
}
