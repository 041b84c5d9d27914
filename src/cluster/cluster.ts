import { ClusterAddress } from './address.ts';
import type { Channel } from './connect/channel.ts';
import type { SparkSession } from './connect/session.ts';
import { PathMap } from './paths.ts';

export interface ClusterOptions {
  /** A Spark Connect string: `sc://host:port/;token=…`. */
  readonly remote: string;
  /** Each is `HERE=THERE`: a folder of this machine, and where the cluster finds it. */
  readonly pathMap?: readonly string[];
  /** Sessions start with `engine = spark`. */
  readonly byDefault?: boolean;
}

/** The Spark cluster of a server. Nothing is loaded or connected until a client uses it. */
export class Cluster {
  readonly paths: PathMap;
  readonly byDefault: boolean;
  readonly #address: ClusterAddress;
  /** By the client's session, which is any object. */
  readonly #sessions = new Map<object, Promise<SparkSession>>();
  readonly #releasing = new Set<Promise<void>>();
  #channel: Promise<Channel> | undefined;

  constructor({ remote, pathMap = [], byDefault = false }: ClusterOptions) {
    this.#address = new ClusterAddress(remote);
    this.paths = new PathMap(pathMap);
    this.byDefault = byDefault;
  }

  sessionOf(client: Readonly<{ user: string }>): Promise<SparkSession> {
    const session = this.#sessions.get(client) ?? this.#openSession(client.user);
    this.#sessions.set(client, session);
    return session;
  }

  /** Call when a client leaves. */
  release(client: object): void {
    const released = this.#sessions.get(client)?.then((session) => session.release());
    if (!released) return;
    this.#sessions.delete(client);
    this.#releasing.add(released);
    void released.finally(() => this.#releasing.delete(released));
  }

  async close(): Promise<void> {
    for (const client of this.#sessions.keys()) this.release(client);
    await Promise.all(this.#releasing);
    (await this.#channel)?.close();
  }

  async #openSession(user: string): Promise<SparkSession> {
    this.#channel ??= import('./connect/channel.ts').then(({ Channel }) => new Channel(this.#address));
    const { SparkSession } = await import('./connect/session.ts');
    return new SparkSession(await this.#channel, user);
  }
}
