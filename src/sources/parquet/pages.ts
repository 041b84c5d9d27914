import type { Vector } from '../../storage/vector.ts';
import type { ArrayDecoder } from '../columnar/array-decoder.ts';
import type { Decompress } from '../columnar/codecs.ts';
import {
  BIT_PACKED,
  bitsFor,
  isSingleRun,
  type PageTools,
  PLAIN_DICTIONARY,
  RLE_DICTIONARY,
  toPlain,
} from './encodings.ts';
import { DATA_PAGE, DATA_PAGE_V2, DICTIONARY_PAGE, type PageHeader, readPageHeader, viewOf } from './library.ts';
import type { Leaf } from './schema.ts';
import { type PlainValues, plainVector } from './values.ts';

/** One leaf of one row group, decoded. */
export interface LeafData {
  readonly slots: number;
  /** Null if every slot holds a value. */
  readonly definitions: Int32Array | null;
  /** Null if the leaf is in no list. */
  readonly repetitions: Int32Array | null;
  /** The dictionary's entries, then the values of any pages that do not use it. */
  readonly entries: Vector;
  /** The entry of each value, leaving out NULLs. */
  readonly indices: Int32Array;
}

export type ColumnChunk = Readonly<{ leaf: Leaf; bytes: Uint8Array; decompress: Decompress }>;

/** `inflated` is the memory that `values` lies in. */
type PageSections = Readonly<{
  inflated: Uint8Array;
  repetitions: Uint8Array;
  definitions: Uint8Array;
  values: Uint8Array;
}>;

const NOTHING = new Uint8Array(0);

/** The chunk's bytes must stay valid as long as the result, which may lie in them. */
export function decodePages(chunk: ColumnChunk, slots: number, tools: PageTools, checkpoint: () => void): LeafData {
  const { leaf, bytes } = chunk;
  const { library, arrays } = tools;
  if (!(slots >= 0)) throw new Error('its footer is damaged');
  const repetitions = leaf.repetition > 0 ? arrays.integers(slots) : null;
  const indices = arrays.integers(slots);
  const plainPages: PlainValues[] = [];
  let definitions: Int32Array | null = null;
  let [slot, values, entries, dictionarySize] = [0, 0, 0, 0];

  for (let at = 0; slot < slots; checkpoint()) {
    const header = readPageHeader(library, bytes, at);
    if (!(header.end > at && header.end <= bytes.length && header.slots >= 0 && slot + header.slots <= slots)) {
      throw new Error('a page header is damaged');
    }
    at = header.end;
    if (header.type === DICTIONARY_PAGE && entries === 0) {
      dictionarySize = entries = header.dictionarySize;
      plainPages.push(dictionaryOf(chunk, header, arrays));
    }
    if ((header.type !== DATA_PAGE && header.type !== DATA_PAGE_V2) || header.slots === 0) continue;

    const page = sectionsOf(chunk, header, arrays);
    const end = slot + header.slots;
    if (repetitions)
      arrays.unpackRuns(page.repetitions, bitsFor(leaf.repetition), leaf.repetition, repetitions.subarray(slot, end));
    let count = header.slots;
    if (leaf.present > 0 && (definitions || !isSingleRun(library, page.definitions, leaf.present, count))) {
      if (!definitions) {
        definitions = arrays.integers(slots);
        arrays.sequence(leaf.present, 0, definitions.subarray(0, slot));
      }
      arrays.unpackRuns(page.definitions, bitsFor(leaf.present), leaf.present, definitions.subarray(slot, end));
      count = arrays.countFrom(leaf.present, definitions.subarray(slot, end));
    }
    slot = end;
    if (count === 0) continue;

    const pageIndices = indices.subarray(values, values + count);
    values += count;
    if (header.encoding === RLE_DICTIONARY || header.encoding === PLAIN_DICTIONARY) {
      arrays.unpackRuns(page.values.subarray(1), page.values[0], dictionarySize - 1, pageIndices);
      arrays.release(page.inflated);
    } else {
      plainPages.push({ bytes: toPlain(tools, leaf, header.encoding, page.values, count), count });
      arrays.sequence(entries, 1, pageIndices);
      entries += count;
    }
  }
  return {
    slots,
    definitions: values < slots ? definitions : null,
    repetitions,
    indices,
    entries: plainVector(leaf, plainPages, arrays),
  };
}

/** The entries of the page that a chunk starts with. */
export function decodeDictionaryPage(chunk: ColumnChunk, { library, arrays }: PageTools): Vector {
  const header = readPageHeader(library, chunk.bytes, 0);
  if (header.type !== DICTIONARY_PAGE) throw new Error('a dictionary is not where its footer says');
  return plainVector(chunk.leaf, [dictionaryOf(chunk, header, arrays)], arrays);
}

function dictionaryOf(chunk: ColumnChunk, header: PageHeader, arrays: ArrayDecoder): PlainValues {
  const count = header.dictionarySize;
  if (!(Number.isInteger(count) && count >= 0)) throw new Error('a page header is damaged');
  return { bytes: inflate(chunk, header, 0, arrays), count };
}

/** The page's bytes after the first `skipped`, which are not compressed. */
function inflate(
  { bytes, decompress }: ColumnChunk,
  header: PageHeader,
  skipped: number,
  arrays: ArrayDecoder,
): Uint8Array {
  const size = header.uncompressedSize - skipped;
  const stored = bytes.subarray(header.start + skipped, header.end);
  const inflated = size === 0 ? NOTHING : header.compressed ? decompress(stored, size, arrays) : stored;
  if (inflated.length !== size) throw new Error('a compressed page is damaged');
  return inflated;
}

function sectionsOf(chunk: ColumnChunk, header: PageHeader, arrays: ArrayDecoder): PageSections {
  const { start, repetitionBytes, definitionBytes } = header;
  if (header.type === DATA_PAGE_V2) {
    const levels = chunk.bytes.subarray(start, start + repetitionBytes + definitionBytes);
    const values = inflate(chunk, header, levels.length, arrays);
    return {
      inflated: values,
      repetitions: levels.subarray(0, repetitionBytes),
      definitions: levels.subarray(repetitionBytes),
      values,
    };
  }
  if (chunk.leaf.present > 0 && header.levelEncoding === BIT_PACKED)
    throw new Error('BIT_PACKED levels are not supported');
  const inflated = inflate(chunk, header, 0, arrays);
  let rest = inflated;
  const [repetitions, definitions] = [chunk.leaf.repetition, chunk.leaf.present].map((maxLevel) => {
    if (maxLevel === 0) return NOTHING;
    const end = 4 + viewOf(rest).getUint32(0, true);
    const levels = rest.subarray(4, end);
    rest = rest.subarray(end);
    return levels;
  });
  return { inflated, repetitions, definitions, values: rest };
}
