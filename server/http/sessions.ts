import { randomUUID } from 'node:crypto';
import { limitExceeded, queryCanceled } from '../../src/errors/conditions/general.ts';
import { sessionNotFound } from '../../src/errors/conditions/server.ts';
import type { Session } from '../../src/session/contract.ts';
import type { Identity } from '../auth/users-file.ts';
import { MAX_REST_SESSIONS } from '../operations/limits.ts';
import type { Services } from '../operations/services.ts';

interface Entry {
  readonly session: Session;
  readonly expiry: NodeJS.Timeout | undefined;
  requests: number;
}

/** The sessions of REST clients. One belongs to the user who made it; to anyone else it does not exist. */
export class RestSessions {
  readonly #services: Services;
  readonly #entries = new Map<string, Entry>();

  constructor(services: Services) {
    this.#services = services;
    services.metrics.gauge('rest_sessions', 'REST sessions that are open.', () => this.#entries.size);
  }

  create(user: Identity, settings: Iterable<readonly [string, string]>): string {
    if (this.#entries.size >= MAX_REST_SESSIONS) throw limitExceeded('The number of REST sessions', MAX_REST_SESSIONS);
    const { engine, limits } = this.#services;
    const session = engine.openSession({ user: user.name, role: user.role, settings });
    const id = randomUUID();
    const expire = (): void => {
      if (entry.requests === 0) this.#remove(id, entry);
    };
    const expiry = limits.sessionSeconds > 0 ? setTimeout(expire, limits.sessionSeconds * 1000).unref() : undefined;
    const entry: Entry = { session, expiry, requests: 0 };
    this.#entries.set(id, entry);
    return id;
  }

  delete(user: Identity, id: string): void {
    this.#remove(id, this.#find(user, id));
  }

  closeAll(): void {
    for (const [id, entry] of this.#entries) this.#remove(id, entry);
  }

  /** Runs `work` in the session with this id, or without one in a session of its own. */
  async use<Result>(
    user: Identity,
    id: string | undefined,
    work: (session: Session) => Promise<Result>,
  ): Promise<Result> {
    const entry =
      id === undefined
        ? {
            session: this.#services.engine.openSession({ user: user.name, role: user.role }),
            expiry: undefined,
            requests: 0,
          }
        : this.#find(user, id);
    entry.requests++;
    try {
      return await work(entry.session);
    } finally {
      entry.requests--;
      if (id !== undefined && this.#entries.has(id)) entry.expiry?.refresh();
      else if (entry.requests === 0) entry.session.close();
    }
  }

  #find(user: Identity, id: string): Entry {
    const entry = this.#entries.get(id);
    if (entry?.session.user !== user.name || entry.session.role !== user.role) throw sessionNotFound();
    return entry;
  }

  /** A session that is in use is closed by its last request. */
  #remove(id: string, { session, expiry, requests }: Entry): void {
    this.#entries.delete(id);
    clearTimeout(expiry);
    if (requests === 0) session.close();
    else this.#services.queries.cancelAll(queryCanceled('its session was closed'), session);
  }
}
