import type { PipelineCode } from '../../codegen/pipeline.ts';
import type { ColumnOrder } from '../../kernels/sort/sort-chunks.ts';
import type { Column } from '../../plan/expr.ts';
import type { NumberVector } from '../../storage/vector.ts';
import { isFloating } from '../../types/data-type.ts';
import type { Pipeline } from './pipeline.ts';

/** Where a top-N's first key lies in the source, if the rows that it rules out can be left unread. */
export function sourcePositionOfKey({ columns, steps }: PipelineCode, key: Column): number | undefined {
  // A join may flag the rows that it matches, and a count of the rows that it gives sets their positions.
  if (!steps.every(({ kind }) => kind === 'filter' || kind === 'project') || isFloating(key.type)) return undefined;
  const position = columns.findIndex(({ column }) => column.id === key.id);
  const shape = columns[position]?.shape;
  return shape?.layout === 'numbers' && !shape.nullable ? position : undefined;
}

/** Leaves out the chunks whose every row sorts after `limit` rows of another, as most do if the table is in order. */
export function withoutLosingChunks(
  pipeline: Pipeline,
  key: Column,
  { descending }: ColumnOrder,
  limit: number,
): Pipeline {
  const { source, steps } = pipeline;
  const { rows, columns, filters } = source;
  const position = sourcePositionOfKey({ columns, steps }, key);
  const keepsAllRows = filters.length === 0 && steps.every(({ kind }) => kind === 'project');
  if (rows.kind !== 'chunks' || position === undefined || !keepsAllRows) return pipeline;
  const keys = rows.morsels.map(([chunk]) => {
    const { min, max, length } = rows.chunks[chunk].columns[rows.fields[position]] as NumberVector;
    return descending ? { first: -max, last: -min, length } : { first: min, last: max, length };
  });
  const cutoff = keys.reduce((least, { last, length }) => (length >= limit ? Math.min(least, last) : least), Infinity);
  const morsels = rows.morsels.filter((_, i) => keys[i].first <= cutoff);
  return { source: { ...source, rows: { ...rows, morsels } }, steps };
}
