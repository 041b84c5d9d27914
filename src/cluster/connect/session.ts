import { randomUUID } from 'node:crypto';
import { SqlError } from '../../errors/sql-error.ts';
import type { Channel } from './channel.ts';
import { Operation } from './operation.ts';
import {
  type AnalyzeResponse,
  type ConfigResponse,
  type ExecuteResponse,
  keyValues,
  type Message,
} from './protocol.ts';

export type SparkSettings = ReadonlyMap<string, string>;

/** Every statement starts by sending its settings, so this is how long a silent cluster can keep a client waiting. */
const CONFIG_SECONDS = 60;
/** Analysis may list and sample a great many files. */
const ANALYZE_SECONDS = 3600;
const RELEASE_SECONDS = 2;

/** One client's session on the cluster. It holds nothing but settings, so it is simply made again if Spark drops it. */
export class SparkSession {
  readonly #channel: Channel;
  readonly #user: string;
  /** What each setting was before it was sent. Unsetting one would give Spark's default, not the cluster's. */
  readonly #originals = new Map<string, string | undefined>();
  #id = randomUUID();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(channel: Channel, user: string) {
    this.#channel = channel;
    this.#user = user;
  }

  /** The responses of a plan. They end without an error only if the result is whole. */
  async *execute(plan: Message, settings: SparkSettings, signal: AbortSignal): AsyncGenerator<ExecuteResponse> {
    let operation: Operation | undefined;
    try {
      // A query has been analyzed once its schema comes. A command sends none, and is waited for to its end.
      yield* await this.#under(settings, signal, async (identity) => {
        operation = new Operation(this.#channel, identity, plan, signal);
        const early: ExecuteResponse[] = [];
        for (let response = await operation.next(); response; response = await operation.next()) {
          early.push(response);
          if (response.schema) break;
        }
        return early;
      });
      for (let response = await operation?.next(); response; response = await operation?.next()) yield response;
    } finally {
      void operation?.close();
    }
  }

  analyze(question: Message, settings: SparkSettings, signal: AbortSignal): Promise<AnalyzeResponse> {
    return this.#under(settings, signal, (identity) =>
      this.#channel.call('AnalyzePlan', { ...identity, ...question }, ANALYZE_SECONDS, signal),
    );
  }

  /** Also stops whatever still runs in the session. It never fails. */
  async release(): Promise<void> {
    await this.#channel.call('ReleaseSession', this.#identity(), RELEASE_SECONDS).catch(() => {});
  }

  /** Statements of one session may differ in their settings, so each keeps the others out until Spark has read it. */
  #under<Answer>(
    settings: SparkSettings,
    signal: AbortSignal,
    start: (identity: Message) => Promise<Answer>,
  ): Promise<Answer> {
    const answer = this.#queue.then(async () => start(await this.#configure(settings, signal)));
    this.#queue = answer.catch(() => {});
    return new Promise((resolve, reject) => {
      const cancel = (): void => reject(signal.reason);
      signal.addEventListener('abort', cancel);
      answer.then(resolve, reject).finally(() => signal.removeEventListener('abort', cancel));
    });
  }

  /** The identity that it gives makes Spark refuse a request if the session has lost these settings meanwhile. */
  async #configure(settings: SparkSettings, signal: AbortSignal, mayRenew = true): Promise<Message> {
    const change = (operation: Message): Promise<ConfigResponse> =>
      this.#channel.call('Config', { ...this.#identity(), operation }, CONFIG_SECONDS, signal);
    try {
      for (const [key, value] of [...this.#originals].filter(([name]) => !settings.has(name))) {
        await change(value === undefined ? { unset: { keys: [key] } } : { set: { pairs: [{ key, value }] } }).catch(
          (thrown: SqlError) => {
            // A setting that Spark refused to change, it also refuses to put back.
            if (!thrown.condition.startsWith('CANNOT_MODIFY')) throw thrown;
          },
        );
        this.#originals.delete(key);
      }
      const keys = [...settings.keys()].filter((name) => !this.#originals.has(name));
      const { pairs = [] } = keys.length > 0 ? await change({ getOption: { keys } }) : {};
      for (const { key, value } of pairs) this.#originals.set(key, value);
      const { serverSessionId } = await change({ set: { pairs: keyValues(settings) } });
      return { ...this.#identity(), serverSessionId };
    } catch (thrown) {
      if (!mayRenew || !(thrown instanceof SqlError) || !thrown.condition.startsWith('INVALID_HANDLE')) throw thrown;
      this.#id = randomUUID();
      return this.#configure(settings, signal, false);
    }
  }

  #identity(): Message {
    const { userId = this.#user, userAgent } = this.#channel.address;
    return { sessionId: this.#id, userContext: { userId, userName: this.#user }, clientType: userAgent };
  }
}
