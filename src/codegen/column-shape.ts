import { internalError } from '../errors/conditions/general.ts';
import { usesDictionary } from '../kernels/concat.ts';
import { arrayNameOf, NUMBER_ARRAYS, type NumberArray, type NumberArrayName } from '../storage/allocator.ts';
import { codeArrayFor, narrowestArray } from '../storage/make-vector.ts';
import { boundsOf } from '../storage/seal-column.ts';
import type { StringDictionary, Vector } from '../storage/vector.ts';
import { type DataType, isFloating } from '../types/data-type.ts';
import { type Bounds, isSafe, typeBounds } from '../types/datum.ts';

type Layout =
  | (Readonly<{ layout: 'numbers'; array: NumberArrayName }> & Bounds)
  | Readonly<{ layout: 'longs' }>
  | Readonly<{ layout: 'codes'; array: NumberArrayName; dictionary: StringDictionary }>
  | Readonly<{ layout: 'slices'; ascii: boolean }>
  /** `parts` are the shapes of a struct's fields, or the one of an array's elements, if they can be read in place. */
  | Readonly<{ layout: 'datums'; parts?: readonly ColumnShape[] }>;

/** The one layout in which generated code sees every chunk of a column. A chunk that differs is converted to it. */
export type ColumnShape = Layout & Readonly<{ nullable: boolean }>;

const BOOLEAN_BOUNDS: Bounds = { min: 0, max: 1 };

/** The fastest shape that holds all of these vectors. */
export function shapeOfVectors(vectors: readonly Vector[], type: DataType): ColumnShape {
  const nullable = vectors.some(({ nullCount }) => nullCount > 0);
  const [first] = vectors;
  if (first && vectors.every((vector) => vector.encoding === 'numbers')) {
    const bounds = boundsOf(vectors) ?? { min: 0, max: 0 };
    const array = commonArray(vectors.map(({ values }) => values)) ?? arrayFor(type, bounds);
    return { layout: 'numbers', array, ...bounds, nullable };
  }
  if (first?.encoding === 'dictionary' && vectors.every((vector) => usesDictionary(vector, first.dictionary.id))) {
    const { dictionary } = first;
    const array = commonArray(vectors.map(({ codes }) => codes)) ?? codeArrayFor(dictionary.size);
    if (dictionary.size > 0) return { layout: 'codes', array, dictionary, nullable };
  }
  const hasParts = ({ encoding }: Vector): boolean => encoding === (type.kind === 'array' ? 'list' : 'struct');
  if (first && (type.kind === 'array' || type.kind === 'struct') && vectors.every(hasParts)) {
    const vectorsOf = (position: number): Vector[] => vectors.map((vector) => partOf(vector, position));
    return {
      layout: 'datums',
      nullable,
      parts: partTypesOf(type).map((part, i) => shapeOfVectors(vectorsOf(i), part)),
    };
  }
  const shape = shapeOfType(type, nullable, vectors.length > 0 ? boundsOf(vectors) : undefined);
  if (shape.layout === 'slices') return { ...shape, ascii: vectors.every(isAscii) };
  const oneLimb = vectors.every(
    (vector) => vector.encoding === 'numbers' || (vector.encoding === 'wide' && vector.limbs === 1),
  );
  return shape.layout === 'datums' && typeBounds(type) && oneLimb ? { layout: 'longs', nullable } : shape;
}

export function partTypesOf(type: DataType): DataType[] {
  if (type.kind === 'struct') return type.fields.map((member) => member.type);
  return type.kind === 'array' ? [type.element] : [];
}

export function partOf(vector: Vector, position: number): Vector {
  if (vector.encoding === 'list') return vector.items;
  if (vector.encoding === 'struct') return vector.fields[position];
  throw internalError(`a vector with the encoding ${vector.encoding} has no parts`);
}

/** The shape for vectors that have not been seen yet. */
export function shapeOfType(type: DataType, nullable: boolean, known?: Bounds): ColumnShape {
  if (type.kind === 'string' || type.kind === 'binary') return { layout: 'slices', ascii: false, nullable };
  if (isFloating(type)) {
    return { layout: 'numbers', array: arrayFor(type, BOOLEAN_BOUNDS), min: -Infinity, max: Infinity, nullable };
  }
  const widest = type.kind === 'boolean' ? BOOLEAN_BOUNDS : typeBounds(type);
  if (!widest) return { layout: 'datums', nullable };
  const { min, max } = known ?? widest;
  if (isSafe({ min, max })) return { layout: 'numbers', array: arrayFor(type, { min, max }), min, max, nullable };
  return { layout: type.kind === 'decimal' && type.precision > 18 ? 'datums' : 'longs', nullable };
}

function arrayFor(type: DataType, bounds: Bounds): NumberArrayName {
  return type.kind === 'double' ? 'Float64Array' : type.kind === 'float' ? 'Float32Array' : narrowestArray(bounds);
}

function commonArray(arrays: readonly NumberArray[]): NumberArrayName | undefined {
  const name = arrayNameOf(arrays[0]);
  return arrays.every((array) => array instanceof NUMBER_ARRAYS[name]) ? name : undefined;
}

function isAscii(vector: Vector): boolean {
  return vector.encoding === 'dictionary' ? vector.dictionary.ascii : vector.encoding === 'bytes' && vector.ascii;
}
