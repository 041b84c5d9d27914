import { limitExceeded } from '../../src/errors/conditions/general.ts';
import { protocolViolation } from '../../src/errors/conditions/server.ts';

/** A message that is not yet decoded. A start-up packet has no type. */
export type Frame = Readonly<{ type: string; body: Buffer }>;

/** The most that a client may send before it has logged in, and in a message that carries only names. */
export const SMALL_MESSAGE_BYTES = 10_000;

const LARGE_TYPES = 'QPBFd';
const SMALL_TYPES = 'DECHSXcfp';

/** Cuts a byte stream into messages. A length is checked before any of its body is kept. Errors here are fatal. */
export class FrameSplitter {
  maxMessageBytes = SMALL_MESSAGE_BYTES;
  #current: Buffer = Buffer.alloc(0);
  #at = 0;
  #later: Buffer[] = [];
  #buffered = 0;

  get buffered(): number {
    return this.#buffered;
  }

  push(bytes: Buffer): void {
    this.#later.push(bytes);
    this.#buffered += bytes.length;
  }

  nextStartup(): Frame | undefined {
    if (!this.#gather(4)) return undefined;
    const length = this.#current.readInt32BE(this.#at);
    if (length < 8 || length > SMALL_MESSAGE_BYTES) throw protocolViolation('the start-up packet has a bad length');
    return this.#take('', 4, length);
  }

  next(): Frame | undefined {
    if (!this.#gather(5)) return undefined;
    const code = this.#current[this.#at];
    const type = String.fromCharCode(code);
    const large = LARGE_TYPES.includes(type);
    if (!large && !SMALL_TYPES.includes(type)) throw protocolViolation(`there is no message of type ${code}`);
    const length = this.#current.readInt32BE(this.#at + 1);
    if (length < 4) throw protocolViolation('a message has a bad length');
    const limit = large ? this.maxMessageBytes : SMALL_MESSAGE_BYTES;
    if (length > limit) {
      throw limitExceeded(`A message of ${length} bytes`, large ? `${limit} (--max-message-size)` : limit);
    }
    return this.#take(type, 5, length + 1);
  }

  #take(type: string, headerSize: number, size: number): Frame | undefined {
    if (!this.#gather(size)) return undefined;
    const body = this.#current.subarray(this.#at + headerSize, this.#at + size);
    this.#at += size;
    this.#buffered -= size;
    return { type, body };
  }

  /** Makes the next `size` bytes adjacent. It copies only once they have all come, so a large message is copied once. */
  #gather(size: number): boolean {
    if (this.#buffered < size) return false;
    const left = this.#current.length - this.#at;
    if (left >= size) return true;
    const whole = left === 0 && this.#later.length === 1;
    this.#current = whole ? this.#later[0] : Buffer.concat([this.#current.subarray(this.#at), ...this.#later]);
    this.#at = 0;
    this.#later = [];
    return true;
  }
}
