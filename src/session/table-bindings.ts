import { type Segment, tableOf } from '../catalog/segment.ts';
import { internalError } from '../errors/conditions/general.ts';
import type { Execution } from '../executor/execution.ts';
import type { TableSource } from '../executor/table-source.ts';
import type { TableHandle } from '../plan/logical.ts';
import type { LocatedSource } from '../sources/location.ts';
import type { Field } from '../types/data-type.ts';
import type { Run } from './run.ts';

/** Thrown through the analyzer, which cannot wait. Analysis starts again once `ready` has settled. */
export class NotReady {
  readonly ready: Promise<unknown>;

  constructor(ready: Promise<unknown>) {
    this.ready = ready;
  }
}

/** Where a cluster is to get a table's rows: from its stored segments, or as its opened source says. */
export type TableOrigin = readonly Segment[] | 'source';

type Binding = {
  handle: TableHandle;
  open(): Promise<TableSource>;
  origin?: TableOrigin;
  source?: TableSource;
  entryKey?: string;
};

/** A table whose rows are the segments of the catalog's entry with this key. */
export type StoredTable = Readonly<{ handle: TableHandle; entryKey: string }>;

/** The tables of one statement: the handles that its plans hold, and the data behind each. */
export class TableBindings implements Pick<Execution, 'sourceOf'> {
  readonly #bindings: Binding[] = [];
  readonly #byKey = new Map<string, TableHandle>();
  readonly #missing = new Set<string>();

  /**
   * A table whose columns are known. Its rows are not touched until `load`. Without an `origin`, a plan that
   * reads it runs here under either engine.
   */
  deferred(
    key: string | undefined,
    name: string,
    fields: readonly Field[],
    open: Binding['open'],
    origin?: TableOrigin,
  ): TableHandle {
    const known = key === undefined ? undefined : this.#byKey.get(key);
    if (known) return known;
    const handle = { id: this.#bindings.length, name, fields, statistics: { rows: 0, columns: [] } };
    this.#bindings.push({ handle, open, origin });
    if (key !== undefined) this.#byKey.set(key, handle);
    return handle;
  }

  /** Notes that the table reads nothing but the segments of this entry. */
  markStored({ id }: TableHandle, entryKey: string): void {
    this.#bindings[id].entryKey = entryKey;
  }

  /** What `restore` needs. Undefined if any table is of another kind, such as files. */
  stored(): StoredTable[] | undefined {
    const tables = this.#bindings.flatMap(({ handle, entryKey }) => (entryKey ? [{ handle, entryKey }] : []));
    return tables.length === this.#bindings.length ? tables : undefined;
  }

  /** Binds the handles of an earlier statement's plan, for a run that has none yet and sees the same catalog. */
  restore(tables: readonly StoredTable[], { transaction, work }: Run): void {
    for (const { handle, entryKey } of tables) {
      const segments = transaction.get(entryKey)?.segments ?? [];
      this.#bindings.push({ handle, entryKey, open: () => tableOf(segments, handle.fields, work) });
    }
  }

  /** A table that must be opened to know its columns. The first call throws `NotReady`. */
  opened(key: string, name: string, open: Binding['open']): TableHandle {
    return this.openedIfThere(key, name, open) as TableHandle;
  }

  /** As `opened`, for a table that may turn out not to exist. */
  openedIfThere(key: string, name: string, find: () => Promise<TableSource | undefined>): TableHandle | undefined {
    if (this.#byKey.has(key) || this.#missing.has(key)) return this.#byKey.get(key);
    const bind = (source: TableSource | undefined): unknown =>
      source ? this.deferred(key, name, source.fields, async () => source, 'source') : this.#missing.add(key);
    throw new NotReady(find().then(bind));
  }

  /** Opens every table, and fills in the statistics of its handle for the optimizer. */
  async load(): Promise<void> {
    for (const binding of this.#bindings) {
      binding.source ??= await binding.open();
      const { statistics, readsFiles } = binding.source;
      Object.assign(binding.handle, { statistics, readsFiles });
    }
  }

  /** The tables whose rows are not stored segments. */
  async openSources(): Promise<LocatedSource[]> {
    const sources: LocatedSource[] = [];
    for (const { origin, open } of this.#bindings) if (origin === 'source') sources.push(await open());
    return sources;
  }

  originOf({ id }: TableHandle): TableOrigin | undefined {
    return this.#bindings[id].origin;
  }

  open({ id }: TableHandle): Promise<TableSource> {
    return this.#bindings[id].open();
  }

  /** Makes plans that hold this handle read other rows from now on. */
  rebind({ id }: TableHandle, source: TableSource): void {
    this.#bindings[id].source = source;
  }

  readonly sourceOf = (id: number): TableSource => {
    const source = this.#bindings[id]?.source;
    if (!source) throw internalError('a plan reads a table that was not opened');
    return source;
  };
}
