// What `firesteel/client` forks when it is given no URL: `firesteel serve` for its parent process alone. It may touch
// any file that the parent may, so it takes nothing but a token that only the parent is told.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createVerifier } from '../auth/scram.ts';
import { createToken, hashToken, writeUsers } from '../auth/users-file.ts';

const folder = mkdtempSync(join(tmpdir(), 'firesteel-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));

const [users, token] = [join(folder, 'users.json'), createToken()];
writeUsers(users, [
  { name: 'firesteel', role: 'admin', password: createVerifier(createToken()), tokens: [hashToken(token)] },
]);
process.send?.({ token });

// The channel closes however the parent ends.
const stop = (): boolean => process.emit('SIGTERM') || process.exit(0);
process.once('disconnect', stop);
if (!process.connected) stop();

for (const name of ['FIRESTEEL_TLS_CERT', 'FIRESTEEL_TLS_KEY']) delete process.env[name];
const flags = [
  '--host=127.0.0.1',
  '--pg-port=0',
  '--http-port=0',
  '--session-timeout=0',
  '--drain-timeout=0',
  '--log-level=error',
  '--max-message-size=400MB',
  `--users=${users}`,
  `--data-dir=${join(folder, 'data')}`,
];
// The parent's own flags come after these, and win.
process.argv.splice(2, 0, 'serve', ...flags);
await import('./main.ts');
