import { createHash, randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { invalidConfiguration } from '../../src/errors/conditions/server.ts';
import type { Role } from '../../src/session/contract.ts';
import { VERIFIER_PATTERN } from './scram.ts';

export const ROLES: readonly Role[] = ['reader', 'writer', 'admin'];

export type Identity = Readonly<{ name: string; role: Role }>;

/** `password` is a SCRAM verifier, and `tokens` are SHA-256 hashes. */
export type User = Identity & Readonly<{ password: string; tokens: readonly string[] }>;

const VERSION = 1;

export function createToken(): string {
  return `fst_${randomBytes(32).toString('base64url')}`;
}

/** A token is 256 random bits, so a fast hash is enough. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

function isUser(entry: Partial<User> | null): entry is User {
  return (
    typeof entry?.name === 'string' &&
    ROLES.some((role) => role === entry.role) &&
    VERIFIER_PATTERN.test(String(entry.password)) &&
    Array.isArray(entry.tokens)
  );
}

/** A file that does not exist has no users. */
export function readUsers(path: string): readonly User[] {
  const unusable = (reason: string): Error => invalidConfiguration(`The users file ${path} ${reason}.`);
  let file: { version?: number; users?: Partial<User>[] } | null;
  try {
    file = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return [];
    // A JSON error quotes the file, which must stay out of logs.
    throw unusable(code ? `cannot be read (${code})` : 'is not JSON');
  }
  if (file?.version !== VERSION) throw unusable(`is not of version ${VERSION}`);
  if (!Array.isArray(file.users) || !file.users.every(isUser)) throw unusable('has a malformed entry');
  return file.users;
}

/** Replaces the file in one step, so that a running server never reads half of it. */
export function writeUsers(path: string, users: readonly User[]): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, `${JSON.stringify({ version: VERSION, users }, null, 2)}\n`, { mode: 0o600, flush: true });
  renameSync(draft, path);
}
