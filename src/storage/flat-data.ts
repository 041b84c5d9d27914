// Plain data with large typed arrays, as it lies in a temporary file: the arrays as they are, then an outline of the
// rest, then the outline's size. Neither writing nor reading makes a copy for the garbage collector to find.
import { readSync, writevSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { type Allocator, type ArrayType, NUMBER_ARRAYS, type TypedArray } from './allocator.ts';

const ARRAYS = { ...NUMBER_ARRAYS, BigInt64Array };
const WORD = 8;

/** Stands for a typed array in the outline. */
type ArrayPlace = Readonly<{ arrayType: keyof typeof ARRAYS; offset: number; length: number }>;

/** Where the data lies in its file. */
export type Extent = Readonly<{ offset: number; bytes: number }>;

/** `place` is told the size, and gives the offset to write at. */
export function writeFlat(descriptor: number, data: object, place: (bytes: number) => number): Extent {
  const parts: Uint8Array[] = [];
  let bytes = 0;
  const append = ({ buffer, byteOffset, byteLength }: ArrayBufferView): void => {
    parts.push(new Uint8Array(buffer, byteOffset, byteLength));
    if (byteLength % WORD !== 0) parts.push(new Uint8Array(WORD - (byteLength % WORD)));
    bytes += Math.ceil(byteLength / WORD) * WORD;
  };
  const outline = serialize(
    mapObjects(data, (value): ArrayPlace | undefined => {
      if (!ArrayBuffer.isView(value)) return undefined;
      const { [Symbol.toStringTag]: arrayType, length } = value as Int32Array;
      const offset = bytes;
      append(value);
      return { arrayType, offset, length };
    }),
  );
  append(outline);
  append(Float64Array.of(outline.length));
  const offset = place(bytes);
  if (writevSync(descriptor, parts, offset) < bytes) throw new Error('the temporary folder is full');
  return { offset, bytes };
}

/** The data's arrays are views of one array from the allocator. */
export function readFlat<Data>(descriptor: number, { offset, bytes }: Extent, allocator: Allocator): Data {
  const words = allocator.allocate(Float64Array, bytes / WORD);
  const { buffer, byteOffset } = words;
  if (readSync(descriptor, words, 0, bytes, offset) < bytes) throw new Error('the temporary file was cut short');
  const outlineSize = words[words.length - 1];
  const outlineStart = byteOffset + bytes - WORD - Math.ceil(outlineSize / WORD) * WORD;
  return mapObjects(deserialize(new Uint8Array(buffer, outlineStart, outlineSize).slice()), (value) => {
    if (!('arrayType' in value)) return undefined;
    const place = value as ArrayPlace;
    return new (ARRAYS[place.arrayType] as ArrayType<TypedArray>)(buffer, byteOffset + place.offset, place.length);
  }) as Data;
}

/** A deep copy, with what `replace` gives in the place of each object that it knows. */
function mapObjects(value: unknown, replace: (value: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => mapObjects(item, replace));
  const replacement = replace(value);
  if (replacement) return replacement;
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = mapObjects(copy[key], replace);
  return copy;
}
