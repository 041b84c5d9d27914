// `parquet-wasm` grows its memory as it writes. That detaches a buffer, which slows every later typed-array loop of
// the thread, and the memory never shrinks. So each worker leaves it to a thread of its own, which ends when idle.
import { Worker } from 'node:worker_threads';
import type { Compression } from 'parquet-wasm/node';

/** `stream` is in Arrow's format. */
export type EncoderRequest = Readonly<{
  stream: Uint8Array;
  codec: keyof typeof Compression;
  metadata: Map<string, string>;
}>;

export type EncoderReply = Readonly<{ file: Uint8Array }> | Readonly<{ fault: string }>;

const IDLE_MS = 60_000;

class EncoderThread {
  readonly #worker = new Worker(new URL('encoder-thread.js', import.meta.url), { execArgv: [] });
  /** Replies come in the order of the requests. */
  readonly #waiting: ((reply: EncoderReply) => void)[] = [];
  readonly #idle = setTimeout(() => this.#endIfIdle(), IDLE_MS).unref();

  constructor() {
    let fault = 'the thread that encodes Parquet ended';
    this.#worker.on('message', (reply: EncoderReply) => {
      this.#waiting.shift()?.(reply);
      this.#idle.refresh();
      // A failure can leave the library's memory in any state.
      if ('fault' in reply) this.#retire();
    });
    this.#worker.on('error', (error) => {
      fault = error.message;
    });
    this.#worker.on('exit', () => {
      this.#retire();
      for (const settle of this.#waiting.splice(0)) settle({ fault });
    });
  }

  encode(request: EncoderRequest): Promise<EncoderReply> {
    // Transferring the stream would detach it.
    this.#worker.postMessage(request);
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  #retire(): void {
    if (current === this) current = undefined;
  }

  #endIfIdle(): void {
    if (this.#waiting.length > 0) return;
    this.#retire();
    void this.#worker.terminate();
  }
}

let current: EncoderThread | undefined;

export async function encodeParquet(request: EncoderRequest): Promise<Uint8Array> {
  current ??= new EncoderThread();
  const reply = await current.encode(request);
  if ('fault' in reply) throw new Error(reply.fault);
  return reply.file;
}
