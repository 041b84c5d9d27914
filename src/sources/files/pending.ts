// An append or a dynamic overwrite changes many names in a folder. One rename commits it: the new files enter the
// folder as a hidden tree. They are then moved to their places, by the writer or, if that is killed, by the next user.
import { existsSync, lstatSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { replace } from './commit.ts';
import type { PathGuard } from './path-guard.ts';

const PENDING = '.firesteel-pending';

/** The folder in the hidden tree that holds the files says what they are for. */
const CHANGES = ['append', 'overwrite'] as const;

export type Change = (typeof CHANGES)[number];

/** A younger tree may belong to another server that is still moving its files. */
const LIVE_FOR_MS = 2000;

/** Where a change's files are to be written, before `commitChange`. */
export function stagedFiles(staging: string, change: Change): string {
  return join(staging, PENDING, change);
}

/** Synchronous, so that no query of this server meets the hidden tree. */
export function commitChange(staging: string, target: string, guard: PathGuard): void {
  // Whatever can be refused is tried before the commit, since afterwards there is no way back.
  for (const { destination } of movesOf(join(staging, PENDING), target, guard))
    mkdirSync(dirname(destination), { recursive: true });
  renameSync(join(staging, PENDING), join(target, PENDING));
  moveIntoPlace(target, guard);
  renameSync(join(target, PENDING), join(staging, PENDING));
}

/** Completes the changes that killed writers committed in a real path or the folders above it, but for those `seen`. */
export async function completeChanges(path: string, guard: PathGuard, seen = new Set<string>()): Promise<void> {
  for (let folder = path; !seen.has(folder) && guard.isUnderRoot(folder); folder = dirname(folder)) {
    seen.add(folder);
    const pending = join(folder, PENDING);
    const stats = existsSync(pending) ? lstatSync(pending) : undefined;
    if (!stats?.isDirectory()) continue;
    await setTimeout(Math.min(LIVE_FOR_MS, Math.max(0, stats.ctimeMs + LIVE_FOR_MS - Date.now())));
    if (!existsSync(pending)) continue;
    moveIntoPlace(folder, guard);
    rmSync(pending, { recursive: true, force: true });
  }
}

function moveIntoPlace(target: string, guard: PathGuard): void {
  const pending = join(target, PENDING);
  for (const { source, destination } of movesOf(pending, target, guard)) replace(source, destination, pending);
}

type Move = Readonly<{ source: string; destination: string }>;

/** An append moves each file, and an overwrite each partition's folder. Links are not followed. */
function movesOf(pending: string, target: string, guard: PathGuard): Move[] {
  const moves: Move[] = [];
  const visit = (change: Change, name: string): void => {
    const entries = readdirSync(join(pending, change, name), { withFileTypes: true });
    const files = entries.filter((entry) => entry.isFile()).map((entry) => join(name, entry.name));
    const isPartition = change === 'overwrite' && name !== '' && files.length > 0;
    for (const moved of isPartition ? [name] : files)
      moves.push({ source: join(pending, change, moved), destination: guard.forWriting(join(target, moved)) });
    for (const entry of isPartition ? [] : entries) if (entry.isDirectory()) visit(change, join(name, entry.name));
  };
  for (const change of CHANGES) {
    if (lstatSync(join(pending, change), { throwIfNoEntry: false })?.isDirectory()) visit(change, '');
  }
  return moves;
}
