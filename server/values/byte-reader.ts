import { isUtf8 } from 'node:buffer';
import { invalidEncoding } from '../../src/errors/conditions/server.ts';
import type { SqlError } from '../../src/errors/sql-error.ts';

export function strictText(bytes: Buffer): string {
  const text = bytes.toString();
  if (text.includes('\ufffd') && !isUtf8(bytes)) throw invalidEncoding();
  return text;
}

/** Reads the fields of one message or value, and never past its end. */
export class ByteReader {
  readonly #bytes: Buffer;
  readonly #malformed: (problem: string) => SqlError;
  #at = 0;

  constructor(bytes: Buffer, malformed: (problem: string) => SqlError) {
    this.#bytes = bytes;
    this.#malformed = malformed;
  }

  get remaining(): number {
    return this.#bytes.length - this.#at;
  }

  byte(): number {
    return this.#bytes[this.#advance(1)];
  }

  int16(): number {
    return this.#bytes.readInt16BE(this.#advance(2));
  }

  uint16(): number {
    return this.#bytes.readUInt16BE(this.#advance(2));
  }

  int32(): number {
    return this.#bytes.readInt32BE(this.#advance(4));
  }

  int64(): bigint {
    return this.#bytes.readBigInt64BE(this.#advance(8));
  }

  bytes(count: number): Buffer {
    return this.#bytes.subarray(this.#advance(count), this.#at);
  }

  /** A length and that many bytes; a length of -1 is NULL. */
  sizedBytes(): Buffer | null {
    const length = this.int32();
    return length === -1 ? null : this.bytes(length);
  }

  /** Text that ends in a zero byte. */
  string(): string {
    const start = this.#at;
    const end = this.#bytes.indexOf(0, start);
    if (end < 0) throw this.#malformed('a string has no end');
    this.#at = end + 1;
    return end === start ? '' : strictText(this.#bytes.subarray(start, end));
  }

  /** Items of at least one byte each, so a false count runs out of bytes before it can take much memory. */
  list<Item>(count: number, read: () => Item): Item[] {
    if (count < 0 || count > this.remaining) throw this.#malformed('a count does not fit in the message');
    const items: Item[] = [];
    for (let i = 0; i < count; i++) items.push(read());
    return items;
  }

  end(): void {
    if (this.remaining > 0) throw this.#malformed('a message is longer than its fields');
  }

  #advance(count: number): number {
    if (count < 0 || count > this.remaining) throw this.#malformed('a message is shorter than its fields');
    this.#at += count;
    return this.#at - count;
  }
}
