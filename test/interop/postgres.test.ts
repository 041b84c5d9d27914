// Plays the protocol transcripts against a real PostgreSQL 15, which shows that they expect the right replies.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { scratchFolder } from '../support/server.ts';
import { play, TRANSCRIPTS } from '../support/transcripts.ts';
import { openWire } from '../support/wire.ts';

const BIN = process.env.POSTGRES_BIN ?? '/usr/lib/postgresql/15/bin';
const NOBODY = 65534;
const skip = !existsSync(BIN) && 'PostgreSQL 15 is not installed; name its bin folder in POSTGRES_BIN';

describe('PostgreSQL', { skip }, () => {
  let postgres: ChildProcess;
  let port: number;

  before(async () => {
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    port = probe.address().port;
    await once(probe.close(), 'close');
    const folder = scratchFolder();
    chmodSync(folder, 0o777);
    // PostgreSQL refuses to run as root.
    const options = { cwd: folder, ...(process.getuid() === 0 && { uid: NOBODY, gid: NOBODY }) };
    execFileSync(
      join(BIN, 'initdb'),
      ['-D', 'data', '-U', 'tester', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'],
      options,
    );
    postgres = spawn(
      join(BIN, 'postgres'),
      ['-D', 'data', '-h', '127.0.0.1', '-p', String(port), '-k', '', '-F'],
      options,
    );
    await new Promise((resolve, reject) => {
      postgres.stderr.on('data', (line) => String(line).includes('ready to accept') && resolve());
      postgres.on('exit', () => reject(new Error('PostgreSQL did not start')));
    });
  });

  after(async () => {
    if (postgres?.kill('SIGINT')) await once(postgres, 'exit');
  });

  for (const [name, steps] of Object.entries(TRANSCRIPTS)) {
    test(name, { timeout: 10_000 }, async () =>
      play(await openWire(port, { user: 'tester', database: 'postgres' }), steps),
    );
  }
});
