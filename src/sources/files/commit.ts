// A write goes to a hidden folder beside its target, and takes the target's place only once it is whole and on disk.

import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, statSync } from 'node:fs';
import { mkdir, open, readdir, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

const STAGING = /^\.firesteel-staging-(\d+)-/;
const BACKUP = /^\.(.+)\.firesteel-replaced$/s;
/** A younger staging folder may belong to a server in another container, whose process cannot be seen from here. */
const ABANDONED_AFTER_MS = 24 * 3600 * 1000;

function backupOf(target: string): string {
  return join(dirname(target), `.${basename(target)}.firesteel-replaced`);
}

export function targetOfBackup(name: string): string | undefined {
  return BACKUP.exec(name)?.[1];
}

/** Puts the old data back if the server was killed between the two renames of `replace`. */
export function restoreInterrupted(target: string): boolean {
  if (!existsSync(backupOf(target)) || existsSync(target)) return false;
  renameSync(backupOf(target), target);
  return true;
}

/** Also clears away what killed writes left long ago. */
export async function createStaging(target: string): Promise<string> {
  const parent = dirname(target);
  await mkdir(parent, { recursive: true });
  for (const name of await readdir(parent)) {
    if (Date.now() - Number(STAGING.exec(name)?.[1]) > ABANDONED_AFTER_MS) await removeTree(join(parent, name));
  }
  const staging = join(parent, `.firesteel-staging-${Date.now()}-${randomUUID()}`);
  await mkdir(staging);
  return staging;
}

export function removeTree(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true });
}

/** Swaps `source` in for `target`, whose old contents go into `trash`. Synchronous, so that no query sees a gap. */
export function replace(source: string, target: string, trash: string): void {
  const backup = backupOf(target);
  mkdirSync(dirname(target), { recursive: true });
  restoreInterrupted(target);
  const discardBackup = (): void => {
    if (existsSync(backup)) renameSync(backup, join(trash, randomUUID()));
  };
  discardBackup();
  if (existsSync(target)) renameSync(target, backup);
  try {
    renameSync(source, target);
  } catch (thrown) {
    restoreInterrupted(target);
    throw thrown;
  }
  discardBackup();
}

/** Makes a folder's entries durable. Windows has no way to, and no need. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

/** Whether anything is at a real path, counting old data that a killed write left aside. */
export function pathExists(path: string): boolean {
  return restoreInterrupted(path) || existsSync(path);
}

export function isEmptyFolder(path: string): boolean {
  return pathExists(path) && statSync(path).isDirectory() && readdirSync(path).length === 0;
}
