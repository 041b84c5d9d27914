import { createHash } from 'node:crypto';
import { type FileHandle, open, readdir, readFile, rename, rm, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { damagedData, dataFolderFailure, dataFolderTooNew } from '../../errors/conditions/catalog.ts';
import { syncFolder } from '../../sources/files/commit.ts';
import type { ObjectDefinition } from '../definitions.ts';
import type { StoredRows } from '../segment.ts';
import type { FolderLock } from './folder-lock.ts';

/** Raise it for any change that an earlier release would misread. See docs/storage.md. */
const FORMAT = 1;
export const TABLES = 'tables';
const MANIFEST = 'manifest.json';
const LOG = 'commits.log';
const DIGEST_LENGTH = 64;
const NEWLINE = 10;

export type StoredSegment = Readonly<{ id: string; rows: number }> & StoredRows;

/** In the log, a segment that the object had before is given by its id alone. */
export type StoredObject = Readonly<{ definition: ObjectDefinition; segments: readonly (StoredSegment | string)[] }>;

/** `remove` has the keys of objects that were dropped. */
export type Commit = Readonly<{ put: readonly StoredObject[]; remove: readonly string[] }>;

type Manifest = Readonly<{ format: number; version: number; objects: readonly StoredObject[]; sha256: string }>;

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
}

/** The manifest, which has every object as of one version, and the log of the commits after it. */
export class Journal {
  readonly #folder: string;
  readonly #lock: FolderLock;
  readonly #log: FileHandle;
  #version: number;
  #logBytes: number;
  /** A failed write could not be undone, so what the log holds is not known until it is read again. */
  #inDoubt = false;

  private constructor(folder: string, lock: FolderLock, log: FileHandle, version: number, logBytes: number) {
    this.#folder = folder;
    this.#lock = lock;
    this.#log = log;
    this.#version = version;
    this.#logBytes = logBytes;
  }

  /** Gives the manifest as a first commit, and then those of the log. */
  static async open(folder: string, lock: FolderLock): Promise<{ journal: Journal; commits: Commit[] }> {
    const manifest = (await readManifest(folder)) ?? (await initialize(folder));
    const path = join(folder, LOG);
    const bytes = await readFile(path).catch(unlessMissing);
    if (!bytes) throw damagedData(path, 'it is missing');
    // What follows the last line end was cut short by a crash, and so was never acknowledged.
    const whole = bytes.lastIndexOf(NEWLINE) + 1;
    const later = parseLog(bytes.toString('utf8', 0, whole), manifest.version, path);
    if (whole < bytes.length) await truncate(path, whole);
    const journal = new Journal(folder, lock, await open(path, 'r+'), manifest.version + later.length, whole);
    return { journal, commits: [{ put: manifest.objects, remove: [] }, ...later] };
  }

  get logBytes(): number {
    return this.#logBytes;
  }

  /** Whether the disk has exactly the commits that this server knows of. If not, no file may be removed. */
  get isCurrent(): boolean {
    return !this.#inDoubt && this.#lock.isHeld();
  }

  async append(commit: Commit): Promise<void> {
    this.#checkUsable();
    const json = JSON.stringify({ version: this.#version + 1, ...commit });
    const line = Buffer.from(`${digest(json)} ${json}\n`);
    try {
      for (let done = 0; done < line.length; ) {
        done += (await this.#log.write(line, done, line.length - done, this.#logBytes + done)).bytesWritten;
      }
      await this.#log.datasync();
    } catch (error) {
      await this.#cutLog(this.#logBytes);
      throw error;
    }
    this.#version++;
    this.#logBytes += line.length;
  }

  /** Replaces the manifest, which makes the log needless. */
  async checkpoint(objects: readonly StoredObject[]): Promise<void> {
    this.#checkUsable();
    await writeManifest(this.#folder, this.#version, objects);
    await this.#cutLog(0);
  }

  close(): Promise<void> {
    return this.#log.close();
  }

  async #cutLog(bytes: number): Promise<void> {
    this.#inDoubt = true;
    await this.#log.truncate(bytes);
    await this.#log.sync();
    this.#logBytes = bytes;
    this.#inDoubt = false;
  }

  #checkUsable(): void {
    if (this.#inDoubt) throw dataFolderFailure(this.#folder, 'a write failed earlier, so the server must be restarted');
    if (!this.#lock.isHeld())
      throw dataFolderFailure(this.#folder, "this server's lock on it is gone, so the server must be restarted");
  }
}

async function readManifest(folder: string): Promise<Manifest | undefined> {
  const path = join(folder, MANIFEST);
  const text = await readFile(path, 'utf8').catch(unlessMissing);
  if (text === undefined) return undefined;
  let manifest: Manifest;
  try {
    manifest = { ...JSON.parse(text) };
  } catch {
    throw damagedData(path, 'it is not JSON');
  }
  const { sha256, ...content } = manifest;
  if (manifest.format > FORMAT) throw dataFolderTooNew(folder, manifest.format, FORMAT);
  if (sha256 !== digest(JSON.stringify(content))) throw damagedData(path, 'its checksum does not match');
  return manifest;
}

async function writeManifest(folder: string, version: number, objects: readonly StoredObject[]): Promise<Manifest> {
  const content = { format: FORMAT, version, objects };
  const manifest = { ...content, sha256: digest(JSON.stringify(content)) };
  const draft = join(folder, `${MANIFEST}.new`);
  const handle = await open(draft, 'w');
  try {
    await handle.writeFile(`${JSON.stringify(manifest, null, 1)}\n`);
    await handle.sync();
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  } finally {
    await handle.close();
  }
  await rename(draft, join(folder, MANIFEST));
  await syncFolder(folder);
  return manifest;
}

async function initialize(folder: string): Promise<Manifest> {
  const log = await readFile(join(folder, LOG)).catch(unlessMissing);
  const tables = await readdir(join(folder, TABLES)).catch(unlessMissing);
  if (log?.length || tables?.length) throw damagedData(join(folder, MANIFEST), 'it is missing, though there is data');
  await (await open(join(folder, LOG), 'w')).close();
  return writeManifest(folder, 0, []);
}

/** The commits after `version`. Earlier ones remain if a crash came between a checkpoint's two steps. */
function parseLog(text: string, version: number, path: string): Commit[] {
  const commits: Commit[] = [];
  for (const [index, line] of text.split('\n').slice(0, -1).entries()) {
    const json = line.slice(DIGEST_LENGTH + 1);
    if (!line.startsWith(digest(json))) throw damagedData(path, `the checksum of line ${index + 1} does not match`);
    const commit = JSON.parse(json) as Commit & { version: number };
    if (commit.version <= version) continue;
    if (commit.version !== version + commits.length + 1)
      throw damagedData(path, `a commit before line ${index + 1} is missing`);
    commits.push(commit);
  }
  return commits;
}
