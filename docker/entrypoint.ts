// The `firesteel` command, but `serve` first takes an admin's login from the environment.
import { parseArgs } from 'node:util';
import { createVerifier } from '../server/auth/scram.ts';
import { createToken, hashToken, readUsers, writeUsers } from '../server/auth/users-file.ts';
import { DEFAULT_DATA_DIR, usersFile } from '../server/cli/flags.ts';

/** Tokens are kept under a fast hash, so a short one could be guessed from the file. */
const TOKEN_PATTERN = /^[!-~]{24,}$/;

const { env } = process;

function findUsersFile(): string {
  const options = { 'data-dir': { type: 'string' }, users: { type: 'string' } } as const;
  const flags = parseArgs({ options, strict: false }).values as Partial<Record<keyof typeof options, string>>;
  const dataDir = flags['data-dir'] ?? (env.FIRESTEEL_DATA_DIR || DEFAULT_DATA_DIR);
  return usersFile({ dataDir, users: flags.users ?? (env.FIRESTEEL_USERS || undefined) });
}

function saveLogin(path: string): void {
  const { FIRESTEEL_PASSWORD: password, FIRESTEEL_TOKEN: token } = env;
  const name = env.FIRESTEEL_USER || 'firesteel';
  const users = readUsers(path);
  if (!password) {
    if (users.length === 0 || token) throw new Error('Set FIRESTEEL_PASSWORD to the password of the admin.');
    return;
  }
  if (token && !TOKEN_PATTERN.test(token)) {
    throw new Error('FIRESTEEL_TOKEN must have at least 24 ASCII characters, and no spaces.');
  }
  const kept = token ? undefined : users.find((user) => user.name === name)?.tokens;
  const fresh = token || createToken();
  const admin = {
    name,
    role: 'admin',
    password: createVerifier(password),
    tokens: kept ?? [hashToken(fresh)],
  } as const;
  writeUsers(path, [...users.filter((user) => user.name !== name), admin]);
  if (!token && !kept) process.stdout.write(`The REST token of ${name} is shown only once: ${fresh}\n`);
}

try {
  const [command, ...args] = process.argv.slice(2);
  if (command === 'serve' && !args.includes('--help') && !args.includes('-h')) saveLogin(findUsersFile());
} catch (error) {
  process.stderr.write(`firesteel: ${(error as Error).message}\n`);
  process.exit(1);
}
await import(new URL('../bin/firesteel.js', import.meta.url).href);
