// Turns leaves and their levels back into vectors, a run of rows at a time.
import { type Allocator, allocateZeroed } from '../../storage/allocator.ts';
import { copyNulls } from '../../storage/make-vector.ts';
import type { Vector } from '../../storage/vector.ts';
import type { ArrayDecoder } from '../columnar/array-decoder.ts';
import { codedStrings, take } from '../columnar/take.ts';
import type { LeafData } from './pages.ts';
import type { Leaf, Node } from './schema.ts';

/** A leaf, and its slots from `start` up to `end`, which are the current rows. */
export class LeafCursor {
  readonly data: LeafData;
  readonly arrays: ArrayDecoder;
  start = 0;
  end = 0;
  /** The values that earlier rows took. */
  used = 0;

  constructor(data: LeafData, arrays: ArrayDecoder) {
    this.arrays = arrays;
    this.data = data;
  }

  advance(rows: number): void {
    const { repetitions, slots } = this.data;
    this.start = this.end;
    let left = repetitions ? rows : 0;
    if (!repetitions) this.end += rows;
    for (; repetitions && this.end < slots && (repetitions[this.end] > 0 || left > 0); this.end++) {
      if (repetitions[this.end] === 0) left--;
    }
    if (left > 0 || this.end > slots) throw new Error('a column has fewer rows than its row group');
  }
}

export function leavesOf(node: Node): Leaf[] {
  if (node.kind === 'leaf') return [node];
  return node.kind === 'list' ? leavesOf(node.item) : node.members.flatMap(leavesOf);
}

export function assemble(node: Node, cursorOf: (leaf: Leaf) => LeafCursor, allocator: Allocator): Vector {
  const cursor = cursorOf(leavesOf(node)[0]);
  if (node.kind === 'leaf') return assembleLeaf(node, cursor, allocator);

  const missing = missingOf(node, cursor);
  const rows = { length: missing.length, ...copyNulls(missing, allocator) };
  const children = (node.kind === 'list' ? [node.item] : node.members).map((child) =>
    assemble(child, cursorOf, allocator),
  );
  if (node.kind === 'struct') {
    if (children.some(({ length }) => length !== rows.length)) throw new Error("a struct's fields differ in length");
    return { encoding: 'struct', ...rows, fields: children };
  }
  const offsets = allocator.allocate(Int32Array, rows.length + 1);
  let [row, items] = [0, 0];
  for (let slot = cursor.start; slot < cursor.end; slot++) {
    if (startsValue(node, cursor.data, slot)) offsets[row++] = items;
    if (startsValue(node.item, cursor.data, slot)) items++;
  }
  offsets[row] = items;
  return { encoding: 'list', ...rows, offsets, items: children[0] };
}

function startsValue({ exists, repetition }: Node, { definitions, repetitions }: LeafData, slot: number): boolean {
  return (
    (repetitions === null || repetitions[slot] <= repetition) && (definitions === null || definitions[slot] >= exists)
  );
}

/** For each of the node's values in the current rows, whether it is NULL. */
function missingOf(node: Node, { data, start, end }: LeafCursor): Uint8Array {
  const { definitions } = data;
  const missing = new Uint8Array(end - start);
  let count = 0;
  for (let slot = start; slot < end; slot++) {
    if (startsValue(node, data, slot))
      missing[count++] = definitions !== null && definitions[slot] < node.present ? 1 : 0;
  }
  return missing.subarray(0, count);
}

function assembleLeaf(leaf: Leaf, cursor: LeafCursor, allocator: Allocator): Vector {
  const { data, arrays, start, end, used } = cursor;
  const levels = data.definitions?.subarray(start, end);
  const values = levels ? arrays.countFrom(leaf.present, levels) : end - start;
  cursor.used += values;
  const indices = data.indices.subarray(used, cursor.used);
  if (!levels || values === levels.length) return expand(leaf, cursor, indices, NO_NULLS, allocator);
  const { rows, nulls } = arrays.spread(levels, leaf, indices, allocator);
  const nullCount = rows.length - values;
  const vector = expand(leaf, cursor, rows, nullCount > 0 ? { nulls, nullCount } : NO_NULLS, allocator);
  arrays.scratch.free(rows);
  return vector;
}

const NO_NULLS = { nulls: null, nullCount: 0 };

/** The entries that `rows` name. Strings that repeat stay coded. */
function expand(
  { type }: Leaf,
  { data, arrays }: LeafCursor,
  rows: Int32Array,
  missing: Pick<Vector, 'nulls' | 'nullCount'>,
  allocator: Allocator,
): Vector {
  const { length } = rows;
  const repeats = type.kind === 'string' && data.entries.length > 0 && 2 * data.entries.length <= length;
  const entries = repeats && data.entries.encoding === 'bytes' ? codedStrings(data.entries, allocator) : data.entries;
  if (entries.encoding === 'dictionary') {
    const codes =
      entries.length > 0
        ? arrays.gather(entries.codes, rows, allocator)
        : allocateZeroed(allocator, Uint8Array, length);
    return { ...entries, length, ...missing, codes };
  }
  if (entries.length === 0) return take(entries, rows, allocator, missing.nulls);
  if (entries.encoding === 'numbers')
    return { ...entries, length, ...missing, values: arrays.gather(entries.values, rows, allocator) };
  if (entries.encoding === 'wide' && entries.limbs === 1)
    return { ...entries, length, ...missing, values: arrays.gather(entries.values, rows, allocator) };
  if (entries.encoding === 'bytes')
    return { encoding: 'bytes', length, ...missing, ...arrays.gatherStrings(entries, rows, missing.nulls, allocator) };
  return take(entries, rows, allocator, missing.nulls);
}
