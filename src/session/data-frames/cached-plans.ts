import type { CacheBasis } from '../../catalog/definitions.ts';
import { limitExceeded } from '../../errors/conditions/general.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { PathGuard } from '../../sources/files/path-guard.ts';
import { withAbsolutePaths } from '../stored-sql.ts';
import { matchRelations } from './same-relation.ts';
import type { StoredRows } from './stored-rows.ts';

const MAX_CACHED_PLANS = 1000;

/** The rows of a cached plan, and what they were computed from. */
export interface CachedRows extends StoredRows {
  readonly basis: CacheBasis;
  /** The settings, as text. */
  readonly settings: string;
}

export class CachedPlan {
  readonly query: Relation;
  /** Set while a statement computes the rows, so that others wait for it instead of doing the same. */
  filling: Promise<unknown> | undefined;
  #rows: CachedRows | undefined;
  #isDropped = false;

  constructor(query: Relation) {
    this.query = query;
  }

  get rows(): CachedRows | undefined {
    return this.#rows;
  }

  keep(rows: CachedRows | undefined): void {
    if (this.#isDropped) return;
    rows?.segment.retain();
    this.#rows?.segment.release();
    this.#rows = rows;
  }

  drop(): void {
    this.keep(undefined);
    this.#isDropped = true;
  }
}

/** The DataFrames that one session has asked to cache. */
export class CachedPlans {
  /** The keys of tables that CACHE TABLE has only had to load. */
  readonly loadedTables = new Set<string>();
  readonly #plans = new Set<CachedPlan>();
  readonly #guard: PathGuard;

  constructor(guard: PathGuard) {
    this.#guard = guard;
  }

  find(written: Relation): Readonly<{ plan: CachedPlan; planIds: ReadonlyMap<number, number> }> | undefined {
    const query = withAbsolutePaths(written, this.#guard);
    for (const plan of this.#plans) {
      const planIds = plan.query.kind === query.kind && matchRelations(plan.query, query);
      if (planIds) return { plan, planIds };
    }
    return undefined;
  }

  add(query: Relation): void {
    if (this.find(query)) return;
    if (this.#plans.size >= MAX_CACHED_PLANS) throw limitExceeded('The number of cached DataFrames', MAX_CACHED_PLANS);
    this.#plans.add(new CachedPlan(withAbsolutePaths(query, this.#guard)));
  }

  remove(query: Relation): void {
    const plan = this.find(query)?.plan;
    plan?.drop();
    if (plan) this.#plans.delete(plan);
  }

  clear(): void {
    for (const plan of this.#plans) plan.drop();
    this.#plans.clear();
    this.loadedTables.clear();
  }
}
