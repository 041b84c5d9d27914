import { comparatorFor, sortedEntries } from '../runtime/ordering.ts';
import { bytesToString, stringToBytes } from '../runtime/utf8.ts';
import { storedType } from '../storage/vector.ts';
import { type DataType, isFloating } from '../types/data-type.ts';
import { type CalendarInterval, type Datum, isLongBacked, type MapDatum } from '../types/datum.ts';

const [END, NULL, PRESENT] = [0, 1, 2];
const ESCAPED_ZERO = 0xff;

/**
 * Writes a datum of any type as bytes that compare as the datum does. Nested values are hashed, grouped, sorted and
 * kept in shared memory in this form. As a key, -0.0 becomes 0.0 and a map's entries are sorted.
 */
export class KeyCodec {
  bytes: Buffer = Buffer.allocUnsafeSlow(64);
  readonly #type: DataType;
  readonly #asKey: boolean;
  #at = 0;

  constructor(type: DataType, purpose: 'key' | 'value') {
    this.#type = type;
    this.#asKey = purpose === 'key';
  }

  /** Puts the datum at the start of `bytes`, and returns its length. */
  encode(datum: Datum): number {
    this.#at = 0;
    this.#write(datum, this.#type);
    return this.#at;
  }

  decode(source: Buffer, start: number): Datum {
    this.#at = start;
    return this.#read(source, this.#type);
  }

  #reserve(length: number): Buffer {
    if (this.#at + length > this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(2 * (this.#at + length));
      this.bytes.copy(larger, 0, 0, this.#at);
      this.bytes = larger;
    }
    return this.bytes;
  }

  #write(datum: Datum, type: DataType): void {
    this.#reserve(17)[this.#at++] = datum === null ? NULL : PRESENT;
    if (datum === null) return;
    const stored = storedType(type);
    if (stored.kind === 'array') {
      const items = type.kind === 'map' ? this.#entriesOf(datum as MapDatum, type.key) : (datum as Datum[]);
      for (const item of items) this.#write(item, stored.element);
      this.#reserve(1)[this.#at++] = END;
    } else if (stored.kind === 'struct') {
      const { months, days, micros } = datum as CalendarInterval;
      const values = Array.isArray(datum) ? datum : [months, days, micros];
      for (const [i, member] of stored.fields.entries()) this.#write(values[i], member.type);
    } else if (typeof datum === 'string' || datum instanceof Uint8Array) {
      this.#writeBytes(typeof datum === 'string' ? stringToBytes(datum) : datum);
    } else if (typeof datum === 'bigint') {
      this.bytes.writeBigUInt64BE((datum >> 64n) + 2n ** 63n, this.#at);
      this.#at = this.bytes.writeBigUInt64BE(BigInt.asUintN(64, datum), this.#at + 8);
    } else {
      const number = Number(datum);
      const canonical = Number.isNaN(number) ? Number.NaN : this.#asKey ? number + 0 : number;
      this.bytes.writeDoubleBE(canonical, this.#at);
      if (Number.isNaN(number)) this.bytes[this.#at] &= 0x7f;
      flipDouble(this.bytes, this.#at, this.bytes[this.#at] >= 0x80);
      this.#at += 8;
    }
  }

  #entriesOf(map: MapDatum, keyType: DataType): Datum[] {
    return this.#asKey ? sortedEntries(map, comparatorFor(keyType)) : map.keys.map((key, i) => [key, map.values[i]]);
  }

  #writeBytes(text: Uint8Array): void {
    const bytes = this.#reserve(2 * text.length + 2);
    for (const byte of text) {
      bytes[this.#at++] = byte;
      if (byte === 0) bytes[this.#at++] = ESCAPED_ZERO;
    }
    this.#at = bytes.writeUInt16BE(END, this.#at);
  }

  #read(source: Buffer, type: DataType): Datum {
    if (source[this.#at++] === NULL) return null;
    const stored = storedType(type);
    if (stored.kind === 'array') {
      const items: Datum[] = [];
      while (source[this.#at] !== END) items.push(this.#read(source, stored.element));
      this.#at++;
      if (type.kind !== 'map') return items;
      const entries = items as Datum[][];
      return { keys: entries.map(([key]) => key), values: entries.map(([, value]) => value) };
    }
    if (stored.kind === 'struct') {
      const values = stored.fields.map((member) => this.#read(source, member.type));
      const [months, days, micros] = values;
      return type.kind === 'struct' ? values : ({ months, days, micros } as CalendarInterval);
    }
    if (type.kind === 'string') return bytesToString(this.#readBytes(source));
    if (type.kind === 'binary') return this.#readBytes(source);
    if (isLongBacked(type)) {
      this.#at += 16;
      return ((source.readBigUInt64BE(this.#at - 16) - 2n ** 63n) << 64n) | source.readBigUInt64BE(this.#at - 8);
    }
    source.copy(doubleBytes, 0, this.#at, this.#at + 8);
    this.#at += 8;
    flipDouble(doubleBytes, 0, doubleBytes[0] < 0x80);
    const number = doubleBytes.readDoubleBE();
    return type.kind === 'boolean' ? number !== 0 : isFloating(type) ? number : number | 0;
  }

  #readBytes(source: Buffer): Buffer {
    const bytes: number[] = [];
    while (source[this.#at] !== 0 || source[this.#at + 1] === ESCAPED_ZERO) {
      bytes.push(source[this.#at]);
      this.#at += source[this.#at] === 0 ? 2 : 1;
    }
    this.#at += 2;
    return Buffer.from(bytes);
  }
}

const doubleBytes = Buffer.alloc(8);

/** Turns a big-endian double into bytes in numeric order, or back. */
function flipDouble(bytes: Buffer, at: number, negative: boolean): void {
  if (negative) for (let i = at; i < at + 8; i++) bytes[i] ^= 0xff;
  else bytes[at] ^= 0x80;
}
