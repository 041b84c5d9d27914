import { mkdir, readdir, rmdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { dataFolderFailure, diskFull } from '../../errors/conditions/catalog.ts';
import { SqlError } from '../../errors/sql-error.ts';
import type { MemoryTable } from '../../executor/memory-table.ts';
import type { Pool } from '../../executor/pool/pool.ts';
import { Work } from '../../executor/work.ts';
import { syncFolder } from '../../sources/files/commit.ts';
import { rowsOfChunk } from '../../storage/readers.ts';
import type { Field } from '../../types/data-type.ts';
import { fieldsOf, keyOf, type TableDefinition } from '../definitions.ts';
import { Segment, type SegmentStore, type StoredRows } from '../segment.ts';
import type { Changes, Entry, Snapshot } from '../snapshot.ts';
import { tableFromRows } from '../table-from-rows.ts';
import { type FolderLock, lockFolder } from './folder-lock.ts';
import { type Commit, Journal, type StoredObject, type StoredSegment, TABLES } from './journal.ts';
import { fromJsonValue, toJsonValue } from './json-values.ts';
import { readSegmentFiles, removeFiles, writeSegmentFiles } from './segment-files.ts';

/** A segment within both limits goes into the log, which costs one flush instead of a new file's several. */
const MAX_LOGGED_VALUES = 4096;
const MAX_LOGGED_BYTES = 64 * 1024;
const CHECKPOINT_BYTES = 4 * 2 ** 20;
const NO_ROOM = /\b(ENOSPC|EDQUOT|EFBIG)\b/;

function isDurable(entry: Entry | undefined): entry is Entry {
  return entry !== undefined && !entry.definition.transient;
}

function describeSegment({ id, rows, stored }: Segment): StoredSegment {
  return { id, rows, ...(stored as StoredRows) };
}

function filesOf(stored: StoredRows | undefined): string[] {
  return stored && 'files' in stored ? stored.files.map(({ path }) => path) : [];
}

/** Keeps a catalog's objects on disk. `record`, `checkpoint` and `close` must not overlap. */
export class DataFolder implements SegmentStore {
  readonly #root: string;
  readonly #pool: Pool;
  readonly #journal: Journal;
  readonly #lock: FolderLock;
  #recovered = new Map<string, Entry>();
  #closed = false;

  private constructor(root: string, pool: Pool, journal: Journal, lock: FolderLock) {
    this.#root = root;
    this.#pool = pool;
    this.#journal = journal;
    this.#lock = lock;
  }

  static open(path: string, pool: Pool): Promise<DataFolder> {
    const root = resolve(path);
    return explainingFailure(root, async () => {
      if (await mkdir(root, { recursive: true })) await syncFolder(dirname(root));
      const lock = lockFolder(root);
      try {
        const { journal, commits } = await Journal.open(root, lock);
        const folder = new DataFolder(root, pool, journal, lock);
        for (const commit of commits) folder.#replay(commit);
        await folder.#removeUnlisted(folder.#recovered);
        return folder;
      } catch (error) {
        lock.release();
        throw error;
      }
    });
  }

  get needsCheckpoint(): boolean {
    return this.#journal.logBytes > CHECKPOINT_BYTES;
  }

  /** What was committed before, with one hold on each segment. No rows have been read yet. */
  takeRecovered(): ReadonlyMap<string, Entry> {
    const entries = this.#recovered;
    this.#recovered = new Map();
    return entries;
  }

  /** Readies the rows of new segments for `record`. Several commits may do this at once. */
  async storeSegments(changes: Changes): Promise<void> {
    for (const { definition, segments } of [...changes.values()].filter(isDurable)) {
      if (definition.kind !== 'table') continue;
      for (const segment of segments.filter(({ stored }) => !stored)) {
        const { columns } = definition;
        const values = await this.#working(async (work) => smallValues(await segment.data(columns, work), columns));
        if (values) segment.storedIn(this, { values });
        else await this.#writeFiles(segment, definition);
      }
    }
  }

  /** The commit point: the changes survive a crash once this returns. */
  async record(changes: Changes, previous: Snapshot): Promise<void> {
    const put: StoredObject[] = [];
    const remove: string[] = [];
    for (const [key, entry] of changes) {
      const before = previous.entries.get(key);
      const known = new Set(isDurable(before) ? before.segments : []);
      if (isDurable(entry)) {
        const segments = entry.segments.map((segment) => (known.has(segment) ? segment.id : describeSegment(segment)));
        put.push({ definition: entry.definition, segments });
      } else if (isDurable(before)) remove.push(key);
    }
    if (put.length + remove.length > 0)
      await explainingFailure(this.#root, () => this.#journal.append({ put, remove }));
  }

  /** Moves the rows that are in the log to Parquet files, and starts the log afresh. */
  async checkpoint({ entries }: Snapshot): Promise<void> {
    const objects: StoredObject[] = [];
    for (const { definition, segments } of [...entries.values()].filter(isDurable)) {
      for (const segment of segments) {
        if (definition.kind !== 'table' || filesOf(segment.stored).length > 0) continue;
        // Rows that cannot be written as Parquet go into the manifest, so that they hold up no other table.
        await this.#writeFiles(segment, definition).catch(() => {});
      }
      objects.push({ definition, segments: segments.map(describeSegment) });
    }
    await this.#journal.checkpoint(objects);
  }

  /** Leaves each table's folder with exactly its rows. If that fails, the log still has them. */
  async close(current: Snapshot): Promise<void> {
    try {
      if (this.#journal.logBytes > 0) await this.checkpoint(current).catch(() => {});
      this.#closed = true;
      if (this.#journal.isCurrent) await this.#removeUnlisted(current.entries).catch(() => {});
      await this.#journal.close();
    } finally {
      this.#lock.release();
    }
  }

  load(stored: StoredRows, fields: readonly Field[]): Promise<MemoryTable> {
    return this.#working((work) => {
      if ('files' in stored) return readSegmentFiles(this.#root, stored.files, fields, work);
      const rows = stored.values.map((row) => row.map((value, i) => fromJsonValue(value, fields[i].type)));
      return tableFromRows(fields, [rows], work);
    });
  }

  discard(stored: StoredRows): void {
    const paths = filesOf(stored);
    if (paths.length > 0 && !this.#closed && this.#journal.isCurrent) void removeFiles(this.#root, paths);
  }

  #replay({ put, remove }: Commit): void {
    for (const key of remove) this.#recovered.delete(key);
    for (const { definition, segments } of put) {
      const key = keyOf(definition);
      const known = new Map(this.#recovered.get(key)?.segments.map((segment) => [segment.id, segment]));
      const restore = (stored: StoredSegment | string): Segment =>
        typeof stored === 'string'
          ? (known.get(stored) as Segment)
          : new Segment(stored.rows, stored.id).storedIn(this, stored);
      this.#recovered.set(key, { definition, segments: segments.map(restore) });
    }
  }

  async #writeFiles(segment: Segment, definition: TableDefinition): Promise<void> {
    const fields = fieldsOf(definition);
    const files = await explainingFailure(this.#root, () =>
      this.#working(async (work) =>
        writeSegmentFiles(this.#root, definition.id, fields, await segment.data(fields, work), work),
      ),
    );
    segment.storedIn(this, { files });
  }

  /** Removes the files of commits that never finished, and of rows that are gone. */
  async #removeUnlisted(entries: ReadonlyMap<string, Entry>): Promise<void> {
    const listed = new Set(
      [...entries.values()].flatMap(({ segments }) => segments.flatMap(({ stored }) => filesOf(stored))),
    );
    for (const table of await readdir(join(this.#root, TABLES)).catch(() => [])) {
      const folder = join(this.#root, TABLES, table);
      const paths = (await readdir(folder).catch(() => [])).map((name) => `${TABLES}/${table}/${name}`);
      const unlisted = paths.filter((path) => !listed.has(path));
      await removeFiles(this.#root, unlisted);
      if (unlisted.length === paths.length) await rmdir(folder).catch(() => {});
    }
  }

  async #working<Value>(action: (work: Work) => Promise<Value>): Promise<Value> {
    const work = new Work(this.#pool);
    return action(work).finally(() => work.close());
  }
}

/** The rows as JSON values, if they are few enough for the log. */
function smallValues(data: MemoryTable, fields: readonly Field[]): unknown[][] | undefined {
  if (data.statistics.rows * fields.length > MAX_LOGGED_VALUES || data.bytes > MAX_LOGGED_BYTES) return undefined;
  const types = fields.map(({ type }) => type);
  const rows = data.chunks.flatMap((chunk) => rowsOfChunk(chunk, types));
  return rows.map((row) => row.map((datum, i) => toJsonValue(datum, types[i])));
}

async function explainingFailure<Value>(root: string, action: () => Promise<Value>): Promise<Value> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    if (NO_ROOM.test(error.message)) throw diskFull(root);
    throw error instanceof SqlError || !('errno' in error) ? error : dataFolderFailure(root, error.message);
  }
}
