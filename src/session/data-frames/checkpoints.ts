import type { Entry } from '../../catalog/snapshot.ts';
import type { Transaction } from '../../catalog/transaction.ts';
import { checkpointNotFound } from '../../errors/conditions/data-frames.ts';
import { limitExceeded } from '../../errors/conditions/general.ts';
import type { StoredRows } from './stored-rows.ts';

const MAX_CHECKPOINTS = 10_000;

/** One session's checkpoints. Unlike a cache, they have no plan to be computed from again. */
export class Checkpoints {
  readonly #rows = new Map<string, StoredRows>();
  /** Those that the client has let go of, and that a view may yet read. */
  readonly #released = new Set<string>();
  #isClosed = false;

  get(id: string): StoredRows {
    const rows = this.#rows.get(id);
    if (!rows) throw checkpointNotFound();
    return rows;
  }

  put(id: string, rows: StoredRows): void {
    if (this.#isClosed) return;
    if (this.#rows.size >= MAX_CHECKPOINTS) throw limitExceeded('The number of checkpoints', MAX_CHECKPOINTS);
    rows.segment.retain();
    this.#drop(id);
    this.#rows.set(id, rows);
  }

  release(id: string): void {
    if (this.#rows.has(id)) this.#released.add(id);
  }

  /** Frees the released ones that no view reads. */
  sweep(transaction: Transaction): void {
    if (this.#released.size === 0) return;
    const readByViews = new Set(transaction.entries().flatMap(checkpointsOf));
    for (const id of this.#released) if (!readByViews.has(id)) this.#drop(id);
  }

  clear(): void {
    for (const id of this.#rows.keys()) this.#drop(id);
  }

  close(): void {
    this.#isClosed = true;
    this.clear();
  }

  #drop(id: string): void {
    this.#rows.get(id)?.segment.release();
    this.#rows.delete(id);
    this.#released.delete(id);
  }
}

function checkpointsOf({ definition }: Entry): readonly string[] {
  return (definition.kind === 'view' && definition.environment.checkpoints) || [];
}
