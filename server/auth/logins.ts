import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { hashToken, type Identity, readUsers, type User } from './users-file.ts';

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 3000;
const FORGET_AFTER_MS = 10 * 60_000;
const REMEMBERED_ADDRESSES = 10_000;

/** Who may connect. It follows the users file while the server runs. */
export class Logins {
  readonly #path: string;
  readonly #log: Logger;
  readonly #failures = new Map<string, Readonly<{ count: number; at: number }>>();
  #stamp: string;
  #users: readonly User[];
  #required: boolean;

  constructor(path: string, log: Logger) {
    this.#path = path;
    this.#log = log;
    this.#users = readUsers(path);
    this.#stamp = this.#currentStamp();
    this.#required = this.#users.length > 0;
  }

  /** Once true it stays true: losing the file must not open the server. */
  get required(): boolean {
    this.#refresh();
    return this.#required;
  }

  get users(): readonly Identity[] {
    this.#refresh();
    return this.#users;
  }

  named(name: string): User | undefined {
    this.#refresh();
    return this.#users.find((user) => user.name === name);
  }

  withToken(token: string): Identity | undefined {
    this.#refresh();
    const hash = hashToken(token);
    const user = this.#users.find(({ tokens }) => tokens.includes(hash));
    return user && { name: user.name, role: user.role };
  }

  /** Records a failed login and waits, twice as long with each one from the same address. */
  async refuse(address: string): Promise<void> {
    const last = this.#failures.get(address);
    const count = last && Date.now() - last.at < FORGET_AFTER_MS ? last.count + 1 : 1;
    this.#failures.delete(address);
    this.#failures.set(address, { count, at: Date.now() });
    const [oldest] = this.#failures.keys();
    if (this.#failures.size > REMEMBERED_ADDRESSES) this.#failures.delete(oldest);
    // The name is left out, since people type passwords there by mistake.
    this.#log.warn({ address, failures: count }, 'login failed');
    await sleep(Math.min(FIRST_DELAY_MS * 2 ** (count - 1), LONGEST_DELAY_MS));
  }

  #currentStamp(): string {
    const stats = statSync(this.#path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.mtimeMs} ${stats.size}` : '';
  }

  #refresh(): void {
    try {
      const stamp = this.#currentStamp();
      if (stamp === this.#stamp) return;
      this.#stamp = stamp;
      this.#users = readUsers(this.#path);
      this.#required ||= this.#users.length > 0;
    } catch (error) {
      this.#log.error(`${(error as Error).message} The users that were read last still apply.`);
    }
  }
}
