import { outOfMemory } from '../errors/conditions/general.ts';
import type { Pool } from '../executor/pool/pool.ts';
import type { Work } from '../executor/work.ts';
import type { Arena } from '../storage/arena.ts';
import { unlessCanceled } from './waiting.ts';

/** Past this share of the budget, idle tables leave memory before a job starts. */
const TIGHT_SHARE = 0.85;

/** Rows in memory that can be brought back. */
export interface Evictable {
  readonly isIdle: boolean;
  /** Whether the rows have left. They stay if a statement starts to use them meanwhile, or the disk is full. */
  evict(): Promise<boolean>;
}

const evictors = new WeakMap<Pool, Evictor>();

/** Takes the tables that no statement is using out of one pool's memory, least recently used first. */
export class Evictor {
  evictions = 0;
  readonly #arena: Arena;
  readonly #residents = new Set<Evictable>();
  #latest: Promise<unknown> = Promise.resolve();

  private constructor(arena: Arena) {
    this.#arena = arena;
  }

  static of(pool: Pool): Evictor {
    if (!evictors.has(pool)) evictors.set(pool, new Evictor(pool.arena));
    return evictors.get(pool) as Evictor;
  }

  get isTight(): boolean {
    return this.#arena.usedBytes > TIGHT_SHARE * this.#arena.limitBytes;
  }

  touch(resident: Evictable): void {
    this.#residents.delete(resident);
    this.#residents.add(resident);
  }

  forget(resident: Evictable): void {
    this.#residents.delete(resident);
  }

  makeRoom(work: Work): Promise<boolean> {
    return unlessCanceled(
      this.#evictWhile(() => this.isTight),
      work,
    );
  }

  /** Whether any memory came free. */
  evictAll(work: Work): Promise<boolean> {
    return unlessCanceled(
      this.#evictWhile(() => true),
      work,
    );
  }

  /** If `action` runs out of memory while idle tables hold some, it is run once more without them. */
  async withRoom<Result>(action: () => Promise<Result>, work?: Work): Promise<Result> {
    try {
      return await action();
    } catch (thrown) {
      if (!outOfMemory.matches(thrown)) throw thrown;
      if (!(await (work ? this.evictAll(work) : this.#evictWhile(() => true)))) throw thrown;
      return action();
    }
  }

  /** One pass at a time. What an earlier pass frees while this one waits counts too. */
  #evictWhile(wanted: () => boolean): Promise<boolean> {
    const before = this.evictions;
    const pass = this.#latest.then(async () => {
      for (const resident of [...this.#residents]) {
        if (!wanted()) break;
        if (resident.isIdle && (await resident.evict())) this.evictions++;
      }
      return this.evictions > before;
    });
    this.#latest = pass.catch(() => {});
    return pass;
  }
}

/** Runs a step that fills memory, such as a load, and that can start over. */
export function withRoom<Result>(work: Work, action: () => Promise<Result>): Promise<Result> {
  return Evictor.of(work.pool).withRoom(() => work.attempt(action), work);
}
