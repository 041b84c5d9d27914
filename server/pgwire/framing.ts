import { limitExceeded } from '../../src/errors/conditions/general.ts';
import { protocolViolation } from '../../src/errors/conditions/server.ts';
import { ByteQueue } from './byte-queue.ts';

/** A message that is not yet decoded. A start-up packet has no type. */
export type Frame = Readonly<{ type: string; body: Buffer }>;

/** The most that a client may send before it has logged in, and in a message that carries only names. */
const SMALL_MESSAGE_BYTES = 10_000;

const LARGE_TYPES = 'QPBFd';
const SMALL_TYPES = 'DECHSXcfp';

/** Cuts a byte stream into messages. A length is checked before any of its body is kept. Errors here are fatal. */
export class FrameSplitter {
  maxMessageBytes = SMALL_MESSAGE_BYTES;
  readonly #queue = new ByteQueue();

  get buffered(): number {
    return this.#queue.length;
  }

  push(bytes: Buffer): void {
    this.#queue.push(bytes);
  }

  nextStartup(): Frame | undefined {
    if (this.buffered < 4) return undefined;
    const length = this.#queue.int32At(0);
    if (length < 8 || length > SMALL_MESSAGE_BYTES) throw protocolViolation('the start-up packet has a bad length');
    return this.#take('', 4, length);
  }

  next(): Frame | undefined {
    if (this.buffered < 5) return undefined;
    const code = this.#queue.byteAt(0);
    const type = String.fromCharCode(code);
    const large = LARGE_TYPES.includes(type);
    if (!large && !SMALL_TYPES.includes(type)) throw protocolViolation(`there is no message of type ${code}`);
    const length = this.#queue.int32At(1);
    if (length < 4) throw protocolViolation('a message has a bad length');
    const limit = large ? this.maxMessageBytes : SMALL_MESSAGE_BYTES;
    if (length > limit) {
      throw limitExceeded(`A message of ${length} bytes`, large ? `${limit} (--max-message-size)` : limit);
    }
    return this.#take(type, 5, length + 1);
  }

  #take(type: string, headerSize: number, size: number): Frame | undefined {
    return this.buffered < size ? undefined : { type, body: this.#queue.take(size, headerSize) };
  }
}
