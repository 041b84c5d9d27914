import { illegalArgument } from './errors.ts';
import type { Connection } from './transport/connection.ts';

export type Setting = string | number | boolean;

/** What SET shows for a setting that has no value. */
const UNDEFINED = '<undefined>';

/** `spark.conf`: the session's settings. */
export class RuntimeConfig {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Fails for a setting that has no value, unless there is a fallback. */
  get(name: string): Promise<string>;
  get<Fallback>(name: string, fallback: Fallback): Promise<string | Fallback>;
  async get(name: string, ...fallback: unknown[]): Promise<unknown> {
    const [[, value]] = (await this.#connection.json({ command: { kind: 'set', name } })).rows;
    if (value !== UNDEFINED) return value;
    if (fallback.length > 0) return fallback[0];
    throw illegalArgument(`There is no setting ${JSON.stringify(name)}.`, 'SQL_CONF_NOT_FOUND');
  }

  /** The settings that this session has changed. */
  get getAll(): Promise<Record<string, string>> {
    return this.#connection.json({ command: { kind: 'set' } }).then(({ rows }) => Object.fromEntries(rows));
  }

  async set(name: string, value: Setting): Promise<void> {
    await this.#connection.command({ kind: 'set', name, value: String(value) });
  }

  async unset(name: string): Promise<void> {
    await this.#connection.command({ kind: 'reset', name });
  }
}
