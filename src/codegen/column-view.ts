import { internalError } from '../errors/conditions/general.ts';
import { asBuffer } from '../runtime/utf8.ts';
import {
  type Allocator,
  type ArrayType,
  allocateZeroed,
  arrayTypeOf,
  copyNumbers,
  type NumberArray,
  type TypedArray,
  wordsOf,
} from '../storage/allocator.ts';
import { type DatumReader, datumReader } from '../storage/readers.ts';
import type { DictionaryVector, Vector } from '../storage/vector.ts';
import type { DataType } from '../types/data-type.ts';
import { type ColumnShape, partOf, partTypesOf } from './column-shape.ts';

/** One vector as generated code reads it. Its shape says which members are set. */
export class ColumnView {
  nulls: Uint8Array | null = null;
  values: NumberArray | BigInt64Array | null = null;
  /** The two halves of each of `values`, when those are longs. */
  words: Int32Array | null = null;
  bytes: Buffer | null = null;
  starts: Int32Array | null = null;
  ends: Int32Array | null = null;
  read: DatumReader | null = null;
  /** Gives the view of a struct's field, or of an array's elements, which `starts` and `ends` then index. */
  part: ((position: number) => ColumnView) | null = null;
}

/** Shows vectors in a shape, converting into reused arrays where they differ. A view holds until the next is made. */
export class ColumnViewer {
  readonly #shape: ColumnShape;
  readonly #type: DataType;
  readonly #allocator: Allocator;
  readonly #parts: ColumnViewer[] = [];
  readonly #spares = new Map<keyof ColumnView, TypedArray>();

  constructor(shape: ColumnShape, type: DataType, allocator: Allocator) {
    this.#shape = shape;
    this.#type = type;
    this.#allocator = allocator;
  }

  view(vector: Vector): ColumnView {
    const [shape, view] = [this.#shape, new ColumnView()];
    if (shape.nullable) view.nulls = vector.nulls ?? this.#spare('nulls', Uint8Array, vector.length);
    else if (vector.nullCount > 0) throw this.#mismatch('NULLs');

    if (shape.layout === 'datums') {
      view.read = datumReader(vector, this.#type);
      if (shape.parts) view.part = this.#partViews(vector, shape.parts);
      if (vector.encoding === 'list') [view.starts, view.ends] = [vector.offsets, vector.offsets.subarray(1)];
    } else if (shape.layout === 'numbers' && vector.encoding === 'numbers') {
      const outside = vector.min < shape.min || vector.max > shape.max;
      if (outside && vector.nullCount < vector.length) throw this.#mismatch('values');
      view.values = this.#asArray(vector.values, arrayTypeOf(shape.array));
    } else if (shape.layout === 'codes' && vector.encoding === 'dictionary') {
      view.values = this.#asArray(vector.codes, arrayTypeOf(shape.array));
    } else if (
      shape.layout === 'longs' &&
      (vector.encoding === 'numbers' || (vector.encoding === 'wide' && vector.limbs === 1))
    ) {
      const values = vector.encoding === 'wide' ? vector.values : this.#asLongs(vector.values);
      view.values = values;
      view.words = wordsOf(values);
    } else if (shape.layout === 'slices' && vector.encoding === 'bytes') {
      view.bytes = asBuffer(vector.bytes.subarray());
      view.starts = vector.offsets;
      view.ends = vector.offsets.subarray(1);
    } else if (shape.layout === 'slices' && vector.encoding === 'dictionary') {
      this.#sliceEntries(vector, view);
    } else {
      throw this.#mismatch(`the encoding ${vector.encoding}`);
    }
    return view;
  }

  /** A part is viewed only if the code reads it, since that may mean converting it. */
  #partViews(vector: Vector, shapes: readonly ColumnShape[]): (position: number) => ColumnView {
    const views: ColumnView[] = [];
    return (i) => {
      this.#parts[i] ??= new ColumnViewer(shapes[i], partTypesOf(this.#type)[i], this.#allocator);
      views[i] ??= this.#parts[i].view(partOf(vector, i));
      return views[i];
    };
  }

  #mismatch(found: string): Error {
    return internalError(`a ${this.#type.kind} column has ${found} that its source ruled out`);
  }

  #spare<Instance extends TypedArray>(use: keyof ColumnView, type: ArrayType<Instance>, length: number): Instance {
    let spare = this.#spares.get(use);
    if (!spare || spare.length < length) {
      if (spare) this.#allocator.free(spare);
      spare = allocateZeroed(this.#allocator, type, length);
      this.#spares.set(use, spare);
    }
    return spare.subarray(0, length) as Instance;
  }

  #asArray(values: NumberArray, type: ArrayType<NumberArray>): NumberArray {
    if (values.constructor === (type as unknown)) return values;
    const converted = this.#spare('values', type, values.length);
    copyNumbers(values, converted, 0);
    return converted;
  }

  #asLongs(values: NumberArray): BigInt64Array {
    const longs = this.#spare('values', BigInt64Array, values.length);
    const words = wordsOf(longs);
    for (let row = 0; row < values.length; row++) {
      words[2 * row] = values[row];
      words[2 * row + 1] = Math.floor(values[row] / 2 ** 32);
    }
    return longs;
  }

  #sliceEntries({ codes, dictionary, length }: DictionaryVector, view: ColumnView): void {
    const [starts, ends] = [this.#spare('starts', Int32Array, length), this.#spare('ends', Int32Array, length)];
    const { offsets } = dictionary;
    copyNumbers(codes, starts, 0);
    for (let row = 0; row < length; row++) {
      ends[row] = offsets[starts[row] + 1];
      starts[row] = offsets[starts[row]];
    }
    [view.bytes, view.starts, view.ends] = [asBuffer(dictionary.bytes.subarray()), starts, ends];
  }
}
