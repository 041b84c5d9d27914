// The project as a whole, for tests of what is installed, built or documented.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from './server.ts';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

export const readProjectFile = (path) => readFileSync(join(ROOT, path), 'utf8');

/** The environment of a user's own shell: without what npm and the test runner add, or a server's address. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_prefix|loglevel))|NODE_TEST_|FIRESTEEL_|PG)/.test(name),
  ),
);

/** Gives what the command printed, or fails with it. */
export function run([command, ...args], { env = {}, ...options } = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    timeout: 900_000,
    env: { ...USER_ENV, ...env },
    ...options,
  });
  assert.equal(status, 0, `${command} ${args.join(' ')}\n${error ?? ''}${stdout}${stderr}`);
  return stdout;
}

export function findOnPath(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** A repository with the files as they are now, committed or not, and with nothing installed or built. */
export function freshCopy() {
  const copy = scratchFolder();
  const files = run(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT }).split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  const commit = ['-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '-qm', 'Copy'];
  for (const args of [['init', '-q'], ['add', '.'], commit]) run(['git', ...args], { cwd: copy });
  return copy;
}
