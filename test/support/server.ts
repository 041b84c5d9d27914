// The built server as a child process, on free loopback ports and a scratch data folder.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import pg from 'pg';

export const BIN = fileURLToPath(new URL('../../bin/firesteel.js', import.meta.url));
export const EXAMPLE_DATA = fileURLToPath(new URL('../../../examples/data', import.meta.url));

const scratchFolders = [];
process.once('exit', () => {
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'firesteel-test-'));
  scratchFolders.push(folder);
  return folder;
}

/** A query that runs until it is canceled. */
export const ENDLESS = 'SELECT max(sin(a.id + b.id)) FROM range(1000000000) a, range(10000) b';

/** Polls until `check` gives something, and returns that. */
export async function eventually(check, { limitMs = 20_000, pauseMs = 10 } = {}) {
  for (const deadline = Date.now() + limitMs; Date.now() < deadline; await sleep(pauseMs)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`this never held: ${check}`);
}

/** Runs the command line to its end. */
export function firesteel(args, { env = {}, ...options } = {}) {
  return spawnSync(process.execPath, [BIN, ...args], {
    encoding: 'utf8',
    timeout: 60_000,
    env: { ...process.env, ...env },
    ...options,
  });
}

export type TestServer = Awaited<ReturnType<typeof startServer>>;

/** `command` stands for `firesteel`. Options that are not named here are those of `spawn`. */
export async function startServer({
  command = [process.execPath, BIN],
  args = [],
  dataDir = scratchFolder(),
  env = {},
  ...options
} = {}) {
  const flags = ['--pg-port', '0', '--http-port', '0', '--data-dir', dataDir];
  const child = spawn(command[0], [...command.slice(1), 'serve', ...flags, ...args], {
    ...options,
    env: { ...process.env, TZ: 'UTC', ...env },
  });
  const exited = once(child, 'close').then(([code]) => code);
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  let [banner, log] = ['', ''];
  child.stderr.on('data', (text) => {
    log += text;
  });
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => {
      banner += text;
      if (/curl .*\n/.test(banner)) resolve();
    });
    exited.then(() => reject(new Error(`the server did not start: ${log}`)));
  });
  const url = /curl (\S+)\/v1/.exec(banner)[1];
  const pgPort = Number(/ -p (\d+)/.exec(banner)[1]);

  /** Gives `{status, headers, body}`. A body that is not a string or bytes is sent as JSON, and JSON is parsed. */
  async function request(method, path, body?, headers = {}) {
    const raw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(url + path, {
      method,
      headers: raw ? headers : { 'content-type': 'application/json', ...headers },
      body: raw ? body : JSON.stringify(body),
    });
    const isJson = response.headers.get('content-type')?.startsWith('application/json');
    return {
      status: response.status,
      headers: response.headers,
      body: await (isJson ? response.json() : response.text()),
    };
  }

  return {
    url,
    pgPort,
    dataDir,
    banner,
    pid: child.pid,
    log: () => log,
    request,
    /** The body of `POST /v1/query`, which has `error` if the query failed. */
    query: async (sql, members = {}) => (await request('POST', '/v1/query', { sql, ...members })).body,
    running: async () => (await request('GET', '/v1/queries')).body.queries,
    /** A connected node-postgres client. */
    async connect(options = {}) {
      const client = new pg.Client({ host: '127.0.0.1', port: pgPort, user: 'tester', database: 'spark', ...options });
      client.on('error', () => {});
      await client.connect();
      return client;
    },
    /** Resolves to the exit code. */
    stop(signal = 'SIGKILL') {
      process.off('exit', kill);
      child.kill(signal);
      return exited;
    },
  };
}
