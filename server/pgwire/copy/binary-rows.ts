import { malformedCopyData } from '../../../src/errors/conditions/server.ts';
import type { Zone } from '../../../src/runtime/datetime/zone.ts';
import type { Field } from '../../../src/types/data-type.ts';
import type { Datum } from '../../../src/types/datum.ts';
import { type BinaryReader, pgBinaryReader } from '../../values/pg-binary-reader.ts';
import { pgTypeOf } from '../../values/pg-types.ts';
import { ByteQueue } from '../byte-queue.ts';
import { BINARY_HEADER, BINARY_SIGNATURE } from './options.ts';
import { type RowDecoder, rowTooLarge } from './row-decoder.ts';

/** Yields how many bytes it needs next, and is given them. */
type Reading = Generator<number, void, Buffer>;

/** Decodes COPY's binary format. */
export class BinaryRows implements RowDecoder {
  line = 1;
  readonly #readers: readonly BinaryReader[];
  readonly #maxRowBytes: number;
  readonly #queue = new ByteQueue();
  readonly #reading: Reading;
  #wanted: IteratorResult<number, void>;
  #betweenRows = false;
  #rowBytes = 0;
  #rows: Datum[][] = [];

  constructor(fields: readonly Field[], zone: Zone, maxRowBytes: number) {
    this.#readers = fields.map(({ type }) => pgBinaryReader(pgTypeOf(type), type, zone));
    this.#maxRowBytes = maxRowBytes;
    this.#reading = this.#read();
    this.#wanted = this.#reading.next();
  }

  push(bytes: Buffer, rows: Datum[][]): void {
    this.#rows = rows;
    this.#queue.push(bytes);
    while (!this.#wanted.done && this.#queue.length >= this.#wanted.value) {
      this.#wanted = this.#reading.next(this.#queue.take(this.#wanted.value));
    }
    if (this.#wanted.done && this.#queue.length > 0) throw malformedCopyData('data follows the end marker');
  }

  /** As in PostgreSQL, the end marker may be left out. */
  end(): void {
    if (!this.#betweenRows || this.#queue.length > 0) throw malformedCopyData('it ends too early');
  }

  *#read(): Reading {
    const header = yield BINARY_HEADER.length;
    const { length } = BINARY_SIGNATURE;
    if (!header.subarray(0, length).equals(BINARY_SIGNATURE) || header.readInt16BE(length) !== 0) {
      throw malformedCopyData('it does not start with the header of the binary format');
    }
    yield this.#counted(header.readInt32BE(length + 4));
    for (; ; this.line++) {
      this.#betweenRows = true;
      const count = (yield 2).readInt16BE();
      if (count === -1) return;
      this.#betweenRows = false;
      this.#rowBytes = 0;
      if (count !== this.#readers.length) {
        throw malformedCopyData(`there are ${count} fields for ${this.#readers.length} columns`);
      }
      const row: Datum[] = [];
      for (const read of this.#readers) {
        const size = (yield 4).readInt32BE();
        row.push(size === -1 ? null : read(yield this.#counted(size)));
      }
      this.#rows.push(row);
    }
  }

  #counted(size: number): number {
    if (size < 0) throw malformedCopyData('a length is negative');
    this.#rowBytes += size;
    if (this.#rowBytes > this.#maxRowBytes) throw rowTooLarge(this.#maxRowBytes);
    return size;
  }
}
