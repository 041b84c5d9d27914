import { Readable } from 'node:stream';
import type { CachedRelation } from '../../analyzer/data-frames/cached.ts';
import { tableOf } from '../../catalog/segment.ts';
import { tableFromRows } from '../../catalog/table-from-rows.ts';
import { unlessCanceled } from '../../catalog/waiting.ts';
import { SqlError } from '../../errors/sql-error.ts';
import type { TableSource } from '../../executor/table-source.ts';
import type { Plan, TableHandle } from '../../plan/logical.ts';
import type { LocalArrow, LocalRows } from '../../plan/unresolved/data-frame.ts';
import type { Relation } from '../../plan/unresolved/relation.ts';
import type { Datum } from '../../types/datum.ts';
import { basisOf, dependOn, isUnchanged } from '../cache-basis.ts';
import type { Run } from '../run.ts';
import type { Settings } from '../settings/settings.ts';
import { NotReady } from '../table-bindings.ts';
import type { CachedPlan, CachedRows } from './cached-plans.ts';
import { outputFields, storeRows } from './stored-rows.ts';

/** The SQLSTATE of every kind of it. */
const OUT_OF_MEMORY = '53200';

/** The data that the analysis of one statement's DataFrames needs. What is not there yet throws `NotReady`. */
export class DataFrameInputs {
  #usesCaches = true;
  #hasUsedCache = false;
  readonly #run: Run;
  /** The rows that this statement sees of each cached plan, or null if it computes that plan itself. */
  readonly #cached = new Map<CachedPlan, CachedRows | null>();
  readonly #localTables = new Map<LocalRows, TableHandle>();
  readonly #rows = new Map<object, Datum[][]>();

  constructor(run: Run) {
    this.#run = run;
  }

  /** From now on plans are analyzed in full. */
  ignoreCaches(): void {
    this.#usesCaches = false;
  }

  get hasUsedCache(): boolean {
    return this.#usesCaches && this.#hasUsedCache;
  }

  /** `settings` and `database` are those that `query` is read with, which in a view need not be the session's. */
  findCached(query: Relation, settings: Settings, database: string): CachedRelation | undefined {
    const { session, tables, work } = this.#run;
    const found = this.#usesCaches ? session.cachedPlans.find(query) : undefined;
    if (!found || settingsText(settings, database) !== this.#settings) return undefined;
    const rows = this.#rowsOfCached(found.plan);
    if (!rows) return undefined;
    this.#hasUsedCache = true;
    const { segment, fields, names } = rows;
    const table = tables.deferred(segment.id, 'InMemoryRelation', fields, () => tableOf([segment], fields, work));
    return { table, names, planIds: found.planIds };
  }

  openCheckpoint(id: string): CachedRelation {
    const { session, tables, work } = this.#run;
    const { segment, fields, names } = session.checkpoints.get(id);
    work.hold(segment.retain());
    const table = tables.deferred(segment.id, 'Checkpoint', fields, () => tableOf([segment], fields, work), [segment]);
    return { table, names, planIds: new Map() };
  }

  rowsOf(plan: Plan, key: object): Datum[][] {
    const known = this.#rows.get(key);
    if (known) return known;
    const run = this.#run;
    const rows = run.optimize(plan).then((optimized) => run.rows(optimized, outputFields(plan)));
    throw new NotReady(rows.then((found) => this.#rows.set(key, found)));
  }

  openRows(node: LocalRows, read: () => Datum[][]): TableHandle {
    const { tables, work } = this.#run;
    const open = async (): Promise<TableSource> => work.hold(await tableFromRows(node.schema, [read()], work));
    const table = this.#localTables.get(node) ?? tables.deferred(undefined, 'LocalRelation', node.schema, open);
    this.#localTables.set(node, table);
    return table;
  }

  openArrow({ data }: LocalArrow): TableHandle {
    const { tables, session, work } = this.#run;
    return tables.opened(data, 'LocalRelation', async () => {
      const { loadUpload } = await import('../../sources/open.ts');
      const request = { name: 'the Arrow table', format: 'arrow', options: {}, timeZone: session.settings.timeZone };
      return work.hold(await loadUpload(Readable.from(Buffer.from(data, 'base64')), request, work));
    });
  }

  get #settings(): string {
    const { settings } = this.#run.session;
    return settingsText(settings, settings.currentDatabase);
  }

  #rowsOfCached(plan: CachedPlan): CachedRows | null {
    const seen = this.#cached.get(plan);
    if (seen !== undefined) return seen;
    const { rows } = plan;
    if (rows?.settings === this.#settings && isUnchanged(rows.basis, this.#run)) return this.#take(plan, rows);
    if (!this.#run.executing) return null;
    if (plan.filling) throw new NotReady(unlessCanceled(plan.filling, this.#run.work));
    const filled = this.#fill(plan).finally(() => {
      plan.filling = undefined;
    });
    plan.filling = filled.catch(() => {});
    throw new NotReady(filled);
  }

  #take(plan: CachedPlan, rows: CachedRows): CachedRows {
    this.#run.work.hold(rows.segment.retain());
    dependOn(rows.basis, this.#run);
    this.#cached.set(plan, rows);
    return rows;
  }

  /** In a run of its own, so that the cache depends on nothing else that this statement reads. */
  async #fill(cached: CachedPlan): Promise<void> {
    const { session, work } = this.#run;
    const run = this.#run.nested();
    const fileChanges = session.engine.fileChanges.count;
    run.executing = true;
    run.dataFrames.#cached.set(cached, null);
    cached.keep(undefined);
    try {
      const stored = await storeRows(cached.query, run);
      const rows: CachedRows = { ...stored, basis: basisOf(run, fileChanges), settings: this.#settings };
      cached.keep(this.#take(cached, rows));
      for (const warning of run.work.warnings) work.warnings.push(warning);
    } catch (thrown) {
      if (!(thrown instanceof SqlError && thrown.sqlState === OUT_OF_MEMORY)) throw thrown;
      this.#cached.set(cached, null);
      work.warnings.push({
        condition: 'NOT_CACHED',
        message: 'A cached DataFrame does not fit in memory, so it is computed again.',
      });
    } finally {
      await run.work.close();
    }
  }
}

function settingsText(settings: Settings, database: string): string {
  return JSON.stringify([database, settings.captured()]);
}
