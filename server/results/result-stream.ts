import type { SqlError } from '../../src/errors/sql-error.ts';
import { toSqlError } from '../../src/errors/to-sql-error.ts';
import type { Pool } from '../../src/executor/pool/pool.ts';
import { Work } from '../../src/executor/work.ts';
import { ByteWriter } from '../../src/runtime/text/byte-writer.ts';
import type { Result } from '../../src/session/contract.ts';
import { type Chunk, chunkBytes, sliceChunk } from '../../src/storage/vector.ts';
import { chunkEncoder, type Encoding, encodeRows } from './encode-rows.ts';
import type { ResultFormat } from './row-format.ts';

/** Less than this is encoded on the spot, which is quicker than asking a worker. */
const IN_PLACE_BYTES = 24 * 1024;
const MORSEL_BYTES = 512 * 1024;
/** About how much is encoded ahead of a slow reader. */
const BATCH_BYTES = 8 * 1024 * 1024;

/** The query that a stream reports to. */
export interface QueryProgress {
  readonly signal: AbortSignal;
  rows: number;
  finish(error?: SqlError): void;
}

/** Reads a result a part at a time, each in a format of its own, as portals and cursors need. */
export class ResultStream {
  readonly result: Result;
  /** How many rows have been read. */
  position = 0;
  readonly #query: QueryProgress;
  readonly #pool: Pool;
  readonly #chunks: AsyncIterator<Chunk>;
  #chunk: Chunk | undefined;
  #offset = 0;
  #ended = false;
  #failure: SqlError | undefined;

  /** From here on the stream finishes `query`: when the rows end or fail, or it is closed. */
  static async open(pool: Pool, query: QueryProgress, run: () => Promise<Result>): Promise<ResultStream> {
    try {
      const stream = new ResultStream(pool, query, await run());
      query.rows = stream.result.rowCount ?? 0;
      if (!stream.result.fields) await stream.close();
      return stream;
    } catch (thrown) {
      const error = toSqlError(thrown);
      query.finish(error);
      throw error;
    }
  }

  private constructor(pool: Pool, query: QueryProgress, result: Result) {
    this.result = result;
    this.#pool = pool;
    this.#query = query;
    this.#chunks = result.chunks[Symbol.asyncIterator]();
  }

  /** The next rows, at most `limit` of them, or undefined at the end. They are valid until the next call. */
  async take(limit = Infinity): Promise<Chunk | undefined> {
    if (this.#failure) throw this.#failure;
    if (this.#ended || limit === 0) return undefined;
    try {
      this.#query.signal.throwIfAborted();
      while (!this.#chunk || this.#offset === this.#chunk.length) {
        const { done, value } = await this.#chunks.next();
        if (done) return await this.close();
        [this.#chunk, this.#offset] = [value, 0];
      }
    } catch (thrown) {
      throw await this.#fail(thrown);
    }
    const [chunk, start] = [this.#chunk, this.#offset];
    const rows = Math.min(limit, chunk.length - start, Math.ceil(BATCH_BYTES / bytesPerRow(chunk)));
    this.#offset += rows;
    this.position += rows;
    this.#query.rows = this.position;
    return sliceChunk(chunk, start, start + rows);
  }

  /** Encodes up to `limit` rows. While the caller sends one batch, the workers are already at the next. */
  async *encode(format: ResultFormat, timeZone: string, limit = Infinity): AsyncGenerator<Uint8Array> {
    const encoding = { format, fields: this.result.fields ?? [], timeZone };
    const end = this.position + limit;
    let ahead = this.#encodeNext(encoding, end);
    try {
      for (let parts = await ahead; parts; parts = await ahead) {
        ahead = this.#encodeNext(encoding, end);
        ahead.catch(keptInFailure);
        for (const part of parts) yield part;
      }
    } finally {
      await ahead.catch(keptInFailure);
    }
  }

  async close(): Promise<undefined> {
    if (this.#ended) return;
    this.#ended = true;
    this.#chunk = undefined;
    const { aborted, reason } = this.#query.signal;
    this.#query.finish(this.#failure ?? (aborted ? toSqlError(reason) : undefined));
    await this.result.close();
  }

  async #encodeNext(encoding: Encoding, end: number): Promise<readonly Uint8Array[] | undefined> {
    const chunk = await this.take(end - this.position);
    if (!chunk) return undefined;
    const rowBytes = bytesPerRow(chunk);
    let work: Work | undefined;
    try {
      if (chunk.length * rowBytes <= IN_PLACE_BYTES) {
        const out = new ByteWriter(Math.ceil(2 * chunk.length * rowBytes));
        (await chunkEncoder(encoding))(chunk, out);
        return [out.written()];
      }
      work = new Work(this.#pool, this.#query.signal);
      const rowsPerMorsel = Math.ceil(MORSEL_BYTES / rowBytes);
      const morsels = Math.ceil(chunk.length / rowsPerMorsel);
      return (await work.run(encodeRows, { chunk, encoding, rowsPerMorsel }, morsels)).morsels;
    } catch (thrown) {
      throw await this.#fail(thrown);
    } finally {
      await work?.close();
    }
  }

  async #fail(thrown: unknown): Promise<SqlError> {
    this.#failure ??= toSqlError(thrown);
    await this.close();
    return this.#failure;
  }
}

/** For a rejection that the stream has recorded, and throws to its next reader. */
function keptInFailure(): void {}

/** A guess at a row's encoded size. */
function bytesPerRow(chunk: Chunk): number {
  let bytes = 8 + chunkBytes(chunk) / chunk.length;
  for (const vector of chunk.columns) {
    bytes += 8;
    if (vector.encoding !== 'dictionary') continue;
    const { offsets, size } = vector.dictionary;
    bytes += offsets[size] / Math.max(size, 1);
  }
  return bytes;
}
