// A real PostgreSQL 15 on a free loopback port, as the reference for what clients should see.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import pg from 'pg';
import { scratchFolder } from './server.ts';

const BIN = process.env.POSTGRES_BIN ?? '/usr/lib/postgresql/15/bin';
const NOBODY = 65534;

/** A reason to skip a test, or false. */
export const withoutPostgres =
  !existsSync(BIN) && 'PostgreSQL 15 is not installed; name its bin folder in POSTGRES_BIN';

export type TestPostgres = Awaited<ReturnType<typeof startPostgres>>;

export async function startPostgres() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const pgPort = probe.address().port;
  await once(probe.close(), 'close');
  const folder = scratchFolder();
  chmodSync(folder, 0o777);
  // PostgreSQL refuses to run as root.
  const user = process.getuid() === 0 && { uid: NOBODY, gid: NOBODY };
  const options = { cwd: folder, env: { ...process.env, TZ: 'UTC' }, ...user };
  const flags = ['-U', 'tester', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'];
  execFileSync(join(BIN, 'initdb'), ['-D', 'data', ...flags], options);
  const address = ['-h', '127.0.0.1', '-p', String(pgPort), '-k', ''];
  const child = spawn(join(BIN, 'postgres'), ['-D', 'data', ...address, '-F'], options);
  const exited = once(child, 'exit');
  await new Promise((resolve, reject) => {
    child.stderr.on('data', (line) => String(line).includes('ready to accept') && resolve());
    exited.then(() => reject(new Error('PostgreSQL did not start')));
  });

  return {
    pgPort,
    /** A connected node-postgres client. */
    async connect(more = {}) {
      const client = new pg.Client({ host: '127.0.0.1', port: pgPort, user: 'tester', database: 'postgres', ...more });
      client.on('error', () => {});
      await client.connect();
      return client;
    },
    stop() {
      child.kill('SIGINT');
      return exited;
    },
  };
}
