/** Bytes that arrive in pieces. They are joined only when they are asked for, so a large value is copied once. */
export class ByteQueue {
  length = 0;
  #current: Buffer = Buffer.alloc(0);
  #at = 0;
  #later: Buffer[] = [];

  push(bytes: Buffer): void {
    this.#later.push(bytes);
    this.length += bytes.length;
  }

  /** Here and below, the bytes must be there. */
  byteAt(offset: number): number {
    this.#gather(offset + 1);
    return this.#current[this.#at + offset];
  }

  int32At(offset: number): number {
    this.#gather(offset + 4);
    return this.#current.readInt32BE(this.#at + offset);
  }

  /** Removes `size` bytes, and gives them without the first `skipped`. */
  take(size: number, skipped = 0): Buffer {
    this.#gather(size);
    this.#at += size;
    this.length -= size;
    return this.#current.subarray(this.#at - size + skipped, this.#at);
  }

  #gather(size: number): void {
    const left = this.#current.length - this.#at;
    if (left >= size) return;
    const whole = left === 0 && this.#later.length === 1;
    this.#current = whole ? this.#later[0] : Buffer.concat([this.#current.subarray(this.#at), ...this.#later]);
    this.#at = 0;
    this.#later = [];
  }
}
