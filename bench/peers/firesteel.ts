import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { cachePath, projectRoot } from '../../scripts/python-tools.ts';
import { freePorts } from '../ports.ts';
import { type Connection, fileView, type Peer, quoted, withTables } from './peer.ts';

const MAIN = join(projectRoot, 'dist', 'bin', 'firesteel.js');
const AS_TEXT = { getTypeParser: () => (text: string) => text } as pg.CustomTypesConfig;

/** The built server, queried through the PostgreSQL protocol. */
export const firesteel: Peer = {
  name: 'firesteel',
  async start({ tables, inMemory, functions = [] }, threads) {
    const loaded = inMemory ? tables.map(({ name, path }) => `${name}=${path}`) : [];
    const views = inMemory ? [] : tables.map(({ name, path }) => fileView(name, path));
    return withTables(await startServer(threads, loaded), [...views, ...functions]);
  },
  spell: (query) => query.sql,
  load: ({ name, path }) => [`CACHE TABLE ${name} AS SELECT * FROM ${quoted(path)}`],
  drop: ({ name }) => [`DROP VIEW ${name}`],
};

/** `readyMs` runs from starting the process to its first healthy answer. */
export async function startServer(
  threads: number,
  paths: readonly string[],
): Promise<Connection & { readyMs: number; pgPort: number }> {
  const [pgPort, httpPort] = await freePorts(2);
  const dataDir = mkdtempSync(join(tmpdir(), 'firesteel-bench-'));
  const flags = { threads, 'pg-port': pgPort, 'http-port': httpPort, 'data-dir': dataDir, root: cachePath() };
  const args = Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, String(value)]);
  const started = performance.now();
  const server = spawn(process.execPath, [MAIN, 'serve', ...args, ...paths], { stdio: 'ignore' });
  const exited = once(server, 'exit');
  const kill = (): void => {
    server.kill('SIGKILL');
    rmSync(dataDir, { recursive: true, force: true });
  };
  process.once('exit', kill);

  while (!(await isHealthy(httpPort))) {
    if (server.exitCode !== null || server.signalCode)
      throw new Error(`The server ended: ${server.spawnargs.join(' ')}`);
    await sleep(10);
  }
  const readyMs = performance.now() - started;
  const client = new pg.Client({ host: '127.0.0.1', port: pgPort, user: 'bench', database: 'spark', types: AS_TEXT });
  // A lost connection also fails the query in progress, which is where it is reported.
  client.on('error', () => {});
  await client.connect();
  return {
    pid: server.pid ?? 0,
    readyMs,
    pgPort,
    async run(text) {
      const start = performance.now();
      const { rows } = await client.query({ text, rowMode: 'array' });
      return { ms: performance.now() - start, rows };
    },
    async stop() {
      process.off('exit', kill);
      kill();
      await exited;
    },
  };
}

function isHealthy(port: number): Promise<boolean> {
  return fetch(`http://127.0.0.1:${port}/health`).then(
    (response) => response.ok,
    () => false,
  );
}
