import { toSqlError } from '../errors/to-sql-error.ts';
import type { Work } from '../executor/work.ts';
import type { Chunk } from '../storage/vector.ts';
import type { Field } from '../types/data-type.ts';
import type { Result } from './contract.ts';
import type { Deadline } from './deadline.ts';

export type Batches = AsyncIterable<readonly Chunk[]> | Iterable<readonly Chunk[]>;

const NO_CHUNKS: AsyncIterable<Chunk> = { async *[Symbol.asyncIterator]() {} };

export function resultWithoutRows(tag: string, warnings: readonly string[] = [], rowCount?: number): Result {
  return { fields: null, tag, rowCount, warnings, chunks: NO_CHUNKS, close: async () => {} };
}

export function warningsOf(work: Work): string[] {
  return [...new Set(work.warnings.map(({ message }) => message))];
}

export type StreamHooks = Readonly<{ deadline: Deadline; onFailure(): void; onClose(): void }>;

/** Rows that are computed as they are read. It owns the statement's work. */
export class StreamedResult implements Result {
  readonly fields: readonly Field[];
  readonly tag: string;
  readonly chunks: AsyncGenerator<Chunk>;
  readonly #work: Work;
  readonly #hooks: StreamHooks;
  #closing: Promise<void> | undefined;

  constructor(tag: string, fields: readonly Field[], batches: Batches, work: Work, hooks: StreamHooks) {
    this.tag = tag;
    this.fields = fields;
    this.#work = work;
    this.#hooks = hooks;
    this.chunks = this.#read(batches);
  }

  get warnings(): readonly string[] {
    return warningsOf(this.#work);
  }

  async close(): Promise<void> {
    await this.#release();
    await this.chunks.return(undefined);
  }

  #release(): Promise<void> {
    this.#closing ??= this.#work.close().finally(this.#hooks.onClose);
    return this.#closing;
  }

  async *#read(batches: Batches): AsyncGenerator<Chunk> {
    const source = Symbol.asyncIterator in batches ? batches[Symbol.asyncIterator]() : batches[Symbol.iterator]();
    try {
      for (;;) {
        const next = await this.#hooks.deadline.counting(async () => source.next());
        if (next.done) return;
        for (const chunk of next.value) {
          // The memory behind the chunks is gone once the work is closed.
          this.#work.throwIfCanceled();
          if (chunk.length > 0) yield chunk;
        }
      }
    } catch (thrown) {
      if (!this.#closing) this.#hooks.onFailure();
      throw toSqlError(thrown);
    } finally {
      await source.return?.();
      await this.#release();
    }
  }
}
