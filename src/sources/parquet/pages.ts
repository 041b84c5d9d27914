import type { Allocator } from '../../storage/allocator.ts';
import type { Vector } from '../../storage/vector.ts';
import type { Decompress } from '../columnar/codecs.ts';
import {
  BIT_PACKED,
  bitsFor,
  decodeRuns,
  isSingleRun,
  PLAIN_DICTIONARY,
  RLE_DICTIONARY,
  toPlain,
} from './encodings.ts';
import {
  DATA_PAGE,
  DATA_PAGE_V2,
  type Decoders,
  DICTIONARY_PAGE,
  type PageHeader,
  readPageHeader,
  viewOf,
} from './library.ts';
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

export type ColumnChunk = Readonly<{ leaf: Leaf; bytes: Uint8Array; slots: number; decompress: Decompress }>;

type PageSections = Readonly<{ repetitions: Uint8Array; definitions: Uint8Array; values: Uint8Array }>;

const NOTHING = new Uint8Array(0);

export function decodePages(
  chunk: ColumnChunk,
  library: Decoders,
  scratch: Allocator,
  checkpoint: () => void,
): LeafData {
  const { leaf, bytes, slots } = chunk;
  const repetitions = leaf.repetition > 0 ? scratch.allocate(Int32Array, slots) : null;
  const indices = scratch.allocate(Int32Array, slots);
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
      plainPages.push({ bytes: inflate(chunk, header, 0), count: entries });
    }
    if ((header.type !== DATA_PAGE && header.type !== DATA_PAGE_V2) || header.slots === 0) continue;

    const page = sectionsOf(chunk, header);
    const end = slot + header.slots;
    if (repetitions)
      decodeRuns(page.repetitions, bitsFor(leaf.repetition), leaf.repetition, repetitions.subarray(slot, end));
    let count = header.slots;
    if (leaf.present > 0 && (definitions || !isSingleRun(library, page.definitions, leaf.present, count))) {
      definitions ??= scratch.allocate(Int32Array, slots).fill(leaf.present, 0, slot);
      decodeRuns(page.definitions, bitsFor(leaf.present), leaf.present, definitions.subarray(slot, end));
      count = countEqual(definitions.subarray(slot, end), leaf.present);
    }
    slot = end;
    if (count === 0) continue;

    const pageIndices = indices.subarray(values, values + count);
    values += count;
    if (header.encoding === RLE_DICTIONARY || header.encoding === PLAIN_DICTIONARY) {
      decodeRuns(page.values.subarray(1), page.values[0], dictionarySize - 1, pageIndices);
    } else {
      plainPages.push({ bytes: toPlain(library, leaf, header.encoding, page.values, count), count });
      countFrom(entries, pageIndices);
      entries += count;
    }
  }
  return {
    slots,
    definitions: values < slots ? definitions : null,
    repetitions,
    indices,
    entries: plainVector(leaf, plainPages, scratch),
  };
}

function countFrom(first: number, into: Int32Array): void {
  for (let i = 0; i < into.length; i++) into[i] = first + i;
}

function countEqual(levels: Int32Array, level: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) if (levels[i] === level) count++;
  return count;
}

/** The page's bytes after the first `skipped`, which are not compressed. */
function inflate({ bytes, decompress }: ColumnChunk, header: PageHeader, skipped: number): Uint8Array {
  const size = header.uncompressedSize - skipped;
  const stored = bytes.subarray(header.start + skipped, header.end);
  const inflated = size === 0 ? NOTHING : header.compressed ? decompress(stored, size) : stored;
  if (inflated.length !== size) throw new Error('a compressed page is damaged');
  return inflated;
}

function sectionsOf(chunk: ColumnChunk, header: PageHeader): PageSections {
  const { start, repetitionBytes, definitionBytes } = header;
  if (header.type === DATA_PAGE_V2) {
    const levels = chunk.bytes.subarray(start, start + repetitionBytes + definitionBytes);
    const values = inflate(chunk, header, levels.length);
    return { repetitions: levels.subarray(0, repetitionBytes), definitions: levels.subarray(repetitionBytes), values };
  }
  if (chunk.leaf.present > 0 && header.levelEncoding === BIT_PACKED)
    throw new Error('BIT_PACKED levels are not supported');
  let rest = inflate(chunk, header, 0);
  const [repetitions, definitions] = [chunk.leaf.repetition, chunk.leaf.present].map((maxLevel) => {
    if (maxLevel === 0) return NOTHING;
    const end = 4 + viewOf(rest).getUint32(0, true);
    const levels = rest.subarray(4, end);
    rest = rest.subarray(end);
    return levels;
  });
  return { repetitions, definitions, values: rest };
}
