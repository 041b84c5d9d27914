import { limitExceeded } from '../errors/conditions/general.ts';
import { copyWords, WordView } from '../runtime/byte-words.ts';
import { writeUtf8 } from '../runtime/utf8.ts';
import type { DataType } from '../types/data-type.ts';
import { type CalendarInterval, type Datum, isLongBacked, type MapDatum } from '../types/datum.ts';
import { type Allocator, allocateCopy } from './allocator.ts';
import { bytesVector, copyNulls, floatingVector, integerVector, longVector } from './make-vector.ts';
import { type Chunk, storedType, type Vector } from './vector.ts';

const FIRST_CAPACITY = 8;

/** From these lengths on, each way of copying a string is the faster one. */
const WORD_COPY_BYTES = 12;
const NATIVE_COPY_BYTES = 256;

export const MAX_VECTOR_BYTES = 2 ** 31 - 1;

function doubled<Instance extends Uint8Array | Int32Array | Float64Array>(array: Instance): Instance {
  const larger = new (array.constructor as new (length: number) => Instance)(array.length * 2);
  larger.set(array);
  return larger;
}

/** Collects one chunk's values of a column in private memory. After `finish` it is empty and can be used again. */
export abstract class VectorBuilder {
  length = 0;
  #nulls: Uint8Array | null = null;

  append(datum: Datum): void {
    if (datum === null) this.appendNull();
    else this.appendPresent(datum);
  }

  appendNull(): void {
    this.#reserveNulls(this.length + 1)[this.length] = 1;
    this.appendFiller();
  }

  finish(allocator: Allocator): Vector {
    const nulls = this.#nulls && this.#reserveNulls(this.length).subarray(0, this.length);
    const vector = this.build(nulls, allocator);
    this.#nulls = null;
    this.length = 0;
    return vector;
  }

  protected abstract appendPresent(datum: NonNullable<Datum>): void;
  protected abstract appendFiller(): void;
  protected abstract build(nulls: Uint8Array | null, allocator: Allocator): Vector;

  #reserveNulls(length: number): Uint8Array {
    let nulls = this.#nulls ?? new Uint8Array(FIRST_CAPACITY);
    while (nulls.length < length) nulls = doubled(nulls);
    this.#nulls = nulls;
    return nulls;
  }
}

/** Booleans, floats, doubles and every integer-backed type. */
export class NumberBuilder extends VectorBuilder {
  readonly #type: DataType;
  #values = new Float64Array(FIRST_CAPACITY);
  /** Two limbs for each row that is past 2^53. Such a row is NaN in `#values`. */
  #wide: BigInt64Array | null = null;

  constructor(type: DataType) {
    super();
    this.#type = type;
  }

  /** For an integer-backed type, a safe integer. */
  appendNumber(value: number): void {
    if (this.length === this.#values.length) this.#values = doubled(this.#values);
    this.#values[this.length++] = value;
  }

  appendBigInt(value: bigint): void {
    const rounded = Number(value);
    const safe = Number.isSafeInteger(rounded);
    this.appendNumber(safe ? rounded : Number.NaN);
    if (!safe) this.#storeWide(this.length - 1, value);
  }

  protected appendPresent(datum: NonNullable<Datum>): void {
    if (typeof datum === 'bigint') this.appendBigInt(datum);
    else this.appendNumber(Number(datum));
  }

  protected appendFiller(): void {
    this.appendNumber(0);
  }

  protected build(nulls: Uint8Array | null, allocator: Allocator): Vector {
    const values = this.#values.subarray(0, this.length);
    if (this.#type.kind === 'double') return floatingVector(values, nulls, allocator);
    if (this.#type.kind === 'float') return floatingVector(Float32Array.from(values), nulls, allocator);
    if (!this.#wide || !isLongBacked(this.#type)) return integerVector(values, nulls, allocator);
    values.forEach((value, row) => {
      if (!Number.isNaN(value)) this.#storeWide(row, BigInt(value));
    });
    const limbs = this.#wide.subarray(0, 2 * this.length);
    this.#wide = null;
    return longVector(limbs, 2, nulls, allocator);
  }

  #storeWide(row: number, value: bigint): void {
    if (!this.#wide || this.#wide.length < 2 * this.#values.length) {
      const larger = new BigInt64Array(2 * this.#values.length);
      if (this.#wide) larger.set(this.#wide);
      this.#wide = larger;
    }
    this.#wide[2 * row] = value;
    this.#wide[2 * row + 1] = value >> 64n;
  }
}

/** Strings and binaries. */
export class BytesBuilder extends VectorBuilder {
  offsets = new Int32Array(FIRST_CAPACITY);
  bytes: Buffer = Buffer.allocUnsafeSlow(64);
  byteLength = 0;
  readonly #source = new WordView();
  readonly #target = new WordView();

  appendSlice(source: Uint8Array, start: number, end: number): void {
    const bytes = this.reserve(end - start);
    let at = this.byteLength;
    if (end - start > NATIVE_COPY_BYTES) bytes.set(source.subarray(start, end), at);
    else if (end - start >= WORD_COPY_BYTES) copyWords(this.#source.of(source), start, end, this.#target.of(bytes), at);
    else for (let i = start; i < end; i++) bytes[at++] = source[i];
    this.endValue(this.byteLength + end - start);
  }

  appendString(text: string): void {
    this.endValue(writeUtf8(text, this.reserve(text.length * 3), this.byteLength));
  }

  /** Makes room to write a value in place, from `byteLength` on. Follow with `endValue`. */
  reserve(byteCount: number): Buffer {
    const needed = this.byteLength + byteCount;
    if (needed > this.bytes.length) {
      if (needed > MAX_VECTOR_BYTES) throw limitExceeded('The text in one chunk of a column', '2 GB');
      const larger = Buffer.allocUnsafeSlow(Math.min(2 * needed, MAX_VECTOR_BYTES));
      this.bytes.copy(larger, 0, 0, this.byteLength);
      this.bytes = larger;
    }
    return this.bytes;
  }

  endValue(end: number): void {
    if (this.length + 1 === this.offsets.length) this.offsets = doubled(this.offsets);
    this.offsets[++this.length] = end;
    this.byteLength = end;
  }

  protected appendPresent(datum: NonNullable<Datum>): void {
    if (typeof datum === 'string') this.appendString(datum);
    else this.appendSlice(datum as Uint8Array, 0, (datum as Uint8Array).length);
  }

  protected appendFiller(): void {
    this.endValue(this.byteLength);
  }

  protected build(nulls: Uint8Array | null, allocator: Allocator): Vector {
    this.byteLength = 0;
    return bytesVector(this.offsets.subarray(0, this.length + 1), this.bytes, nulls, allocator);
  }
}

/** Arrays and maps. */
export class ListBuilder extends VectorBuilder {
  readonly items: VectorBuilder;
  #offsets = new Int32Array(FIRST_CAPACITY);

  constructor(items: VectorBuilder) {
    super();
    this.items = items;
  }

  /** Makes a row of the items that were appended since the last one. */
  endValue(): void {
    if (this.length + 1 === this.#offsets.length) this.#offsets = doubled(this.#offsets);
    this.#offsets[++this.length] = this.items.length;
  }

  protected appendPresent(datum: NonNullable<Datum>): void {
    if (Array.isArray(datum)) {
      for (const item of datum) this.items.append(item);
    } else {
      const { keys, values } = datum as MapDatum;
      for (let i = 0; i < keys.length; i++) this.items.append([keys[i], values[i]]);
    }
    this.endValue();
  }

  protected appendFiller(): void {
    this.endValue();
  }

  protected build(nulls: Uint8Array | null, allocator: Allocator): Vector {
    const offsets = allocateCopy(allocator, Int32Array, this.#offsets.subarray(0, this.length + 1));
    const items = this.items.finish(allocator);
    return { encoding: 'list', length: this.length, ...copyNulls(nulls, allocator), offsets, items };
  }
}

/** Structs and calendar intervals. */
class StructBuilder extends VectorBuilder {
  readonly fields: readonly VectorBuilder[];

  constructor(fields: readonly VectorBuilder[]) {
    super();
    this.fields = fields;
  }

  /** Makes a row of the value that was just appended to each field. */
  endValue(): void {
    this.length++;
  }

  protected appendPresent(datum: NonNullable<Datum>): void {
    const interval = datum as CalendarInterval;
    const values = Array.isArray(datum) ? datum : [interval.months, interval.days, interval.micros];
    for (let i = 0; i < this.fields.length; i++) this.fields[i].append(values[i]);
    this.endValue();
  }

  protected appendFiller(): void {
    for (const member of this.fields) member.appendNull();
    this.endValue();
  }

  protected build(nulls: Uint8Array | null, allocator: Allocator): Vector {
    const fields = this.fields.map((member) => member.finish(allocator));
    return { encoding: 'struct', length: this.length, ...copyNulls(nulls, allocator), fields };
  }
}

export function createBuilder(type: DataType): VectorBuilder {
  const stored = storedType(type);
  switch (stored.kind) {
    case 'string':
    case 'binary':
      return new BytesBuilder();
    case 'array':
      return new ListBuilder(createBuilder(stored.element));
    case 'struct':
      return new StructBuilder(stored.fields.map((member) => createBuilder(member.type)));
    default:
      return new NumberBuilder(stored);
  }
}

export function chunkFromRows(
  types: readonly DataType[],
  rows: readonly (readonly Datum[])[],
  allocator: Allocator,
): Chunk {
  const columns = types.map((type, position) => {
    const builder = createBuilder(type);
    for (const row of rows) builder.append(row[position]);
    return builder.finish(allocator);
  });
  return { length: rows.length, columns };
}
