import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePorts } from '../ports.ts';

const NOBODY = 65534;

export const POSTGRES_BIN = process.env.POSTGRES_BIN ?? '/usr/lib/postgresql/15/bin';
export const POSTGRES_MISSING =
  !existsSync(POSTGRES_BIN) && 'PostgreSQL 15 is not installed; name its bin folder in POSTGRES_BIN';

/** A new PostgreSQL in a scratch folder, on a free loopback port. */
export async function startPostgres(user: string): Promise<Readonly<{ port: number; stop(): Promise<void> }>> {
  const [port] = await freePorts(1);
  const folder = mkdtempSync(join(tmpdir(), 'firesteel-postgres-'));
  chmodSync(folder, 0o777);
  // PostgreSQL refuses to run as root.
  const options = {
    cwd: folder,
    env: { ...process.env, TZ: 'UTC' },
    ...(process.getuid?.() === 0 && { uid: NOBODY, gid: NOBODY }),
  };
  const layout = ['-D', 'data', '-U', user, '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'];
  execFileSync(join(POSTGRES_BIN, 'initdb'), layout, options);
  const flags = ['-D', 'data', '-h', '127.0.0.1', '-p', String(port), '-k', '', '-F'];
  const postgres = spawn(join(POSTGRES_BIN, 'postgres'), flags, options);
  const exited = once(postgres, 'exit');
  const interrupt = (): boolean => postgres.kill('SIGINT');
  process.once('exit', interrupt);
  await new Promise<void>((resolve, reject) => {
    postgres.stderr.on('data', (line) => String(line).includes('ready to accept') && resolve());
    exited.then(() => reject(new Error('PostgreSQL did not start')), reject);
  });
  return {
    port,
    async stop() {
      process.off('exit', interrupt);
      interrupt();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
