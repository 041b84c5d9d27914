import type { Setting } from './conf.ts';
import { illegalArgument } from './errors.ts';
import { SparkSession } from './session.ts';
import { Connection } from './transport/connection.ts';
import { Endpoint, type RemoteOptions } from './transport/http.ts';
import { startPrivateServer } from './transport/private-server.ts';

/** A server, and the sessions that this process has on it. A private one stops with the last of them. */
export class Server {
  readonly #endpoint: Endpoint;
  readonly #settings: Readonly<Record<string, string>>;
  readonly #stop: (() => Promise<void>) | undefined;
  #sessions = 0;

  constructor(endpoint: Endpoint, settings: Readonly<Record<string, string>>, stop?: () => Promise<void>) {
    this.#endpoint = endpoint;
    this.#settings = settings;
    this.#stop = stop;
  }

  async openSession(): Promise<SparkSession> {
    this.#sessions++;
    try {
      return new SparkSession(await Connection.open(this.#endpoint, this.#settings), this);
    } catch (thrown) {
      await this.release();
      throw thrown;
    }
  }

  async release(): Promise<void> {
    if (--this.#sessions > 0) return;
    this.#endpoint.close();
    await this.#stop?.();
  }
}

/** What `getOrCreate` has made, by the server and token that it was asked for. */
const shared = new Map<string, Promise<SparkSession>>();

let active: SparkSession | undefined;

export function activeSession(): SparkSession | null {
  return active && !active.isStopped ? active : null;
}

export class SparkSessionBuilder {
  readonly #settings = new Map<string, string>();
  #url = process.env.FIRESTEEL_URL || undefined;
  #remote: RemoteOptions = { token: process.env.FIRESTEEL_TOKEN || undefined };
  #threads: string | undefined;

  appName(name: string): this {
    return this.config('spark.app.name', name);
  }

  /** For a private server, `spark.driver.memory` is its memory limit and `spark.sql.warehouse.dir` keeps its tables. */
  config(...args: [name: string, value: Setting] | [settings: Readonly<Record<string, Setting>>]): this {
    for (const [name, value] of args.length === 2 ? [args] : Object.entries(args[0]))
      this.#settings.set(name, String(value));
    return this;
  }

  /** Asks for a private server: `local[4]` has four threads, and `local[*]` one for each core. */
  master(master: string): this {
    const match = /^local(?:\[(\d+|\*)\])?$/.exec(master);
    if (!match)
      throw illegalArgument('The master must be local, local[N] or local[*]. To reach a server, use remote(url).');
    this.#threads = match[1] === '*' ? undefined : (match[1] ?? '1');
    this.#url = undefined;
    return this;
  }

  /** The catalog is always kept, so this changes nothing. */
  enableHiveSupport(): this {
    return this;
  }

  /** Connects to a server's REST port, such as `http://127.0.0.1:8433`. */
  remote(url: string, options: RemoteOptions = {}): this {
    this.#url = url;
    this.#remote = { ...this.#remote, ...options };
    return this;
  }

  /** The session that an earlier call made for the same server, with these settings added, or else a new one. */
  async getOrCreate(): Promise<SparkSession> {
    const key = JSON.stringify([this.#url, this.#remote.token]);
    for (let known = shared.get(key); known; known = shared.get(key)) {
      const session = await known.catch(() => undefined);
      if (session && !session.isStopped) {
        for (const [name, value] of this.#settings) await session.conf.set(name, value);
        active = session;
        return session;
      }
      if (shared.get(key) === known) shared.delete(key);
    }
    const created = this.create();
    shared.set(key, created);
    return created;
  }

  /** A new session. Without a URL it has a new private server. */
  async create(): Promise<SparkSession> {
    const session = await (await this.#server()).openSession();
    active = session;
    return session;
  }

  async #server(): Promise<Server> {
    const settings = Object.fromEntries(this.#settings);
    if (this.#url !== undefined) return new Server(new Endpoint(this.#url, this.#remote), settings);
    const { url, token, stop } = await startPrivateServer({
      threads: this.#threads,
      memoryLimit: this.#settings.get('spark.driver.memory'),
      dataDir: this.#settings.get('spark.sql.warehouse.dir'),
    });
    return new Server(new Endpoint(url, { token }), settings, stop);
  }
}
