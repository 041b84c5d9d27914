// A chunk as it lies in a temporary file: its arrays as they are, then an outline of the rest as doubles, then the
// outline's length. Neither writing nor reading makes a copy for the garbage collector to find.
import { readSync, writevSync } from 'node:fs';
import { asBuffer } from '../runtime/utf8.ts';
import { type Allocator, type ArrayType, NUMBER_ARRAYS, type TypedArray } from './allocator.ts';
import type { Chunk, StringDictionary, Strings, Vector } from './vector.ts';

const ARRAY_TYPES: readonly ArrayType<TypedArray>[] = [...Object.values(NUMBER_ARRAYS), BigInt64Array];
const ENCODINGS: readonly Vector['encoding'][] = ['numbers', 'wide', 'bytes', 'dictionary', 'list', 'struct'];

const WORD = 8;
const PADDING = new Uint8Array(WORD);

/** `note` is whatever goes with the chunk, and must be fit for JSON. */
export type Flat<Note> = Readonly<{ chunk: Chunk; note: Note }>;

/** Where the data lies in its file. */
export type Extent = Readonly<{ offset: number; bytes: number }>;

/** `place` is told the size, and gives the offset to write at. */
export function writeFlat<Note>(descriptor: number, flat: Flat<Note>, place: (bytes: number) => number): Extent {
  const { parts, bytes } = new FlatWriter(flat);
  const offset = place(bytes);
  if (writevSync(descriptor, parts, offset) < bytes) throw new Error('the temporary folder is full');
  return { offset, bytes };
}

/** The chunk's arrays are views of one array from the allocator. */
export function readFlat<Note>(descriptor: number, { offset, bytes }: Extent, allocator: Allocator): Flat<Note> {
  const words = allocator.allocate(Float64Array, bytes / WORD);
  if (readSync(descriptor, words, 0, bytes, offset) < bytes) throw new Error('the temporary file was cut short');
  return new FlatReader(words).flat();
}

function padded(bytes: number): number {
  return Math.ceil(bytes / WORD) * WORD;
}

class FlatWriter {
  readonly parts: TypedArray[] = [];
  bytes = 0;
  readonly #outline: number[] = [];

  constructor({ chunk, note }: Flat<unknown>) {
    this.#outline.push(chunk.length);
    this.#vectors(chunk.columns);
    this.#json(note);
    this.#outline.push(this.#outline.length + 1);
    this.#append(new Float64Array(this.#outline));
  }

  #vectors(vectors: readonly Vector[]): void {
    this.#outline.push(vectors.length);
    for (const vector of vectors) this.#vector(vector);
  }

  #vector(vector: Vector): void {
    this.#outline.push(ENCODINGS.indexOf(vector.encoding), vector.length, vector.nullCount, vector.nulls ? 1 : 0);
    if (vector.nulls) this.#array(vector.nulls);
    switch (vector.encoding) {
      case 'numbers':
      case 'wide':
        this.#array(vector.values);
        this.#outline.push(vector.min, vector.max);
        if (vector.encoding === 'wide') this.#outline.push(vector.limbs);
        break;
      case 'bytes':
        this.#strings(vector);
        break;
      case 'dictionary':
        this.#array(vector.codes);
        this.#json(vector.dictionary.id);
        this.#outline.push(vector.dictionary.size);
        this.#strings(vector.dictionary);
        break;
      case 'list':
        this.#array(vector.offsets);
        this.#vector(vector.items);
        break;
      case 'struct':
        this.#vectors(vector.fields);
    }
  }

  #strings({ offsets, bytes, ascii }: Strings): void {
    this.#array(offsets);
    this.#array(bytes);
    this.#outline.push(ascii ? 1 : 0);
  }

  #json(value: unknown): void {
    this.#array(Buffer.from(JSON.stringify(value)));
  }

  #array(array: TypedArray): void {
    const type = ARRAY_TYPES.findIndex((candidate) => array instanceof candidate);
    this.#outline.push(type, array.length);
    this.#append(array);
  }

  #append(array: TypedArray): void {
    const size = padded(array.byteLength);
    this.parts.push(array);
    if (size > array.byteLength) this.parts.push(PADDING.subarray(0, size - array.byteLength));
    this.bytes += size;
  }
}

/** Each method takes what the writer's method of the same name put down, in the same order. */
class FlatReader {
  readonly #words: Float64Array;
  #nextWord: number;
  #nextByte: number;

  constructor(words: Float64Array) {
    this.#words = words;
    this.#nextWord = words.length - words[words.length - 1];
    this.#nextByte = words.byteOffset;
  }

  flat<Note>(): Flat<Note> {
    return { chunk: { length: this.#count(), columns: this.#vectors() }, note: this.#json() };
  }

  #vectors(): Vector[] {
    return Array.from({ length: this.#count() }, () => this.#vector());
  }

  #vector(): Vector {
    const encoding = ENCODINGS[this.#count()];
    const length = this.#count();
    const nullCount = this.#count();
    const nulls = this.#count() === 1 ? this.#array<Uint8Array>() : null;
    switch (encoding) {
      case 'numbers':
        return { encoding, length, nulls, nullCount, values: this.#array(), min: this.#number(), max: this.#number() };
      case 'wide': {
        const [values, min, max] = [this.#array<BigInt64Array>(), this.#number(), this.#number()];
        return { encoding, length, nulls, nullCount, values, min, max, limbs: this.#count() as 1 | 2 };
      }
      case 'bytes':
        return { encoding, length, nulls, nullCount, ...this.#strings() };
      case 'dictionary':
        return { encoding, length, nulls, nullCount, codes: this.#array(), dictionary: this.#dictionary() };
      case 'list':
        return { encoding, length, nulls, nullCount, offsets: this.#array(), items: this.#vector() };
      case 'struct':
        return { encoding, length, nulls, nullCount, fields: this.#vectors() };
    }
  }

  #dictionary(): StringDictionary {
    return { id: this.#json(), size: this.#count(), ...this.#strings() };
  }

  #strings(): Strings {
    return { offsets: this.#array(), bytes: this.#array(), ascii: this.#count() === 1 };
  }

  #json<Value>(): Value {
    return JSON.parse(asBuffer(this.#array()).toString());
  }

  #array<Instance extends TypedArray>(): Instance {
    const type = ARRAY_TYPES[this.#count()];
    const array = new type(this.#words.buffer, this.#nextByte, this.#count());
    this.#nextByte += padded(array.byteLength);
    return array as Instance;
  }

  /** As a small integer: a boxed double in its place would change the shape of every vector. */
  #count(): number {
    return this.#number() | 0;
  }

  #number(): number {
    return this.#words[this.#nextWord++];
  }
}
