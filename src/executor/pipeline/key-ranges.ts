// Tables are often stored in the order of an id or a time. An aggregation on such a key can take one range of it at a
// time: the range's groups fit in the cache, and are finished when it ends, so nothing is left to merge.
import type { Expr } from '../../plan/expr.ts';
import type { NumberVector } from '../../storage/vector.ts';
import { isFloating } from '../../types/data-type.ts';
import type { Bounds } from '../../types/datum.ts';
import type { ChunkRows, KeyRange, KeyRanges, Source } from './pipeline.ts';

/** With fewer rows or keys than this, one table of all the groups is about as fast. */
const MIN_ROWS = 2 ** 18;
const MIN_KEY_SPAN = 2 ** 16;

/** Each morsel is filtered once for each range that it overlaps. In a sorted table, that is twice at most. */
const MAX_VISITS_PER_MORSEL = 3;
const MAX_MORSELS_PER_RANGE = 8;

/** Ranges of one of the keys, if the source's rows are nearly in the order of one. */
export function keyRangesOf(source: Source, keys: readonly Expr[]): KeyRanges | undefined {
  const { rows, columns, rowCount } = source;
  if (rows.kind !== 'chunks' || rowCount < MIN_ROWS) return undefined;
  for (const [position, { column, shape }] of columns.entries()) {
    if (!keys.some((key) => key.kind === 'column' && key.id === column.id)) continue;
    if (shape.layout !== 'numbers' || shape.nullable || isFloating(column.type)) continue;
    const ranges = shape.max - shape.min >= MIN_KEY_SPAN ? rangesOf(rows, position) : undefined;
    if (ranges) return { position, ranges };
  }
  return undefined;
}

/** A range starts at each morsel's least key. */
function rangesOf({ chunks, fields, morsels }: ChunkRows, position: number): KeyRange[] | undefined {
  const bounds: Bounds[] = morsels.map(([chunk]) => chunks[chunk].columns[fields[position]] as NumberVector);
  const starts = [...new Set(bounds.map(({ min }) => min))].sort((a, b) => a - b);
  const end = bounds.reduce((most, { max }) => Math.max(most, max), -Infinity) + 1;
  const ranges = starts.map((min, i) => ({ min, max: (starts[i + 1] ?? end) - 1, morsels: [] as number[] }));
  const rangeFrom = new Map(starts.map((min, i) => [min, i]));
  let visits = 0;
  for (const [morsel, { min, max }] of bounds.entries()) {
    for (let i = rangeFrom.get(min) as number; i < ranges.length && ranges[i].min <= max; i++) {
      const isCrowded = ranges[i].morsels.push(morsel) > MAX_MORSELS_PER_RANGE;
      if (isCrowded || ++visits > MAX_VISITS_PER_MORSEL * morsels.length) return undefined;
    }
  }
  return ranges;
}
