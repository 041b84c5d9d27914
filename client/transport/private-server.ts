import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { parse } from 'node:path';
import { connectionFailure } from '../errors.ts';

export type PrivateServerOptions = Readonly<{ threads?: string; memoryLimit?: string; dataDir?: string }>;

export interface PrivateServer {
  readonly url: string;
  readonly token: string;
  stop(): Promise<void>;
}

const ENTRY = new URL('../../bin/private-server.js', import.meta.url);

/** Starts a server that only this process can log in to. It does not keep the process alive, and ends with it. */
export async function startPrivateServer({
  threads,
  memoryLimit,
  dataDir,
}: PrivateServerOptions): Promise<PrivateServer> {
  const given = Object.entries({
    threads,
    'memory-limit': memoryLimit,
    'data-dir': dataDir,
  });
  const flags = given.flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`]));
  // Relative paths start from the first root.
  const roots = ['--root=.', `--root=${parse(process.cwd()).root}`];
  const child = fork(ENTRY, [...flags, ...roots], { execArgv: [], stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
  const [output, log] = [child.stdout as Socket, child.stderr as Socket];
  let [banner, complaints] = ['', ''];
  log.on('data', (text) => {
    complaints = (complaints + text).slice(-2000);
  });
  const closed = once(child, 'close');
  const listening = new Promise<string>((resolve) => {
    output.on('data', (text) => {
      banner += text;
      const url = /(http:\S+)\/v1\//.exec(banner)?.[1];
      if (url) resolve(url);
    });
  });
  const started = await Promise.race([Promise.all([listening, once(child, 'message')]), closed.then(() => undefined)]);
  if (!started) throw connectionFailure(`The private server did not start: ${complaints.trim()}`);
  for (const handle of [child, child.channel, output, log]) handle?.unref();
  const [url, [{ token }]] = started;
  return {
    url,
    token,
    async stop() {
      if (child.exitCode !== null || child.signalCode !== null) return;
      child.ref();
      if (child.connected) child.disconnect();
      await once(child, 'exit');
    },
  };
}
