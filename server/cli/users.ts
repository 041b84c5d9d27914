import { invalidConfiguration } from '../../src/errors/conditions/server.ts';
import type { Role } from '../../src/session/contract.ts';
import { createVerifier } from '../auth/scram.ts';
import { createToken, hashToken, readUsers, type User, writeUsers } from '../auth/users-file.ts';
import { type UsersFlags, usersFile } from './flags.ts';
import { readPassword } from './password.ts';

export async function addUser(name: string, flags: UsersFlags & Readonly<{ role?: Role }>): Promise<void> {
  if (!/^\P{Cc}{1,63}$/u.test(name)) throw invalidConfiguration('A user name has 1 to 63 printable characters.');
  const password = process.env.FIRESTEEL_PASSWORD ?? (await readPassword());
  if (password === '')
    throw invalidConfiguration('The password is empty. Give it on standard input or in FIRESTEEL_PASSWORD.');
  const users = readUsers(usersFile(flags));
  const role =
    flags.role ?? users.find((user) => user.name === name)?.role ?? (users.length === 0 ? 'admin' : 'reader');
  saveWithNewToken({ name, role, password: createVerifier(password) }, users, flags);
}

export function renewToken(name: string, flags: UsersFlags): void {
  const users = readUsers(usersFile(flags));
  saveWithNewToken(findUser(users, name), users, flags);
}

export function removeUser(name: string, flags: UsersFlags): void {
  const users = readUsers(usersFile(flags));
  const removed = findUser(users, name);
  writeUsers(
    usersFile(flags),
    users.filter((user) => user !== removed),
  );
}

export function listUsers(flags: UsersFlags): void {
  for (const { name, role } of readUsers(usersFile(flags))) process.stdout.write(`${name}\t${role}\n`);
}

function findUser(users: readonly User[], name: string): User {
  const user = users.find((candidate) => candidate.name === name);
  if (!user) throw invalidConfiguration(`There is no user ${JSON.stringify(name)}.`);
  return user;
}

/** The token alone goes to standard output, so that a script can capture it. */
function saveWithNewToken(user: Omit<User, 'tokens'>, users: readonly User[], flags: UsersFlags): void {
  const token = createToken();
  const path = usersFile(flags);
  writeUsers(path, [...users.filter(({ name }) => name !== user.name), { ...user, tokens: [hashToken(token)] }]);
  process.stderr.write(`Saved ${user.name} (${user.role}) in ${path}. This REST token is shown only once:\n`);
  process.stdout.write(`${token}\n`);
}
