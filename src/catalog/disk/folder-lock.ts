import { randomUUID } from 'node:crypto';
import {
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { dataFolderInUse } from '../../errors/conditions/catalog.ts';

const PREFIX = 'lock-';
const HEARTBEAT_MS = 1000;

/** A server whose process cannot be seen from here is taken to be gone once its lock is this old. */
const FOREIGN_LOCK_MS = 10_000;

/** `place` tells machines and containers apart, and `started` two processes that got the same id. */
type Owner = Readonly<{ pid: number; place: string; started?: string }>;

export interface FolderLock {
  /** False once another server has taken the folder over, as it does from one that was paused for long. */
  isHeld(): boolean;
  release(): void;
}

/**
 * Node has no file locks, so each server writes a file of its own and then looks for others: of two that start
 * together, at least one sees the other.
 */
export function lockFolder(folder: string): FolderLock {
  const own = join(folder, PREFIX + randomUUID());
  const self: Owner = { pid: process.pid, place: thisPlace(), started: processStart(process.pid) };
  try {
    writeFileSync(own, JSON.stringify(self));
    const others = readdirSync(folder).filter((name) => name.startsWith(PREFIX));
    for (const path of others.map((name) => join(folder, name))) if (path !== own) clearIfStale(path, self, folder);
  } catch (error) {
    rmSync(own, { force: true });
    throw error;
  }
  const heartbeat = setInterval(() => attempt(() => utimesSync(own, new Date(), new Date())), HEARTBEAT_MS).unref();
  return {
    isHeld: () => existsSync(own),
    release() {
      clearInterval(heartbeat);
      rmSync(own, { force: true });
    },
  };
}

function clearIfStale(path: string, self: Owner, folder: string): void {
  const owner = attempt(() => JSON.parse(readFileSync(path, 'utf8')) as Owner);
  // A lock that is still being written has a server that has yet to look, and that will see ours.
  if (!owner) return;
  if (owner.place === self.place) {
    if (isRunning(owner)) throw dataFolderInUse(folder, `process ${owner.pid}`);
  } else if (Date.now() - (attempt(() => statSync(path).mtimeMs) ?? 0) < FOREIGN_LOCK_MS) {
    throw dataFolderInUse(folder, `on another machine or container, seen in the last ${FOREIGN_LOCK_MS / 1000} s`);
  }
  rmSync(path, { force: true });
}

function isRunning({ pid, started }: Owner): boolean {
  if (started !== undefined) return processStart(pid) === started;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function thisPlace(): string {
  const onLinux = (): string =>
    readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim() + readlinkSync('/proc/self/ns/pid');
  return attempt(onLinux) ?? hostname();
}

/** Known only on Linux, and undefined for a process that has ended. */
function processStart(pid: number): string | undefined {
  const status = attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = status?.slice(status.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? undefined : fields?.[19];
}

function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
